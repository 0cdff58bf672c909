// What every method's `project` returns. Life tables, bounds, simulation and validation read a forecast
// through this.
import type { PathKey } from '../../math/random.js';
import type { Randomness, ProcessSummary } from '../../math/time-series/process.js';
import type { ForecastOptions } from '../models/options.js';
import type { Surface } from '../population.js';

/** The forecast of a term's index, with the process behind it. Its errors are normal. */
export interface IndexProjection extends ProcessSummary {
  name: string;
  /** Calendar years, or years of birth. */
  years: number[];
  mean: Float64Array;
  variance: Float64Array;
}

/**
 * For forecasts in which a year's rates depend on one number alone, as on Lee-Carter's k. A simulation then
 * tabulates life expectancy against that number once, and needs no life table for each path and year.
 */
export interface SingleIndex {
  /** A change in the index that moves no rate by much more than 1%. */
  step: number;
  /** The index along the path that `Projection.draw` gives for this key, one value a year. */
  draw(key: PathKey, into: Float64Array): void;
  /** Fills `into` with the rates of a year whose index has this value. */
  ratesAt(index: number, into: Float64Array): void;
}

/**
 * One year's ln m by age, as `medians` + Σ deviations[k]·loadings[k]·z(k) + √noiseVariances·z(x), with every z
 * standard normal.
 */
export interface NormalErrors {
  medians: Float64Array;
  loadings: Float64Array[];
  deviations: number[];
  noiseVariances: Float64Array;
}

/** A forecast over a given horizon. Every surface has one row for each year after the sample's last. */
export interface Projection {
  /** The central forecast, which is the median. */
  rates: Surface;
  /** One for each of the fit's terms, in their order. */
  indexes: IndexProjection[];
  /** Each rate's quantile at the normal deviate `z`. Left out where there is no closed form. */
  bound?(z: number): Surface;
  /** Fills `into` with one path. Called millions of times, so it should allocate nothing. */
  draw(key: PathKey, into: Surface): void;
  /** The same path as ln m, where the model has it at hand. Life expectancy is quicker to read from that. */
  drawLogRates?(key: PathKey, into: Surface): void;
  singleIndex?: SingleIndex;
  /** For the year at position `step`. With it, the bounds of life expectancy need no paths. */
  normalErrors?(step: number): NormalErrors;
}

export const randomnessOf = ({ uncertainty }: ForecastOptions): Randomness => ({
  innovation: uncertainty.includes('INNOVATION'),
  drift: uncertainty.includes('DRIFT'),
});
