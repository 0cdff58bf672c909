// The headings of columns of labels.
import { plainWords } from '../text.js';
import { mentions, normalised, phraseRank, withoutFootnote, remembered } from './phrases.js';
import type { Meaning } from './words.js';

/** Headings that programs write, which belong to no language. They rank below the words of words.ts. */
const TECHNICAL_NAMES = {
  year: 'date t yearcode',
  age: 'agegrpstart agestart startage x',
  ageWidth: 'agegrpspan agespan agewidth ageint ageintervaln width',
  isOpen: 'openinterval openage isopen',
  cohort: '',
  triangle: 'triangle lexis lexistriangle',
  sex: 'sexcode gendercode',
  countryCode: 'countrycode iso3code iso3 iso3alphacode isocode iso popname cntry geo geocodes code',
  country: '',
  locationId: 'locid locationcode',
  variant: 'variant',
  indicator: '',
  unit: '',
  stratum: 'stratum',
  subgroup: '',
  week: '',
  month: '',
};

/** What a column of labels says of its rows. */
export type LabelRole = keyof typeof TECHNICAL_NAMES;

const IN_WORDS = [
  'year',
  'age',
  'cohort',
  'sex',
  'country',
  'indicator',
  'unit',
  'subgroup',
  'week',
  'month',
] as const satisfies (LabelRole & Meaning)[];
const TECHNICAL_RANK = 1000;

export interface ColumnName {
  role: LabelRole;
  /** Of two columns for one role, the lower rank wins. */
  rank: number;
}

const BY_TECHNICAL_NAME = new Map<string, ColumnName>(
  (Object.entries(TECHNICAL_NAMES) as [LabelRole, string][]).flatMap(([role, names]) =>
    (names.match(/\w+/g) ?? []).map((name, rank) => [name, { role, rank: TECHNICAL_RANK + rank }] as const),
  ),
);

const compact = (heading: string): string => plainWords(heading).replaceAll(' ', '');

/** The role that a heading names, and nothing more. */
export const columnName = remembered((heading): ColumnName | undefined => {
  if (heading.length > 60 || !/\p{L}/u.test(heading)) return undefined;
  const technical = BY_TECHNICAL_NAME.get(compact(heading));
  if (technical) return technical;
  // Eurostat's workbooks have "AGE (Labels)".
  const text = withoutFootnote(normalised(heading)).replace(/(?<!^geo) \(labels\)$/, '');
  for (const role of IN_WORDS) {
    const rank = phraseRank(text, role);
    if (rank >= 0) return { role, rank };
  }
  return undefined;
});

/** The roles that a longer heading hints at, as "Exact age in years" does. Its column's labels must decide. */
export function hintedRoles(heading: string): ('age' | 'year')[] {
  const text = normalised(heading);
  if (mentions(text, 'cohort') || /source|birth\b|\bid$/.test(text)) return [];
  return (['age', 'year'] as const).filter((role) => mentions(text, role));
}

const ROUTINE =
  /^(x1|v1|unnamed0|index|id|row|notes?|flags?|obsflag|obsstatus|confstatus|freq|dataflow|lastupdate|sortorder|loctypename|midperiod|cruderate.*|ageadjustedrate.*|oftotaldeaths|.+(codes?|id))$/;

/** A column that comes with a known layout, and that nobody would miss. */
export const isRoutineName = (heading: string): boolean => ROUTINE.test(compact(heading));
