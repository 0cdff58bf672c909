// The generalised age-period-cohort model (Villegas, Kaishev and Millossovich 2018), of which every method
// here is a case:
//
//   link(x, t) = a(x) + Σ b_j(x)·k_j(t) + b0(x)·g(t − x)
//
// A `Structure` says which terms a method has. Each age pattern b is either estimated ('FREE') or a formula
// in age. parameters.ts has the symbols' names in the code, and identify.ts the constraints.
import { mean } from '../../../math/vectors.js';
import type { Cells } from './cells.js';

/** An age pattern that is given: its values at the ages `x`. */
export type Formula = (x: Float64Array) => Float64Array;
export type Pattern = Formula | 'FREE';

export interface Structure {
  /** Whether there is an a(x). */
  hasAgeProfile: boolean;
  /** The b_j. */
  periods: Pattern[];
  cohort?: {
    /** b0. */
    pattern: Pattern;
    /** Σg = 0, then Σcg = 0, then Σc²g = 0: how many of these hold. */
    zeroMoments: 1 | 2 | 3;
  };
}

/** A structure, or for CBD_M8 with its pivot age still to be estimated, the structure at each pivot age. */
export type Specification = Structure | ((pivotAge: number) => Structure);

/** For asking which terms there are, which does not depend on the pivot. */
export const shapeOf = (specification: Specification): Structure =>
  typeof specification === 'function' ? specification(0) : specification;

/** 1 */
export const level: Formula = (x) => x.map(() => 1);

/** x − x̄ */
export const aboveMean: Formula = (x) => {
  const centre = mean(x);
  return x.map((age) => age - centre);
};

/** x̄ − x */
export const belowMean: Formula = (x) => aboveMean(x).map((distance) => -distance);

/** max(x̄ − x, 0) */
export const youngerHalf: Formula = (x) => belowMean(x).map((distance) => Math.max(distance, 0));

/** (x − x̄)², less its mean */
export const curvature: Formula = (x) => aboveMean(aboveMean(x).map((distance) => distance ** 2));

/** pivot − x */
export const belowPivot =
  (pivot: number): Formula =>
  (x) =>
    x.map((age) => pivot - age);

export const freePeriods = ({ periods }: Structure): number =>
  periods.filter((pattern) => pattern === 'FREE').length;

/** The values to estimate, less the constraints on them. */
export function parameterCount(specification: Specification, cells: Cells): number {
  const structure = shapeOf(specification);
  const { hasAgeProfile, periods, cohort } = structure;
  const [ages, years, cohorts] = [cells.age, cells.year, cells.cohort].map(({ weighted }) => weighted.length);
  const free = freePeriods(structure);
  const profile = hasAgeProfile ? ages - periods.length : 0;
  const period = periods.length * years + free * (ages - free);
  const cohortPattern = cohort?.pattern === 'FREE' ? ages - 1 : 0;
  const cohortIndex = cohort ? cohorts - cohort.zeroMoments : 0;
  const pivot = typeof specification === 'function' ? 1 : 0;
  return profile + period + cohortPattern + cohortIndex + pivot + cells.stratum.length - 1;
}
