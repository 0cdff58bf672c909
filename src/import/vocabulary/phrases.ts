// Finds the phrases of words.ts in a cell's text, whatever became of its case, accents and punctuation.
import { LRUCache } from 'lru-cache';
import { MAX_SOURCE_LENGTH } from '../text.js';
import { LANGUAGES, type Meaning } from './words.js';

const LETTER = '[a-z?\\u00c0-\\uffff]';
const PUNCTUATION = "[-\\s_.,:;/()[\\]']*";
/** Letters that are no accented form of another, and letters that are spelled out with two. */
const PLAIN_LETTERS: Record<string, string> = { ø: 'o', æ: 'ae', ß: 'ss' };
const SPELLED_OUT: Record<string, string> = { ä: 'ae', ö: 'oe', ü: 'ue', å: 'aa', ø: 'oe' };
/** A letter in UTF-8 that was read as Windows-1252, as in "mÃ¤nnlich", or lost altogether. */
const DAMAGED_LETTER = /ï¿½|Ã[\x80-\xbfŒœŠšŸŽžƒˆ˜–—‘-„†-•…‰‹›€™]|\ufffd/g;
/** A letter of a DOS or Mac code page that was read as Windows-1252, as in "m„nnlich". */
const SYMBOL_IN_WORD = /(?<=[a-z])[\x81-\x9f‚„†”›¤Šš](?=[a-z])/g;

const REMEMBERED_TEXTS = 5000;

/** The same headings and labels come again in every sheet. Callers must not change a result. */
export function remembered<Value>(parse: (text: string) => Value): (text: string) => Value {
  const results = new LRUCache<string, [Value]>({ max: REMEMBERED_TEXTS });
  return (text) => {
    if (text.length > MAX_SOURCE_LENGTH) return parse(text);
    const known = results.get(text);
    if (known) return known[0];
    // A slice of a file's text would keep all of that text in memory.
    const copy = Buffer.from(text, 'utf16le').toString('utf16le');
    const value = parse(copy);
    results.set(copy, [value]);
    return value;
  };
}

const withoutAccents = (text: string): string =>
  text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[øæß]/g, (letter) => PLAIN_LETTERS[letter]);

/** Text as the patterns expect it: lower case, no accents, plain punctuation, and `?` for a damaged letter. */
export const normalised = remembered((text): string => {
  const repaired = text
    .slice(0, MAX_SOURCE_LENGTH)
    .replace(/Â(?=[\xa0-\xbf])|[\xad\u200b-\u200f\ufeff]/g, '')
    .replace(DAMAGED_LETTER, '?')
    .replace(SYMBOL_IN_WORD, '?')
    // These mark footnotes, or ordinals as in 1º, and would otherwise become digits and letters.
    .replace(/[¹²³⁰⁴-⁹⁽⁾º°]/g, ' ')
    .replace(/[\p{Pd}−]|â€[“”]/gu, '-')
    .replace(/[‘’´`]/g, "'")
    .replace(/‰/g, ' per mille ')
    .replace(/≥/g, '>=');
  return withoutAccents(repaired.toLowerCase()).replace(/\s+/g, ' ').trim();
});

function phrasePattern(phrase: string): string {
  // Too little is left of a short word that has lost a letter.
  const mayLoseLetter = /[a-zà-ÿ]{6}/.test(phrase);
  return phrase
    .replace(/[à-ÿß]/g, (letter) => {
      const forms = [withoutAccents(letter), SPELLED_OUT[letter], '\\?{1,2}'].filter(Boolean);
      return `(?:${forms.join('|')}${mayLoseLetter ? '|' : ''})`;
    })
    .replace(/\((?!\?)/g, '(?:')
    .replace(/\[[^\]]*\]|[ ']/g, (part) => (part.length > 1 ? part : PUNCTUATION));
}

const phrasesOf = (meaning: Meaning): string[] =>
  LANGUAGES.flatMap((language) => language[meaning]?.split(/, (?!\])/) ?? []);

/** Compiles a pattern when it is first used, which keeps the command quick to start. */
export function lazily<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const made = new Map<Key, Value>();
  return (key) => made.get(key) ?? made.set(key, make(key)).get(key)!;
}

/** The source of a pattern for any phrase of a meaning. It captures nothing, and tries long phrases first. */
const anyPhrase = lazily((meaning: Meaning): string => {
  const longestFirst = phrasesOf(meaning).sort((left, right) => right.length - left.length);
  return `(?<!${LETTER})(?:${longestFirst.map(phrasePattern).join('|')})(?!${LETTER})`;
});

/** A regular expression in which `<meaning>` stands for any phrase of that meaning. */
export const pattern = lazily(
  (source: string): RegExp =>
    new RegExp(source.replace(/<(\w+)>/g, (_, meaning: Meaning) => `(?:${anyPhrase(meaning)})`)),
);

const everywhere = lazily((meaning: Meaning): RegExp => new RegExp(anyPhrase(meaning), 'g'));

// The functions below take normalised text.

export const mentions = (text: string, meaning: Meaning): boolean => text.search(everywhere(meaning)) >= 0;

export const without = (text: string, ...meanings: Meaning[]): string =>
  meanings.reduce((rest, meaning) => rest.replace(everywhere(meaning), ' '), text);

export const hasWords = (text: string): boolean => /[\p{L}\p{N}]/u.test(text);

/** Whether the text is a phrase of this meaning and nothing more. */
export const means = (text: string, meaning: Meaning): boolean =>
  mentions(text, meaning) && !hasWords(without(text, meaning));

const wholePhrases = lazily((meaning: Meaning): RegExp[] =>
  phrasesOf(meaning).map((phrase) => new RegExp(`^[^a-z\\d?]*(?:${phrasePattern(phrase)})[^a-z\\d?]*$`)),
);

/** The position in words.ts of the phrase that the whole text is, or -1. */
export const phraseRank = (text: string, meaning: Meaning): number =>
  mentions(text, meaning) && !/[^\0-\x7f]/.test(text)
    ? wholePhrases(meaning).findIndex((phrase) => phrase.test(text))
    : -1;

/** Drops a reference to a footnote, as in "2020 1)", "85+*" and "Males [note 3]". */
export const withoutFootnote = (text: string): string =>
  text.replace(/(?<=\S)( ?\*+| \d\)| ?\((\d|note \d+)\)| ?\[(\d\d?|[a-z]|note \d+)\])$/, '');
