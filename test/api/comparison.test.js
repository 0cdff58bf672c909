import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { range, sum } from '../../src/math/vectors.js';
import { MEASURES } from '../../src/mortality/life-table/measure-table.js';
import { askModel, askSeries, codesOf, refusalOf, seriesField } from '../support/selections.js';
import { graunt, startServer } from '../support/server.js';
import { danishAs } from '../support/tables.js';

let server;
beforeAll(async () => {
  server = await startServer({ env: { GRAUNT_THREADS: '1' } });
  await server.upload({ ...danishAs('TWIN'), name: '=1+1, "twin"' });
  await server.upload(danishAs('EARLY', (row) => (row.year < 1990 ? row : null)));
});
afterAll(() => server.stop());

const POINTS = 'points { year value isForecast lower upper wide: upper(level: 99) rank }';
const compare = async (input, fields = `rows { population { id } failure ${POINTS} warnings { code } }`) =>
  (await server.data(`{ comparison(input: {${input}}) { ${fields} } }`)).comparison;
const idsOf = ({ rows }) => rows.map(({ population }) => population.id);

describe('a comparison', () => {
  const LEAGUE =
    'where: {sexes: [MALE]}, series: {from: 1995}, model: {method: LEE_MILLER}, years: [2030, 2000, 2013]';

  it('gives the digits of single queries, and leaves them in the memo', async () => {
    const { rows } = await compare(LEAGUE);
    const fields = (years) =>
      `lifeExpectancy(years: ${years}) { year value lower upper wide: upper(level: 99) }`;
    const single = await server.ask(
      `{ ${seriesField(
        'DNK:MALE',
        'from: 1995',
        `${fields('[2000]')} model(method: LEE_MILLER) { forecast(to: 2030) { ${fields('[2030, 2013]')} } }`,
      )} }`,
    );
    const {
      lifeExpectancy: [observed],
      model,
    } = single.data.population.series;
    const [last, next] = model.forecast.lifeExpectancy;
    expect(rows[0].points).toMatchObject([
      { ...last, isForecast: true },
      { ...observed, isForecast: false },
      next,
    ]);
    expect(single.extensions.memo.misses).toBe(0);
  });

  it('ranks the rows, shares ties, and goes on past a failure', async () => {
    const comparison = await compare(LEAGUE);
    const [denmark, early, finland, twin] = comparison.rows;
    expect(idsOf(comparison)).toEqual(['DNK:MALE', 'EARLY:MALE', 'FIN:MALE', 'TWIN:MALE']);
    expect(early).toMatchObject({
      failure: expect.stringMatching(/EARLY:MALE covers 1974-1989/),
      points: [],
    });
    expect([denmark, twin, finland].map(({ points }) => points[1].rank)).toEqual([1, 1, 3]);
    // Finland has rates alone, and one more year.
    expect(finland.points[2]).toMatchObject({ year: 2013, isForecast: false, lower: null });
  });

  it('keeps the order given, and says which years have no value', async () => {
    const comparison = await compare('populations: ["fin:male", "DNK:MALE"], years: [1960, 2013]');
    expect(idsOf(comparison)).toEqual(['FIN:MALE', 'DNK:MALE']);
    expect(comparison.rows[1].points).toEqual(
      [1960, 2013].map((year) => ({
        year,
        value: null,
        isForecast: false,
        lower: null,
        upper: null,
        wide: null,
        rank: null,
      })),
    );
    expect(codesOf(comparison.rows[1])).toEqual(['YEARS_MISSING']);
  });

  it('marks a doubtful figure, and only that', async () => {
    const codesFor = async (indicator) =>
      codesOf(
        (
          await compare(
            `populations: ["DNK:FEMALE"], series: {maxAge: 80}, indicator: ${indicator}, years: [2012]`,
          )
        ).rows[0],
      );
    expect(await codesFor('{}')).toEqual(['OPEN_GROUP_WIDE']);
    expect(await codesFor('{measure: DEATH_RATE, age: 70}')).toEqual([]);
  });

  it('fits a group once, and leads to each forecast', async () => {
    const input =
      'where: {countries: ["DNK"], sexes: [FEMALE, MALE]}, series: {from: 1981}, model: {method: LI_LEE}, years: [2020]';
    const { rows } = await compare(
      input,
      'rows { points { value } forecast { lifeExpectancy(years: [2020]) { value } } }',
    );
    for (const { points, forecast } of rows) expect(forecast.lifeExpectancy).toEqual(points);
    const { extensions } = await server.ask(
      `{ ${seriesField('DNK:MALE', 'from: 1981', 'model(method: LI_LEE) { ageProfile }')} }`,
    );
    expect(extensions.memo.misses).toBe(0);
  });

  it('writes CSV in which names stay text', async () => {
    const { csv, rows } = await compare(
      LEAGUE.replace('LEE_MILLER', 'LEE_MILLER, label: "classic"'),
      `csv rows { ${POINTS} }`,
    );
    const records = parse(csv, { columns: true });
    expect(records).toHaveLength(10);
    const { value, lower } = rows[0].points[0];
    expect(records[0]).toMatchObject({
      iso3: 'DNK',
      year: '2030',
      value: `${value}`,
      lower80: `${lower}`,
      model: 'classic',
    });
    expect(records[3]).toMatchObject({
      population: 'EARLY:MALE',
      value: '',
      failure: expect.stringMatching(/covers/),
    });
    expect(records.at(-1).name).toBe(`'=1+1, "twin"`);
  });

  it('streams each row once, in one run for equal requests', async () => {
    const stream = (input) =>
      server.collect(`subscription { comparison(input: {${input}}) {
      run { id kind state done total } rows { population { id } } comparison { rows { ${POINTS} } } } }`);
    const input =
      'where: {}, model: {method: LEE_CARTER_UNADJUSTED}, years: [2020], series: {from: 1980, to: 2000}';
    const streams = await Promise.all([
      stream(input),
      stream(input.replace('from: 1980, to: 2000', 'to: 2000, from: 1980')),
    ]);
    const [one, other] = streams.map((updates) => updates.map(({ data }) => data.comparison));
    const total = one.at(-1).comparison.rows.length;
    expect(one.at(-1).run).toMatchObject({
      id: other.at(-1).run.id,
      kind: 'COMPARISON',
      state: 'DONE',
      done: total,
      total,
    });
    for (const updates of [one, other]) {
      const ids = updates.flatMap(idsOf);
      expect([ids.length, new Set(ids).size]).toEqual([total, total]);
    }
    expect(one.at(-1).comparison).toEqual(await compare(input, `rows { ${POINTS} }`));
    const [{ data }] = await stream('where: {search: "nowhere"}, years: [2000]');
    expect(data.comparison).toMatchObject({ run: { state: 'DONE', total: 0 }, rows: [] });
  });

  it.each([
    ['years: [2000]', /either populations or where/],
    ['where: {}, populations: [], years: [2000]', /either populations or where/],
    ['populations: ["XX:MALE"], years: [2000]', /no population "XX:MALE"/],
    ['where: {}, years: []', /Give 1 to 1000/],
    ['where: {}, years: [2000], series: {from: 2000, to: 1990}', /in order/],
    ['where: {}, years: [2000], series: {pooledWith: ["XX:MALE"]}', /pooledWith: there is no population/],
    ['where: {}, years: [2000], indicator: {interest: 0.02}', /belongs to ANNUITY/],
    ['where: {}, years: [2030], model: {method: LEE_MILLER, options: {decay: 0.1}}', /has no option decay/],
    ['where: {}, years: [2030], model: {method: LEE_MILLER}, series: {poolYears: 3}', /not independent/],
    ['where: {}, years: [3000], model: {method: LEE_MILLER}', /^LIMIT_EXCEEDED/],
  ])('refuses %s', async (input, advice) => expect(await refusalOf(compare(input))).toMatch(advice));

  it('is printed by graunt compare', async () => {
    const run = (...args) =>
      graunt(['compare', '--years', '2000,2030', ...args], {
        GRAUNT_DATA_DIR: server.dataDir,
        GRAUNT_THREADS: '1',
      }).ended;
    const league = ['--sexes', 'male', '--from', '1995', '--method', 'lee-miller'];
    const [table, csv, json, wrong] = await Promise.all([
      run(...league),
      run(...league, '--format', 'csv'),
      run('DNK:MALE', '--measure', 'annuity', '--indicator', '{"interest": 0}', '--format', 'json'),
      run('--measure', 'annuity'),
    ]);
    expect(table.stdout).toMatch(/^rank +population +name +2000 +2030 +warnings\n1 /);
    expect(table.stdout).toMatch(/DNK:MALE +Denmark +74\.\d\d \(\S+\) +8\d\.\d\d\* \(/);
    expect(table.stdout).toMatch(/\nEARLY:MALE: There are no years/);
    expect(csv.stdout).toBe((await compare(LEAGUE.replace('[2030, 2000, 2013]', '[2000, 2030]'), 'csv')).csv);
    expect(JSON.parse(json.stdout)[0].points.map(({ value }) => value && Math.round(value))).toEqual([
      75,
      null,
    ]);
    expect(wrong).toMatchObject({
      code: 1,
      stdout: '',
      stderr: expect.stringMatching(/ANNUITY needs interest/),
    });
  });
});

describe.each(Object.keys(MEASURES))('%s', (measure) => {
  const inputs = {
    SURVIVAL: ', toAge: 90',
    ANNUITY: ', interest: 0.02, paymentsPerYear: 12, inArrears: true, deferredTo: 72',
  };
  it.each([
    ['PERIOD', 'ABRIDGED'],
    ['COHORT', 'AS_STORED'],
  ])('is the same forecast, simulated, validated and compared: %s, %s', async (basis, ageGroups) => {
    const indicator = `{measure: ${measure}, age: 70, basis: ${basis}${inputs[measure] ?? ''}}`;
    const series = `minAge: 60, ageGroups: ${ageGroups}`;
    const { population, validation, comparison } = await server.data(`{
      ${seriesField(
        'DNK:MALE',
        `${series}, to: 1980`,
        `model(method: LEE_MILLER) { forecast(horizon: 1) {
        indicator(input: ${indicator}) { value lower upper }
        simulation(input: {indicators: [${indicator}]}) { fans { indicator { measure } points { lower upper } } } } }`,
      )}
      validation(input: {populations: ["DNK:MALE"], series: {${series}}, models: [{method: LEE_MILLER}], horizon: 1,
        firstJumpOff: 1980, lastJumpOff: 1980, indicator: ${indicator}, paths: 0}) { cells { points { forecast } } }
      comparison(input: {populations: ["DNK:MALE"], series: {${series}, to: 1980}, model: {method: LEE_MILLER},
        indicator: ${indicator}, years: [1981]}) { rows { points { value lower upper } } } }`);
    const {
      indicator: [point],
      simulation,
    } = population.series.model.forecast;
    const [{ lower, upper }] = simulation.fans[0].points;
    expect(point.lower <= point.value && point.value <= point.upper).toBe(true);
    for (const error of [lower - point.lower, upper - point.upper])
      expect(Math.abs(error)).toBeLessThan(0.1 * (upper - lower));
    expect(comparison.rows[0].points).toEqual([point]);
    expect(validation.cells[0].points[0].forecast).toBeCloseTo(point.value, 9);
  });
});

describe('a decomposition', () => {
  const FIELDS = '{ difference contributions { age width value } }';
  const expectancyIn = async (population, year) =>
    (await askSeries(server, population, '', `lifeExpectancy(years: [${year}]) { value }`)).lifeExpectancy[0]
      .value;

  it.each([
    ['against: "DNK:FEMALE"', 'DNK:FEMALE', 2012],
    ['againstYear: 1974', 'DNK:MALE', 1974],
    ['against: "FIN:MALE", againstYear: 2000', 'FIN:MALE', 2000],
  ])('%s adds up to the gap in life expectancy', async (against, other, year) => {
    const { decomposition } = await askSeries(
      server,
      'DNK:MALE',
      '',
      `decomposition(year: 2012, ${against}) ${FIELDS}`,
    );
    const gap = (await expectancyIn('DNK:MALE', 2012)) - (await expectancyIn(other, year));
    expect(decomposition.difference).toBeCloseTo(gap, 9);
    expect(sum(decomposition.contributions.map(({ value }) => value))).toBeCloseTo(gap, 9);
    expect(decomposition.contributions.map(({ age }) => age)).toEqual(range(0, 99));
  });

  it('forecasts the other population in the same way', async () => {
    const at65 = 'lifeExpectancy(age: 65, years: [2030]) { value }';
    const [men, women] = await Promise.all([
      askModel(
        server,
        'DNK:MALE',
        '',
        'LEE_MILLER',
        `forecast { ${at65} decomposition(year: 2030, against: "DNK:FEMALE", age: 65) ${FIELDS} }`,
      ),
      askModel(server, 'DNK:FEMALE', '', 'LEE_MILLER', `forecast { ${at65} }`),
    ]);
    const [own, other] = [men, women].map(({ forecast }) => forecast.lifeExpectancy[0].value);
    expect(men.forecast.decomposition.difference).toBeCloseTo(own - other, 9);
  });

  it.each([
    ['year: 2012', /Give against, againstYear or both/],
    ['year: 2012, against: "EARLY:MALE"', /EARLY:MALE has the years 1974-1989/],
    ['year: 2050, againstYear: 2000', /year: DNK:MALE has the years 1974-2012/],
  ])('refuses %s', async (args, advice) => {
    expect(
      await refusalOf(askSeries(server, 'DNK:MALE', '', `decomposition(${args}) { difference }`)),
    ).toMatch(advice);
  });
});

describe('excess deaths', () => {
  const excessOf = async (population, settings, ages = '') =>
    (
      await askModel(
        server,
        population,
        settings,
        'LEE_MILLER',
        `forecast(horizon: 5) { rates(years: [2012]) { values } excessDeaths${ages} { year observed expected excess lower upper percent } }`,
      )
    ).forecast;

  it('hold the deaths since against the forecast rates times the exposures since', async () => {
    const { rates, excessDeaths } = await excessOf('DNK:MALE', 'to: 2010', '(minAge: 65, maxAge: 84)');
    const since = await askSeries(server, 'DNK:MALE', 'from: 2012', 'deaths { values } exposures { values }');
    const observed = sum(since.deaths.values[0].slice(65, 85));
    const expected = sum(range(65, 84).map((x) => rates.values[0][x] * since.exposures.values[0][x]));
    expect(excessDeaths.map(({ year }) => year)).toEqual([2011, 2012]);
    const { lower, upper, ...figures } = excessDeaths[1];
    const near = (value) => expect.closeTo(value, 6);
    expect(figures).toEqual({
      year: 2012,
      observed,
      expected: near(expected),
      excess: near(observed - expected),
      percent: near(100 * (observed / expected - 1)),
    });
    expect(lower < figures.excess && figures.excess < upper).toBe(true);
    // Wider than Poisson chance alone.
    expect(upper - lower).toBeGreaterThan(2 * 1.28 * Math.sqrt(expected));
  });

  it('count the deaths that happened, whatever was done to the series', async () => {
    const prepared = 'to: 2010, fill: INTERPOLATE, closing: {law: KANNISTO, replaceFrom: 85}';
    const [plain, closed] = await Promise.all(
      ['to: 2010', prepared].map((settings) => excessOf('DNK:MALE', settings)),
    );
    expect(closed.excessDeaths[1].observed).toBeCloseTo(plain.excessDeaths[1].observed, 6);
  });

  it('are none where nothing was observed since, and need exposures', async () => {
    const fields = 'forecast { excessDeaths { year } }';
    expect(await askModel(server, 'DNK:MALE', '', 'LEE_MILLER', fields)).toEqual({
      forecast: { excessDeaths: [] },
    });
    expect(await refusalOf(excessOf('FIN:MALE', 'to: 2010'))).toMatch(
      /excessDeaths needs deaths and exposures/,
    );
    expect(await refusalOf(excessOf('DNK:MALE', 'to: 2010, ageGroups: ABRIDGED', '(minAge: 67)'))).toMatch(
      /not whole groups/,
    );
  });
});
