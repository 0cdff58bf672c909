// Random vectors with mean 0 and a given covariance Σ, in time linear in their length. The usual L·z, with Σ =
// L·Lᵀ, takes quadratic time for every draw. Here 512 such vectors are computed once (the `bank`), and
//
//   draw = (±bank[i] ± bank[j]) / √2,   with i, j and the signs random
//
// The z behind the bank are made exactly uncorrelated, so draws have exactly that mean and covariance. There are
// half a million outcomes, and their distribution is close to normal.
import { cholesky } from './cholesky.js';
import { RandomStream } from './random.js';
import { addScaled, dot, vector, zeros } from './vectors.js';

const BANK_SIZE = 512;
const standardColumns: Float64Array[] = [];

/** Columns of normal numbers, made uncorrelated and of variance 1 by Gram-Schmidt. Their seed is fixed. */
function uncorrelatedNormals(count: number): Float64Array[] {
  while (standardColumns.length < count) {
    const random = new RandomStream('noise design', { seed: 0, path: standardColumns.length });
    const column = vector(BANK_SIZE, () => random.normal());
    for (const earlier of standardColumns) addScaled(column, -dot(column, earlier) / BANK_SIZE, earlier);
    const deviation = Math.sqrt(dot(column, column) / BANK_SIZE);
    standardColumns.push(column.map((value) => value / deviation));
  }
  return standardColumns;
}

function noiseBank(covariance: Float64Array[]): Float64Array[] {
  const columns = uncorrelatedNormals(covariance.length);
  const bank = zeros(BANK_SIZE, covariance.length);
  cholesky(covariance).forEach((row, x) => {
    const values = new Float64Array(BANK_SIZE);
    for (let j = 0; j <= x; j++) if (row[j] !== 0) addScaled(values, row[j], columns[j]);
    for (let i = 0; i < BANK_SIZE; i++) bank[i][x] = values[i];
  });
  return bank;
}

/** Adds `weight` times one draw to `into`. */
export type AddNoise = (random: RandomStream, weight: number, into: Float64Array) => void;

export function correlatedNoise(covariance: Float64Array[]): AddNoise {
  let bank: Float64Array[] | undefined;
  return (random, weight, into) => {
    bank ??= noiseBank(covariance);
    const i = random.below(2 * BANK_SIZE);
    const j = random.below(2 * BANK_SIZE);
    const first = bank[i >> 1];
    const second = bank[j >> 1];
    const firstWeight = (i & 1 ? weight : -weight) * Math.SQRT1_2;
    const secondWeight = (j & 1 ? weight : -weight) * Math.SQRT1_2;
    for (let x = 0; x < into.length; x++) into[x] += firstWeight * first[x] + secondWeight * second[x];
  };
}
