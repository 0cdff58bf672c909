import { describe, expect, it } from 'vitest';
import { mean, median, range } from '../../../../src/math/vectors.js';
import { codesOf, expectancies, fitted, invented, paths, sexesOf } from './samples.js';

const Z_80 = 1.2816;
const width = ({ bound }, step, x) => Math.log(bound(Z_80)[step][x] / bound(-Z_80)[step][x]);

describe('intervals from past errors', () => {
  it.each([
    ['a volatile level', { volatility: 0.03 }],
    ['few deaths', { volatility: 0.015, exposure: 2e3 }],
  ])('cover about four in five rates of populations with %s', (_, kind) => {
    const covered = range(1, 40).flatMap((i) => {
      const options = { ...kind, randomness: true };
      const [{ bound }] = fitted('POOLED_TREND', [invented(`P${i}`, options)]).project(10);
      const [lower, upper] = [bound(-Z_80), bound(Z_80)];
      const later = invented(`P${i}`, { ...options, lastYear: 2020 }).rates.slice(-10);
      return later.flatMap((row, t) =>
        [...row].map((rate, x) => +(lower[t][x] < rate && rate < upper[t][x])),
      );
    });
    expect(mean(covered)).toBeGreaterThan(0.72);
    expect(mean(covered)).toBeLessThan(0.9);
  });

  it('are wider where forecasts have missed by more', () => {
    const [calm, wild] = [0.003, 0.05].map(
      (volatility) =>
        fitted('POOLED_TREND', [invented('A', { volatility, randomness: true })]).project(10)[0],
    );
    expect(width(wild, 9, 10)).toBeGreaterThan(2.5 * width(calm, 9, 10));
  });

  it('say so where the series is too short to measure them', () => {
    const warned = (lastYear) =>
      codesOf(fitted('POOLED_TREND', [invented('A', { lastYear, randomness: true })]).forecastModels()[0]);
    expect(warned(1980)).toEqual(['INTERVALS_NOT_CALIBRATED']);
    expect(warned(1990)).toEqual([]);
  });
});

describe('the paths', () => {
  const danes = sexesOf('DNK', { excludeYears: [2012] });
  const { project } = fitted('ENSEMBLE', danes);
  const [female, male] = project(30).map((projection) => ({ projection, drawn: paths(projection, 2000) }));

  it('agree with the bounds in closed form', () => {
    for (const z of [-Z_80, Z_80]) {
      const bound = female.projection.bound(z);
      for (const [step, x] of [
        [0, 2],
        [0, 17],
        [29, 0],
        [29, 15],
      ]) {
        const below = mean(female.drawn.map((path) => +(path[step][x] < bound[step][x])));
        expect(Math.abs(below - (z < 0 ? 0.1 : 0.9))).toBeLessThan(0.025);
      }
    }
  });

  it('centre life expectancy on the central forecast', () => {
    const last = (rates) => expectancies(danes[0], rates.slice(-1))[0];
    expect(Math.abs(median(female.drawn.map(last)) - last(female.projection.rates))).toBeLessThan(0.15);
  });

  it('carry their errors over years, ages and the group', () => {
    const isHigh = ({ projection, drawn }, step, x) =>
      drawn.map((path) => path[step][x] > projection.rates[step][x]);
    const agreement = (other) => mean(isHigh(female, 29, 15).map((high, i) => +(high === other[i])));
    expect(agreement(isHigh(female, 24, 15))).toBeGreaterThan(0.85);
    expect(agreement(isHigh(female, 29, 16))).toBeGreaterThan(0.75);
    expect(agreement(isHigh(male, 29, 15))).toBeGreaterThan(0.65);
    expect(agreement(isHigh(male, 29, 15))).toBeLessThan(0.8);
  });

  it('stay as they were under a longer horizon', () => {
    expect(paths(project(5)[0], 1)[0]).toEqual(female.drawn[0].slice(0, 5));
  });

  it('hold only the sources of uncertainty asked for', () => {
    const widthWith = (...uncertainty) => width(project(30, { uncertainty })[0], 29, 15);
    expect(widthWith()).toBe(0);
    const parts = ['INNOVATION', 'DRIFT', 'RESIDUAL'].map((source) => widthWith(source));
    expect(Math.min(...parts)).toBeGreaterThan(0);
    expect(Math.hypot(...parts)).toBeCloseTo(width(female.projection, 29, 15), 6);
  });
});
