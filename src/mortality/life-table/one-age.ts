// A measure with the death rate of one age changed, for every age in turn.
//
// A new life table for each age takes time in the square of the ages. For life expectancy in single ages there is no
// need: those who die in the year lose the rest of it, and the life expectancy at the next birthday.
//
//   Δe(from) = −l(x)/l(from) · Δq(x) · (½ + e(x + 1)),   q = m/(1 + m/2)
import { hasSingleAges } from '../ages.js';
import { columnBuilder } from './columns.js';
import type { TableShape } from './separation.js';

type Read = (rates: Float64Array) => number;

/** Takes a schedule, and gives its measure with `rate` at position `x`. That function holds until the next call. */
export type OneAgeReader = (rates: Float64Array) => (x: number, rate: number) => number;

/** From this rate on the life table holds the hazard constant, and q has another formula. */
const HIGHEST_RATE = 2;

const chanceOfDeath = (rate: number): number => rate / (1 + rate / 2);

/** For any measure, by reading it anew. */
export const oneAgeReader =
  (read: Read): OneAgeReader =>
  (rates) =>
  (x, rate) => {
    const original = rates[x];
    rates[x] = rate;
    const value = read(rates);
    rates[x] = original;
    return value;
  };

/** `read` gives period life expectancy at the age in position `from`. */
export function oneAgeExpectancyReader(shape: TableShape, from: number, read: Read): OneAgeReader {
  const open = shape.ages.length - 1;
  const anew = oneAgeReader(read);
  // In a group a(x) depends on its neighbours' rates, and above a closed range every rate does.
  if (!hasSingleAges(shape.ages) || shape.ages[open].width !== null) return anew;
  const build = columnBuilder(shape);
  const survivors = new Float64Array(open + 1);

  return (rates) => {
    const [table, readAnew] = [build(rates), anew(rates)];
    if (table?.mx !== rates) return readAnew;
    const { qx, ex } = table;
    const expectancy = read(rates);
    survivors[from] = 1;
    for (let x = from; x < open; x++) survivors[x + 1] = survivors[x] * (1 - qx[x]);
    return (x, rate) => {
      // The infants' a(x) depends on their rate.
      if (x === 0 || x === open || Math.max(rate, rates[x]) >= HIGHEST_RATE) return readAnew(x, rate);
      return expectancy - survivors[x] * (chanceOfDeath(rate) - qx[x]) * (0.5 + ex[x + 1]);
    };
  };
}
