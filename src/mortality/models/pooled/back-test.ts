// Forecasts made from inside the fitting years, to be held against the fitting years that follow.
import { InputError } from '../../../common/input-error.js';
import { range, vector } from '../../../math/vectors.js';
import type { Surface } from '../../population.js';
import { includedPositions } from '../../series/series.js';
import type { Sample } from '../fit.js';
import { countReader, type Counts, sliceSample, smoothedRates } from './history.js';

const MOST_TESTS = 15;
const YEARS_BETWEEN_TESTS = 2;
const FEWEST_YEARS_TO_LEARN = 8;
export const LONGEST_TEST = 20;

export interface BackTest<Forecasts = Surface[]> {
  /** The position of the last year that the forecast learned from. */
  origin: number;
  /** Of one method, they are ln m, `[member][years ahead - 1][age]`. */
  forecasts: Forecasts;
}

/** Counted back from the last year that any member learns from, so that excluded years at the end move nothing. */
export function backTest<Forecasts>(
  samples: Sample[],
  forecast: (cut: Sample[], horizon: number) => Forecasts,
): BackTest<Forecasts>[] {
  const included = samples.map(includedPositions);
  const last = Math.max(...included.map((positions) => positions[positions.length - 1]));
  const origins = range(0, last - 1)
    .filter((t) => included.every((positions) => positions.indexOf(t) + 1 >= FEWEST_YEARS_TO_LEARN))
    .reverse()
    .filter((_, i) => i % YEARS_BETWEEN_TESTS === 0)
    .slice(0, MOST_TESTS);
  return origins.flatMap((origin) => {
    try {
      const cut = samples.map((sample) => sliceSample(sample, 0, origin));
      return [{ origin, forecasts: forecast(cut, Math.min(LONGEST_TEST, last - origin)) }];
    } catch (error) {
      // A method may refuse the first years alone, though it takes the whole series.
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}

/** One year of one back-test, by age, with what happened. */
export interface Outcome extends Counts {
  yearsAhead: number;
  /** Both ln m. The observed one is NaN where the rate is zero or missing. */
  forecast: Float64Array;
  observed: Float64Array;
  /** The deaths that the year's smoothed rates imply. */
  expectedDeaths: Float64Array;
}

/** One member's back-tests beside the years that followed. Excluded years are passed over. */
export function outcomesOf(sample: Sample, member: number, tests: BackTest[]): Outcome[] {
  const countsAt = countReader(sample);
  const later = includedPositions(sample).filter((t) => tests.some(({ origin }) => origin < t));
  return later.flatMap((t) => {
    const counts = countsAt(t);
    const smoothed = smoothedRates(sample)[t];
    const expectedDeaths = vector(smoothed.length, (x) => counts.exposures[x] * smoothed[x] || 0);
    const observed = vector(smoothed.length, (x) => Math.log(sample.rates[t][x] || NaN));
    return tests.flatMap(({ origin, forecasts }) => {
      const forecast = forecasts[member][t - origin - 1];
      return forecast ? [{ yearsAhead: t - origin, forecast, observed, expectedDeaths, ...counts }] : [];
    });
  });
}
