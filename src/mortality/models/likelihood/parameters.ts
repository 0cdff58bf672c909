// The parameters of structure.ts's model, and their layout for the fitter in math/bilinear.
import type { BilinearModel, Factor, Product } from '../../../math/bilinear/model.js';
import { mean } from '../../../math/vectors.js';
import type { Axis, Cells } from './cells.js';
import { freePeriods, type Pattern, type Structure } from './structure.js';

export interface TermValues {
  /** b(x) */
  response: Float64Array;
  /** k(t) or g(t − x) */
  index: Float64Array;
}

/** A model's values along the whole of each axis. Those at positions without weight mean nothing. */
export interface Parameters {
  /** a(x). Zeros where the model has none. */
  profile: Float64Array;
  /** α: one constant for each stratum. */
  strata: Float64Array;
  periods: TermValues[];
  cohort: TermValues | null;
}

/** Free patterns are flat, and all else that is estimated is zero. */
export function blankParameters({ periods, cohort }: Structure, cells: Cells): Parameters {
  const term = (pattern: Pattern, { length }: Axis): TermValues => ({
    response: pattern === 'FREE' ? cells.x.map(() => 1) : pattern(cells.x),
    index: new Float64Array(length),
  });
  return {
    profile: new Float64Array(cells.age.length),
    strata: new Float64Array(cells.stratum.length),
    periods: periods.map((pattern) => term(pattern, cells.year)),
    cohort: cohort ? term(cohort.pattern, cells.cohort) : null,
  };
}

export function copyParameters({ profile, strata, periods, cohort }: Parameters): Parameters {
  const copy = ({ response, index }: TermValues): TermValues => ({
    response: response.slice(),
    index: index.slice(),
  });
  return {
    profile: profile.slice(),
    strata: strata.slice(),
    periods: periods.map(copy),
    cohort: cohort && copy(cohort),
  };
}

/** Each position's distance from the mean of those that have weight, and 0 for the others. */
export function centredPositions({ length, weighted }: Axis): Float64Array {
  const centre = mean(weighted);
  const distances = new Float64Array(length);
  for (const position of weighted) distances[position] = position - centre;
  return distances;
}

/**
 * The axis whose parameters the fitter eliminates from Newton's equations. The one with more of them leaves
 * the smaller system. A cohort model with a free pattern takes age: solving a and b afresh lets a step follow
 * its curved ridges.
 */
function profiledAxis(structure: Structure, { age, year }: Cells): Axis {
  const { hasAgeProfile, periods, cohort } = structure;
  const free = freePeriods(structure);
  if (cohort && (free > 0 || cohort.pattern === 'FREE')) return age;
  return (Number(hasAgeProfile) + free) * age.length >= periods.length * year.length ? age : year;
}

/** Shares its arrays with `parameters`, so that fitting it moves them. */
export function bilinearModel(structure: Structure, cells: Cells, parameters: Parameters): BilinearModel {
  const { age, year, stratum } = cells;
  const factor = ({ at }: Axis, values: Float64Array, isFree = true): Factor => ({
    axis: at,
    values,
    isFree,
  });
  const ones = factor(age, new Float64Array(age.length).fill(1), false);
  const products = parameters.periods.map(({ response, index }, j): Product => {
    return [factor(age, response, structure.periods[j] === 'FREE'), factor(year, index)];
  });
  if (structure.hasAgeProfile) products.push([ones, factor(age, parameters.profile)]);
  if (stratum.length > 1) products.push([ones, factor(stratum, parameters.strata)]);
  const model = { products, profiled: profiledAxis(structure, cells).at };
  if (!structure.cohort || !parameters.cohort) return model;

  const effects = factor(cells.cohort, parameters.cohort.index);
  products.push([factor(age, parameters.cohort.response, structure.cohort.pattern === 'FREE'), effects]);
  // With a free b(x), a trend in g cannot be moved into k afterwards, so Σcg = 0 has to hold during the fit.
  if (structure.cohort.zeroMoments === 1 || freePeriods(structure) === 0) return model;
  return { ...model, constraint: { factor: effects, weights: centredPositions(cells.cohort) } };
}
