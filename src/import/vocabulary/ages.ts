import type { AgeGroup } from '../../mortality/ages.js';
import { withoutExponent } from './numbers.js';
import { means, normalised, pattern, without, withoutFootnote, remembered } from './phrases.js';

export const MAX_AGE = 130;

export interface AgeLabel extends AgeGroup {
  /** A lone number, which may be a single age or the start of a group. */
  isBare?: boolean;
}

/** Eurostat's Y_OPEN: all ages above the last one that has a figure in that year. */
export const REMAINING_AGES: AgeLabel = { age: MAX_AGE + 1, width: null };

const MAX_LABEL_LENGTH = 60;
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const GROUPS_LIKE_DATES = [
  [1, 4],
  [5, 9],
  [10, 14],
];

/** A spreadsheet turns the groups 1-4, 5-9 and 10-14 into dates, such as 04-Jan and Oct-14. */
function groupFromDate(text: string): AgeLabel | undefined {
  const named = text.replace(/[a-z]{3}/, (month) => String(MONTHS.indexOf(month) + 1 || month));
  const parts = named.split(/[-/. ]+/).map(Number);
  if (!parts.every((part) => part > 0) || parts.length !== (named === text ? 3 : 2)) return undefined;
  const isIn = (end: number): boolean => parts.includes(end) || (end === 14 && parts.includes(2014));
  const [first, last] = GROUPS_LIKE_DATES.find((ends) => ends.every(isIn)) ?? [];
  return first === undefined ? undefined : { age: first, width: last - first + 1 };
}

/** Rewrites the words of any language as signs: 85+, <1, 1-4 and [1,5). Other words are left. */
function inSigns(text: string): string {
  const signs = text
    // The hyphen of "80-Jährige" and "80-year-olds" does not mean "and over".
    .replace(/(?<=\d)-(?=[a-z?]{4})/, ' ')
    .replace(/(?<![a-z])(one|un|um|uno|einem|een)(?![a-z])/, '1')
    .replace(pattern('(?<=\\d.*)<andOver>'), '+')
    .replace(pattern('(?<=\\d.*)<toUnder>(?=.*\\d)(?! en met)'), ',<')
    .replace(pattern('(?<=\\d.*)<to>(?=.*\\d)'), '-')
    .replace(pattern('<under>'), '<');
  return without(signs, 'yearsOld', 'age')
    .replace(/[\s_:]+/g, ' ')
    .trim();
}

function ageInSigns(text: string): AgeLabel | undefined {
  const [, bare] = /^(\d+)(?:[.,]0+)?$/.exec(text) ?? [];
  if (bare) return { age: Number(bare), width: 1, isBare: true };
  if (/^open([- ]ended)?$/.test(text)) return REMAINING_AGES;
  if (/^((in|on) (the )?(1st|first)|infants?)$/.test(text)) return { age: 0, width: 1 };
  const [, below] = /^< ?(\d+)$/.exec(text) ?? [];
  if (below) return { age: 0, width: Number(below) };
  const [, upTo] = /^(?:<=|fino a|up to) ?(\d+)$/.exec(text) ?? [];
  if (upTo) return { age: 0, width: Number(upTo) + 1 };
  const open = /^(?:(?:\d{3}\+? )?(\d+) ?[+-]|(?:>=|ge) ?(\d+)|\[(\d+), ?inf[)\]])$/.exec(text);
  if (open) return { age: Number(open[1] ?? open[2] ?? open[3]), width: null };
  const [, start, end] = /^\[?(\d+) ?(?:,|,<|- ?<) ?(\d+)\)?$/.exec(text) ?? [];
  if (start && !/^\d+,\d+$/.test(text)) return { age: Number(start), width: Number(end) - Number(start) };
  const [, first, last] = /^(\d+) ?[- ] ?(\d+)$/.exec(text) ?? [];
  return first ? { age: Number(first), width: Number(last) - Number(first) + 1 } : groupFromDate(text);
}

export const parseAge = remembered((text): AgeLabel | undefined => {
  if (text.length > MAX_LABEL_LENGTH || /^\d{4,}$|^\d+\.\d*[1-9]\d*$/.test(text)) return undefined;
  const plain = withoutExponent(text);
  const label = ageInSigns(
    /^\d+\+?$/.test(plain) ? plain : inSigns(withoutFootnote(normalised(plain)).replace(/^'/, '')),
  );
  if (!label || label === REMAINING_AGES) return label;
  const width = label.width ?? 1;
  return width >= 1 && label.age + width <= MAX_AGE + 1 ? label : undefined;
});

/** A label's words, without the name of its column: "Age - total" and "Alter unbekannt". */
const ownWords = (text: string): string =>
  withoutFootnote(normalised(text)).replace(pattern('^(<age>|<sex>|<subgroup>)|(<age>|<sex>)$'), '');

export const isTotal = remembered(
  (text): boolean =>
    means(normalised(text), 'total') ||
    means(ownWords(text), 'total') ||
    pattern(' - <total>$').test(normalised(text)),
);

export const isUnknown = remembered((text): boolean => means(ownWords(text), 'unknown'));
