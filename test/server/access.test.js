import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { eventually } from '../support/client.js';
import { graunt, startServer, TOKEN } from '../support/server.js';
import { logOf, openSocket, send } from './support.js';

const READ_TOKEN = 'a-token-for-readers';
const READER = { authorization: `Bearer ${READ_TOKEN}` };
const COUNTRIES = '{ countries { code } }';
const DELETE = 'mutation { deleteCountry(code: "XYZ") }';
let server;

const ask = (headers, query = COUNTRIES) => send(`${server.origin}/graphql`, { query, headers });
const get = (headers) =>
  send(`${server.origin}/graphql?${new URLSearchParams({ query: COUNTRIES })}`, { headers });

beforeAll(async () => {
  server = await startServer({
    env: {
      GRAUNT_READ_TOKEN: READ_TOKEN,
      GRAUNT_CORS_ORIGINS: 'https://Portal.example.org/, https://other.example.org:8443',
      GRAUNT_ALLOWED_HOSTS: 'API.example.org',
      GRAUNT_LOG_LEVEL: 'debug',
      GRAUNT_THREADS: '0',
    },
  });
});
afterAll(() => server.stop());

describe('a read token', () => {
  it.each([undefined, 'Bearer wrong', `Bearer ${READ_TOKEN}x`, READ_TOKEN])(
    'closes the API, the socket and the metrics to %s',
    async (authorization) => {
      const headers = authorization && { authorization };
      const { status, json } = await ask(headers);
      expect([status, json.errors[0].extensions.code, json.data]).toEqual([
        401,
        'UNAUTHENTICATED',
        undefined,
      ]);
      expect((await send(`${server.origin}/metrics`, { headers })).status).toBe(401);
      const { closed } = await openSocket(server.origin, { params: headers });
      expect(await closed).toEqual({ code: 4403, reason: expect.stringMatching(/^UNAUTHENTICATED/) });
    },
  );

  it('leaves the probes and the pages open', async () => {
    for (const path of ['/healthz', '/readyz', '/'])
      expect((await send(server.origin + path)).status).toBe(200);
  });

  it('lets its bearer read but not write, and the admin do both', async () => {
    expect((await ask(READER)).json.data.countries).toHaveLength(2);
    expect((await ask(READER, DELETE)).json.errors[0].extensions.code).toBe('UNAUTHENTICATED');
    expect((await ask({ authorization: `bearer ${TOKEN}` }, DELETE)).json.data).toEqual({
      deleteCountry: false,
    });
  });

  it.each(['params', 'headers'])('opens a WebSocket through its %s', async (place) => {
    const reader = await openSocket(server.origin, { [place]: READER });
    expect((await reader.ask(COUNTRIES)).data.countries).toHaveLength(2);
    expect((await reader.ask(DELETE)).errors[0].extensions.code).toBe('UNAUTHENTICATED');
    const admin = await openSocket(server.origin, { [place]: { authorization: `Bearer ${TOKEN}` } });
    expect((await admin.ask(DELETE)).data).toEqual({ deleteCountry: false });
  });

  it.each([
    { Authorization: READER.authorization },
    { headers: { Authorization: READER.authorization } },
    { headers: READER },
    { authToken: READ_TOKEN },
    { accessToken: READ_TOKEN },
    { token: READER.authorization },
  ])('is read from the connectionParams %j', async (params) => {
    const socket = await openSocket(server.origin, { params });
    expect((await socket.ask(COUNTRIES)).data.countries).toHaveLength(2);
  });

  it.each([{ headers: 'x' }, { headers: null }, { token: 5 }, { token: 'wrong' }])(
    'is not found in %j',
    async (params) => {
      expect((await (await openSocket(server.origin, { params })).closed).code).toBe(4403);
    },
  );

  it('closes server-sent events too', async () => {
    const accept = 'text/event-stream';
    expect((await ask({ accept })).status).toBe(401);
    expect((await ask({ accept, ...READER })).text).toContain('event: next\ndata: {"data":{"countries":[');
    expect((await ask({ accept, ...READER }, DELETE)).text).toContain('UNAUTHENTICATED');
  });

  it('keeps its answers out of shared caches', async () => {
    const { headers } = await get(READER);
    expect(headers['cache-control']).toBe('private, no-cache');
    expect((await get({ 'if-none-match': headers.etag })).status).toBe(401);
  });

  it('is never logged, and nor is the admin token', async () => {
    await ask(READER, `query Marked { country(code: "${READ_TOKEN}") { code } }`);
    await ask({ authorization: `Bearer ${TOKEN}` }, `{ "${TOKEN}"`);
    await ask(READER, 'query Last { __typename }');
    await eventually(() => logOf(server).some(({ operation }) => operation === 'Last'));
    expect(server.output.stderr + server.output.stdout).not.toMatch(new RegExp(`${READ_TOKEN}|${TOKEN}`));
  });
});

describe('a page', () => {
  it.each([
    'http://localhost:5173',
    'http://127.0.0.1:3000',
    'http://[::1]:3000',
    'https://portal.example.org',
    'https://other.example.org:8443',
  ])('at %s may call', async (origin) => {
    const preflight = await send(`${server.origin}/graphql`, {
      method: 'OPTIONS',
      headers: {
        origin,
        'access-control-request-method': 'POST',
        'access-control-request-headers': 'authorization,content-type',
      },
    });
    expect(preflight.headers).toMatchObject({
      'access-control-allow-origin': origin,
      'access-control-allow-headers': 'authorization,content-type',
    });
    // It can read a refusal too.
    for (const headers of [READER, {}])
      expect((await ask({ ...headers, origin })).headers['access-control-allow-origin']).toBe(origin);
    const socket = await openSocket(server.origin, { headers: { origin }, params: READER });
    expect((await socket.ask(COUNTRIES)).data.countries).toHaveLength(2);
  });

  it.each([
    'https://stranger.example',
    'http://localhost.stranger.example',
    'http://127.0.0.1.stranger.example',
    'http://portal.example.org',
    'https://other.example.org',
    'null',
  ])('at %s may not', async (origin) => {
    const { status, headers, json } = await ask({ ...READER, origin });
    expect([status, headers['access-control-allow-origin']]).toEqual([403, undefined]);
    expect(json.errors[0].message).toContain('GRAUNT_CORS_ORIGINS');
    await expect(openSocket(server.origin, { headers: { origin }, params: READER })).rejects.toThrow('403');
  });

  it.each([
    ['https://portal.example.org', 'true'],
    ['http://localhost:5173', undefined],
  ])('at %s is allowed credentials: %s', async (origin, allowed) => {
    const preflight = { method: 'OPTIONS', headers: { origin, 'access-control-request-method': 'POST' } };
    for (const { headers } of [
      await send(`${server.origin}/graphql`, preflight),
      await ask({ ...READER, origin }),
    ])
      expect(headers['access-control-allow-credentials']).toBe(allowed);
  });

  it("of the server's own may call through a proxy", async () => {
    const headers = { ...READER, host: 'api.example.org', origin: 'https://api.example.org' };
    expect((await ask(headers)).status).toBe(200);
    expect((await (await openSocket(server.origin, { headers })).ask(COUNTRIES)).errors).toBeUndefined();
  });
});

describe('on loopback, Host', () => {
  it.each(['localhost:4000', 'LOCALHOST', '[::1]:4000', 'api.example.org:443'])('may be %s', async (host) => {
    expect((await ask({ ...READER, host })).status).toBe(200);
  });

  it.each(['rebound.example', 'localhost.rebound.example:4000'])('may not be %s', async (host) => {
    const headers = { ...READER, host, origin: `http://${host}` };
    const { status, json } = await ask(headers);
    expect([status, json.errors[0].extensions.code]).toEqual([403, 'FORBIDDEN']);
    expect(json.errors[0].message).toContain('GRAUNT_ALLOWED_HOSTS');
    expect((await send(`${server.origin}/`, { headers })).status).toBe(403);
    await expect(openSocket(server.origin, { headers })).rejects.toThrow('403');
  });
});

it.each([
  ['GRAUNT_CORS_ORIGINS', 'portal.example.org'],
  ['GRAUNT_CORS_ORIGINS', 'https://*.example.org'],
  ['GRAUNT_ALLOWED_HOSTS', 'https://api.example.org'],
  ['GRAUNT_READ_TOKEN', 'two words'],
])('%s=%s is refused at the start', async (variable, value) => {
  const { code, stderr } = await graunt(['serve'], { PORT: '0', [variable]: value }).ended;
  expect([code, stderr]).toEqual([1, expect.stringContaining(variable)]);
  expect(stderr).not.toContain('two words');
});
