// The figures are those of the R package demography 2.0.1 on the Danish sample.
import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { startServer } from '../support/server.js';
import { danishAs } from '../support/tables.js';

let server;
beforeAll(async () => (server = await startServer()));
afterAll(() => server.stop());

const seriesQuery = (sex, settings, fields, country = 'DNK') =>
  `{ population(country: "${country}", sex: ${sex}) { series${settings && `(${settings})`} { ${fields} } } }`;
const series = async (...parts) => (await server.data(seriesQuery(...parts))).population.series;
const near = (value, digits = 5) => expect.closeTo(value, digits);
const codes = ({ warnings }) => warnings.map(({ code }) => code);

describe('a series', () => {
  it("gives R's period life table, as rows and as CSV", async () => {
    const { lifeTable } = await series(
      'FEMALE',
      '',
      'lifeTable(year: 2012, radix: 1) { rows { age width mx ax qx lx dx Lx Tx ex } csv }',
    );
    const { rows, csv } = lifeTable;
    expect(rows[0]).toMatchObject({ ax: near(0.062261571, 8), Lx: near(0.99690783, 7), ex: near(82.032597) });
    expect(rows[99]).toMatchObject({ width: null, qx: 1, lx: near(0.03550323, 7), ex: near(2.2550505, 6) });
    expect(parse(csv, { columns: true, cast: true })[65]).toEqual(rows[65]);
  });

  it("gives R's abridged life table", async () => {
    const { ages, lifeTable } = await series(
      'MALE',
      'maxAge: 95, ageGroups: ABRIDGED, separation: FIXED',
      'ages { label } lifeTable(year: 2012) { rows { ax lx } lifeExpectancy }',
    );
    expect([0, 1, 2, 20].map((x) => ages[x].label)).toEqual(['0', '1-4', '5-9', '95+']);
    expect(lifeTable.rows[1]).toEqual({ ax: near(1.641465), lx: near(99662.479, 2) });
    expect(lifeTable.lifeExpectancy).toBeCloseTo(78.119333, 5);
  });

  it("gives R's indicators", async () => {
    const { annuity, survival, disparity } = await series(
      'FEMALE',
      '',
      `annuity: indicator(input: {measure: ANNUITY, age: 65, interest: 0.02}) { value }
       survival: indicator(input: {measure: SURVIVAL, age: 20, toAge: 65}) { value }
       disparity: indicator(input: {measure: LIFE_DISPARITY}) { value }`,
    );
    expect([annuity, survival, disparity].map(([{ value }]) => value)).toEqual(
      [14.507377, 0.85112202, 10.874694].map((value) => near(value)),
    );
  });

  it('has a TOTAL that equals the sexes pooled', async () => {
    const total = await series('TOTAL', 'minAge: 60', 'lifeExpectancy { year value }');
    expect(total.lifeExpectancy.at(-1)).toEqual({ year: 2012, value: near(22.900083) });
    expect(
      await series('MALE', 'minAge: 60, pooledWith: ["DNK:FEMALE"]', 'lifeExpectancy { year value }'),
    ).toEqual(total);
  });

  it('pools older ages into the open group, or drops them', async () => {
    const deathsAt = async (settings, ages) =>
      (await series('MALE', settings, `deaths(ages: ${ages}, years: [2012]) { values }`)).deaths.values[0];
    const [at98, above] = await deathsAt('', '[98, 99]');
    expect(await deathsAt('maxAge: 98', '[98]')).toEqual([at98 + above]);
    expect(await deathsAt('maxAge: 98, openAge: false', '[98]')).toEqual([at98]);
  });

  it('divides by another population', async () => {
    const cell = 'ages: [70], years: [2000]';
    const female = await series('FEMALE', '', `rates(${cell}) { values }`);
    const male = await series(
      'MALE',
      '',
      `rates(${cell}) { values } ratioTo(population: "DNK:FEMALE", ${cell}) { cells { year age value } }`,
    );
    expect(male.ratioTo.cells).toEqual([
      { year: 2000, age: 70, value: male.rates.values[0][0] / female.rates.values[0][0] },
    ]);
  });

  it('is cut to the data, with a warning', async () => {
    const cut = await series('MALE', 'from: 1900, to: 1976, maxAge: 120', 'years warnings { code }');
    expect(cut.years).toEqual([1974, 1975, 1976]);
    expect(codes(cut)).toEqual(['YEARS_CLAMPED', 'AGES_CLAMPED']);
  });

  it('keeps a year with no data as a gap, and still forecasts', async () => {
    await server.upload(danishAs('GAP', (row) => (row.year === 1990 ? null : row)));
    const gapped = await series(
      'MALE',
      '',
      'lifeExpectancy { year value } warnings { code } model(method: LEE_MILLER) { forecast { lifeExpectancy { value } } }',
      'GAP',
    );
    const excluded = await series(
      'MALE',
      'excludeYears: [1990]',
      'model(method: LEE_MILLER) { forecast { lifeExpectancy { value } } }',
    );
    expect(gapped.lifeExpectancy[16]).toEqual({ year: 1990, value: null });
    expect(codes(gapped)).toContain('YEARS_MISSING');
    expect(gapped.model).toEqual(excluded.model);
  });
});

describe('a forecast', () => {
  it.each([
    ['LEE_CARTER', 1974, 0.62844073, -2.0062703, 82.246903, [0.005859086, 0.010750547]],
    ['LEE_CARTER_UNADJUSTED', 1974, 0.62844073, -2.021718, 82.120182, [0.0055035703, 0.011909421]],
    ['LEE_MILLER', 1974, 0.62844073, -2.0173227, 82.270013, [0.0065390882, 0.010328919]],
    ['BOOTH_MAINDONALD_SMITH', 1992, 0.48330437, -2.8743319, 84.009761, [0.0049431776, 0.0077836185]],
  ])("by %s is R's", async (method, firstYear, explained, drift, expectancy, [lower, upper]) => {
    const { model } = await series(
      'MALE',
      'fill: INTERPOLATE',
      `model(method: ${method}) {
        firstYear diagnostics { varianceExplained }
        forecast(horizon: 30) {
          lifeExpectancy { year value } indexes { coefficients { value } } rates(ages: [65], years: [2042]) { lower upper }
        }
      }`,
    );
    expect(model).toMatchObject({ firstYear, diagnostics: { varianceExplained: [near(explained, 7)] } });
    expect(model.forecast.indexes[0].coefficients[0].value).toBeCloseTo(drift, 3);
    expect(model.forecast.lifeExpectancy.at(-1)).toEqual({ year: 2042, value: near(expectancy, 3) });
    expect(model.forecast.rates).toEqual({ lower: [[near(lower)]], upper: [[near(upper)]] });
  });

  it('follows a cohort from observed rates into projected ones, beyond its horizon', async () => {
    const { rates, model } = await series(
      'MALE',
      '',
      `rates(ages: [62], years: [2012]) { values }
       model(method: LEE_MILLER) {
         short: forecast(horizon: 1) { lifeTable(year: 2010, basis: COHORT, fromAge: 60) { rows { mx } } }
         long: forecast { rates(ages: [90], years: [2040]) { values } }
       }`,
    );
    expect(model.short.lifeTable.rows[2].mx).toBe(rates.values[0][0]);
    expect(model.short.lifeTable.rows[30].mx).toBe(model.long.rates.values[0][0]);
  });
});

it.each([
  ['from: 1900, to: 1910', 'years', /1974-2012/],
  ['minAge: 80, maxAge: 60', 'years', /minAge and maxAge/],
  ['pooledWith: ["NONE:MALE"]', 'years', /no population "NONE:MALE"/],
  ['pooledWith: ["FIN:MALE"]', 'years', /rates only/],
  ['revision: 7', 'years', /no revision 7/],
  ['', 'rates(years: [1950]) { values }', /1974-2012/],
  ['ageGroups: ABRIDGED', 'lifeExpectancy(age: 62) { value }', /62/],
  ['ageGroups: ABRIDGED', 'lifeExpectancy(basis: COHORT) { value }', /single ages/],
  ['', 'lifeTable(year: 2012, radix: 0) { year }', /radix/],
  ['', 'model(method: LEE_CARTER, options: {decay: 0.1}) { id }', /no option decay/],
  ['', 'model(method: LEE_CARTER) { forecast(horizon: 5, to: 2050) { id } }', /not both/],
  ['', 'model(method: LEE_CARTER) { forecast(horizon: 0) { id } }', /horizon is 0/],
  ['', 'model(method: LEE_CARTER) { forecast { lifeExpectancy { lower(level: 0.8) } } }', /50 to 99.9/],
  ['from: 2011', 'model(method: LEE_CARTER) { firstYear }', /at least 3 years/],
])('refuses series(%s) { %s } in plain words', async (settings, fields, message) => {
  const { errors } = await server.ask(seriesQuery('MALE', settings, fields));
  expect(errors[0].message).toMatch(message);
  expect(errors[0].extensions).toEqual({ code: 'BAD_USER_INPUT' });
});
