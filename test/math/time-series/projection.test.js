import { describe, expect, it } from 'vitest';
import { cholesky, choleskySolve } from '../../../src/math/cholesky.js';
import { RandomStream } from '../../../src/math/random.js';
import { logGamma, normalQuantile } from '../../../src/math/special.js';
import { fractionalDifferences } from '../../../src/math/time-series/differences.js';
import { projectProcess } from '../../../src/math/time-series/index.js';
import { dot, range, sortedQuantile, vector } from '../../../src/math/vectors.js';
import { arima, AUTOMATIC, DANISH_INDEX, fit, without } from './helpers.js';

const SHOCKS = { innovation: true, drift: false };
const DRIFT = { innovation: false, drift: true };
const BOTH = { innovation: true, drift: true };
const GAPPY = without(DANISH_INDEX, [0, 11, 12, 24, 38]);

function upperBound({ mean, covariance }, step) {
  return mean[0][step] + normalQuantile(0.9) * Math.sqrt(covariance[step][0][0]);
}

function drawn(projection, path) {
  const into = new Float64Array(projection.mean[0].length);
  projection.draw(new RandomStream('index', { seed: 1, path }), [into]);
  return into;
}

describe("forecasts of the Danish women's index, against R forecast 8.20", () => {
  it.each([
    [arima(2, 1, 0), DANISH_INDEX, 30, -112.38179, -86.393205],
    [arima(0, 2, 2), DANISH_INDEX, 30, -183.63717, -100.72644],
    [arima(1, 1, 1), GAPPY, 10, -65.48404, -50.75181],
    [arima(2, 2, 0), GAPPY, 10, -107.8888, -38.20183],
  ])('%j (%#)', (choice, series, steps, centre, upper) => {
    const projection = projectProcess(fit(series, choice), steps, SHOCKS);
    expect(projection.mean[0][steps - 1]).toBeCloseTo(centre, 1);
    expect(upperBound(projection, steps - 1)).toBeCloseTo(upper, 1);
  });

  it('ETS', () => {
    const projection = projectProcess(fit(DANISH_INDEX, { kind: 'ETS' }), 10, SHOCKS);
    expect(projection.mean[0][9]).toBeCloseTo(-93.312878, 0);
    expect(upperBound(projection, 9)).toBeCloseTo(-73.640733, 0);
  });
});

it.each([SHOCKS, DRIFT, BOTH])(
  'ARIMA(0,1,0) is the random walk with drift, gaps and all, under %j',
  (randomness) => {
    const [filtered, walk] = [arima(0, 1, 0), { kind: 'RANDOM_WALK_WITH_DRIFT' }].map((choice) =>
      upperBound(projectProcess(fit(GAPPY, choice), 20, randomness), 19),
    );
    expect(filtered).toBeCloseTo(walk, 8);
  },
);

it('fractional differences give the exact likelihood of fractional noise', () => {
  const [d, values] = [0.4, DANISH_INDEX.slice(0, 15)];
  const byLag = [Math.exp(logGamma(1 - 2 * d) - 2 * logGamma(1 - d))];
  for (let lag = 1; lag < 15; lag++) byLag.push((byLag[lag - 1] * (lag - 1 + d)) / (lag - d));
  const root = cholesky(range(0, 14).map((i) => vector(15, (j) => byLag[Math.abs(i - j)])));

  const filter = fractionalDifferences(d, 15);
  const shocks = values.slice();
  filter.whiten(shocks);
  expect(dot(shocks, shocks)).toBeCloseTo(dot(values, choleskySolve(root, values)), 7);
  expect(filter.logDeterminant(15)).toBeCloseTo(
    root.reduce((sum, row, i) => sum + 2 * Math.log(row[i]), 0),
    9,
  );
  filter.colour(shocks, 0);
  expect([...shocks]).toEqual([...values].map((value) => expect.closeTo(value, 9)));
});

describe.each([arima(1, 1, 1), arima(0, 2, 2), ...AUTOMATIC])('paths of %j', (choice) => {
  const process = structuredClone(fit(without(DANISH_INDEX, [5, 36, 38]), choice));

  it.each([SHOCKS, DRIFT, BOTH])('have the analytic quantiles under %j', (randomness) => {
    const projection = projectProcess(process, 15, randomness);
    const paths = range(1, 3000).map((path) => drawn(projection, path));
    for (const step of [0, 14]) {
      const sorted = Float64Array.from(paths, (path) => path[step]).sort();
      for (const p of [0.1, 0.5, 0.9]) {
        const deviation = Math.sqrt(projection.covariance[step][0][0]);
        const analytic = projection.mean[0][step] + normalQuantile(p) * deviation;
        expect(Math.abs(sortedQuantile(sorted, p) - analytic)).toBeLessThanOrEqual(0.11 * deviation);
      }
    }
  });

  it('start the same whatever their length', () => {
    const [short, long] = [5, 40].map((steps) => drawn(projectProcess(process, steps, BOTH), 7));
    expect(long.slice(0, 5)).toEqual(short);
  });
});
