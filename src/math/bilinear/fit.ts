// Maximum likelihood for a bilinear model, by the Levenberg-Marquardt method on all parameters at once:
//
//   (I + λ·diag(I))·step = gradient
//
// I is the `information` matrix, and λ the `damping`, which rises after a poor step and falls after a good one.
// After each step the profiled parameters are solved for again (variable projection; Golub and Pereyra 1973). That
// lets the search follow the curved ridges that a product of two free factors makes in the likelihood.
import { addScaled, dot } from '../vectors.js';
import {
  type BilinearModel,
  blankEvaluation,
  evaluate,
  type Evaluation,
  type Factor,
  type Loss,
  predict,
} from './model.js';
import { dampedStep, type Layout, layOut, reducedSystem, solveProfiled } from './newton-system.js';

export interface Convergence {
  converged: boolean;
  iterations: number;
  deviance: number;
}

// Some damping always stays, so values that the data do not identify need no constraints while fitting.
const MIN_DAMPING = 1e-11;
const NEGLIGIBLE_DAMPING = 1e-9;
const INITIAL_DAMPING = 1e-4;
const MAX_DAMPING = 1e8;
/**
 * Below this relative fall in deviance, the observed information replaces the expected: it is quicker but less
 * safe.
 */
const NEAR_OPTIMUM_GAIN = 1e-3;
const STALLED_GAIN = 1e-5;
/** A last, tiny gain can be lost in the rounding of the deviance, which must not veto its step. */
const DEVIANCE_ROUNDING = 1e-6;

const toleranceAt = (deviance: number): number => 1e-10 * Math.abs(deviance) + 1e-12;

const maxAbsolute = ({ values }: Factor): number =>
  values.reduce((most, each) => Math.max(most, Math.abs(each)), 0);

interface Search {
  model: BilinearModel;
  layout: Layout;
  loss: Loss;
  isLinear: boolean;
  /** At the current parameters. `trial` is a buffer for the next. */
  current: Evaluation;
  trial: Evaluation;
  damping: number;
}

/** Moves the model by `step`, and leaves it there only if the deviance is below `ceiling`. */
function tryStep(search: Search, step: Float64Array, ceiling: number): boolean {
  const { model, layout, current, trial } = search;
  const factors = [...layout.kept, ...layout.profiled].map(({ factor }) => factor);
  const saved = factors.map(({ values }) => values.slice());
  for (const { factor, first } of layout.kept) addScaled(factor.values, 1, step.subarray(first));
  predict(model.products, trial.predictors);
  const share = 1 / (1 + search.damping);
  for (let n = 0; n < trial.score.length; n++) {
    trial.score[n] =
      share * current.score[n] + current.weight[n] * (current.predictors[n] - trial.predictors[n]);
  }
  solveProfiled(layout, trial.score, current.weight);
  predict(model.products, trial.predictors);
  search.loss(trial);
  const isBetter = trial.deviance < ceiling;
  if (isBetter) [search.current, search.trial] = [trial, current];
  else factors.forEach(({ values }, i) => values.set(saved[i]));
  return isBetter;
}

/** One iteration: the damping rises until a step lowers the deviance, and falls again after a good step. */
function iterate(search: Search, isNear: boolean): 'MOVED' | 'CONVERGED' | 'STUCK' {
  const { layout, current } = search;
  const tolerance = toleranceAt(current.deviance);
  let isObserved = isNear && !search.isLinear;
  let system = reducedSystem(layout, current, isObserved);
  for (; search.damping <= MAX_DAMPING; search.damping *= 10) {
    const { damping } = search;
    let step = dampedStep(system, layout.constraint, damping);
    if (!step && isObserved) {
      isObserved = false;
      system = reducedSystem(layout, current, false);
      step = dampedStep(system, layout.constraint, damping);
    }
    if (!step) continue;

    const predictedGain = dot(step, system.gradient) + system.profiledGain;
    const isFlat = predictedGain < tolerance;
    if (!tryStep(search, step, current.deviance + (isFlat ? Math.max(tolerance, DEVIANCE_ROUNDING) : 0)))
      continue;
    if (isFlat && damping <= NEGLIGIBLE_DAMPING) return 'CONVERGED';

    const gainRatio = (current.deviance - search.current.deviance) / predictedGain;
    const change = isFlat ? 0 : gainRatio > 0.5 ? 0.1 : gainRatio > 0.25 ? 1 : 2;
    search.damping = Math.max(MIN_DAMPING, damping * change);
    return 'MOVED';
  }
  return 'STUCK';
}

export interface FitLimits {
  iterations: number;
  /**
   * Two products can grow without bound while they cancel. A stalled search stops once one is larger than this.
   */
  productSize: number;
}

/**
 * Minimises the loss over the model's free factors, in place. It has converged when a nearly undamped
 * step predicts no gain.
 */
export function fitBilinear(model: BilinearModel, loss: Loss, limits: FitLimits): Convergence {
  const freeProducts = model.products.filter(([left, right]) => left.isFree && right.isFree);
  const isLinear = freeProducts.length === 0;
  const current = evaluate(model.products, loss);
  const damping = isLinear ? MIN_DAMPING : INITIAL_DAMPING;
  const search = {
    model,
    layout: layOut(model),
    loss,
    isLinear,
    current,
    trial: blankEvaluation(current.score.length),
    damping,
  };

  let relativeGain = Infinity;
  for (let iterations = 1; ; iterations++) {
    const before = search.current.deviance;
    const outcome = iterate(search, relativeGain < NEAR_OPTIMUM_GAIN);
    const { deviance } = search.current;
    relativeGain = 1 - deviance / before;
    const isDiverging =
      relativeGain < STALLED_GAIN &&
      freeProducts.some(([left, right]) => maxAbsolute(left) * maxAbsolute(right) > limits.productSize);
    if (outcome !== 'MOVED' || isDiverging || iterations >= limits.iterations) {
      return { converged: outcome === 'CONVERGED', iterations, deviance };
    }
  }
}
