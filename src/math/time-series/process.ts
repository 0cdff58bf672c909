import type { RandomStream } from '../random.js';

export const PROCESS_KINDS = [
  'RANDOM_WALK_WITH_DRIFT',
  'ARIMA',
  'AUTO_ARIMA',
  'ETS',
  'AUTO_ARMA',
  'ARFIMA',
] as const;
export type ProcessKind = (typeof PROCESS_KINDS)[number];

/** Which process to fit. `constant` is the mean where d is 0 and the drift where d is 1. */
export type ProcessChoice =
  | { kind: Exclude<ProcessKind, 'ARIMA'> }
  | { kind: 'ARIMA'; p: number; d: number; q: number; constant: boolean };

export interface Coefficient {
  name: string;
  value: number;
  standardError: number | null;
}

/** What a user is told about a fitted process. */
export interface ProcessSummary {
  /** For example "ARIMA(1,1,0) with drift". */
  process: string;
  coefficients: Coefficient[];
  innovationVariance: number;
  aic: number | null;
  bic: number | null;
}

/** The sources of uncertainty that a projection includes. */
export interface Randomness {
  /** Future innovations. */
  innovation: boolean;
  /** The error of the estimated drift or mean. */
  drift: boolean;
}

/** The forecast of one series, or the joint forecast of several: `mean[series][step]`, where step 0 follows the last value. */
export interface ProcessProjection {
  mean: Float64Array[];
  /** The covariance between the series, `[step][series][series]`. */
  covariance: Float64Array[][];
  /** Fills `into[series][step]` with one path. More steps leave the earlier ones as they were. */
  draw(random: RandomStream, into: Float64Array[]): void;
}
