// De Jong and Tickle (2006): Lee-Carter as a state-space model, with age patterns that are smooth.
//
//   ln m(t) = X·a + X·b·k(t) + noise,   k(t) = k(t − 1) + drift + step,   Σ X·b = 1
//
// X holds quadratic B-splines in age, made orthonormal here (`basis`). X·a is `ageProfile`, X·b is
// `ageResponse`, and k is `index`. The noise has one variance at all ages. The fit is by maximum likelihood
// (noisy-walk.ts).
import { bSplines, knotsAround, splineValues } from '../../../math/splines/b-spline.js';
import { leadingComponents } from '../../../math/svd.js';
import { type JointWalk, summariseWalk } from '../../../math/time-series/random-walk.js';
import {
  addScaled,
  centredOn,
  columnMeans,
  dot,
  mean,
  sum,
  unitSumDivisor,
  vector,
} from '../../../math/vectors.js';
import type { AgeGroup } from '../../ages.js';
import { estimateTermDynamics, type TermParameters } from '../../forecast/term-dynamics.js';
import { fitIndexModels } from '../../forecast/term-indexes.js';
import { projectTerms } from '../../forecast/term-projection.js';
import { typicalAge } from '../../laws/laws.js';
import type { Surface } from '../../population.js';
import { informationCriteria } from '../criteria.js';
import { type Fit, type Sample, spreadIndex, spreadRows } from '../fit.js';
import { logRatesOf } from '../log-rates.js';
import type { Dynamics, SingleMethod } from '../method.js';
import { type ForecastOptions, type ModelOptions, UNCERTAINTIES } from '../options.js';
import { removePattern } from './decompose.js';
import { fitNoisyWalk, type NoisyWalk } from './noisy-walk.js';

/** Dense where the curve bends: after infancy, and about the accident hump. */
const KNOT_AGES = [1.5, 3, 6, 10, 14, 17, 20, 25, 30, 40, 50, 60, 70, 80, 90, 100, 110, 120];
const MAX_ITERATIONS = 500;

interface State {
  walk: JointWalk;
  jumpOffRates: Float64Array;
}

/** Orthonormal curves that span the quadratic B-splines at these ages. */
function smoothBasis(ages: AgeGroup[]): Surface {
  if (ages.length === 1) return [Float64Array.of(1)];
  const points = ages.map(typicalAge);
  const [first, last] = [points[0], points[points.length - 1]];
  const breaks = [first, ...KNOT_AGES.filter((age) => age >= first + 1 && age < last - 3), last];
  const splines = bSplines(points, knotsAround(breaks, 2), 2);
  const basis: Surface = [];
  for (let j = 0; j < splines.size; j++) {
    const spline = splineValues(
      splines,
      vector(splines.size, (i) => Number(i === j)),
    );
    for (const direction of basis) removePattern([spline], direction);
    const length = Math.sqrt(dot(spline, spline));
    if (length > 1e-6) basis.push(spline.map((value) => value / length));
  }
  return basis;
}

/** The least-squares fit of the splines to a curve. */
function smoothed(curve: Float64Array, basis: Surface): Float64Array {
  const smooth = new Float64Array(curve.length);
  for (const direction of basis) addScaled(smooth, dot(direction, curve), direction);
  return smooth;
}

interface Estimate {
  /** Of length 1. */
  pattern: Float64Array;
  walk: NoisyWalk;
  iterations: number;
  converged: boolean;
}

/**
 * Projected on the pattern the curves are a random walk plus noise, and the rest is noise alone. Each round
 * maximises the likelihood of the walk for the pattern, and then takes an EM step for the pattern from the
 * smoothed walk.
 */
function estimate(centred: Surface, years: number[], basis: Surface): Estimate {
  const squares = sum(centred.map((row) => dot(row, row)));
  const smoothRows = centred.map((row) => smoothed(row, basis));
  let [{ pattern }] = leadingComponents(smoothRows, 1);
  for (let iterations = 1; ; iterations++) {
    const along = vector(years.length, (i) => dot(centred[i], pattern));
    const across = { count: years.length * (pattern.length - 1), squares: squares - dot(along, along) };
    const walk = fitNoisyWalk(along, years, across);
    const next = new Float64Array(pattern.length);
    smoothRows.forEach((row, i) => addScaled(next, walk.smoothed[i], row));
    const length = Math.sqrt(dot(next, next));
    const converged = length < 1e-20 || 1 - dot(next, pattern) / length < 1e-12;
    if (converged || iterations === MAX_ITERATIONS) return { pattern, walk, iterations, converged };
    pattern = next.map((value) => value / length);
  }
}

function fit(sample: Sample): Fit<State> {
  const { series, positions, logRates, warnings } = logRatesOf(sample, sample.years[0]);
  const { years, ages } = series;
  const basis = smoothBasis(ages);
  const ageProfile = smoothed(columnMeans(logRates), basis);
  const { pattern, walk, iterations, converged } = estimate(
    centredOn(ageProfile, logRates),
    positions,
    basis,
  );

  const size = unitSumDivisor(pattern);
  const ageResponse = pattern.map((value) => value / size);
  const index = walk.smoothed.map((value) => value * size);
  const last = index[index.length - 1];
  const stepVariance = walk.stepVariance * size ** 2;
  const ratesAt = (level: Float64Array, k: number): Float64Array =>
    level.map((value, x) => Math.exp(value + ageResponse[x] * k));

  const observations = positions.length * ages.length;
  const parameters = 2 * basis.length + 1;
  const notConverged = {
    code: 'NOT_CONVERGED' as const,
    message: 'The fit did not converge, as happens where the rates have no clear trend.',
  };
  return {
    years,
    fitted: spreadRows(
      Array.from(index, (k) => ratesAt(ageProfile, k)),
      positions,
      years.length,
    ),
    ageProfile,
    terms: [
      { name: 'k', kind: 'PERIOD', ageResponse, years, index: spreadIndex(index, positions, years.length) },
    ],
    constants: [{ name: 'noiseVariance', value: walk.noiseVariance }],
    diagnostics: {
      converged,
      iterations,
      observations,
      parameters,
      ...informationCriteria(walk.logLikelihood, parameters, observations),
    },
    warnings: converged ? warnings : [...warnings, notConverged],
    state: {
      walk: {
        last: Float64Array.of(last),
        lag: years.length - 1 - positions[positions.length - 1],
        drift: Float64Array.of(walk.drift * size),
        covariance: [Float64Array.of(stepVariance)],
        // The length of a walk without noise that would give the drift as precisely.
        span: walk.stepVariance / walk.driftVariance,
      },
      // The mean of two years lies between them, so it is moved on to the last.
      jumpOffRates: ratesAt(smoothed(columnMeans(logRates.slice(-2)), basis), last - mean(index.slice(-2))),
    },
  };
}

/** The default walk is the model's own. Any other process is fitted to the smoothed index. */
function estimateDynamics(
  fitted: Fit<State>,
  sample: Sample,
  options: ForecastOptions,
): Dynamics<TermParameters> {
  const { walk, jumpOffRates } = fitted.state;
  const periods = fitIndexModels(fitted.terms, options.periodIndex, 'period');
  if (options.periodIndex?.kind === 'RANDOM_WALK_WITH_DRIFT') {
    periods[0].process = { summaries: [summariseWalk(walk, 0)], fallbacks: [], state: walk };
  }
  return estimateTermDynamics(
    fitted,
    sample,
    options,
    options.jumpOff === 'OBSERVED' ? { periods } : { periods, jumpOffRates },
  );
}

export const DE_JONG_TICKLE: SingleMethod<ModelOptions, State, TermParameters> = {
  id: 'DE_JONG_TICKLE',
  name: 'De Jong-Tickle',
  summary:
    'Lee-Carter with smooth age patterns, fitted in one step that tells lasting change from yearly noise. It starts from the last two years, smoothed.',
  citation: 'de Jong and Tickle (2006)',
  needsExposures: false,
  options: {},
  forecastOptions: {
    jumpOff: 'FITTED',
    periodIndex: { kind: 'RANDOM_WALK_WITH_DRIFT' },
    uncertainty: ['INNOVATION', 'DRIFT'],
  },
  uncertainties: [...UNCERTAINTIES],
  fit,
  estimateDynamics,
  project: projectTerms,
};
