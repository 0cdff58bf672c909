// Figures that are not in single persons: rates per 1,000, percentages, counts in thousands.
import { plainWords } from '../text.js';

/** As a `per`, which is otherwise the number of persons that a rate refers to. */
export const THOUSANDS = 1e-3;

const PER_SO_MANY =
  /(?:^| )per (1 ?000 ?000|100 ?000|10 ?000|1 ?000|100(?! ?0)|100k|cent|mille|thousand|million)\b.*/;
/** But not that of a 95% interval. */
const PERCENT = /(\bin )?(?<!\d ?)(%|\bpercent\b)/i;
const PERSONS: Record<string, number> = { '100k': 1e5, cent: 100, mille: 1e3, thousand: 1e3, million: 1e6 };
const IN_THOUSANDS =
  /(?:^| )(?:in )?(?:thousands|(?<!\d )1?000s|x ?1 ?000)\b|(?: in 1 ?000| thousand| ths|(?<!\d) 000)$/;
export const NOT_A_UNIT = /rounded|nearest|separat|thousands of (?!persons|people|inhabitants)/i;

/** The unit that some text states, and its plain words without it. */
export function takeUnit(text: string): [per: number | undefined, words: string] {
  const words = plainWords(text.replace(PERCENT, ' per cent ').replace(/(\bin )?‰/, ' per mille '));
  const [, persons] = PER_SO_MANY.exec(words) ?? [];
  if (persons)
    return [PERSONS[persons] ?? Number(persons.replaceAll(' ', '')), words.replace(PER_SO_MANY, '')];
  return IN_THOUSANDS.test(words) ? [THOUSANDS, words.replace(IN_THOUSANDS, '').trim()] : [undefined, words];
}

export const inPersons = (figure: number, per: number): number =>
  per === THOUSANDS ? figure * 1000 : figure / per;
