import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../../src/common/input-error.js';
import { normalQuantile } from '../../../../src/math/special.js';
import { range, sortedQuantile, zeros } from '../../../../src/math/vectors.js';
import { FUNCTIONAL_METHODS } from '../../../../src/mortality/models/functional/index.js';
import { closeOldAges } from '../../../../src/mortality/series/closing.js';
import { fillRates } from '../../../../src/mortality/series/fill.js';
import { dropOutliers } from '../../../../src/mortality/series/outliers.js';
import { smoothRates } from '../../../../src/mortality/series/smoothing.js';
import {
  ABRIDGED,
  awkwardSeries,
  groupsAt,
  humanRate,
  isPositive,
  madeUp,
  ratesOnly,
  withDeaths,
  worstError,
} from '../../series/example-series.js';
import { run, spreadOf } from './run.js';

const OLD = groupsAt(range(60, 89), 1);
const wavy = (group, t) => humanRate(group, t) * Math.exp(0.03 * Math.sin(t / 1.5 + group.age / 20));
const pensioners = madeUp({ years: 25, ages: OLD, rate: wavy, seed: 1 });
const ALL_SOURCES = ['INNOVATION', 'DRIFT', 'RESIDUAL'];

describe.each(FUNCTIONAL_METHODS)('$id', (method) => {
  const truth = (ages, t) => ages.map((group) => humanRate(group, t));

  it('carries on a steady decline at all ages', () => {
    const series = madeUp({ years: 25, exposure: 1e7, seed: 1 });
    expect(worstError(run(method, series).rates[9], truth(series.ages, 34))).toBeLessThan(0.12);
  });

  it('carries it on from the last year that is not excluded', () => {
    const series = {
      ...madeUp({ years: 25, ages: OLD, exposure: 1e8, seed: 1 }),
      excludedYears: [2000, 2010, 2023, 2024],
    };
    const { rates, fit } = run(method, series);
    expect(worstError(rates[0], truth(OLD, 25))).toBeLessThan(0.007);
    expect(fit.years).toEqual(range(2001, 2024));
    expect(fit.fitted[9].every(Number.isNaN)).toBe(true);
  });

  it('learns nothing from an excluded year, through any step of preparation', () => {
    const closing = { law: 'KANNISTO', fitFrom: 80, replaceFrom: 88 };
    const forecast = { uncertainty: ALL_SOURCES, periodIndex: { kind: 'RANDOM_WALK_WITH_DRIFT' } };
    const forecastWith = (factor) => {
      const changed = withDeaths(pensioners, (deaths, t, age) =>
        t === 20 ? deaths * factor ** (age % 3) : t === 21 && age === 70 ? 0 : deaths,
      );
      const closed = closeOldAges({ ...changed, excludedYears: [2020] }, closing, 110, {
        female: null,
        male: null,
      });
      const filled = fillRates(dropOutliers(closed), 'INTERPOLATE');
      return [changed, filled, smoothRates(filled, 'P_SPLINE')].map((series) =>
        run(method, { ...series, excludedYears: [2020] }, { forecast }).bound(1),
      );
    };
    expect(forecastWith(4)).toEqual(forecastWith(1));
  });

  it.each([[ALL_SOURCES], [['INNOVATION']], [['DRIFT']]])(
    'simulates within its analytic bounds, with %j',
    (uncertainty) => {
      // With many more deaths, the cohort surface follows the last wave up to the ceiling on rates.
      const series = madeUp({ years: 25, ages: OLD, rate: wavy, exposure: 1e4, seed: 1 });
      const { draw, bound, rates } = run(method, series, { horizon: 25, forecast: { uncertainty } });
      const cells = [
        [0, 0],
        [9, 15],
        [24, 29],
      ];
      const [path, drawn] = [zeros(25, 30), zeros(cells.length, 2000)];
      for (let i = 0; i < 2000; i++) {
        draw({ seed: 1, path: i }, path);
        cells.forEach(([step, x], cell) => (drawn[cell][i] = path[step][x]));
      }
      for (const p of [0.1, 0.5, 0.9]) {
        cells.forEach(([step, x], cell) => {
          const gap = Math.log(sortedQuantile(drawn[cell].sort(), p) / bound(normalQuantile(p))[step][x]);
          // The Monte Carlo error of such a quantile is 0.04 standard deviations.
          expect(Math.abs(gap)).toBeLessThan(0.14 * spreadOf({ bound, rates }, step, x) + 1e-9);
        });
      }
    },
  );

  it('leaves the earlier years as they were when the horizon grows', () => {
    const [short, long] = [5, 60].map((horizon) => {
      const { rates, bound, draw } = run(method, pensioners, {
        horizon,
        forecast: { uncertainty: ALL_SOURCES },
      });
      const path = zeros(horizon, 30);
      draw({ seed: 1, path: 7 }, path);
      return [...rates[4], ...bound(1)[4], ...path[4]];
    });
    expect(worstError(short, long)).toBeLessThan(1e-7);
  });

  it('starts from the last observed rates when asked', () => {
    const odd = withDeaths(pensioners, (deaths, t, age) => (t === 24 && age === 75 ? 1.2 * deaths : deaths));
    const [fitted, observed] = ['FITTED', 'OBSERVED'].map((jumpOff) =>
      run(method, odd, { forecast: { jumpOff } }),
    );
    const excess = odd.rates[24][15] / fitted.fit.fitted[24][15];
    expect(excess).toBeGreaterThan(1.05);
    expect(observed.rates[5][15] / fitted.rates[5][15] / excess).toBeCloseTo(1, 1);
  });

  it('forecasts abridged ages, or says that it needs single ones', () => {
    const forecast = () =>
      run(method, madeUp({ years: 25, ages: ABRIDGED, exposure: 1e7, seed: 1 })).rates[4];
    if (method.id === 'P_SPLINE_COHORT') expect(forecast).toThrow(/needs single ages/);
    else expect(worstError(forecast(), truth(ABRIDGED, 29))).toBeLessThan(0.1);
  });

  it('forecasts rates alone, or says that it needs exposures', () => {
    const forecast = () => run(method, ratesOnly(pensioners)).rates[0];
    if (method.needsExposures) expect(forecast).toThrow(/TEST:FEMALE has rates only/);
    else expect(worstError(forecast(), truth(OLD, 25))).toBeLessThan(0.1);
  });

  it('gives awkward data a forecast with no NaN, or an error for the user', () => {
    const holds = (series) => {
      try {
        const { rates, bound, fit } = run(method, series, {
          horizon: 3,
          forecast: { uncertainty: ALL_SOURCES },
        });
        expect(rates.every((row) => row.every(isPositive))).toBe(true);
        expect(bound(1).every((row, step) => row.every((upper, x) => upper >= rates[step][x]))).toBe(true);
        expect(Object.values(fit.diagnostics).flat().some(Number.isNaN)).toBe(false);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    };
    fc.assert(fc.property(awkwardSeries, holds), { seed: 1, numRuns: 30 });
  });
});
