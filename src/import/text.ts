import { InputError } from '../common/input-error.js';
import { quoted } from './refusal.js';

export const MAX_NAME_LENGTH = 200;
export const MAX_SOURCE_LENGTH = 1000;

/** Lower-case words without accents or punctuation, for comparing what people call things. */
export function plainWords(text: string): string {
  return text
    .slice(0, MAX_SOURCE_LENGTH)
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

/** Text that we lift from a file for display: one line of bounded length. */
export const oneLine = (text: string, length: number): string =>
  text
    .slice(0, length)
    .replace(/[\p{Cc}\p{Cs}\s]+/gu, ' ')
    .trim();

/** Text that the user chose, which must be stored as it is or not at all. */
export function checkedText(text: string, what: string, length: number): string {
  const trimmed = text.trim();
  if (trimmed === '') throw new InputError(`${what} is empty. Give some text, or leave it out.`);
  if (/[\p{Cc}\p{Cs}]/u.test(trimmed)) {
    throw new InputError(`${what} ${quoted(trimmed)} holds a line break or a control character. Remove it.`);
  }
  if (trimmed.length > length) {
    throw new InputError(`${what} ${quoted(trimmed)} is longer than ${length} characters. Shorten it.`);
  }
  return trimmed;
}

/** A spreadsheet runs these even after spaces. Apostrophes count too, so that the guard can be undone. */
const FORMULA_START = /^'*(\s*[=+\-@＝＋－＠]|[\t\r\n])/;

/** A leading apostrophe keeps a spreadsheet from running the text as a formula. */
export const guardFormula = (text: string): string => (FORMULA_START.test(text) ? `'${text}` : text);

export const unguardFormula = (text: string): string =>
  text.startsWith("'") && FORMULA_START.test(text) ? text.slice(1) : text;

export const baseName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
