// The hierarchical model of Raftery et al. (2013). From life expectancy e, the gain over the next five years
// is
//
//   k·L(A·(e − Δ1 − Δ2/2)/Δ2) + (z − k)·L(A·(e − Δ1 − Δ2 − Δ3 − Δ4/2)/Δ4) + noise
//
// with L the logistic function and A = ln 81. So gains rise to k, and later settle at z. Each member's six
// parameters, its `curve`, are truncated normals about the group's `means`, with standard deviations
// `spreads`.
import { logistic } from '../../../math/special.js';
import { clamp } from '../../../math/vectors.js';

export const PERIOD_YEARS = 5;

interface CurveParameter {
  name: string;
  /** All lie between 0 and this. */
  upper: number;
  /** The group's mean is a priori normal, within the bounds. */
  priorMean: number;
  priorDeviation: number;
  /** The members' variance around it is inverse gamma, with shape 2 and the square of this as its rate. */
  priorSpread: number;
}

/** The deviations and spreads are the defaults in the manual of the R package bayesLife. */
export const CURVE_PARAMETERS: CurveParameter[] = [
  { name: 'delta1', upper: 100, priorMean: 13.2, priorDeviation: 3.844, priorSpread: 15.6 },
  { name: 'delta2', upper: 100, priorMean: 40.9, priorDeviation: 4.035, priorSpread: 23.65 },
  { name: 'delta3', upper: 100, priorMean: 9.5, priorDeviation: 11.538, priorSpread: 14.51 },
  { name: 'delta4', upper: 100, priorMean: 22.1, priorDeviation: 5.639, priorSpread: 14.72 },
  { name: 'k', upper: 10, priorMean: 2.75, priorDeviation: 0.901, priorSpread: 3.451 },
  { name: 'z', upper: 1.15, priorMean: 0.63, priorDeviation: 0.4, priorSpread: 0.567 },
];

/** A. Each logistic then climbs from 10% to 90% over its own Δ. */
const STEEPNESS = Math.log(81);

/** A curve holds the four Δ and then k and z, in the order of CURVE_PARAMETERS. */
export const DELTAS = 4;
export const K = 4;
export const Z = 5;

export const firstLogistic = (curve: Float64Array, expectancy: number): number =>
  logistic(STEEPNESS * ((expectancy - curve[0]) / curve[1] - 0.5));

export const secondLogistic = (curve: Float64Array, expectancy: number): number =>
  logistic(STEEPNESS * ((expectancy - curve[0] - curve[1] - curve[2]) / curve[3] - 0.5));

export const expectedGain = (curve: Float64Array, expectancy: number): number =>
  curve[K] * firstLogistic(curve, expectancy) + (curve[Z] - curve[K]) * secondLogistic(curve, expectancy);

/** One member's five-year gains, and the life expectancy from which each was made. */
export interface Gains {
  from: number[];
  gain: number[];
  /** The last known life expectancy, from which the forecast starts. */
  last: number;
}

/** Of the life expectancies from which the group's gains were made. */
export type ObservedRange = [lowest: number, median: number, highest: number];

/**
 * Gains are steadier where lives are longer. `noise` holds the log of their standard deviation at the
 * median, and its slopes below and above that. Outside the range it stays as at the edge.
 */
export function logNoise(noise: Float64Array, observedRange: ObservedRange, expectancy: number): number {
  const distance = clamp(expectancy, observedRange[0], observedRange[2]) - observedRange[1];
  return noise[0] + noise[distance < 0 ? 1 : 2] * distance;
}
export const NOISE_PARAMETERS = 3;
