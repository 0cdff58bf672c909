// The central forecast of POOLED_TREND, by band of age. An improvement is a yearly fall in ln m.
//
//   L  longTerm      the assumed long-term improvement
//   r  own           a weighted mean of the population's recent yearly falls
//   Z  credibility   D/(D + 100), with D the yearly deaths at one year of age (Bühlmann 1967)
//   g  group         (½L + ΣZ·r)/(½ + ΣZ) over the group's members
//   s  starting      g + Z·(r − g)
//
// In the h-th year ahead ln m(x) falls by L(x) + fade^h·(s − L)(y), where y is the age that adults had at the jump-off.
// Recent improvements that converge to a long-term rate, and move with the cohort, follow the projection model of the
// Continuous Mortality Investigation (CMI).
import { addScaled, columnMeans, packedZeros, vector, zeros } from '../../../math/vectors.js';
import type { Surface } from '../../population.js';
import { type AgeBands, type AgeKernel, interpolate } from './age-bands.js';
import { DEFAULT_ASSUMPTIONS, LONG_TERM_BY_AGE, TREND } from './constants.js';
import { type History, logRatios, type ObservedYear } from './history.js';

/** From this age on, a cohort takes its departure from the long-term improvement along as it ages. */
const ADULT_AGE = 15;
/** Older falls have under a thousandth of the weight. */
const YEARS_OF_FALLS = 25;
const YEARS_OF_SIZE = 5;
/** A band needs about this many deaths to move its age pattern from the standard, and fewer to move its level. */
const PRIOR_DEATHS = { pattern: 20, level: 5 };

/** One population's trend, by band. */
export interface Trend {
  /** The last year that it learnt from, which is that of `jumpOff`. */
  year: number;
  /** ln m. */
  jumpOff: Float64Array;
  own: Float64Array;
  group: Float64Array;
  starting: Float64Array;
  credibility: Float64Array;
}

/** L at an age. `yearlyReduction` is the option `longTermImprovement`: the share by which m itself falls in a year. */
export const longTermAt = (age: number, yearlyReduction = DEFAULT_ASSUMPTIONS.longTermImprovement): number =>
  -Math.log1p(-yearlyReduction) * interpolate(LONG_TERM_BY_AGE, age);

/** By the years before the last. The very last falls weigh less, since one year's level is partly chance. */
const fallWeights = (): Float64Array =>
  vector(YEARS_OF_FALLS, (yearsBack) => Math.exp(-yearsBack / TREND.memory) * (1 - 0.5 ** (yearsBack + 1)));

/** The years that a short series lacks count as having had the long-term improvement. */
function recentImprovement(years: ObservedYear[], longTerm: Float64Array): Float64Array {
  const weights = fallWeights();
  const last = years[years.length - 1].year;
  const total = weights.reduce((left, right) => left + right);
  const weightBetween = (from: number, to: number): number => {
    let weight = 0;
    for (let yearsBack = last - to; yearsBack < Math.min(weights.length, last - from); yearsBack++)
      weight += weights[yearsBack];
    return weight / total;
  };
  const falls = new Float64Array(longTerm.length);
  addScaled(falls, weightBetween(-Infinity, years[0].year), longTerm);
  for (let i = Math.max(1, years.length - YEARS_OF_FALLS); i < years.length; i++) {
    const [before, after] = [years[i - 1], years[i]];
    // The change over a gap is spread evenly over its years.
    const weight = weightBetween(before.year, after.year) / (after.year - before.year);
    addScaled(falls, weight, before.levels);
    addScaled(falls, -weight, after.levels);
  }
  return falls;
}

function credibilityOf(years: ObservedYear[], { widths }: AgeBands): Float64Array {
  const deaths = columnMeans(years.slice(-YEARS_OF_SIZE).map((each) => each.deaths));
  return vector(deaths.length, (band) => deaths[band] / (deaths[band] + TREND.credibleDeaths * widths[band]));
}

/**
 * The standard is carried to the last year, and scaled twice to the deaths observed: each band to those of several
 * years, which mends the age pattern, and then the neighbouring bands together to those of the last few.
 */
function jumpOffOf(history: History, improvement: Float64Array, kernel: AgeKernel): Float64Array {
  const recent = history.ordinary.slice(-3 * TREND.patternMemory);
  const last = recent[recent.length - 1].year;
  const levels = improvement.map((fall) => fall * (history.standardYear - last));
  const growth = improvement.map(Math.exp);

  /** Weighted sums of the deaths observed, and of those that `levels` and the improvement give. */
  const totals = (memory: number): Float64Array[] => {
    const [deaths, expected] = zeros(2, levels.length);
    const ratios = levels.map(Math.exp);
    let ratiosYear = last;
    for (let i = recent.length - 1; i >= 0; i--) {
      const weight = Math.exp((recent[i].year - last) / memory);
      for (; ratiosYear > recent[i].year; ratiosYear--)
        for (let band = 0; band < ratios.length; band++) ratios[band] *= growth[band];
      addScaled(deaths, weight, recent[i].deaths);
      for (let band = 0; band < ratios.length; band++)
        expected[band] += weight * ratios[band] * recent[i].expected[band];
    }
    return [deaths, expected];
  };
  const [deaths, expected] = totals(TREND.patternMemory);
  addScaled(levels, 1, logRatios(deaths, expected, PRIOR_DEATHS.pattern));
  const [nearDeaths, nearExpected] = totals(TREND.levelMemory).map(kernel.total);
  addScaled(levels, 1, logRatios(nearDeaths, nearExpected, PRIOR_DEATHS.level));
  addScaled(levels, 1, history.bandLogStandard);
  return levels;
}

/** One trend for each of a group's histories. */
export function fitTrends(histories: History[], bands: AgeBands, kernel: AgeKernel): Trend[] {
  const longTerm = bands.points.map((age) => longTermAt(age));
  const members = histories.map(({ ordinary }) => ({
    year: ordinary[ordinary.length - 1].year,
    own: recentImprovement(ordinary, longTerm),
    credibility: credibilityOf(ordinary, bands),
  }));
  const group = longTerm.map((fall, band) => {
    let [total, weight] = [TREND.longTermWeight * fall, TREND.longTermWeight];
    for (const { own, credibility } of members) {
      total += credibility[band] * own[band];
      weight += credibility[band];
    }
    return total / weight;
  });
  return members.map((member, i) => {
    const starting = group.map((fall, band) => fall + member.credibility[band] * (member.own[band] - fall));
    return { ...member, group, starting, jumpOff: jumpOffOf(histories[i], starting, kernel) };
  });
}

/** ln m by band, in the `horizon` years after the trend's own. */
export function projectTrend(
  trend: Trend,
  bands: AgeBands,
  horizon: number,
  yearlyReduction?: number,
): Surface {
  const { points, openAge } = bands;
  const longTerm = points.map((age) => longTermAt(age, yearlyReduction));
  const departures = { at: points, values: trend.starting.map((fall, band) => fall - longTerm[band]) };
  const logRates = trend.jumpOff.slice();
  const top = logRates.length - 1;
  const surface = packedZeros(horizon, logRates.length);
  for (let ahead = 1; ahead <= horizon; ahead++) {
    // The open group's people die 1/m years into it. As that age rises they improve less, or 85+ would live for ever.
    if (openAge !== null) longTerm[top] = longTermAt(openAge + Math.exp(-logRates[top]), yearlyReduction);
    const left = TREND.fade ** ahead;
    for (let band = 0; band <= top; band++) {
      const ageAtJumpOff = Math.max(Math.min(points[band], ADULT_AGE), points[band] - ahead);
      logRates[band] -= longTerm[band] + left * interpolate(departures, ageAtJumpOff);
    }
    surface[ahead - 1].set(logRates);
  }
  return surface;
}
