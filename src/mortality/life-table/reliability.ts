// Whether a life table's figures can be trusted: what they owe to a wide open group, to extrapolation beyond the
// data, and to a handful of deaths.
import type { WarningCode } from '../../common/warning-codes.js';
import { type AgeGroup, ageLabel } from '../ages.js';
import type { PopulationData } from '../population.js';
import { describeYears, type Warning } from '../warnings.js';
import { type Columns, columnBuilder } from './columns.js';
import { isUnusable } from './complete.js';
import { survival } from './measures.js';
import type { TableShape } from './separation.js';

/** The death rates of one year or of one cohort. */
export interface Schedule {
  year: number;
  rates: Float64Array;
  /** Null where there are no counts, as in a forecast. */
  deaths: Float64Array | null;
}

export const periodSchedules = ({
  years,
  rates,
  deaths,
}: Pick<PopulationData, 'years' | 'rates' | 'deaths'>): Schedule[] =>
  years.map((year, t) => ({ year, rates: rates[t], deaths: deaths?.[t] ?? null }));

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

/** What a check found in one table. Of several years, the one with the highest `size` is quoted. */
interface Finding {
  code: WarningCode;
  size: number;
  describe(years: string): string;
}

/** One table, read from the age in position `from`. */
interface Judged {
  shape: JudgedShape;
  schedule: Schedule;
  table: Columns;
  from: number;
}

const percent = (share: number): string => `${Math.round(100 * share)}%`;

/** The age at which usable data end. Infinity where they reach to the end of life. */
function endOfData({ shape: { ages, extrapolatedFrom = Infinity }, schedule: { rates } }: Judged): number {
  const last = rates.findLastIndex((rate, x) => !isUnusable(rate, ages[x]));
  return Math.min(extrapolatedFrom, ages[last].age + (ages[last].width ?? Infinity));
}

function extrapolation(judged: Judged): Finding | null {
  const { table, from } = judged;
  const end = Math.max(endOfData(judged), table.ages[from].age);
  const x = table.ages.findIndex(({ age }) => age >= end);
  if (x < 0) return null;
  const alive = survival(table, from, table.ages[x].age);
  const yearsShare = (alive * table.ex[x]) / table.ex[from];
  const isEarly = end < SAFE_TO_EXTEND_FROM;
  const isMost = yearsShare > 1 / 2 || (isEarly && alive > 1 / 2);
  if (!isMost && !(isEarly && alive > 1 / 5)) return null;
  return {
    code: isMost ? 'MOSTLY_EXTRAPOLATED' : 'MUCH_EXTRAPOLATED',
    size: alive,
    describe: (years) =>
      `In ${years} the data tell nothing of the ages from ${endOfData(judged)} on, which up to ${percent(alive)} of those aged ${table.ages[from].age} reach. Life expectancy, annuities and the spread of lifespans rest on an extrapolation. Import older ages, or use only death rates and survival below that age.`,
  };
}

function wideOpenGroup({ shape, table, from }: Judged): Finding | null {
  const last = shape.ages[shape.ages.length - 1];
  if (last.width !== null || last.age >= USUAL_OPEN_AGE) return null;
  const alive = survival(table, from, last.age);
  if (alive <= WIDE_SHARE) return null;
  return {
    code: 'OPEN_GROUP_WIDE',
    size: alive,
    describe: (years) =>
      `In ${years} up to ${percent(alive)} of those aged ${table.ages[from].age} reach the open group ${ageLabel(last)}. Its one rate then stands for a large part of life, which usually overstates life expectancy, and the gains of a forecast much more. Raise maxAge, or where the data end there use closing or ageGroups: SINGLE.`,
  };
}

function fewDeaths({ schedule: { deaths }, table, from }: Judged): Finding | null {
  if (!deaths) return null;
  const total = deaths.subarray(from).reduce((all, count) => all + (count || 0), 0);
  if (total >= FEW_DEATHS) return null;
  return {
    code: total < VERY_FEW_DEATHS ? 'VERY_FEW_DEATHS' : 'FEW_DEATHS',
    size: -total,
    describe: (years) =>
      `In ${years} the life table from age ${table.ages[from].age} rests on as few as ${Math.round(total)} deaths, so chance moves its figures a great deal. A point's lower and upper say how far. ${FEW_DEATHS_REMEDY}`,
  };
}

/** e = 1/m in the open group has a standard error of e/√D. Without counts, only a rate far too low can be told. */
function thinOpenGroup({
  shape: { ages },
  schedule: { rates, deaths },
  table,
  from,
}: Judged): Finding | null {
  const open = ages.length - 1;
  if (ages[open].width !== null || !(rates[open] > 0)) return null;
  const expectancy = 1 / rates[open];
  const count = deaths?.[open] ?? NaN;
  const doubt = count > 0 ? expectancy / Math.sqrt(count) : expectancy - 2 / rates[open - 1];
  const error = survival(table, from, ages[open].age) * doubt;
  if (!(error > OPEN_GROUP_ERROR)) return null;
  const cause =
    count > 0
      ? `rests on as few as ${Number(count.toPrecision(2))} deaths`
      : 'has under half the rate of the ages below it';
  return {
    code: 'OPEN_GROUP_UNSURE',
    size: error,
    describe: (years) =>
      `In ${years} the open group ${ageLabel(ages[open])} ${cause}. It gives those who reach it ${expectancy.toFixed(1)} more years, and may move life expectancy at ${ages[from].age} by ${error.toFixed(1)}. ${FEW_DEATHS_REMEDY}`,
  };
}

const CHECKS = [extrapolation, wideOpenGroup, fewDeaths, thinOpenGroup];

/** One warning for each kind of doubt about these tables, read from the age in position `from`. */
export function reliabilityWarnings(shape: JudgedShape, schedules: Schedule[], from: number): Warning[] {
  const build = columnBuilder(shape);
  const found = new Map<WarningCode, { worst: Finding; years: number[] }>();
  for (const schedule of schedules) {
    const table = build(schedule.rates);
    for (const finding of table
      ? CHECKS.flatMap((check) => check({ shape, schedule, table, from }) ?? [])
      : []) {
      const { worst, years } = found.get(finding.code) ?? { worst: finding, years: [] };
      found.set(finding.code, {
        worst: finding.size > worst.size ? finding : worst,
        years: [...years, schedule.year],
      });
    }
  }
  return [...found].map(([code, { worst, years }]) => ({
    code,
    message: worst.describe(describeYears(years)),
  }));
}

/** A note on the oldest rows of a table, where even a large population has few deaths. */
export function thinRowWarnings(ages: AgeGroup[], deaths: Float64Array | null): Warning[] {
  let [x, total] = [ages.length, 0];
  while (deaths && x > 0 && total + (deaths[x - 1] || 0) < VERY_FEW_DEATHS) total += deaths[--x] || 0;
  if (x === 0 || x === ages.length) return [];
  const message = `The rows from age ${ages[x].age} on rest on fewer than ${VERY_FEW_DEATHS} deaths in all, so their own figures are rough. ${FEW_DEATHS_REMEDY}`;
  return [{ code: 'OLDEST_ROWS_UNSURE', message }];
}
