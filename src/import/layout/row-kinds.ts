// Tells rows of figures from rows of headings, which may be numbers too: years or ages across the top.
import { parseAge } from '../vocabulary/ages.js';
import { columnName } from '../vocabulary/column-names.js';
import { isMark, looksNumeric } from '../vocabulary/numbers.js';
import { parseSex } from '../vocabulary/sexes.js';
import { parseYear } from '../vocabulary/years.js';

/** But not a spreadsheet's error, such as #REF! or #N/A, nor the ### of a narrow column. */
const COMMENT = /^#(?![A-Z/0]+[!?]|N\/A|#+$)/;
const AGE_STEPS = [1, 4, 5, 10];

export const isComment = (filled: string[]): boolean => COMMENT.test(filled[0] ?? '');

export const isFigure = (text: string): boolean => looksNumeric(text) || isMark(text);

export const isAgeInWords = (text: string): boolean =>
  /\d|infant|open/i.test(text) && !looksNumeric(text) && parseAge(text) !== undefined;

/** The steps between the distinct values, in the order in which they first occur. */
function steps(values: number[]): number[] {
  const distinct = [...new Set(values)];
  return distinct.slice(1).map((value, position) => value - distinct[position]);
}

function areYearsAcross(cells: string[], numbers: string[], isBelowAxis: boolean): boolean {
  if (!numbers.every(parseYear) || cells.some(isAgeInWords)) return false;
  const years = numbers.map((text) => parseYear(text)!.year);
  const gaps = steps(years);
  if (gaps.length > 0 && gaps.every((gap) => gap === gaps[0] && [1, 5, 10].includes(Math.abs(gap))))
    return true;
  // One year, or the years of censuses. They could be counts, so all else must look like headings.
  const [first] = cells;
  return (
    !isBelowAxis && !looksNumeric(first) && (!parseSex(first) || gaps.every((gap) => Math.abs(gap) <= 10))
  );
}

function areAgesAcross(cells: string[], numbers: string[], isBelowHeading: boolean): boolean {
  if (!numbers.every(parseAge) || cells.some(parseYear) || (isBelowHeading && parseAge(cells[0])))
    return false;
  const gaps = steps(cells.flatMap((text) => parseAge(text)?.age ?? []));
  const isRegular = gaps.length > 0 && gaps.every((gap) => AGE_STEPS.includes(gap));
  const hasNamesOnly = cells.every((text) => !text || parseAge(text) || columnName(text));
  return isRegular && (gaps.length > 1 || hasNamesOnly || columnName(cells[0])?.role === 'year');
}

export type RowKind = 'blank' | 'text' | 'axis' | 'figures';

/** `above` are the kinds of the rows since the last figures, and whether any had several cells. */
export function rowKind(
  cells: string[],
  isSpaced: boolean,
  above = { hasAxis: false, hasHeading: false },
): RowKind {
  const filled = cells.filter(Boolean);
  if (filled.length === 0) return 'blank';
  if (filled.length === 1 || isComment(filled)) return 'text';
  const numbers = filled.filter(looksNumeric);
  // Where blanks part the cells, a sentence has many, and some may be numbers.
  if (isSpaced && 3 * filled.filter(isFigure).length < filled.length) return 'text';
  if (numbers.length === 0) return isMark(filled.at(-1)!) && /\d/.test(filled.join()) ? 'figures' : 'text';
  if (areYearsAcross(cells, numbers, above.hasAxis) || areAgesAcross(cells, numbers, above.hasHeading))
    return 'axis';
  const isNumberedNote = !filled.slice(1).some((text) => isFigure(text) || isAgeInWords(text));
  return isNumberedNote ? 'text' : 'figures';
}

/** A name and its value, such as `Sex,,Males`: it speaks of the whole table. */
export function isPair(cells: string[]): boolean {
  const filled = cells.filter(Boolean);
  return filled.length === 2 && cells[0] !== '';
}
