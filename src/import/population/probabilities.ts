import type { AgeGroup } from '../../mortality/ages.js';
import { separationFactors } from '../../mortality/life-table/separation.js';
import type { Sex } from '../../mortality/population.js';
import { refusal } from '../refusal.js';
import type { YearRow } from '../table/table.js';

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

/** q = 1 − l(x + n)/l(x). Survivors are counted at exact ages, so each group reaches to the next of them. */
export function probabilitiesFromSurvivors(row: YearRow, year: number): YearRow {
  const { values: lx, ages } = row;
  const rise = lx.findIndex((alive, x) => alive > lx[x - 1]);
  if (rise >= 0) {
    const cause = `the survivors of ${year} rise at age ${ages[rise].age}, from ${lx[rise - 1]} to ${lx[rise]}. Check that the column holds a life table's lx.`;
    throw refusal(row.file, row.lines[rise], cause);
  }
  return {
    ...row,
    ages: ages.map(({ age, width }, x) => ({
      age,
      width: x + 1 < ages.length ? ages[x + 1].age - age : width,
    })),
    values: lx.map((alive, x) => 1 - lx[x + 1] / alive),
  };
}
