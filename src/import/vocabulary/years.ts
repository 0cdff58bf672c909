import { withoutExponent } from './numbers.js';
import {
  hasWords,
  lazily,
  mentions,
  normalised,
  pattern,
  without,
  withoutFootnote,
  remembered,
} from './phrases.js';
import type { Meaning } from './words.js';

export const [FIRST_YEAR, LAST_YEAR] = [1500, 2300];
/** A longer span of years says what a file covers, and is no period of its figures. */
const LONGEST_PERIOD = 11;

/** When in the year people were counted. MID_YEAR stands for the year's mean too. */
export type CountDate = 'JANUARY' | 'MID_YEAR' | 'DECEMBER';

export interface YearLabel {
  /** For a period of several years, the middle one, rounded down. */
  year: number;
  /** Only for a period of several years. `length` is in years. */
  period?: { first: number; last: number; length: number };
  /** Written like 2020/21, which may mean twelve months or two years. */
  isSplitYear?: boolean;
  /** Only for a date. */
  countedOn?: CountDate | 'OTHER_DAY';
  /** Where a territory changed, the HMD gives 1 January twice: `1959-` before the change, `1959+` after. */
  side?: string;
}

const DAYS: [CountDate, Meaning, day: number, month: number][] = [
  ['JANUARY', 'january', 1, 1],
  ['MID_YEAR', 'june', 30, 6],
  ['MID_YEAR', 'july', 1, 7],
  ['DECEMBER', 'december', 31, 12],
];
const PARTS_OF_YEAR: [CountDate, Meaning][] = [
  ['JANUARY', 'yearStart'],
  ['DECEMBER', 'yearEnd'],
  ['MID_YEAR', 'mean'],
];

function dayPattern(name: Meaning, day: number, month: number): RegExp {
  const [d, m] = [`(?<![\\d.])0?${day}`, `0?${month}`];
  const forms = [
    `${d}(st|th|er)?[-. ]*((of|de) )?<${name}>`,
    `<${name}>[. ]*${d}(st|th)?(?!\\d)`,
    `(?<=\\d{4})[-/.]${m}[-/.]0?${day}(?!\\d)([t ]00:00[\\d:.z]*)?`,
    // 7/1/2020 is American for 1 July, and 1/7/2020 European. Nobody counts on 7 January.
    `(${d}[-/.] ?${m}|(?<![\\d.])${m}/0?${day})(?:[-/.] ?(?=\\d{4})|\\.(?!\\d))`,
  ];
  return pattern(forms.join('|'));
}

/** The date of a count that normalised text names, and the rest. Where it names several, there is none. */
export function takeCountDate(text: string): [CountDate | undefined, rest: string] {
  const found = new Set<CountDate>();
  let rest = text;
  for (const [date, expression] of [
    ...DAYS.map(([each, ...day]) => [each, dayPattern(...day)] as const),
    ...PARTS_OF_YEAR.map(([each, meaning]) => [each, pattern(`<${meaning}>`)] as const),
  ]) {
    if (!expression.test(rest)) continue;
    found.add(date);
    rest = rest.replace(expression, ' ');
  }
  return found.size === 1 ? [[...found][0], rest] : [undefined, text];
}

/** The same, for a month with no day: "January population". */
export function takeCountMonth(text: string): [CountDate | undefined, rest: string] {
  const named = DAYS.filter(([, name]) => mentions(text, name));
  return named.length === 1 ? [named[0][0], without(text, named[0][1])] : [undefined, text];
}

const isYear = (year: number): boolean => year >= FIRST_YEAR && year <= LAST_YEAR;

function periodOf(first: number, separator: string, end: string): YearLabel | undefined {
  const last = end.length === 4 ? Number(end) : first + ((Number(end) - (first % 100) + 100) % 100);
  if (!isYear(first) || last < first || last - first >= LONGEST_PERIOD) return undefined;
  if (last === first) return end.length === 4 ? { year: first } : undefined;
  // The UN's 1950-1955 runs from the middle of 1950 to the middle of 1955.
  const length = last - first + Number(first % 5 !== 0 || last % 5 !== 0);
  const label = { year: Math.floor((first + last) / 2), period: { first, last, length } };
  return length === 2 && separator === '/' ? { ...label, isSplitYear: true } : label;
}

const YEARS = '(?<!\\d|\\d[-./])(\\d{4})(?: ?([-/_.]|<to>) ?(\\d{4}|\\d\\d))?(?!\\d|[-./]\\d)';

const everyYear = lazily((source: string): RegExp => new RegExp(pattern(source), 'g'));

/** The year or period that normalised text names, and the rest. A period wins over lone years beside it. */
export function takeYear(text: string): [YearLabel | undefined, rest: string] {
  if (!/\d{4}/.test(text)) return [undefined, text];
  const found = [...text.matchAll(everyYear(YEARS))].filter(([, first]) => isYear(Number(first)));
  const periods = found.filter(([, , separator]) => separator);
  const candidates = periods.length > 0 ? periods : found;
  if (new Set(candidates.map(([whole]) => whole)).size !== 1) return [undefined, text];
  const [whole, first, separator, end] = candidates[0];
  const label = separator ? periodOf(Number(first), separator, end) : { year: Number(first) };
  return [label, label ? text.replace(whole, ' ') : text];
}

const ANY_DATE = /^(?:(\d{4})-\d\d-\d\d|\d\d?[./]\d\d?[./](\d{4}))$/;
/** A remark that leaves the year as it is: 2020p, 2020 (provisional), and 2020JJ00 at Statistics Netherlands. */
const REMARK = /(?<=\d) ?([pr]|jj00|[([].*[)\]])$/;

/** As in "2024 (partial)", "2024 (Jan-Jun)" and "2024 (Q1-Q3)". */
export const isPartYear = (text: string): boolean =>
  pattern(
    '^\\d{4}\\W.*(partial|to date|ytd|\\b[qh][1-4]\\b|<month>|<week>|<january>\\.? ?(-|<to>) ?(?!<december>)[a-z]{3})',
  ).test(normalised(text));

/** A cell that is a year, a period or a date, and nothing more. */
export const parseYear = remembered((text): YearLabel | undefined => {
  if (text.length > 50) return undefined;
  const [, digits, side] = /^(\d{4}|\d[,.\s]\d{3})(?:[.,]0+|\s*([+-]))?$/.exec(withoutExponent(text)) ?? [];
  if (digits) {
    const year = Number(digits.replace(/\D/, ''));
    return isYear(year) ? { year, ...(side && { side }) } : undefined;
  }
  if (!/\d{4}/.test(text) || /^\d*[.,]?\d+$/.test(text) || isPartYear(text)) return undefined;
  const plain = withoutFootnote(normalised(text))
    .replace(REMARK, '')
    .replace(/^['xy](?=\d)/, '');
  const [countedOn, undated] = takeCountDate(plain);
  const [label, rest] = takeYear(undated);
  if (label)
    return hasWords(without(rest, 'year', 'filler'))
      ? undefined
      : { ...label, ...(countedOn && { countedOn }) };
  const date = ANY_DATE.exec(plain);
  const year = Number(date?.[1] ?? date?.[2]);
  return isYear(year) ? { year, countedOn: 'OTHER_DAY' } : undefined;
});

/** For a label such as 2021-W05, 2021M03 or 2021Q1. */
export function frequencyOf(text: string): 'weekly' | 'monthly' | 'quarterly' | undefined {
  const [, letter] = /^\d{4}[- ]?(w|m|mm|q|kw?|-)(0?\d|[1-5]\d)$/i.exec(text) ?? [];
  if (!letter) return undefined;
  return /^w/i.test(letter) ? 'weekly' : /[qk]/i.test(letter) ? 'quarterly' : 'monthly';
}
