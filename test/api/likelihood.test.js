import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { askModel, codesOf, refusalOf, valuesOf } from '../support/selections.js';
import { startServer } from '../support/server.js';
import { danishAs } from '../support/tables.js';

let server;
beforeAll(async () => {
  server = await startServer();
  const part = (stratum, deaths, exposure) =>
    server.upload({
      ...danishAs('FUND', (row) => ({
        ...row,
        deaths: row.deaths * deaths,
        exposure: row.exposure * exposure,
      })),
      stratum,
    });
  await part('non-smokers', 0.02, 0.02);
  await part('smokers', 0.018, 0.01);
});
afterAll(() => server.stop());

const PENSION_AGES = 'minAge: 55, maxAge: 89, openAge: false';
const model = (...parts) => askModel(server, ...parts);
const logGaps = (actual, expected) => actual.map((value, i) => Math.abs(Math.log(value / expected[i])));

// Observations, parameters, deviance, log-likelihood and BIC; rates in 2008; rates in 2042.
it.each([
  [
    'POISSON_LEE_CARTER',
    [1794, 129, 3246.5603, -8762.1341, 18490.762],
    [0.0051817425, 0.022217821, 0.12350056],
    [0.0026762, 0.014846, 0.083884],
  ],
  [
    'AGE_PERIOD_COHORT',
    [1782, 160, 2187.277, -8192.6445, 17582.968],
    [0.0051932721, 0.022268762, 0.12921402],
    [0.0030063, 0.011454, 0.075636],
  ],
  ['CBD', [1794, 78, 7956.8906], [0.0046540083, 0.023195834, 0.12337764], [0.0027087, 0.014627, 0.085766]],
  ['CBD_M6', [1782, 154, 1938.6468], [0.0051506033, 0.0219334, 0.12911782], [0.0021176, 0.024122, 0.26654]],
  [
    'CBD_M7',
    [1782, 192, 1730.1095],
    [0.0053154182, 0.021655518, 0.12901637],
    [0.0027877, 0.010741, 0.087711],
  ],
  [
    'CBD_M8, options: {pivotAge: 110}',
    [1782, 155, 1855.2147],
    [0.0051535077, 0.021988035, 0.12749451],
    [0.0024733, 0.01395, 0.10535],
  ],
  ['PLAT', [1782, 235, 1577.9903, -7888.0011, 17535.093], [0.0053403751, 0.02134568, 0.13107015]],
])('%s gives the figures of R StMoMo 0.4.1 for Danish women', async (method, figures, in2008, in2042) => {
  const { diagnostics, fitted, forecast } = await model(
    'DNK:FEMALE',
    'minAge: 50, maxAge: 95, openAge: false',
    method,
    `diagnostics { converged observations parameters deviance logLikelihood bic }
    fitted(ages: [57, 72, 88], years: [2008]) { values }
    forecast(horizon: 30) { rates(ages: [57, 72, 88], years: [2042]) { values } }`,
  );
  expect(Object.values(diagnostics).slice(0, 1 + figures.length)).toEqual([
    true,
    ...figures.map((figure) => expect.closeTo(figure, 1)),
  ]);
  expect(Math.max(...logGaps(fitted.values[0], in2008))).toBeLessThan(1e-4);
  if (in2042) expect(Math.max(...logGaps(forecast.rates.values[0], in2042))).toBeLessThan(0.01);
});

it('gives residuals whose squares add up to the degrees of freedom, and none for clipped cohorts', async () => {
  const { diagnostics, deviance, pearson, terms } = await model(
    'DNK:MALE',
    PENSION_AGES,
    'CBD_M6, options: {clipCohorts: 4}',
    `diagnostics { observations parameters dispersion } terms { index { year value } }
    deviance: residuals(kind: DEVIANCE) { values } pearson: residuals(kind: PEARSON) { values }`,
  );
  const { observations, parameters, dispersion } = diagnostics;
  const meanSquare = ({ values }) =>
    values.flat().reduce((total, value) => total + value ** 2, 0) / (observations - parameters);
  expect(meanSquare(deviance)).toBeCloseTo(1, 8);
  expect(meanSquare(pearson)).toBeCloseTo(dispersion, 1);
  expect(deviance.values.flat().filter((value) => value === null)).toHaveLength(2 * (1 + 2 + 3 + 4));
  const estimated = terms[2].index.filter(({ value }) => value !== null);
  expect([estimated[0].year, estimated.at(-1).year]).toEqual([1974 - 89 + 4, 2012 - 55 - 4]);
});

describe('a forecast', () => {
  it('keeps the effect of each cohort that was estimated, and projects the younger ones', async () => {
    const { ageProfile, terms, forecast } = await model(
      'DNK:MALE',
      PENSION_AGES,
      'AGE_PERIOD_COHORT',
      `ageProfile terms { index { year value } }
      forecast(to: 2020) { indexes { points { year value } } rates(years: [2020], ages: [60, 80]) { values } }`,
    );
    const at = (points, year) => points.find((point) => point.year === year).value;
    const [k, g] = forecast.indexes.map(({ points }) => points);
    expect(g[0].year).toBe(2012 - 55 - 3 + 1);
    expect(forecast.rates.values[0].map(Math.log)).toEqual([
      expect.closeTo(ageProfile[5] + at(k, 2020) + at(g, 1960), 9),
      expect.closeTo(ageProfile[25] + at(k, 2020) + at(terms[1].index, 1940), 9),
    ]);
  });

  it.each(['POISSON_LEE_CARTER', 'CBD_M7'])(
    'of %s scales by observed over fitted from an OBSERVED jump-off',
    async (method) => {
      const cell = (year) => `(years: [${year}], ages: [70]) { values }`;
      const { series, fitted, fromFitted, fromObserved } = await model(
        'DNK:MALE',
        PENSION_AGES,
        method,
        `series { rates${cell(2012)} } fitted${cell(2012)} fromFitted: forecast { rates${cell(2030)} }
      fromObserved: forecast(options: {jumpOff: OBSERVED}) { rates${cell(2030)} }`,
      );
      const ratio = (top, bottom) => top.values[0][0] / bottom.values[0][0];
      expect(ratio(fromObserved.rates, fromFitted.rates)).toBeCloseTo(ratio(series.rates, fitted), 9);
    },
  );

  it('on a closed range has the life table of all ages, and bounds about it', async () => {
    const [closed, open] = await Promise.all(
      [PENSION_AGES, 'minAge: 55'].map(async (ages) => {
        const fields = `lifeTable(year: 2022) { rows { age width } warnings { code } }
          lifeExpectancy(age: 65) { value lower upper }`;
        return (await model('DNK:MALE', ages, 'RENSHAW_HABERMAN_H1', `forecast(to: 2022) { ${fields} }`))
          .forecast;
      }),
    );
    expect(closed.lifeTable.rows.at(-1)).toEqual({ age: 110, width: null });
    expect(codesOf(closed.lifeTable)).toEqual(['TABLE_EXTENDED']);
    const { lower, value, upper } = closed.lifeExpectancy[9];
    expect(Math.abs(value - open.lifeExpectancy[9].value)).toBeLessThan(0.3);
    expect([value - lower, upper - value].map((gap) => gap > 0.2 && gap < 1.5)).toEqual([true, true]);
  });

  it('says so where its model does not suit the data', async () => {
    const fields = 'diagnostics { converged } warnings { code } forecast { warnings { code } }';
    const ridge = await model(
      'DNK:MALE',
      'from: 2004, to: 2009, minAge: 60, maxAge: 95',
      'RENSHAW_HABERMAN',
      fields,
    );
    expect(ridge.diagnostics.converged).toBe(false);
    expect(codesOf(ridge)).toContain('NOT_CONVERGED');
    expect(codesOf(ridge.forecast)).toContain('FORECAST_RUNS_AWAY');
    expect(codesOf(await model('DNK:MALE', '', 'CBD', fields))).toEqual(['AGES_TOO_YOUNG']);
    expect(codesOf(await model('DNK:MALE', 'minAge: 55, maxAge: 89', 'CBD', fields))).toEqual([
      'OPEN_GROUP_FITTED',
    ]);
  });
});

describe('PARAMETER uncertainty', () => {
  async function stream(population, method, uncertainty) {
    const fields = `forecast(horizon: 5, options: {uncertainty: [${uncertainty}]}) { id lifeExpectancy { value } }`;
    const { forecast } = await model(population, PENSION_AGES, method, fields);
    const updates = await server.collect(
      `subscription ($id: ID!) { simulation(forecast: $id, input: {paths: 600}) {
        run { state } simulation { paths fans { points { median standardDeviation } } } } }`,
      { id: forecast.id },
    );
    const { run, simulation } = updates.at(-1).data.simulation;
    expect([run.state, simulation.paths]).toEqual(['DONE', 600]);
    return { ...simulation.fans[0].points[4], central: forecast.lifeExpectancy[4].value };
  }

  it.each(['POISSON_LEE_CARTER', 'CBD_M6', 'LEE_CARTER'])(
    'of %s is streamed, and is about √50 times as wide for a fiftieth of the people',
    async (method) => {
      const [country, fund] = await Promise.all(
        ['DNK:MALE', 'FUND:MALE:non-smokers'].map((id) => stream(id, method, 'PARAMETER')),
      );
      expect(fund.standardDeviation / country.standardDeviation).toBeGreaterThan(4);
      expect(fund.standardDeviation / country.standardDeviation).toBeLessThan(12);
      expect(Math.abs(country.median - country.central)).toBeLessThan(country.standardDeviation);
    },
  );

  it('adds to the shocks of the index', async () => {
    const [shocks, both] = await Promise.all(
      ['INNOVATION', 'INNOVATION, PARAMETER'].map((sources) =>
        stream('FUND:MALE:smokers', 'POISSON_LEE_CARTER', sources),
      ),
    );
    expect(both.standardDeviation).toBeGreaterThan(1.2 * shocks.standardDeviation);
  });
});

describe('STRATIFIED_LEE_CARTER', () => {
  it("finds a stratum's factor, keeps it in the forecast, and shares one index", async () => {
    const fields = `constants { name value } terms { index { value } }
      forecast(horizon: 30) { ratioTo(population: "FUND:MALE:non-smokers", ages: [60, 85], years: [2042]) { values } }`;
    const { constants, terms, forecast } = await model(
      'FUND:MALE:smokers',
      PENSION_AGES,
      'STRATIFIED_LEE_CARTER',
      fields,
    );
    expect(constants).toEqual([
      { name: 'effect of FUND:MALE:non-smokers', value: 0 },
      { name: 'effect of FUND:MALE:smokers', value: expect.closeTo(Math.log(1.8), 6) },
    ]);
    expect(forecast.ratioTo.values).toEqual([[expect.closeTo(1.8, 6), expect.closeTo(1.8, 6)]]);
    const whole = await model('DNK:MALE', PENSION_AGES, 'POISSON_LEE_CARTER', 'terms { index { value } }');
    expect(valuesOf(terms[0].index)).toEqual(valuesOf(whole.terms[0].index).map((k) => expect.closeTo(k, 3)));
  });

  it('measures the effects from the first of the group', async () => {
    const method = 'STRATIFIED_LEE_CARTER, options: {group: ["FUND:MALE:smokers", "FUND:MALE:non-smokers"]}';
    const { constants } = await model('FUND:MALE:non-smokers', PENSION_AGES, method, 'constants { value }');
    expect(valuesOf(constants)).toEqual([0, expect.closeTo(-Math.log(1.8), 6)]);
  });
});

it.each([
  ['FIN:MALE', '', 'CBD', /FIN:MALE has rates only. Import its exposures, or choose .* LEE_MILLER/],
  ['DNK:MALE', 'ageGroups: ABRIDGED', 'PLAT', /cohort term needs single ages.*ageGroups: SINGLE/],
  ['DNK:MALE', 'ageGroups: ABRIDGED', 'CBD, options: {clipCohorts: 2}', /clipCohorts needs single ages/],
  ['DNK:MALE', 'from: 2010', 'CBD_M6', /clipCohorts is 3.*3 years of 100 ages allow 2 at most/],
  ['DNK:MALE', 'from: 2011', 'POISSON_LEE_CARTER', /at least 3 years.*Widen from and to/],
  [
    'DNK:MALE',
    'minAge: 98',
    'CBD_M7, options: {clipCohorts: 0}',
    /2 ages with data are too few.*3 period terms/,
  ],
  ['DNK:MALE', '', 'POISSON_LEE_CARTER, options: {components: 7}', /fits 6 at most/],
  ['DNK:MALE', '', 'CBD, options: {pivotAge: 100}', /CBD has no option pivotAge/],
  ['DNK:MALE', '', 'STRATIFIED_LEE_CARTER', /default group for DNK:MALE has 1. Name them in options.group/],
])('%s (%s) is refused %s, and told what to do', async (population, settings, method, advice) => {
  const refusal = await refusalOf(model(population, settings, method, 'firstYear'));
  expect(refusal).toMatch(/^BAD_USER_INPUT/);
  expect(refusal).toMatch(advice);
});
