import type { Sex } from '../../mortality/population.js';
import { isTotal } from './ages.js';
import { hasWords, mentions, normalised, without, withoutFootnote, remembered } from './phrases.js';

/** H is left out: beside it, M means mujer or mulher. See `letterSynonyms` in layout/label-columns.ts. */
const LETTERS = new Map<string, Sex>([
  ['f', 'FEMALE'],
  ['w', 'FEMALE'],
  ['v', 'FEMALE'],
  ['k', 'FEMALE'],
  ['m', 'MALE'],
  ['t', 'TOTAL'],
  ['b', 'TOTAL'],
]);

export const sexOfLetter = (letter: string): Sex | undefined => LETTERS.get(letter);

/** The sex that normalised text names, and the rest. "Men and women" is TOTAL, but a bare "total" is none. */
export function takeSex(text: string): [Sex | undefined, rest: string] {
  const [isFemale, isMale] = [mentions(text, 'female'), mentions(text, 'male')];
  if (!isFemale && !isMale && !mentions(text, 'bothSexes')) return [undefined, text];
  const sex = isFemale === isMale ? 'TOTAL' : isFemale ? 'FEMALE' : 'MALE';
  return [sex, without(text, 'female', 'male', 'bothSexes', 'sex')];
}

/** A cell of a column of sexes. Never a number alone, as offices use 1 and 2 both ways. */
export const parseSex = remembered((text): Sex | undefined => {
  // PxWeb may put a code before the word, as in "1 men".
  const plain = withoutFootnote(normalised(text)).replace(/^\d (?=\D)/, '');
  if (isTotal(plain) || /^(persons?|personen)$/.test(plain)) return 'TOTAL';
  const [sex, rest] = takeSex(plain);
  if (!sex) return sexOfLetter(plain.replace(/[.']/g, ''));
  return hasWords(without(rest, 'total', 'filler')) ? undefined : sex;
});
