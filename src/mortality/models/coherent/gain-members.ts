// What BAYESIAN_LIFE_EXPECTANCY takes from each member of its group. The default group is a whole database,
// so one member with poor data must neither fail the fit nor distort it.
import { InputError } from '../../../common/input-error.js';
import { leadingComponents } from '../../../math/svd.js';
import { centredOn, columnMeans, sum } from '../../../math/vectors.js';
import { expectancyReader } from '../../life-table/columns.js';
import type { Surface } from '../../population.js';
import { firstFew, plural, type Warning } from '../../warnings.js';
import { type Sample, spreadIndex } from '../fit.js';
import { type LogRates, logRatesOf } from '../log-rates.js';
import { fiveYearGains, LONGEST_PERIOD, yearlyScatter } from './five-year-gains.js';
import type { Gains } from './gain-model.js';

/**
 * In years. With more, chance alone moves a five-year gain by over 0.6, and would inflate the noise that all
 * share.
 */
const LARGEST_SCATTER = 1;

export interface Member extends LogRates {
  /** For each year of `series`; NaN where it is excluded. */
  expectancies: Float64Array;
  gains: Gains;
  scatter: number;
}

/** A member with no usable life expectancy at all, and the message of the error that says why. */
export interface Unusable {
  failure: string;
}

function memberOf(sample: Sample): Member | Unusable {
  try {
    const period = logRatesOf(sample, sample.years[0]);
    const { positions, series } = period;
    const expectancyOf = expectancyReader(sample);
    const known = positions.map((t) => expectancyOf(series.rates[t]));
    const expectancies = spreadIndex(known, positions, series.years.length);
    return {
      ...period,
      expectancies,
      gains: fiveYearGains(expectancies, positions),
      scatter: yearlyScatter(expectancies),
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { failure: `${sample.population}: ${error.message}` };
  }
}

export const isUsable = (member: Member | Unusable): member is Member => !('failure' in member);

export interface Group {
  /** One for each sample. */
  members: (Member | Unusable)[];
  /**
   * Those that the model learns from. The other usable ones are forecast from the group's distribution alone.
   */
  informative: Member[];
  warnings: Warning[];
}

export function groupOf(samples: Sample[]): Group {
  const members = samples.map(memberOf);
  const withGains = members.filter(isUsable).filter(({ gains }) => gains.gain.length > 0);
  if (withGains.length === 0) {
    throw new InputError(
      isUsable(members[0])
        ? `BAYESIAN_LIFE_EXPECTANCY needs two neighbouring five-year periods with 3 years of data each, or data in periods of ${LONGEST_PERIOD} years at most. Widen from and to, exclude fewer years, or choose another method.`
        : members[0].failure,
    );
  }
  const steady = withGains.filter(({ scatter }) => scatter <= LARGEST_SCATTER);
  const informative = steady.length > 0 ? steady : withGains;
  const others = samples.filter((_, i) => !informative.some((member) => member === members[i]));
  const message = `The model does not learn from ${plural(others.length, 'population')} with too few years or deaths: ${firstFew(others.map(({ population }) => population))}. Any forecast for those takes its gains from the rest of the group.`;
  return {
    members,
    informative,
    warnings: others.length > 0 ? [{ code: 'POPULATIONS_LEFT_OUT', message }] : [],
  };
}

/**
 * The Lee-Carter b of the members' mean log rates, each year's mean being over the members that have that
 * year. A member's own b can be noise where its life expectancy has stood still. No age is allowed to rise,
 * so that only one k gives each life expectancy.
 */
export function commonResponse(members: Member[]): Float64Array {
  const byYear = new Map<number, Surface>();
  for (const { series, positions, logRates } of members) {
    centredOn(columnMeans(logRates), logRates).forEach((row, i) => {
      const year = series.years[positions[i]];
      byYear.set(year, [...(byYear.get(year) ?? []), row]);
    });
  }
  const [{ pattern }] = leadingComponents([...byYear.values()].map(columnMeans), 1);
  const floor = Math.max(...pattern) / 100;
  const falling = pattern.map((value) => Math.max(floor, value));
  const total = sum(falling);
  return falling.map((value) => value / total);
}
