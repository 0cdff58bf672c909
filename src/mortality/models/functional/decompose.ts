// Weighted functional principal components (Hyndman and Shang 2009):
//
//   curve(x, t) = μ(x) + Σ φ_j(x)·k_j(t) + residual(x, t)
//
// In the code μ is `mean`, the φ are `patterns`, each of length 1, and the k are `scores`.
import { leadingComponents } from '../../../math/svd.js';
import { addScaled, centredOn, dot, sum, vector, zeros } from '../../../math/vectors.js';
import type { Surface } from '../../population.js';

/** Each curve is `mean` + Σ `scores[j][i]`·`patterns[j]` + `residuals[i]`. */
export interface Decomposition {
  mean: Float64Array;
  patterns: Float64Array[];
  scores: Float64Array[];
  residuals: Surface;
  /** Each pattern's share of the weighted curves' sum of squares. */
  varianceExplained: number[];
  /** One for each curve. They sum to 1. */
  weights: Float64Array;
}

/** Hyndman and Shang (2009): a year counts 1 − `decay` times as much as the next. */
export const geometricWeights = (years: number[], decay: number): Float64Array =>
  vector(years.length, (i) => (1 - decay) ** (years[years.length - 1] - years[i]));

/** Takes from each row its part along a pattern of length 1, and returns the sizes of those parts. */
export function removePattern(rows: Surface, pattern: Float64Array): Float64Array {
  const scores = vector(rows.length, (i) => dot(rows[i], pattern));
  rows.forEach((row, i) => addScaled(row, -scores[i], pattern));
  return scores;
}

/**
 * The weighted mean of some curves, and the first `count` principal components of weight·(curve − mean). A
 * curve with no weight shapes neither, and still gets its scores.
 */
export function decomposeCurves(
  curves: Surface,
  relativeWeights: Float64Array,
  count: number,
): Decomposition {
  const total = sum(relativeWeights);
  const weights = relativeWeights.map((weight) => weight / total);
  const mean = new Float64Array(curves[0].length);
  curves.forEach((curve, i) => addScaled(mean, weights[i], curve));
  const residuals = centredOn(mean, curves);
  const weighted = zeros(curves.length, mean.length);
  weighted.forEach((row, i) => addScaled(row, weights[i], residuals[i]));
  const squares = sum(weighted.map((row) => dot(row, row)));

  const patterns = leadingComponents(weighted, count).map(({ pattern }) => pattern);
  // Each is scored on what the earlier ones left, so a pattern beyond the curves' rank scores nothing.
  const scores = patterns.map((pattern) => removePattern(residuals, pattern));
  const varianceExplained = scores.map((own) =>
    squares > 0 ? sum(own.map((score, i) => (score * weights[i]) ** 2)) / squares : 0,
  );
  return { mean, patterns, scores, residuals, varianceExplained, weights };
}

/** Each row times the square root of `ageWeights`, so that plain sums of squares become weighted ones. */
export const weighAges = (rows: Surface, ageWeights: Float64Array | null): Surface =>
  ageWeights ? rows.map((row) => row.map((value, x) => value * Math.sqrt(ageWeights[x]))) : rows;

/** As `decomposeCurves`, with each age's squared errors weighted too. The patterns still have length 1. */
export function decomposeByAgeWeight(
  curves: Surface,
  yearWeights: Float64Array,
  ageWeights: Float64Array | null,
  count: number,
): Decomposition {
  const found = decomposeCurves(weighAges(curves, ageWeights), yearWeights, count);
  if (!ageWeights) return found;
  const inverse = ageWeights.map((weight) => 1 / weight);
  const patterns = weighAges(found.patterns, inverse);
  const lengths = patterns.map((pattern) => Math.sqrt(dot(pattern, pattern)));
  return {
    ...found,
    mean: weighAges([found.mean], inverse)[0],
    patterns: patterns.map((pattern, j) => pattern.map((value) => value / lengths[j])),
    scores: found.scores.map((own, j) => own.map((score) => score * lengths[j])),
    residuals: weighAges(found.residuals, inverse),
  };
}

/**
 * The covariance between ages of the residuals, times 1 + Σw² for the error that they cause in the weighted
 * mean.
 */
export function unexplainedCovariance({ mean, residuals, weights }: Decomposition): Float64Array[] {
  const covariance = zeros(mean.length, mean.length);
  const withMean = 1 + dot(weights, weights);
  residuals.forEach((residual, i) =>
    covariance.forEach((row, x) => addScaled(row, withMean * weights[i] * residual[x], residual)),
  );
  return covariance;
}
