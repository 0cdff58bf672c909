import { afterAll, beforeAll, expect, it } from 'vitest';
import { askModel, codesOf, refusalOf } from '../support/selections.js';
import { startServer } from '../support/server.js';
import { danishAs } from '../support/tables.js';

let server;
beforeAll(async () => (server = await startServer()));
afterAll(() => server.stop());

const GROUPED = 'ageGroups: ABRIDGED, maxAge: 95';

it('HYNDMAN_ULLAH_ROBUST names a war year, which barely moves its forecast', async () => {
  const isSoldier = ({ year, age }) => year === 2005 && age >= 18 && age <= 40;
  await server.upload(danishAs('WAR', (row) => (isSoldier(row) ? { ...row, deaths: 12 * row.deaths } : row)));
  const fields =
    'diagnostics { outlierYears } warnings { code } forecast(horizon: 20) { lifeExpectancy { value } }';
  const [war, peace] = await Promise.all(
    ['WAR:MALE', 'DNK:MALE'].map((id) => askModel(server, id, GROUPED, 'HYNDMAN_ULLAH_ROBUST', fields)),
  );
  expect(war.diagnostics.outlierYears).toContain(2005);
  expect(peace.diagnostics.outlierYears).not.toContain(2005);
  expect(codesOf(war)).toContain('OUTLIER_YEARS');
  expect(war.forecast.lifeExpectancy[19].value).toBeCloseTo(peace.forecast.lifeExpectancy[19].value, 0);
});

it.each(['HYNDMAN_ULLAH', 'PRODUCT_RATIO'])(
  'the bootstrap of %s smooths each draw afresh',
  async (method) => {
    const { forecast } = await askModel(
      server,
      'DNK:MALE',
      `from: 1998, ${GROUPED}`,
      `${method}, options: {components: 1}`,
      `forecast(horizon: 1, options: {uncertainty: [PARAMETER]}) {
      simulation(input: {paths: 100}) { fans { points { standardDeviation } } } }`,
    );
    expect(forecast.simulation.fans[0].points[0].standardDeviation).toBeGreaterThan(0.01);
  },
);

it("a grid's cell, cut from one smoothing of all years, is the forecast from its own years alone", async () => {
  const { validation } = await server.data(`{ validation(input: {
    populations: ["DNK:FEMALE"], series: {${GROUPED}, excludeYears: [1995]}, models: [{method: HYNDMAN_ULLAH}],
    baseLength: 20, firstJumpOff: 2000, lastJumpOff: 2001, horizon: 2, paths: 0 }) { cells { points { value: forecast } } } }`);
  const { forecast } = await askModel(
    server,
    'DNK:FEMALE',
    `from: 1982, to: 2001, excludeYears: [1995], ${GROUPED}`,
    'HYNDMAN_ULLAH',
    'forecast(horizon: 2) { lifeExpectancy { value } }',
  );
  expect(validation.cells[1].points).toEqual(forecast.lifeExpectancy);
});

it.each([
  ['FIN:MALE', '', 'P_SPLINE', /^BAD_USER_INPUT: .*FIN:MALE has rates only/],
  ['DNK:MALE', GROUPED, 'P_SPLINE_COHORT', /^BAD_USER_INPUT: .*needs single ages.*SINGLE, or P_SPLINE/],
  ['DNK:MALE', 'from: 2008', 'HYNDMAN_ULLAH, options: {components: 5}', /^BAD_USER_INPUT: .*allow 4 at most/],
])('%s (%s) is refused %s', async (population, settings, method, advice) => {
  expect(await refusalOf(askModel(server, population, settings, method, 'firstYear'))).toMatch(advice);
});
