// The Cholesky factorisation A = L·Lᵀ of a dense symmetric matrix:
//
//   L(i, j) = (A(i, j) − Σ L(i, k)·L(j, k)) / L(j, j),   L(i, i) = √(A(i, i) − Σ L(i, k)²),   over k < j
//
// A is `matrix` and L `lower`. ml-matrix has one too, but it takes over twice as long at the size of a model's
// equations, and cannot solve with a singular matrix. Banded matrices are stored differently: see
// splines/banded.ts.
import { type Vector, zeros } from './vectors.js';

/**
 * Reads only the lower triangle. A pivot that is zero or negative gives a zero column, so a singular covariance
 * can be factored, and `choleskySolve` gives 0 for that unknown.
 */
export function cholesky(matrix: Float64Array[]): Float64Array[] {
  const lower = zeros(matrix.length, matrix.length);
  for (let i = 0; i < matrix.length; i++) {
    const row = lower[i];
    for (let j = 0; j <= i; j++) {
      const other = lower[j];
      let remainder = matrix[i][j];
      for (let k = 0; k < j; k++) remainder -= row[k] * other[k];
      if (j < i) row[j] = other[j] > 0 ? remainder / other[j] : 0;
      else row[i] = remainder > 1e-13 * matrix[i][i] ? Math.sqrt(remainder) : 0;
    }
  }
  return lower;
}

/** Whether the matrix that has this Cholesky factor is positive definite. */
export const isPositiveDefinite = (lower: Float64Array[]): boolean => lower.every((row, i) => row[i] > 0);

/** Solves L·Lᵀ·x = `right`. */
export function choleskySolve(lower: Float64Array[], right: Vector): Float64Array {
  const x = Float64Array.from(right);
  for (let i = 0; i < x.length; i++) {
    const row = lower[i];
    let remainder = x[i];
    for (let k = 0; k < i; k++) remainder -= row[k] * x[k];
    x[i] = row[i] > 0 ? remainder / row[i] : 0;
  }
  for (let i = x.length - 1; i >= 0; i--) {
    const row = lower[i];
    const value = (x[i] = row[i] > 0 ? x[i] / row[i] : 0);
    for (let k = 0; k < i; k++) x[k] -= row[k] * value;
  }
  return x;
}
