// Finds shocks: a year, or a short run of years, in which mortality stood far above its trend.
//
//   level(t)  = ln(Σ D(x,t) / Σ E(x,t)·m̄(x)), the log of a standardised mortality ratio; m̄ is the series' mean rate
//   excess(t) = level(t) − a robust line through the ordinary years before t (Theil 1950, Sen 1968)
//   limit(t)  = the largest of a fixed share, a multiple of the usual swing, and a multiple of Poisson chance
//
// A year of a shock has an excess over the limit, and stands half the limit above the last ordinary year.
import { clamp, mean, median, packedZeros, sum, vector } from '../../math/vectors.js';
import { personYears } from '../laws/laws.js';
import { includedPositions, type Series } from './series.js';

interface Threshold {
  /** The smallest excess that counts, in ln m. */
  smallestExcess: number;
  /** How many standard deviations of the usual swing, or of chance, the excess must pass. */
  deviations: number;
}

type AgeBand = Threshold & { from: number; below: number };

/** Young adults have too few deaths to move the whole, so they are also judged apart, for wars and disasters. */
const AGE_BANDS: AgeBand[] = [
  { from: 0, below: Infinity, smallestExcess: 0.07, deviations: 2.5 },
  { from: 15, below: 45, smallestExcess: 0.25, deviations: 4 },
];

/** In years. A rise that lasts longer is a change of level. */
const LONGEST_SHOCK = 7;
const LONGEST_UNFINISHED_SHOCK = 5;
/** How many observed years give the line its level, its slope, and the usual swing. */
const YEARS_FOR = { level: 3, slope: 12, swing: 30 };
/** Mortality often falls fastest in a series' first years, which must not pass for the end of a shock. */
const STRICTNESS_AT_START = 3;
const MAD_TO_STANDARD_DEVIATION = 1.4826;

interface Level {
  year: number;
  value: number;
  /** Poisson variance of `value`. Zero with rates alone, where the usual swing holds it. */
  variance: number;
}

/** Over the included years, weighted by exposure where there is one. */
function meanRatesOf(series: Series): Float64Array {
  const [deaths, weights] = packedZeros(2, series.ages.length);
  for (const t of includedPositions(series)) {
    const [rates, exposures] = [series.rates[t], series.exposures?.[t]];
    for (let x = 0; x < rates.length; x++) {
      const weight = exposures ? exposures[x] : 1;
      if (!(rates[x] >= 0 && weight > 0)) continue;
      deaths[x] += weight * rates[x];
      weights[x] += weight;
    }
  }
  return deaths.map((count, x) => count / weights[x]);
}

/** Counts are added before the log is taken, so cells with no deaths need no special care. */
function levelsOf(series: Series, meanRates: Float64Array, band: AgeBand): Level[] {
  const { ages, years, rates, exposures } = series;
  const positions = includedPositions(series);
  const stationary = personYears(ages, meanRates);
  const inBand = [...ages.keys()].filter((x) => ages[x].age >= band.from && ages[x].age < band.below);
  const halfDeath = exposures ? 0.5 : 0;

  return positions.flatMap((t) => {
    const weights = exposures?.[t] ?? stationary;
    let [observed, expected] = [0, 0];
    for (const x of inBand) {
      if (!(rates[t][x] >= 0 && weights[x] > 0)) continue;
      observed += weights[x] * rates[t][x];
      expected += weights[x] * meanRates[x];
    }
    const value = Math.log((observed + halfDeath) / expected);
    const variance = exposures ? 1 / (observed + halfDeath) : 0;
    return Number.isFinite(value) ? [{ year: years[t], value, variance }] : [];
  });
}

/** The standard deviation of a level about the line through its two neighbours, which no trend moves. */
function usualSwing(levels: Level[], position: number): number {
  const first = clamp(position - YEARS_FOR.swing / 2, 0, Math.max(0, levels.length - YEARS_FOR.swing));
  // The year in question is left out, or in a short series a shock would set its own yardstick.
  const near = levels.slice(first, first + YEARS_FOR.swing).filter((level) => level !== levels[position]);
  const sizes = vector(near.length - 2, (i) => {
    const [before, own, after] = [near[i], near[i + 1], near[i + 2]];
    const share = (own.year - before.year) / (after.year - before.year);
    return Math.abs(own.value - (1 - share) * before.value - share * after.value);
  });
  // Few years often understate the swing.
  return MAD_TO_STANDARD_DEVIATION * median(sizes) * (1 + 2 / sizes.length);
}

/** The line through the latest of the `ordinary` years, as a function of the year. */
function robustLine(ordinary: Level[]): (year: number) => number {
  const recent = ordinary.slice(-YEARS_FOR.slope);
  const slopes: number[] = [];
  for (let i = 1; i < recent.length; i++) {
    for (let j = 0; j < i; j++)
      slopes.push((recent[i].value - recent[j].value) / (recent[i].year - recent[j].year));
  }
  const slope = median(slopes);
  const intercept = mean(recent.slice(-YEARS_FOR.level).map(({ year, value }) => value - slope * year));
  return (year) => intercept + slope * year;
}

/** The standard error that chance in the counts gives that line through its slope. It is large after few years. */
function slopeError(ordinary: Level[]): (year: number) => number {
  const recent = ordinary.slice(-YEARS_FOR.slope);
  const middle = mean(recent.map(({ year }) => year));
  const precision = sum(recent.map(({ year, variance }) => (year - middle) ** 2 / variance));
  const start = mean(recent.slice(-YEARS_FOR.level).map(({ year }) => year));
  return (year) => Math.abs(year - start) / Math.sqrt(precision) || 0;
}

/** How many of `levels`, from position `start` on, make up one shock. Zero where none begins there. */
function shockLength(levels: Level[], start: number, ordinary: Level[], threshold: Threshold): number {
  if (ordinary.length < YEARS_FOR.level) return 0;
  const [before, first] = [ordinary[ordinary.length - 1], levels[start]];
  // Most years end here, before the medians are taken.
  if (first.value < before.value + threshold.smallestExcess / 2) return 0;
  const chance = Math.sqrt(first.variance + before.variance);
  const swing = Math.max(usualSwing(levels, start), chance);
  const limit = Math.max(threshold.smallestExcess, threshold.deviations * swing);

  const [line, lineError] = [robustLine(ordinary), slopeError(ordinary)];
  const limitAt = (year: number): number =>
    Math.max(limit, threshold.deviations * Math.hypot(chance, lineError(year)));
  let end = start;
  while (end < levels.length && levels[end].value > line(levels[end].year) + limitAt(levels[end].year)) end++;
  const longest = end === levels.length ? LONGEST_UNFINISHED_SHOCK : LONGEST_SHOCK;
  if (end === start || Math.abs(levels[end - 1].year - first.year) >= longest) return 0;
  // A stall also leaves the line behind, but without a rise over the last ordinary year.
  const stalled = levels.slice(start, end).findIndex(({ value }) => value < before.value + limit / 2);
  const length = stalled < 0 ? end - start : stalled;
  // A shock seldom ends with the calendar year, so half the limit is enough for the year that follows.
  const next = levels[start + length];
  const hasTail = length > 0 && next && Math.abs(next.year - levels[start + length - 1].year) === 1;
  return hasTail && next.value > line(next.year) + limitAt(next.year) / 2 ? length + 1 : length;
}

/** Reads `levels` in the order given, and judges each year by the ordinary years that came first. */
function raisedYears(levels: Level[], threshold: Threshold): number[] {
  const ordinary: Level[] = [];
  const raised: number[] = [];
  for (let i = 0; i < levels.length;) {
    const length = shockLength(levels, i, ordinary, threshold);
    if (length === 0) ordinary.push(levels[i]);
    raised.push(...levels.slice(i, i + length).map(({ year }) => year));
    i += Math.max(1, length);
  }
  return raised;
}

function shocksInBand(levels: Level[], band: AgeBand): number[] {
  if (levels.length <= YEARS_FOR.level) return [];
  // Data for every fifth year stray further from one figure to the next.
  const usualGap = median(levels.slice(1).map(({ year }, i) => year - levels[i].year));
  const smallestExcess = band.smallestExcess * Math.sqrt(usualGap);
  const found = raisedYears(levels, { smallestExcess, deviations: band.deviations });

  // The first years have no past, so they are judged by the years that follow.
  const ordinary = levels.filter(({ year }) => !found.includes(year));
  const early = raisedYears(ordinary.slice(0, YEARS_FOR.swing).reverse(), {
    smallestExcess: STRICTNESS_AT_START * smallestExcess,
    deviations: STRICTNESS_AT_START * band.deviations,
  });
  const lastEarlyYear = levels[0].year + LONGEST_SHOCK - 1;
  const isAtStart = early.some((year) => year <= levels[YEARS_FOR.level - 1].year);
  return isAtStart ? [...early.filter((year) => year <= lastEarlyYear), ...found] : found;
}

/** Ascending. Excluded years are neither read nor listed, and fewer than four years show no shock. */
export function shockYears(series: Series): number[] {
  const meanRates = meanRatesOf(series);
  const found = new Set(AGE_BANDS.flatMap((band) => shocksInBand(levelsOf(series, meanRates, band), band)));
  return series.years.filter((year) => found.has(year));
}
