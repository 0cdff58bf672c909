// Most methods are an age profile plus terms. This estimates what their shared projection needs.
import { type FittedProcess, fitProcesses, projectProcess } from '../../math/time-series/index.js';
import type { Randomness, ProcessChoice } from '../../math/time-series/process.js';
import { addScaled, vector, zeros } from '../../math/vectors.js';
import type { Fit, Sample, Term } from '../models/fit.js';
import { logRatesOf } from '../models/log-rates.js';
import type { Dynamics } from '../models/method.js';
import type { ForecastOptions } from '../models/options.js';
import { fittedYears } from '../models/residuals.js';
import { isSparse, replaceZeros } from '../models/zeros.js';
import type { Surface } from '../population.js';
import { includedPositions } from '../series/series.js';
import { type CellPosition, describeCells, type Warning } from '../warnings.js';
import { fromLink, type Link, toLink } from './link.js';
import { randomnessOf } from './projection.js';

/** Period terms whose indexes one process carries on. */
export interface TermBlock {
  /** Names its random numbers. Members of a group that use one name share these shocks. */
  stream: string;
  names: string[];
  responses: Float64Array[];
  process: FittedProcess;
}

export interface CohortBlock extends TermBlock {
  /** The estimated effects, from the cohort born in `firstCohort` to the last that had weight. */
  firstCohort: number;
  effects: Float64Array;
}

export interface TermParameters {
  link: Link;
  /** The sample's last year, and its groups' first ages. */
  lastYear: number;
  ages: number[];
  /** What the terms are added to, on the link's scale. */
  offset: Float64Array;
  /** Multiplies the rates, for a jump-off from other than the fitted ones. */
  scale: Float64Array | null;
  periods: TermBlock[];
  cohort: CohortBlock | null;
  /** The covariance between ages of the noise that each year adds, on the link's scale. */
  noise: Float64Array[] | null;
  noiseStream: string;
  randomness: Randomness;
}

/** What a method may put in place of the usual. */
export interface TermChoices {
  link?: Link;
  /** Usually the age profile, or else zeros. */
  offset?: Float64Array;
  /** Usually every period term under `periodIndex`. */
  periods?: TermBlock[];
  /** Usually the covariance of the residuals. Used only with RESIDUAL uncertainty. */
  noise?: Float64Array[];
  /** Names the noise's random numbers. Each member of a group needs a name of its own. */
  noiseStream?: string;
  /** The last included year's rates to start from, whatever `jumpOff` says. */
  jumpOffRates?: Float64Array;
}

/** Fits `choice` to the terms' indexes. Their random numbers are named after `stream`. */
export function termBlocks(terms: Term[], choice: ProcessChoice | undefined, stream: string): TermBlock[] {
  if (terms.length === 0) return [];
  const waiting = [...terms];
  const indexes = terms.map(({ index }) => index);
  return fitProcesses(indexes, choice ?? { kind: 'RANDOM_WALK_WITH_DRIFT' }).map((process, position) => {
    const own = waiting.splice(0, process.summaries.length);
    const [names, responses] = [own.map(({ name }) => name), own.map(({ ageResponse }) => ageResponse)];
    return { stream: `${stream} ${position}`, names, responses, process };
  });
}

function cohortBlock(term: Term, choice: ProcessChoice | undefined): CohortBlock {
  const first = term.index.findIndex((effect) => !Number.isNaN(effect));
  const index = term.index.slice(first, term.index.findLastIndex((effect) => !Number.isNaN(effect)) + 1);
  const [block] = termBlocks([{ ...term, index }], choice, 'cohort');
  // A cohort with no weight between two that have some keeps the effect of the one before.
  const effects = index.slice();
  for (let c = 1; c < effects.length; c++) if (Number.isNaN(effects[c])) effects[c] = effects[c - 1];
  return { ...block, firstCohort: term.years[first], effects };
}

/** The mean square and cross products of residuals by year and age. Those that are not finite are left out. */
export function residualCovariance(residuals: Surface): Float64Array[] {
  const ages = residuals[0].length;
  const counts = vector(ages, (x) => residuals.filter((row) => Number.isFinite(row[x])).length);
  const covariance = zeros(ages, ages);
  for (const row of residuals) {
    const scaled = row.map((value, x) => (Number.isFinite(value) ? value / Math.sqrt(counts[x]) : 0));
    covariance.forEach((target, x) => addScaled(target, scaled[x], scaled));
  }
  return covariance;
}

/**
 * Observed less fitted rates, on the link's scale. A sparse series has its zeros replaced first: left out, they would
 * leave only the cells that lie far above the fit.
 */
export function linkResiduals(fit: Fit, sample: Sample, link: Link): Surface {
  const period = fittedYears(sample, fit);
  const { rates } = isSparse(period) ? replaceZeros(period) : period;
  return fit.fitted.map((row, t) => row.map((fitted, x) => toLink(link, rates[t][x]) - toLink(link, fitted)));
}

/** The model's rates in the year at position `t`, with projected effects for cohorts that had no weight. */
function modelRates(
  { link, offset, ages, cohort, randomness }: TermParameters,
  fit: Fit,
  t: number,
): Float64Array {
  const rates = offset.slice();
  for (const { kind, index, ageResponse } of fit.terms) {
    if (kind === 'PERIOD')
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

/** The last included year's rates. A forecast cannot start from a zero or missing one, so those are replaced. */
export function observedJumpOff(sample: Sample, from: number): { rates: Float64Array; warnings: Warning[] } {
  const t = includedPositions(sample).at(-1) ?? 0;
  const cells = [...sample.rates[t].keys()]
    .filter((x) => !(sample.rates[t][x] > 0))
    .map((x): CellPosition => [t, x]);
  if (cells.length === 0) return { rates: sample.rates[t], warnings: [] };
  const { series, positions } = logRatesOf(sample, from);
  const message = `A forecast cannot start from a zero or missing rate (${describeCells(cells, sample)}). Zeros took a share of the neighbouring ages' deaths, and missing rates were estimated.`;
  return {
    rates: series.rates[positions[positions.length - 1]],
    warnings: [{ code: 'JUMP_OFF_FILLED', message }],
  };
}

export const fallbackWarnings = (blocks: TermBlock[]): Warning[] =>
  blocks.flatMap(({ names, process }) =>
    process.fallbacks.map((reason) => ({
      code: 'INDEX_FALLBACK',
      message: `Index ${names.join(', ')}: ${reason}`,
    })),
  );

export function estimateTermDynamics(
  fit: Fit,
  sample: Sample,
  options: ForecastOptions,
  choices: TermChoices = {},
): Dynamics<TermParameters> {
  const link = choices.link ?? 'LOG';
  const periodTerms = fit.terms.filter(({ kind }) => kind === 'PERIOD');
  const cohortTerm = fit.terms.find(({ kind }) => kind === 'COHORT');
  const hasNoise = options.uncertainty.includes('RESIDUAL');
  const parameters: TermParameters = {
    link,
    lastYear: sample.years[sample.years.length - 1],
    ages: sample.ages.map(({ age }) => age),
    offset: choices.offset ?? fit.ageProfile ?? new Float64Array(sample.ages.length),
    scale: null,
    periods: choices.periods ?? termBlocks(periodTerms, options.periodIndex, 'period'),
    cohort: cohortTerm ? cohortBlock(cohortTerm, options.cohortIndex) : null,
    noise: hasNoise ? (choices.noise ?? residualCovariance(linkResiduals(fit, sample, link))) : null,
    noiseStream: choices.noiseStream ?? 'residual',
    randomness: randomnessOf(options),
  };
  const warnings = fallbackWarnings([
    ...parameters.periods,
    ...(parameters.cohort ? [parameters.cohort] : []),
  ]);
  if (!choices.jumpOffRates && options.jumpOff !== 'OBSERVED') return { parameters, warnings };

  const start = choices.jumpOffRates
    ? { rates: choices.jumpOffRates, warnings: [] }
    : observedJumpOff(sample, fit.years[0]);
  const fitted = modelRates(parameters, fit, includedPositions(fittedYears(sample, fit)).at(-1) ?? 0);
  const scale = start.rates.map((rate, x) => rate / fitted[x]);
  return { parameters: { ...parameters, scale }, warnings: [...warnings, ...start.warnings] };
}
