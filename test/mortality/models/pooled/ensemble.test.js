import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { sum } from '../../../../src/math/vectors.js';
import { METHODS, methodNamed } from '../../../../src/mortality/models/registry.js';
import { madeUp, withDeaths } from '../../series/example-series.js';
import { codesOf, constant, expectancies, fitted, invented, largestLogGap, sexesOf } from './samples.js';

const ENSEMBLE = methodNamed('ENSEMBLE');
const namesOf = ({ constants }) => constants.map(({ name }) => name);

describe('the ensemble', () => {
  const danes = sexesOf('DNK');

  it("is the weighted geometric mean of its members' own forecasts", () => {
    const members = ['LEE_MILLER', 'RANDOM_WALK', 'LI_LEE'];
    const { fits, project } = fitted('ENSEMBLE', danes, { members });
    expect(namesOf(fits[1])).toEqual(members);
    expect(fits[0].constants).toEqual(fits[1].constants);
    expect(sum(fits[1].constants.map(({ value }) => value))).toBeCloseTo(1, 12);
    const own = members.map((id) => fitted(id, danes).project(20)[1].rates[19]);
    const mean = own[0].map((_, x) =>
      members.reduce((product, id, i) => product * own[i][x] ** constant(fits[1], id), 1),
    );
    expect(largestLogGap(project(20)[1].rates[19], mean)).toBeLessThan(1e-6);
  });

  it('leans on the member that would have forecast best', () => {
    const members = ['POOLED_TREND', 'LEE_MILLER'];
    const ofTrend = (group) => constant(fitted('ENSEMBLE', group, { members }).fits[0], 'POOLED_TREND');
    expect(ofTrend([invented('A', { improvement: 0, volatility: 0.005 })])).toBeLessThan(0.2);
    // Danish mortality stood nearly still until 1995, and then fell fast.
    expect(ofTrend(danes)).toBeGreaterThan(0.55);
  });

  it('lies between its default members', () => {
    const { fits, project } = fitted('ENSEMBLE', danes);
    expect(namesOf(fits[1])).toEqual(['POOLED_TREND', 'CATCH_UP']);
    const [trend, catchUp] = namesOf(fits[1]).map((id) => fitted(id, danes).project(20)[1].rates[19]);
    const weight = constant(fits[1], 'CATCH_UP');
    const mean = trend.map((rate, x) => rate ** (1 - weight) * catchUp[x] ** weight);
    expect(largestLogGap(project(20)[1].rates[19], mean)).toBeLessThan(1e-9);
  });

  it('says so where the series is too short to weigh the members named', () => {
    const [named] = fitted('ENSEMBLE', sexesOf('DNK', { from: 2007 }), {
      members: ['LEE_MILLER', 'RANDOM_WALK'],
    }).fits;
    expect(named.constants.map(({ value }) => value)).toEqual([0.5, 0.5]);
    expect(codesOf(named)).toContain('WEIGHTS_NOT_TESTED');
  });

  it('refuses a long-term improvement that no member would use', () => {
    const { forecastModels } = fitted('ENSEMBLE', danes, { members: ['RANDOM_WALK'] });
    expect(() => forecastModels({ longTermImprovement: 0.01 })).toThrow(/acts through POOLED_TREND/);
  });

  it('stays near the data where whole stretches of ages have never had a death', () => {
    const island = withDeaths(madeUp({ exposure: ({ age }) => (age < 90 ? 60 : 1) }), Math.round);
    expect(island.deaths.every((row) => row[30] === 0 && row[100] === 0)).toBe(true);
    const [{ rates }] = fitted('ENSEMBLE', [{ ...island, population: 'island' }]).project(30);
    const [truth] = expectancies(island, madeUp().rates.slice(-1));
    expect(Math.abs(expectancies(island, rates)[0] - truth)).toBeLessThan(5);
    expect(Math.min(...rates[29])).toBeGreaterThan(1e-6);
  });

  it('takes every other method as a member, and needs exposures where that one does', () => {
    for (const { id, needsExposures } of METHODS.filter((method) => method !== ENSEMBLE)) {
      ENSEMBLE.checkOptions({ members: [id] });
      expect(ENSEMBLE.needsExposuresWith({ members: [id] }), id).toBe(needsExposures);
    }
  });

  it('gives finite, ordered bounds on any small or gappy series', () => {
    const series = fc.record({
      improvement: fc.double({ min: -0.03, max: 0.06, noNaN: true }),
      exposure: fc.constantFrom(10, 100, 1e3, 1e6),
      lastYear: fc.integer({ min: 1977, max: 1995 }),
      excludedYears: fc.subarray([1971, 1975, 1977]),
      counts: fc.constantFrom({}, { deaths: null, exposures: null }),
    });
    const check = ({ excludedYears, counts, ...options }) => {
      const group = ['A', 'B'].map((name) => ({
        ...invented(name, { ...options, randomness: true }),
        excludedYears,
        ...counts,
      }));
      const [{ bound }] = fitted('ENSEMBLE', group).project(20);
      const [lower, centre, upper] = [-2, 0, 2].map((z) => bound(z)[19]);
      return centre.every(
        (rate, x) => 0 < lower[x] && lower[x] < rate && rate < upper[x] && upper[x] < Infinity,
      );
    };
    fc.assert(fc.property(series, check), { seed: 1, numRuns: 60 });
  });
});
