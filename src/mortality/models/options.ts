// The options of fits and forecasts. A method accepts those that it has a default for.
import type { ProcessChoice } from '../../math/time-series/process.js';

export const ADJUSTMENTS = ['NONE', 'TOTAL_DEATHS', 'LIFE_EXPECTANCY', 'DEATHS_BY_AGE'] as const;
export const FITTING_PERIODS = ['ALL', 'SINCE_1950', 'LINEAR'] as const;
export const ERROR_DISTRIBUTIONS = ['POISSON', 'BINOMIAL', 'GAUSSIAN'] as const;
export const JUMP_OFFS = ['FITTED', 'OBSERVED'] as const;
export const UNCERTAINTIES = ['INNOVATION', 'DRIFT', 'RESIDUAL', 'PARAMETER'] as const;

export type Adjustment = (typeof ADJUSTMENTS)[number];
export type FittingPeriod = (typeof FITTING_PERIODS)[number];
export type ErrorDistribution = (typeof ERROR_DISTRIBUTIONS)[number];
export type JumpOff = (typeof JUMP_OFFS)[number];
export type Uncertainty = (typeof UNCERTAINTIES)[number];

/**
 * Every option of any method. Null leaves it to the fit to estimate. Add a new one here, and the compiler
 * asks for its range (engine/recipes/options.ts), its place in ids (engine/recipes/ids.ts) and its field
 * (schema/model.ts).
 */
export interface AllModelOptions {
  adjust: Adjustment;
  period: FittingPeriod;
  minPeriod: number;
  components: number;
  errors: ErrorDistribution;
  clipCohorts: number;
  pivotAge: number | null;
  decay: number | null;
  members: string[] | null;
}
export type ModelOptions = Partial<AllModelOptions>;

export interface ForecastOptions {
  jumpOff?: JumpOff;
  periodIndex?: ProcessChoice;
  cohortIndex?: ProcessChoice;
  deviationIndex?: ProcessChoice;
  /** The share of a final shock that is left after each further year. */
  shockPersistence?: number;
  /** The yearly fall in adults' death rates that the forecast tends to. */
  longTermImprovement?: number;
  /** In the order of UNCERTAINTIES. */
  uncertainty: Uncertainty[];
}
