// npm run bench:scaling -- [FILES...]
// How the time of an ENSEMBLE comparison depends on its populations, workers and cores. Without files it uses 474
// made-up populations. The cases take turns, so that a change in the machine's speed meets them all alike.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { cpus } from 'node:os';
import { resolve } from 'node:path';
import { median, range, sum } from '../../src/math/vectors.js';
import { type Database, openDatabase } from '../../src/store/database.js';
import { printed, scratchFolder, type ScratchServer, scratchServer, succeeded } from '../server.js';
import { emptyMemo } from '../speed/timing.js';
import { saveMadeUp } from './made-up.js';
import { countryCodes, forecastTo2050, timeComparison } from './timing.js';

const ROUNDS = { warming: 2, timed: 5 };
const files = process.argv.slice(2).map((file) => resolve(process.env.INIT_CWD ?? '.', file));
const closers: (() => unknown)[] = [];

interface Deployment {
  server: ScratchServer;
  database: Database;
}

/** A Postgres, a server that computes nothing, and worker processes of one thread each. */
async function deploy(workers: number): Promise<Deployment> {
  const dataDir = scratchFolder();
  closers.push(() => rmSync(dataDir, { recursive: true, force: true, maxRetries: 10 }));
  const database = await openDatabase({ dataDir });
  closers.push(database.close);
  const settings = { GRAUNT_SAMPLE: 'false', GRAUNT_DATA_DIR: dataDir, GRAUNT_THREADS: '0' };
  const server = await scratchServer(undefined, settings);
  closers.push(server.stop);
  await (files.length > 0 ? succeeded(server.spawn(['import', ...files])) : saveMadeUp(database));
  for (const worker of range(1, workers).map(() => server.spawn(['worker'], { GRAUNT_THREADS: '1' }))) {
    const exited = once(worker, 'exit');
    closers.push(() => worker.kill() && exited);
    await printed(worker, /ready/);
  }
  return { server, database };
}

/** Processes keep the cores of the one that started them. It needs Linux's taskset. */
async function onOneCore(start: () => Promise<Deployment>): Promise<Deployment> {
  const taskset = (...cores: string[]): string =>
    execFileSync('taskset', ['--cpu-list', '--pid', ...cores, String(process.pid)], { encoding: 'utf8' });
  const all = taskset().split(':')[1].trim();
  taskset(all.split(/\D/)[0]);
  return start().finally(() => taskset(all));
}

/** Of the whole machine, which should do nothing else. */
const busyMilliseconds = (): number => sum(cpus().map(({ times }) => times.user + times.nice + times.sys));

try {
  const [one, two] = [await deploy(1), await deploy(2)];
  const confined = process.platform === 'linux' ? await onOneCore(() => deploy(1)) : null;
  const codes = await countryCodes(one.server);
  const everyNth = (step: number): string[] => codes.filter((_, i) => i % step === 0);
  const cases = [
    { name: 'two workers', deployment: two, countries: codes },
    { name: 'two workers', deployment: two, countries: everyNth(2) },
    { name: 'two workers', deployment: two, countries: everyNth(4) },
    { name: 'one worker', deployment: one, countries: codes },
    ...(confined ? [{ name: 'one worker, all on one core', deployment: confined, countries: codes }] : []),
  ].map((each) => ({ ...each, times: [] as number[], cores: [] as number[] }));

  for (const round of range(1 - ROUNDS.warming, ROUNDS.timed)) {
    for (const { deployment, countries, times, cores } of cases) {
      await emptyMemo(deployment);
      const busy = busyMilliseconds();
      const time = await timeComparison(deployment.server, forecastTo2050('ENSEMBLE'), countries);
      if (round < 1) continue;
      times.push(time);
      cores.push((busyMilliseconds() - busy) / time);
    }
  }
  console.table(
    cases.map(({ name, countries, times, cores }) => ({
      case: name,
      populations: 2 * countries.length,
      ms: Math.round(median(times)),
      'ms, range': `${Math.round(Math.min(...times))}-${Math.round(Math.max(...times))}`,
      'over the first case': Number(median(times.map((time, i) => time / cases[0].times[i])).toFixed(2)),
      'busy cores': Number(median(cores).toFixed(2)),
    })),
  );
} finally {
  while (closers.length > 0) await closers.pop()?.();
}
