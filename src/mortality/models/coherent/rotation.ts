// Li, Lee and Gerland (2013): as lives lengthen, the decline slows among children and speeds up among the
// old. The rates that have life expectancy e are
//
//   ln m(x) = offset(x) + k·((1 − w)·b(x) + w·u(x)),   w = sin(π/2·(e − 80)/22) for e between 80 and 102
//
// where b is Lee-Carter's `response`, u the `ultimate` pattern, and k is solved so that the rates give e.
import { exponentiate } from '../../../math/exponential.js';
import { InputError } from '../../../common/input-error.js';
import { findRoot } from '../../../math/roots.js';
import { tabulate } from '../../../math/tabulate.js';
import { clamp, mean, sum } from '../../../math/vectors.js';
import { type AgeGroup, ageSpan } from '../../ages.js';
import { expectancyReader } from '../../life-table/columns.js';
import type { TableShape } from '../../life-table/separation.js';

/** The life expectancies at which the rotation starts and ends. */
export const ROTATION_START = 80;
const ROTATION_END = 102;
const LAST_FLAT_AGE = 60;
/** The spacing of tables against life expectancy, in years. A step moves no rate by much more than 1%. */
export const EXPECTANCY_STEP = 0.05;

export interface AgePattern extends TableShape {
  offset: Float64Array;
  response: Float64Array;
}

export function checkStartsAtBirth(method: string, ages: AgeGroup[]): void {
  if (ages[0].age === 0) return;
  throw new InputError(
    `${method} follows life expectancy at birth, and these ages are ${ageSpan(ages)}. Start from age 0, or choose another method.`,
  );
}

/**
 * Flat up to 60, and above that the shape of `response`, scaled to join on. Since the whole sums to 1, the
 * height of the flat part drops out. It is clamped, so that noise in b makes no old age rise, or fall over
 * twice as fast.
 */
function ultimateResponse({ ages, response }: AgePattern): Float64Array {
  const join = mean(
    response.filter((_, x) => ages[x].age > LAST_FLAT_AGE && ages[x].age <= LAST_FLAT_AGE + 5),
  );
  const shape = response.map((b, x) => (ages[x].age > LAST_FLAT_AGE && join > 0 ? clamp(b / join, 0, 2) : 1));
  const total = sum(shape);
  return shape.map((value) => value / total);
}

/** Fills `into` with the rates that give a life expectancy. False where no k gives it. */
export type RatesAt = (expectancy: number, into: Float64Array) => boolean;

/** `exact` solves for k each time. `tabulated` reads k from a table, for simulated paths. */
export function rotatedRates(pattern: AgePattern): Record<'exact' | 'tabulated', RatesAt> {
  const { offset, response } = pattern;
  const ultimate = ultimateResponse(pattern);
  const expectancyOf = expectancyReader(pattern);
  const trial = new Float64Array(offset.length);

  function fill(expectancy: number, k: number, into: Float64Array): boolean {
    const progress = clamp((expectancy - ROTATION_START) / (ROTATION_END - ROTATION_START), 0, 1);
    const weight = Math.sin((Math.PI / 2) * progress);
    for (let x = 0; x < into.length; x++) {
      into[x] = offset[x] + k * (response[x] + weight * (ultimate[x] - response[x]));
    }
    exponentiate(into);
    return !Number.isNaN(k);
  }

  function solve(expectancy: number): number {
    const gap = (k: number): number => (fill(expectancy, k, trial), expectancyOf(trial) - expectancy);
    return findRoot(gap, 0, offset.length / 2) ?? NaN;
  }

  const solved = tabulate(solve, EXPECTANCY_STEP);
  return {
    exact: (expectancy, into) => fill(expectancy, solve(expectancy), into),
    tabulated: (expectancy, into) => fill(expectancy, solved(expectancy), into),
  };
}
