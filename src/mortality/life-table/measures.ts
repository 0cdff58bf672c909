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

/** Σ vᵏ·l(x + k)/l(x) over k ≥ 0. Infinite where negative interest outruns the open group's deaths. */
export function annuity(table: Columns, from: number, interest: number): number {
  const { ages, mx, qx } = table;
  const discount = 1 / (1 + interest);
  const open = ages.length - 1;
  let [value, weight] = [0, 1];
  for (let x = from; x < open; x++) {
    for (let year = 0; year < (ages[x].width ?? 1); year++) {
      value += year === 0 ? weight : weight * survivalWithin(table, x, year);
      weight *= discount;
    }
    weight *= 1 - qx[x];
  }
  return value + weight / Math.max(0, 1 - discount * Math.exp(-mx[open]));
}

/** e† (Vaupel and Canudas-Romo 2003): the life expectancy left at death, averaged over deaths. */
export function lifeDisparity({ ages, ax, qx, ex }: Columns, from: number): number {
  const open = ages.length - 1;
  let lost = ex[open];
  for (let x = open - 1; x >= from; x--) {
    const atDeath = ex[x] + (ax[x] / (ages[x].width ?? 1)) * (ex[x + 1] - ex[x]);
    lost = qx[x] * atDeath + (1 - qx[x]) * lost;
  }
  return lost;
}
