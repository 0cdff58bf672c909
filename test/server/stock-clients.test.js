// The client libraries that run in Node. Relay, curl and the browser examples are in test/browser/clients.test.js.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { ApolloClient, gql, HttpLink, InMemoryCache } from '@apollo/client';
import { PersistedQueryLink } from '@apollo/client/link/persisted-queries';
import { GraphQLWsLink } from '@apollo/client/link/subscriptions';
import { buildSchema, isObjectType } from 'graphql';
import { createClient as createEventClient } from 'graphql-sse';
import { createClient as createSocketClient } from 'graphql-ws';
import { cacheExchange, Client, fetchExchange } from 'urql';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import WebSocket from 'ws';
import { typePolicies } from '../../client-examples/apollo/type-policies.js';
import { eventually } from '../support/client.js';
import { ROOT, startServer } from '../support/server.js';
import { danishAs } from '../support/tables.js';
import { forecastOf, metric } from './support.js';

let server;
let url;

beforeAll(async () => {
  server = await startServer({ env: { GRAUNT_THREADS: '1' } });
  url = `${server.origin}/graphql`;
});
afterAll(() => server.stop());

const importUpTo = (code, year) => server.upload(danishAs(code, (row) => (row.year <= year ? row : null)));
const gridOf = (seed, horizon = 2) =>
  `{ populations: ["DNK:FEMALE", "DNK:MALE", "FIN:MALE"], models: [{ method: LEE_MILLER }], firstJumpOff: 1995, lastJumpOff: 2005, horizon: ${horizon}, paths: 20, seed: ${seed} }`;
const cellsOf = (seed) => `subscription { validation(input: ${gridOf(seed)}) { cells { id } } }`;
const idsIn = ({ data }) => data.validation.cells.map(({ id }) => id);

/** A fetch that notes each request. */
function spiedFetch() {
  const requests = [];
  const spy = (address, options) => {
    requests.push({ address: String(address), ...options });
    return fetch(address, options);
  };
  return { requests, fetch: spy };
}

/** Each gives a client, and a way to cut its connection. It reconnects once `mended` resolves. */
const TRANSPORTS = {
  'graphql-ws'(mended) {
    const options = { webSocketImpl: WebSocket, shouldRetry: () => true, retryWait: mended };
    const client = createSocketClient({ url: url.replace('http', 'ws'), ...options });
    onTestFinished(() => client.dispose());
    return { client, cut: client.terminate };
  },
  'graphql-sse'(mended) {
    let connection;
    const fetchFn = (address, options) => {
      connection = new AbortController();
      return fetch(address, { ...options, signal: AbortSignal.any([options.signal, connection.signal]) });
    };
    const client = createEventClient({ url, fetchFn, retry: mended });
    onTestFinished(() => client.dispose());
    return { client, cut: () => connection.abort(new Error('Cut')) };
  },
};

describe.each(Object.entries(TRANSPORTS))('%s', (name, connect) => {
  async function collect(client, query, onCells) {
    const ids = [];
    for await (const result of client.iterate({ query })) if (ids.push(...idsIn(result)) > 0) onCells?.(ids);
    return ids;
  }

  it('gets each cell once, however late it listens', async () => {
    const query = cellsOf(name.length);
    const { client } = connect();
    let late;
    const first = await collect(client, query, () => (late ??= collect(client, query)));
    const all = idsIn(await server.ask(query.replace('subscription', 'query'))).sort();
    expect(new Set(all).size).toBe(33);
    for (const ids of [first, await late, await collect(client, query)]) expect(ids.sort()).toEqual(all);
  });

  it('can tell by their ids which cells it had before a reconnect', async () => {
    const { client, cut } = connect(async () => {});
    let before;
    const ids = await collect(client, cellsOf(100 + name.length), (sofar) => {
      if (before === undefined) cut();
      before ??= sofar.length;
    });
    expect(new Set(ids).size).toBe(33);
    expect(new Set(ids.slice(-33)).size).toBe(33);
  });

  it('catches up on an import that it missed', async () => {
    const code = `X${name.length}`;
    const { dataVersion } = await server.data('{ dataVersion }');
    let mend;
    const { client, cut } = connect(() => new Promise((resolve) => (mend = resolve)));
    const years = [];
    client.subscribe(
      { query: `subscription { populationUpdated(since: ${dataVersion}) { lastYear } }` },
      { next: ({ data }) => years.push(data.populationUpdated.lastYear), error() {}, complete() {} },
    );
    await importUpTo(code, 1980);
    await eventually(() => years.includes(1980));
    cut();
    await eventually(
      async () => mend && (await metric(server.origin, 'graunt_open{kind="subscription"}')) === 0,
    );
    await importUpTo(code, 1981);
    mend();
    await eventually(() => years.includes(1981));
    expect(new Set(years)).toEqual(new Set([1980, 1981]));
  });
});

it('a dataVersion from another database is refused', async () => {
  const [{ errors }] = await server.collect('subscription { populationUpdated(since: 9999) { id } }');
  expect(errors[0].message).toContain("since is 9999, and this server's dataVersion is");
});

describe('ids', () => {
  it('differ between all the types that have one', async () => {
    const answer = await server.data(`{
      countries { __typename id populations { __typename id series { __typename id
        model(method: LEE_MILLER) { __typename id forecast { __typename id } } } } }
      validation(input: ${gridOf(1)}) { cells { __typename id } } }`);
    const { runs } = await server.data('{ runs { __typename id } }');
    const objects = [];
    JSON.stringify([answer, runs], (_, value) => (value?.id && objects.push(value), value));
    expect(new Set(objects.map(({ id }) => id)).size).toBe(objects.length);

    const schema = buildSchema(readFileSync(`${ROOT}/schema/schema.graphql`, 'utf8'));
    const identified = Object.values(schema.getTypeMap()).filter(
      (type) => isObjectType(type) && type.getFields().id && !type.getFields().id.deprecationReason,
    );
    expect(new Set(objects.map(({ __typename }) => __typename))).toEqual(new Set(identified.map(String)));
  });

  it('of a cell stay the same in a smaller grid, but not under other settings', async () => {
    const ask = async (input) => idsIn(await server.ask(`{ validation(input: ${input}) { cells { id } } }`));
    const lastYearOnly = (input) => ask(input.replace('firstJumpOff: 1995', 'firstJumpOff: 2005'));
    const all = await ask(gridOf(1));
    expect(await lastYearOnly(gridOf(1))).toEqual([all[10], all[21], all[32]]);
    for (const input of [gridOf(2), gridOf(1, 3)])
      expect((await lastYearOnly(input)).filter((id) => all.includes(id))).toEqual([]);
  });
});

it('urql asks by GET, and subscribes by server-sent events', async () => {
  const { requests, fetch } = spiedFetch();
  const client = new Client({
    url,
    fetch,
    exchanges: [cacheExchange, fetchExchange],
    fetchSubscriptions: true,
  });
  const { data } = await client.query('query ($code: String!) { country(code: $code) { name } }', {
    code: 'FIN',
  });
  expect([requests[0].method, data.country.name]).toEqual(['GET', 'Finland']);
  const ids = [];
  const { unsubscribe } = client.subscription(cellsOf(1)).subscribe((result) => ids.push(...idsIn(result)));
  await eventually(() => ids.length >= 33);
  unsubscribe();
});

describe('Apollo Client', () => {
  const seriesOf = (fields, code = 'DNK') =>
    `{ population(country: "${code}", sex: MALE) { id series { id ${fields} } } }`;
  const underIds = (fields) =>
    seriesOf(`model(method: LEE_MILLER) { id forecast(horizon: 2) { id ${fields} } }`);
  /** Pairs that select different fields of the same objects. */
  const PAIRS = [
    [seriesOf('rates(ages: [0]) { years }'), seriesOf('rates(ages: [0]) { values }')],
    [seriesOf('lifeTable(year: 2000) { rows { age } }'), seriesOf('lifeTable(year: 2000) { rows { ex } }')],
    [underIds('lifeExpectancy { year }'), underIds('lifeExpectancy { value }')],
    [underIds('indexes { points { year } }'), underIds('indexes { name points { value } }')],
    [forecastOf('settings { name }'), forecastOf('settings { value }')],
    ['{ methods { name } }', '{ methods { summary } }'],
    ['{ countries { code } }', '{ countries { id name } }'],
    ['{ findPopulations { pageInfo { endCursor } } }', '{ findPopulations { totalCount nodes { id } } }'],
    [
      `{ validation(input: ${gridOf(1)}) { scores { count } } }`,
      `{ validation(input: ${gridOf(1)}) { scores { meanError } } }`,
    ],
  ];

  function apolloWith(policies) {
    const { requests, fetch } = spiedFetch();
    const cache = new InMemoryCache({ typePolicies: policies });
    const client = new ApolloClient({ link: new HttpLink({ uri: url, fetch }), cache });
    const ask = async (query, options) => (await client.query({ query: gql(query), ...options })).data;
    return { requests, ask };
  }

  it.each(PAIRS)('with the type policies fetches neither %s nor %s twice', async (...pair) => {
    const { requests, ask } = apolloWith(typePolicies);
    for (const query of [...pair, ...pair]) expect(await ask(query)).toMatchObject(await server.data(query));
    expect(requests).toHaveLength(2);
  });

  it('without them does', async () => {
    vi.spyOn(console, 'warn').mockImplementation(() => {});
    onTestFinished(() => vi.restoreAllMocks());
    const { requests, ask } = apolloWith({});
    for (const query of [...PAIRS[2], ...PAIRS[2]]) await ask(query);
    expect(requests).toHaveLength(4);
  });

  it('does not mix an old answer with a new one that contradicts it', async () => {
    const { ask } = apolloWith(typePolicies);
    const query = (fields) =>
      `{ population(country: "MIX", sex: MALE) { series { lifeExpectancy { ${fields} } } } }`;
    await importUpTo('MIX', 1980);
    await ask(query('value'));
    await server.upload(danishAs('MIX', (row) => (row.year > 1975 && row.year < 1990 ? row : null)));
    await ask(query('year'));
    expect(await ask(query('year value'))).toMatchObject(await server.data(query('year value')));
  });

  it('sends only the hash of a query that it has sent before', async () => {
    const { requests, fetch } = spiedFetch();
    const sha256 = (text) => createHash('sha256').update(text).digest('hex');
    const link = new PersistedQueryLink({ sha256, useGETForHashedQueries: true }).concat(
      new HttpLink({ uri: url, fetch }),
    );
    const client = new ApolloClient({ link, cache: new InMemoryCache() });
    for (let i = 0; i < 2; i++) {
      const { data } = await client.query({
        query: gql('{ country(code: "DNK") { name } }'),
        fetchPolicy: 'no-cache',
      });
      expect(data.country.name).toBe('Denmark');
    }
    expect(requests.map(({ method }) => method)).toEqual(['GET', 'POST', 'GET']);
    expect(requests[2].address).not.toContain('DNK');
  });

  it('gives a late listener every cell, if it is told not to share the subscription', async () => {
    const link = new GraphQLWsLink(TRANSPORTS['graphql-ws']().client);
    const client = new ApolloClient({ link, cache: new InMemoryCache({ typePolicies }) });
    const listen = (onCells) =>
      new Promise((resolve, error) => {
        const ids = [];
        client.subscribe({ query: gql(cellsOf(7)), context: { queryDeduplication: false } }).subscribe({
          next: (result) => ids.push(...idsIn(result)) > 0 && onCells?.(),
          complete: () => resolve(ids.length),
          error,
        });
      });
    let late;
    const first = await listen(() => (late ??= Promise.resolve().then(() => listen())));
    expect([first, await late]).toEqual([33, 33]);
  });
});

it('a stopping server cuts its streams of events, so that their clients reconnect', async () => {
  let hasRetried = false;
  const { client } = TRANSPORTS['graphql-sse'](() => new Promise(() => (hasRetried = true)));
  const events = client.iterate({ query: 'subscription { populationUpdated(since: 0) { id } }' });
  await events.next();
  expect((await server.stop()).code).toBe(0);
  await eventually(() => hasRetried);
});
