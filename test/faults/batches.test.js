// A comparison's forecasts are computed in batches, and a single query's one result at a time.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, expect, it } from 'vitest';
import { METHODS } from '../../src/mortality/models/registry.js';
import { askModel } from '../support/selections.js';
import { startServer } from '../support/server.js';
import { danishAs } from '../support/tables.js';
import { SABOTAGE, sql, startPostgres } from './support.js';

// A fit that ends in 2005 is only counted, since the file that it waits for is there.
const FAULTS = { 2001: 'throw', 2002: 'exit', 2005: 'wait' };
let postgres, record, server;
const attempts = () => readFileSync(record, 'utf8').split('\n').slice(0, -1);

beforeAll(async () => {
  postgres = await startPostgres();
  record = join(postgres.dataDir, 'attempts');
  writeFileSync(`${record}-2005`, '');
  const faults = { ...SABOTAGE, SABOTAGE_FITS: JSON.stringify(FAULTS), SABOTAGE_RECORD: record };
  server = await startServer({ env: { ...faults, DATABASE_URL: postgres.url, GRAUNT_THREADS: '2' } });
  for (const last of [2001, 2002])
    await server.upload(danishAs(`TO${last}`, (row) => (row.year <= last ? row : null)));
});
beforeEach(() => writeFileSync(record, ''));
afterAll(async () => {
  await server.stop();
  await postgres.close();
});

const POINT = 'value lower upper wide: upper(level: 95)';
const compare = async (populations, rest) =>
  (
    await server.data(`{ comparison(input: {populations: ${JSON.stringify(populations)}, ${rest}}) {
      rows { failure points { ${POINT} } warnings { message } } } }`)
  ).comparison.rows;

/** A deletion makes every process drop its own copies. */
const emptyMemo = () =>
  sql(
    postgres.url,
    'DELETE FROM graunt.memo; UPDATE graunt.catalog_state SET version = version + 1, deletions = deletions + 1',
  );

it('every method gives the figures and warnings of a single query that shares nothing with it', async () => {
  // The rotation needs every age. The cohort models need single ones, and are slow on all.
  const seriesFor = (method) =>
    `from: 1995, ${method === 'ROTATED_LEE_CARTER' ? '' : 'minAge: 70,'} maxAge: 89`;
  const methods = METHODS.filter(({ group }) => !group || group.defaultGroup === 'SEXES').map(({ id }) => id);
  const rows = [];
  for (const method of methods)
    rows.push(
      (
        await compare(
          ['DNK:FEMALE', 'DNK:MALE'],
          `series: {${seriesFor(method)}}, model: {method: ${method}}, years: [2015]`,
        )
      )[1],
    );
  await emptyMemo();
  for (const [i, method] of methods.entries()) {
    const fields = `forecast(to: 2015) { points: lifeExpectancy(years: [2015]) { ${POINT} } warnings(inherited: true) { message } }`;
    const { forecast } = await askModel(server, 'DNK:MALE', seriesFor(method), method, fields);
    expect(rows[i], method).toEqual({ failure: null, ...forecast });
  }
});

it('a group is fitted once, even where its rows are apart, and later comparisons find it', async () => {
  const populations = ['DNK:FEMALE', 'FIN:FEMALE', 'FIN:MALE', 'DNK:MALE'];
  const model = 'series: {to: 2005}, model: {method: ENSEMBLE}';
  const first = await compare(populations, `${model}, years: [2030]`);
  expect(attempts()).toHaveLength(2);
  // Only Postgres has the fits now.
  await sql(postgres.url, 'UPDATE graunt.catalog_state SET version = version + 1, deletions = deletions + 1');
  const later = await compare(populations, `${model}, years: [2030, 2040]`);
  expect(later.map(({ points }) => points[0])).toEqual(first.map(({ points }) => points[0]));
  expect(later.every(({ points }) => points[1].value > points[0].value)).toBe(true);
  expect(attempts()).toHaveLength(2);
});

it('a fit that throws, or takes its thread down, fails only its own row', async () => {
  const rows = await compare(
    ['TO2001:MALE', 'DNK:MALE', 'TO2002:MALE', 'FIN:MALE'],
    'model: {method: LEE_MILLER}, years: [2030]',
  );
  const fault = expect.stringMatching(/Its log has the cause/);
  expect(rows.map(({ failure, points }) => [failure, points.length])).toEqual([
    [fault, 0],
    [null, 1],
    [fault, 0],
    [null, 1],
  ]);
  expect(attempts().filter((each) => each === 'throw')).toHaveLength(1);
});

it("a batch's results are stored by country, and go when it is deleted", async () => {
  await server.upload(danishAs('GONE'));
  await compare(
    ['GONE:MALE', 'DNK:MALE'],
    'series: {from: 1999}, model: {method: RANDOM_WALK}, years: [2030]',
  );
  const stored = async () =>
    (await sql(postgres.url, `SELECT key FROM graunt.memo WHERE countries = '{GONE}'`)).map(
      ({ key }) => key.split(' ')[0],
    );
  expect(await stored()).toEqual(expect.arrayContaining(['fitModel', 'centralIndicator']));
  await server.data('mutation { deleteCountry(code: "GONE") }', {}, { admin: true });
  expect(await stored()).toEqual([]);
});
