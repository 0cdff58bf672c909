// What the pooled methods read from a sample: each year's deaths by band of age, against one standard age pattern.
//
//   standard(x) = the recent years' deaths over their exposures, smoothed by MONOTONE_SPLINE
//   expected(b, t) = Σ E(x, t)·standard(x) over the ages of band b
//   level(b, t) = ln(deaths / expected), so that ln m(x, t) ≈ ln standard(x) + level(b, t)
//
// This is indirect standardisation, so changes in the ages inside a band do not pass for changes in mortality.
import { InputError } from '../../../common/input-error.js';
import { addScaled, dot, packedZeros, sum, vector, zeros } from '../../../math/vectors.js';
import type { AgeGroup } from '../../ages.js';
import { includedPositions } from '../../series/series.js';
import { monotoneSpline } from '../../series/smoothing-by-year.js';
import { plural } from '../../warnings.js';
import type { Sample } from '../fit.js';
import {
  type AgeBands,
  ageInterpolator,
  type AgeKernel,
  bandMeans,
  bandSums,
  interpolate,
} from './age-bands.js';
import { CATCH_UP_CONSTANTS, TREND } from './constants.js';
import { type Counts, countsOf, looksSmoothed } from './counts.js';

export const FEWEST_YEARS = 3;
/** Earlier years would have no weight in a trend, and are older than any back-test needs. */
export const YEARS_READ = 50;
/** A last year whose deaths fall below this share of those of every recent year was not fully registered. */
const INCOMPLETE_BELOW = 0.85;
const RECENT_YEARS = 5;
const GUESSED_DEATHS = 2;
/** The usual continuity correction, which gives a count of zero a logarithm. */
export const HALF_DEATH = 0.5;

/** One year, by band. */
export interface ObservedYear {
  year: number;
  deaths: Float64Array;
  expected: Float64Array;
  /** Smoothed over age. */
  levels: Float64Array;
}

export interface History {
  /** By age, and by band. */
  logStandard: Float64Array;
  bandLogStandard: Float64Array;
  /** The mean of the years that the standard comes from. */
  standardYear: number;
  /** By age, their mean exposures. */
  exposures: Float64Array;
  /** The years read, and those of them that the trend learns from. */
  observed: ObservedYear[];
  ordinary: ObservedYear[];
  shocks: number[];
  /** The shocks, and a last year that looks incomplete. */
  setAside: number[];
  /** Back-tests on such deaths flatter any method. */
  isSmoothed: boolean;
}

type CountedYear = Counts & { year: number };

/** ln(deaths / expected) by band. `priorDeaths` on both sides pull a ratio of few deaths toward 1. */
export function logRatios(
  deaths: Float64Array,
  expected: Float64Array,
  priorDeaths: number,
  into: Float64Array = new Float64Array(deaths.length),
): Float64Array {
  for (let band = 0; band < into.length; band++)
    into[band] = Math.log((deaths[band] + priorDeaths) / (expected[band] + priorDeaths));
  return into;
}

function looksIncomplete(counted: CountedYear[]): boolean {
  const recent = counted.slice(-RECENT_YEARS - 1);
  const [before, last] = [recent[recent.length - 2], recent[recent.length - 1]];
  if (recent.length <= FEWEST_YEARS || last.year > before.year + 1) return false;
  const expected = recent.slice(0, -1).map(({ deaths, exposures }) => {
    const rates = vector(deaths.length, (x) => deaths[x] / exposures[x] || 0);
    return dot(rates, last.exposures);
  });
  const fewest = Math.min(...expected);
  return sum(last.deaths) < INCOMPLETE_BELOW * fewest - 4 * Math.sqrt(fewest);
}

/**
 * A smooth age pattern, however few the deaths. A spline alone runs off wherever a stretch of ages has none. So each
 * age first gains a few deaths at the rate of a rough guess: the benchmark, scaled to the deaths in all and by band.
 */
function smoothRatesOf(
  { deaths, exposures }: Counts,
  ages: AgeGroup[],
  bands: AgeBands,
  kernel: AgeKernel,
): Float64Array {
  const benchmark = bands.agePoints.map((age) => Math.exp(interpolate(CATCH_UP_CONSTANTS.benchmark, age)));
  const level = sum(deaths) / dot(benchmark, exposures);
  const expected = exposures.map((exposure, x) => exposure * level * benchmark[x]);
  const [near, nearExpected] = [deaths, expected].map((byAge) => kernel.total(bandSums(bands, byAge)));
  const guess = ageInterpolator(bands)(logRatios(near, nearExpected, GUESSED_DEATHS)).map(
    (logRatio, x) => level * benchmark[x] * Math.exp(logRatio),
  );
  const steadied = exposures.map((exposure, x) => exposure + GUESSED_DEATHS / guess[x]);
  const rates = deaths.map((count, x) => (count + GUESSED_DEATHS) / steadied[x]);
  return monotoneSpline(ages)(rates, steadied) ?? guess;
}

function standardOf(
  sample: Sample,
  ordinary: CountedYear[],
  bands: AgeBands,
  kernel: AgeKernel,
): Pick<History, 'logStandard' | 'standardYear' | 'exposures'> {
  const years = ordinary.map(({ year }) => year);
  const weights = years.map((year) => Math.exp((year - years[years.length - 1]) / TREND.patternMemory));
  const [deaths, exposures] = zeros(2, sample.ages.length);
  ordinary.forEach((counts, i) => {
    addScaled(deaths, weights[i], counts.deaths);
    addScaled(exposures, weights[i], counts.exposures);
  });
  if (sum(deaths) === 0) {
    throw new InputError(
      `${sample.population} has no deaths in ${years[0]}-${years.at(-1)}. Choose wider years or ages, or pool populations.`,
    );
  }
  const total = sum(weights);
  return {
    logStandard: smoothRatesOf({ deaths, exposures }, sample.ages, bands, kernel).map(Math.log),
    standardYear: dot(weights, years) / total,
    exposures: exposures.map((exposure) => exposure / total),
  };
}

function observedYears(
  counted: CountedYear[],
  logStandard: Float64Array,
  bands: AgeBands,
  kernel: AgeKernel,
): ObservedYear[] {
  const rates = logStandard.map(Math.exp);
  const [deaths, expected, levels] = [0, 0, 0].map(() => packedZeros(counted.length, bands.points.length));
  const [byAge, ratios] = [new Float64Array(rates.length), new Float64Array(bands.points.length)];
  return counted.map(({ year, deaths: counts, exposures }, t) => {
    for (let x = 0; x < rates.length; x++) byAge[x] = exposures[x] * rates[x];
    bandSums(bands, counts, deaths[t]);
    bandSums(bands, byAge, expected[t]);
    kernel.average(logRatios(deaths[t], expected[t], HALF_DEATH, ratios), levels[t]);
    return { year, deaths: deaths[t], expected: expected[t], levels: levels[t] };
  });
}

export function historyOf(sample: Sample, allShocks: number[], bands: AgeBands, kernel: AgeKernel): History {
  const { population, years } = sample;
  const positions = includedPositions(sample).slice(-YEARS_READ);
  if (positions.length < FEWEST_YEARS) {
    throw new InputError(
      `A trend needs at least ${FEWEST_YEARS} years of data, and ${population} has ${plural(positions.length, 'year')} in ${years[0]}-${years.at(-1)}. Widen from and to, or exclude fewer years.`,
    );
  }
  const counted = countsOf(sample, positions).map((counts, i) => ({ year: years[positions[i]], ...counts }));
  const shocks = allShocks.filter((year) => year >= counted[0].year);
  const isOrdinary = ({ year }: { year: number }): boolean => !setAside.includes(year);
  const last = counted[counted.length - 1];
  const setAside = [...shocks];
  if (isOrdinary(last) && looksIncomplete(counted.filter(isOrdinary))) setAside.push(last.year);

  const standard = standardOf(sample, counted.filter(isOrdinary), bands, kernel);
  const observed = observedYears(counted, standard.logStandard, bands, kernel);
  return {
    ...standard,
    bandLogStandard: bandMeans(bands, standard.logStandard),
    observed,
    ordinary: observed.filter(isOrdinary),
    shocks,
    setAside,
    isSmoothed: looksSmoothed(sample),
  };
}
