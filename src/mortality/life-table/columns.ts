// The life table's columns, from death rates m in groups of n years (Preston, Heuveline and Guillot 2001, ch. 3):
//
//   q = n·m/(1 + (n − a)m),   e(x) = n − (n − a)q + (1 − q)·e(x + n);   in the open group q = 1 and e = 1/m
import { vector } from '../../math/vectors.js';
import type { AgeGroup } from '../ages.js';
import { completeAges, rateCompleter } from './complete.js';
import { hazardShare } from './graded-hazard.js';
import { separationFactors, type TableShape } from './separation.js';

/** The columns that do not depend on the radix or on the first age. */
export interface Columns {
  ages: AgeGroup[];
  mx: Float64Array;
  ax: Float64Array;
  qx: Float64Array;
  ex: Float64Array;
  /** The change in the log hazard across each group. */
  rises: Float64Array;
}

/**
 * Gives the life table of a schedule of rates, or null where it has no deaths at all. Simulations call this for
 * every path and year, so one set of columns is reused from call to call.
 */
export function columnBuilder(shape: TableShape): (rates: Float64Array) => Columns | null {
  const ages = completeAges(shape.ages);
  const complete = rateCompleter(ages);
  const separate = separationFactors({ ...shape, ages });
  const open = ages.length - 1;
  const widths = vector(open, (x) => ages[x].width ?? 0);
  const [ax, qx, ex] = [0, 0, 0].map(() => new Float64Array(ages.length));
  // `mx` and `rises` are placeholders until the first call.
  const columns: Columns = { ages, mx: ex, ax, qx, ex, rises: ex };

  return (rates) => {
    const mx = complete(rates);
    if (!mx) return null;
    const { ax: separation, rises } = separate(mx);
    let expectancy = (ax[open] = ex[open] = 1 / mx[open]);
    qx[open] = 1;
    // From the top down, so that e(x) stays defined where l(x) has underflowed.
    for (let x = open - 1; x >= 0; x--) {
      const n = widths[x];
      const m = mx[x];
      let a = separation[x];
      let q = (n * m) / (1 + (n - a) * m);
      if (a * m >= 1) {
        // The formula would give q ≥ 1, so the hazard is held constant instead.
        q = -Math.expm1(-n * m);
        a = Math.max(0, n + 1 / m - n / q);
      }
      ax[x] = a;
      qx[x] = q;
      ex[x] = expectancy = n - (n - a) * q + (1 - q) * expectancy;
    }
    columns.mx = mx;
    columns.rises = rises;
    return columns;
  };
}

/**
 * Life expectancy at the age in position `from`. NaN where the schedule has no deaths at all. Simulations spend
 * much of their time here, so an ordinary schedule is summed in one pass, with no columns.
 */
export function expectancyReader(shape: TableShape, from = 0): (rates: Float64Array) => number {
  const ages = completeAges(shape.ages);
  const complete = rateCompleter(ages);
  const separate = separationFactors({ ...shape, ages });
  const build = columnBuilder(shape);
  const open = ages.length - 1;
  const widths = vector(open, (x) => ages[x].width ?? 0);

  /** Not finite where a rate is unusable, or so high that it needs the constant hazard. */
  function summed(mx: Float64Array): number {
    const { ax } = separate(mx);
    let alive = 1;
    let lived = 0;
    for (let x = from; x < open; x++) {
      const kept = 1 - ax[x] * mx[x];
      if (kept <= 0) return NaN;
      // L/l = n/(1 + (n − a)m), and 1 − q = (1 − am)/(1 + (n − a)m).
      const share = 1 / (kept + widths[x] * mx[x]);
      lived += alive * (widths[x] * share);
      alive *= kept * share;
    }
    return lived + alive / mx[open];
  }

  return (rates) => {
    // From the first age, a missing rate shows in the sum. From a later one, it could go unseen and yet change a(x).
    const mx = from === 0 && rates.length === ages.length ? rates : complete(rates);
    const expectancy = mx ? summed(mx) : NaN;
    return Number.isFinite(expectancy) ? expectancy : (build(rates)?.ex[from] ?? NaN);
  };
}

/** The share of those who enter the group at position `x` who are alive `years` later, inside it. */
export function survivalWithin({ ages, mx, qx, rises }: Columns, x: number, years: number): number {
  const { width } = ages[x];
  if (width === null) return Math.exp(-mx[x] * years);
  return years === width ? 1 - qx[x] : (1 - qx[x]) ** hazardShare(years / width, rises[x]);
}

/** The deaths over the years lived, d/L, in the groups from position `start` up to `end`. */
export function pooledRate({ ages, ax, qx }: Columns, start: number, end: number): number {
  let [alive, lived] = [1, 0];
  for (let x = start; x < end; x++) {
    lived += alive * ((ages[x].width ?? 0) * (1 - qx[x]) + ax[x] * qx[x]);
    alive *= 1 - qx[x];
  }
  return (1 - alive) / lived;
}
