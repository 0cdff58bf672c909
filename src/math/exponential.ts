// A fast exponential for log death rates, from a table and a Taylor series:
//
//   exp(x) = exp(node)·(1 + r + r²/2 + r³/6),   r = x − node,   |r| ≤ 1/512
//
// It is good to 12 digits, and several times quicker than Math.exp, which would be most of a simulation's work.
import { vector } from './vectors.js';

const LOWEST = -24;
const NODES_PER_UNIT = 256;
const TABLE = vector(28 * NODES_PER_UNIT, (i) => Math.exp(LOWEST + (i + 0.5) / NODES_PER_UNIT));

/** Replaces each value by its exponential. Outside the table, from −24 to 4, it uses Math.exp. */
export function exponentiate(values: Float64Array): void {
  const table = TABLE;
  for (let i = 0; i < values.length; i++) {
    const position = (values[i] - LOWEST) * NODES_PER_UNIT;
    if (position >= 0 && position < table.length) {
      const node = position | 0;
      const r = (position - node - 0.5) * (1 / NODES_PER_UNIT);
      values[i] = table[node] * (1 + r * (1 + r * (1 / 2 + r * (1 / 6))));
    } else {
      values[i] = Math.exp(values[i]);
    }
  }
}
