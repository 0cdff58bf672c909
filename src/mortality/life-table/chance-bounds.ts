// How far chance in the counts of deaths may have moved an observed figure. Deaths are taken to be Poisson, so that
// ln m has a variance of 1/D in each cell, and the figure f has, by the delta method,
//
//   Var f = Σ (∂f/∂ln m)² / D
//
// For life expectancy that is Chiang's (1984) formula, with the open group's term of Silcocks et al. (2001). The
// derivatives are taken numerically, so that one routine serves every measure.
import { RandomStream } from '../../math/random.js';
import { logistic, logit, normalQuantile } from '../../math/special.js';
import type { SummaryScale } from '../../math/summary.js';
import { range, sortedQuantile, vector } from '../../math/vectors.js';
import { agePosition } from '../ages.js';
import type { Surface } from '../population.js';
import type { Series } from '../series/series.js';
import type { CellPosition } from '../warnings.js';
import { type Indicator, indicatorReader, yearsBeyond } from './indicator.js';
import { MEASURES } from './measure-table.js';

type Interval = [lower: number, upper: number];

const NUDGE = 1e-5;
const RESAMPLES = 500;

/** The interval of `z` standard errors on the measure's own scale, which keeps it inside the possible values. */
const INTERVALS: Record<SummaryScale, (value: number, reach: number) => Interval> = {
  linear: (value, reach) => [Math.max(0, value - reach), value + reach],
  log: (value, reach) => [value * Math.exp(-reach / value), value * Math.exp(reach / value)],
  logit(value, reach) {
    const step = reach / (value * (1 - value));
    return [logistic(logit(value) - step), logistic(logit(value) + step)];
  },
};

/** Byar's approximation to the exact Poisson interval, which holds for few deaths and for none. */
function rateInterval(deaths: number, exposure: number, z: number): Interval {
  const quantile = (count: number, deviate: number): number =>
    count > 0 ? count * Math.max(0, 1 - 1 / (9 * count) + deviate / (3 * Math.sqrt(count))) ** 3 : 0;
  return [quantile(deaths, -z) / exposure, quantile(deaths + 1, z) / exposure];
}

/** One year's figure, as a function of the rates in `cells`. */
interface Figure {
  /** Changed in place, and put back. */
  rates: Surface;
  deaths: Surface;
  cells: CellPosition[];
  read(): number;
}

function standardError({ rates, deaths, cells, read }: Figure, value: number): number {
  let variance = 0;
  for (const [t, x] of cells) {
    const rate = rates[t][x];
    rates[t][x] = rate * (1 + NUDGE);
    variance += ((read() - value) / NUDGE) ** 2 / deaths[t][x];
    rates[t][x] = rate;
  }
  return Math.sqrt(variance);
}

/** For the mode, which leaps from one age to another, so that derivatives say nothing. */
function resampledInterval(
  { rates, deaths, cells, read }: Figure,
  value: number,
  tail: number,
  year: number,
): Interval {
  const random = new RandomStream(`deaths ${year}`, { seed: 1, path: 0 });
  const observed = cells.map(([t, x]) => rates[t][x]);
  const drawn = vector(RESAMPLES, () => {
    cells.forEach(([t, x], i) => (rates[t][x] = (observed[i] * random.poisson(deaths[t][x])) / deaths[t][x]));
    return read();
  });
  cells.forEach(([t, x], i) => (rates[t][x] = observed[i]));
  const sorted = drawn.filter(Number.isFinite).sort();
  return [Math.min(value, sortedQuantile(sorted, tail)), Math.max(value, sortedQuantile(sorted, 1 - tail))];
}

/** One bound of `level` percent for each of `years`. NaN without counts, or where a figure rests on no death at all. */
export function chanceBounds(
  series: Series,
  indicator: Indicator,
  years: number[],
  level: number,
): { lower: Float64Array; upper: Float64Array } {
  const { ages, deaths, exposures } = series;
  const tail = 0.5 - level / 200;
  const z = normalQuantile(1 - tail);
  const first = agePosition(ages, indicator.age, 'age');
  const rates = series.rates.map((row) => row.slice());
  const readYear = indicatorReader(series, indicator, exposures);

  const intervals = years.map((year): Interval => {
    const t = year - series.years[0];
    const value = readYear(rates, t);
    if (!deaths || !exposures || !Number.isFinite(value)) return [NaN, NaN];
    if (indicator.measure === 'DEATH_RATE') return rateInterval(deaths[t][first], exposures[t][first], z);
    const cells = (
      indicator.basis === 'COHORT'
        ? range(0, yearsBeyond(indicator, ages)).map((k): CellPosition => [t + k, first + k])
        : ages.map((_, x): CellPosition => [t, x])
    ).filter(([at, x]) => deaths[at][x] > 0 && rates[at][x] > 0);
    const figure = { rates, deaths, cells, read: () => readYear(rates, t) };
    if (indicator.measure === 'MODAL_AGE_AT_DEATH') return resampledInterval(figure, value, tail, year);
    const error = standardError(figure, value);
    return error > 0 ? INTERVALS[MEASURES[indicator.measure].scale](value, z * error) : [NaN, NaN];
  });
  return {
    lower: Float64Array.from(intervals, ([lower]) => lower),
    upper: Float64Array.from(intervals, ([, upper]) => upper),
  };
}
