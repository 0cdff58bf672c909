import type { Notes } from '../notes.js';
import { quoted, refusal } from '../refusal.js';
import { type DecimalMark, parseNumber } from '../vocabulary/numbers.js';

const EITHER_WAY = /^[1-9]\d{0,2}[.,]\d{3}$/;

export interface NumberCell {
  text: string;
  line: number;
  column: number;
}

/** Finds a table's decimal mark from the first number that can be read in only one way. */
export function findDecimalMark(
  file: string,
  delimiter: string | null,
  cells: Iterable<NumberCell>,
  notes: Notes,
): DecimalMark {
  let example: NumberCell | undefined;
  const doubtful = new Map<number, number>();
  const withWholeNumbers = new Set<number>();
  const withUngroupedThousands = new Set<number>();
  for (const cell of cells) {
    const { text, column } = cell;
    if (EITHER_WAY.test(text)) {
      example ??= cell;
      doubtful.set(column, (doubtful.get(column) ?? 0) + 1);
    } else if (/^\d+$/.test(text)) (text.length > 3 ? withUngroupedThousands : withWholeNumbers).add(column);
    else {
      const marks = (['.', ','] as const).filter((mark) => parseNumber(text, mark) !== undefined);
      if (marks.length === 1) return marks[0];
    }
  }
  if (!example || delimiter === ',') return '.';

  const separator = example.text.includes(',') ? ',' : '.';
  const columns = [...doubtful.keys()];
  if (columns.some((column) => withUngroupedThousands.has(column))) return separator;
  // Decimals would be padded in every cell, or else cut to one or two digits in some.
  const count = [...doubtful.values()].reduce((sum, each) => sum + each);
  const isGrouping = count >= 20 && columns.some((column) => withWholeNumbers.has(column));
  if (isGrouping || (separator === '.' && delimiter !== ';')) {
    const meaning = isGrouping ? 'grouping thousands' : 'the decimal mark';
    notes.add('NUMBERS_ASSUMED', file, `the "${separator}" in numbers was read as ${meaning}.`);
    return isGrouping && separator === '.' ? ',' : '.';
  }
  throw refusal(
    file,
    example.line,
    `${quoted(example.text)} is ambiguous: its "${separator}" may mark decimals or group thousands. ` +
      "Give the layout's decimalMark, or save the file as xlsx.",
  );
}
