import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range } from '../../../src/math/vectors.js';
import { sliceYears } from '../../../src/mortality/series/series.js';
import { shockYears } from '../../../src/mortality/series/shocks.js';
import { ABRIDGED, awkwardSeries, denmark, madeUp, ratesOnly, withDeaths } from './example-series.js';

/** A copy whose deaths in `years` are multiplied by `factor`, at the ages from `youngest` to `oldest`. */
const raised = (series, years, factor, [youngest, oldest] = [0, Infinity]) =>
  withDeaths(series, (deaths, t, age) =>
    years.includes(series.years[t]) && age >= youngest && age <= oldest ? factor * deaths : deaths,
  );

const men = denmark('MALE');

describe.each([
  ['counts', (series) => series],
  ['rates alone', ratesOnly],
])('shocks in %s', (_, given) => {
  it('are not found in ordinary Danish years, wherever the series ends', () => {
    for (const sex of ['FEMALE', 'MALE']) {
      const series = given(denmark(sex));
      for (const last of range(1985, 2012)) expect(shockYears(sliceYears(series, 1974, last))).toEqual([]);
    }
  });

  it.each([
    ['in the last year', [2012], 1.15],
    ['in the last three years', [2010, 2011, 2012], 1.15],
    ['in the middle', [1990], 1.15],
    ['of five years', range(1990, 1994), 1.5],
    ['in the first year', [1974], 1.4],
    ['among young adults alone', [2000, 2001], 2, [20, 35]],
  ])('are found %s', (_, years, factor, ages) => {
    expect(shockYears(given(raised(men, years, factor, ages)))).toEqual(years);
  });

  it('leave out a change of level, a slow rise and a low year', () => {
    const slowRise = withDeaths(men, (deaths, t) => deaths * 1.03 ** Math.max(0, t - 33));
    for (const series of [raised(men, range(2000, 2012), 1.2), slowRise, raised(men, [2012], 0.7)])
      expect(shockYears(given(series))).toEqual([]);
  });

  it('are rare by chance alone in a small population, where a large one is still found', () => {
    const villages = range(1, 100).map((seed) => madeUp({ ages: ABRIDGED, exposure: 100, seed }));
    expect(villages.filter((each) => shockYears(given(each)).includes(2019)).length).toBeLessThan(4);
    const found = villages.filter((each) => shockYears(given(raised(each, [2019], 3))).includes(2019));
    expect(found.length).toBeGreaterThan(95);
  });
});

it('an excluded year is neither listed nor read', () => {
  const series = { ...raised(men, [2010, 2012], 1.2), excludedYears: [2010, 2011] };
  expect(shockYears(series)).toEqual([2012]);
});

it('data for every fifth year show their shocks', () => {
  const whole = ratesOnly(madeUp({ years: 61, ages: ABRIDGED }));
  const sparse = (series) => ({ ...series, excludedYears: series.years.filter((year) => year % 5 !== 0) });
  const war = ratesOnly(raised(madeUp({ years: 61, ages: ABRIDGED }), [2040], 2));
  expect(shockYears(sparse(whole))).toEqual([]);
  expect(shockYears(sparse(war))).toEqual([2040]);
});

it('any series keeps three ordinary years, or has no shock', () => {
  const check = (series) => {
    const shocks = shockYears(series);
    const ordinary = series.years.filter((year) => ![...shocks, ...series.excludedYears].includes(year));
    return shocks.length === 0 || ordinary.length >= 3;
  };
  fc.assert(fc.property(awkwardSeries, check), { seed: 1, numRuns: 200 });
});

it('takes no run of shocks from a slope that chance gave to the first years of a small population', () => {
  const counts = [258, 235, 210, 202, 233, 181, 223, 200, 192, 170, 212, 212, 221, 233, 215];
  const rows = (cell) => counts.map((count) => Float64Array.of(cell(count)));
  const series = {
    ...men,
    years: range(2008, 2022),
    ages: [{ age: 60, width: null }],
    deaths: rows((count) => count),
    exposures: rows(() => 10_000),
    rates: rows((count) => count / 10_000),
  };
  expect(shockYears(series)).toEqual([]);
});
