import { describe, expect, it } from 'vitest';
import { mean, range, sum } from '../../../../src/math/vectors.js';
import {
  codesOf,
  constant,
  expectancies,
  fitted,
  invented,
  largestLogGap,
  LONG_TERM,
  sexesOf,
  shocked,
} from './samples.js';

const central = (method, samples, horizon, options) =>
  fitted(method, samples)
    .project(horizon, { uncertainty: [], ...options })
    .map(({ rates }) => rates);
const improvementAt = (rates, step, x = 10) => Math.log(rates[step - 1][x] / rates[step][x]);

describe('the pooled trend', () => {
  it('carries on a population that has always had the long-term improvement', () => {
    const [rates] = central('POOLED_TREND', [invented('A')], 30);
    const later = invented('A', { lastYear: 2040 }).rates.slice(-30);
    rates.forEach((row, step) => expect(largestLogGap(row, later[step])).toBeLessThan(0.002));
  });

  it('starts from the documented blend of improvements, which then fades', () => {
    const group = [invented('A', { improvement: 0.04 }), invented('B', { improvement: 0.01 })];
    const [fast, slow] = fitted('POOLED_TREND', group).fits;
    expect(constant(fast, 'ownPace')).toBeCloseTo(0.04, 3);
    expect(constant(slow, 'ownPace')).toBeCloseTo(0.01, 3);
    expect(constant(fast, 'groupPace')).toBeCloseTo((0.04 + 0.01 + LONG_TERM / 2) / 2.5, 3);
    const [rates] = central('POOLED_TREND', group, 60);
    for (const ahead of [2, 10, 60])
      expect(improvementAt(rates, ahead - 1)).toBeCloseTo(LONG_TERM + 0.9 ** ahead * (0.04 - LONG_TERM), 3);
  });

  it('expects as many deaths as a village has had, zeros and all', () => {
    const villages = range(1, 60).map((i) => invented(`V${i}`, { exposure: 15, randomness: true }));
    expect(
      villages[0].deaths.flatMap((row) => [...row]).filter((count) => count === 0).length,
    ).toBeGreaterThan(500);
    const forecast = villages.map((village) => sum(central('POOLED_TREND', [village], 1)[0][0]));
    const truth = sum(invented('A', { lastYear: 2011 }).rates.at(-1));
    expect(Math.abs(mean(forecast) / truth - 1)).toBeLessThan(0.07);
  });

  it('believes a small population less than a large one', () => {
    const group = [1e6, 1e3].map((exposure) => invented(`${exposure}`, { improvement: 0.04, exposure }));
    const [large, small] = fitted('POOLED_TREND', [...group, invented('slow', { improvement: 0 })]).fits;
    expect(constant(large, 'startingPace')).toBeGreaterThan(0.039);
    expect(constant(small, 'startingPace')).toBeLessThan(0.025);
  });

  it('judges the size of a population with rates alone from their scatter', () => {
    const credibility = (exposure) => {
      const sample = { ...invented('A', { exposure, randomness: true }), deaths: null, exposures: null };
      return constant(fitted('POOLED_TREND', [sample]).fits[0], 'credibility');
    };
    expect(credibility(1e6)).toBeGreaterThan(0.95);
    expect(credibility(2e3)).toBeLessThan(0.35);
  });

  it('takes little of its improvement from three years, and refuses two', () => {
    const [fit] = fitted('POOLED_TREND', [invented('A', { improvement: -0.03, lastYear: 1973 })]).fits;
    expect(constant(fit, 'startingPace')).toBeGreaterThan(0);
    expect(() => fitted('POOLED_TREND', [invented('A', { lastYear: 1972 })])).toThrow(
      /3 years.*A has 2 years/,
    );
  });
});

describe('catching up', () => {
  const gain = (samples, horizon = 20) => {
    const [trend, catchUp] = ['POOLED_TREND', 'CATCH_UP'].map(
      (method) => central(method, samples, horizon)[0],
    );
    return Math.log(trend[horizon - 1][10] / catchUp[horizon - 1][10]);
  };

  it('speeds up those far behind the benchmark, and slows the leaders', () => {
    expect(gain([invented('behind')])).toBeGreaterThan(0.05);
    expect(gain([invented('ahead', { level: -1.3 })])).toBeLessThan(-0.05);
  });

  it('does not begin where mortality stands still', () => {
    expect(gain([invented('A', { improvement: -0.005 })])).toBeCloseTo(0, 6);
  });

  it('undoes a crisis that has doubled the rates', () => {
    const crisis = shocked(invented('A', { improvement: 0 }), range(2000, 2010), 2.5);
    expect(gain([crisis])).toBeGreaterThan(Math.log(2.5));
  });
});

describe.each(['POOLED_TREND', 'ENSEMBLE'])('%s', (method) => {
  const danes = sexesOf('DNK');
  const without = (samples, excludedYears) => samples.map((sample) => ({ ...sample, excludedYears }));
  const lastExpectancy = (samples) => expectancies(samples[1], central(method, samples, 30)[1]).at(-1);

  it.each([
    ['at all ages', [2012], 1.15],
    ['among the old', [2012], 1.2, [65, 100]],
    ['among young adults', [2012], 2.5, [20, 40]],
    ['of two years', [2011, 2012], 1.15],
    ['of missing registrations', [2012], 0.7],
  ])('passes over a final shock %s', (_, years, factor, ages) => {
    const samples = danes.map((sample) => shocked(sample, years, factor, ages));
    const [, fit] = fitted(method, samples).fits;
    expect(fit.diagnostics.outlierYears).toEqual(expect.arrayContaining(years));
    expect(codesOf(fit)).toContain('SHOCK_YEARS_LEFT_OUT');
    expect(lastExpectancy(samples)).toBeCloseTo(lastExpectancy(without(danes, years)), 1);
  });

  it('lets a final shock fade by shockPersistence, and says so', () => {
    const samples = [shocked(invented('A'), [2010], 1.2)];
    const [calm] = central(method, without([invented('A')], [2010]), 3);
    for (const shockPersistence of [0, 0.65, 1]) {
      const [rates] = central(method, samples, 3, { shockPersistence });
      rates.forEach((row, step) =>
        expect(row[10] / calm[step][10]).toBeCloseTo(1.2 ** (shockPersistence ** (step + 1)), 2),
      );
    }
    // These deaths have no chance in them, hence the second.
    expect(codesOf(fitted(method, samples).forecastModels()[0])).toEqual([
      'SHOCK_AT_JUMP_OFF',
      'INTERVALS_KEPT_WIDE',
    ]);
  });

  it('admits in its intervals that a shock may last or end', () => {
    const [{ bound }] = fitted(method, [shocked(invented('A'), [2010], 1.2)]).project(2);
    const calm = central(method, [invented('A')], 2)[0][1][10];
    expect(bound(-1.28)[1][10]).toBeLessThan(calm);
    expect(bound(1.28)[1][10]).toBeGreaterThan(1.2 * calm);
  });

  it('lists a shock long past among the years set aside', () => {
    const [fit] = fitted(method, [shocked(invented('A'), [2000], 1.2)]).fits;
    expect(fit.diagnostics.outlierYears).toEqual([2000]);
  });

  it('tends to longTermImprovement', () => {
    const [rates] = central(method, [invented('A', { lastYear: 1985 })], 100, { longTermImprovement: 0.01 });
    expect(improvementAt(rates, 99)).toBeCloseTo(0.01, 3);
  });

  it("takes the other sex's shock year for one too", () => {
    const group = [shocked(invented('A'), [2010], 1.04), shocked(invented('B'), [2010], 1.2)];
    const { fits, forecastModels } = fitted(method, group);
    expect(fits[0].diagnostics.outlierYears).toEqual([2010]);
    expect(forecastModels()[0].warnings[0].message).toMatch(/Half or more of the group/);
  });

  it('finds a shock in the last of four years', () => {
    const samples = [shocked(invented('A', { lastYear: 1974 }), [1974], 1.2)];
    expect(fitted(method, samples).fits[0].diagnostics.outlierYears).toEqual([1974]);
  });

  it('accepts a change that has lasted', () => {
    const [rates] = central(method, [shocked(invented('A'), range(2004, 2010), 1.3)], 1);
    expect(rates[0][10] / invented('A', { lastYear: 2011 }).rates.at(-1)[10]).toBeGreaterThan(1.25);
  });

  it('learns nothing from an excluded year', () => {
    const spoiled = danes.map((sample) => shocked(sample, [2000, 2012], 5));
    const upper = (samples) =>
      fitted(method, without(samples, [2000, 2012]))
        .project(5)[0]
        .bound(1);
    expect(upper(spoiled)).toEqual(upper(danes));
  });

  it.each(['DNK', 'FIN'])('keeps the sexes of %s together and the ages in order for 50 years', (country) => {
    const [female, male] = central(method, sexesOf(country, { ageGroups: 'AS_STORED' }), 50);
    const ratios = (step) => male[step].map((rate, x) => rate / female[step][x]);
    expect(largestLogGap(ratios(49), ratios(39))).toBeLessThan(0.03);
    for (const age of range(15, 90)) expect(ratios(49)[age]).toBeGreaterThan(1);
    for (const rates of [female[49], male[49]]) {
      expect(rates[0]).toBeGreaterThan(rates[1]);
      for (const age of range(41, 95)) expect(rates[age]).toBeGreaterThan(rates[age - 1]);
    }
  });
});
