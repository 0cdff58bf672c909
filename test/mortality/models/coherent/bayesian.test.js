import { describe, expect, it } from 'vitest';
import { RandomStream } from '../../../../src/math/random.js';
import { mean, range, sortedQuantile, sum, zeros } from '../../../../src/math/vectors.js';
import { projectModel } from '../../../../src/mortality/forecast/forecast-model.js';
import { fiveYearGains, yearlyScatter } from '../../../../src/mortality/models/coherent/five-year-gains.js';
import { heightsGivenDeltas } from '../../../../src/mortality/models/coherent/gain-heights.js';
import { expectedGain } from '../../../../src/mortality/models/coherent/gain-model.js';
import { samplePosterior } from '../../../../src/mortality/models/coherent/gain-sampler.js';
import { thinned } from '../../series/example-series.js';
import { altered, constant, expectancies, fitted, paths, sampleOf } from './groups.js';

const quantiles = (values, ...levels) =>
  levels.map((p) => sortedQuantile(Float64Array.from(values).sort(), p));

it('the gain climbs from 10% to 90% of k over delta2, and settles at z', () => {
  const curve = Float64Array.of(20, 30, 60, 10, 3, 0.5);
  const gains = [20, 50, 115, 160].map((expectancy) => expectedGain(curve, expectancy));
  expect(gains).toEqual([0.3, 2.7, 1.75, 0.5].map((gain) => expect.closeTo(gain, 2)));
});

describe('yearly life expectancies', () => {
  it('give gains between five-year means, unmoved by a missing year', () => {
    const line = Float64Array.from(range(0, 16), (t) => 70 + t / 5);
    const positions = range(0, 16).filter((t) => t !== 7);
    expect(fiveYearGains(line, positions).gain).toEqual([expect.closeTo(1, 9), expect.closeTo(1, 9)]);
    expect(fiveYearGains(line, range(0, 6)).gain).toEqual([]);
  });

  it('give their scatter around the trend, whatever one war does', () => {
    const random = new RandomStream('scatter');
    const years = Float64Array.from(range(0, 999), (t) => t / 5 + 0.3 * random.normal() - (t === 9 ? 20 : 0));
    expect(yearlyScatter(years)).toBeCloseTo(0.3, 1);
  });
});

it('k and z are integrated out and drawn as a sum over a fine grid has them', () => {
  const gains = { from: [60, 66, 71, 75, 78], gain: [2.9, 2.2, 1.4, 1.1, 0.6] };
  const weights = Float64Array.of(2, 3, 4, 5, 6);
  const group = { means: [0, 0, 0, 0, 2.5, 0.6], spreads: [0, 0, 0, 0, 1.5, 0.4] };
  const grid = range(-60, 60).flatMap((i) => range(-60, 60).map((j) => [i / 10, j / 10]));
  const bySum = (deltas) => {
    let [total, kTotal, kzTotal] = [0, 0, 0];
    for (const [u, v] of grid) {
      const curve = [...deltas, 2.5 + 1.5 * u, 0.6 + 0.4 * v];
      const errors = gains.gain.map(
        (gain, i) => weights[i] * (gain - expectedGain(curve, gains.from[i])) ** 2,
      );
      const density = Math.exp(-(u * u + v * v + sum(errors)) / 2) / (200 * Math.PI);
      total += density;
      kTotal += density * curve[4];
      kzTotal += density * curve[4] * curve[5];
    }
    return [Math.log(total), kTotal / total, kzTotal / total];
  };
  for (const deltas of [
    [13, 38, 6, 16],
    [40, 30, 9, 22],
  ]) {
    const { logEvidence, draw } = heightsGivenDeltas(deltas, gains, weights, group);
    const random = new RandomStream('levels');
    const draws = zeros(20_000, 6);
    for (const curve of draws) draw(random, curve);
    const [evidence, k, kz] = bySum(deltas);
    expect(logEvidence).toBeCloseTo(evidence, 4);
    expect(mean(draws.map((curve) => curve[4]))).toBeCloseTo(k, 1.5);
    expect(mean(draws.map((curve) => curve[4] * curve[5]))).toBeCloseTo(kz, 1.5);
  }
});

it('the sampler recovers known parameters from synthetic countries', () => {
  const random = new RandomStream('countries');
  const truths = range(1, 10).map(() =>
    Float64Array.of(13, 38, 6, 16, 3.5, 0.6).map((value) => value * (1 + 0.12 * random.normal())),
  );
  const countries = truths.map((curve) => {
    const country = { from: [], gain: [], last: 45 + 10 * random.uniform() };
    for (let period = 0; period < 20; period++) {
      country.from.push(country.last);
      country.gain.push(expectedGain(curve, country.last) + 0.3 * random.normal());
      country.last += country.gain.at(-1);
    }
    return country;
  });
  const { draws, rHat } = samplePosterior(countries);

  expect(rHat).toBeLessThan(1.1);
  expect(mean(draws.map(({ noise }) => Math.exp(noise[0])))).toBeCloseTo(0.3, 1);
  const figures = {
    z: (curve) => curve[5],
    total: (curve) => curve[0] + curve[1] + curve[2] + curve[3],
    gainAt55: (curve) => expectedGain(curve, 55),
  };
  for (const [name, figureOf] of Object.entries(figures)) {
    const intervals = truths.map((_, i) =>
      quantiles(
        draws.map(({ curves }) => figureOf(curves[i])),
        0.025,
        0.975,
      ),
    );
    const covered = intervals.filter(
      ([low, high], i) => low < figureOf(truths[i]) && figureOf(truths[i]) < high,
    );
    expect(covered.length, name).toBeGreaterThanOrEqual(8);
    // Few gains are seen so late, so z is known far less well than the rest.
    expect(mean(intervals.map(([low, high]) => (high - low) / high)), name).toBeLessThan(
      name === 'z' ? 0.85 : 0.25,
    );
  }
}, 60_000);

describe('BAYESIAN_LIFE_EXPECTANCY on Danish and Finnish women', () => {
  const group = ['DNK:FEMALE', 'FIN:FEMALE'].map((id) => sampleOf(id));
  const model = fitted('BAYESIAN_LIFE_EXPECTANCY', group);
  const drawnAt = (projection, step, count = 1000) =>
    expectancies(
      group[0],
      paths(projection, count).map((rates) => rates[step]),
    );

  it('reports its diagnostics', () => {
    expect(model.fits[0].diagnostics).toMatchObject({ converged: true, observations: 7 });
    expect(constant(model.fits[0], 'rHat')).toBeLessThan(1.05);
    expect(constant(model.fits[0], 'effectiveDraws')).toBeGreaterThan(100);
  });

  it('fits rates with the observed life expectancy, and goes on from the last at the estimated gain', () => {
    const observed = expectancies(group[0], group[0].rates);
    expect(expectancies(group[0], model.fits[0].fitted)).toEqual(
      observed.map((level) => expect.closeTo(level, 6)),
    );
    for (const jumpOff of ['OBSERVED', 'FITTED']) {
      const ahead = expectancies(group[0], model.project(5, { jumpOff })[0].rates);
      expect(ahead[4] - observed.at(-1)).toBeCloseTo(constant(model.fits[0], 'nextGain'), 1);
    }
  });

  it('has the median of its paths as its central forecast, whatever the horizon', () => {
    const [[short], [long]] = [model.project(10), model.project(40)];
    expect(long.rates.slice(0, 10)).toEqual(short.rates);
    expect(paths(long, 1)[0].slice(0, 10)).toEqual(paths(short, 1)[0]);
    expect(quantiles(drawnAt(long, 39), 0.5)[0]).toBeCloseTo(expectancies(group[0], long.rates)[39], 0.5);
  });

  it('has wider intervals for each source of uncertainty', () => {
    const widths = [[], ['RESIDUAL'], ['INNOVATION', 'RESIDUAL'], ['INNOVATION', 'DRIFT', 'RESIDUAL']].map(
      (uncertainty) => {
        const [low, high] = quantiles(drawnAt(model.project(30, { uncertainty })[0], 29, 300), 0.1, 0.9);
        return high - low;
      },
    );
    expect(widths[0]).toBe(0);
    for (const i of [1, 2, 3]) expect(widths[i]).toBeGreaterThan(widths[i - 1] + 0.3);
  });

  it('learns nothing from an excluded last year', () => {
    const run = (factor) => {
      const women = altered(sampleOf('DNK:FEMALE', { excludeYears: [2012] }), (year) =>
        year === 2012 ? factor : 1,
      );
      return fitted('BAYESIAN_LIFE_EXPECTANCY', [women]).project(5)[0].rates;
    };
    expect(run(2)).toEqual(run(1));
  }, 30_000);
});

it('BAYESIAN_LIFE_EXPECTANCY does without a village and a member with no deaths, and lets others have gaps', () => {
  const women = sampleOf('DNK:FEMALE');
  const model = fitted('BAYESIAN_LIFE_EXPECTANCY', [
    women,
    sampleOf('FIN:FEMALE', { excludeYears: range(1974, 1992) }),
    { ...thinned(women, 0.0005, 1), population: 'VILLAGE:FEMALE' },
    altered(women, () => 0, 'EMPTY:FEMALE'),
  ]);
  expect(model.fits.map(({ diagnostics }) => diagnostics.observations)).toEqual([7, 3, 0, 0]);
  expect(model.fits[0].warnings).toEqual([
    { code: 'POPULATIONS_LEFT_OUT', message: expect.stringContaining('VILLAGE:FEMALE, EMPTY:FEMALE') },
  ]);
  expect(constant(model.fits[0], 'gainDeviation')).toBeLessThan(0.8);

  const [, , village, empty] = model.forecastModels();
  const ahead = expectancies(women, projectModel(village, 6).rates);
  expect(ahead[5] - ahead[0]).toBeGreaterThan(0.2);
  expect(() => projectModel(empty, 6)).toThrow(/EMPTY:FEMALE: There are no deaths/);
}, 30_000);
