// A lease is an open TCP connection to the supervisor. The operating system closes it however its holder dies, which
// a reference count in a file could not promise. After a restart of the machine the claim's port may belong to another
// program, so the two ends first exchange the claim's secrets.
import { connect, createServer, type Server, type Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { type Claim, isRunning } from './claims.js';

export const LOOPBACK = '127.0.0.1';
const HANDSHAKE_TIMEOUT_MS = 30_000;

export interface StartReport {
  url?: string;
  error?: string;
}

export interface Lease {
  url: string;
  release(): void;
  /** Resolves when the connection closes. For the last lease, that is after Postgres has stopped. */
  ended: Promise<void>;
}

/** Undefined if the claim's supervisor is gone. One that is stopping keeps us waiting until it is. */
export function takeLease(claim: Claim): Promise<Lease | undefined> | undefined {
  if (!isRunning(claim.pid)) return undefined;
  const socket = connect({ host: LOOPBACK, port: claim.port, noDelay: true, timeout: HANDSHAKE_TIMEOUT_MS });
  const ended = new Promise<void>((resolve) => socket.once('close', () => resolve()));
  const release = () => void socket.ref().end();
  socket.on('error', () => {}).write(claim.challenge);

  return new Promise((resolve, reject) => {
    void ended.then(() => resolve(undefined));
    socket.once('timeout', () => {
      reject(new Error(`its supervisor, process ${claim.pid}, does not answer`));
      socket.destroy();
    });
    let isAuthenticated = false;
    const lines = createInterface(socket).on('error', () => {});
    lines.on('line', (line) => {
      if (!isAuthenticated) {
        isAuthenticated = line === claim.response;
        return isAuthenticated ? socket.setTimeout(0) : socket.destroy();
      }
      const { url, error }: StartReport = JSON.parse(line);
      if (url === undefined) {
        reject(new Error(error));
        return socket.destroy();
      }
      socket.unref();
      resolve({ url, release, ended });
    });
  });
}

/** The supervisor's side: hands on each connection that knows the challenge. */
export function leaseServer(
  secrets: Pick<Claim, 'challenge' | 'response'>,
  onLease: (socket: Socket) => void,
): Server {
  return createServer({ allowHalfOpen: true, noDelay: true }, (socket) => {
    const refuse = () => socket.destroy();
    socket.on('error', refuse).once('end', refuse).setTimeout(HANDSHAKE_TIMEOUT_MS, refuse);
    socket.once('data', (data) => {
      if (data.toString() !== secrets.challenge) return refuse();
      socket.off('end', refuse).setTimeout(0).write(`${secrets.response}\n`);
      onLease(socket);
    });
  });
}
