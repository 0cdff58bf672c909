// Tables side by side share their rows. Each begins with a column of ages or years of its own.
import { parseAge } from '../vocabulary/ages.js';
import { parseYear } from '../vocabulary/years.js';
import { type HeadedColumn, isUnheaded } from './headings.js';
import { nameOf } from './label-columns.js';
import { isAgeInWords, isFigure } from './row-kinds.js';
import type { Synonyms } from './synonyms.js';

const isEmpty = (column: HeadedColumn): boolean => isUnheaded(column) && !column.sample.some(Boolean);

/** The columns of each table. Those before the first one's ages or years, such as a country, belong to all. */
export function splitPanels(columns: HeadedColumn[], synonyms: Synonyms): HeadedColumn[][] {
  const roles = columns.map((column) => nameOf(column, synonyms)?.role);
  const headingOf = ({ own }: HeadedColumn): string | undefined => own.findLast(Boolean);
  const first = columns.findIndex((column) => !isEmpty(column));
  const repeats = (x: number, earlier: number): boolean => {
    const [column, original] = [columns[x], columns[earlier]];
    if (roles[earlier]) return roles[x] === roles[earlier] && headingOf(column) === headingOf(original);
    const isLabel = (text: string): boolean =>
      Boolean(isEmpty(columns[x - 1]) ? (parseAge(text) ?? parseYear(text)) : isAgeInWords(text));
    return earlier === first && column.sample[0] === original.sample[0] && isLabel(column.sample[0]);
  };
  const hasFigures = (from: number, to: number): boolean =>
    columns.slice(from, to).some(({ index, sample }) => !roles[index] && sample.some(isFigure));

  const leaders = columns.flatMap((_, x) =>
    x === first || roles[x] === 'age' || roles[x] === 'year' ? [x] : [],
  );
  for (const leader of leaders.slice(0, 3)) {
    const starts = [leader];
    for (let x = leader + 2; x < columns.length; x++) {
      if (repeats(x, leader) && hasFigures(starts.at(-1)! + 1, x)) starts.push(x);
    }
    // A wide table may repeat its ages at its right edge.
    if (!hasFigures(starts.at(-1)! + 1, columns.length)) starts.pop();
    if (starts.length < 2) continue;
    return starts.map((start, position) => [
      ...columns.slice(0, leader),
      ...columns.slice(start, starts[position + 1]),
    ]);
  }
  return [columns];
}
