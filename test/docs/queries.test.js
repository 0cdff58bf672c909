import { getOperationAST, parse } from 'graphql';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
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

describe("the tour's recipe", () => {
  const answerTo = (field) => server.data(queriesOf('docs/tour.md').find((query) => query.includes(field)));

  it('for a league table ranks Finnish women first', async () => {
    const { rows } = (await answerTo('comparison(')).comparison;
    const ranks = Object.fromEntries(rows.map(({ population, points }) => [population.id, points[0].rank]));
    expect(ranks).toEqual({ 'FIN:FEMALE': 1, 'DNK:FEMALE': 2, 'DNK:MALE': 3, 'FIN:MALE': 4 });
  });

  it('for the gap between the sexes finds most of it above age 60', async () => {
    const { difference, contributions } = (await answerTo('decomposition(')).population.series.decomposition;
    const old = contributions.reduce((total, { age, value }) => total + (age >= 60 ? value : 0), 0);
    expect(difference).toBeCloseTo(-4, 0);
    expect(old / difference).toBeGreaterThan(0.5);
  });

  it('for excess deaths finds fewer than were foretold', async () => {
    const { excessDeaths } = (await answerTo('excessDeaths')).population.series.model.forecast;
    expect(excessDeaths.map(({ year }) => year)).toEqual([2008, 2009, 2010, 2011, 2012]);
    expect(excessDeaths.at(-1).excess).toBeLessThan(0);
  });
});
