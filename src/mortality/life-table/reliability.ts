// Whether a life table's figures can be trusted: what they owe to a wide open group, to extrapolation beyond the
// data, and to a handful of deaths.
import { type AgeGroup, ageLabel } from '../ages.js';
import { describeYears, plural, type Warning } from '../warnings.js';
import { type Columns, columnBuilder } from './columns.js';
import { isUnusable } from './complete.js';
import { survival } from './measures.js';
import type { TableShape } from './separation.js';

/** The death rates of one year or of one cohort. */
export interface Schedule {
  rates: Float64Array;
  /** Null where there are no counts, as in a forecast. */
  deaths: Float64Array | null;
}

/** A table's shape, and what was known before any law carried its rates on. */
export interface JudgedShape extends TableShape {
  /** The rates from this age on come from a law alone. */
  extrapolatedFrom?: number;
}

/** An open group from this age on is the field's standard. */
export const USUAL_OPEN_AGE = 100;
/** While fewer than a third reach the open group, its error in life expectancy at birth stays within about 0.2 years. */
const WIDE_SHARE = 1 / 3;
/** From this age on, carrying rates on along a line is routine. */
const SAFE_TO_EXTEND_FROM = 85;
/** With 100 deaths, the standard error of life expectancy at birth is about 1.5 years; with 20, over 3. */
const [FEW_DEATHS, VERY_FEW_DEATHS] = [100, 20];
/** The most, in years, that chance in the open group may move life expectancy. */
const OPEN_GROUP_ERROR = 0.5;

const FEW_DEATHS_REMEDY = 'Use poolYears, pooledWith, closing or a lower maxAge.';

const FINDING_CODES = [
  'MODE_IN_OPEN_GROUP',
  'SPREAD_IN_OPEN_GROUP',
  'WITHIN_OPEN_GROUP',
  'MOSTLY_EXTRAPOLATED',
  'MUCH_EXTRAPOLATED',
  'OPEN_GROUP_WIDE',
  'VERY_FEW_DEATHS',
  'FEW_DEATHS',
  'OPEN_GROUP_UNSURE',
] as const;

/** What a check found in one table. Of several years, the one with the highest `size` is quoted. */
export interface Finding {
  code: (typeof FINDING_CODES)[number];
  size: number;
  /** Completes "In 2019". */
  text: string;
}

export const isFinding = ({ code }: Warning): boolean => FINDING_CODES.some((each) => each === code);

/** One table, read from the age in position `from` up to the age `toAge`. */
interface Judged {
  shape: JudgedShape;
  schedule: Schedule;
  table: Columns;
  from: number;
  toAge: number;
}

const percent = (share: number): string => `${Math.round(100 * share)}%`;

/** The age at which usable data end. Infinity where they reach to the end of life. */
function endOfData({ shape: { ages, extrapolatedFrom = Infinity }, schedule: { rates } }: Judged): number {
  const last = rates.findLastIndex((rate, x) => !isUnusable(rate, ages[x]));
  return Math.min(extrapolatedFrom, ages[last].age + (ages[last].width ?? Infinity));
}

function extrapolation(judged: Judged): Finding | null {
  const { table, from, toAge } = judged;
  const end = Math.max(endOfData(judged), table.ages[from].age);
  const x = toAge > end ? table.ages.findIndex(({ age }) => age >= end) : -1;
  if (x < 0) return null;
  const alive = survival(table, from, table.ages[x].age);
  const yearsShare = (alive * table.ex[x]) / table.ex[from];
  const isEarly = end < SAFE_TO_EXTEND_FROM;
  const isMost = yearsShare > 1 / 2 || (isEarly && alive > 1 / 2);
  if (!isMost && !(isEarly && alive > 1 / 5)) return null;
  return {
    code: isMost ? 'MOSTLY_EXTRAPOLATED' : 'MUCH_EXTRAPOLATED',
    size: alive,
    text: `the data tell nothing of the ages from ${endOfData(judged)} on, which up to ${percent(alive)} of those aged ${table.ages[from].age} reach. Life expectancy, annuities and the spread of lifespans rest on an extrapolation. Import older ages, or use only death rates and survival below that age.`,
  };
}

function wideOpenGroup({ shape, table, from, toAge }: Judged): Finding | null {
  const last = shape.ages[shape.ages.length - 1];
  if (last.width !== null || last.age >= USUAL_OPEN_AGE || toAge <= last.age) return null;
  const alive = survival(table, from, last.age);
  if (alive <= WIDE_SHARE) return null;
  return {
    code: 'OPEN_GROUP_WIDE',
    size: alive,
    text: `up to ${percent(alive)} of those aged ${table.ages[from].age} reach the open group ${ageLabel(last)}. Its one rate then stands for a large part of life, which usually overstates life expectancy, and the gains of a forecast much more. Raise maxAge, or where the data end there use closing or ageGroups: SINGLE.`,
  };
}

function fewDeaths({ shape: { ages }, schedule: { deaths }, from, toAge }: Judged): Finding | null {
  if (!deaths) return null;
  let total = 0;
  for (let x = from; x < ages.length && ages[x].age < toAge && total < FEW_DEATHS; x++)
    total += deaths[x] || 0;
  if (total >= FEW_DEATHS) return null;
  const span = toAge < Infinity ? `from age ${ages[from].age} up to ${toAge}` : `from age ${ages[from].age}`;
  return {
    code: total < VERY_FEW_DEATHS ? 'VERY_FEW_DEATHS' : 'FEW_DEATHS',
    size: -total,
    text: `the figures ${span} rest on as few as ${plural(Math.round(total), 'death')}, so chance moves them a great deal. A point's lower and upper say how far. ${FEW_DEATHS_REMEDY}`,
  };
}

/** e = 1/m in the open group has a standard error of e/√D. Without counts, only a rate far too low can be told. */
function thinOpenGroup({
  shape: { ages },
  schedule: { rates, deaths },
  table,
  from,
  toAge,
}: Judged): Finding | null {
  const open = ages.length - 1;
  if (ages[open].width !== null || !(rates[open] > 0) || toAge <= ages[open].age) return null;
  const expectancy = 1 / rates[open];
  const count = deaths?.[open] ?? NaN;
  const doubt = count > 0 ? expectancy / Math.sqrt(count) : expectancy - 2 / rates[open - 1];
  const error = survival(table, from, ages[open].age) * doubt;
  if (!(error > OPEN_GROUP_ERROR)) return null;
  const cause =
    count > 0
      ? `rests on as few as ${plural(Number(count.toPrecision(2)), 'death')}`
      : 'has under half the rate of the ages below it';
  return {
    code: 'OPEN_GROUP_UNSURE',
    size: error,
    text: `the open group ${ageLabel(ages[open])} ${cause}. It gives those who reach it ${expectancy.toFixed(1)} more years, and may move life expectancy at ${ages[from].age} by ${error.toFixed(1)}. ${FEW_DEATHS_REMEDY}`,
  };
}

const CHECKS = [extrapolation, wideOpenGroup, fewDeaths, thinOpenGroup];

/** Checks the figures that are read from the age in position `from`, up to the age `toAge`. */
export function findingReader(
  shape: JudgedShape,
  from: number,
  toAge: number = Infinity,
): (schedule: Schedule) => Finding[] {
  const build = columnBuilder(shape);
  return (schedule) => {
    const table = build(schedule.rates);
    return table ? CHECKS.flatMap((check) => check({ shape, schedule, table, from, toAge }) ?? []) : [];
  };
}

/** One warning for each kind of finding. `findings` has a list for each of the ascending `years`. */
export function findingWarnings(years: number[], findings: Finding[][]): Warning[] {
  return FINDING_CODES.flatMap((code) => {
    const ofKind = findings.map((list) => list.find((finding) => finding.code === code));
    const [worst] = ofKind.filter((finding) => finding !== undefined).sort((a, b) => b.size - a.size);
    return worst
      ? { code, message: `In ${describeYears(years.filter((_, t) => ofKind[t]))} ${worst.text}` }
      : [];
  });
}

/** A note on the oldest rows of a table, where even a large population has few deaths. */
export function thinRowWarnings(ages: AgeGroup[], deaths: Float64Array | null): Warning[] {
  let [x, total] = [ages.length, 0];
  while (deaths && x > 0 && total + (deaths[x - 1] || 0) < VERY_FEW_DEATHS) total += deaths[--x] || 0;
  if (x === 0 || x === ages.length) return [];
  const message = `The rows from age ${ages[x].age} on rest on fewer than ${VERY_FEW_DEATHS} deaths in all, so their own figures are rough. ${FEW_DEATHS_REMEDY}`;
  return [{ code: 'OLDEST_ROWS_UNSURE', message }];
}
