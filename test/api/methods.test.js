// Every method, through every verb. A new method is covered here as soon as it is in the registry.
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { METHODS } from '../../src/mortality/models/registry.js';
import { startServer } from '../support/server.js';
import { danishAs } from '../support/tables.js';

let server;
beforeAll(async () => {
  server = await startServer({ env: { GRAUNT_SAMPLE: 'false' } });
  // Three populations of one sex, whose levels and trends differ.
  for (const [position, stratum] of ['east', 'north', 'west'].entries()) {
    const shifted = (row) => ({
      ...row,
      deaths: Math.round(
        row.deaths * (1 + 0.1 * position) * (1 + 0.03 * position * Math.sin(row.year / (1 + position))),
      ),
    });
    await server.upload({ ...danishAs('DNK', shifted), stratum });
  }
});
afterAll(() => server.stop());

// Few ages keep this quick. Two methods follow life expectancy at birth, and take abridged ages from 0.
const FROM_BIRTH = ['ROTATED_LEE_CARTER', 'BAYESIAN_LIFE_EXPECTANCY'];
const seriesFor = (method) =>
  FROM_BIRTH.includes(method)
    ? { minAge: 0, maxAge: 90, ageGroups: 'ABRIDGED' }
    : { minAge: 60, maxAge: 90, ageGroups: 'AS_STORED' };
const POPULATION = 'DNK:MALE:east';
const GROUP = [POPULATION, 'DNK:MALE:north', 'DNK:MALE:west'];

/** For each option, values of which at least one differs from any method's default. */
const OTHER_OPTIONS = {
  adjust: [{ adjust: 'NONE' }, { adjust: 'TOTAL_DEATHS' }],
  period: [{ period: 'LINEAR' }, { period: 'ALL' }],
  minPeriod: [{ period: 'LINEAR', minPeriod: 37 }],
  components: [{ components: 2 }, { components: 3 }],
  errors: [{ errors: 'GAUSSIAN' }],
  clipCohorts: [{ clipCohorts: 6 }],
  pivotAge: [{ pivotAge: 120 }],
  decay: [{ decay: 0.33 }],
  group: [{ group: GROUP.slice(0, 2) }],
  members: [{ members: ['LEE_CARTER', 'RANDOM_WALK'] }],
};
const ARIMA = { kind: 'ARIMA', p: 2, d: 1, q: 0 };
const OTHER_FORECAST_OPTIONS = {
  jumpOff: [{ jumpOff: 'OBSERVED' }, { jumpOff: 'FITTED' }],
  periodIndex: [{ periodIndex: ARIMA }],
  cohortIndex: [{ cohortIndex: ARIMA }],
  deviationIndex: [{ deviationIndex: { kind: 'ARIMA', p: 3, d: 0, q: 0 } }],
  uncertainty: [{ uncertainty: [] }],
  longTermImprovement: [{ longTermImprovement: 0.005 }],
};

async function model(method, options, fields, forecast) {
  const { population } = await server.data(
    `query ($options: ModelOptions, $forecast: ForecastOptions, $minAge: Int, $maxAge: Int, $ageGroups: AgeGrouping!) {
      population(country: "DNK", sex: MALE, stratum: "east") { series(minAge: $minAge, maxAge: $maxAge, ageGroups: $ageGroups) {
        model(method: ${method}, options: $options) { ${fields.model ?? ''} forecast(horizon: 5, options: $forecast) { ${fields.forecast} } }
      } } }`,
    { options, forecast, ...seriesFor(method) },
  );
  return population.series.model;
}

describe.each(METHODS.map((method) => [method.id, method]))('%s', (id, method) => {
  // The pivot that fits CBD_M8 best gives a forecast that runs away, as its warning says.
  const standard = method.group ? { group: GROUP } : id === 'CBD_M8' ? { pivotAge: 90 } : {};

  it('fits, forecasts, bounds, tabulates and simulates', async () => {
    const fitted = await model(id, standard, {
      model: `id settings { name value } ageProfile terms { name ageResponse index { value } } constants { value }
        fitted(years: [2010], ages: [70]) { values } series { rates(years: [2010], ages: [70]) { values } }
        residuals { values } deviance: residuals(kind: DEVIANCE) { values } diagnostics { observations } warnings { code }`,
      forecast: `id rates(ages: [60]) { values lower upper } indexes { name points { value lower upper } }
        lifeExpectancy(age: 60) { value lower upper } lifeTable(year: 2017) { lifeExpectancy(age: 60) }
        simulation(input: {paths: 300, samplePaths: 2}) { paths fans { samples points { value: median lower upper } } }`,
    });
    const { rates, indexes, lifeExpectancy, lifeTable, simulation } = fitted.forecast;
    expect(fitted.fitted.values[0][0] / fitted.series.rates.values[0][0]).toBeCloseTo(1, 0);
    expect(indexes.map(({ name }) => name)).toEqual(fitted.terms.map(({ name }) => name));
    // Danish men of 60 had 21.3 years to live in 2012.
    expect(lifeExpectancy[0].value).toBeGreaterThan(20);
    expect(lifeExpectancy[0].value).toBeLessThan(22.5);
    expect(lifeTable.lifeExpectancy).toBeCloseTo(lifeExpectancy[4].value, 10);
    const rate = { value: rates.values[4][0], lower: rates.lower[4][0], upper: rates.upper[4][0] };
    for (const { value, lower, upper } of [rate, ...lifeExpectancy, ...simulation.fans[0].points]) {
      expect(lower).toBeLessThan(value);
      expect(upper).toBeGreaterThan(value);
    }

    const reopened = await server.data(
      'query ($id: ID!) { forecast(id: $id) { id lifeExpectancy(age: 60) { value lower upper } } }',
      {
        id: fitted.forecast.id,
      },
    );
    expect(reopened.forecast).toEqual({ id: fitted.forecast.id, lifeExpectancy });
  });

  it('follows a cohort', async () => {
    const { population } = await server.data(
      `query ($options: ModelOptions) { population(country: "DNK", sex: MALE, stratum: "east") {
        series(minAge: ${seriesFor(id).minAge}, maxAge: 90) { model(method: ${id}, options: $options) { forecast(horizon: 1) {
          lifeTable(year: 2013, basis: COHORT, fromAge: 65) { lifeExpectancy }
          indicator(input: {age: 65, basis: COHORT}) { value lower upper } } } } } }`,
      { options: standard },
    );
    const {
      lifeTable,
      indicator: [{ value, lower, upper }],
    } = population.series.model.forecast;
    expect(value).toBeCloseTo(lifeTable.lifeExpectancy, 10);
    expect(lower).toBeLessThanOrEqual(value);
    expect(upper).toBeGreaterThanOrEqual(value);
  });

  it('is validated', async () => {
    const input = {
      populations: [POPULATION],
      series: seriesFor(id),
      models: [{ method: id, options: standard }],
    };
    const { validation } = await server.data(
      'query ($input: ValidationInput!) { validation(input: $input) { cells { failure } scores { count meanAbsoluteError coverage } } }',
      { input: { ...input, firstJumpOff: 2009, horizon: 3, paths: 50 } },
    );
    expect(validation.cells).toEqual([{ failure: null }]);
    expect(validation.scores).toEqual([
      { count: 3, meanAbsoluteError: expect.any(Number), coverage: expect.any(Number) },
    ]);
    expect(validation.scores[0].meanAbsoluteError).toBeLessThan(1.5);
  });

  it('gives another result for each option that it accepts', async () => {
    const { methods } = await server.data('{ methods { method options forecastOptions } }');
    const accepted = methods.find((each) => each.method === id);
    const resultOf = async (options, forecast) =>
      JSON.stringify(
        await model(
          id,
          { ...standard, ...options },
          { forecast: 'rates(years: [2017]) { values upper }' },
          forecast,
        ),
      );
    const usual = await resultOf({});
    const idle = [];
    for (const name of accepted.options) {
      // minPeriod has a meaning only under period: LINEAR.
      const before = name === 'minPeriod' ? await resultOf({ period: 'LINEAR' }) : usual;
      const results = await Promise.all(OTHER_OPTIONS[name].map((options) => resultOf(options)));
      if (results.every((result) => result === before)) idle.push(name);
    }
    // shockPersistence acts only on a series that ends in a shock, and has its own tests.
    for (const name of accepted.forecastOptions.filter((each) => each !== 'shockPersistence')) {
      const results = await Promise.all(OTHER_FORECAST_OPTIONS[name].map((options) => resultOf({}, options)));
      if (results.every((result) => result === usual)) idle.push(name);
    }
    // Each source of uncertainty opens an interval on its own. The bootstrap has its own tests.
    const walk = method.forecastOptions.periodIndex && { periodIndex: { kind: 'RANDOM_WALK_WITH_DRIFT' } };
    const certain = await resultOf({}, { ...walk, uncertainty: [] });
    for (const source of method.uncertainties.filter((each) => each !== 'PARAMETER')) {
      if ((await resultOf({}, { ...walk, uncertainty: [source] })) === certain) idle.push(source);
    }
    expect(idle).toEqual([]);
  });
});
