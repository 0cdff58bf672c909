// The deaths that each cell of a small population would have but for chance: its exposure times a standard rate.
// The standard is the population's own. Counts are added up over stretches of years, smoothed over age by
// MONOTONE_SPLINE, and interpolated log-linearly between the middles of the stretches.
import { findRoot } from '../../math/roots.js';
import { mean, range, sum, vector, zeros } from '../../math/vectors.js';
import { personYears } from '../laws/laws.js';
import { ratesFromCounts, type Surface } from '../population.js';
import { includedPositions, type Series } from '../series/series.js';
import { monotoneSpline } from '../series/smoothing-by-year.js';

/** A stretch is at least this long and has about this many deaths, so that its age pattern is not noise. */
const STRETCH_YEARS = 15;
const STRETCH_DEATHS = 2000;

/** For the year at position `t`. Expected deaths are `rates` times `exposures`. */
export type Standard = (t: number) => { rates: Float64Array; exposures: Float64Array };

/** The rates of several years together, and the exposures behind them. */
function addYears(rates: Surface, exposures: Surface, positions: number[]): [Float64Array, Float64Array] {
  const [deaths, lived] = zeros(2, rates[0].length);
  for (const t of positions) {
    for (let x = 0; x < lived.length; x++) {
      if (!(rates[t][x] >= 0 && exposures[t][x] > 0)) continue;
      deaths[x] += rates[t][x] * exposures[t][x];
      lived[x] += exposures[t][x];
    }
  }
  return [ratesFromCounts([deaths], [lived])[0], lived];
}

/**
 * Stands in for the exposures where only rates are known: a stationary population of the size at which Poisson
 * deaths would give as many zeros as the series has, Σ exp(−size·L(x)·m(x)) over the cells.
 */
function exposuresFromZeros({ ages, rates }: Series, positions: number[]): Surface | null {
  const equal = new Float64Array(ages.length).fill(1);
  const [meanRates, yearsKnown] = addYears(
    rates,
    rates.map(() => equal),
    positions,
  );
  const typical = monotoneSpline(ages)(meanRates, null);
  if (!typical) return null;
  const lived = personYears(ages, typical);
  const zeroCells = sum(positions.map((t) => rates[t].filter((rate) => rate === 0).length));
  const expectedZeros = (logSize: number): number =>
    sum(yearsKnown.map((years, x) => years * Math.exp(-Math.exp(logSize) * lived[x] * typical[x])));
  const start = Math.log(1000);
  const size = Math.exp(findRoot((logSize) => expectedZeros(logSize) - zeroCells, start, 1) ?? start);
  const exposures = lived.map((years) => years * size);
  return rates.map(() => exposures);
}

/** From the years that are not excluded. Null where they have no deaths at all. */
export function standardOf(series: Series): Standard | null {
  const positions = includedPositions(series);
  const exposures = series.exposures ?? exposuresFromZeros(series, positions);
  if (!exposures) return null;
  const smooth = monotoneSpline(series.ages);
  const [rates, lived] = addYears(series.rates, exposures, positions);
  if (!rates.some((rate) => rate > 0)) return null;

  const deaths = sum(rates.map((rate, x) => rate * lived[x] || 0));
  const count = Math.max(1, Math.floor(Math.min(positions.length / STRETCH_YEARS, deaths / STRETCH_DEATHS)));
  const stretches = range(0, count - 1).flatMap((i) => {
    const own = positions.filter((_, n) => Math.floor((n * count) / positions.length) === i);
    const curve = smooth(...addYears(series.rates, exposures, own));
    return curve ? [{ middle: mean(own), curve }] : [];
  });

  return (t) => {
    const before = stretches.findLast(({ middle }) => middle <= t) ?? stretches[0];
    const after = stretches.find(({ middle }) => middle > t) ?? before;
    if (after === before) return { rates: before.curve, exposures: exposures[t] };
    const share = (t - before.middle) / (after.middle - before.middle);
    return {
      rates: vector(rates.length, (x) => before.curve[x] * (after.curve[x] / before.curve[x]) ** share),
      exposures: exposures[t],
    };
  };
}
