// Maximises the likelihood with the Newton steps of math/bilinear, from starting values that simpler models
// give.
//
// With a free cohort pattern the likelihood has several local maxima, and flat ridges between them. They
// differ mainly in how the long-run trend is divided between k and g, which the data hardly tell (Hunt and
// Villegas 2015). So such models are started from several divisions of the trend, and the best result is
// kept.
import { type Convergence, fitBilinear } from '../../../math/bilinear/fit.js';
import { evaluate } from '../../../math/bilinear/model.js';
import { leadingComponents } from '../../../math/svd.js';
import { dot, zeros } from '../../../math/vectors.js';
import type { Cells } from './cells.js';
import type { Likelihood } from './distributions.js';
import { identify, moveCohortTrend } from './identify.js';
import {
  bilinearModel,
  blankParameters,
  centredPositions,
  copyParameters,
  type Parameters,
} from './parameters.js';
import { aboveMean, freePeriods, level, type Pattern, type Structure } from './structure.js';

export interface Problem {
  cells: Cells;
  likelihood: Likelihood;
}

export interface Maximum extends Convergence {
  structure: Structure;
  parameters: Parameters;
}

const MAX_ITERATIONS = 200;
/**
 * Each of several starts gets this many, and then only the best goes on. A good start can be slow at first.
 */
const TRIAL_ITERATIONS = 20;
/** Log rates span about 10. Terms ten times that size only cancel each other. */
const LARGEST_TERM = 100;

export function maximiseFrom(
  structure: Structure,
  { cells, likelihood }: Problem,
  start: Parameters,
  iterations: number = MAX_ITERATIONS,
): Maximum {
  const parameters = copyParameters(start);
  const convergence = fitBilinear(bilinearModel(structure, cells, parameters), likelihood.loss, {
    iterations,
    productSize: LARGEST_TERM,
  });
  return { ...convergence, structure, parameters };
}

/** The model with its free patterns held flat is linear, so one least-squares step comes close to its fit. */
function flatStart(structure: Structure, { cells, likelihood }: Problem): Parameters {
  const held = (pattern: Pattern): Pattern => (pattern === 'FREE' ? level : pattern);
  const { periods, cohort } = structure;
  const flat: Structure = {
    ...structure,
    periods: periods.map(held),
    cohort: cohort && { ...cohort, pattern: held(cohort.pattern) },
  };
  const parameters = blankParameters(flat, cells);
  fitBilinear(bilinearModel(flat, cells, parameters), likelihood.startingLoss, {
    iterations: 1,
    productSize: Infinity,
  });
  return parameters;
}

/** Adds the leading component of the Pearson residuals as a further period term. */
function withFurtherTerm({ structure, parameters }: Maximum, { cells, likelihood }: Problem): Parameters {
  const { age, year } = cells;
  const { score, weight } = evaluate(bilinearModel(structure, cells, parameters).products, likelihood.loss);
  const ageWeights = new Float64Array(age.length);
  weight.forEach((value, n) => (ageWeights[age.at[n]] += value / year.weighted.length));
  const scales = ageWeights.map((value) => Math.sqrt(value) || 1);
  const residuals = zeros(year.length, age.length);
  score.forEach((value, n) => (residuals[year.at[n]][age.at[n]] += value / scales[age.at[n]]));
  const [{ pattern, scores }] = leadingComponents(residuals, 1);
  const term = { response: pattern.map((value, x) => value / scales[x]), index: scores };
  return { ...parameters, periods: [...parameters.periods, term] };
}

/**
 * The age-period-cohort fit, with `share` of the linear trend moved from k into g. That leaves its rates as
 * they are.
 */
function withCohortShare(structure: Structure, cells: Cells, flat: Parameters, share: number): Parameters {
  const linear: Structure = { ...structure, periods: [level], cohort: { pattern: level, zeroMoments: 2 } };
  const parameters = identify(linear, cells, flat);
  const years = centredPositions(cells.year);
  const slope = dot(years, parameters.periods[0].index) / dot(years, years);
  const trend = Float64Array.from(cells.cohorts, (_, c) => -share * slope * (c - cells.cohorts.length / 2));
  moveCohortTrend(linear, cells, parameters, trend);
  return parameters;
}

export const bestOf = <Found extends Maximum>(maxima: Found[]): Found =>
  maxima.reduce((best, each) => (each.deviance < best.deviance ? each : best));

function maximiseFromSeveral(structure: Structure, problem: Problem, starts: Parameters[]): Maximum {
  const best = bestOf(starts.map((start) => maximiseFrom(structure, problem, start, TRIAL_ITERATIONS)));
  if (best.converged) return best;
  const final = maximiseFrom(structure, problem, best.parameters, MAX_ITERATIONS - best.iterations);
  return { ...final, iterations: best.iterations + final.iterations };
}

/** Where old and young ages have moved opposite ways, a flat pattern leads to a lower maximum. */
function ageCohortStarts(structure: Structure, problem: Problem, flat: Parameters): Parameters[] {
  const { x, cohort } = problem.cells;
  const straight = { ...flat, cohort: { response: x.map(() => 0), index: centredPositions(cohort) } };
  const tilted = flatStart({ ...structure, cohort: { pattern: aboveMean, zeroMoments: 1 } }, problem);
  return [flat, straight, tilted];
}

function startsOf(structure: Structure, problem: Problem): Parameters[] {
  const { periods, cohort } = structure;
  if (freePeriods(structure) > 1) {
    return [withFurtherTerm(maximise({ ...structure, periods: periods.slice(1) }, problem), problem)];
  }
  const flat = flatStart(structure, problem);
  const hasFreePeriod = freePeriods(structure) > 0;
  const sharing = (share: number): Parameters => withCohortShare(structure, problem.cells, flat, share);
  if (cohort?.pattern !== 'FREE') return [cohort && hasFreePeriod ? sharing(0) : flat];
  if (periods.length === 0) return ageCohortStarts(structure, problem, flat);
  // A search seldom crosses between these: all of the trend in k, all of it in g, and opposite trends in the
  // two.
  if (!hasFreePeriod) return [0, 1, -1].map(sharing);
  // Lee-Carter with no cohort effect adds a start whose b(x) is not flat.
  const leeCarter = maximise({ ...structure, cohort: undefined }, problem).parameters;
  return [
    ...[0, 1, -3].map(sharing),
    { ...leeCarter, cohort: blankParameters(structure, problem.cells).cohort },
  ];
}

export function maximise(structure: Structure, problem: Problem): Maximum {
  const starts = startsOf(structure, problem);
  return starts.length === 1
    ? maximiseFrom(structure, problem, starts[0])
    : maximiseFromSeveral(structure, problem, starts);
}
