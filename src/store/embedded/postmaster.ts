// Starts and stops the postmaster, Postgres's main process.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isRunning } from './claims.js';
import { causeIn, type Cluster, USER, workingIn } from './cluster.js';
import { LOOPBACK } from './lease.js';

export interface Postmaster {
  port: number;
  url: string;
  exited: Promise<void>;
  isRunning(): boolean;
  stop(): Promise<void>;
}

const POLL_MS = 10;
const TIMEOUT_MS = 30_000;
const IS_WINDOWS = process.platform === 'win32';
const CANNOT_CONNECT_NOW = '57P03';
const TOO_MANY_CONNECTIONS = '53300';
/** Another program took the port first, or the children of a killed postmaster have yet to notice. */
const TRANSIENT_ERROR = /could not create any TCP\/IP sockets|shared memory block .*is still in use/;

const urlOf = ({ password }: Cluster, port: number) =>
  `postgres://${USER}:${password}@${LOOPBACK}:${port}/postgres?sslmode=disable`;

const readIfThere = (file: string) => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '');

function readPidFile({ data }: Cluster): { pid: number; port: number; ready: boolean } | undefined {
  try {
    const lines = fs.readFileSync(join(data, 'postmaster.pid'), 'utf8').split(/\r?\n/);
    return { pid: Number(lines[0]), port: Number(lines[3]), ready: lines[7]?.trim() === 'ready' };
  } catch {
    return undefined;
  }
}

/** Without `requiredPort`, takes the port of the last start if it is free, so that an address stays good. */
export async function startPostmaster(cluster: Cluster, requiredPort?: number): Promise<Postmaster> {
  const portFile = join(cluster.home, 'port');
  const deadline = Date.now() + TIMEOUT_MS;
  for (;;) {
    await stopOrphan(cluster);
    const port =
      requiredPort ?? (await freePort(Number(readIfThere(portFile)) || 0).catch(() => freePort(0)));
    try {
      replaceFile(portFile, String(port));
      return await launch(cluster, port);
    } catch (error) {
      if (!TRANSIENT_ERROR.test((error as Error).message) || Date.now() > deadline) throw error;
      await sleep(200);
    }
  }
}

/** The old file may be root's, from a start under sudo. */
function replaceFile(file: string, text: string): void {
  fs.rmSync(file, { force: true });
  fs.writeFileSync(file, text);
}

async function freePort(wanted: number): Promise<number> {
  const server = createServer((socket) => socket.destroy()).listen(wanted, LOOPBACK);
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}

async function launch(cluster: Cluster, port: number): Promise<Postmaster> {
  const logFile = join(cluster.home, 'postgres.log');
  if (fs.existsSync(logFile)) fs.renameSync(logFile, join(cluster.home, 'previous.log'));
  const log = fs.openSync(logFile, 'a', 0o600);
  const { path, options } = workingIn(cluster.data, cluster);
  const settings = [
    `port=${port}`,
    `listen_addresses=${LOOPBACK}`,
    'unix_socket_directories=',
    'max_connections=200',
    'log_checkpoints=off',
  ].flatMap((setting) => ['-c', setting]);
  // On Windows only pg_ctl can shed an administrator's rights, which Postgres refuses.
  const [program, ...flags] = IS_WINDOWS
    ? ['pg_ctl', 'start', '--wait', '--timeout=3600', '-o', settings.join(' ')]
    : ['postgres', ...settings];
  const child = spawn(join(cluster.binaries, program), [...flags, '-D', path], {
    ...options,
    stdio: ['ignore', log, log],
  });
  fs.closeSync(log);
  await once(child, 'spawn');

  let running = true;
  const exited = once(child, 'exit').then(async () => {
    const pid = IS_WINDOWS && readPidFile(cluster)?.pid;
    while (pid && isRunning(pid)) await sleep(100);
    running = false;
  });
  while (running && !readPidFile(cluster)?.ready) await sleep(POLL_MS);
  if (!running) throw new Error(`${causeIn(readIfThere(logFile)) ?? 'it stopped at once'} (see ${logFile})`);

  const stop = async () => {
    if (running) await askToStop(cluster, child.pid!);
    await exited;
  };
  return { port, url: urlOf(cluster, port), exited, isRunning: () => running, stop };
}

/** A fast shutdown: it ends the sessions and writes a checkpoint. */
async function askToStop(cluster: Cluster, pid: number): Promise<void> {
  if (!IS_WINDOWS) return void process.kill(pid, 'SIGINT');
  const { path, options } = workingIn(cluster.data, cluster);
  const flags = ['stop', '--mode=fast', '-D', path];
  await once(spawn(join(cluster.binaries, 'pg_ctl'), flags, { ...options, stdio: 'ignore' }), 'exit');
}

/**
 * A pid file may be left by a Postgres whose supervisor was killed, or by a crash, after which its number may
 * be any other program's. Only a server that is seen to work in our folder is ours to stop.
 */
async function stopOrphan(cluster: Cluster): Promise<void> {
  const deadline = Date.now() + TIMEOUT_MS;
  for (let found = readPidFile(cluster); found; found = readPidFile(cluster)) {
    const state = isRunning(found.pid) && found.port ? await probe(cluster, found.port) : 'stale';
    if (state === 'stale') return fs.rmSync(join(cluster.data, 'postmaster.pid'), { force: true });
    if (Date.now() > deadline) throw new Error(`an earlier Postgres, process ${found.pid}, does not stop`);
    if (state === 'ours') await askToStop(cluster, found.pid);
    await sleep(100);
  }
}

async function probe(cluster: Cluster, port: number): Promise<'ours' | 'busy' | 'stale'> {
  if (await freePort(port).catch(() => false)) return 'stale';
  const { default: pg } = await import('pg');
  const client = new pg.Client({ connectionString: urlOf(cluster, port), connectionTimeoutMillis: 5000 });
  client.on('error', () => {});
  // A copy of a running folder has the same password and pid file, but does not see this file appear.
  const marker = `probe-${process.pid}`;
  fs.writeFileSync(join(cluster.data, marker), '');
  try {
    await client.connect();
    const { rows } = await client.query('select $1 in (select pg_ls_dir($2)) as ours', [marker, '.']);
    return rows[0].ours ? 'ours' : 'stale';
  } catch (error) {
    const { code, message } = error as Error & { code?: string };
    const unsure = code === CANNOT_CONNECT_NOW || code === TOO_MANY_CONNECTIONS || /timeout/.test(message);
    return unsure ? 'busy' : 'stale';
  } finally {
    fs.rmSync(join(cluster.data, marker));
    await client.end();
  }
}
