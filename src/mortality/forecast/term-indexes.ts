// Fits a time-series process to each of a model's indexes, k(t) or g(t − x). The processes are in
// math/time-series.
//
// An index from multi-year periods has a value in, say, every fifth year only. A random walk or exponential
// smoothing can be fitted across such gaps. Yearly AR and MA terms cannot: many yearly processes look alike
// at five-year steps.
import { InputError } from '../../common/input-error.js';
import {
  type FirstOrderFit,
  leastSquaresAutoregression,
  walkWithoutDrift,
} from '../../math/time-series/first-order.js';
import { type FittedProcess, fitProcesses } from '../../math/time-series/index.js';
import type { ProcessChoice } from '../../math/time-series/process.js';
import { periodLength, type Term } from '../models/fit.js';
import type { Warning } from '../warnings.js';

/** One fitted process, and the terms whose indexes it forecasts. Only a random walk has more than one. */
export interface IndexModel {
  /**
   * The name of its stream of random numbers. Members of a group that use the same name get the same shocks.
   */
  stream: string;
  /** Each term's name, and its age pattern b(x). */
  names: string[];
  responses: Float64Array[];
  process: FittedProcess;
}

export interface CohortIndexModel extends IndexModel {
  /** The estimated effects g, from the cohort born in `firstCohort` to the last that had weight. */
  firstCohort: number;
  effects: Float64Array;
}

const RANDOM_WALK: ProcessChoice = { kind: 'RANDOM_WALK_WITH_DRIFT' };
/**
 * From this yearly coefficient on, an AR(1) takes too long to level off for its estimated mean to be of use.
 */
const LARGEST_AR_COEFFICIENT = 0.98;

const knownPositions = (index: Float64Array): number[] =>
  [...index.keys()].filter((t) => !Number.isNaN(index[t]));

/** Whether the choice is ARIMA(1,0,0) with a mean. */
export const isFirstOrder = (choice: ProcessChoice | undefined): boolean =>
  choice?.kind === 'ARIMA' && choice.p === 1 && choice.d === 0 && choice.q === 0 && choice.constant;

/**
 * The yearly AR(1) that, seen every `step` years, is the one fitted: its φ is the step-th root, and it has
 * the same mean and long-run variance. A negative coefficient has no such root, and counts as zero.
 */
function asYearly({ state, summary }: FirstOrderFit, step: number, lag: number): FirstOrderFit {
  const slope = Math.max(0, state.slope) ** (1 / step);
  const share = (1 - slope) / (1 - state.slope);
  const innovationVariance = (state.innovationVariance * (1 - slope ** 2)) / (1 - slope ** (2 * step));
  const [ar, ...others] = summary.coefficients;
  const standardError =
    slope > 0 && ar.standardError ? (ar.standardError * slope) / (step * state.slope) : null;
  return {
    state: {
      ...state,
      slope,
      lag,
      innovationVariance,
      intercept: state.intercept * share,
      interceptError: state.interceptError * share,
    },
    summary: {
      ...summary,
      innovationVariance,
      coefficients: [{ ...ar, value: slope, standardError }, ...others],
    },
  };
}

function fitAutoregression(index: Float64Array): FirstOrderFit | null {
  const known = knownPositions(index);
  const [step, last] = [periodLength(known), known[known.length - 1]];
  if (step === 1) return leastSquaresAutoregression(index);
  const fit = leastSquaresAutoregression(index.filter((_, t) => t <= last && (last - t) % step === 0));
  return fit && asYearly(fit, step, index.length - 1 - last);
}

/**
 * k(t) = c + φ·k(t − 1) + e by least squares, as in Li and Lee (2005). One that does not level off becomes a
 * walk.
 */
export function fitFirstOrder({ name, ageResponse, index }: Term, stream: string): IndexModel {
  const fit = fitAutoregression(index);
  const levelsOff = fit !== null && Math.abs(fit.state.slope) < LARGEST_AR_COEFFICIENT;
  const { state, summary } = levelsOff ? fit : walkWithoutDrift(index);
  const reason = fit
    ? `it does not level off (its AR coefficient is ${fit.state.slope.toFixed(3)})`
    : 'it has too few different values in neighbouring years';
  const fallbacks = levelsOff
    ? []
    : [`AR(1) was replaced by a random walk without drift, because ${reason}.`];
  return {
    stream,
    names: [name],
    responses: [ageResponse],
    process: { state, summaries: [summary], fallbacks },
  };
}

function fitAsChosen(terms: Term[], choice: ProcessChoice, stream: string): IndexModel[] {
  const remaining = [...terms];
  const indexes = terms.map(({ index }) => index);
  return fitProcesses(indexes, choice).map((process, position) => {
    const own = remaining.splice(0, process.summaries.length);
    const [names, responses] = [own.map(({ name }) => name), own.map(({ ageResponse }) => ageResponse)];
    return { stream: `${stream} ${position}`, names, responses, process };
  });
}

/**
 * For indexes with a value every `step` years. A kind that would choose AR or MA terms gets its simplest
 * form.
 */
function fitAcrossGaps(terms: Term[], choice: ProcessChoice, stream: string, step: number): IndexModel[] {
  const firstOrder = (): IndexModel[] => terms.map((term, j) => fitFirstOrder(term, `${stream} ${j}`));
  const inPlaceOfChoice = (models: IndexModel[]): IndexModel[] =>
    models.map(({ process, ...model }) => {
      const reason = `${choice.kind} was replaced by ${process.summaries[0].process}, because the data have a value only every ${step} years.`;
      return { ...model, process: { ...process, fallbacks: [reason] } };
    });

  switch (choice.kind) {
    case 'RANDOM_WALK_WITH_DRIFT':
    case 'ETS':
      return fitAsChosen(terms, choice, stream);
    case 'AUTO_ARIMA':
      return inPlaceOfChoice(fitAsChosen(terms, RANDOM_WALK, stream));
    case 'AUTO_ARMA':
    case 'ARFIMA':
      return inPlaceOfChoice(firstOrder());
    case 'ARIMA':
      if (choice.p + choice.q === 0) return fitAsChosen(terms, choice, stream);
      if (isFirstOrder(choice)) return firstOrder();
      throw new InputError(
        `ARIMA(${choice.p},${choice.d},${choice.q}) relates each year to the years just before it, and these data have a value only every ${step} years. Set p and q to 0, or keep the method's default.`,
      );
  }
}

/** The terms must have values in the same years. Their streams of random numbers are named after `stream`. */
export function fitIndexModels(
  terms: Term[],
  choice: ProcessChoice | undefined,
  stream: string,
): IndexModel[] {
  if (terms.length === 0) return [];
  const step = periodLength(knownPositions(terms[0].index));
  return step === 1
    ? fitAsChosen(terms, choice ?? RANDOM_WALK, stream)
    : fitAcrossGaps(terms, choice ?? RANDOM_WALK, stream, step);
}

export function fitCohortIndexModel(term: Term, choice: ProcessChoice | undefined): CohortIndexModel {
  const known = knownPositions(term.index);
  const index = term.index.slice(known[0], known[known.length - 1] + 1);
  const [model] = fitAsChosen([{ ...term, index }], choice ?? RANDOM_WALK, 'cohort');
  // A cohort with no weight between two that have some keeps the effect of the one before.
  const effects = index.slice();
  for (let c = 1; c < effects.length; c++) if (Number.isNaN(effects[c])) effects[c] = effects[c - 1];
  return { ...model, firstCohort: term.years[known[0]], effects };
}

export const fallbackWarnings = (models: IndexModel[]): Warning[] =>
  models.flatMap(({ names, process }) =>
    process.fallbacks.map((reason) => ({
      code: 'INDEX_FALLBACK',
      message: `Index ${names.join(', ')}: ${reason}`,
    })),
  );
