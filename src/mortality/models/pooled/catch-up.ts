// What CATCH_UP adds to the pooled trend, by band of age: the level of mortality also says how fast it will fall.
//
//   behind(x) = (ln m(x) − ln benchmark(x))/L(x), the years of long-term improvement L by which adults are behind
//   gain(x)   = progress·gainPerYearBehind·(behind − usualYearsBehind)·L(x), a further improvement that fades
//   rise(x)   = how far a crisis has left ln m(x) above the path from its best recent year; it is undone over some years
//
// Both sexes have one benchmark, so men's gains follow women's. Gains that depend on the level are also the idea of
// the UN's model of life expectancy (Raftery et al. 2013), and of Torri and Vaupel's (2012) gap to the record.
import { addScaled, clamp, mean, vector } from '../../../math/vectors.js';
import type { Surface } from '../../population.js';
import { type AgeBands, interpolate } from './age-bands.js';
import { CATCH_UP_CONSTANTS as CONSTANTS } from './constants.js';
import type { History } from './history.js';
import { longTermAt, type Trend } from './trend.js';

/** Children's rates fall alike at any level. */
const YOUNGEST = 15;
/** The ages that show whether a group is making progress. */
const PROGRESS_AGES = { from: 35, to: 85 };

export interface CatchUp {
  gain: Float64Array;
  rise: Float64Array;
}

/** How far ln m lies above the benchmark, by band. */
export const benchmarkGaps = ({ jumpOff }: Trend, { points }: AgeBands): Float64Array =>
  jumpOff.map((logRate, band) => logRate - interpolate(CONSTANTS.benchmark, points[band]));

/** From 0 to 1. A group whose mortality stands still, as the Soviet bloc's did, is not catching up however far behind. */
function progressOf({ group }: Trend, { points }: AgeBands): number {
  const adults = [...points.keys()].filter(
    (band) => points[band] >= PROGRESS_AGES.from && points[band] <= PROGRESS_AGES.to,
  );
  if (adults.length === 0) return 1;
  const longTerm = mean(adults.map((band) => longTermAt(points[band])));
  return interpolate(CONSTANTS.progress, mean(adults.map((band) => group[band])) / longTerm);
}

function gainOf(trend: Trend, bands: AgeBands): Float64Array {
  const progress = progressOf(trend, bands);
  return benchmarkGaps(trend, bands).map((gap, band) => {
    const longTerm = longTermAt(bands.points[band]);
    if (bands.points[band] < YOUNGEST || longTerm === 0) return 0;
    const behind = clamp(gap / longTerm, 0, CONSTANTS.mostYearsBehind);
    return progress * CONSTANTS.gainPerYearBehind * (behind - CONSTANTS.usualYearsBehind) * longTerm;
  });
}

function riseOf({ ordinary }: History, trend: Trend, { points }: AgeBands): Float64Array {
  const recent = ordinary.filter(({ year }) => year >= trend.year - CONSTANTS.crisisYears);
  const last = recent[recent.length - 1];
  return vector(points.length, (band) => {
    let best = last;
    for (const each of recent) if (each.levels[band] < best.levels[band]) best = each;
    const rise = last.levels[band] - best.levels[band];
    const missed = (last.year - best.year) * longTermAt(points[band]);
    return trend.credibility[band] * interpolate(CONSTANTS.crisis, rise) * (rise + missed);
  });
}

export const fitCatchUp = (history: History, trend: Trend, bands: AgeBands): CatchUp => ({
  gain: gainOf(trend, bands),
  rise: riseOf(history, trend, bands),
});

/** Lowers the pooled trend's ln m, whose first row is for the year after the trend's own, by `share` of the catching up. */
export function addCatchUp(logRates: Surface, { gain, rise }: CatchUp, share: number): void {
  const { fade, crisisFade } = CONSTANTS;
  for (let ahead = 1; ahead <= logRates.length; ahead++) {
    const yearsOfGain = (fade * (1 - fade ** ahead)) / (1 - fade);
    addScaled(logRates[ahead - 1], -share * yearsOfGain, gain);
    addScaled(logRates[ahead - 1], -share * (1 - crisisFade ** ahead), rise);
  }
}
