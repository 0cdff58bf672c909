// The embedded Postgres, used when there is no DATABASE_URL.
//
// Postgres cannot simply be a child of the server. Several processes may use one data folder at once (a server, a
// worker, an import), any of them may be killed, and Postgres must run until the last has gone and then stop. So a
// small detached process, the supervisor, owns it:
//
//   1. A process reads the folder's latest claim, a file with the supervisor's pid and port (claims.ts).
//   2. It connects to that port. The open connection is its lease, and brings it the database's URL (lease.ts).
//   3. If no supervisor answers, it starts one and goes back to 1. Of several started at once, one wins the claim.
//   4. The supervisor creates the cluster if need be (cluster.ts), starts Postgres (postmaster.ts), restarts it after
//      a crash, and stops it when the last lease closes (supervisor.ts).
import { spawn } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join, parse, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { InputError } from '../../common/input-error.js';
import { latestClaim } from './claims.js';
import { isOutOfSpace } from './disk.js';
import { type Lease, type StartReport, takeLease } from './lease.js';

export interface EmbeddedPostgres {
  url: string;
  close(): Promise<void>;
}

const SUPERVISOR = fileURLToPath(new URL('supervisor.js', import.meta.url));
const MAX_ATTEMPTS = 20;

/**
 * Opens the Postgres that lives in `dataDir`, making and starting it if need be. All the processes that open
 * one folder share one Postgres, which stops when the last of them closes it or dies.
 */
export async function openEmbeddedPostgres(dataDir: string): Promise<EmbeddedPostgres> {
  const home = join(resolve(dataDir), 'postgres');
  let lease: Lease;
  try {
    mkdirSync(home, { recursive: true, mode: 0o700 });
    lease = await leaseOrStart(home);
  } catch (error) {
    const cause = (error as Error).message.replace(/\s+/g, ' ').replace(/\.? ?$/, '.');
    throw new InputError(
      `The embedded Postgres cannot start in ${resolve(dataDir)}: ${cause} ` +
        (isOutOfSpace(dataDir) || /no space left/i.test(cause) ? 'The disk is full: free some space. ' : '') +
        'GRAUNT_DATA_DIR chooses another folder, and DATABASE_URL a Postgres of your own.',
    );
  }

  let closed = false;
  const replaceLostSupervisors = async () => {
    await lease.ended;
    while (!closed) {
      try {
        lease = await leaseOrStart(home);
        if (closed) lease.release();
        await lease.ended;
      } catch {
        await sleep(1000);
      }
    }
  };
  const finished = replaceLostSupervisors();
  return {
    url: lease.url,
    close() {
      closed = true;
      lease.release();
      return finished;
    },
  };
}

async function leaseOrStart(home: string): Promise<Lease> {
  let releaseStarter = () => {};
  try {
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const { generation, claim } = latestClaim(home);
      const lease = claim && (await takeLease(claim));
      if (lease) return lease;
      releaseStarter();
      releaseStarter = await startSupervisor(home, generation + 1);
    }
    throw new Error('its supervisor keeps stopping');
  } finally {
    releaseStarter();
  }
}

/**
 * Until its first lease, the supervisor counts its open stdin as a user. So it waits for us to connect, but exits if
 * we die first. Returns the function that closes that pipe.
 */
async function startSupervisor(home: string, generation: number): Promise<() => void> {
  const child = spawn(process.execPath, [SUPERVISOR, home, String(generation)], {
    // Out of the terminal's process group, where Ctrl-C would stop Postgres before its users have drained.
    detached: true,
    windowsHide: true,
    cwd: parse(home).root,
    env: { ...process.env, NODE_OPTIONS: '' },
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  const releaseStarter = () => {
    child.stdin.destroy();
    child.stdout.destroy();
    child.unref();
  };
  const report = await new Promise<StartReport>((resolveReport) => {
    child.once('error', (error) => resolveReport({ error: error.message }));
    createInterface(child.stdout)
      .once('line', (line) => resolveReport(JSON.parse(line)))
      .once('close', () => resolveReport({ error: `its supervisor, ${SUPERVISOR}, did not run` }));
  });
  if (report.error === undefined) return releaseStarter;
  releaseStarter();
  throw new Error(report.error);
}
