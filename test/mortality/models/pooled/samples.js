import { RandomStream } from '../../../../src/math/random.js';
import { range, vector } from '../../../../src/math/vectors.js';
import { altered, sampleOf } from '../coherent/groups.js';

export { constant, expectancies, fitted, largestLogGap, paths } from '../coherent/groups.js';

export const sexesOf = (country, settings) =>
  ['FEMALE', 'MALE'].map((sex) => sampleOf(`${country}:${sex}`, settings));

/** A copy whose deaths in `years` are multiplied by `factor`, at the ages from `youngest` to `oldest`. */
export const shocked = (sample, years, factor, [youngest, oldest] = [0, Infinity]) =>
  altered(sample, (year, x) => {
    const { age } = sample.ages[x];
    return years.includes(year) && age >= youngest && age <= oldest ? factor : 1;
  });

/** The default long-term improvement of 1.8%, as a fall in ln m. */
export const LONG_TERM = -Math.log(1 - 0.018);

const AGES = range(50, 69).map((age) => ({ age, width: 1 }));

/**
 * Gompertz rates at ages 50-69 from 1971 on, which fall by `improvement` a year. With `volatility` their level takes a
 * random walk, and with `randomness` the deaths are Poisson.
 */
export function invented(population, options = {}) {
  const {
    improvement = LONG_TERM,
    level: start = 0,
    exposure = 1e6,
    lastYear = 2010,
    volatility = 0,
    randomness = false,
  } = options;
  const random = new RandomStream(population);
  const years = range(1971, lastYear);
  let level = start;
  const deaths = years.map(() => {
    level += volatility * random.normal() - improvement;
    const expected = vector(AGES.length, (x) => exposure * 0.01 * Math.exp(0.09 * x + level));
    return randomness ? expected.map((mean) => random.poisson(mean)) : expected;
  });
  return {
    smoothed: null,
    population,
    sex: 'FEMALE',
    ages: AGES,
    years,
    deaths,
    exposures: years.map(() => vector(AGES.length, () => exposure)),
    rates: deaths.map((row) => row.map((count) => count / exposure)),
    excludedYears: [],
    infantRule: 'COALE_DEMENY',
    warnings: [],
  };
}

export const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
