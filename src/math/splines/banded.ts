// Symmetric band matrices, which the normal equations of a spline are. Their Cholesky factor costs size·bandwidth²
// in place of size³/3: twenty times less for a P-spline surface.

/**
 * The lower band of a symmetric matrix, or a lower triangle, with no entry further than `bandwidth` from the
 * diagonal. Entry (i, j), for i − bandwidth ≤ j ≤ i, is `values[rowStart(band, i) + j]`.
 */
export interface Band {
  size: number;
  bandwidth: number;
  values: Float64Array;
}

export const emptyBand = (size: number, bandwidth: number): Band => ({
  size,
  bandwidth,
  values: new Float64Array(size * (bandwidth + 1)),
});

export const rowStart = ({ bandwidth }: Band, row: number): number => (row + 1) * bandwidth;

/** Any entry of a symmetric band. */
export function bandEntry(band: Band, i: number, j: number): number {
  return Math.abs(i - j) > band.bandwidth ? 0 : band.values[rowStart(band, Math.max(i, j)) + Math.min(i, j)];
}

/** left + weight · right */
export function addBands(left: Band, weight: number, right: Band): Band {
  const values = left.values.slice();
  for (let i = 0; i < values.length; i++) values[i] += weight * right.values[i];
  return { size: left.size, bandwidth: left.bandwidth, values };
}

/** The trace of the product of two symmetric bands of one shape. */
export function traceOfProduct(left: Band, right: Band): number {
  let total = 0;
  for (let i = 0; i < left.values.length; i++) total += 2 * left.values[i] * right.values[i];
  for (let i = left.bandwidth; i < left.values.length; i += left.bandwidth + 1)
    total -= left.values[i] * right.values[i];
  return total;
}

/** The lower triangle L with L·Lᵀ = `band`. A pivot lost to rounding is raised, which acts as a tiny ridge penalty. */
export function bandCholesky(band: Band): Band {
  const { size, bandwidth } = band;
  const values = band.values.slice();
  for (let i = 0; i < size; i++) {
    const row = (i + 1) * bandwidth;
    const first = Math.max(0, i - bandwidth);
    for (let j = first; j <= i; j++) {
      const other = (j + 1) * bandwidth;
      let remainder = values[row + j];
      for (let k = first; k < j; k++) remainder -= values[row + k] * values[other + k];
      values[row + j] =
        j < i
          ? remainder / values[other + j]
          : Math.sqrt(Math.max(remainder, 1e-14 * values[row + i], 1e-100));
    }
  }
  return { size, bandwidth, values };
}

/** Solves L·x = `right`, in place. */
function solveLower({ size, bandwidth, values }: Band, right: Float64Array): Float64Array {
  for (let i = 0; i < size; i++) {
    const row = (i + 1) * bandwidth;
    let remainder = right[i];
    for (let k = Math.max(0, i - bandwidth); k < i; k++) remainder -= values[row + k] * right[k];
    right[i] = remainder / values[row + i];
  }
  return right;
}

/** Solves Lᵀ·x = `right`, in place. */
export function solveUpper({ size, bandwidth, values }: Band, right: Float64Array): Float64Array {
  for (let i = size - 1; i >= 0; i--) {
    const row = (i + 1) * bandwidth;
    const value = (right[i] /= values[row + i]);
    for (let k = Math.max(0, i - bandwidth); k < i; k++) right[k] -= values[row + k] * value;
  }
  return right;
}

/** Solves L·Lᵀ·x = `right`. */
export const bandSolve = (lower: Band, right: Float64Array): Float64Array =>
  solveUpper(lower, solveLower(lower, right.slice()));

/**
 * The entries of (L·Lᵀ)⁻¹ inside the band, which need none of those outside it (Takahashi's recurrence). They
 * are all that a smoother's effective dimension and pointwise variances call for.
 */
export function bandOfInverse({ size, bandwidth, values: lower }: Band): Band {
  const inverse = emptyBand(size, bandwidth);
  const { values } = inverse;
  const column = new Float64Array(size);
  const product = new Float64Array(size);
  for (let j = size - 1; j >= 0; j--) {
    const last = Math.min(size - 1, j + bandwidth);
    const pivot = lower[(j + 1) * bandwidth + j];
    for (let i = j + 1; i <= last; i++) {
      const row = (i + 1) * bandwidth;
      const entry = (column[i] = lower[row + j] / pivot);
      let total = values[row + i] * entry;
      for (let k = j + 1; k < i; k++) {
        total += values[row + k] * column[k];
        product[k] += values[row + k] * entry;
      }
      product[i] = total;
    }
    let diagonal = 1 / (pivot * pivot);
    for (let i = j + 1; i <= last; i++) {
      values[(i + 1) * bandwidth + j] = -product[i];
      diagonal += product[i] * column[i];
    }
    values[(j + 1) * bandwidth + j] = diagonal;
  }
  return inverse;
}

/** xᵀ·`band`·x */
export function quadraticForm({ size, bandwidth, values }: Band, x: Float64Array): number {
  let total = 0;
  for (let i = 0; i < size; i++) {
    const row = (i + 1) * bandwidth;
    let across = values[row + i] * x[i];
    for (let k = Math.max(0, i - bandwidth); k < i; k++) across += 2 * values[row + k] * x[k];
    total += across * x[i];
  }
  return total;
}
