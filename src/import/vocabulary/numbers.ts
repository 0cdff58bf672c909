// How offices write numbers, and the marks that they put in place of one.

export type DecimalMark = '.' | ',';

const MISSING = /^(\.{0,4}|…|:|#?n\/?a|n\.a\.?|nan|null|none|not applicable|not available|missing)$/i;
const UNUSABLE = /^(#div\/0!|inf|x|\/|\*|\[[cuxz]\]|\.\.[cs]|suppressed|unreliable)$/i;
const DASH = /^\p{Pd}{1,2}$/u;
/** A footnote or a status after a number: provisional, estimated, revised, a break in the series. */
const FLAG = /(?<=\d)(\s?\*{1,3}|\s[bepr]{1,3}|\s?[([][bepr]{1,3}[)\]])$/;

const numberPattern = (mark: string, grouping: string): RegExp =>
  new RegExp(
    `^[+-]?(?=[${mark}]?\\d)(\\d*|[1-9]\\d{0,2}([${grouping}\\s'’]\\d{3})+)([${mark}]\\d*)?(e[+-]?\\d+)?$`,
    'i',
  );
/** Most numbers are, and need none of the slower patterns. */
const PLAIN = /^\d+(\.\d+)?$/;
const PATTERNS = { '.': numberPattern('.', ','), ',': numberPattern(',', '.') };

export const isMissing = (text: string): boolean => MISSING.test(text);

/** A figure that was withheld, or that a division by zero gave. */
export const isUnusable = (text: string): boolean => UNUSABLE.test(text);

/** Statistical offices print a dash for nil, and some for a missing value. */
export const isDash = (text: string): boolean => DASH.test(text);

export const looksNumeric = (text: string): boolean =>
  PLAIN.test(text) || parseNumber(text, '.') !== undefined || parseNumber(text, ',') !== undefined;

/** Something that stands in place of a figure. An x may as well be a heading. */
export const isMark = (text: string): boolean =>
  text !== '' && !/^x$/i.test(text) && (isMissing(text) || isDash(text) || isUnusable(text));

export function parseNumber(cell: string, mark: DecimalMark): number | undefined {
  if (mark === '.' && PLAIN.test(cell)) return Number(cell);
  const text = cell.replace(FLAG, '');
  if (!PATTERNS[mark].test(text)) return undefined;
  return Number(mark === '.' ? text.replace(/[,\s'’]/g, '') : text.replace(/[.\s'’]/g, '').replace(',', '.'));
}

/** NumPy and spreadsheets may write every number with an exponent, as in 1.95e+03. */
export const withoutExponent = (text: string): string =>
  /^\d(\.\d+)?e\+\d\d$/i.test(text) ? String(Number(text)) : text;
