// The robust step of Hyndman and Ullah (2007). The curves are centred on their L1 median, and components that
// outliers cannot pull are found by projection pursuit (Hubert, Rousseeuw and Verboven 2002). With v a
// curve's sum of squared residuals and s the median of v, a curve is an outlier where v ≥ s + λ√s.
import { addScaled, centredOn, columnMeans, dot, median, vector } from '../../../math/vectors.js';
import type { AgeGroup } from '../../ages.js';
import type { Surface } from '../../population.js';
import { removePattern } from './decompose.js';

/** λ, at the paper's value. */
const EFFICIENCY = 3;

/** The curve with the least total distance to the others, by Weiszfeld's iteration. */
function l1Median(curves: Surface): Float64Array {
  let centre = columnMeans(curves);
  for (let step = 0; step < 200; step++) {
    const move = new Float64Array(centre.length);
    let total = 0;
    for (const offset of centredOn(centre, curves)) {
      const weight = 1 / Math.max(Math.sqrt(dot(offset, offset)), 1e-12);
      addScaled(move, weight, offset);
      total += weight;
    }
    centre = centre.map((value, x) => value + move[x] / total);
    if (Math.sqrt(dot(move, move)) < 1e-6 * total) break;
  }
  return centre;
}

function pairsWithin(sorted: Float64Array, distance: number): number {
  let pairs = 0;
  for (let low = 0, high = 1; high < sorted.length; high++) {
    while (sorted[high] - sorted[low] > distance) low++;
    pairs += high - low;
  }
  return pairs;
}

/** The scale Qn, which is the first quartile of the distances between pairs, or `floor` if that is more. */
function pairwiseScale(values: Float64Array, floor: number): number {
  const sorted = values.toSorted();
  const rank = (sorted.length * (sorted.length - 1)) / 8;
  if (pairsWithin(sorted, floor) >= rank) return floor;
  let [low, high] = [floor, sorted[sorted.length - 1] - sorted[0]];
  for (let step = 0; step < 40; step++) {
    const middle = (low + high) / 2;
    if (pairsWithin(sorted, middle) >= rank) high = middle;
    else low = middle;
  }
  return high;
}

/**
 * Projection pursuit (Hubert et al. 2002): of the rows' own directions, the one along which most rows spread.
 */
function widestDirection(rows: Surface, candidates: Surface): Float64Array | null {
  let widest: Float64Array | null = null;
  let scale = 0;
  for (const row of candidates) {
    const length = Math.sqrt(dot(row, row));
    if (length < 1e-9) continue;
    const spread = pairwiseScale(
      vector(rows.length, (i) => dot(rows[i], row) / length),
      scale,
    );
    if (spread > scale) [widest, scale] = [row.map((value) => value / length), spread];
  }
  return widest;
}

/** With v a row's sum of squares and s their median: whether v ≥ s + 3√s. */
function farOut(residuals: Surface): boolean[] {
  const errors = residuals.map((residual) => dot(residual, residual));
  const typical = median(errors);
  return errors.map((error) => error > 1e-12 && error >= typical + EFFICIENCY * Math.sqrt(typical));
}

/** Whether each curve is one that `count` robust components describe far worse than they do most. */
export function outlyingCurves(curves: Surface, ages: AgeGroup[], count: number): boolean[] {
  // An age group counts once for each of its years, so that the threshold means the same for any grouping.
  const spread = curves.map((curve) => curve.map((value, x) => value * Math.sqrt(ages[x].width ?? 1)));
  const centre = l1Median(spread);
  const pursue = (candidatesOf: (residuals: Surface) => Surface): boolean[] => {
    const residuals = centredOn(centre, spread);
    // Each component fits one curve exactly, and the median error must stay that of a curve that is not.
    for (let j = 0; j < Math.min(count, Math.floor((curves.length - 1) / 2)); j++) {
      const direction = widestDirection(residuals, candidatesOf(residuals));
      if (direction) removePattern(residuals, direction);
    }
    return farOut(residuals);
  };
  const published = pursue((residuals) => residuals);
  // An outlier that is itself chosen as a direction is fitted exactly, and so missed. A second pursuit rules
  // that out.
  const unmasked = pursue((residuals) => {
    const isFar = farOut(residuals);
    return residuals.filter((_, i) => !isFar[i]);
  });
  return published.map((isOutlier, i) => isOutlier || unmasked[i]);
}
