// Figures that are not in single persons: rates per 1,000, percentages, counts in thousands.
import { pattern } from './phrases.js';

const PERSONS: Record<string, number> = {
  '100k': 1e5,
  cent: 100,
  mil: 1e3,
  mille: 1e3,
  thousand: 1e3,
  million: 1e6,
};
/** The words after the number say of whom: "per 1,000 population" names no population. */
const PER_SO_MANY =
  "<per>[ _]?(1[ ,.']?000[ ,.']?000|10{0,2}[ ,.']?000|100(?![ ,.']?0)|100k|cent|mille|mil|thousand|million)(?![a-z\\d])" +
  '(?:(?!<by>|<male>|<female>)[^,;:()\\d])*';
/** But not that of a 95% interval. */
const PERCENT = /(?<!\d ?)(%|\b(percent|prozent|procent)\b)/;
const IN_THOUSANDS =
  "<thousands>|(?<![\\d,.] ?)(1[ ,.]?)?000'?s\\b|\\b(x|in|en|i) ?1[ ,.]?000\\b(?![ ,.]?\\d)|" +
  "\\(1[ ,.]?000( <filler>)?\\)|((^|[ (])(thousand|ths)( persons)?|(?<!\\d ?)['(]000)\\)?$";
const NOT_A_UNIT = /rounded|nearest|separat|thousands of (?!persons|people|inhabitants)/;

/** The factor that turns figures in the unit of some normalised text into single persons, and the rest. */
export function takeScale(text: string): [scale: number | undefined, rest: string] {
  const spelled = text.replace(PERCENT, ' per cent ').replace(/\bpromille\b/, 'per mille');
  const [whole, persons] = pattern(PER_SO_MANY).exec(spelled) ?? [];
  if (whole)
    return [1 / (PERSONS[persons] ?? Number(persons.replace(/\D/g, ''))), spelled.replace(whole, ' ')];
  const isThousands = pattern(IN_THOUSANDS).test(text) && !NOT_A_UNIT.test(text);
  return isThousands ? [1000, text.replace(pattern(IN_THOUSANDS), ' ')] : [undefined, text];
}

/** Divides by 1,000 where it could multiply by 0.001, which no double is exactly. */
export function scaled(figure: number, scale: number): number {
  const divisor = Math.round(1 / scale);
  return Math.abs(divisor * scale - 1) < 1e-12 ? figure / divisor : figure * scale;
}
