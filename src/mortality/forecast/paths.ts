// Which forecast model each simulated path follows.
import { range } from '../../math/vectors.js';
import type { ForecastModel } from './forecast-model.js';

export const DEFAULT_PATHS = 2000;
export const DEFAULT_SEED = 1;

// Under PARAMETER uncertainty the default simulation goes once through all the refits.
const PATHS_PER_REFIT = 20;
const REFITS = DEFAULT_PATHS / PATHS_PER_REFIT;

const refitOf = (path: number): number => Math.floor(path / PATHS_PER_REFIT) % REFITS;

/** The bootstrap refits that the paths from `from` up to `to` follow. */
export function refitsOf(from: number, to: number): number[] {
  const blocks = range(Math.floor(from / PATHS_PER_REFIT), Math.floor((to - 1) / PATHS_PER_REFIT));
  return blocks.slice(0, REFITS).map((block) => block % REFITS);
}

/** The paths from `from` up to `to` of one forecast. */
export interface Paths {
  forecastModel: ForecastModel;
  /** By their number. Null without PARAMETER uncertainty. */
  refits: Map<number, ForecastModel> | null;
  horizon: number;
  seed: number;
  from: number;
  to: number;
}

/** Gives, for a path, what `prepare` made of its forecast model. Each model is prepared once. */
export function byPath<Prepared>(
  { forecastModel, refits }: Paths,
  prepare: (forecastModel: ForecastModel) => Prepared,
): (path: number) => Prepared {
  const prepared: Prepared[] = [];
  return (path) => {
    const refit = refits ? refitOf(path) : 0;
    return (prepared[refit] ??= prepare(refits?.get(refit) ?? forecastModel));
  };
}
