// Joins a WebSocket to graphql-ws, with back-pressure, and notices when its peer is gone.
import type { Logger } from 'pino';
import { CloseCode, type WebSocket as Channel } from 'graphql-ws';
import type { WebSocket } from 'ws';

/** While more than this waits to be sent, nothing is read, so a client that only writes cannot fill the memory. */
const MAX_BUFFERED_BYTES = 256 * 1024;
/** Well under the 60 s after which proxies usually drop an idle connection. */
const PING_MS = 15_000;
const MAX_MISSED_PINGS = 2;

/**
 * graphql-ws turns a whole message into JSON in one blocking call. So it is given a placeholder for each result, and
 * the result's JSON, made in time slices, is put in its place on the way out.
 */
export class Payloads {
  private readonly waiting = new Map<number, Buffer[]>();
  private count = 0;

  placeholderFor(json: Buffer[]): object {
    this.waiting.set(++this.count, json);
    return { placeholder: this.count };
  }

  /** The parts of the message, in order. */
  fill(message: string): (string | Buffer)[] {
    const found = /"type":"next","payload":(\{"placeholder":(\d+)\})\}$/.exec(message);
    const json = found && this.waiting.get(Number(found[2]));
    if (!found || !json) return [message];
    this.waiting.delete(Number(found[2]));
    const head = message.slice(0, -found[1].length - 1);
    return json.length === 1 ? [`${head}${json[0]}}`] : [head, ...json, '}'];
  }
}

export function channelOf(socket: WebSocket, payloads: Payloads, log: Logger): Channel {
  let missedPings = 0;
  const pings = setInterval(() => {
    if (missedPings++ < MAX_MISSED_PINGS) socket.ping();
    else socket.terminate();
  }, PING_MS);

  /** Resolves when the bytes are flushed to the kernel, or the socket has closed. */
  const write = (put: (done: () => void) => void): Promise<void> =>
    new Promise((resolve) => {
      if (socket.readyState !== socket.OPEN) return resolve();
      put(() => {
        if (socket.isPaused && socket.bufferedAmount <= MAX_BUFFERED_BYTES) {
          // While paused, the socket could not receive pongs.
          missedPings = 0;
          socket.resume();
        }
        resolve();
      });
      if (socket.bufferedAmount > MAX_BUFFERED_BYTES) socket.pause();
    });

  socket
    .on('ping', (data) => void write((done) => socket.pong(data, false, done)))
    .on('pong', () => (missedPings = 0))
    // A frame that breaks the protocol. ws has closed the socket already.
    .on('error', (error) => log.debug({ err: error }, 'A WebSocket failed'))
    .once('close', () => clearInterval(pings));

  return {
    protocol: socket.protocol,
    send(message) {
      const parts = payloads.fill(message);
      // The fragments of one message are sent together, so that no other message comes between them.
      return write((done) =>
        parts.forEach((part, i) => {
          const fin = i === parts.length - 1;
          socket.send(part, { binary: false, fin }, fin ? done : undefined);
        }),
      );
    },
    close: (code, reason) => socket.close(code, reason),
    onMessage: (handle) =>
      socket.on('message', (data) => {
        if (socket.readyState !== socket.OPEN) return;
        handle(String(data)).catch((error: unknown) => {
          log.debug({ err: error }, 'A WebSocket message could not be handled');
          socket.close(CloseCode.BadRequest, 'Invalid message received');
        });
      }),
  };
}
