// Fits a law of mortality to one year, by Poisson maximum likelihood:
//
//   deaths ~ Poisson(exposure·m),   where m is the law's rate for the age group (`groupRate`)
//
// With rates alone it is least squares on the law's `scale`. Both use Fisher scoring with Marquardt's damping,
// (JᵀWJ + λ·diag)·step = Jᵀr. J is `jacobian`, by finite differences, W `weights`, r `residuals` and λ `damping`.
import { cholesky, choleskySolve } from '../../math/cholesky.js';
import { clamp, dot, sum, vector } from '../../math/vectors.js';
import type { AgeGroup } from '../ages.js';
import type { PopulationData } from '../population.js';
import { groupRate, type Hazard, type Law, PIVOT_AGE, typicalAge } from './laws.js';

/** One age group in one year. */
interface Observation {
  group: AgeGroup;
  rate: number;
  /** Null where only rates are known. */
  exposure: number | null;
}

export interface FittedLaw {
  parameters: number[];
  hazard: Hazard;
  /** True where too few of the chosen ages had deaths, so that others were taken in. */
  widened: boolean;
}

/** A law at some parameters. `loss` is half the deviance, or half the sum of squares. */
interface Evaluation {
  loss: number;
  predictors: Float64Array;
  weights: Float64Array;
  residuals: Float64Array;
}

const MAX_STEPS = 200;
const DIFFERENCE_STEP = 1e-7;

function observationsOf(law: Law, { ages, rates, exposures }: PopulationData, t: number): Observation[] {
  const all = ages.map((group, x) => ({ group, rate: rates[t][x], exposure: exposures && exposures[t][x] }));
  const counted = all.filter(({ rate, exposure }) => rate >= 0 && exposure !== null && exposure > 0);
  if (counted.length > 0) return counted;
  return all
    .filter(({ rate }) => Number.isFinite(law.scale(rate)))
    .map((each) => ({ ...each, exposure: null }));
}

/** From a straight line through the rates on the law's scale, weighted by deaths. */
function startingValues(law: Law, observations: Observation[]): number[] {
  const usable = observations.filter(({ rate }) => rate > 0);
  const weights = usable.map(({ rate, exposure }) => (exposure === null ? 1 : rate * exposure));
  const average = (values: number[]): number => dot(weights, values) / sum(weights);
  const ages = usable.map(({ group }) => typicalAge(group) - PIVOT_AGE);
  const heights = usable.map(({ rate }) => law.scale(Math.min(rate, 0.95)));
  const centre = average(ages);
  const spread = average(ages.map((age) => (age - centre) ** 2));
  const slope = clamp(average(ages.map((age, i) => (age - centre) * heights[i])) / spread, 0.01, 0.2);
  return law.start(average(heights) - slope * centre, slope);
}

function predict(law: Law, parameters: number[], observations: Observation[]): Float64Array {
  const hazard = law.hazard(parameters);
  const scale = observations[0].exposure === null ? law.scale : Math.log;
  return vector(observations.length, (i) => scale(groupRate(hazard, observations[i].group)));
}

function evaluate(law: Law, parameters: number[], observations: Observation[]): Evaluation {
  const predictors = predict(law, parameters, observations);
  const weights = new Float64Array(observations.length).fill(1);
  const residuals = new Float64Array(observations.length);
  let loss = 0;
  observations.forEach(({ rate, exposure }, i) => {
    if (exposure === null) {
      residuals[i] = law.scale(rate) - predictors[i];
      loss += residuals[i] ** 2 / 2;
    } else {
      weights[i] = exposure * Math.exp(predictors[i]);
      residuals[i] = rate * exposure - weights[i];
      loss += (rate > 0 ? rate * exposure * (Math.log(rate) - predictors[i]) : 0) - residuals[i];
    }
  });
  return { loss, predictors, weights, residuals };
}

/** A parameter stays at its bound while the gradient points beyond it. */
function estimate(law: Law, observations: Observation[]): number[] {
  let parameters = startingValues(law, observations);
  let current = evaluate(law, parameters, observations);
  let damping = 1e-4;
  for (let steps = 0; steps < MAX_STEPS; steps++) {
    const { predictors, weights, residuals, loss } = current;
    const jacobian = parameters.map((value, j) => {
      const shifted = predict(law, parameters.with(j, value + DIFFERENCE_STEP), observations);
      const slope = shifted.map((predictor, i) => (predictor - predictors[i]) / DIFFERENCE_STEP);
      const isAtBound = value === law.bounds[j][dot(slope, residuals) < 0 ? 0 : 1];
      return isAtBound ? slope.fill(0) : slope;
    });
    const score = jacobian.map((slope) => dot(slope, residuals));
    const information = jacobian.map((slope) => {
      const weighted = slope.map((value, i) => value * weights[i]);
      return vector(jacobian.length, (j) => dot(weighted, jacobian[j]));
    });
    for (; ; damping *= 10) {
      if (damping > 1e8) return parameters;
      const damped = information.map((row, j) => row.with(j, row[j] * (1 + damping)));
      const step = choleskySolve(cholesky(damped), score);
      const trial = parameters.map((value, j) => clamp(value + step[j], ...law.bounds[j]));
      const next = evaluate(law, trial, observations);
      if (!(next.loss <= loss)) continue;
      [parameters, current] = [trial, next];
      break;
    }
    if (loss - current.loss <= 1e-10 * loss + 1e-18) break;
    damping /= 10;
  }
  return parameters;
}

/**
 * Fits a law to the groups of year `t` that start between two ages: by Poisson likelihood, or with rates alone
 * by least squares. Null where the whole year has fewer groups with deaths than the law has parameters.
 */
export function fitLaw(
  law: Law,
  data: PopulationData,
  t: number,
  fromAge: number,
  toAge: number = Infinity,
): FittedLaw | null {
  const observations = observationsOf(law, data, t);
  const distance = ({ group }: Observation): number => Math.max(0, fromAge - group.age, group.age - toAge);
  const distances = observations.filter(({ rate }) => rate > 0).map(distance);
  if (distances.length < law.bounds.length) return null;
  // The range of ages is widened until as many groups have deaths as the law has parameters.
  const widening = distances.sort((a, b) => a - b)[law.bounds.length - 1];
  const parameters = estimate(
    law,
    observations.filter((each) => distance(each) <= widening),
  );
  return { parameters, hazard: law.hazard(parameters), widened: widening > 0 };
}
