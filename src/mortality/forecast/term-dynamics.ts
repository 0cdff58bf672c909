// The forecast that most methods share. On the scale of the link (link.ts), their rates are
//
//   a(x) + Σ b_j(x)·k_j(t) + b0(x)·g(t − x) + noise
//
// In the code a is `offset`, each b a `response`, the k are under `periods` and g under `cohort`. This file
// estimates a process for each index, the covariance of the noise and the jump-off; term-projection.ts runs
// them forward.
import { projectProcess } from '../../math/time-series/index.js';
import type { Randomness } from '../../math/time-series/process.js';
import { addScaled } from '../../math/vectors.js';
import type { Fit, Sample } from '../models/fit.js';
import type { Dynamics } from '../models/method.js';
import type { ForecastOptions } from '../models/options.js';
import { fittedYears, residualCovariance } from '../models/residuals.js';
import { includedPositions } from '../series/series.js';
import { observedJumpOff } from './jump-off.js';
import { fromLink, type Link } from './link.js';
import { randomnessOf } from './projection.js';
import {
  type CohortIndexModel,
  fallbackWarnings,
  fitCohortIndexModel,
  fitIndexModels,
  type IndexModel,
} from './term-indexes.js';

export interface TermParameters {
  link: Link;
  /** The sample's last year, and its groups' first ages. */
  lastYear: number;
  ages: number[];
  /** a(x): what the terms are added to. */
  offset: Float64Array;
  /**
   * The jump-off rates over the model's own, which multiplies every forecast rate. Null for a FITTED
   * jump-off.
   */
  jumpOffRatios: Float64Array | null;
  periods: IndexModel[];
  cohort: CohortIndexModel | null;
  /** The covariance between ages of each year's noise. Null without RESIDUAL uncertainty. */
  noise: Float64Array[] | null;
  noiseStream: string;
  randomness: Randomness;
}

/** The parts that a method may estimate for itself. */
export interface TermOverrides {
  /** Default: LOG. */
  link?: Link;
  /** Default: the fit's age profile, or zeros where it has none. */
  offset?: Float64Array;
  /** Default: every period term under `periodIndex`. */
  periods?: IndexModel[];
  /** Default: the covariance of the residuals. */
  noise?: Float64Array[];
  /** The name of the noise's stream of random numbers. Each member of a group needs its own. */
  noiseStream?: string;
  /** The rates to start from, whatever `jumpOff` says. They belong to the last year that is not excluded. */
  jumpOffRates?: Float64Array;
}

/** The model's rates in the year at position `t`, with projected effects for cohorts that had no weight. */
function modelRates(
  { link, offset, ages, cohort, randomness }: TermParameters,
  fit: Fit,
  t: number,
): Float64Array {
  const rates = offset.slice();
  for (const { index, ageResponse } of fit.terms.filter(({ kind }) => kind === 'PERIOD')) {
    addScaled(rates, index.findLast((k, at) => at <= t && !Number.isNaN(k)) ?? 0, ageResponse);
  }
  if (cohort) {
    const positionOf = (age: number): number => Math.max(0, fit.years[t] - age - cohort.firstCohort);
    const steps = Math.max(1, positionOf(ages[0]) + 1 - cohort.effects.length);
    const effects = [...cohort.effects, ...projectProcess(cohort.process, steps, randomness).mean[0]];
    ages.forEach((age, x) => (rates[x] += cohort.responses[0][x] * effects[positionOf(age)]));
  }
  fromLink(link, rates);
  return rates;
}

export function estimateTermDynamics(
  fit: Fit,
  sample: Sample,
  options: ForecastOptions,
  overrides: TermOverrides = {},
): Dynamics<TermParameters> {
  const link = overrides.link ?? 'LOG';
  const periodTerms = fit.terms.filter(({ kind }) => kind === 'PERIOD');
  const cohortTerm = fit.terms.find(({ kind }) => kind === 'COHORT');
  const hasNoise = options.uncertainty.includes('RESIDUAL');
  const parameters: TermParameters = {
    link,
    lastYear: sample.years[sample.years.length - 1],
    ages: sample.ages.map(({ age }) => age),
    offset: overrides.offset ?? fit.ageProfile ?? new Float64Array(sample.ages.length),
    jumpOffRatios: null,
    periods: overrides.periods ?? fitIndexModels(periodTerms, options.periodIndex, 'period'),
    cohort: cohortTerm ? fitCohortIndexModel(cohortTerm, options.cohortIndex) : null,
    noise: hasNoise ? (overrides.noise ?? residualCovariance(fit, sample, link)) : null,
    noiseStream: overrides.noiseStream ?? 'residual',
    randomness: randomnessOf(options),
  };
  const warnings = fallbackWarnings([
    ...parameters.periods,
    ...(parameters.cohort ? [parameters.cohort] : []),
  ]);
  if (!overrides.jumpOffRates && options.jumpOff !== 'OBSERVED') return { parameters, warnings };

  const start = overrides.jumpOffRates
    ? { rates: overrides.jumpOffRates, warnings: [] }
    : observedJumpOff(sample, fit.years[0]);
  const fitted = modelRates(parameters, fit, includedPositions(fittedYears(sample, fit)).at(-1) ?? 0);
  const jumpOffRatios = start.rates.map((rate, x) => rate / fitted[x]);
  return { parameters: { ...parameters, jumpOffRatios }, warnings: [...warnings, ...start.warnings] };
}
