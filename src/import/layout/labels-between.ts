import { isCode, findHmdCountry } from '../countries.js';
import { isUnknown, parseAge } from '../vocabulary/ages.js';
import { type Facts, parseText } from '../vocabulary/facts.js';
import { parseYear } from '../vocabulary/years.js';
import { isAgeInWords } from './row-kinds.js';
import { meaningOf, type Synonyms } from './synonyms.js';
import { namedFacts } from './titles.js';

const FEWEST_WORDS_OF_TITLE = 4;

/** What a line between rows of figures says about the rows below it. Undefined if it is not understood. */
export function labelFacts(line: string, synonyms: Synonyms): Facts | undefined {
  const text = meaningOf(line, synonyms);
  if (parseYear(text)) return { year: parseYear(text) };
  if (isAgeInWords(text) || (text !== line && parseAge(text))) return { age: parseAge(text) };
  if (isUnknown(text)) return { skipped: 'UNKNOWN_AGE' };
  const named = namedFacts(text);
  if (named) return named;
  const { facts, rest, isLifeTableFunction } = parseText(text);
  if (isLifeTableFunction)
    return { skipped: { because: 'other functions of the life table were left out.' } };
  if (rest === '') return facts;
  const country =
    findHmdCountry(text) ??
    (text !== line && isCode(text) ? { code: text.toUpperCase(), name: null } : undefined);
  if (country) return { country };
  // "Table 2: Life table for females" is a title. "Female smokers" are not the females.
  const isTitle = text.split(' ').length >= FEWEST_WORDS_OF_TITLE && (facts.sex ?? facts.year);
  return isTitle ? facts : undefined;
}
