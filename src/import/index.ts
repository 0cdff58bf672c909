import { InputError } from '../common/input-error.js';
import { firstFew, gravestFirst } from '../mortality/warnings.js';
import { Unpacker } from './formats/gzip.js';
import { checkedLayout } from './layout/given.js';
import { Notes } from './notes.js';
import { assemble, type Assembly, shortfall } from './population/assemble.js';
import { checkLifeExpectancy, checkSexes } from './population/checks.js';
import { type Bundle, bundleTables, checkedOverrides, countryName, distinct } from './population/identity.js';
import { cleanPath, FileReader, isSystemFile, mostTelling } from './read-file.js';
import { refusal, type UnusableFile } from './refusal.js';
import { isTooSparse, type Table, TOO_SPARSE } from './table/table.js';
import { baseName, MAX_SOURCE_LENGTH, oneLine } from './text.js';
import type { ImportOverrides, InputFile, Reading, StoredFile, TableReading } from './types.js';

export interface ReadOptions {
  maxUnpackedBytes?: number;
  /** `done` counts files, and grows in fractions inside an archive. */
  onProgress?: (done: number, total: number) => void;
}

type GivenFile = InputFile | StoredFile;

const fileNames = (tables: Table[]): string[] => distinct(tables.map(({ file }) => file));

function sourceOf(used: Table[], overrides: ImportOverrides): string {
  const title = used.find((table) => table.title)?.title;
  return (
    overrides.source ??
    title ??
    oneLine(distinct(fileNames(used).map(baseName)).join(', '), MAX_SOURCE_LENGTH)
  );
}

/** By name and then by content, so that nothing depends on the order in which files were given. */
function inFixedOrder(files: GivenFile[]): GivenFile[] {
  const byContent = (left: GivenFile, right: GivenFile): number =>
    'bytes' in left && 'bytes' in right ? Buffer.compare(left.bytes, right.bytes) : 0;
  return files
    .map((file) => ({
      ...file,
      name: cleanPath(file.name) || 'unnamed file',
      quantity: file.quantity ?? undefined,
      layout: file.layout ? checkedLayout(cleanPath(file.name), file.layout) : undefined,
    }))
    .filter(({ name }) => !isSystemFile(name))
    .sort((left, right) =>
      left.name === right.name ? byContent(left, right) : left.name < right.name ? -1 : 1,
    );
}

const figureCount = ({ tables }: Bundle): number =>
  tables.flatMap(({ rows }) => [...rows.values()]).reduce((sum, { values }) => sum + values.length, 0);

function assembleAll(bundles: Bundle[], notes: Notes): Map<Bundle, Assembly> {
  const assemblies = new Map<Bundle, Assembly>();
  let [cells, figures] = [0, 0];
  for (const bundle of bundles) {
    const assembly = assemble(bundle, notes);
    if (!assembly) continue;
    assemblies.set(bundle, assembly);
    cells += assembly.data.years.length * assembly.data.ages.length;
    figures += figureCount(bundle);
    if (isTooSparse(cells, figures)) throw refusal(bundle.tables[0].file, undefined, TOO_SPARSE);
  }
  return assemblies;
}

/** Two sound files seldom cover quite the same populations. A file that serves none of its own is a mistake. */
function accountForLeftovers(
  bundles: Bundle[],
  assemblies: Map<Bundle, Assembly>,
  skipped: UnusableFile[],
  notes: Notes,
): void {
  const usedFiles = new Set([...assemblies.values()].flatMap(({ used }) => fileNames(used)));
  const placeOf = ({ country, stratum }: Bundle): string => `${country}:${stratum ?? ''}`;
  const places = new Set([...assemblies.keys()].map(placeOf));
  for (const bundle of bundles) {
    const files = fileNames(bundle.tables);
    const unused = files.filter((file) => !usedFiles.has(file));
    if (assemblies.has(bundle)) {
      for (const file of unused)
        notes.add('FILES_SKIPPED', file, 'skipped, as other files give finer or more direct figures.');
    } else if (unused.length === 0 || places.has(placeOf(bundle))) {
      notes.add('POPULATIONS_SKIPPED', bundle.id, `not imported, as ${shortfall(bundle)}`);
    } else {
      const column = notes.warnings().find(({ code }) => code === 'COLUMNS_SKIPPED');
      const cause = column ?? (skipped.length > 0 ? mostTelling(skipped) : undefined);
      const aside = cause ? ` Skipped: ${cause.message}` : '';
      throw new InputError(`${firstFew(files)}: for ${bundle.id} ${shortfall(bundle)}${aside}`);
    }
  }
}

function markUnusedColumns(readings: TableReading[], assemblies: Map<Bundle, Assembly>): void {
  const used = new Set(
    [...assemblies.values()].flatMap((each) => each.used.flatMap(({ columns }) => [...columns])),
  );
  for (const column of readings.flatMap(({ columns }) => columns)) {
    if (column.role === 'VALUE' && !used.has(column)) column.skipped = 'No death rate was made from it.';
  }
}

/** Reads all the files or none: bytes, then tables, then populations. */
export async function readPopulations(
  files: GivenFile[],
  given: ImportOverrides,
  { maxUnpackedBytes = 2 ** 30, onProgress }: ReadOptions = {},
): Promise<Reading & { readings: TableReading[] }> {
  const overrides = checkedOverrides(given);
  const notes = new Notes();
  const ordered = inFixedOrder(files);
  const reader = new FileReader(
    new Unpacker(maxUnpackedBytes),
    notes,
    new Set(ordered.map(({ name }) => name)),
  );
  for (const [position, file] of ordered.entries()) {
    const onShare = (share: number): void => onProgress?.(position + share, ordered.length);
    onShare(0);
    await reader.readGiven(file, onShare);
  }
  onProgress?.(1, 1);
  const { tables, skipped } = reader;
  if (tables.length === 0) throw mostTelling(skipped);
  for (const { file, reason } of skipped) {
    notes.add('FILES_SKIPPED', file, `skipped, as ${reason.split('. ')[0].replace(/\.?$/, '.')}`);
  }

  const bundles = bundleTables(tables, overrides, notes);
  const assemblies = assembleAll(bundles, notes);
  accountForLeftovers(bundles, assemblies, skipped, notes);
  for (const [bundle, { data }] of assemblies) checkLifeExpectancy(bundle, data, notes);
  if (!overrides.sex) checkSexes(bundles, [...assemblies.keys()], reader.unreadSexes, notes);
  markUnusedColumns(reader.readings, assemblies);
  const populations = [...assemblies].map(([bundle, { data, used }]) => ({
    country: bundle.country,
    name: countryName(bundle, overrides),
    stratum: bundle.stratum,
    source: sourceOf(used, overrides),
    data,
  }));
  return { populations, warnings: gravestFirst(notes.warnings()), readings: reader.readings };
}
