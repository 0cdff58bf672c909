import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { Command } from 'commander';
import { hmdFiles, type TextFile } from '../../src/export/hmd-text.js';
import { tidyCsv } from '../../src/export/tidy-csv.js';
import type { ReadPopulation } from '../../src/import/types.js';
import { InputError } from '../../src/common/input-error.js';
import { addSettings, readSettings, type Settings } from '../settings.js';
import { onFile } from './file-error.js';
import { print } from './terminal.js';

interface Options extends Record<string, unknown> {
  format: string;
  output?: string;
  revision?: string;
  force?: boolean;
}

async function loadPopulations(
  names: string[],
  revision: number | undefined,
  settings: Settings,
): Promise<ReadPopulation[]> {
  if (!settings.databaseUrl && !existsSync(settings.dataDir)) {
    throw new InputError(
      `There are no data in ${resolve(settings.dataDir)}. Run this where the server runs, or set GRAUNT_DATA_DIR or DATABASE_URL.`,
    );
  }
  const [{ openDatabase }, { readStoredPopulations }] = await Promise.all([
    import('../../src/store/database.js'),
    import('../../src/store/read-populations.js'),
  ]);
  const database = await openDatabase(settings);
  return readStoredPopulations(database.source, names, revision).finally(database.close);
}

/** Exported files have the names of the HMD's own files, so it could easily replace a user's download. */
async function write(files: TextFile[], mayReplace: boolean): Promise<void> {
  const taken = files.find(({ name }) => existsSync(name));
  if (taken && !mayReplace) {
    throw new InputError(
      `${taken.name} exists already. Choose another --output, or give --force to replace it.`,
    );
  }
  for (const { name, text } of files) {
    onFile(dirname(name), (folder) => mkdirSync(folder, { recursive: true }));
    onFile(name, (path) => writeFileSync(path, text));
    await print(`${name}\n`);
  }
}

async function exportPopulations(names: string[], options: Options): Promise<void> {
  const { output, revision, force = false } = options;
  const format = options.format.toLowerCase();
  if (format !== 'csv' && format !== 'hmd') {
    throw new InputError(`--format is ${JSON.stringify(options.format)}. Give csv or hmd.`);
  }
  if (revision !== undefined && !/^[1-9]\d*$/.test(revision)) {
    throw new InputError(`--revision is ${JSON.stringify(revision)}. Give a whole number above 0.`);
  }
  const populations = await loadPopulations(
    names,
    revision ? Number(revision) : undefined,
    readSettings(options),
  );
  if (format === 'hmd') {
    const files = hmdFiles(populations).map(({ name, text }) => ({ name: join(output ?? '.', name), text }));
    await write(files, force);
  } else if (output) await write([{ name: output, text: tidyCsv(populations) }], force);
  else await print(tidyCsv(populations));
}

export const exportCommand = addSettings(
  new Command('export')
    .description('write populations as tidy CSV or HMD text, whether or not the server is running')
    .argument('<populations...>', 'ids such as DNK:FEMALE, or codes such as DNK for all of a country')
    .option('--format <csv|hmd>', "one tidy table, or files in the HMD's layout", 'csv')
    .option(
      '-o, --output <path>',
      'the file for csv (default: standard output), or the folder for hmd (default: this one)',
    )
    .option('--revision <number>', 'an earlier revision in place of the newest')
    .option('--force', 'replace files that exist'),
  ['databaseUrl', 'dataDir'],
).action(exportPopulations);
