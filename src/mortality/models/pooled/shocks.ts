// How the pooled methods treat shocks. The trend is fitted without them. k years after the last year of a shock,
//
//   ln m(x) = trend(x) + share·excess(x),   with p = shockPersistence^k
//
// Where the series ends in the shock, the share has the mean p and the variance p(1 − p), that of a shock which either
// lasts or has ended. The CMI's model and the Dutch actuaries' let COVID-19 fade too. A shock that has ended may come
// back, or have brought deaths forward: its share has the mean 0, and a standard deviation that fades like p.
import { vector } from '../../../math/vectors.js';
import { includedPositions } from '../../series/series.js';
import { shockYears } from '../../series/shocks.js';
import { describeYears, type Warning } from '../../warnings.js';
import type { Sample } from '../fit.js';
import { type AgeBands, ageInterpolator, type AgeKernel } from './age-bands.js';
import { DEFAULT_ASSUMPTIONS } from './constants.js';
import { FEWEST_YEARS, type History, logRatios } from './history.js';
import { projectTrend, type Trend } from './trend.js';

const PRIOR_DEATHS = 5;
/** After this many years, a shock that has ended no longer widens the intervals. */
const YEARS_OF_AFTERMATH = 5;

/**
 * Each member's shocks, and those of half the group or more. A pandemic that passes the limit for men and just
 * misses it for women would otherwise set their trends apart.
 */
export function groupShocks(samples: Sample[]): number[][] {
  const own = samples.map(shockYears);
  const isShared = (year: number): boolean =>
    2 * own.filter((years) => years.includes(year)).length >= samples.length;
  const shared = [...new Set(own.flat())].filter(isShared);
  return samples.map((sample, i) => {
    const years = includedPositions(sample).map((t) => sample.years[t]);
    const shocks = years.filter((year) => own[i].includes(year) || shared.includes(year));
    return years.length - shocks.length >= FEWEST_YEARS ? shocks : own[i];
  });
}

export interface RecentShock {
  /** Its last year, and whether an ordinary year has followed. */
  year: number;
  hasEnded: boolean;
  /** By age, in ln m. */
  excess: Float64Array;
}

export function recentShockOf(
  history: History,
  trend: Trend,
  bands: AgeBands,
  kernel: AgeKernel,
): RecentShock | null {
  const shock = history.observed.findLast(({ year }) => history.shocks.includes(year));
  if (!shock || shock.year < trend.year - YEARS_OF_AFTERMATH) return null;
  const { year, deaths, expected } = shock;
  const ahead = year - trend.year;
  const logRates =
    ahead > 0
      ? projectTrend(trend, bands, ahead)[ahead - 1]
      : trend.jumpOff.map((logRate, band) => logRate - ahead * trend.starting[band]);
  const onTrend = expected.map(
    (count, band) => count * Math.exp(logRates[band] - history.bandLogStandard[band]),
  );
  const excess = logRatios(kernel.total(deaths), kernel.total(onTrend), PRIOR_DEATHS);
  return { year, hasEnded: ahead < 0, excess: ageInterpolator(bands)(excess) };
}

/** The share of a shock's excess in each year of a forecast. */
export interface FadingShock {
  excess: Float64Array;
  means: Float64Array;
  deviations: Float64Array;
}

export function fadeShock(
  { year, hasEnded, excess }: RecentShock,
  lastYear: number,
  horizon: number,
  persistence = DEFAULT_ASSUMPTIONS.shockPersistence,
): FadingShock {
  const fading = (rate: number): Float64Array =>
    vector(horizon, (step) => rate ** (lastYear - year + step + 1));
  if (hasEnded)
    return {
      excess,
      means: new Float64Array(horizon),
      deviations: fading(DEFAULT_ASSUMPTIONS.shockPersistence),
    };
  const means = fading(persistence);
  return { excess, means, deviations: means.map((share) => Math.sqrt(share * (1 - share))) };
}

export function setAsideWarnings({ shocks, setAside }: History): Warning[] {
  const incomplete = setAside.filter((year) => !shocks.includes(year));
  const ofShocks = `In ${describeYears(shocks)} this population or half of its group had a shock, so the trend was fitted without it.`;
  const ofIncomplete = `${describeYears(incomplete)} has far fewer deaths than the years before, as where registration is incomplete, so the trend was fitted without it.`;
  return [...(shocks.length > 0 ? [ofShocks] : []), ...(incomplete.length > 0 ? [ofIncomplete] : [])].map(
    (message) => ({ code: 'SHOCK_YEARS_LEFT_OUT', message }),
  );
}
