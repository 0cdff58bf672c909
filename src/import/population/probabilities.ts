import type { AgeGroup } from '../../mortality/ages.js';
import { separationFactors } from '../../mortality/life-table/separation.js';
import type { Sex } from '../../mortality/population.js';

const MOST_ROUNDS = 200;

/**
 * The rates whose default life table has these probabilities of dying: m = q / (n − (n − a)q). Since a depends on
 * the rates, the two are found in turn. An open group's q, and a last q of 1, say nothing about the rate.
 */
export function ratesFromProbabilities(qx: Float64Array, ages: AgeGroup[], sex: Sex): Float64Array {
  const last = qx.findLastIndex((q) => !Number.isNaN(q));
  const widthOf = (x: number): number => (x === last && qx[x] === 1 ? NaN : (ages[x].width ?? NaN));
  const separate = separationFactors({ ages, sex, infantRule: 'COALE_DEMENY', separation: 'GRADED' });
  let rates = qx.map((q, x) => q / widthOf(x));
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const before = rates;
    const { ax } = separate(before.map((rate) => rate || 0));
    rates = qx.map((q, x) => q / (widthOf(x) - (widthOf(x) - ax[x]) * q));
    if (!rates.some((rate, x) => Math.abs(rate - before[x]) > 1e-14 * rate)) break;
  }
  return rates;
}
