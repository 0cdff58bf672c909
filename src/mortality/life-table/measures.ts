import { mean, range } from '../../math/vectors.js';
import { type Columns, survivalWithin } from './columns.js';

/** l(toAge) / l(x). */
export function survival(table: Columns, from: number, toAge: number): number {
  let alive = 1;
  for (let x = from; ; x++) {
    const { age, width } = table.ages[x];
    if (width === null || toAge < age + width) return alive * survivalWithin(table, x, toAge - age);
    alive *= 1 - table.qx[x];
  }
}

export interface AnnuityTerms {
  interest: number;
  paymentsPerYear: number;
  inArrears: boolean;
  /** The age at which payments begin, if that is later than the age of valuation. */
  deferredTo: number;
}

/** The value of 1 at each birthday from `firstAge` on, and of the first of those payments alone. */
function birthdayValues(
  table: Columns,
  from: number,
  discount: number,
  firstAge: number,
): { all: number; first: number } {
  const { ages, mx, qx } = table;
  const open = ages.length - 1;
  // `weight` is the discount so far times the survivors to the group's start.
  let [all, first, weight] = [0, 0, 1];
  for (let x = from; x < open; x++) {
    for (let year = 0; year < (ages[x].width ?? 1); year++) {
      const value = year === 0 ? weight : weight * survivalWithin(table, x, year);
      if (ages[x].age + year === firstAge) first = value;
      if (ages[x].age + year >= firstAge) all += value;
      weight *= discount;
    }
    weight *= 1 - qx[x];
  }
  const yearly = discount * Math.exp(-mx[open]);
  const inOpenGroup = weight * yearly ** Math.max(0, firstAge - ages[open].age);
  return {
    all: all + inOpenGroup / Math.max(0, 1 - yearly),
    first: firstAge >= ages[open].age ? inOpenGroup : first,
  };
}

/**
 * The value of 1 a year for life. Paid yearly in advance it is Σ vᵏ·l(x + k)/l(x). A part paid at time t of a year
 * goes to (1 − t)·l(k) + t·l(k + 1), as deaths are taken to be even within the year. Infinite where negative
 * interest outruns the open group's deaths.
 */
export function annuity(terms: AnnuityTerms): (table: Columns, from: number) => number {
  const { interest, paymentsPerYear, inArrears, deferredTo } = terms;
  const discount = 1 / (1 + interest);
  const times = range(1, paymentsPerYear).map((part) => (part - Number(!inArrears)) / paymentsPerYear);
  const onThisBirthday = mean(times.map((t) => (1 - t) * discount ** t));
  const onNextBirthday = mean(times.map((t) => t * discount ** (t - 1)));
  return (table, from) => {
    const { all, first } = birthdayValues(table, from, discount, Math.max(deferredTo, table.ages[from].age));
    return (onThisBirthday + onNextBirthday) * all - onNextBirthday * first;
  };
}

/** e† (Vaupel and Canudas-Romo 2003): Σ d(x)·e(x + a(x)), the life expectancy left at death, averaged over deaths. */
export function lifeDisparity({ ages, ax, qx, ex }: Columns, from: number): number {
  const open = ages.length - 1;
  let lost = ex[open];
  for (let x = open - 1; x >= from; x--) {
    const atDeath = ex[x] + (ax[x] / (ages[x].width ?? 1)) * (ex[x + 1] - ex[x]);
    lost = qx[x] * atDeath + (1 - qx[x]) * lost;
  }
  return lost;
}
