// Roots of a function of one variable, by the secant method, safeguarded by bisection once a root is bracketed:
//
//   next = current − f(current)·(current − previous) / (f(current) − f(previous))
import { minimiseBetween } from './optimise/minimise-between.js';

/** A root of `f` near `start`, or null if none is found. `scale` is a typical distance to the root. */
export function findRoot(f: (x: number) => number, start: number, scale: number): number | null {
  let [previous, current] = [start, start + scale / 10];
  let previousValue = f(previous);
  // The latest points at which f had each sign. They bracket the root once neither is NaN.
  let [negative, positive] = previousValue < 0 ? [start, NaN] : [NaN, start];
  let longestStep = scale;
  for (let step = 0; step < 200; step++) {
    if (previousValue === 0) return previous;
    const value = f(current);
    if (Number.isNaN(value)) return null;
    if (value < 0) negative = current;
    else positive = current;

    let next = current - (value * (current - previous)) / (value - previousValue);
    if (Math.abs(next - current) <= 1e-11 * scale) return next;
    if (Number.isNaN(negative + positive)) {
      if (step > 40 || Number.isNaN(next)) return null;
      longestStep *= 1.5;
      next = Math.min(current + longestStep, Math.max(current - longestStep, next));
    } else if (!((next - negative) * (next - positive) < 0) || step % 8 === 7) {
      next = (negative + positive) / 2;
      if (Math.abs(positive - negative) <= 1e-11 * scale) return next;
    }
    previous = current;
    previousValue = value;
    current = next;
  }
  return null;
}

const MAX_SCAN_STEPS = 200;

/**
 * For an `f` with at most one extremum, and so two roots or none: the root nearest to `start`, or else the point
 * at which `f` comes closest to zero. If the secant method fails, it scans outward from `start` for a change of
 * sign.
 */
export function nearestRoot(
  f: (x: number) => number,
  start: number,
  scale: number,
): { x: number; isRoot: boolean } {
  const quick = findRoot(f, start, scale);
  if (quick !== null && Math.abs(quick - start) < scale) return { x: quick, isRoot: true };

  const side = Math.sign(f(start));
  const height = (x: number): number => side * f(x);
  const argMinBetween = (g: typeof f, a: number, b: number): number =>
    minimiseBetween(g, Math.min(a, b), Math.max(a, b), 1e-9 * scale).point;
  const rootBetween = (a: number, b: number) => ({ x: argMinBetween((x) => f(x) ** 2, a, b), isRoot: true });
  const spacing = scale / 2;
  let closest = { x: start, height: height(start) };
  for (let step = 1; step <= MAX_SCAN_STEPS; step++) {
    for (const stride of [-spacing, spacing]) {
      const x = start + step * stride;
      const reached = height(x);
      if (reached <= 0) return rootBetween(x - stride, x);
      if (reached < closest.height) closest = { x, height: reached };
    }
  }
  // Two roots may lie between neighbouring steps.
  const extremum = argMinBetween(height, closest.x - spacing, closest.x + spacing);
  return height(extremum) <= 0 ? rootBetween(start, extremum) : { x: extremum, isRoot: false };
}
