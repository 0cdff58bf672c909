// B-splines, by the recurrence of Cox and de Boor (de Boor 1978). With `knots` t and degree d:
//
//   B(j, d) = w(j)·B(j, d − 1) + (1 − w(j + 1))·B(j + 1, d − 1),   w(j) = (x − t(j)) / (t(j + d) − t(j))
//
// w is `rising`. Below, B is the matrix with a row for each point and a column for each function.
import { type Vector, vector } from '../vectors.js';
import { type Band, emptyBand } from './banded.js';

/** B-splines at some points. At point i only the `degree + 1` functions from `first[i]` on are not zero. */
export interface SplineBasis {
  /** The number of functions. */
  size: number;
  degree: number;
  first: Int32Array;
  /** `values[i * (degree + 1) + k]` belongs to function `first[i] + k`. */
  values: Float64Array;
}

/** Adds `degree` knots beyond each end of ascending breakpoints, as far apart as the end's own. */
export function knotsAround(breaks: Vector, degree: number): Float64Array {
  const last = breaks.length - 1;
  return vector(breaks.length + 2 * degree, (position) => {
    const i = position - degree;
    if (i < 0) return breaks[0] + i * (breaks[1] - breaks[0]);
    return i > last ? breaks[last] + (i - last) * (breaks[last] - breaks[last - 1]) : breaks[i];
  });
}

export function bSplines(points: Vector, knots: Vector, degree: number): SplineBasis {
  const size = knots.length - degree - 1;
  const first = new Int32Array(points.length);
  const values = new Float64Array(points.length * (degree + 1));
  for (let i = 0; i < points.length; i++) {
    let span = degree;
    while (span < size - 1 && points[i] >= knots[span + 1]) span++;
    first[i] = span - degree;
    const row = values.subarray(i * (degree + 1));
    row[0] = 1;
    for (let order = 1; order <= degree; order++) {
      for (let k = order - 1; k >= 0; k--) {
        const left = knots[span - order + 1 + k];
        const rising = (points[i] - left) / (knots[span + 1 + k] - left);
        row[k + 1] += rising * row[k];
        row[k] *= 1 - rising;
      }
    }
  }
  return { size, degree, first, values };
}

/** B·`coefficients`: the spline at the basis's points. */
export function splineValues(
  { degree, first, values }: SplineBasis,
  coefficients: Vector,
  into: Float64Array = new Float64Array(first.length),
): Float64Array {
  for (let i = 0, at = 0; i < first.length; i++) {
    let value = 0;
    for (let j = first[i], last = j + degree; j <= last; j++) value += values[at++] * coefficients[j];
    into[i] = value;
  }
  return into;
}

/** Bᵀ·`heights` */
export function basisTotals({ size, degree, first, values }: SplineBasis, heights: Vector): Float64Array {
  const totals = new Float64Array(size);
  for (let i = 0, at = 0; i < first.length; i++) {
    for (let k = 0; k <= degree; k++) totals[first[i] + k] += values[at++] * heights[i];
  }
  return totals;
}

/** Bᵀ·diag(`weights`)·B */
export function weightedSquares({ size, degree, first, values }: SplineBasis, weights: Vector): Band {
  const band = emptyBand(size, degree);
  for (let point = 0, at = 0; point < first.length; point++, at += degree + 1) {
    if (weights[point] === 0) continue;
    for (let i = 0; i <= degree; i++) {
      const row = (first[point] + i + 1) * degree + first[point];
      const weighted = weights[point] * values[at + i];
      for (let j = 0; j <= i; j++) band.values[row + j] += weighted * values[at + j];
    }
  }
  return band;
}
