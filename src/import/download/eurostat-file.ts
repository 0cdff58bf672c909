// Reads a TSV file of demo_magec or demo_pjan: a row for each place, sex and age, and a column for each year.
import type { Sex } from '../../mortality/population.js';
import { quoted } from '../refusal.js';
import { DamagedFile, readLines } from './read-lines.js';

/** One place, sex and year. Eurostat's ":", for a figure that it lacks, leaves a field undefined. */
export interface AgeCounts {
  /** By single age. It ends at the last age that has a figure. */
  singles: (number | undefined)[];
  /** Y_OPEN: everyone older than the last of the `singles`. */
  open?: number;
  unknown?: number;
  total?: number;
}

/** By Eurostat's `geo` code, sex and year. */
export type EurostatTable = Map<string, Record<Sex, Map<number, AgeCounts>>>;

const SEX_CODES = new Map<string, Sex>([
  ['F', 'FEMALE'],
  ['M', 'MALE'],
  ['T', 'TOTAL'],
]);
const OTHER_AGES = new Map<string, 'open' | 'unknown' | 'total'>([
  ['Y_OPEN', 'open'],
  ['UNK', 'unknown'],
  ['TOTAL', 'total'],
]);
/** A figure or a colon, and perhaps flags such as "p" for provisional. */
const CELL = /^\s*(?:(\d+(?:\.\d+)?)|:)?(?:\s*[a-zA-Z@|]+)?\s*$/;

const singleAgeOf = (code: string): number => (code === 'Y_LT1' ? 0 : Number(/^Y(1?\d?\d)$/.exec(code)?.[1]));

function readHeader(line: string, path: string): { keys: string[]; years: number[] } {
  const [first, ...periods] = line.split('\t');
  const keys = first.split('\\')[0].split(',');
  const hasKeys = ['sex', 'age', 'geo'].every((key) => keys.includes(key));
  if (hasKeys && periods.every((period) => /^\d{4}\s*$/.test(period)))
    return { keys, years: periods.map(Number) };
  throw new DamagedFile(
    [path],
    `it is not a table by sex, age, place and year. It begins ${quoted(line)}.`,
    1,
  );
}

function addRow(
  table: EurostatTable,
  line: string,
  { keys, years }: ReturnType<typeof readHeader>,
): string | undefined {
  const [key, ...cells] = line.split('\t');
  const values = key.split(',');
  const [sexCode, ageCode, geo] = ['sex', 'age', 'geo'].map((name) => values[keys.indexOf(name)]);
  if (values.length !== keys.length || cells.length !== years.length)
    return 'the row is cut off, or has too many cells.';
  const [sex, age] = [SEX_CODES.get(sexCode), OTHER_AGES.get(ageCode) ?? singleAgeOf(ageCode)];
  if (sexCode === 'UNK') return undefined;
  if (!sex || Number.isNaN(age) || !/^[A-Z][A-Z\d_]{1,19}$/.test(geo))
    return `Graunt does not know the key ${quoted(key)}.`;

  if (!table.has(geo)) table.set(geo, { FEMALE: new Map(), MALE: new Map(), TOTAL: new Map() });
  const byYear = table.get(geo)![sex];
  for (const [position, year] of years.entries()) {
    const match = CELL.exec(cells[position]);
    if (!match) return `${quoted(cells[position])} is not a count.`;
    if (match[1] === undefined) continue;
    if (!byYear.has(year)) byYear.set(year, { singles: [] });
    const counts = byYear.get(year)!;
    if (typeof age === 'number') counts.singles[age] = Number(match[1]);
    else counts[age] = Number(match[1]);
  }
  return undefined;
}

export async function readEurostatFile(path: string): Promise<EurostatTable> {
  const table: EurostatTable = new Map();
  let header: ReturnType<typeof readHeader> | undefined;
  let lineNumber = 0;
  for await (const lines of readLines(path)) {
    for (const line of lines) {
      lineNumber++;
      const problem = header && line !== '' ? addRow(table, line, header) : undefined;
      if (problem) throw new DamagedFile([path], problem, lineNumber);
      header ??= readHeader(line, path);
    }
  }
  if (!header) throw new DamagedFile([path], 'it is empty.');
  return table;
}
