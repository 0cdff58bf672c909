import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../src/common/input-error.js';
import { fitProcesses, projectProcess } from '../../../src/math/time-series/index.js';
import { differencesNeeded } from '../../../src/math/time-series/kpss.js';
import { range } from '../../../src/math/vectors.js';
import { arima, AUTOMATIC, cumulative, DANISH_INDEX, fit, simulateArma, without } from './helpers.js';

const summaryOf = (series, choice) => fit(series, choice).summaries[0];

/** AICc sometimes admits a term too many, whose true value is 0. */
function expectRecovered({ coefficients }, truth) {
  expect(coefficients.map(({ name }) => name)).toEqual(expect.arrayContaining(Object.keys(truth)));
  for (const { name, value, standardError } of coefficients) {
    expect(standardError, name).toBeLessThan(0.5);
    expect(Math.abs(value - (truth[name] ?? 0)), name).toBeLessThan(3 * standardError);
  }
}

describe('each process recovers known coefficients', () => {
  const drifting = cumulative(simulateArma({ ar: [0.6], ma: [0.4], mean: -2, length: 600 }));

  it('ARIMA, also with a tenth of the years missing', () => {
    const gappy = without(
      drifting.slice(0, 300),
      range(0, 29).map((i) => 10 * i),
    );
    for (const series of [drifting, gappy]) {
      const summary = summaryOf(series, arima(1, 1, 1));
      expectRecovered(summary, { ar1: 0.6, ma1: 0.4, drift: -2 });
      expect(summary.innovationVariance).toBeCloseTo(1, 0.5);
    }
  });

  it('AUTO_ARIMA', () => {
    const series = cumulative(simulateArma({ ma: [-0.6], mean: -2, length: 400 }));
    expectRecovered(summaryOf(series, { kind: 'AUTO_ARIMA' }), { ma1: -0.6, drift: -2 });
  });

  it('AUTO_ARMA', () => {
    const series = simulateArma({ ar: [0.5, -0.6], mean: 7, length: 400 });
    expectRecovered(summaryOf(series, { kind: 'AUTO_ARMA' }), { ar1: 0.5, ar2: -0.6, mean: 7 });
  });

  it('ETS', () => {
    let [level, slope] = [0, 0];
    const series = simulateArma({ length: 1500 }).map((shock) => {
      const forecast = level + 0.9 * slope;
      [level, slope] = [forecast + 0.6 * shock, 0.9 * slope + 0.3 * shock];
      return forecast + shock;
    });
    expectRecovered(summaryOf(series, { kind: 'ETS' }), { alpha: 0.6, beta: 0.3, phi: 0.9 });
  });

  it('ARFIMA', () => {
    // The moving average of (1 − B)^−0.3.
    let weight = 1;
    const ma = range(1, 500).map((lag) => (weight *= (lag - 0.7) / lag));
    expectRecovered(summaryOf(simulateArma({ ma, mean: 3, length: 500 }), { kind: 'ARFIMA' }), {
      d: 0.3,
      mean: 3,
    });
  });
});

describe("the Danish women's index, against R forecast 8.20", () => {
  it.each([
    [arima(0, 1, 0), 'ARIMA(0,1,0) with drift', [[-2.086, 0.8263]], 26.6455, 235.566, 238.841],
    [
      arima(0, 1, 1),
      'ARIMA(0,1,1) with drift',
      [
        [-0.3315, 0.1328],
        [-2.0269, 0.5224],
      ],
      23.7613,
      232.287,
      237.2,
    ],
    [
      arima(0, 2, 2),
      'ARIMA(0,2,2)',
      [
        [-1.4072, 0.1797],
        [0.5278, 0.1737],
      ],
      23.0683,
      227.608,
      232.44,
    ],
    [
      { kind: 'AUTO_ARIMA' },
      'ARIMA(1,1,0) with drift',
      [
        [-0.394, 0.1474],
        [-2.044, 0.5472],
      ],
      22.9868,
      231.08,
      235.993,
    ],
  ])('%j', (choice, process, coefficients, innovationVariance, aic, bic) => {
    const near = (value) => expect.closeTo(value, 2);
    expect(summaryOf(DANISH_INDEX, choice)).toMatchObject({
      process,
      coefficients: coefficients.map(([value, error]) => ({
        value: near(value),
        standardError: near(error),
      })),
      innovationVariance: near(innovationVariance),
      aic: near(aic),
      bic: near(bic),
    });
  });
});

it('ETS finds the peak at which the slope hardly changes, as R forecast 8.20 does', () => {
  const series = cumulative(simulateArma({ ma: [-0.3], mean: -1, length: 60, seed: 212 }));
  const { process, coefficients, innovationVariance } = summaryOf(series, { kind: 'ETS' });
  expect(process).toBe('ETS(A,A,N)');
  expect(coefficients.map(({ value }) => value)).toEqual([
    expect.closeTo(0.5018, 1),
    expect.closeTo(1e-4, 5),
  ]);
  expect(innovationVariance).toBeCloseTo(0.8338, 2);
});

it('differences until the KPSS test passes, and does not take a gap for a jump', () => {
  const noise = simulateArma({ length: 200 });
  const walk = cumulative(noise.map((shock) => shock - 3));
  const series = [noise, walk, cumulative(walk), without(walk, range(150, 180))];
  expect(series.map(differencesNeeded)).toEqual([0, 1, 2, 1]);
});

it.each([arima(1, 1, 1), ...AUTOMATIC])('%j does not depend on the scale', (choice) => {
  const series = choice.kind.match(/AR(FI)?MA/)
    ? simulateArma({ ar: [0.7], mean: 2, length: 60 })
    : DANISH_INDEX;
  const [small, large] = [1e-5, 1e3].map((scale) => {
    const process = fit(
      series.map((value) => value * scale),
      choice,
    );
    const { mean, covariance } = projectProcess(process, 20, { innovation: true, drift: true });
    return [mean[0][19] / scale, Math.sqrt(covariance[19][0][0]) / scale];
  });
  expect(small).toEqual(large.map((value) => expect.closeTo(value, 2)));
});

it('fits one process for each series, but one walk for all', () => {
  const series = [DANISH_INDEX, DANISH_INDEX.map((value) => -value)];
  const drifts = (choice) =>
    fitProcesses(series, choice).map(({ summaries }) =>
      summaries.map((each) => Math.round(each.coefficients[0].value)),
    );
  expect(drifts(arima(0, 1, 0))).toEqual([[-2], [2]]);
  expect(drifts({ kind: 'RANDOM_WALK_WITH_DRIFT' })).toEqual([[-2, 2]]);
});

describe('an awkward index', () => {
  it.each([
    [[5, 3, 2], { kind: 'ETS' }, /by Random walk with drift, because it needs 10 values and the index has 3/],
    [[5, 3, 2], { kind: 'ARFIMA' }, /by ARIMA\(0,0,0\) with non-zero mean/],
    [range(1, 20), { kind: 'AUTO_ARIMA' }, /by Random walk with drift, because that fits the index exactly/],
    [range(1, 20), arima(2, 1, 1), /by ARIMA\(0,1,0\) with drift, because that fits the index exactly/],
    [new Array(20).fill(4), { kind: 'AUTO_ARMA' }, /fits the index exactly/],
    [range(1, 100), arima(1, 0, 0), /by ARIMA\(0,1,0\), because its AR part was not stationary/],
  ])('falls back and says so (%#)', (series, choice, sentence) => {
    expect(fit(series, choice).fallbacks).toEqual([expect.stringMatching(sentence)]);
  });

  it('is refused an order that it is too short for', () => {
    const tooShort = () => fit([1, NaN, 2, 4, 3], arima(2, 1, 1));
    expect(tooShort).toThrow(InputError);
    expect(tooShort).toThrow(
      'ARIMA(2,1,1) with drift needs an index of at least 6 values, and this one has 4',
    );
  });

  it('always gives finite figures', () => {
    const step = fc.oneof(fc.constant(0), fc.integer({ min: -3, max: 3 }), fc.constant(1000));
    const pattern = fc.array(step, { minLength: 1, maxLength: 25, size: 'max' });
    const order = fc.tuple(fc.nat(3), fc.nat(2), fc.nat(3), fc.boolean()).map((each) => arima(...each));
    const choices = fc.oneof(order, fc.constantFrom(...AUTOMATIC));
    const gaps = fc.array(fc.integer({ min: 1, max: 24 }), { maxLength: 6 });
    const finite = (steps, length, sums, places, choice) => {
      let series = range(0, length).map((t) => steps[t % steps.length]);
      for (let i = 0; i < sums; i++) series = cumulative(series);
      series = without(series, places);
      const known = series.filter(Number.isFinite).length;
      fc.pre(choice.kind !== 'ARIMA' || known > choice.p + choice.d + choice.q + 1);
      const process = fit(series, choice);
      const { mean, covariance } = projectProcess(process, 5, { innovation: true, drift: true });
      const [{ coefficients, innovationVariance, aic, bic }] = process.summaries;
      const estimates = coefficients.flatMap(({ value, standardError }) => [value, standardError ?? 0]);
      const figures = [...estimates, innovationVariance, aic ?? 0, bic ?? 0, mean[0][4], covariance[4][0][0]];
      expect(figures.filter((figure) => !Number.isFinite(figure))).toEqual([]);
    };
    fc.assert(fc.property(pattern, fc.nat(24), fc.nat(2), gaps, choices, finite), {
      seed: 1,
      numRuns: 300,
    });
  });
});
