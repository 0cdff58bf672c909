import { expect, it } from 'vitest';
import { range, vector } from '../../../../src/math/vectors.js';
import { singleAgesTo } from '../../../../src/mortality/ages.js';
import { fitModel } from '../../../../src/mortality/forecast/estimate.js';
import { ratesFromCounts } from '../../../../src/mortality/population.js';
import { sliceYears } from '../../../../src/mortality/series/series.js';
import { fitted, invented } from './samples.js';

const trueRate = (age, year) =>
  (0.02 * Math.exp(-2 * age) + 0.0004 + 0.00003 * Math.exp(0.095 * age)) * Math.exp(-0.02 * (year - 2023));

/** As the UN publishes a tiny country: expected counts rounded to whole people, so that some ages never have a death. */
function rounded(births) {
  const years = range(1974, 2023);
  const lived = years.map((year) => {
    let alive = births;
    return vector(101, (age) => (alive *= Math.exp(-trueRate(age, year))));
  });
  const deaths = lived.map((row, t) =>
    row.map((people, age) => Math.round(people * trueRate(age, years[t]))),
  );
  const exposures = lived.map((row) => row.map(Math.round));
  return {
    ...invented('TINY'),
    ages: singleAgesTo(100),
    years,
    deaths,
    exposures,
    rates: ratesFromCounts(deaths, exposures),
  };
}

it.each([30, 70, 300, 700])(
  'forecasts human death rates from the rounded counts of %i births a year',
  (births) => {
    const rates = fitted('ENSEMBLE', [rounded(births)]).project(27)[0].rates;
    expect(Math.min(...rates[26])).toBeGreaterThan(1e-6);
    expect(Math.abs(Math.log(rates[0][80] / trueRate(80, 2024)))).toBeLessThan(0.25);
  },
);

it('fits a group in which some have no deaths at all, and says whose forecast is borrowed', () => {
  const [none, some] = [{ ...rounded(5), population: 'NONE' }, rounded(70)];
  const [borrowed, own] = fitModel('ENSEMBLE', [none, some], { members: null });
  expect(borrowed.warnings).toContainEqual({
    code: 'VERY_FEW_DEATHS',
    message: expect.stringMatching(/^NONE has no deaths.*rates of TINY/),
  });
  expect(own.warnings.map(({ code }) => code)).not.toContain('VERY_FEW_DEATHS');
  const [, { rates }] = fitted('ENSEMBLE', [none, some]).project(1);
  expect(Math.abs(Math.log(rates[0][80] / trueRate(80, 2024)))).toBeLessThan(0.25);
  expect(() => fitModel('ENSEMBLE', [none, { ...none, population: 'TOO' }], {})).toThrow(
    /no deaths.*NONE.*TOO/,
  );
});

it('does not let smooth, modelled deaths narrow the intervals', () => {
  const errorsOf = (sample) => fitModel('ENSEMBLE', [sample], { members: null })[0].state;
  const [long, short] = [rounded(100_000), sliceYears(rounded(100_000), 2018, 2023)].map(errorsOf);
  // Six years allow no back-test, so theirs are the usual errors.
  expect(long.errors.scale[70]).toBeGreaterThan(0.95 * short.errors.scale[70]);
  expect(long.forecastWarnings.map(({ code }) => code)).toEqual(['INTERVALS_KEPT_WIDE']);
  expect(errorsOf(invented('COUNTED', { randomness: true })).forecastWarnings).toEqual([]);
});
