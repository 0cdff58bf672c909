import { expect, it } from 'vitest';
import { summaryQuantile } from '../../../src/math/summary.js';
import {
  approximateBounds,
  canApproximateBounds,
} from '../../../src/mortality/forecast/approximate-bounds.js';
import { exactRateBounds } from '../../../src/mortality/forecast/central.js';
import { simulate } from '../../../src/mortality/forecast/simulation.js';
import { resolveIndicator } from '../../../src/mortality/life-table/indicator.js';
import { methodNamed } from '../../../src/mortality/models/registry.js';
import { altered, danes, fitted } from '../models/coherent/groups.js';
import { ABRIDGED, madeUp } from '../series/example-series.js';

const HORIZON = 20;
const town = { ...madeUp({ ages: ABRIDGED, exposure: 4000, seed: 1 }), population: 'town' };
const pandemic = danes().map((sample) => altered(sample, (year) => (year === 2012 ? 1.2 : 1)));

it.each([
  ['life expectancy by single ages', danes({ ageGroups: 'AS_STORED', minAge: 50 }), {}],
  ['life expectancy after a shock', pandemic, {}],
  ['life expectancy in a town', [town], {}],
  ['an annuity', danes({ minAge: 60 }), { measure: 'ANNUITY', age: 65, interest: 0.02 }],
])('the bounds of %s agree with a simulation', (_, samples, request) => {
  const [forecastModel] = fitted('ENSEMBLE', samples).forecastModels();
  const indicator = resolveIndicator(request, forecastModel.ages);
  const paths = { forecastModel, refits: null, horizon: HORIZON, seed: 1, from: 0, to: 4000 };
  const [{ summaries }] = simulate(paths, { indicators: [indicator], samplePaths: 0 }).fans;
  const bounds = approximateBounds(forecastModel, HORIZON, indicator, [80, 95]);
  for (const [i, level] of [80, 95].entries()) {
    const { lower, upper } = bounds[i];
    for (const t of [0, 4, HORIZON - 1]) {
      // The simulation's own standard error is about 1% of the width.
      const tolerance = 0.04 * (upper[t] - lower[t]);
      expect(Math.abs(lower[t] - summaryQuantile(summaries[t], 0.5 - level / 200))).toBeLessThan(tolerance);
      expect(Math.abs(upper[t] - summaryQuantile(summaries[t], 0.5 + level / 200))).toBeLessThan(tolerance);
    }
  }
});

it('leaves the bounds of a village to a simulation', () => {
  const village = { ...madeUp({ exposure: 30, seed: 1 }), population: 'village' };
  const [forecastModel] = fitted('ENSEMBLE', [village]).forecastModels();
  expect(approximateBounds(forecastModel, HORIZON, resolveIndicator({}, village.ages), [80])).toBeNull();
});

it('gives the bounds of the open group as one over those of its rate', () => {
  const [forecastModel] = fitted('ENSEMBLE', danes()).forecastModels();
  const open = forecastModel.ages.length - 1;
  const indicator = resolveIndicator({ age: forecastModel.ages[open].age }, forecastModel.ages);
  const [{ lower, upper }] = approximateBounds(forecastModel, 100, indicator, [95]);
  const rates = exactRateBounds(forecastModel, 100, 95);
  const width = upper[99] - lower[99];
  expect(Math.abs(lower[99] - 1 / rates.upper[99][open])).toBeLessThan(0.01 * width);
  expect(Math.abs(upper[99] - 1 / rates.lower[99][open])).toBeLessThan(0.01 * width);
});

it('leaves the bounds to a simulation where a few deaths in the open group give them a long tail', () => {
  const boundsWith = (inOpenGroup) => {
    const exposure = ({ width }) => (width === null ? inOpenGroup : 1e5);
    const sample = { ...madeUp({ exposure, seed: 1 }), population: 'country' };
    const [forecastModel] = fitted('ENSEMBLE', [sample]).forecastModels();
    return approximateBounds(forecastModel, HORIZON, resolveIndicator({ age: 90 }, sample.ages), [80]);
  };
  expect(boundsWith(1000)).not.toBeNull();
  expect(boundsWith(2)).toBeNull();
});

it('leaves levels above 95 to a simulation', () => {
  const indicator = resolveIndicator({}, town.ages);
  const can = (level) => canApproximateBounds(methodNamed('ENSEMBLE'), indicator, level);
  expect([can(95), can(99)]).toEqual([true, false]);
});
