// The KPSS test for stationarity about a level (Kwiatkowski, Phillips, Schmidt and Shin 1992):
//
//   statistic = Σ S(t)² / (n²·s²)
//
// S are the `partialSums` of the deviations from the mean, and n·s² is `longRunSquares`: their long-run variance,
// with Bartlett weights, times n.
import { dot, mean, range, vector } from '../vectors.js';

/** At the 5% level. */
const CRITICAL_VALUE = 0.463;
const MAX_DIFFERENCES = 2;

/** NaN for a constant series. */
function kpssStatistic(values: Float64Array): number {
  const count = values.length;
  const level = mean(values);
  const errors = values.map((value) => value - level);
  const lags = Math.floor((3 * Math.sqrt(count)) / 13);
  let longRunSquares = dot(errors, errors);
  for (let lag = 1; lag <= lags; lag++) {
    longRunSquares += 2 * (1 - lag / (lags + 1)) * dot(errors.subarray(lag), errors);
  }
  let running = 0;
  const partialSums = errors.map((error) => (running += error));
  return dot(partialSums, partialSums) / (count * longRunSquares);
}

/** How often to difference before the test passes at 5%. A difference over a gap is taken per year. */
export function differencesNeeded(series: Float64Array): number {
  const years = range(0, series.length - 1).filter((t) => !Number.isNaN(series[t]));
  let values = vector(years.length, (i) => series[years[i]]);
  let d = 0;
  while (d < MAX_DIFFERENCES && kpssStatistic(values) > CRITICAL_VALUE) {
    d++;
    const before = values;
    values = vector(before.length - 1, (i) => (before[i + 1] - before[i]) / (years[i + d] - years[i]));
  }
  return d;
}
