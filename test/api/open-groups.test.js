// Figures that need more of the oldest ages than grouped data hold.
import { afterAll, beforeAll, expect, it } from 'vitest';
import { askModel, askSeries, codesOf, refusalOf } from '../support/selections.js';
import { startServer } from '../support/server.js';
import { danishAs } from '../support/tables.js';

let server;

/** Danish women in five-year groups, up to 80+. */
async function importGrouped() {
  const { deaths, exposures } = await askSeries(
    server,
    'DNK:FEMALE',
    'ageGroups: ABRIDGED, maxAge: 80',
    'deaths { years ages values } exposures { values }',
  );
  const rows = deaths.years.flatMap((year, t) =>
    deaths.ages.map((age, x) =>
      [
        year,
        age === 80 ? '80+' : `${age}-${deaths.ages[x + 1] - 1}`.replace('0-0', '0'),
        deaths.values[t][x],
        exposures.values[t][x],
      ].join(),
    ),
  );
  const text = ['year,age,deaths,exposure', ...rows].join('\n');
  await server.upload({ country: 'FIVES', sex: 'FEMALE', files: [{ name: 'table.csv', text }] });
}

beforeAll(async () => {
  server = await startServer({ env: { GRAUNT_THREADS: '1' } });
  await importGrouped();
  await server.upload(danishAs('OLD', (row) => (parseInt(row.age) >= 65 ? row : null)));
  await server.upload(
    danishAs('HIT', (row) => (row.year === 2012 ? { ...row, deaths: 1.25 * row.deaths } : row)),
  );
});
afterAll(() => server.stop());

const indicatorIn = (year, input) =>
  `indicator(input: {${input}}, years: [${year}]) { value warnings { code } }`;

it.each([
  ['', 'measure: MODAL_AGE_AT_DEATH', 'MODE_IN_OPEN_GROUP'],
  ['', 'measure: LIFESPAN_GINI', 'SPREAD_IN_OPEN_GROUP'],
  ['ageGroups: SINGLE', 'age: 90', 'WITHIN_OPEN_GROUP'],
  ['ageGroups: SINGLE', 'measure: DEATH_RATE, age: 80', 'WITHIN_OPEN_GROUP'],
  ['ageGroups: SINGLE', 'age: 65', undefined],
])('under the settings "%s", {%s} warns %s, and on single ages nothing', async (settings, input, code) => {
  const [grouped, single] = await Promise.all(
    ['FIVES:FEMALE', 'DNK:FEMALE'].map((id) => askSeries(server, id, settings, indicatorIn(2012, input))),
  );
  expect(codesOf(grouped.indicator[0])[0]).toBe(code);
  expect(codesOf(single.indicator[0])).toEqual([]);
});

it.each([
  ['age: 90', 'start from 80 or below'],
  ['measure: DEATH_RATE, age: 80', 'ask for an age below 80'],
])('the warning of {%s} inside the open group names ages that are outside it', async (input, remedy) => {
  const fields = `indicator(input: {${input}}, years: [2012]) { warnings { message } }`;
  const { indicator } = await askSeries(server, 'FIVES:FEMALE', 'ageGroups: SINGLE', fields);
  expect(indicator[0].warnings[0].message).toContain(remedy);
});

it('says when the modal age of a forecast reaches the open group', async () => {
  const mode = 'measure: MODAL_AGE_AT_DEATH';
  const { forecast } = await askModel(
    server,
    'DNK:FEMALE',
    'maxAge: 92',
    'LEE_MILLER',
    `forecast(horizon: 200) { soon: ${indicatorIn(2020, mode)} late: ${indicatorIn(2212, mode)} }`,
  );
  expect(codesOf(forecast.soon[0])).toEqual([]);
  expect(forecast.late).toEqual([{ value: 92, warnings: [{ code: 'MODE_IN_OPEN_GROUP' }] }]);
});

it('counts excess deaths only in whole groups of the data', async () => {
  const excess = (ages) =>
    askModel(
      server,
      'FIVES:FEMALE',
      'to: 2010, ageGroups: SINGLE',
      'LEE_MILLER',
      `forecast { excessDeaths(${ages}) { year } }`,
    );
  expect((await excess('minAge: 65, maxAge: 79')).forecast.excessDeaths).toHaveLength(2);
  expect(await refusalOf(excess('minAge: 95'))).toContain('ages 80+ together');
  expect(await refusalOf(excess('maxAge: 66'))).toContain('ages 65-69 together');
});

it.each([
  ['FIVES:FEMALE', 'measure: DEATH_RATE, age: 70', ['AGES_DIFFER']],
  ['OLD:FEMALE', '', ['AGES_DIFFER']],
  ['OLD:FEMALE', 'age: 65', []],
])('in a comparison, %s under {%s} warns %j', async (id, indicator, codes) => {
  const input = `populations: ["${id}", "DNK:FEMALE", "DNK:MALE"], years: [2012], indicator: {${indicator}}`;
  const { comparison } = await server.data(
    `{ comparison(input: {${input}}) { rows { warnings { code } } } }`,
  );
  expect(comparison.rows.map((row) => codesOf(row).filter((code) => code === 'AGES_DIFFER'))).toEqual([
    codes,
    [],
    [],
  ]);
});

it("a decomposition has the other side's warnings, and says where it was cut", async () => {
  const against = (id, year) =>
    `decomposition(year: ${year}, against: "${id}") { warnings { code message } }`;
  const { forecast } = await askModel(
    server,
    'DNK:FEMALE',
    '',
    'LEE_MILLER',
    `forecast { future: ${against('HIT:FEMALE', 2030)} past: ${against('HIT:FEMALE', 2000)} }`,
  );
  expect(forecast.future.warnings).toContainEqual({
    code: 'SHOCK_AT_JUMP_OFF',
    message: expect.stringMatching(/^HIT:FEMALE: /),
  });
  expect(codesOf(forecast.past)).not.toContain('SHOCK_AT_JUMP_OFF');
  const { decomposition } = await askSeries(server, 'FIVES:FEMALE', '', against('DNK:MALE', 2012));
  expect(codesOf(decomposition)).toContain('OTHER_POPULATION_CUT');
});
