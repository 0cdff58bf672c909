// The update target −= S·Sᵀ, which is most of a bilinear fit's time. It works on tiles of 2 × 2 entries, which
// halves the reads from memory.

/** Stored row by row. */
export interface Matrix {
  values: Float64Array;
  width: number;
}

export const matrixOf = (rows: number, width: number): Matrix => ({
  values: new Float64Array(rows * width),
  width,
});

export const rowsOf = ({ values, width }: Matrix, count: number, first: number = 0): Float64Array[] =>
  Array.from({ length: count }, (_, i) => values.subarray((first + i) * width, (first + i + 1) * width));

/**
 * Subtracts from the entries of `target` at rows i, i + 1 and columns j, j + 1 the dot products of those rows of
 * S, over its columns `from` up to `to`.
 */
export function subtractTile(
  target: Matrix,
  i: number,
  j: number,
  { values, width }: Matrix,
  from: number,
  to: number,
): void {
  let topLeft = 0;
  let topRight = 0;
  let bottomLeft = 0;
  let bottomRight = 0;
  const end = i * width + to;
  for (let row = i * width + from, column = j * width + from; row < end; row++, column++) {
    const top = values[row];
    const bottom = values[row + width];
    const left = values[column];
    const right = values[column + width];
    topLeft += top * left;
    topRight += top * right;
    bottomLeft += bottom * left;
    bottomRight += bottom * right;
  }
  const corner = i * target.width + j;
  target.values[corner] -= topLeft;
  target.values[corner + 1] -= topRight;
  target.values[corner + target.width] -= bottomLeft;
  target.values[corner + target.width + 1] -= bottomRight;
}
