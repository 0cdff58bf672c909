import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import type { ImportOverrides, InputFile, Reading } from '../../src/import/types.js';
import { InputError } from '../../src/common/input-error.js';
import { plural } from '../../src/mortality/warnings.js';
import type { ImportReport } from '../../src/store/save-import.js';
import { addSettings, readSettings, type Settings } from '../settings.js';
import { findFiles } from './import-files.js';
import { print, ProgressBar, tableText } from './terminal.js';

interface Options extends ImportOverrides, Record<string, unknown> {
  quantity?: string[];
  hmd?: string[];
  merge?: boolean;
  dryRun?: boolean;
}

const SAMPLE_FOLDER = fileURLToPath(new URL('../../../data', import.meta.url));

async function download(codes: string[], progress: ProgressBar): Promise<InputFile[]> {
  const { downloadHmd, hmdAccount } = await import('../../src/import/hmd-download.js');
  const account = hmdAccount(process.env);
  // The embedded Postgres would inherit it, and may outlive this command.
  delete process.env.HMD_PASSWORD;
  return downloadHmd(
    codes.flatMap((each) => each.split(',').filter(Boolean)),
    account,
    progress.stage('Downloading'),
  );
}

async function read(
  paths: string[],
  options: Options,
  settings: Settings,
  progress: ProgressBar,
): Promise<Reading> {
  const { files, warnings } = findFiles(paths, options.quantity ?? []);
  const downloaded = options.hmd ? await download(options.hmd, progress) : [];
  const { readPopulations } = await import('../../src/import/index.js');
  const reading = await readPopulations([...files, ...downloaded], options, {
    maxUnpackedBytes: settings.limits.unpackedBytes,
    onProgress: progress.stage('Reading'),
  });
  return { ...reading, warnings: [...warnings, ...reading.warnings] };
}

async function save(
  reading: Reading,
  { merge = false, dryRun = false, source }: Options,
  settings: Settings,
  progress: ProgressBar,
): Promise<ImportReport & { wasEmpty: boolean }> {
  const onProgress = progress.stage(dryRun ? 'Comparing' : 'Storing');
  onProgress(0, 1);
  const [{ openDatabase }, { catalogVersion }, { saveImport }] = await Promise.all([
    import('../../src/store/database.js'),
    import('../../src/store/catalog.js'),
    import('../../src/store/save-import.js'),
  ]);
  const database = await openDatabase(settings);
  try {
    const wasEmpty = (await catalogVersion(database.pool)) === 0;
    return {
      wasEmpty,
      ...(await saveImport(database.source, reading, { merge, dryRun, source, onProgress })),
    };
  } finally {
    await database.close();
  }
}

function summary({ populations }: ImportReport, isDryRun: boolean): string {
  const table = tableText(
    ['Population', 'Change', 'Years', 'Missing cells'],
    populations.map((each) => [
      each.id,
      each.change,
      `${each.firstYear}-${each.lastYear}`,
      each.missingCells,
    ]),
  );
  const counts = [...new Set(populations.map(({ change }) => change))]
    .sort()
    .map((kind) => `${populations.filter(({ change }) => change === kind).length} ${kind.toLowerCase()}`);
  const ending = isDryRun ? ' This was a dry run: nothing was stored.' : '';
  return `${table}\n\n${plural(populations.length, 'population')}: ${counts.join(', ')}.${ending}\n`;
}

async function importFiles(paths: string[], options: Options): Promise<void> {
  const settings = readSettings(options);
  if (paths.length === 0 && !options.hmd) {
    throw new InputError(
      'There is nothing to import. Give files or folders, or --hmd with codes such as USA.',
    );
  }
  const progress = new ProgressBar();
  const report = await read(paths, options, settings, progress)
    .then((reading) => save(reading, options, settings, progress))
    .finally(() => progress.clear());
  for (const { code, message } of report.warnings) console.warn(`Warning (${code}): ${message}`);
  await print(summary(report, options.dryRun ?? false));
  if (report.wasEmpty && !options.dryRun) {
    console.warn(
      `These are the database's first data, so the server will not add the sample that the examples use. To have it too, import ${SAMPLE_FOLDER}`,
    );
  }
}

export const importCommand = addSettings(
  new Command('import')
    .description('import files, all or none, whether or not the server is running')
    .argument('[paths...]', 'files, archives or folders')
    .option('--hmd <codes...>', 'download these countries from the HMD, as HMD_USER with HMD_PASSWORD')
    .option('--country <code>', "the country's code")
    .option('--name <text>', "the country's name")
    .option('--sex <sex>', 'FEMALE, MALE or TOTAL', (sex) => sex.toUpperCase())
    .option('--stratum <text>', 'the subgroup that the data describe')
    .option('--source <text>', 'who to credit')
    .option(
      '--quantity <[path=]quantity>',
      'what the numbers are, in all files or in one: DEATHS, EXPOSURES, POPULATION, RATES or DEATH_PROBABILITIES; may be repeated',
      (each, earlier: string[] = []) => [...earlier, each],
    )
    .option('--merge', "keep a population's other years")
    .option('--dry-run', 'report what would change, and store nothing'),
  ['databaseUrl', 'dataDir'],
  ['unpackedBytes'],
).action(importFiles);
