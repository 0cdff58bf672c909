// The interface that every method implements. It has three steps:
//
//   fit               from a series to the model's parameters, such as Lee-Carter's a(x), b(x) and k(t)
//   estimateDynamics  from the fit to what a forecast needs, such as the drift of k and the jump-off rates
//   project           from those to future rates: the central forecast, its bounds, and simulated paths
//
// The results of the first two are plain data, so that they can pass between threads and be stored.
import type { Projection } from '../forecast/projection.js';
import type { Warning } from '../warnings.js';
import type { Fit, Sample } from './fit.js';
import type { ForecastOptions, ModelOptions, Uncertainty } from './options.js';

/**
 * The index models and jump-off rates. They do not depend on the horizon, so one memo entry serves every
 * horizon.
 */
export interface Dynamics<ForecastParameters = unknown> {
  parameters: ForecastParameters;
  warnings: Warning[];
}

interface MethodBase<Options extends ModelOptions, ForecastParameters> {
  /** Its value in the API's Method enum. */
  id: string;
  name: string;
  /** A sentence or two for someone who knows no demography. */
  summary: string;
  citation: string;
  /** Whether it needs deaths and exposures, and not only rates, under its default options. */
  needsExposures: boolean;
  /** For a method whose need depends on its options. */
  needsExposuresWith?(options: Options): boolean;
  /** The options that it accepts, with their defaults. */
  options: Options;
  forecastOptions: ForecastOptions;
  /**
   * The sources of uncertainty that it can include. PARAMETER is a bootstrap of `fit`, and needs no code of
   * the method's own.
   */
  uncertainties: Uncertainty[];
  /** Whether it reads `Sample.smoothed`. The engine then smooths once for all the fits of a validation. */
  smoothsByYear?: boolean;
  /** Whether its projections have `normalErrors`, so that the usual bounds need no paths. */
  hasNormalErrors?: boolean;
  /** Throws an InputError for options that do not go together. Each one's own range is checked already. */
  checkOptions?(options: Options): void;
  checkForecastOptions?(options: ForecastOptions): void;
  /** The `horizon` years after the sample's last. A longer horizon leaves the earlier years as they were. */
  project(parameters: ForecastParameters, horizon: number): Projection;
}

export interface SingleMethod<
  Options extends ModelOptions = ModelOptions,
  State = unknown,
  ForecastParameters = unknown,
> extends MethodBase<Options, ForecastParameters> {
  group?: undefined;
  /** A bootstrap passes the `original` fit, to start from and to keep its choices. */
  fit(sample: Sample, options: Options, original?: Fit<State>): Fit<State>;
  estimateDynamics(fit: Fit<State>, sample: Sample, options: ForecastOptions): Dynamics<ForecastParameters>;
}

export interface GroupRule {
  /**
   * The group where the user names none. SEXES: the country's two sexes, or its strata where the population
   * is one. STRATA: the country's strata of that sex. SAME_SEX: every population of that sex that is no
   * stratum.
   */
  defaultGroup: 'SEXES' | 'STRATA' | 'SAME_SEX';
  /** The fewest members that a group may have. */
  smallest: number;
  /** Members come sorted by id, so that a group's order changes nothing, unless this is set. */
  keepsOrder?: boolean;
  /** A year that one member lacks is left out for all, unless this is set. */
  allowsOwnGaps?: boolean;
}

/** Fits several populations at once. They share years and ages, and each gets its own fit and dynamics. */
export interface GroupMethod<
  Options extends ModelOptions = ModelOptions,
  State = unknown,
  ForecastParameters = unknown,
> extends MethodBase<Options, ForecastParameters> {
  group: GroupRule;
  fit(samples: Sample[], options: Options, original?: Fit<State>[]): Fit<State>[];
  estimateDynamics(
    fits: Fit<State>[],
    samples: Sample[],
    options: ForecastOptions,
  ): Dynamics<ForecastParameters>[];
}

export type Method = SingleMethod | GroupMethod;

export function fitPopulations(
  method: Method,
  samples: Sample[],
  options: ModelOptions,
  original?: Fit[],
): Fit[] {
  if (method.group) return method.fit(samples, options, original);
  return samples.map((sample, member) => method.fit(sample, options, original?.[member]));
}

export function estimateGroupDynamics(
  method: Method,
  fits: Fit[],
  samples: Sample[],
  options: ForecastOptions,
): Dynamics[] {
  if (method.group) return method.estimateDynamics(fits, samples, options);
  return fits.map((fit, member) => method.estimateDynamics(fit, samples[member], options));
}
