import { InputError } from '../../common/input-error.js';
import { vector } from '../../math/vectors.js';
import { type AgeGroup, ageLabel, ageSpan } from '../ages.js';
import {
  coaleKisker,
  GOMPERTZ,
  groupRate,
  type Hazard,
  KANNISTO,
  type Law,
  MAKEHAM,
  PERKS,
} from '../laws/laws.js';
import { exposureShares, fitThroughOpenGroup, type OpenGroupFit } from '../laws/open-group.js';
import { hasData } from '../population.js';
import { describeYears, type Warning } from '../warnings.js';
import { blendOfSexes, hmdReplacementAge } from './closing-hmd.js';
import type { Closing, Series, Sexes } from './series.js';

const USUAL_FIT_FROM = 80;
const COALE_KISKER_AGE = 85;
/** Coale and Kisker distrust the oldest ages' data, so their curve starts from these years of age only. */
const COALE_KISKER_SPAN = 10;

/** The stored groups, carried on in the stored width to an open group at `lastAge` or the data's own last age. */
export function closedAges(stored: AgeGroup[], lastAge: number): AgeGroup[] {
  const ages = stored.slice(0, -1);
  const last = stored[stored.length - 1];
  const width = last.width ?? ages.at(-1)?.width ?? 1;
  for (let age = last.age; age < lastAge; age += width) {
    ages.push({ age, width: age === last.age && last.width ? last.width : Math.min(width, lastAge - age) });
  }
  const top = ages.at(-1);
  return [...ages, { age: top ? top.age + (top.width ?? 0) : last.age, width: null }];
}

/** The default first age of a fit, 80, may leave too few groups. The fit then starts five years below the last. */
function firstFittedAge({ fitFrom }: Closing, law: Law, ages: AgeGroup[]): number {
  const latest = ages[Math.max(0, ages.length - law.bounds.length)].age;
  const isTooLate = fitFrom > latest && fitFrom <= USUAL_FIT_FROM;
  return isTooLate ? Math.max(0, Math.min(latest, ages[ages.length - 1].age - 5)) : fitFrom;
}

function checkClosing({ fitFrom, replaceFrom }: Closing, law: Law, ages: AgeGroup[]): void {
  const needed = law.bounds.length;
  if (ages.length < needed) {
    throw new InputError(
      `closing: the ${law.name} law needs at least ${needed} age groups, and the data has ${ages.length}. Leave closing out.`,
    );
  }
  const latest = ages[ages.length - needed].age;
  if (fitFrom < 0 || fitFrom > latest) {
    throw new InputError(
      `closing.fitFrom: the ${law.name} law needs at least ${needed} age groups, and the data's ages are ` +
        `${ageSpan(ages)}. Choose an age from 0 to ${latest}, not ${fitFrom}.`,
    );
  }
  const last = ages[ages.length - 1];
  const end = last.age + (last.width ?? 0);
  if (replaceFrom !== null && (replaceFrom < 0 || replaceFrom > end)) {
    throw new InputError(
      `closing.replaceFrom: the data's ages are ${ageSpan(ages)}, so the law must take over by ${end}. ` +
        `Choose an age from 0 to ${end}, not ${replaceFrom}.`,
    );
  }
}

/** One year on the closed ages. */
interface ClosedYear {
  rates: Float64Array;
  /** The position of the first rate that the law gave. */
  firstReplaced: number;
  fit: OpenGroupFit | null;
}

/** A stored open group's exposure is shared out among the law's survivors. Other new ages have none. */
function closedExposures(
  stored: Float64Array,
  wasOpen: boolean,
  ages: AgeGroup[],
  { fit }: ClosedYear,
): Float64Array {
  const exposures = vector(ages.length, (x) => stored[x] ?? NaN);
  const last = stored.length - 1;
  if (wasOpen && ages.length > stored.length) {
    const shares = fit
      ? exposureShares(fit, ages.slice(last))
      : new Float64Array(ages.length - last).fill(NaN);
    exposures.set(
      shares.map((share) => share * stored[last]),
      last,
    );
  }
  return exposures;
}

function closingWarnings(series: Series, years: ClosedYear[], ages: AgeGroup[], law: Law, fitFrom: number) {
  const yearsWhere = (test: (year: ClosedYear, t: number) => boolean): string =>
    describeYears(series.years.filter((_, t) => test(years[t], t)));
  const warnings: Warning[] = [];
  const starts = years.filter(({ fit }) => fit).map(({ firstReplaced }) => ages[firstReplaced].age);
  if (starts.length > 0) {
    const [youngest, oldest] = [Math.min(...starts), Math.max(...starts)];
    const from =
      youngest === oldest
        ? `age ${oldest}`
        : `an age between ${youngest} and ${oldest}, depending on the year,`;
    warnings.push({
      code: 'OLD_AGES_CLOSED',
      message:
        `The rates from ${from} up to ${ageLabel(ages[ages.length - 1])} are those of the ${law.name} law, ` +
        `fitted to each year from age ${Math.max(fitFrom, series.ages[0].age)}.`,
    });
  }
  const widened = yearsWhere(({ fit }) => fit?.widened === true);
  if (widened) {
    warnings.push({
      code: 'CLOSING_WIDENED',
      message: `Too few ages from ${fitFrom} have deaths in ${widened}, so the law was fitted to further ages too.`,
    });
  }
  const unfitted = yearsWhere(({ fit }, t) => !fit && hasData(series.rates[t]));
  if (unfitted) {
    warnings.push({
      code: 'NOT_CLOSED',
      message: `Too few ages have deaths in ${unfitted} to fit the ${law.name} law, so it replaced no rates there.`,
    });
  }
  return warnings;
}

/** Replaces the oldest ages' rates by a law fitted to each year alone, and carries them on to `lastAge`. */
export function closeOldAges(series: Series, asked: Closing, lastAge: number, sexes: Sexes): Series {
  const law = { KANNISTO, GOMPERTZ, MAKEHAM, PERKS, COALE_KISKER: coaleKisker(series.sex) }[asked.law];
  const closing = { ...asked, fitFrom: firstFittedAge(asked, law, series.ages) };
  checkClosing(closing, law, series.ages);
  const isCoaleKisker = closing.law === 'COALE_KISKER';
  const fitTo = isCoaleKisker
    ? Math.max(closing.fitFrom, COALE_KISKER_AGE - 5) + COALE_KISKER_SPAN - 1
    : Infinity;
  const ages = closedAges(series.ages, lastAge);
  const wasOpen = series.ages[series.ages.length - 1].width === null;
  const storedClosed = series.ages.length - Number(wasOpen);

  const years = series.rates.map((stored, t): ClosedYear => {
    const fit = fitThroughOpenGroup(law, series, t, closing.fitFrom, fitTo);
    if (!fit) {
      const kept = ages.length === stored.length ? stored.length : storedClosed;
      return { rates: vector(ages.length, (x) => (x < kept ? stored[x] : NaN)), firstReplaced: kept, fit };
    }
    const fromAge =
      closing.replaceFrom ?? (isCoaleKisker ? COALE_KISKER_AGE : hmdReplacementAge(series, sexes, t));
    const holder = ages.findIndex(({ age, width }) => age + (width ?? Infinity) > fromAge);
    const firstReplaced = Math.min(holder, storedClosed);
    const blend =
      law === KANNISTO && series.sex === 'TOTAL' && blendOfSexes(sexes, t, closing.fitFrom, fromAge);
    const hazard: Hazard = blend || fit.hazard;
    const rates = vector(ages.length, (x) => (x < firstReplaced ? stored[x] : groupRate(hazard, ages[x])));
    return { rates, firstReplaced, fit };
  });

  const exposures =
    series.exposures && series.exposures.map((stored, t) => closedExposures(stored, wasOpen, ages, years[t]));
  const deaths =
    exposures &&
    series.deaths &&
    series.deaths.map((stored, t) =>
      years[t].rates.map((rate, x) => (x < years[t].firstReplaced ? stored[x] : rate * exposures[t][x])),
    );
  return {
    ...series,
    ages,
    rates: years.map(({ rates }) => rates),
    deaths,
    exposures,
    warnings: [...series.warnings, ...closingWarnings(series, years, ages, law, closing.fitFrom)],
  };
}
