// How large a forecast's errors are, by a model of Graunt's own. The variance of ln m(x), h years ahead, is
//
//   scale(x)²·(σ² + h·τ² + G(h)·δ²) + noise(x)
//
//   σ  RESIDUAL     a passing disturbance
//   τ  INNOVATION   a lasting change in the level
//   δ  DRIFT        an error in the improvement, AR(1); G(h) is the variance of the sum of h of its terms
//
// σ, τ and δ are constants. The scale is estimated from the population's back-tests, and shrunk toward a usual one.
// The noise is chance in the count of deaths, with a little more for the roughness of single ages.
import { addScaled, clamp, dot, mean, packedZeros, vector } from '../../../math/vectors.js';
import type { Warning } from '../../warnings.js';
import type { Uncertainty } from '../options.js';
import { type AgeBands, ageInterpolator, ageKernel, interpolate } from './age-bands.js';
import { type BackTests, LONGEST_TEST, type Outcome } from './back-test.js';
import { benchmarkGaps } from './catch-up.js';
import { ERRORS } from './constants.js';
import type { History } from './history.js';
import type { Trend } from './trend.js';

export const SOURCES = ['INNOVATION', 'DRIFT', 'RESIDUAL'] as const satisfies Uncertainty[];
type Source = (typeof SOURCES)[number];

const FEWEST_TELLING_TESTS = 3;
/** The jump-off rests on the deaths of a few years, which adds this share to the chance in one year's. */
const CHANCE_IN_JUMP_OFF = 0.25;
/** With fewer in a cell, the upper bound of a 50% interval would fall below the central rate. */
const FEWEST_DEATHS = 0.3;
/** Roughly, the years that people have left at each age. */
const YEARS_LEFT = { at: [0, 65, 100], values: [78, 17, 2] };
/** The share of their variance that errors which differ by age keep in a mean over the years of life lost. */
const LEFT_OF_LOCAL_ERRORS = 0.3;

export interface ErrorModel {
  /** Both by age. */
  scale: Float64Array;
  noiseVariances: Float64Array;
  /** The share of the scale's variance that all ages have in common. */
  shareOfAllAges: number;
}

/** Each source's standard deviation at a scale of 1. Zero for one that is not asked for. */
export function deviationsOf(uncertainty: readonly Uncertainty[]): Record<Source, number> {
  const of = (source: Source): number => (uncertainty.includes(source) ? ERRORS.sources[source] : 0);
  return { RESIDUAL: of('RESIDUAL'), INNOVATION: of('INNOVATION'), DRIFT: of('DRIFT') };
}

/** σ² + h·τ² + G(h)·δ², for h from 1 to `horizon`. G grows as h² at first and as h in the end. */
export function unitVariances(horizon: number, uncertainty: readonly Uncertainty[]): Float64Array {
  const { RESIDUAL, INNOVATION, DRIFT } = deviationsOf(uncertainty);
  let [growth, covariance] = [0, 0];
  return vector(horizon, (step) => {
    growth += 1 + 2 * covariance;
    covariance = ERRORS.driftFade * (covariance + 1);
    return RESIDUAL ** 2 + (step + 1) * INNOVATION ** 2 + growth * DRIFT ** 2;
  });
}

/** Mortality is less predictable among the young, and where it is high. */
function usualScales(trend: Trend, bands: AgeBands): Float64Array {
  const gap = Math.max(0, mean(benchmarkGaps(trend, bands)));
  return bands.points.map((age) => interpolate(ERRORS.usualScale, age) * (1 + ERRORS.scalePerGap * gap));
}

/** Squared errors over the variances expected of them, added up with the weight of their precision. */
class VarianceRatio {
  total = 0;
  weight = 0;

  /** By the method of moments. `chance` is the part from the count of deaths: where it is most, the error says little. */
  add(error: number, expected: number, chance: number): void {
    const precision = (expected / (expected + chance)) ** 2;
    if (!(precision > 0)) return;
    const square = Math.min(error ** 2, ERRORS.largestSquare * (expected + chance));
    this.total += (precision * (square - chance)) / expected;
    this.weight += precision;
  }
}

const shrunk = (total: number, weight: number, usual: number): number =>
  (total + ERRORS.usualWeight * usual) / (weight + ERRORS.usualWeight);

/** A back-test's outcome for the weighted mean of the members, by band. */
interface Miss {
  unitVariance: number;
  errors: Float64Array;
  chances: Float64Array;
}

function missesOf(outcomes: Outcome[], weights: number[]): Miss[] {
  const variances = unitVariances(LONGEST_TEST, SOURCES);
  const rows = packedZeros(2 * outcomes.length, outcomes[0]?.countVariances.length ?? 0);
  return outcomes.map(({ yearsAhead, errors: byMember, countVariances }, i) => {
    const [errors, chances] = [rows[2 * i], rows[2 * i + 1]];
    byMember.forEach((row, member) => addScaled(errors, weights[member], row));
    addScaled(chances, 1 + CHANCE_IN_JUMP_OFF, countVariances);
    return { unitVariance: variances[yearsAhead - 1], errors, chances };
  });
}

function fitScales(misses: Miss[], usual: Float64Array, bands: AgeBands): Float64Array {
  const ratios = Array.from(usual, (scale, band) => {
    const ratio = new VarianceRatio();
    for (const { unitVariance, errors, chances } of misses)
      ratio.add(errors[band], scale ** 2 * unitVariance, chances[band]);
    return ratio;
  });
  const { average } = ageKernel(bands, ERRORS.bandwidth);
  const totals = average(Float64Array.from(ratios, ({ total }) => total));
  const weights = average(Float64Array.from(ratios, ({ weight }) => weight));
  return usual.map(
    (scale, band) =>
      scale * Math.sqrt(Math.max(ERRORS.smallestScale ** 2, shrunk(totals[band], weights[band], 1))),
  );
}

/**
 * Errors that all ages share move life expectancy, and those that differ by age mostly cancel out. So the share is
 * read from the errors' mean over age, weighted as life expectancy weighs them: by the years of life lost.
 */
function fitShareOfAllAges(
  misses: Miss[],
  scales: Float64Array,
  history: History,
  { points }: AgeBands,
): number {
  const { expected } = history.ordinary[history.ordinary.length - 1];
  const yearsLost = expected.map((deaths, band) => deaths * interpolate(YEARS_LEFT, points[band]));
  const ratio = new VarianceRatio();
  for (const { unitVariance, errors, chances } of misses) {
    let chance = 0;
    for (let band = 0; band < errors.length; band++) chance += yearsLost[band] ** 2 * chances[band] || 0;
    ratio.add(dot(yearsLost, errors), dot(yearsLost, scales) ** 2 * unitVariance, chance);
  }
  const usual = LEFT_OF_LOCAL_ERRORS + (1 - LEFT_OF_LOCAL_ERRORS) * ERRORS.usualShareOfAllAges;
  const left = shrunk(ratio.total, ratio.weight, usual);
  return clamp((left - LEFT_OF_LOCAL_ERRORS) / (1 - LEFT_OF_LOCAL_ERRORS), 0, 1);
}

/** The lognormal's with a Poisson count's mean and variance. It stops growing at FEWEST_DEATHS. */
const countVariance = (deaths: number): number =>
  deaths > 0 ? Math.log1p((1 + CHANCE_IN_JUMP_OFF) / Math.max(FEWEST_DEATHS, deaths)) : 0;

export function fitErrorModel(
  { history, trend, bands }: { history: History; trend: Trend; bands: AgeBands },
  outcomes: Outcome[],
  weights: number[],
): ErrorModel {
  const toAges = ageInterpolator(bands);
  const levels = toAges(trend.jumpOff.map((logRate, band) => logRate - history.bandLogStandard[band]));
  const misses = missesOf(outcomes, weights);
  const usual = usualScales(trend, bands);
  const tested = fitScales(misses, usual, bands);
  // Back-tests on smoothed deaths may widen the intervals, but not narrow them.
  const scales = history.isSmoothed ? tested.map((scale, band) => Math.max(scale, usual[band])) : tested;
  const leastShare = history.isSmoothed ? ERRORS.usualShareOfAllAges : 0;
  return {
    scale: toAges(scales),
    shareOfAllAges: Math.max(leastShare, fitShareOfAllAges(misses, scales, history, bands)),
    noiseVariances: history.exposures.map(
      (exposure, x) =>
        ERRORS.roughness ** 2 + countVariance(exposure * Math.exp(history.logStandard[x] + levels[x])),
    ),
  };
}

export function calibrationWarnings({ count }: BackTests, { isSmoothed }: History): Warning[] {
  if (count < FEWEST_TELLING_TESTS) {
    const message =
      'The series is too short to measure past errors well, so the intervals rest mostly on those usual in national populations. Use more years if you can.';
    return [{ code: 'INTERVALS_NOT_CALIBRATED', message }];
  }
  const message =
    'The deaths vary far less than counted ones do, as if modelled or smoothed. Their past errors would flatter the forecast, so the intervals are at least as wide as is usual in national populations.';
  return isSmoothed ? [{ code: 'INTERVALS_KEPT_WIDE', message }] : [];
}
