import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { removeFolder, scratchFolder, startServer } from '../support/server.js';
import { danishAs } from '../support/tables.js';

const dataDir = scratchFolder();
let server;
beforeAll(async () => (server = await startServer({ dataDir })));
afterAll(async () => {
  await server.stop();
  removeFolder(dataDir);
});

const BOUNDED = 'lifeExpectancy { value lower upper }';
const forecastQuery = (settings, fields = BOUNDED, country = 'DNK') =>
  `{ population(country: "${country}", sex: MALE) { series(${settings}) {
      id model(method: LEE_MILLER) { id forecast { id ${fields} } } } } }`;

async function missesOf(query) {
  const { errors, extensions } = await server.ask(query);
  expect(errors).toBeUndefined();
  return extensions.memo.misses;
}

describe('laziness', () => {
  it('computes nothing for ids, years and settings', async () => {
    const { extensions } = await server.ask(forecastQuery('from: 1975', 'years settings { name value }'));
    expect(extensions.memo).toEqual({ hits: 0, misses: 0 });
  });

  it('simulates only when a bound is selected, and once for all levels', async () => {
    expect(await missesOf(forecastQuery('from: 1976', 'lifeExpectancy { value }'))).toBeGreaterThan(0);
    expect(await missesOf(forecastQuery('from: 1976'))).toBe(1);
    expect(await missesOf(forecastQuery('from: 1976', 'lifeExpectancy { lower(level: 95) }'))).toBe(0);
  });
});

describe('the memo', () => {
  it('answers a repeat, with the defaults spelled out too', async () => {
    const first = await server.ask(forecastQuery('from: 1977'));
    const spelled = await server.ask(`{ population(country: "dnk", sex: MALE) {
      series(from: 1977, to: 2012, minAge: 0, maxAge: 99, fill: NONE, excludeYears: [], revision: 1) {
        id model(method: LEE_MILLER, options: {adjust: LIFE_EXPECTANCY, components: 1}) {
          id forecast(to: 2062, options: {jumpOff: OBSERVED, uncertainty: [DRIFT, INNOVATION]}) { id ${BOUNDED} } } } } }`);
    expect(spelled.data).toEqual(first.data);
    expect(spelled.extensions.memo.misses).toBe(0);
  });

  it('computes once for twenty equal requests at once', async () => {
    const alone = await missesOf(forecastQuery('from: 1978'));
    const together = await Promise.all(
      Array.from({ length: 20 }, () => missesOf(forecastQuery('from: 1979'))),
    );
    expect(together.reduce((total, misses) => total + misses)).toBe(alone);
  });

  it('outlasts a restart', async () => {
    const query = forecastQuery('from: 1980', `${BOUNDED} simulation { fans { points { median } } }`);
    const before = await server.ask(query);
    expect((await server.stop()).code).toBe(0);
    server = await startServer({ dataDir });
    const after = await server.ask(query);
    expect(after.data).toEqual(before.data);
    expect(after.extensions.memo.misses).toBe(0);
  });
});

describe('revisions', () => {
  const OPEN = `query ($series: ID!, $model: ID!, $forecast: ID!) {
    series(id: $series) { revision { number } } model(id: $model) { method } forecast(id: $forecast) { id ${BOUNDED} } }`;
  const idsOf = ({ id, model }) => ({ series: id, model: model.id, forecast: model.forecast.id });
  const seriesOf = async (country, settings = 'from: 1974') =>
    (await server.data(forecastQuery(settings, BOUNDED, country))).population.series;

  it('never meet a stale result, and leave old ids as they were', async () => {
    await server.upload(danishAs('REV'));
    const old = await seriesOf('REV');
    const updates = server.subscribe(
      'subscription { populationUpdated(countries: ["rev"]) { id revision { number } } }',
    );
    const next = updates.next();
    // A subscription is not acknowledged, so the imports go on until it has heard one.
    let heard;
    void next.then(({ value }) => (heard = value));
    for (let factor = 2; !heard; factor++) {
      await server.upload(danishAs('OTHER', (row) => ({ ...row, exposure: row.exposure * factor })));
      await server.upload(danishAs('REV', (row) => ({ ...row, exposure: row.exposure * factor })));
    }
    expect(heard.data.populationUpdated.id).toMatch(/^REV:/);
    expect(heard.data.populationUpdated.revision.number).toBeGreaterThan(1);

    const fresh = await seriesOf('REV');
    expect(fresh.model.forecast.lifeExpectancy[0].value).toBeGreaterThan(
      old.model.forecast.lifeExpectancy[0].value + 5,
    );
    const { forecast } = (await seriesOf('REV', 'revision: 1')).model;
    expect(forecast.lifeExpectancy).toEqual(old.model.forecast.lifeExpectancy);
    expect(await server.data(OPEN, idsOf(old))).toEqual({
      series: { revision: { number: 1 } },
      model: { method: 'LEE_MILLER' },
      forecast: old.model.forecast,
    });
  });

  it('go with their country, and its ids never open other data', async () => {
    await server.upload(danishAs('GONE'));
    const ids = idsOf(await seriesOf('GONE'));
    const remove = () => server.data('mutation { deleteCountry(code: "gone") }', {}, { admin: true });
    expect([await remove(), await remove()]).toEqual([{ deleteCountry: true }, { deleteCountry: false }]);
    const nothing = { series: null, model: null, forecast: null };
    expect(await server.data(OPEN, ids)).toEqual(nothing);
    await server.upload(danishAs('GONE', (row) => ({ ...row, deaths: row.deaths + 1 })));
    expect(await server.data(OPEN, ids)).toEqual(nothing);
    expect(await server.data(OPEN, { series: 'x', model: ids.series, forecast: 'f1-AAAA' })).toEqual(nothing);
  });
});

it.each([
  'deleteCountry(code: "DNK")',
  'cancelRun(id: "0") { id }',
  'importData(input: {files: []}) { warnings { code } }',
])('refuses %s without the admin token', async (mutation) => {
  for (const headers of [{}, { authorization: 'Bearer wrong' }]) {
    const { errors } = await server.ask(`mutation { ${mutation} }`, {}, { headers });
    expect(errors[0].extensions.code).toBe('UNAUTHENTICATED');
  }
});
