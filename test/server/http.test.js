import { createHash } from 'node:crypto';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { startServer, TOKEN } from '../support/server.js';
import { danishAs } from '../support/tables.js';
import { forecastOf, openSocket, send } from './support.js';

const NAME = '{ __typename }';
const CELLS = '{ population(country: "DNK", sex: MALE) { series { rates { cells { year age value } } } } }';
const EVENTS = { accept: 'text/event-stream' };
let server;
let url;

beforeAll(async () => {
  server = await startServer({
    env: {
      GRAUNT_THREADS: '0',
      GRAUNT_CACHE_SECONDS: '60',
      GRAUNT_TRUSTED_PROXIES: '1',
      GRAUNT_MAX_COST_PER_MINUTE: '300000',
    },
  });
  url = `${server.origin}/graphql`;
});
afterAll(() => server.stop());

const addressOf = (parameters) => `${url}?${new URLSearchParams(parameters)}`;
const get = (query, headers) => send(addressOf({ query }), { headers });

describe('a GET', () => {
  const BROWSER = { 'user-agent': 'Mozilla/5.0' };

  it.each([
    [200, {}],
    [200, { ...BROWSER, 'sec-fetch-site': 'same-origin' }],
    [200, { ...BROWSER, 'sec-fetch-site': 'cross-site', origin: 'http://localhost:3000' }],
    [200, { ...BROWSER, referer: 'http://localhost:3000/app' }],
    [200, { ...BROWSER, 'content-type': 'application/json' }],
    [403, { ...BROWSER, 'sec-fetch-site': 'cross-site' }],
    [403, { ...BROWSER, 'sec-fetch-site': 'same-site', authorization: 'Basic YTpi' }],
    [403, { ...BROWSER, 'sec-fetch-site': 'cross-site', ...EVENTS }],
    [403, { ...BROWSER, 'sec-fetch-site': 'cross-site', origin: 'https://stranger.example' }],
    [403, { ...BROWSER, referer: 'https://stranger.example/' }],
    [403, BROWSER],
  ])('gets %i with %j', async (status, headers) => {
    expect((await get(NAME, headers)).status).toBe(status);
  });

  it.each([{}, EVENTS])('may not be a mutation (%j)', async (accept) => {
    const headers = { ...accept, authorization: `Bearer ${TOKEN}` };
    const response = await get('mutation { deleteCountry(code: "FIN") }', headers);
    expect([response.status, response.headers.allow]).toEqual([405, 'POST']);
    expect((await server.data('{ country(code: "FIN") { code } }')).country).not.toBeNull();
  });

  it('gets 304 until an import changes its answer', async () => {
    const query = '{ population(country: "AAA", sex: MALE) { series { lifeExpectancy { year } } } }';
    const importUpTo = (year) => server.upload(danishAs('AAA', (row) => (row.year <= year ? row : null)));
    await importUpTo(1980);
    const first = await get(query);
    expect(first.json.extensions.memo.misses).toBeGreaterThan(0);
    const again = () => fetch(addressOf({ query }), { headers: { 'if-none-match': first.headers.etag } });
    expect((await again()).status).toBe(304);
    await importUpTo(1981);
    expect((await again()).status).toBe(200);
  });

  it.each([
    ['public, max-age=0, s-maxage=60', NAME, {}],
    ['public, max-age=0, must-revalidate', '{ ...F } fragment F on Query { all: runs { id } }', {}],
    ['private, no-cache', NAME, { authorization: `Bearer ${TOKEN}` }],
    ['no-store', '{ runs(first: -1) { id } }', {}],
    ['no-store', '{ nothing }', {}],
  ])('is cached as "%s": %s', async (cacheControl, query, headers) => {
    const response = await get(query, headers);
    expect(response.headers['cache-control']).toBe(cacheControl);
    expect(response.headers.vary.split(', ').sort()).toEqual(['Accept', 'Accept-Encoding', 'Origin']);
  });
});

/** The third answer is a kept one, where that is allowed. */
async function thrice(ask) {
  const answers = [await ask(), await ask(), await ask()];
  expect(answers).toEqual([answers[0], answers[0], answers[0]]);
  return answers[0];
}

describe('a repeated query', () => {
  const query =
    'query ($from: Int) { population(country: "BBB", sex: MALE) { series(from: $from) { rates { years values } } } }';
  const importUpTo = (year) => server.upload(danishAs('BBB', (row) => (row.year <= year ? row : null)));
  const yearsFrom = async (from) => (await server.data(query, { from })).population?.series.rates.years;

  it('follows its variables, each import and a deletion', async () => {
    await importUpTo(1976);
    expect(await thrice(() => yearsFrom(1975))).toEqual([1975, 1976]);
    expect(await thrice(() => yearsFrom(1974))).toEqual([1974, 1975, 1976]);
    await importUpTo(1977);
    expect(await thrice(() => yearsFrom(1975))).toEqual([1975, 1976, 1977]);
    await server.data('mutation { deleteCountry(code: "BBB") }', {}, { admin: true });
    expect(await yearsFrom(1975)).toBeUndefined();
  });

  it.each(['br', 'gzip', 'deflate', 'identity'])('is the same in the encoding %s', async (encoding) => {
    const address = addressOf({
      query: '{ population(country: "FIN", sex: MALE) { series { lifeExpectancy { year value } } } }',
    });
    const { data } = await (await fetch(address)).json();
    const answer = await thrice(async () => {
      const response = await fetch(address, { headers: { 'accept-encoding': encoding } });
      const [type, sentAs] = ['content-type', 'content-encoding'].map((name) => response.headers.get(name));
      return { type, sentAs: sentAs ?? 'identity', ...(await response.json()) };
    });
    expect(answer).toMatchObject({ type: 'application/json; charset=utf-8', sentAs: encoding, data });
  });
});

it('answers a request whose variables are nested thousands deep', async () => {
  const body = `{"query":"${NAME}","variables":{"unused":${'['.repeat(15_000)}${']'.repeat(15_000)}}}`;
  expect((await send(url, { body })).json.data).toEqual({ __typename: 'Query' });
});

describe('a persisted query', () => {
  const hashOf = (text) => createHash('sha256').update(text).digest('hex');
  const ask = (hash, rest, headers) =>
    send(
      addressOf({
        ...rest,
        extensions: JSON.stringify({ persistedQuery: { version: 1, sha256Hash: hash } }),
      }),
      { headers },
    );

  it('is not stored under the hash of another text', async () => {
    expect((await ask(hashOf(CELLS), { query: NAME })).status).toBe(400);
    for (const headers of [{}, EVENTS]) {
      const response = await ask(hashOf(CELLS), {}, headers);
      expect(response.text).toContain('PERSISTED_QUERY_NOT_FOUND');
      expect(response.headers['cache-control']).toContain('no-store');
    }
  });

  it('is forgotten when the cache is full', async () => {
    const texts = Array.from({ length: 6 }, (_, i) => `${NAME} #${String(i).repeat(900_000)}`);
    for (const query of texts) {
      const extensions = { persistedQuery: { version: 1, sha256Hash: hashOf(query) } };
      await send(url, { body: JSON.stringify({ query, extensions }) });
    }
    expect((await ask(hashOf(texts[5]))).json.data).toEqual({ __typename: 'Query' });
    expect((await ask(hashOf(texts[0]))).json.errors[0].message).toBe('PersistedQueryNotFound');
  });
});

it('sends a large answer whole over each transport, compressed where that is asked for', async () => {
  const { json, text } = await send(url, { query: CELLS });
  expect([json.data.population.series.rates.cells.length, text.length > 150_000]).toEqual([3900, true]);
  for (const encoding of ['br', 'gzip']) {
    const response = await fetch(addressOf({ query: CELLS }), { headers: { 'accept-encoding': encoding } });
    expect(response.headers.get('content-encoding')).toBe(encoding);
    expect((await response.json()).data).toEqual(json.data);
  }
  expect(await (await openSocket(server.origin)).ask(CELLS)).toEqual({ data: json.data });
  expect((await get(CELLS, { ...EVENTS, 'accept-encoding': 'gzip' })).text).toBe(
    `:\n\nevent: next\ndata: ${JSON.stringify({ data: json.data })}\n\nevent: complete\ndata:\n\n`,
  );
});

it.each([
  [{ query: '{ nothing }' }, 200, 'GRAPHQL_VALIDATION_FAILED'],
  [{ query: '{' }, 200, 'GRAPHQL_PARSE_FAILED'],
  [
    { query: `{ ${'populations { country { '.repeat(10)} code ${'} }'.repeat(10)} }` },
    200,
    'GRAUNT_MAX_DEPTH',
  ],
  [{ query: NAME, variables: '{' }, 400, 'BAD_REQUEST'],
  [{ query: NAME, variables: '[]' }, 400, 'BAD_REQUEST'],
  [{}, 400, 'BAD_REQUEST'],
])('a wrong request for events is told so (%#)', async (parameters, status, words) => {
  const response = await send(addressOf(parameters), { headers: EVENTS });
  expect([response.status, response.text]).toEqual([status, expect.stringContaining(words)]);
});

it('refuses variables with too many values, unless they come with the admin token', async () => {
  const request = [
    'query ($codes: [String!]) { countries(codes: $codes) { code } }',
    { codes: Array(40_000).fill('FIN') },
  ];
  expect((await server.ask(...request)).errors[0].message).toContain('GRAUNT_MAX_FIELDS');
  expect((await server.data(...request, { admin: true })).countries).toEqual([{ code: 'FIN' }]);
});

it('ignores an offer of h2c', async () => {
  const headers = { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': 'AAMAAABk' };
  expect((await send(url, { query: `${NAME} #${'x'.repeat(200_000)}`, headers })).json.data).toEqual({
    __typename: 'Query',
  });
  expect((await send(`${server.origin}/healthz`, { headers })).status).toBe(200);
});

it.each(['/metrics/', '/Metrics', '/GraphQL', '/healthz/', '/READYZ'])('%s is not found', async (path) => {
  expect((await send(server.origin + path)).status).toBe(404);
});

describe('the rate limit', () => {
  let clients = 0;
  const newClient = () => ({ 'x-forwarded-for': `192.0.2.${++clients}` });
  /** About 1,000,000 points, of which a tenth is charged, since nothing is computed. */
  const HEAVY = `{ runs(first: 1000) { ${Array.from({ length: 1000 }, (_, i) => `a${i}: id`).join(' ')} } }`;
  const refusal = {
    message: expect.stringContaining('GRAUNT_MAX_COST_PER_MINUTE'),
    extensions: {
      code: 'LIMIT_EXCEEDED',
      retryAfter: expect.toSatisfy((seconds) => seconds > 0 && seconds <= 60),
    },
  };

  it('counts all transports together, and refuses on each', async () => {
    const headers = newClient();
    const socket = await openSocket(server.origin, { headers });
    expect((await send(url, { query: HEAVY, headers })).status).toBe(200);
    expect((await send(url, { query: HEAVY, headers: { ...headers, ...EVENTS } })).status).toBe(200);
    expect((await socket.ask(HEAVY)).data).toEqual({ runs: [] });

    for (const accept of [{}, EVENTS]) {
      const origin = 'http://localhost:3000';
      const refused = await send(url, { query: NAME, headers: { ...headers, ...accept, origin } });
      expect([refused.status, refused.json.errors]).toEqual([429, [refusal]]);
      expect(refused.headers['retry-after']).toBe(String(refused.json.errors[0].extensions.retryAfter));
      expect(refused.headers['access-control-expose-headers']).toContain('Retry-After');
    }
    expect((await socket.ask(NAME)).errors).toEqual([refusal]);
    for (const other of [newClient(), { ...headers, authorization: `Bearer ${TOKEN}` }])
      expect((await send(url, { query: NAME, headers: other })).status).toBe(200);
    expect((await send(`${server.origin}/healthz`, { headers })).status).toBe(200);
  });

  it('holds for requests that arrive together', async () => {
    const headers = newClient();
    const responses = await Promise.all(
      Array.from({ length: 8 }, () => send(url, { query: HEAVY, headers })),
    );
    const refused = responses.filter(({ status }) => status === 429);
    expect(refused.map(({ headers }) => Number(headers['retry-after']) > 1)).toEqual(Array(5).fill(true));
  });

  it('charges in full only for a query that computes', async () => {
    const query = `{ ${HEAVY.slice(1, -1)} population(country: "FIN", sex: MALE) { series(from: 1999) { lifeExpectancy { value } } } }`;
    for (const status of [429, 200]) {
      const headers = newClient();
      await send(url, { query, headers });
      expect((await send(url, { query: NAME, headers })).status).toBe(status);
    }
  });
});

// Last, since the tests above expect no run.
it('a repeated query shows a run that has begun since', async () => {
  const runs = async () => (await server.data('{ countries { code } runs { state } }')).runs;
  expect(await thrice(runs)).toEqual([]);
  const { id } = (await server.data(forecastOf('id'))).population.series.model.forecast;
  await server.subscribe(`subscription { simulation(forecast: "${id}") { run { id } } }`).next();
  expect(await runs()).toHaveLength(1);
  server.disconnect();
});
