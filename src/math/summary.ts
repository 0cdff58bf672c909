// A mergeable summary of simulated values: a sparse histogram for quantiles, and two sums for the mean and the
// standard deviation.
//
//   bin = round((g(value) − g(centre)) / width),   where g is the identity, the logarithm or the logit
//
// Floating-point addition depends on its order, so the sums are kept as fixed-point integers. Summaries then merge
// exactly, and a simulation gives the same result however its paths were divided among workers.
import { logistic, logit } from './special.js';
import { clamp, type Vector } from './vectors.js';

/** How values are binned: in steps of 0.004, or of 0.05% of the value or of its odds. */
export type SummaryScale = 'linear' | 'log' | 'logit';

interface Binning {
  width: number;
  transform(value: number): number;
  inverse(value: number): number;
}
const BINNINGS: Record<SummaryScale, Binning> = {
  linear: { width: 0.004, transform: (value) => value, inverse: (value) => value },
  log: { width: 0.0005, transform: (value) => Math.log(Math.max(value, 1e-300)), inverse: Math.exp },
  logit: { width: 0.0005, transform: (value) => logit(clamp(value, 1e-15, 1 - 1e-15)), inverse: logistic },
};
const FIXED_POINT_ONE = 2 ** 42;
const MAX_MAGNITUDE = 2 ** 30;

export interface Summary {
  scale: SummaryScale;
  /** A typical value. Bins and moments are measured from it. */
  centre: number;
  count: number;
  /** Σ d and Σ d² in fixed point, with d = (value − centre) / `deviationUnit`. */
  deviations: bigint;
  squares: bigint;
  /** The occupied bins, ascending, and how many values each holds. */
  bins: Int32Array;
  counts: Uint32Array;
}

/** On the log scale, deviations are relative to the centre, so that tiny rates keep their digits. */
const deviationUnit = (scale: SummaryScale, centre: number): number => (scale === 'log' && centre) || 1;

/** Adds in a double while that is exact, as a BigInt for every value would be slow. */
function exactSum(integers: Float64Array): bigint {
  let [total, running] = [0n, 0];
  for (let i = 0; i < integers.length; i++) {
    if (Math.abs(running + integers[i]) <= Number.MAX_SAFE_INTEGER) running += integers[i];
    else [total, running] = [total + BigInt(running), integers[i]];
  }
  return total + BigInt(running);
}

/** The distinct values, ascending, and how often each occurs. Where they lie close, counting is quicker than sorting. */
function histogram(values: Int32Array): Pick<Summary, 'bins' | 'counts'> {
  let [lowest, highest] = [values[0], values[0]];
  for (let i = 1; i < values.length; i++) {
    lowest = Math.min(lowest, values[i]);
    highest = Math.max(highest, values[i]);
  }
  const [bins, counts] = [new Int32Array(values.length), new Uint32Array(values.length)];
  let used = 0;
  if (highest - lowest < 16 * values.length) {
    const tally = new Uint32Array(highest - lowest + 1);
    for (let i = 0; i < values.length; i++) tally[values[i] - lowest]++;
    for (let at = 0; at < tally.length; at++) {
      if (tally[at] === 0) continue;
      bins[used] = lowest + at;
      counts[used++] = tally[at];
    }
  } else {
    for (const value of values.sort()) {
      if (used === 0 || value !== bins[used - 1]) bins[used++] = value;
      counts[used - 1]++;
    }
  }
  return { bins: bins.slice(0, used), counts: counts.slice(0, used) };
}

export function summarise(values: Vector, scale: SummaryScale, centre: number): Summary {
  const { width, transform } = BINNINGS[scale];
  const [origin, unit, count] = [transform(centre), deviationUnit(scale, centre), values.length];
  const binOf = new Int32Array(count);
  const deviations = new Float64Array(count);
  const squares = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    binOf[i] = clamp(Math.round((transform(values[i]) - origin) / width), -MAX_MAGNITUDE, MAX_MAGNITUDE);
    const deviation = clamp((values[i] - centre) / unit, -MAX_MAGNITUDE, MAX_MAGNITUDE);
    deviations[i] = Math.round(deviation * FIXED_POINT_ONE);
    squares[i] = Math.round(deviation * deviation * FIXED_POINT_ONE);
  }
  const moments = { deviations: exactSum(deviations), squares: exactSum(squares) };
  return { scale, centre, count, ...moments, ...histogram(binOf) };
}

export function mergeSummaries(left: Summary, right: Summary): Summary {
  const bins = new Int32Array(left.bins.length + right.bins.length);
  const counts = new Uint32Array(bins.length);
  let used = 0;
  for (let i = 0, j = 0; i < left.bins.length || j < right.bins.length; used++) {
    const leftBin = i < left.bins.length ? left.bins[i] : Infinity;
    const rightBin = j < right.bins.length ? right.bins[j] : Infinity;
    bins[used] = Math.min(leftBin, rightBin);
    if (leftBin <= rightBin) counts[used] += left.counts[i++];
    if (rightBin <= leftBin) counts[used] += right.counts[j++];
  }
  return {
    ...left,
    count: left.count + right.count,
    deviations: left.deviations + right.deviations,
    squares: left.squares + right.squares,
    bins: bins.slice(0, used),
    counts: counts.slice(0, used),
  };
}

export const summaryMean = ({ scale, centre, count, deviations }: Summary): number =>
  centre + (deviationUnit(scale, centre) * Number(deviations)) / FIXED_POINT_ONE / count;

export function summaryDeviation({ scale, centre, count, deviations, squares }: Summary): number {
  if (count < 2) return 0;
  const centredSquares =
    Number(squares) / FIXED_POINT_ONE - (Number(deviations) / FIXED_POINT_ONE) ** 2 / count;
  return deviationUnit(scale, centre) * Math.sqrt(Math.max(0, centredSquares) / (count - 1));
}

/** Within half a bin of the exact sample quantile. */
export function summaryQuantile({ scale, centre, count, bins, counts }: Summary, p: number): number {
  const { width, transform, inverse } = BINNINGS[scale];
  const rank = p * (count - 1);
  let [i, seen] = [0, counts[0]];
  while (seen <= Math.floor(rank)) seen += counts[++i];
  const next = seen > Math.ceil(rank) ? bins[i] : bins[i + 1];
  const bin = bins[i] + (rank - Math.floor(rank)) * (next - bins[i]);
  return bin === 0 ? centre : inverse(transform(centre) + bin * width);
}
