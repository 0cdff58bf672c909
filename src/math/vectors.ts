// Vectors are Float64Arrays, and a matrix is an array of its rows.

export type Vector = ArrayLike<number>;

export function sum(values: Vector): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export const mean = (values: Vector): number => sum(values) / values.length;

export function dot(left: Vector, right: Vector): number {
  let total = 0;
  for (let i = 0; i < left.length; i++) total += left[i] * right[i];
  return total;
}

/** target += weight · values */
export function addScaled(target: Float64Array, weight: number, values: Vector): void {
  for (let i = 0; i < target.length; i++) target[i] += weight * values[i];
}

/** Several times quicker than `Float64Array.from` with a function. */
export function vector(length: number, valueAt: (position: number) => number): Float64Array {
  const values = new Float64Array(length);
  for (let i = 0; i < length; i++) values[i] = valueAt(i);
  return values;
}

/** Rows of zeros. */
export const zeros = (rows: number, columns: number): Float64Array[] =>
  Array.from({ length: rows }, () => new Float64Array(columns));

/**
 * Rows of zeros in one buffer, which is far quicker to make, and to send to another thread, than a buffer for each.
 * Any row that is kept or sent takes the whole buffer with it.
 */
export function packedZeros(rows: number, columns: number): Float64Array[] {
  const all = new Float64Array(rows * columns);
  const views: Float64Array[] = [];
  for (let row = 0; row < rows; row++) views.push(all.subarray(row * columns, (row + 1) * columns));
  return views;
}

/** Copies of the rows, in one buffer. */
export function packedCopy(rows: Float64Array[]): Float64Array[] {
  const copy = packedZeros(rows.length, rows[0].length);
  copy.forEach((row, i) => row.set(rows[i]));
  return copy;
}

export function columnMeans(rows: Float64Array[]): Float64Array {
  const means = new Float64Array(rows[0].length);
  for (const row of rows) addScaled(means, 1 / rows.length, row);
  return means;
}

/** Copies of the rows, with `centre` subtracted from each. */
export function centredOn(centre: Float64Array, rows: Float64Array[]): Float64Array[] {
  const centred = packedZeros(rows.length, centre.length);
  centred.forEach((row, t) => {
    for (let x = 0; x < row.length; x++) row[x] = rows[t][x] - centre[x];
  });
  return centred;
}

export const transposed = (rows: Float64Array[]): Float64Array[] =>
  Array.from(rows[0], (_, column) => vector(rows.length, (row) => rows[row][column]));

/** The divisor that scales a vector to sum to 1. If its sum is nearly 0, the one that scales it to length 1. */
export function unitSumDivisor(pattern: Vector): number {
  const [total, length] = [sum(pattern), Math.sqrt(dot(pattern, pattern))];
  return Math.abs(total) > 1e-6 * length ? total : length || 1;
}

/** The whole numbers from `first` to `last`, both included. */
export const range = (first: number, last: number): number[] =>
  Array.from({ length: Math.max(0, last - first + 1) }, (_, i) => first + i);

export const clamp = (value: number, low: number, high: number): number =>
  Math.min(high, Math.max(low, value));

/** Interpolates between order statistics, as R's default does (type 7 of Hyndman and Fan 1996). */
export function sortedQuantile(sorted: Vector, p: number): number {
  const position = p * (sorted.length - 1);
  const below = Math.floor(position);
  return sorted[below] + (position - below) * (sorted[Math.ceil(position)] - sorted[below]);
}

export const median = (values: Vector): number => sortedQuantile(Float64Array.from(values).sort(), 0.5);
