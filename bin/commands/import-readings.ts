// What a dry run shows of how the files were understood.
import type { TableReading } from '../../src/import/types.js';
import { firstFew, plural } from '../../src/mortality/warnings.js';
import type { ImportedPopulation } from '../../src/store/save-import.js';
import { tableText } from './terminal.js';

const placeOf = ({ file, sheet }: TableReading): string =>
  sheet === undefined ? file : `${file} [${sheet}]`;

/** Neighbours that were read alike, such as a column for each year, share a line. */
function columnRows({ columns }: TableReading): string[][] {
  const runs: { names: string[]; rest: string[] }[] = [];
  for (const { name, role, quantity, sex, skipped } of columns) {
    const rest = [role, quantity ?? '', sex ?? '', skipped ?? ''];
    const last = runs.at(-1);
    if (last?.rest.join() === rest.join()) last.names.push(name);
    else runs.push({ names: [name], rest });
  }
  return runs.map(({ names, rest }) => [firstFew(names), ...rest]);
}

function readingText(reading: TableReading, alike: TableReading[]): string {
  const { headerRow, rowsUsed, rowsSkipped, firstCells } = reading;
  const headings = headerRow === undefined ? '' : `headings end on line ${headerRow}, `;
  const cells = firstCells.map(({ line, column, year, age, sex, quantity, value }) => [
    line,
    column,
    year,
    age,
    sex ?? '',
    quantity,
    value ?? 'missing',
  ]);
  return [
    `${placeOf(reading)}: ${headings}${plural(rowsUsed, 'row')} used, ${rowsSkipped} skipped`,
    tableText(['Column', 'Role', 'Quantity', 'Sex', 'Not used'], columnRows(reading)),
    tableText(['Line', 'Column', 'Year', 'Age', 'Sex', 'Quantity', 'Value'], cells),
    ...(alike.length > 0 ? [`Read with the same columns: ${firstFew(alike.map(placeOf))}`] : []),
  ].join('\n\n');
}

export function readingsText(readings: TableReading[]): string {
  const byColumns = new Map<string, TableReading[]>();
  for (const reading of readings) {
    const key = JSON.stringify(reading.columns);
    (byColumns.get(key) ?? byColumns.set(key, []).get(key)!).push(reading);
  }
  return [...byColumns.values()].map(([first, ...alike]) => `${readingText(first, alike)}\n\n`).join('');
}

/** "e0 71.2 in 1974, 78.1 in 2012" */
export function lifeExpectancyText({ lifeExpectancies }: ImportedPopulation): string {
  const values = lifeExpectancies.map(({ year, value }) => `${value.toFixed(1)} in ${year}`);
  return values.length > 0 ? `e${lifeExpectancies[0].age} ${values.join(', ')}` : '';
}
