// The leading terms of the singular value decomposition of a matrix X, given by its `rows`:
//
//   X ≈ Σ d·u·vᵀ,   where v is a component's `pattern` and d·u its `scores`
//
// A model needs the first few terms only, so the full decomposition is never computed. One term comes from power
// iteration, v ← XᵀX·v, and several from ml-matrix's eigenvectors of XᵀX or XXᵀ.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { addScaled, dot, transposed, vector } from './vectors.js';

/** Row t is about `scores[t] · pattern`. The pattern has length 1, and its sum is not negative. */
export interface Component {
  pattern: Float64Array;
  scores: Float64Array;
  /** The share of the rows' sum of squares that it explains. */
  share: number;
}

function normalised(values: Float64Array): Float64Array {
  const length = Math.sqrt(dot(values, values));
  return length > 0 ? values.map((value) => value / length) : values.map(() => values.length ** -0.5);
}

function normalisedRowSum(rows: Float64Array[], weightOf: (t: number) => number): Float64Array {
  const total = new Float64Array(rows[0].length);
  rows.forEach((row, t) => addScaled(total, weightOf(t), row));
  return normalised(total);
}

/** Mortality has one dominant component, so this ends in a few steps. Null where it does not. */
function byPowerIteration(rows: Float64Array[]): Float64Array | null {
  let pattern = normalised(rows.reduce((best, row) => (dot(row, row) > dot(best, best) ? row : best)));
  for (let step = 0; step < 100; step++) {
    const previous = pattern;
    pattern = normalisedRowSum(rows, (t) => dot(rows[t], previous));
    if (pattern.every((value, x) => Math.abs(value - previous[x]) < 1e-13)) return pattern;
  }
  return null;
}

/** From the eigenvectors of the smaller of the two Gram matrices. */
function byEigenvectors(rows: Float64Array[], count: number): Float64Array[] {
  const isWide = rows.length < rows[0].length;
  const side = isWide ? rows : transposed(rows);
  const gram = new Matrix(side.map((left) => side.map((right) => dot(left, right))));
  const { eigenvectorMatrix } = new EigenvalueDecomposition(gram, { assumeSymmetric: true });
  return Array.from({ length: count }, (_, rank) => {
    const eigenvector = Float64Array.from(eigenvectorMatrix.getColumn(side.length - 1 - rank));
    return isWide ? normalisedRowSum(rows, (t) => eigenvector[t]) : eigenvector;
  });
}

/** The first `count` terms of the singular value decomposition; at most as many as rows, and as columns. */
export function leadingComponents(rows: Float64Array[], count: number): Component[] {
  const squares = rows.reduce((total, row) => total + dot(row, row), 0);
  const quick = count === 1 ? byPowerIteration(rows) : null;
  return (quick ? [quick] : byEigenvectors(rows, count)).map((found) => {
    const sign = found.reduce((total, value) => total + value) < 0 ? -1 : 1;
    const pattern = found.map((value) => sign * value);
    const scores = vector(rows.length, (t) => dot(rows[t], pattern));
    return { pattern, scores, share: squares > 0 ? dot(scores, scores) / squares : 0 };
  });
}
