// Newton's equations for a bilinear model. Split the parameters into the profiled (p) and the kept (k):
//
//   | A   Cᵀ | | step p |   | gradient p |
//   | C   D  | | step k | = | gradient k |
//
// A is block diagonal, with one small block for each position on the profiled axis, so it is cheap to eliminate.
// That leaves the Schur complement:
//
//   (D − C·A⁻¹·Cᵀ)·step k = gradient k − C·A⁻¹·gradient p
//
// In the code A's Cholesky factors are `blocks`, C is `crossInformation` and D `information`. No design matrix is
// built.
import { cholesky, choleskySolve, isPositiveDefinite } from '../cholesky.js';
import { addScaled, dot, vector } from '../vectors.js';
import type { BilinearModel, Evaluation, Factor } from './model.js';
import { type Matrix, matrixOf, rowsOf, subtractTile } from './tiles.js';

/** The predictor's derivative with respect to a free factor is the other factor of its product, its `partner`. */
interface FreeFactor {
  factor: Factor;
  partner: Factor;
  /** Its value at position p has the place `first + p * stride` among the profiled, or the kept, values. */
  first: number;
  stride: number;
}

export interface Layout {
  profiled: FreeFactor[];
  kept: FreeFactor[];
  profiledCount: number;
  /** Rounded up to an even number, for `subtractTile`. */
  keptCount: number;
  /** The constraint's weights on the kept values. */
  constraint: Float64Array | null;
}

export function layOut({ products, profiled: axis, constraint }: BilinearModel): Layout {
  const free = products
    .flatMap(([left, right]) => [
      { factor: left, partner: right },
      { factor: right, partner: left },
    ])
    .filter(({ factor }) => factor.isFree);
  const profiled = free
    .filter(({ factor }) => factor.axis === axis)
    .map((each, first, all) => ({ ...each, first, stride: all.length }));
  const kept: FreeFactor[] = [];
  let keptCount = 0;
  for (const each of free.filter(({ factor }) => factor.axis !== axis)) {
    kept.push({ ...each, first: keptCount, stride: 1 });
    keptCount += each.factor.values.length;
  }
  keptCount += keptCount % 2;
  const weights = constraint ? new Float64Array(keptCount) : null;
  for (const { factor, first } of kept) {
    if (factor === constraint?.factor) weights?.set(constraint.weights, first);
  }
  const profiledCount = profiled.length * profiled[0].factor.values.length;
  return { profiled, kept, profiledCount, keptCount, constraint: weights };
}

function gradientOf(factors: FreeFactor[], count: number, score: Float64Array): Float64Array {
  const gradient = new Float64Array(count);
  for (const { factor, partner, first, stride } of factors) {
    const [axis, slopeAxis, slopes] = [factor.axis, partner.axis, partner.values];
    for (let n = 0; n < score.length; n++)
      gradient[first + axis[n] * stride] += score[n] * slopes[slopeAxis[n]];
  }
  return gradient;
}

function addInformation(
  { values: matrix, width }: Matrix,
  row: FreeFactor,
  column: FreeFactor,
  weight: Float64Array,
): void {
  const [start, rowStep, columnStep] = [row.first * width + column.first, row.stride * width, column.stride];
  const [rows, columns] = [row.factor.axis, column.factor.axis];
  const { axis: leftAxis, values: left } = row.partner;
  const { axis: rightAxis, values: right } = column.partner;
  for (let n = 0; n < weight.length; n++) {
    matrix[start + rows[n] * rowStep + columns[n] * columnStep] +=
      weight[n] * left[leftAxis[n]] * right[rightAxis[n]];
  }
}

/** The observed information differs from the expected only between the two factors of one product. */
function addResidualCurvature(
  { values: matrix, width }: Matrix,
  row: FreeFactor,
  column: FreeFactor,
  score: Float64Array,
): void {
  if (row.partner !== column.factor) return;
  const [rows, columns] = [row.factor.axis, column.factor.axis];
  for (let n = 0; n < score.length; n++) {
    matrix[(row.first + rows[n]) * width + column.first + columns[n] * column.stride] -= score[n];
  }
}

/** The Cholesky factor of the information at each position of the profiled axis. */
function profiledBlocks({ profiled, profiledCount }: Layout, weight: Float64Array): Float64Array[][] {
  const size = profiled.length;
  const blocks = matrixOf(profiledCount, size);
  profiled.forEach((row, i) => {
    for (let j = 0; j <= i; j++) addInformation(blocks, row, { ...profiled[j], stride: 0 }, weight);
  });
  return Array.from({ length: profiledCount / size }, (_, p) => cholesky(rowsOf(blocks, size, p * size)));
}

/** Moves the profiled values by weighted least squares. `score` is each cell's weight times its residual. */
export function solveProfiled(layout: Layout, score: Float64Array, weight: Float64Array): void {
  const { profiled, profiledCount } = layout;
  const gradient = gradientOf(profiled, profiledCount, score);
  profiledBlocks(layout, weight).forEach((block, p) => {
    const step = choleskySolve(block, gradient.subarray(p * block.length, (p + 1) * block.length));
    profiled.forEach(({ factor }, j) => (factor.values[p] += step[j]));
  });
}

/**
 * Replaces `values` by L⁻¹·values, where L·Lᵀ = A. Returns the range that is not zero, which is
 * short for a cohort, as it meets only some ages and years.
 */
function solveLowerBlocks(blocks: Float64Array[][], values: Float64Array): { from: number; to: number } {
  const size = blocks[0].length;
  let from = 0;
  let to = values.length;
  while (from < to && values[from] === 0) from++;
  while (from < to && values[to - 1] === 0) to--;
  const [firstBlock, endBlock] = [Math.floor(from / size), Math.ceil(to / size)];
  for (let p = firstBlock; p < endBlock; p++) {
    for (let i = 0; i < size; i++) {
      const row = blocks[p][i];
      let rest = values[p * size + i];
      for (let k = 0; k < i; k++) rest -= row[k] * values[p * size + k];
      values[p * size + i] = row[i] > 0 ? rest / row[i] : 0;
    }
  }
  return { from: firstBlock * size, to: from < to ? endBlock * size : 0 };
}

/** Newton's equations for the kept values, with the profiled ones eliminated (the Schur complement). */
export interface ReducedSystem {
  /** The lower triangle. */
  information: Matrix;
  gradient: Float64Array;
  /** Each value's information before the elimination: the scale on which it is damped. */
  scales: Float64Array;
  /** The fall in deviance that the profiled values are predicted to give by themselves. */
  profiledGain: number;
}

export function reducedSystem(
  layout: Layout,
  { score, weight }: Evaluation,
  isObserved: boolean,
): ReducedSystem {
  const { profiled, kept, profiledCount, keptCount } = layout;
  const information = matrixOf(keptCount, keptCount);
  const crossInformation = matrixOf(keptCount, profiledCount);
  const add = (matrix: Matrix, row: FreeFactor, column: FreeFactor): void => {
    addInformation(matrix, row, column, weight);
    if (isObserved) addResidualCurvature(matrix, row, column, score);
  };
  kept.forEach((row, i) => {
    for (const column of kept.slice(0, i + 1)) add(information, row, column);
    for (const column of profiled) add(crossInformation, row, column);
  });
  const scales = vector(keptCount, (i) => information.values[i * keptCount + i] || 1);

  const blocks = profiledBlocks(layout, weight);
  const profiledGradient = gradientOf(profiled, profiledCount, score);
  solveLowerBlocks(blocks, profiledGradient);
  const gradient = gradientOf(kept, keptCount, score);
  const supports = rowsOf(crossInformation, keptCount).map((row, i) => {
    const support = solveLowerBlocks(blocks, row);
    gradient[i] -= dot(row, profiledGradient);
    return support;
  });
  const starts = Int32Array.from(supports, ({ from }, i) => Math.min(from, supports[i ^ 1].from));
  const ends = Int32Array.from(supports, ({ to }, i) => Math.max(to, supports[i ^ 1].to));
  for (let i = 0; i < keptCount; i += 2) {
    for (let j = 0; j <= i; j += 2) {
      subtractTile(
        information,
        i,
        j,
        crossInformation,
        Math.max(starts[i], starts[j]),
        Math.min(ends[i], ends[j]),
      );
    }
  }
  return { information, gradient, scales, profiledGain: dot(profiledGradient, profiledGradient) };
}

/** The step of the kept values under Marquardt's damping. Null if the matrix is not positive definite. */
export function dampedStep(
  { information, gradient, scales }: ReducedSystem,
  constraint: Float64Array | null,
  damping: number,
): Float64Array | null {
  const matrix = { ...information, values: information.values.slice() };
  const rows = rowsOf(matrix, matrix.width);
  rows.forEach((row, i) => (row[i] += damping * scales[i]));
  if (constraint) {
    // An augmented Lagrangian: it changes no feasible step, and removes negative curvature normal to the constraint.
    const penalty = 1 / constraint.reduce((total, value, i) => total + (value * value) / scales[i], 0);
    rows.forEach((row, i) => addScaled(row, penalty * constraint[i], constraint));
  }
  const lower = cholesky(rows);
  if (!isPositiveDefinite(lower)) return null;
  const step = choleskySolve(lower, gradient);
  if (constraint) {
    const correction = choleskySolve(lower, constraint);
    addScaled(step, -dot(constraint, step) / dot(constraint, correction), correction);
  }
  return step;
}
