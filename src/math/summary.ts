import { logistic, logit } from './special.js';
import { clamp, type Vector } from './vectors.js';

/** How values are binned: in steps of 0.004, or of 0.05% of the value or of its odds. */
export type SummaryScale = 'linear' | 'log' | 'logit';

interface Binning {
  width: number;
  to(value: number): number;
  from(value: number): number;
}
const BINNINGS: Record<SummaryScale, Binning> = {
  linear: { width: 0.004, to: (value) => value, from: (value) => value },
  log: { width: 0.0005, to: (value) => Math.log(Math.max(value, 1e-300)), from: Math.exp },
  logit: { width: 0.0005, to: (value) => logit(clamp(value, 1e-15, 1 - 1e-15)), from: logistic },
};
const MOMENT_UNIT = 2 ** 42;
const FARTHEST = 2 ** 30;

/**
 * The distribution of many values, in a size that does not grow with their number. It holds whole numbers
 * only, so summaries merge exactly, however the values were split and in whatever order.
 */
export interface Summary {
  scale: SummaryScale;
  /** A typical value. Bins and moments are measured from it. */
  centre: number;
  count: number;
  deviations: bigint;
  squares: bigint;
  /** The occupied bins, ascending, and how many values each holds. */
  bins: Int32Array;
  counts: Uint32Array;
}

const spreadUnit = (scale: SummaryScale, centre: number): number => (scale === 'log' && centre) || 1;

/** Adds in a double while that is exact, as a BigInt for every value would be slow. */
function exactSum(wholes: Float64Array): bigint {
  let [total, running] = [0n, 0];
  for (let i = 0; i < wholes.length; i++) {
    if (Math.abs(running + wholes[i]) <= Number.MAX_SAFE_INTEGER) running += wholes[i];
    else [total, running] = [total + BigInt(running), wholes[i]];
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
  const { width, to } = BINNINGS[scale];
  const [origin, unit, count] = [to(centre), spreadUnit(scale, centre), values.length];
  const binOf = new Int32Array(count);
  const deviations = new Float64Array(count);
  const squares = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    binOf[i] = clamp(Math.round((to(values[i]) - origin) / width), -FARTHEST, FARTHEST);
    const deviation = clamp((values[i] - centre) / unit, -FARTHEST, FARTHEST);
    deviations[i] = Math.round(deviation * MOMENT_UNIT);
    squares[i] = Math.round(deviation * deviation * MOMENT_UNIT);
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
  centre + (spreadUnit(scale, centre) * Number(deviations)) / MOMENT_UNIT / count;

export function summaryDeviation({ scale, centre, count, deviations, squares }: Summary): number {
  if (count < 2) return 0;
  const about = Number(squares) / MOMENT_UNIT - (Number(deviations) / MOMENT_UNIT) ** 2 / count;
  return spreadUnit(scale, centre) * Math.sqrt(Math.max(0, about) / (count - 1));
}

/** Within half a bin of the exact sample quantile. */
export function summaryQuantile({ scale, centre, count, bins, counts }: Summary, p: number): number {
  const { width, to, from } = BINNINGS[scale];
  const rank = p * (count - 1);
  let [i, seen] = [0, counts[0]];
  while (seen <= Math.floor(rank)) seen += counts[++i];
  const next = seen > Math.ceil(rank) ? bins[i] : bins[i + 1];
  const bin = bins[i] + (rank - Math.floor(rank)) * (next - bins[i]);
  return bin === 0 ? centre : from(to(centre) + bin * width);
}
