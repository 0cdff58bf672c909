import { describe, expect, it } from 'vitest';
import { summaryQuantile } from '../../../src/math/summary.js';
import { zeros } from '../../../src/math/vectors.js';
import { exactRateBounds } from '../../../src/mortality/forecast/central.js';
import { fitModel, estimateForecastModels } from '../../../src/mortality/forecast/estimate.js';
import { projectModel } from '../../../src/mortality/forecast/forecast-model.js';
import { mergeSimulations, simulate } from '../../../src/mortality/forecast/simulation.js';
import { indicatorValues, resolveIndicator } from '../../../src/mortality/life-table/indicator.js';
import { methodNamed } from '../../../src/mortality/models/registry.js';
import { regroupAges } from '../../../src/mortality/series/pooling.js';
import { ABRIDGED, denmark, groupsAt, worstError } from '../series/example-series.js';
import { range } from '../../../src/math/vectors.js';

const HORIZON = 15;
const ALL = ['INNOVATION', 'DRIFT', 'RESIDUAL'];

function forecastModelOf(method, options, uncertainty, ages) {
  const standard = methodNamed(method);
  const series = ages ? regroupAges(denmark('MALE'), ages) : denmark('MALE');
  const samples = [{ ...series, population: 'DNK:MALE', smoothed: null }];
  const fits = fitModel(method, samples, { ...standard.options, ...options });
  return estimateForecastModels(method, fits, samples, { ...standard.forecastOptions, uncertainty })[0];
}

function draw(forecastModel, from, to, requests) {
  const indicators = requests.map((request) => resolveIndicator(request, forecastModel.ages));
  return simulate(
    { forecastModel, refits: null, horizon: HORIZON, seed: 7, from, to },
    { indicators, samplePaths: 21 },
  );
}

describe.each([
  ['one index', 'LEE_MILLER', {}, ['INNOVATION', 'DRIFT']],
  ['the drift alone', 'LEE_MILLER', {}, ['DRIFT']],
  ['two indexes', 'LEE_CARTER', { components: 2 }, ['INNOVATION', 'DRIFT']],
  ['two indexes and residuals', 'LEE_CARTER', { components: 2 }, ALL],
  ['abridged ages', 'LEE_CARTER', { components: 3 }, ALL, ABRIDGED],
  ['a closed range', 'LEE_CARTER', { components: 2 }, ALL, groupsAt(range(55, 89), 1)],
  ['a walk at each age', 'RANDOM_WALK', {}, ['INNOVATION', 'DRIFT']],
])('a simulation of %s', (_, ...model) => {
  const forecastModel = forecastModelOf(...model);
  const projection = projectModel(forecastModel, HORIZON);

  it('is the same however its paths are split', () => {
    const part = (from, to) => draw(forecastModel, from, to, [{}]);
    expect(mergeSimulations(mergeSimulations(part(13, 50), part(50, 101)), part(0, 13))).toEqual(
      part(0, 101),
    );
  });

  it('agrees with the analytic bounds on a rate', () => {
    const [{ summaries }] = draw(forecastModel, 0, 5000, [{ measure: 'DEATH_RATE', age: 65 }]).fans;
    const { lower, upper } = exactRateBounds(forecastModel, HORIZON, 80);
    const x = forecastModel.ages.findIndex(({ age }) => age === 65);
    for (const t of [0, HORIZON - 1]) {
      const width = Math.log(upper[t][x] / lower[t][x]);
      expect(Math.abs(Math.log(summaryQuantile(summaries[t], 0.1) / lower[t][x])) / width).toBeLessThan(
        0.035,
      );
      expect(Math.abs(Math.log(summaryQuantile(summaries[t], 0.9) / upper[t][x])) / width).toBeLessThan(
        0.035,
      );
    }
  });

  it.each([{}, { age: 65 }, { measure: 'ANNUITY', age: 65, interest: 0.02 }])(
    "reads %j as the life tables of a path's rates give it",
    (request) => {
      const [{ indicator, samples }] = draw(forecastModel, 0, 21, [request]).fans;
      const rates = zeros(HORIZON, forecastModel.ages.length);
      expect(samples).toHaveLength(21);
      for (const { path, values } of samples) {
        projection.draw({ seed: 7, path }, rates);
        expect(worstError(values, indicatorValues(forecastModel, rates, indicator))).toBeLessThan(1e-6);
      }
    },
  );
});
