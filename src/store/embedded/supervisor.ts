// The entry point of the supervisor process (see index.ts). It keeps a data folder's Postgres running for as long as
// any process holds a lease. Arguments: the folder, and the number of the claim to make.
import { randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import type { AddressInfo, Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { makeClaim, withdrawClaim } from './claims.js';
import { prepareCluster } from './cluster.js';
import { leaseServer, LOOPBACK, type StartReport } from './lease.js';
import { type Postmaster, startPostmaster } from './postmaster.js';

const [home, generation] = [process.argv[2], Number(process.argv[3])];
const RESTART_DELAY_MS = 250;

const users = new Set<unknown>();
const waiting = new Set<Socket>();
const events = new EventEmitter();
let current: StartReport | undefined;

const asLine = (report: StartReport) => `${JSON.stringify(report)}\n`;

function announce(report: StartReport): void {
  current = report;
  for (const socket of waiting) socket.write(asLine(report));
  waiting.clear();
}

function leave(user: unknown): void {
  if (users.delete(user) && users.size === 0) events.emit('idle');
}

function admit(socket: Socket): void {
  users.add(socket);
  // stdin counted as a user only to keep us alive until the first lease.
  users.delete(process.stdin);
  if (current) socket.write(asLine(current));
  else waiting.add(socket);
  socket.once('close', () => leave(socket));
  socket.once('end', () => {
    leave(socket);
    // The last user's connection ends with this process, which tells it that Postgres has stopped.
    if (users.size > 0) socket.end();
  });
}

async function untilIdleOr(event?: Promise<void>): Promise<void> {
  if (users.size === 0) return;
  await new Promise<void>((resolve) => {
    events.removeAllListeners('idle').once('idle', resolve);
    void event?.then(resolve);
  });
}

async function supervise(): Promise<void> {
  const cluster = await prepareCluster(home);
  let postmaster: Postmaster | undefined = await startPostmaster(cluster);
  const { port } = postmaster;
  while (users.size > 0) {
    if (postmaster?.isRunning()) {
      announce({ url: postmaster.url });
      await untilIdleOr(postmaster.exited);
      current = undefined;
      continue;
    }
    await sleep(RESTART_DELAY_MS);
    postmaster = await startPostmaster(cluster, port).catch((error: Error) => {
      announce({ error: error.message });
      return undefined;
    });
  }
  await postmaster?.stop();
}

// A service manager signals every process at once. The lease holders need Postgres to finish their work, so we
// ignore the signal, and stop when the last of them has.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => {});

users.add(process.stdin);
process.stdin.on('error', () => {}).once('close', () => leave(process.stdin));
process.stdin.resume();
process.stdout.on('error', () => {});

const secrets = { challenge: randomUUID(), response: randomUUID() };
let elected = false;
let report: StartReport = {};
try {
  const server = leaseServer(secrets, admit).listen(0, LOOPBACK);
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  elected = makeClaim(home, generation, { pid: process.pid, port, ...secrets });
} catch (error) {
  report = { error: (error as Error).message };
}
await new Promise((resolve) => process.stdout.write(asLine(report), resolve));

if (elected) {
  await supervise().catch(async (error: Error) => {
    announce({ error: error.message });
    await untilIdleOr();
  });
  withdrawClaim(home, generation);
}
process.exit();
