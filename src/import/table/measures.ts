import type { Notes } from '../notes.js';
import { quoted, refusal } from '../refusal.js';
import { QUANTITIES, type Quantity } from '../types.js';
import type { ValueColumn } from './columns.js';
import type { Description } from './table.js';
import type { Header } from './header.js';
import { type Measure, MEASURE_NAMES } from './table.js';

const isPeople = (measure?: Measure): boolean =>
  measure === 'EXPOSURES' || Boolean(measure?.includes('POPULATION'));

/** The user may say what kind of population or of risk a table holds, but not that deaths are exposures. */
function restated(file: string, line: number, said: Measure, quantity: Quantity): Measure {
  if ((said === 'DEATHS') === (quantity === 'DEATHS') && isPeople(said) === isPeople(quantity)) {
    return said === 'YEAR_END_POPULATION' && quantity === 'POPULATION' ? said : quantity;
  }
  throw refusal(
    file,
    line,
    `the table says that it holds ${MEASURE_NAMES[said]}, but its quantity was given as ${quantity}.`,
  );
}

/** The header's columns of figures, each with its measure, unless a column of the table names it row by row. */
export function measuredColumns(
  file: string,
  header: Header,
  description: Description,
  quantity: Quantity | undefined,
  notes: Notes,
): ValueColumn[] {
  const named = header.values.filter(({ measure }) => measure);
  const measures = new Set(named.map(({ measure }) => measure));
  if (named.length === 0) {
    if (header.keys.measure !== undefined) return header.values;
    const said = description.measure;
    const measure =
      quantity && said && description.isHmd
        ? restated(file, header.line, said, quantity)
        : (quantity ?? said);
    if (measure) return header.values.map((column) => ({ ...column, measure }));
    throw refusal(
      file,
      header.line,
      `the table does not say what its numbers are. Give its quantity (${QUANTITIES.join(', ')}), ` +
        'or name its columns deaths, exposure or rate.',
    );
  }
  for (const { heading, measure } of header.values) {
    if (!measure) notes.add('COLUMNS_SKIPPED', file, `the column ${quoted(heading)} was not used.`);
  }
  if (quantity && measures.size === 1) {
    return named.map((column) => ({
      ...column,
      measure: restated(file, header.line, column.measure!, quantity),
    }));
  }
  // A title such as "Population on 1 January" dates a column that is only called population.
  const dated = [quantity, description.measure].find(isPeople);
  const columns = named.map((column) =>
    column.measure === 'UNDATED_POPULATION' && dated ? { ...column, measure: dated } : column,
  );
  if (quantity && !columns.some(({ measure }) => measure === quantity)) {
    throw refusal(
      file,
      header.line,
      `its quantity was given as ${quantity}, but its columns hold other things. Leave the quantity out.`,
    );
  }
  return columns;
}
