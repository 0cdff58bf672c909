import { getOperationAST, parse } from 'graphql';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { startServer } from '../support/server.js';
import { PAGES, textOf } from './pages.js';

const queriesOf = (page) => [...textOf(page).matchAll(/^```graphql\n(.*?)^```/gms)].map(([, query]) => query);

let server;
beforeAll(async () => (server = await startServer()));
afterAll(() => server.stop());

it("gives a forecast for the README's query", async () => {
  const { population } = await server.data(queriesOf('README.md')[0]);
  const { year, value, lower, upper } = population.series.model.forecast.lifeExpectancy.at(-1);
  expect(year).toBe(2050);
  // Danish women's life expectancy was 82.0 in 2012.
  const ascending = [82, lower, value, upper, 100];
  expect(ascending).toEqual(ascending.toSorted((a, b) => a - b));
});

const QUERIES = PAGES.flatMap((page) =>
  queriesOf(page).map((query, position) => [page, position + 1, query]),
);

it.each(QUERIES)('%s runs its query %d', async (_page, _position, query) => {
  const { population } = await server.data(
    '{ population(country: "DNK", sex: MALE) { series { model(method: LEE_MILLER) { forecast { id } } } } }',
  );
  const { operation } = getOperationAST(parse(query));
  const { data, errors } =
    operation === 'subscription'
      ? (await server.collect(query, { forecast: population.series.model.forecast.id })).at(-1)
      : await server.ask(query, {}, { admin: operation === 'mutation' });
  expect(errors).toBeUndefined();
  expect(Object.values(data)).not.toContain(null);
});
