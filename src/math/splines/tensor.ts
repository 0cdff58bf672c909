// A tensor-product B-spline surface:
//
//   f(row, column) = Σ θ(i, j)·R(row, i)·C(column, j)
//
// R and C are the bases `rows` and `columns`, and θ(i, j) is `coefficients[i * columns.size + j]`. The full basis B
// = R ⊗ C is never formed: products with it are taken one axis at a time (Currie, Durbán and Eilers 2006).
import { type Vector, vector } from '../vectors.js';
import { type SplineBasis, basisTotals, splineValues, weightedSquares } from './b-spline.js';
import { type Band, bandEntry, emptyBand, rowStart } from './banded.js';

export interface Tensor {
  rows: SplineBasis;
  columns: SplineBasis;
}

const emptyTensorBand = ({ rows, columns }: Tensor): Band =>
  emptyBand(rows.size * columns.size, rows.degree * columns.size + columns.degree);

/** The surface along one row of points. */
export function tensorRow(
  { rows, columns }: Tensor,
  coefficients: Float64Array,
  row: number,
  into?: Float64Array,
): Float64Array {
  const mixed = new Array<number>(columns.size).fill(0);
  for (let k = 0; k <= rows.degree; k++) {
    const weight = rows.values[row * (rows.degree + 1) + k];
    const start = (rows.first[row] + k) * columns.size;
    for (let j = 0; j < columns.size; j++) mixed[j] += weight * coefficients[start + j];
  }
  return splineValues(columns, mixed, into);
}

/** Bᵀ·`heights`, from the first rows of points. */
export function tensorTotals({ rows, columns }: Tensor, heights: Vector[]): Float64Array {
  const totals = new Float64Array(rows.size * columns.size);
  heights.forEach((line, row) => {
    const across = basisTotals(columns, line);
    for (let k = 0; k <= rows.degree; k++) {
      const weight = rows.values[row * (rows.degree + 1) + k];
      const start = (rows.first[row] + k) * columns.size;
      for (let j = 0; j < columns.size; j++) totals[start + j] += weight * across[j];
    }
  });
  return totals;
}

/** Bᵀ·diag(`weights`)·B, from the first rows of points. */
export function tensorSquares(tensor: Tensor, weights: Vector[]): Band {
  const { rows, columns } = tensor;
  const { size, degree } = columns;
  const band = emptyTensorBand(tensor);
  weights.forEach((line, row) => {
    const across = weightedSquares(columns, line).values;
    const at = row * (rows.degree + 1);
    for (let a = 0; a <= rows.degree; a++) {
      for (let b = 0; b <= a; b++) {
        const weight = rows.values[at + a] * rows.values[at + b];
        const [lower, upper] = [(rows.first[row] + a) * size, (rows.first[row] + b) * size];
        for (let i = 0; i < size; i++) {
          for (let j = Math.max(0, i - degree); j <= i; j++) {
            const entry = weight * across[(i + 1) * degree + j];
            band.values[rowStart(band, lower + i) + upper + j] += entry;
            if (a > b && i > j) band.values[rowStart(band, lower + j) + upper + i] += entry;
          }
        }
      }
    }
  });
  return band;
}

/** The weight of the penalty in each direction. */
export type Penalties = Record<keyof Tensor, number>;

const SECOND_DIFFERENCE = [1, -2, 1];

/**
 * The weighted sums of the coefficients' squared second differences, from row to row and from column to column.
 * The first `freeRows` rows have no penalty between columns.
 */
export function tensorPenalty(tensor: Tensor, penalties: Penalties, freeRows: number = 0): Band {
  const band = emptyTensorBand(tensor);
  const { size } = tensor.columns;
  const addDifference = (start: number, stride: number, weight: number): void => {
    for (let a = 0; a < 3; a++) {
      const row = rowStart(band, start + a * stride) + start;
      for (let b = 0; b <= a; b++)
        band.values[row + b * stride] += weight * SECOND_DIFFERENCE[a] * SECOND_DIFFERENCE[b];
    }
  };
  for (let start = 0; start < band.size; start++) {
    if (start + 2 * size < band.size) addDifference(start, size, penalties.rows);
    if (start >= freeRows * size && (start % size) + 2 < size) addDifference(start, 1, penalties.columns);
  }
  return band;
}

/** The variance of the surface along one row of points, from the band of the coefficients' covariance. */
export function tensorVariance({ rows, columns }: Tensor, covariance: Band, row: number): Float64Array {
  const { size, degree } = columns;
  const mixed = emptyBand(size, degree);
  const at = row * (rows.degree + 1);
  for (let a = 0; a <= rows.degree; a++) {
    for (let b = 0; b <= rows.degree; b++) {
      const weight = rows.values[at + a] * rows.values[at + b];
      const [left, right] = [(rows.first[row] + a) * size, (rows.first[row] + b) * size];
      for (let i = 0; i < size; i++) {
        for (let j = Math.max(0, i - degree); j <= i; j++) {
          mixed.values[rowStart(mixed, i) + j] += weight * bandEntry(covariance, left + i, right + j);
        }
      }
    }
  }
  return vector(columns.first.length, (point) => {
    const [first, from] = [columns.first[point], point * (degree + 1)];
    let total = 0;
    for (let i = 0; i <= degree; i++) {
      for (let j = 0; j <= degree; j++) {
        total += columns.values[from + i] * columns.values[from + j] * bandEntry(mixed, first + i, first + j);
      }
    }
    return total;
  });
}
