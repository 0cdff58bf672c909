// The distribution of ages at death, for those alive at the age in position `from`. The deaths of a group stand at
// x + a(x).
import { clamp, dot, vector } from '../../math/vectors.js';
import type { Columns } from './columns.js';
import { positionOfShare } from './graded-hazard.js';

/** d(x) from position `from` on, for one person alive there. */
function deathShares({ qx }: Columns, from: number): Float64Array {
  let alive = 1;
  return qx.slice(from).map((q) => {
    const dying = alive * q;
    alive -= dying;
    return dying;
  });
}

const agesAtDeath = ({ ages, ax }: Columns, from: number): Float64Array =>
  vector(ages.length - from, (k) => ages[from + k].age + ax[from + k]);

/** The age at which l has halved. l is linear within a single year, and follows the hazard within a wider group. */
export function medianAge({ ages, mx, qx, rises }: Columns, from: number): number {
  let [x, alive] = [from, 1];
  while (alive * (1 - qx[x]) > 0.5) alive *= 1 - qx[x++];
  const { age, width } = ages[x];
  if (width === null) return age + Math.log(2 * alive) / mx[x];
  if (width === 1) return age + (alive - 0.5) / (alive * qx[x]);
  return age + width * positionOfShare(Math.log(0.5 / alive) / Math.log1p(-qx[x]), rises[x]);
}

/** Below this age deaths peak among infants, which is not the mode that is meant. */
const YOUNGEST_MODE = 10;

/**
 * Kannisto (2001): M = x + n·u/(u + w), where x is the closed group with the most deaths for each year of age, and u
 * and w are its leads over the groups below and above it.
 */
export function modalAge(table: Columns, from: number): number {
  const { ages, mx } = table;
  const open = ages.length - 1;
  const first = ages.findIndex(({ age }, x) => x >= from && (age >= YOUNGEST_MODE || x === open));
  if (first === open) return ages[open].age;
  // The open group counts with the deaths of its first years, as many as the group below it has.
  const lastWidth = ages[open - 1].width ?? 1;
  const density = deathShares(table, 0).map((deaths, x) =>
    x < open ? deaths / (ages[x].width ?? 1) : (-deaths * Math.expm1(-mx[x] * lastWidth)) / lastWidth,
  );
  let peak = first;
  for (let x = first; x < open; x++) if (density[x] > density[peak]) peak = x;
  const below = Math.max(0, density[peak] - (density[peak - 1] ?? Infinity));
  const above = Math.max(0, density[peak] - density[peak + 1]);
  return ages[peak].age + (ages[peak].width ?? 1) * clamp(below / (below + above) || 0, 0, 1);
}

/** √Σ d(x)·(x + a(x) − mean)², as in Edwards and Tuljapurkar (2005). */
export function lifespanDeviation(table: Columns, from: number): number {
  const [deaths, ages] = [deathShares(table, from), agesAtDeath(table, from)];
  const mean = dot(deaths, ages);
  return Math.sqrt(
    dot(
      deaths,
      ages.map((age) => (age - mean) ** 2),
    ),
  );
}

/** The mean absolute difference between two ages at death, over twice their mean (Shkolnikov, Andreev and Begun 2003). */
export function lifespanGini(table: Columns, from: number): number {
  const [deaths, ages] = [deathShares(table, from), agesAtDeath(table, from)];
  // Each death is later than the share `earlier` of all, whose ages add up to `earlierYears`.
  let [earlier, earlierYears, differences] = [0, 0, 0];
  for (let k = 0; k < deaths.length; k++) {
    differences += deaths[k] * (ages[k] * earlier - earlierYears);
    earlier += deaths[k];
    earlierYears += deaths[k] * ages[k];
  }
  return differences / earlierYears;
}
