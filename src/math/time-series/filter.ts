/**
 * A causal, invertible linear filter between a series and its innovations. ARIMA, ARFIMA and ETS are
 * all such filters, so they share one likelihood (regression.ts) and one forecast (filtered-projection.ts).
 */
export interface Filter {
  /** How many first values are lost to differencing. */
  readonly start: number;
  /** Turns values into innovations of equal variance, in place. */
  whiten(values: Float64Array): void;
  /** Turns innovations back into values, in place. All before `from` must be zero. */
  colour(innovations: Float64Array, from: number): void;
  /** The sum of the logs of the first `count` one-step variances, in units of the innovations' variance. */
  logDeterminant(count: number): number;
}

/** The part of a filter that a likelihood needs. */
export type Whitener = Omit<Filter, 'colour'>;

/** Whitens by `first`, then by `second`. */
export const chain = (first: Filter, second: Filter): Filter => ({
  start: first.start,
  whiten(values) {
    first.whiten(values);
    second.whiten(values);
  },
  colour(innovations, from) {
    second.colour(innovations, from);
    first.colour(innovations, from);
  },
  logDeterminant: (count) => first.logDeterminant(count) + second.logDeterminant(count),
});
