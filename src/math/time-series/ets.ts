// Exponential smoothing with additive errors, and no trend, a linear one or a damped one (Hyndman et al. 2008):
//
//   y(t) = level + φ·slope + e(t),   level ← level + φ·slope + α·e(t),   slope ← φ·slope + β·e(t)
//
// α, β and φ are `weights`, and e is `innovation`. The initial level and slope enter linearly, so they are found by
// regression, and the optimiser searches the weights only.
import { minimise } from '../optimise/minimise.js';
import { standardErrors } from '../optimise/standard-errors.js';
import { range, type Vector } from '../vectors.js';
import type { Filter } from './filter.js';
import type { FilteredSeries } from './filtered-projection.js';
import type { ProcessSummary } from './process.js';
import { type Criteria, criteriaOf, designOf, type History, Regression, type Trend } from './regression.js';

export interface Ets extends Criteria {
  kind: 'ETS';
  /** alpha; with a trend also beta; with a damped one also phi. */
  weights: number[];
  history: History;
}

const WEIGHT_NAMES = ['alpha', 'beta', 'phi'];
const PROCESS_NAMES = ['ETS(A,N,N)', 'ETS(A,A,N)', 'ETS(A,Ad,N)'];

/** The bounds of R's `ets`, where beta also stays below alpha. */
function boundsOf(position: number, alpha: number): [number, number] {
  if (position === 2) return [0.8, 0.98];
  return [1e-4, position === 1 ? alpha : 0.9999];
}

/** The recursion from a zero level and slope. The effect of the true initial state is in `trendsOf`. */
function etsFilter([alpha, beta = 0, phi = 1]: number[]): Filter {
  function run(values: Float64Array, from: number, fromInnovations: boolean): void {
    let level = 0;
    let slope = 0;
    for (let t = from; t < values.length; t++) {
      slope *= phi;
      level += slope;
      const innovation = fromInnovations ? values[t] : values[t] - level;
      values[t] = fromInnovations ? level + innovation : innovation;
      level += alpha * innovation;
      slope += beta * innovation;
    }
  }
  return {
    start: 0,
    whiten: (values) => run(values, 0, false),
    colour: (innovations, from) => run(innovations, from, true),
    logDeterminant: () => 0,
  };
}

function trendsOf([, beta, phi]: number[]): Trend[] {
  if (beta === undefined) return [() => 1];
  return [() => 1, phi === undefined ? (t) => t : (t) => phi ** t];
}

/** The regression under any weights of one form. Only the damping changes its design. */
function etsRegression(history: History, form: number[]): (weights: number[]) => Regression {
  const design = designOf(history, trendsOf(form));
  const regression = new Regression(history, design);
  const decay = design[design.length - 2];
  return (weights) => {
    if (weights.length === 3) for (let t = 1; t < decay.length; t++) decay[t] = decay[t - 1] * weights[2];
    return regression.solve(etsFilter(weights));
  };
}

/** A sine lets the optimiser settle on a bound, where these likelihoods often peak. */
function weightsAt(point: Vector): number[] {
  const weights: number[] = [];
  for (let i = 0; i < point.length; i++) {
    const [low, high] = boundsOf(i, weights[0]);
    weights.push(low + ((high - low) * (1 + Math.sin(point[i]))) / 2);
  }
  return weights;
}

/** On the scale of `weightsAt`, a tenth of the way from a weight's lower bound to its upper. */
const TENTH_OF_RANGE = Math.asin(-0.8);

/**
 * One start for each form in the middle of its bounds. A linear trend often has a second peak, with a slope
 * that hardly changes, so it is also sought from the beta at which R's `ets` starts.
 */
const STARTS = [[0], [0, 0], [0, TENTH_OF_RANGE], [0, 0, 1]];

function fitFrom(history: History, start: number[]): Ets {
  const form = weightsAt(start);
  const regress = etsRegression(history, form);
  const { point } = minimise(
    (trial) => regress(weightsAt(trial)).negativeLogLikelihood() / history.known,
    start,
    { longestStep: 0.25 },
  );
  const weights = weightsAt(point);
  const criteria = criteriaOf(regress(weights), weights.length + trendsOf(form).length);
  return { kind: 'ETS', weights, history, ...criteria };
}

/** No trend, a linear one or a damped one, whichever has the lowest AICc. */
export const fitEts = (history: History): Ets =>
  STARTS.map((start) => fitFrom(history, start)).reduce((best, fit) => (fit.aicc < best.aicc ? fit : best));

/** A weight on one of its bounds has no standard error, and the others' are for it held there. */
export function summariseEts({ weights, history, innovationVariance, aic, bic }: Ets): ProcessSummary {
  const regress = etsRegression(history, weights);
  const free = range(0, weights.length - 1).filter((i) =>
    boundsOf(i, weights[0]).every((bound) => Math.abs(weights[i] - bound) > 1e-3),
  );
  const errors = standardErrors(
    (point) => regress(weights.map((weight, i) => point[free.indexOf(i)] ?? weight)).negativeLogLikelihood(),
    free.map((i) => weights[i]),
  );
  const coefficients = weights.map((value, i) => ({
    name: WEIGHT_NAMES[i],
    value,
    standardError: errors?.[free.indexOf(i)] ?? null,
  }));
  return { process: PROCESS_NAMES[weights.length - 1], coefficients, innovationVariance, aic, bic };
}

export const filteredEts = ({ weights, history, innovationVariance }: Ets): FilteredSeries => ({
  history,
  trends: trendsOf(weights),
  filterFor: () => etsFilter(weights),
  innovationVariance,
});
