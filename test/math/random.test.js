import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { correlatedNoise } from '../../src/math/correlated-noise.js';
import { RandomStream } from '../../src/math/random.js';
import { normalProbability } from '../../src/math/special.js';
import {
  mergeSummaries,
  summarise,
  summaryDeviation,
  summaryMean,
  summaryQuantile,
} from '../../src/math/summary.js';
import { dot, mean, sortedQuantile, vector } from '../../src/math/vectors.js';
import { forAll } from '../support/properties.js';

const variance = (values) => dot(values, values) / values.length - mean(values) ** 2;

function normals(count, seed = 1) {
  const random = new RandomStream('test', { seed, path: 0 });
  return vector(count, () => random.normal());
}

describe('a random stream', () => {
  it('depends on its name, the seed and the path, and on nothing else', () => {
    const first = (name, seed, path) => new RandomStream(name, { seed, path }).normal();
    const used = new RandomStream('a');
    used.normal();
    expect(used.restart({ seed: 2, path: 3 }).normal()).toBe(first('a', 2, 3));
    expect(new Set([first('a', 2, 3), first('b', 2, 3), first('a', 3, 2), first('a', 2, 4)]).size).toBe(4);
  });

  it('is normal, far into the tails', () => {
    const draws = normals(1_000_000);
    for (const z of [-4, -3.5, -2.5, -1, -0.2, 0, 0.1, 0.7, 1.3, 2, 3, 3.7]) {
      const p = normalProbability(z);
      let below = 0;
      for (let i = 0; i < draws.length; i++) if (draws[i] < z) below++;
      const share = below / draws.length;
      expect(Math.abs(share - p)).toBeLessThan(4 * Math.sqrt((p * (1 - p)) / draws.length));
    }
  });

  it('leaves neighbouring paths uncorrelated', () => {
    const firsts = vector(20_001, (path) => new RandomStream('a', { seed: 1, path }).normal());
    expect(Math.abs(dot(firsts.subarray(1), firsts)) / 20_000).toBeLessThan(0.025);
  });

  it.each([0.3, 7, 12, 5000])('draws Poisson counts with mean and variance %d', (expected) => {
    const random = new RandomStream('counts');
    const counts = vector(40_000, () => random.poisson(expected));
    expect(Math.abs(mean(counts) - expected)).toBeLessThan(4 * Math.sqrt(expected / counts.length));
    expect(variance(counts) / expected).toBeCloseTo(1, 1);
  });
});

it('adds noise with the covariance that was asked for', () => {
  const addNoise = correlatedNoise([Float64Array.of(4, -1), Float64Array.of(-1, 1)]);
  const random = new RandomStream('noise');
  const draws = Array.from({ length: 100_000 }, () => new Float64Array(2));
  for (const draw of draws) addNoise(random, 1, draw);
  expect(mean(draws.map(([a]) => a * a))).toBeCloseTo(4, 1);
  expect(mean(draws.map(([a, b]) => a * b))).toBeCloseTo(-1, 1);
  expect(mean(draws.map(([, b]) => b * b))).toBeCloseTo(1, 1);
});

describe('a summary', () => {
  const samples = fc
    .tuple(fc.integer({ min: 3, max: 2000 }), fc.nat(), fc.constantFrom(0.01, 3, 300))
    .map(([count, seed, spread]) => normals(count, seed).map((z) => 80 + spread * z));

  it('merges exactly, however the values were split', () => {
    forAll(fc.tuple(samples, fc.nat(), fc.nat()), ([values, first, second]) => {
      const [a, b] = [first, second].map((cut) => cut % values.length).sort((x, y) => x - y);
      const [left, middle, right] = [values.slice(0, a), values.slice(a, b), values.slice(b)].map((part) =>
        summarise(part, 'linear', 81),
      );
      expect(mergeSummaries(mergeSummaries(right, left), middle)).toEqual(summarise(values, 'linear', 81));
    });
  });

  it('gives the mean, the deviation, and quantiles to within 0.002', () => {
    forAll(fc.tuple(samples, fc.double({ min: 0, max: 1, noNaN: true })), ([values, p]) => {
      const summary = summarise(values, 'linear', 81);
      expect(summaryMean(summary)).toBeCloseTo(mean(values), 8);
      expect(summaryDeviation(summary)).toBeCloseTo(Math.sqrt(variance(values) / (1 - 1 / values.length)), 6);
      const exact = sortedQuantile(values.toSorted(), p);
      expect(Math.abs(summaryQuantile(summary, p) - exact)).toBeLessThanOrEqual(0.002 + 1e-9);
    });
  });

  it('keeps its precision for tiny rates', () => {
    const rates = normals(1000).map((z) => 1e-5 * Math.exp(z / 3));
    const exact = sortedQuantile(rates.toSorted(), 0.1);
    expect(summaryQuantile(summarise(rates, 'log', 1e-5), 0.1) / exact).toBeCloseTo(1, 3);
  });
});
