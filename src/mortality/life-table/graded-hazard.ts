// Inside an age group of n years the hazard is taken to change exponentially with age. With u the share of the
// group that has been lived (`position`), s the change in the log hazard across the group (`rise`), and c the
// group's cumulative hazard (`total`):
//
//   l(u) = exp(−c·g(u)),   g(u) = (exp(s·u) − 1)/(exp(s) − 1)
//
// c is solved so that d/L is the group's death rate m. For small rates this gives a/n = ½ + (s − n·m)/12, which
// is Greville's rule (Preston, Heuveline and Guillot 2001, section 3.2).
import { clamp } from '../../math/vectors.js';

/** The largest `rise`, up or down. */
export const STEEPEST_RISE = 4;

/** g(u): the share of a group's cumulative hazard that lies before `position`. */
export const hazardShare = (position: number, rise: number): number =>
  rise === 0 ? position : Math.expm1(rise * position) / Math.expm1(rise);

/** The inverse of `hazardShare`. */
export const positionOfShare = (share: number, rise: number): number =>
  rise === 0 ? share : Math.log1p(share * Math.expm1(rise)) / rise;

/** L/n for one person who enters, by Simpson's rule. It stops where nobody is left. */
function shareLived(total: number, rise: number): number {
  const intervals = 128;
  const step = positionOfShare(Math.min(1, 30 / total), rise) / intervals;
  let sum = 0;
  for (let i = 0; i <= intervals; i++) {
    const weight = i === 0 || i === intervals ? 1 : 2 + 2 * (i % 2);
    sum += weight * Math.exp(-total * hazardShare(i * step, rise));
  }
  return (sum * step) / 3;
}

/** c for z = n·m, by fixed-point iteration on d = m·L. */
function solveTotal(z: number, rise: number): number {
  let total = z;
  for (let round = 0; round < 100; round++) {
    const factor = (z * shareLived(total, rise)) / -Math.expm1(-total);
    total *= factor;
    if (Math.abs(factor - 1) < 1e-13) break;
  }
  return total;
}

// A simulation makes millions of tables, so c is solved once for each node of a grid, and interpolated. The grid
// holds (1/z − 1/c)(1 + z), which is smooth and bounded, against the rise and w = z/(1 + z).
const [W_STEPS, RISE_STEPS] = [64, 128];
const nodes = new Float64Array((W_STEPS + 1) * (RISE_STEPS + 1)).fill(NaN);

function nodeValue(i: number, j: number): number {
  const at = i * (RISE_STEPS + 1) + j;
  if (Number.isNaN(nodes[at])) {
    const w = clamp(i / W_STEPS, 1e-5, 1 - 1e-5);
    const z = w / (1 - w);
    nodes[at] = (1 / z - 1 / solveTotal(z, STEEPEST_RISE * ((2 * j) / RISE_STEPS - 1))) * (1 + z);
  }
  return nodes[at];
}

/** 1/z − 1/c, by bilinear interpolation. */
function reciprocalGap(z: number, rise: number): number {
  const row = (W_STEPS * z) / (1 + z);
  const column = (RISE_STEPS * (rise / STEEPEST_RISE + 1)) / 2;
  const i = Math.min(W_STEPS - 1, Math.floor(row));
  const j = Math.min(RISE_STEPS - 1, Math.floor(column));
  const [down, across] = [row - i, column - j];
  const near = nodeValue(i, j) * (1 - across) + nodeValue(i, j + 1) * across;
  const far = nodeValue(i + 1, j) * (1 - across) + nodeValue(i + 1, j + 1) * across;
  return (near * (1 - down) + far * down) / (1 + z);
}

/** a/n for z = n·m. From q = z/(1 + (1 − a/n)z) = 1 − exp(−c) it is (1/z − 1/c) + (1 + 1/c − 1/q). */
export function gradedSeparation(z: number, rise: number): number {
  if (!(z < Infinity)) return 0;
  const gap = reciprocalGap(z, rise);
  const total = z / (1 - gap * z);
  // The series is exact to 1e-9 there, and saves an exponential at most ages.
  if (total < 0.3) return gap + 0.5 - total / 12 + total ** 3 / 720 - total ** 5 / 30240;
  return gap + 1 + 1 / total + 1 / Math.expm1(-total);
}
