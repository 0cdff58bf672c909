// Series for the tests of preparation and of the smooth models.
import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { RandomStream } from '../../../src/math/random.js';
import { mean, range, vector, zeros } from '../../../src/math/vectors.js';
import { groupRate } from '../../../src/mortality/laws/laws.js';
import { ratesFromCounts } from '../../../src/mortality/population.js';

/** Groups that start at these ages. The last is open, unless it is given a width. */
export const groupsAt = (starts, lastWidth = null) =>
  starts.map((age, x) => ({ age, width: x + 1 < starts.length ? starts[x + 1] - age : lastWidth }));

export const ABRIDGED = groupsAt([0, 1, ...range(1, 19).map((i) => 5 * i)]);

const humanHazard = (age) =>
  0.03 * Math.exp(-2 * age) + 0.0003 + 1 / (1 + Math.exp(2.5 - 0.105 * (age - 80)));

/** Infant, background and old-age mortality, improving by 1.5% a year. */
export const humanRate = (group, t) => Math.exp(-0.015 * t) * groupRate(humanHazard, group);

export function seriesOf(years, ages, deaths, exposures, sex = 'FEMALE') {
  const rates = ratesFromCounts(deaths, exposures);
  return {
    sex,
    years,
    ages,
    rates,
    deaths,
    exposures,
    excludedYears: [],
    infantRule: 'COALE_DEMENY',
    separation: 'GRADED',
    warnings: [],
  };
}

/** From the year 2000. Deaths are exactly as expected, or with a `seed` Poisson. */
export function madeUp({
  years = 20,
  ages = groupsAt(range(0, 100)),
  rate = humanRate,
  exposure = 1e5,
  seed,
  sex,
} = {}) {
  const random = new RandomStream('deaths', { seed: seed ?? 0, path: 0 });
  const exposed = (x) => (typeof exposure === 'function' ? exposure(ages[x]) : exposure);
  const exposures = range(1, years).map(() => vector(ages.length, exposed));
  const deaths = exposures.map((row, t) =>
    row
      .map((lived, x) => lived * rate(ages[x], t))
      .map((expected) => (seed ? random.poisson(expected) : expected)),
  );
  return seriesOf(range(2000, 1999 + years), ages, deaths, exposures, sex);
}

export const ratesOnly = (series) => ({ ...series, deaths: null, exposures: null });

/** A copy in which `change(deaths, t, age)` gives each cell's deaths. */
export function withDeaths(series, change) {
  const deaths = series.deaths.map((row, t) => row.map((count, x) => change(count, t, series.ages[x].age)));
  return { ...series, deaths, rates: ratesFromCounts(deaths, series.exposures) };
}

const DANISH_ROWS = parse(readFileSync(new URL('../../../data/denmark.csv', import.meta.url)), {
  columns: true,
});

/** The bundled sample: 1974-2012, ages 0 to 99+. */
export function denmark(sex) {
  const [deaths, exposures] = [zeros(39, 100), zeros(39, 100)];
  for (const row of DANISH_ROWS.filter((each) => sex === 'TOTAL' || each.sex === sex.toLowerCase())) {
    deaths[row.year - 1974][parseInt(row.age)] += Number(row.deaths);
    exposures[row.year - 1974][parseInt(row.age)] += Number(row.exposure);
  }
  return seriesOf(range(1974, 2012), groupsAt(range(0, 99)), deaths, exposures, sex);
}

/** A population `share` times as large with the same underlying rates: its deaths are seeded Poisson draws. */
export function thinned(series, share, seed) {
  const random = new RandomStream('thinning', { seed, path: 0 });
  const deaths = series.deaths.map((row) =>
    row.map((count) => (count > 0 ? random.poisson(share * count) : 0)),
  );
  const exposures = series.exposures.map((row) => row.map((lived) => share * lived));
  return { ...series, deaths, exposures, rates: ratesFromCounts(deaths, exposures) };
}

/** As data of multi-year periods are stored: each period's mean counts at its middle year, and no data between. */
export function inPeriods(series, length) {
  const middle = Math.floor((length - 1) / 2);
  const years = series.years.slice(
    middle,
    (Math.floor(series.years.length / length) - 1) * length + middle + 1,
  );
  const meanOver = (rows, t, x) => mean(rows.slice(t, t + length).map((row) => row[x]));
  const [deaths, exposures] = [series.deaths, series.exposures].map((rows) =>
    years.map((_, t) => rows[t].map((_, x) => (t % length === 0 ? meanOver(rows, t, x) : NaN))),
  );
  const excludedYears = years.filter((_, t) => t % length > 0);
  return { ...series, years, deaths, exposures, rates: ratesFromCounts(deaths, exposures), excludedYears };
}

/** Small, sparse and holed series of any shape. */
export const awkwardSeries = fc
  .record({
    first: fc.constantFrom(0, 1, 20, 50, 65, 85),
    width: fc.constantFrom(1, 5),
    count: fc.constantFrom(1, 2, 3, 4, 6, 12, 40),
    isOpen: fc.boolean(),
    years: fc.integer({ min: 1, max: 12 }),
    exposure: fc.constantFrom(20, 500, 1e4, 1e6),
    holes: fc.constantFrom(0, 0.05, 0.4),
    hasCounts: fc.boolean(),
    seed: fc.integer({ min: 1, max: 1e6 }),
  })
  .map(({ first, width, count, isOpen, holes, hasCounts, ...rest }) => {
    const starts = range(0, count - 1).map((i) => first + i * width);
    const ages = groupsAt(
      starts.filter((age) => age <= 105),
      isOpen ? null : width,
    );
    const random = new RandomStream('holes', { seed: rest.seed, path: 0 });
    const series = withDeaths(madeUp({ ages, ...rest }), (deaths) =>
      random.uniform() < holes ? NaN : deaths,
    );
    series.excludedYears = series.years.filter((_, t) => series.rates[t].every(Number.isNaN));
    return hasCounts ? series : ratesOnly(series);
  });

/** The largest relative difference between two lists. */
export const worstError = (actual, expected) =>
  Math.max(...Array.from(expected, (value, i) => Math.abs(actual[i] / value - 1)));

export const warningCodes = ({ warnings }) => warnings.map(({ code }) => code);

export const isPositive = (value) => value > 0 && value < Infinity;
