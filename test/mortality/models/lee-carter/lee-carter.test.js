import { describe, expect, it } from 'vitest';
import { dot, range, sum } from '../../../../src/math/vectors.js';
import { centralForecast } from '../../../../src/mortality/forecast/central.js';
import { fitModel, estimateForecastModels } from '../../../../src/mortality/forecast/estimate.js';
import { expectancyReader } from '../../../../src/mortality/life-table/columns.js';
import { ADJUSTMENTS, FITTING_PERIODS, JUMP_OFFS } from '../../../../src/mortality/models/options.js';
import { methodNamed } from '../../../../src/mortality/models/registry.js';
import {
  denmark,
  humanRate,
  madeUp,
  warningCodes,
  withDeaths,
  worstError,
} from '../../series/example-series.js';

function run(method, series, options = {}, forecastOptions = {}) {
  const standard = methodNamed(method);
  const samples = [{ ...series, population: 'TEST:FEMALE', smoothed: null }];
  const fits = fitModel(method, samples, { ...standard.options, ...options });
  const [forecastModel] = estimateForecastModels(method, fits, samples, {
    ...standard.forecastOptions,
    ...forecastOptions,
  });
  return { fit: fits[0], forecast: centralForecast(forecastModel, 10) };
}

describe('every adjustment, period and jump-off', () => {
  // From 1940, with a decline that quickens after 1960.
  const rate = (group, t) => humanRate(group, t < 20 ? t / 4 : t - 15);
  const series = { ...madeUp({ years: 50, rate, exposure: 1e6, seed: 1 }), years: range(1940, 1989) };
  const [observed, exposures] = [series.rates.at(-1), series.exposures.at(-1)];
  const combinations = ADJUSTMENTS.flatMap((adjust) =>
    FITTING_PERIODS.flatMap((period) => JUMP_OFFS.map((jumpOff) => [adjust, period, jumpOff])),
  );

  it.each(combinations)('%s, %s, %s does what it says', (adjust, period, jumpOff) => {
    const { fit, forecast } = run('LEE_CARTER', series, { adjust, period }, { jumpOff });
    const [{ ageResponse, index }] = fit.terms;
    expect(sum(ageResponse)).toBeCloseTo(1, 10);

    if (period === 'LINEAR') expect(fit.years[0]).toBeGreaterThan(1957);
    else expect(fit.years[0]).toBe(period === 'ALL' ? 1940 : 1950);

    const matched = {
      TOTAL_DEATHS: (rates) => dot(rates, exposures),
      LIFE_EXPECTANCY: expectancyReader(series),
      DEATHS_BY_AGE: (rates) =>
        dot(
          rates.map((each, x) => each * ageResponse[x]),
          exposures,
        ),
    }[adjust];
    if (matched) expect(matched(fit.fitted.at(-1)) / matched(observed)).toBeCloseTo(1, 9);
    else expect(sum(index)).toBeCloseTo(0, 8);

    const drift = (index.at(-1) - index[0]) / (index.length - 1);
    const start = jumpOff === 'OBSERVED' ? observed : fit.fitted.at(-1);
    const expected = start.map((each, x) => each * Math.exp(10 * drift * ageResponse[x]));
    expect(worstError(forecast.rates[9], expected)).toBeLessThan(1e-9);
  });
});

describe.each(['LEE_CARTER', 'LEE_MILLER', 'BOOTH_MAINDONALD_SMITH', 'RANDOM_WALK'])('%s', (method) => {
  it('carries a steady decline on across excluded years, the last among them', () => {
    const shocked = withDeaths(madeUp({ years: 30 }), (deaths, t) =>
      t === 12 || t === 29 ? 3 * deaths : deaths,
    );
    const { forecast } = run(method, { ...shocked, excludedYears: [2012, 2029] });
    const expected = shocked.ages.map((group) => humanRate(group, 39));
    expect(worstError(forecast.rates[9], expected)).toBeLessThan(1e-6);
  });

  it('fills zero rates for itself, and says so', () => {
    const { fit, forecast } = run(method, denmark('FEMALE'));
    expect(warningCodes(fit)).toContain('RATES_FILLED');
    expect(forecast.rates[9].every((rate) => rate > 0 && rate < 1)).toBe(true);
  });

  it('refuses two years', () => {
    expect(() => run(method, madeUp({ years: 2 }))).toThrow(/at least 3 years/);
  });
});

it('warns where an adjustment pulls the index far from the rates', () => {
  // The young improve quickly, and the old, who have nearly all the deaths, hardly at all.
  const rate = (group, t) => humanRate(group, 0) * Math.exp(-t * (group.age < 40 ? 0.05 : 0.001));
  const steady = madeUp({ rate });
  const mild = withDeaths(steady, (deaths, t, age) => (t === 15 && age > 70 ? 0.9 * deaths : deaths));
  expect(run('LEE_CARTER', steady).fit.warnings).toEqual([]);
  expect(run('LEE_CARTER', mild).fit.warnings).toEqual([
    { code: 'ADJUSTMENT_STRAINED', message: expect.stringMatching(/in 2015:/) },
  ]);
});

it('warns where intervals are too wide to say anything', () => {
  expect(warningCodes(run('RANDOM_WALK', denmark('FEMALE')).forecast)).toContain('INTERVALS_TOO_WIDE');
  expect(run('LEE_CARTER', denmark('FEMALE')).forecast.warnings).toEqual([]);
});
