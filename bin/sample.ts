import { readFile } from 'node:fs/promises';
import { readPopulations } from '../src/import/index.js';
import { SAMPLE_CREDITS } from '../src/import/publishers.js';
import { catalogVersion } from '../src/store/catalog.js';
import type { Database } from '../src/store/database.js';
import { saveImport } from '../src/store/save-import.js';

const SAMPLE = [
  {
    file: 'denmark.csv',
    country: 'DNK',
    name: 'Denmark',
    source: SAMPLE_CREDITS.DNK,
  },
  {
    file: 'finland.csv',
    country: 'FIN',
    name: 'Finland',
    source: SAMPLE_CREDITS.FIN,
  },
];

/** Only into a database that has never held data, so that a deleted sample stays deleted. */
export async function loadSample({ pool, source }: Database): Promise<void> {
  if ((await catalogVersion(pool)) > 0) return;
  const readings = await Promise.all(
    SAMPLE.map(async ({ file, ...overrides }) => {
      const bytes = await readFile(new URL(`../../data/${file}`, import.meta.url));
      return readPopulations([{ name: file, bytes }], overrides);
    }),
  );
  const populations = readings.flatMap((reading) => reading.populations);
  await saveImport(source, { populations, warnings: [] }, { merge: false, dryRun: false });
}
