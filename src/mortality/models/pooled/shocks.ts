// How the pooled methods treat shocks. The trend is fitted without them. Where the series ends in one,
//
//   ln m(x, T + h) = trend(x, T + h) + p·excess(x),   p = shockPersistence^h
//
// and p has the variance p(1 − p), that of a shock which either lasts or has ended. The CMI's model and the Dutch
// actuaries' AG2022 let COVID-19 fade in a like way.
import { columnMeans, dot, sum, vector } from '../../../math/vectors.js';
import { shockYears } from '../../series/shocks.js';
import { describeYears, type Warning } from '../../warnings.js';
import type { Sample } from '../fit.js';
import { ageKernel } from './age-weights.js';
import { historyOf, type Year } from './history.js';
import { projectTrend, type Trend } from './trend.js';

const SHOCK_BANDWIDTH = 5;
const STEADYING_DEATHS = 5;
/** A last year whose deaths fall this far short of those of every recent year was not fully registered. */
const INCOMPLETE_BELOW = 0.85;
const YEARS_COMPARED = 5;

function isIncomplete(history: Year[]): boolean {
  const deaths = columnMeans(history.map((each) => each.deaths));
  const levels = history
    .slice(-YEARS_COMPARED - 1)
    .map(({ logRates }) => dot(deaths, logRates) / sum(deaths));
  const last = levels[levels.length - 1];
  const isYearly =
    history.length > 3 && history[history.length - 1].year === history[history.length - 2].year + 1;
  const chance = 4 / Math.sqrt(sum(deaths));
  return isYearly && last < Math.min(...levels.slice(0, -1)) + Math.log(INCOMPLETE_BELOW) - chance;
}

export interface SiftedHistory {
  ordinary: Year[];
  /** The years set aside. */
  shocks: number[];
  /** The last year, where it is a shock. */
  finalShock: Year | null;
}

export function siftHistory(sample: Sample): SiftedHistory {
  const history = historyOf(sample);
  const last = history[history.length - 1];
  const raised = shockYears(sample);
  const shocks = isIncomplete(history) ? [...raised, last.year] : raised;
  return {
    ordinary: history.filter(({ year }) => !shocks.includes(year)),
    shocks,
    finalShock: raised.includes(last.year) ? last : null,
  };
}

/** A shock in the last year that has data. */
export interface FinalShock {
  /** How many years before the series' last year that is. */
  lag: number;
  /** By age, in ln m. */
  excess: Float64Array;
}

export function finalShockOf(sample: Sample, { finalShock }: SiftedHistory, trend: Trend): FinalShock | null {
  if (!finalShock) return null;
  const { year, deaths, exposures } = finalShock;
  const [logRates] = projectTrend(trend, year - 1, 1);
  const kernel = ageKernel(sample.ages, SHOCK_BANDWIDTH);
  const observed = kernel.total(deaths);
  const expected = kernel.total(exposures.map((exposure, x) => exposure * Math.exp(logRates[x])));
  return {
    lag: sample.years[sample.years.length - 1] - year,
    excess: vector(deaths.length, (x) =>
      Math.log((observed[x] + STEADYING_DEATHS) / (expected[x] + STEADYING_DEATHS)),
    ),
  };
}

export type FadingShock = FinalShock & { persistence: number };

/** The share of the shock that is expected to be left in the forecast's year at position `step`. */
export const shareLeft = ({ lag, persistence }: FadingShock, step: number): number =>
  persistence ** (lag + step + 1);

export function shockWarnings(shocks: number[]): Warning[] {
  if (shocks.length === 0) return [];
  const message = `Mortality in ${describeYears(shocks)} lay far from its trend, so the trend was fitted without it.`;
  return [{ code: 'SHOCK_YEARS_LEFT_OUT', message }];
}
