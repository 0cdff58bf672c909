import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { askModel, askSeries, codesOf, refusalOf } from '../support/selections.js';
import { startServer } from '../support/server.js';
import { danishAs } from '../support/tables.js';

let server;
beforeAll(async () => {
  server = await startServer({ env: { GRAUNT_THREADS: '1' } });
  await server.upload(
    danishAs('HIT', (row) => (row.year === 2012 ? { ...row, deaths: 1.25 * row.deaths } : row)),
  );
});
afterAll(() => server.stop());

const EXPECTANCY = 'lifeExpectancy { year value lower upper }';
const INHERITED = 'forecast(horizon: 30) { warnings(inherited: true) { code severity message } }';

describe('shocks', () => {
  it('are left out as if they were named, and stay listed', async () => {
    const fields = `shockYears model(method: LEE_MILLER) { forecast(horizon: 5) { ${EXPECTANCY} warnings { code } } }`;
    const [kept, excluded, named] = await Promise.all(
      ['', 'shocks: EXCLUDE', 'excludeYears: [2012]'].map((settings) =>
        askSeries(server, 'HIT:MALE', settings, fields),
      ),
    );
    expect([kept.shockYears, excluded.shockYears]).toEqual([[2012], [2012]]);
    expect(excluded.model).toEqual(named.model);
    expect([kept, excluded].map(({ model }) => codesOf(model.forecast))).toEqual([['SHOCK_AT_JUMP_OFF'], []]);
  });
});

describe('a grouped series', () => {
  it('keeps its separation in simulations and validation', async () => {
    const figures = await Promise.all(
      ['GRADED', 'FIXED'].map(async (separation) => {
        const settings = `to: 2011, ageGroups: ABRIDGED, separation: ${separation}`;
        const indicator = '{measure: ANNUITY, age: 85, interest: 0.02}';
        const { forecast } = await askModel(
          server,
          'DNK:MALE',
          settings,
          'LEE_MILLER',
          `forecast(horizon: 1) { indicator(input: ${indicator}) { value } simulation(input: {indicators: [${indicator}]}) { fans { points { median } } } }`,
        );
        const { validation } =
          await server.data(`{ validation(input: {populations: ["DNK:MALE"], series: {${settings.slice(10)}},
          models: [{method: LEE_MILLER}], horizon: 1, firstJumpOff: 2011, indicator: ${indicator}, paths: 0}) { cells { points { forecast } } } }`);
        const [{ value }] = forecast.indicator;
        expect(forecast.simulation.fans[0].points[0].median).toBeCloseTo(value, 1);
        expect(validation.cells[0].points[0].forecast).toBeCloseTo(value, 9);
        return value;
      }),
    );
    expect(figures[0] - figures[1]).toBeGreaterThan(0.2);
  });
});

describe('pooled years', () => {
  it.each([
    ['DNK:MALE', 'poolYears: 2', 'years', /Give an odd number/],
    ['DNK:MALE', 'poolYears: 5, from: 2010', 'years', /only the years 2010-2012/],
    ['FIN:MALE', 'poolYears: 3', 'years', /has rates only/],
    ['DNK:MALE', 'poolYears: 3', 'model(method: LEE_MILLER) { id }', /not independent/],
  ])('are refused for %s with %s', async (population, settings, fields, advice) => {
    const refusal = await refusalOf(askSeries(server, population, settings, fields));
    expect(refusal).toMatch(/^BAD_USER_INPUT: poolYears/);
    expect(refusal).toMatch(advice);
  });

  it('narrow the bounds of chance', async () => {
    const [one, three] = await Promise.all(
      [1, 3].map((years) => askSeries(server, 'DNK:MALE', `from: 2010, poolYears: ${years}`, EXPECTANCY)),
    );
    const widthOf = ({ lifeExpectancy: [, { lower, upper }] }) => upper - lower;
    expect(widthOf(one) / widthOf(three)).toBeCloseTo(Math.sqrt(3), 1);
    expect(three.lifeExpectancy[0]).toEqual({ year: 2010, value: null, lower: null, upper: null });
  });
});

describe("a forecast's warnings", () => {
  it.each(['LEE_MILLER', 'ENSEMBLE'])('raise no alarm for %s on clean data', async (method) => {
    const { forecast } = await askModel(server, 'DNK:FEMALE', '', method, INHERITED);
    expect(forecast.warnings.filter(({ severity }) => severity !== 'NOTE')).toEqual([]);
  });

  it("include the series' and the model's, each once, the gravest first", async () => {
    const { forecast } = await askModel(
      server,
      'DNK:FEMALE',
      'from: 1900, maxAge: 70',
      'LEE_MILLER',
      INHERITED,
    );
    const graded = forecast.warnings.map(({ severity, code }) => `${severity} ${code}`);
    expect(graded[0]).toBe('SEVERE OPEN_GROUP_DOMINATES');
    expect(graded).toContain('CAUTION OPEN_GROUP_WIDE');
    expect(graded.at(-1)).toBe('NOTE YEARS_CLAMPED');
    expect(new Set(forecast.warnings.map(({ message }) => message)).size).toBe(graded.length);
  });

  it('judge the result, whatever the method', async () => {
    await server.upload(
      danishAs('RACING', (row) => ({ ...row, deaths: row.deaths * 0.95 ** (row.year - 1974) })),
    );
    for (const method of ['LEE_CARTER', 'RANDOM_WALK', 'CBD']) {
      const { forecast } = await askModel(
        server,
        'RACING:MALE',
        'minAge: 55, maxAge: 89, openAge: false',
        method,
        INHERITED,
      );
      expect(codesOf(forecast)).toContain('TREND_IMPLAUSIBLE');
    }
  });
});
