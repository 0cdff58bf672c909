// The first step of the functional models: each year's log rates as a smooth curve over age (Hyndman and
// Ullah 2007).
import { InputError } from '../../../common/input-error.js';
import { columnMeans, mean, vector } from '../../../math/vectors.js';
import { personYears } from '../../laws/laws.js';
import type { Surface } from '../../population.js';
import { includedPositions, sliceYears } from '../../series/series.js';
import { gapWarnings, smoothRates } from '../../series/smoothing.js';
import { describeYears, type Warning } from '../../warnings.js';
import { learningPositions, type Sample, spreadIndex, type Term } from '../fit.js';
import { isSparse, replaceZeros } from '../zeros.js';
import type { Decomposition } from './decompose.js';

export const DEFAULT_COMPONENTS = 6;
/**
 * Sampling noise changes with the number of deaths, so a forecast takes it from the last years, and nearby
 * ages.
 */
const RECENT_YEARS = 10;
const NEARBY_AGES = 2;
/** Relative to the age with the most deaths. A weight of zero would leave an age without a pattern. */
const LEAST_AGE_WEIGHT = 1e-4;

/** A sample as one smooth curve of ln m for each year. */
export interface Curves {
  /** From the first year to learn from to the sample's last. */
  years: number[];
  /** The positions in `years` of the years to learn from. */
  positions: number[];
  /** One row for each of `positions`. */
  logRates: Surface;
  /** The rates before smoothing, likewise. In a sparse series their zeros are replaced. */
  observed: Surface;
  /** How much each age counts in the components. Null where all count alike, as in the paper. */
  ageWeights: Float64Array | null;
  warnings: Warning[];
}

export const deathlessYears = (sample: Sample): number[] =>
  includedPositions(sample)
    .filter((t) => !sample.rates[t].some((rate) => rate > 0))
    .map((t) => sample.years[t]);

/**
 * In a small population the curves vary most at the ages with the fewest deaths, by chance. Unweighted
 * components would follow that noise and miss the real change at old ages, so each age counts by its share of
 * the deaths.
 */
function weightsByDeaths({ ages, exposures }: Sample, curves: Surface, positions: number[]): Float64Array {
  const deaths = columnMeans(
    positions.map((t) => {
      const lived = exposures?.[t] ?? personYears(ages, curves[t]);
      return curves[t].map((rate, x) => rate * lived[x] || 0);
    }),
  );
  const most = Math.max(...deaths);
  return deaths.map((count) => Math.max(count / most, LEAST_AGE_WEIGHT));
}

export function curvesOf(sample: Sample): Curves {
  const smoothed = sample.smoothed ?? smoothRates(sample, 'MONOTONE_SPLINE').rates;
  const deathless = deathlessYears(sample);
  const kept = learningPositions({ ...sample, excludedYears: [...sample.excludedYears, ...deathless] });
  const hasFewDeaths = isSparse(sample);
  const { rates } = hasFewDeaths ? replaceZeros(sample) : sample;
  const warnings = gapWarnings(sample, kept);
  if (hasFewDeaths) {
    const message =
      'Many ages have no deaths, so each age counts in the components by its share of the deaths.';
    warnings.push({ code: 'AGES_WEIGHTED', message });
  }
  if (deathless.length > 0) {
    const message = `There are no deaths to smooth in ${describeYears(deathless)}, so the model leaves those years out.`;
    warnings.push({ code: 'YEARS_WITHOUT_DEATHS', message });
  }
  return {
    years: sliceYears(sample, sample.years[kept[0]], Infinity).years,
    positions: kept.map((t) => t - kept[0]),
    logRates: kept.map((t) => smoothed[t].map(Math.log)),
    observed: kept.map((t) => rates[t]),
    ageWeights: hasFewDeaths ? weightsByDeaths(sample, smoothed, kept) : null,
    warnings,
  };
}

/** The variance at each age of an observed ln m about its smooth curve. */
export function observationVariance({
  logRates,
  observed,
}: Pick<Curves, 'logRates' | 'observed'>): Float64Array {
  const squares = observed
    .map((row, i) => row.map((rate, x) => (Math.log(rate) - logRates[i][x]) ** 2))
    .slice(-RECENT_YEARS);
  return vector(logRates[0].length, (x) => {
    const nearby = squares.flatMap((row) => [
      ...row.subarray(Math.max(0, x - NEARBY_AGES), x + NEARBY_AGES + 1),
    ]);
    return mean(nearby.filter(Number.isFinite)) || 0;
  });
}

/**
 * Where a series is too small for the components, the default number is lowered, and any other is an error.
 */
export function componentsFor(
  asked: number,
  years: number,
  ages: number,
): { count: number; warnings: Warning[] } {
  const most = Math.min(years - 1, ages);
  if (asked <= most) return { count: asked, warnings: [] };
  const limit = `${years} years of ${ages} ages allow ${most} at most`;
  if (asked !== DEFAULT_COMPONENTS) throw new InputError(`components is ${asked}, and ${limit}.`);
  const message = `The model has fewer than the usual ${asked} components, because ${limit}.`;
  return { count: most, warnings: [{ code: 'COMPONENTS_REDUCED', message }] };
}

/** One term for each component, named `prefix` and its number. */
export function termsOf(
  { patterns, scores }: Decomposition,
  { years, positions }: Pick<Curves, 'years' | 'positions'>,
  prefix: string,
): Term[] {
  return patterns.map((ageResponse, j) => ({
    name: `${prefix}${j + 1}`,
    kind: 'PERIOD',
    ageResponse,
    years,
    index: spreadIndex(scores[j], positions, years.length),
  }));
}
