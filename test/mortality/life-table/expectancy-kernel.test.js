import fc from 'fast-check';
import { expect, it } from 'vitest';
import { RandomStream } from '../../../src/math/random.js';
import { range, vector } from '../../../src/math/vectors.js';
import { projectModel } from '../../../src/mortality/forecast/forecast-model.js';
import { simulate } from '../../../src/mortality/forecast/simulation.js';
import { expectancyReader } from '../../../src/mortality/life-table/columns.js';
import { expectancyKernel } from '../../../src/mortality/life-table/expectancy-kernel.js';
import { resolveIndicator } from '../../../src/mortality/life-table/indicator.js';
import { danes, expectancies, fitted, paths } from '../models/coherent/groups.js';
import { ABRIDGED, groupsAt, humanRate } from '../series/example-series.js';

const shapeOf = (ages, infantRule = 'COALE_DEMENY') => ({
  ages,
  sex: 'MALE',
  infantRule,
  separation: 'GRADED',
});

function bothWays(shape, from, logRates) {
  const values = new Float64Array(logRates.length);
  expectancyKernel(shape, from)(logRates, values);
  return [values, logRates.map((row) => expectancyReader(shape, from)(row.map(Math.exp)))];
}

it('agrees with the scalar code on any ages, levels and number of years', () => {
  const cases = fc.record({
    first: fc.constantFrom(0, 1, 65),
    last: fc.constantFrom(70, 95, 110),
    from: fc.constantFrom(0, 1, 4),
    years: fc.integer({ min: 1, max: 9 }),
    // The highest levels give rates over 2, where the hazard is held constant.
    level: fc.double({ min: -1, max: 5, noNaN: true }),
    infantRule: fc.constantFrom('COALE_DEMENY', 'ANDREEV_KINGKADE'),
  });
  const check = ({ first, last, from, years, level, infantRule }) => {
    const ages = groupsAt(range(first, last));
    const random = new RandomStream('rates');
    const logRates = range(1, years).map((t) =>
      vector(ages.length, (x) => Math.log(humanRate(ages[x], t)) + level + 0.3 * random.normal()),
    );
    const [quick, scalar] = bothWays(shapeOf(ages, infantRule), from, logRates);
    return scalar.every((value, t) => Math.abs(quick[t] - value) < 1e-4);
  };
  fc.assert(fc.property(cases, check), { seed: 1, numRuns: 100 });
});

it('hands missing and extreme rates to the scalar code', () => {
  const ages = groupsAt(range(0, 100));
  const logRates = [NaN, -Infinity, 200, -200].map((odd) =>
    vector(ages.length, (x) => (x === 50 ? odd : Math.log(humanRate(ages[x], 0)))),
  );
  const [quick, scalar] = bothWays(shapeOf(ages), 0, logRates);
  expect([...quick]).toEqual(scalar);
});

it('leaves grouped ages and closed ranges to the scalar code', () => {
  expect(expectancyKernel(shapeOf(ABRIDGED), 0)).toBeNull();
  expect(expectancyKernel(shapeOf(groupsAt(range(55, 89), 1)), 0)).toBeNull();
});

it.each([
  ['ENSEMBLE', {}],
  ['RANDOM_WALK', {}],
  ['LEE_CARTER', { components: 2 }],
])("gives a simulation of %s its rates' own life expectancies", (method, options) => {
  const [forecastModel] = fitted(method, danes({ ageGroups: 'AS_STORED' }), options).forecastModels();
  const [expectancy, rate] = [{}, { measure: 'DEATH_RATE', age: 70 }].map((request) =>
    resolveIndicator(request, forecastModel.ages),
  );
  const sampled = (indicators) =>
    simulate(
      { forecastModel, refits: null, horizon: 6, seed: 1, from: 1, to: 2 },
      { indicators, samplePaths: 2 },
    ).fans.map(({ samples }) => samples[0].values);
  const [rates] = paths(projectModel(forecastModel, 6), 1);
  const [values, atSeventy] = sampled([expectancy, rate]);
  expectancies(forecastModel, rates).forEach((value, t) => expect(values[t]).toBeCloseTo(value, 4));
  expect([...atSeventy]).toEqual(rates.map((row) => row[70]));
  expect(sampled([expectancy])[0]).toEqual(values);
});
