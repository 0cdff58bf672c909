// Data of five-year periods have a value in every fifth year only.
import { describe, expect, it } from 'vitest';
import { RandomStream } from '../../../src/math/random.js';
import { range, vector } from '../../../src/math/vectors.js';
import { fitIndexModels } from '../../../src/mortality/forecast/term-indexes.js';
import { fiveYearGains } from '../../../src/mortality/models/coherent/five-year-gains.js';
import { COHERENT_METHODS } from '../../../src/mortality/models/coherent/index.js';
import { FUNCTIONAL_METHODS } from '../../../src/mortality/models/functional/index.js';
import { LEE_CARTER_METHODS } from '../../../src/mortality/models/lee-carter/index.js';
import { LIKELIHOOD_METHODS } from '../../../src/mortality/models/likelihood/index.js';
import { RANDOM_WALK } from '../../../src/mortality/models/random-walk.js';
import { ABRIDGED, groupsAt, humanRate, inPeriods, madeUp, ratesOnly } from '../series/example-series.js';
import { expectancies, fitted } from './coherent/groups.js';

const METHODS = [
  ...LEE_CARTER_METHODS,
  RANDOM_WALK,
  ...LIKELIHOOD_METHODS,
  ...FUNCTIONAL_METHODS,
  ...COHERENT_METHODS,
];
const OLD = groupsAt(range(60, 89), 1);

/** Two populations over 2000-2059, of which the second has 20% higher rates. The last period stands at 2057. */
const groupAt = (ages) =>
  [1, 1.2].map((level, i) => ({
    ...inPeriods(
      madeUp({
        years: 60,
        ages,
        rate: (group, t) => level * humanRate(group, t),
        exposure: 1e6,
        seed: i + 1,
      }),
      5,
    ),
    population: `TEST${i}:FEMALE`,
    smoothed: null,
  }));
const [abridged, old] = [groupAt(ABRIDGED), groupAt(OLD)];

describe.each(METHODS)('$id on five-year periods', (method) => {
  const counted = method.needsExposures ? (method.group ? abridged : old) : abridged.map(ratesOnly);
  const samples = method.group && method.group.smallest > 1 ? counted : [counted[0]];

  if (method.forecastOptions.cohortIndex) {
    it('says that it needs single years', () => {
      expect(() => fitted(method.id, samples)).toThrow(/needs data for single years.*only every 5 years/);
    });
  } else {
    it('forecasts each year, along the trend', () => {
      const [{ rates }] = fitted(method.id, samples).project(10);
      const truth = range(58, 67).map((t) =>
        Float64Array.from(samples[0].ages, (group) => humanRate(group, t)),
      );
      const [forecast, expected] = [rates, truth].map((surface) => expectancies(samples[0], surface));
      const gains = forecast.slice(1).map((level, i) => level - forecast[i]);
      const trueGain = (expected[9] - expected[0]) / 9;
      expect(Math.abs(forecast[0] - expected[0])).toBeLessThan(0.25);
      for (const gain of gains) expect(Math.abs(gain / trueGain - 1)).toBeLessThan(0.25);
    }, 30_000);
  }
});

describe('an index with a value in every fifth year', () => {
  const random = new RandomStream('index');
  const sampled = (next) => {
    let k = 0;
    const index = vector(5001, () => (k = next(k))).map((value, t) => (t % 5 === 0 ? value : NaN));
    return [{ name: 'k', ageResponse: Float64Array.of(1), index }];
  };
  const processOf = (terms, choice) => fitIndexModels(terms, choice, 'test')[0].process;

  it('gives the yearly drift and variance of a random walk', () => {
    const walk = sampled((k) => k - 1 + 2 * random.normal());
    const { summaries, fallbacks } = processOf(walk, { kind: 'AUTO_ARIMA' });
    expect(summaries[0].coefficients[0].value).toBeCloseTo(-1, 1);
    expect(summaries[0].innovationVariance / 4).toBeCloseTo(1, 0.5);
    expect(fallbacks).toEqual([
      expect.stringMatching(/AUTO_ARIMA was replaced by Random walk.*every 5 years/),
    ]);
    expect(() => processOf(walk, { kind: 'ARIMA', p: 1, d: 1, q: 0, constant: true })).toThrow(
      /only every 5 years/,
    );
  });

  it('gives the yearly coefficient, mean and variance of an AR(1)', () => {
    const terms = sampled((k) => 1 + 0.9 * k + random.normal());
    const { state, fallbacks } = processOf(terms, { kind: 'ARIMA', p: 1, d: 0, q: 0, constant: true });
    expect(fallbacks).toEqual([]);
    expect(state.slope).toBeCloseTo(0.9, 1.5);
    expect(state.intercept / (1 - state.slope)).toBeCloseTo(10, 0);
    expect(state.innovationVariance).toBeCloseTo(1, 0.5);
    expect(processOf(terms, { kind: 'ARFIMA' }).state).toEqual(state);
  });
});

it('BOOTH_MAINDONALD_SMITH counts a period as five years of minPeriod', () => {
  const [{ diagnostics }] = fitted('BOOTH_MAINDONALD_SMITH', [old[0]]).fits;
  expect(diagnostics.periodSearch.map(({ firstYear }) => firstYear)).toEqual(
    range(0, 7).map((i) => 2002 + 5 * i),
  );
});

it('the gains of life expectancy are those of five years, for periods of up to seven', () => {
  const line = vector(43, (t) => 70 + t / 5);
  const gainsEvery = (step) =>
    fiveYearGains(
      line,
      range(0, 42).filter((t) => t % step === 0),
    ).gain;
  for (const step of [2, 3, 5, 7]) {
    expect(gainsEvery(step).length).toBeGreaterThan(5);
    for (const gain of gainsEvery(step)) expect(gain).toBeCloseTo(1, 9);
  }
  expect(gainsEvery(10)).toEqual([]);
});
