import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import type { ImportOverrides, Reading, TableReading } from '../../src/import/types.js';
import { InputError } from '../../src/common/input-error.js';
import { plural } from '../../src/mortality/warnings.js';
import type { ImportReport } from '../../src/store/save-import.js';
import { addSettings, readSettings, type Settings } from '../settings.js';
import {
  applySuffix,
  checkDownloadFlags,
  DOWNLOAD_FLAGS,
  type DownloadFlags,
  downloadHmdFiles,
  downloadRule,
  readPublished,
} from './import-downloads.js';
import { findFiles } from './import-files.js';
import { LAYOUT_FLAGS, type LayoutFlags } from './import-layout.js';
import { lifeExpectancyText, readingsText } from './import-readings.js';
import { print, ProgressBar, tableText } from './terminal.js';

interface Options extends ImportOverrides, DownloadFlags, LayoutFlags {
  quantity?: string[];
  merge?: boolean;
  dryRun?: boolean;
}

const SAMPLE_FOLDER = fileURLToPath(new URL('../../../data', import.meta.url));

async function read(
  paths: string[],
  options: Options,
  settings: Settings,
  progress: ProgressBar,
): Promise<Reading & { readings?: TableReading[] }> {
  const published = await readPublished(paths, options, settings.dataDir, progress);
  if (published) return published;
  const { files, warnings } = findFiles(paths, options);
  const downloaded = options.hmd ? await downloadHmdFiles(options.hmd, progress) : [];
  const { readPopulations } = await import('../../src/import/index.js');
  const reading = await readPopulations([...files, ...downloaded], options, {
    maxUnpackedBytes: settings.limits.unpackedBytes,
    onProgress: progress.stage('Reading'),
  });
  return { ...reading, warnings: [...warnings, ...reading.warnings] };
}

async function save(
  reading: Reading,
  options: Options,
  settings: Settings,
  progress: ProgressBar,
): Promise<ImportReport & { wasEmpty: boolean }> {
  const { merge = false, dryRun = false, source } = options;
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
      ...(await saveImport(database.source, reading, {
        merge,
        dryRun,
        source,
        download: downloadRule(options),
        onProgress,
      })),
    };
  } finally {
    await database.close();
  }
}

function summary({ populations }: ImportReport, isDryRun: boolean): string {
  if (populations.length === 0) return 'Nothing was stored.\n';
  const table = tableText(
    ['Population', 'Change', 'Years', 'Missing cells', ...(isDryRun ? ['Life expectancy'] : [])],
    populations.map((each) => [
      each.id,
      each.change,
      `${each.firstYear}-${each.lastYear}`,
      each.missingCells,
      ...(isDryRun ? [lifeExpectancyText(each)] : []),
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
  if (paths.length === 0 && !downloadRule(options)) {
    throw new InputError(
      'There is nothing to import. Give files or folders, --un for the whole world, --eurostat for Europe, or --hmd with codes such as USA.',
    );
  }
  checkDownloadFlags(paths, options);
  const progress = new ProgressBar();
  const report = await read(paths, options, settings, progress)
    .then(async (reading) => ({
      ...(await save(applySuffix(reading, options.suffix), options, settings, progress)),
      readings: reading.readings ?? [],
    }))
    .finally(() => progress.clear());
  if (options.dryRun) await print(readingsText(report.readings));
  await print(summary(report, options.dryRun ?? false));
  // After the table, which may be hundreds of lines long.
  for (const { code, message } of report.warnings) console.warn(`Warning (${code}): ${message}`);
  if (report.wasEmpty && !options.dryRun && !report.populations.some(({ id }) => id === 'DNK:FEMALE')) {
    console.warn(
      `These are the database's first data, so the server will not add the sample that the examples use. To have it too, import ${SAMPLE_FOLDER}`,
    );
  }
}

export const importCommand = addSettings(
  new Command('import')
    .description('import files or a download, all or none, whether or not the server is running')
    .argument('[paths...]', 'files, archives or folders')
    .option('--country <code>', "the country's code")
    .option('--name <text>', "the country's name")
    .option('--sex <sex>', 'FEMALE, MALE or TOTAL', (sex) => sex.toUpperCase())
    .option('--stratum <text>', 'the subgroup that the data describe')
    .option('--source <text>', 'who to credit')
    .option(
      '--quantity <[path=]quantity>',
      'what the numbers are, in all files or in one: DEATHS, EXPOSURES, POPULATION, POPULATION_AT_YEAR_END, RATES, DEATH_PROBABILITIES or SURVIVORS; may be repeated',
      (each, earlier: string[] = []) => [...earlier, each],
    )
    .option('--merge', "keep a population's other years")
    .option('--dry-run', 'show how the files are read and what would change, and store nothing'),
  ['databaseUrl', 'dataDir'],
  ['unpackedBytes'],
).action(importFiles);
for (const flag of [...LAYOUT_FLAGS, ...DOWNLOAD_FLAGS]) importCommand.addOption(flag);
