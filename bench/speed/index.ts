// npm run bench -- [FOLDER] [--only TEXT] [--no-peers]
import { rmSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { median } from '../../src/math/vectors.js';
import { openDatabase } from '../../src/store/database.js';
import { scratchFolder, type ScratchServer, scratchServer, succeeded } from '../server.js';
import { ensembles, firstAnswers, type Measured, repeats, simulations, underLoad } from './limits.js';
import { timePeers } from './peers.js';
import { coldQuery, milliseconds, type Bench } from './timing.js';
import { type Workload, workloadsFor } from './workloads.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string', default: '' }, 'no-peers': { type: 'boolean' } },
});
const folder = positionals[0] && resolve(process.env.INIT_CWD ?? '.', positionals[0]);
const dataDir = scratchFolder();
const start = (): Promise<ScratchServer> =>
  scratchServer(undefined, { GRAUNT_DATA_DIR: dataDir, GRAUNT_SAMPLE: String(!folder) });

const figure = (value: number): string => Number(value.toPrecision(value < 10 ? 2 : 3)).toLocaleString('en');
const printRow = (...cells: string[]): void => console.log(`| ${cells.join(' | ')} |`);
const verdict = (isMet: boolean): string => (isMet ? 'met' : '**missed**');

function printAgainstPeer(
  { name, peer, target }: Omit<Workload, 'query'>,
  ours: number,
  theirs?: number,
): void {
  if (!theirs) return printRow(name, `${figure(ours)} ms`, '', '', `${target}×`, '');
  const ratio = theirs / ours;
  printRow(
    name,
    `${figure(ours)} ms`,
    `${figure(theirs)} ms, ${peer}`,
    `${figure(ratio)}×`,
    `${target}×`,
    verdict(ratio >= target),
  );
}

const printAgainstLimit = ({ name, value, unit, limit }: Measured): void =>
  printRow(name, `${figure(value)} ${unit}`, '', '', `≤ ${figure(limit)} ${unit}`, verdict(value <= limit));

async function subjectsOn(server: ScratchServer): Promise<Pick<Bench, 'usa' | 'england' | 'group'>> {
  const { populations } = await server.ask<{
    populations: { id: string; hasExposures: boolean; firstYear: number }[];
  }>('{ populations(sexes: [FEMALE]) { id hasExposures firstYear } }');
  const counted = populations.filter(({ hasExposures }) => hasExposures);
  if (counted.length === 0) throw new Error('The folder holds no females with deaths and exposures.');
  const codes = counted.map(({ id }) => id.split(':')[0]);
  const [usa, england] = ['USA', 'GBRTENW'].map((code) => (codes.includes(code) ? code : codes[0]));
  const group = counted.filter(({ firstYear }) => firstYear <= 1960).map(({ id }) => id);
  return { usa, england, group: group.slice(0, 30) };
}

/** The whole command, beside a running server, into an empty database. The last of its imports stays. */
async function timeImport(server: ScratchServer, source: string): Promise<number> {
  const times: number[] = [];
  while (times.length < 3) {
    const { countries } = await server.ask<{ countries: { code: string }[] }>('{ countries { code } }');
    for (const country of countries)
      await server.ask('mutation ($code: String!) { deleteCountry(code: $code) }', country);
    const importing = (): Promise<void> => succeeded(server.spawn(['import', source]));
    times.push(await milliseconds(importing));
  }
  return median(times);
}

async function* fromRestart(bench: Bench): AsyncGenerator<Measured> {
  // The embedded Postgres stops with its last user, so the start includes its own.
  await bench.database.close();
  await bench.server.stop();
  const value = await milliseconds(async () => (bench.server = await start()));
  bench.database = await openDatabase({ dataDir });
  yield { name: 'A warm start, Postgres included', value, unit: 'ms', limit: 2000 };
  yield* underLoad(bench);
}

const server = await start();
const bench: Bench = { server, database: await openDatabase({ dataDir }), usa: '', england: '', group: [] };
try {
  const importTime = folder ? await timeImport(server, folder) : null;
  Object.assign(bench, await subjectsOn(server));
  console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}.`);
  console.log(
    `${bench.usa} females; ${bench.england} males of 55-89 for H1 and M7. Years are cut to the data.\n`,
  );
  const peers = values['no-peers'] ? new Map<string, number>() : await timePeers(bench, folder);
  printRow('workload', 'Graunt', 'R', 'faster by', 'target', '');
  printRow(...Array<string>(6).fill('---'));
  for (const workload of workloadsFor(bench).filter(({ key }) => key.includes(values.only))) {
    printAgainstPeer(workload, await coldQuery(bench, workload.query), peers.get(workload.key));
  }
  const importing = {
    key: 'import',
    name: 'Importing the folder (R only reads it)',
    peer: 'read.table',
    target: 1,
  };
  if (importTime) printAgainstPeer(importing, importTime, peers.get(importing.key));
  for (const timings of [firstAnswers, ensembles, repeats, simulations, fromRestart].filter(({ name }) =>
    name.includes(values.only),
  )) {
    for await (const measured of timings(bench)) printAgainstLimit(measured);
  }
} finally {
  await bench.database.close();
  await bench.server.stop();
  rmSync(dataDir, { recursive: true, force: true, maxRetries: 10 });
}
