// The Cholesky factorisation A = L·Lᵀ of a dense symmetric matrix:
//
//   L(i, j) = (A(i, j) − Σ L(i, k)·L(j, k)) / L(j, j),   L(i, i) = √(A(i, i) − Σ L(i, k)²),   over k < j
//
// A is `matrix` and L `lower`. ml-matrix has one too, but it takes over twice as long at the size of a model's
// equations, and cannot solve with a singular matrix. Banded matrices are stored differently: see
// splines/banded.ts.
import { type Vector, zeros } from './vectors.js';

/** A(i, j) − Σ L(i, k)·L(j, k) */
function remainderOf(entry: number, row: Float64Array, pivotRow: Float64Array, j: number): number {
  let remainder = entry;
  for (let k = 0; k < j; k++) remainder -= row[k] * pivotRow[k];
  return remainder;
}

/** L(i, j) to L(i + 3, j). A lone sum waits for each subtraction before the next, so four take little longer. */
function fillFourRows(matrix: Float64Array[], lower: Float64Array[], i: number, j: number): void {
  const pivotRow = lower[j];
  const firstRow = lower[i];
  const secondRow = lower[i + 1];
  const thirdRow = lower[i + 2];
  const fourthRow = lower[i + 3];
  let first = matrix[i][j];
  let second = matrix[i + 1][j];
  let third = matrix[i + 2][j];
  let fourth = matrix[i + 3][j];
  for (let k = 0; k < j; k++) {
    const factor = pivotRow[k];
    first -= firstRow[k] * factor;
    second -= secondRow[k] * factor;
    third -= thirdRow[k] * factor;
    fourth -= fourthRow[k] * factor;
  }
  firstRow[j] = first / pivotRow[j];
  secondRow[j] = second / pivotRow[j];
  thirdRow[j] = third / pivotRow[j];
  fourthRow[j] = fourth / pivotRow[j];
}

/**
 * Reads only the lower triangle. A pivot that is zero or negative gives a zero column, so a singular covariance
 * can be factored, and `choleskySolve` gives 0 for that unknown.
 */
export function cholesky(matrix: Float64Array[]): Float64Array[] {
  const size = matrix.length;
  const lower = zeros(size, size);
  for (let j = 0; j < size; j++) {
    const pivotRow = lower[j];
    const square = remainderOf(matrix[j][j], pivotRow, pivotRow, j);
    const pivot = (pivotRow[j] = square > 1e-13 * matrix[j][j] ? Math.sqrt(square) : 0);
    if (!(pivot > 0)) continue;
    let i = j + 1;
    for (; i + 3 < size; i += 4) fillFourRows(matrix, lower, i, j);
    for (; i < size; i++) lower[i][j] = remainderOf(matrix[i][j], lower[i], pivotRow, j) / pivot;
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
