// Chooses HYNDMAN_ULLAH_WEIGHTED's `decay` by its one-step errors inside the sample, as Hyndman and Shang
// (2009) do.
import { addScaled, dot, range, sum, vector } from '../../../math/vectors.js';
import type { Surface } from '../../population.js';
import { decomposeCurves, geometricWeights } from './decompose.js';

const CANDIDATES = [0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4];
const TEST_YEARS = 10;
/** Smooth curves have hardly more dimensions than this, and the search is far quicker in so few. */
const DIMENSIONS = 20;

/**
 * The squared error of curve `next` when it is forecast from those before, with scores that walk with drift.
 */
function oneStepError(curves: Surface, years: number[], next: number, decay: number, count: number): number {
  const weights = geometricWeights(years.slice(0, next), decay);
  const { mean, patterns, scores } = decomposeCurves(
    curves.slice(0, next),
    weights,
    Math.min(count, next - 1),
  );
  const ahead = (years[next] - years[next - 1]) / (years[next - 1] - years[0]);
  const error = mean.map((value, x) => value - curves[next][x]);
  scores.forEach((own, j) => addScaled(error, own[next - 1] + ahead * (own[next - 1] - own[0]), patterns[j]));
  return dot(error, error);
}

/** The decay that would best have forecast each of the last years from those before it. */
export function estimateDecay(logRates: Surface, years: number[], count: number): number {
  const dimensions = Math.min(Math.max(DIMENSIONS, 2 * count), years.length - 1, logRates[0].length);
  const { scores } = decomposeCurves(logRates, new Float64Array(years.length).fill(1), dimensions);
  const curves = years.map((_, i) => vector(dimensions, (j) => scores[j][i]));
  const tested = range(Math.max(2, years.length - TEST_YEARS), years.length - 1);
  const errors = CANDIDATES.map((decay) =>
    sum(tested.map((next) => oneStepError(curves, years, next, decay, count))),
  );
  // A short series can fit every candidate equally well, and rounding must not choose among them.
  const least = Math.min(...errors);
  return CANDIDATES[errors.findIndex((error) => error <= least * (1 + 1e-6) + 1e-18)];
}
