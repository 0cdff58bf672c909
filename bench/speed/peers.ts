import { execFile } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { scratchFolder } from '../server.js';
import { type Bench, seriesQuery } from './timing.js';

const SCRIPT = fileURLToPath(new URL('../../../bench/speed/peers.R', import.meta.url));

/** R's milliseconds for each workload that it has the packages for. It gets the counts that the API gives. */
export async function timePeers(
  { server, usa, england }: Bench,
  hmdFolder = '',
): Promise<Map<string, number>> {
  const folder = scratchFolder();
  const tables = {
    female: [usa, 'FEMALE', 'maxAge: 100'],
    male: [usa, 'MALE', 'maxAge: 100'],
    old: [england, 'MALE', 'from: 1961, to: 2011, minAge: 55, maxAge: 89, openAge: false'],
  };
  for (const [name, [country, sex, settings]] of Object.entries(tables)) {
    const { population } = await server.ask<{ population: { series: Record<string, { csv: string }> } }>(
      seriesQuery(country, sex, settings, 'deaths { csv } exposures { csv }'),
    );
    for (const [quantity, { csv }] of Object.entries(population.series)) {
      writeFileSync(join(folder, `${name}_${quantity}.csv`), csv);
    }
  }
  try {
    const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };
    const { stdout, stderr } = await promisify(execFile)('Rscript', [SCRIPT, folder, hmdFolder], { env });
    process.stderr.write(stderr);
    return new Map(
      [...stdout.matchAll(/^(\w+) ([\d.]+)/gm)].map(([, key, seconds]) => [key, 1000 * Number(seconds)]),
    );
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return new Map();
    throw error;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
