// The configuration in docs/production.md, run by a real nginx.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { createServer } from 'node:net';
import { createClient } from 'graphql-sse';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { openSocket, send } from '../server/support.js';
import { eventually } from '../support/client.js';
import { removeFolder, ROOT, scratchFolder } from '../support/server.js';
import { origin } from './support/api.js';

const folder = scratchFolder();
let nginx;
let proxy;

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await new Promise((closed) => probe.close(closed));
  return port;
}

beforeAll(async () => {
  const port = await freePort();
  const documented = /```nginx\n(.*?)```/s
    .exec(readFileSync(`${ROOT}/docs/production.md`, 'utf8'))[1]
    .replace('http://127.0.0.1:4000', origin)
    .replace('server {', `server { listen 127.0.0.1:${port};`);
  const paths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (name) => `${name}_temp_path ${name};`,
  );
  writeFileSync(
    `${folder}/nginx.conf`,
    `daemon off; pid nginx.pid; events {} http { access_log off; ${paths.join(' ')} ${documented} }`,
  );
  // Debian keeps it off an ordinary user's PATH.
  const program = existsSync('/usr/sbin/nginx') ? '/usr/sbin/nginx' : 'nginx';
  nginx = spawn(program, ['-p', folder, '-c', 'nginx.conf', '-e', 'error.log'], { stdio: 'inherit' });
  proxy = `http://127.0.0.1:${port}`;
  await eventually(() => send(`${proxy}/readyz`).catch(() => false));
});
afterAll(async () => {
  nginx.kill();
  await once(nginx, 'exit');
  removeFolder(folder);
});

/** Sends the path as it is written. A URL would be normalised first. */
async function get(base, path) {
  const [response] = await once(request(base, { path, agent: false }).end(), 'response');
  return { status: response.statusCode, text: Buffer.concat(await response.toArray()).toString() };
}

it.each([
  '/metrics',
  '/metrics/',
  '/Metrics',
  '/METRICS/',
  '/metrics?a=b',
  '/metrics#a',
  '/metrics\\#a',
  '/metrics;a',
  '/metrics/.',
  '//metrics',
  '/%6detrics',
  '/metrics%20',
  '/assets/../metrics',
])('%s shows no metrics', async (path) => {
  const { status, text } = await get(proxy, path);
  expect([403, 404]).toContain(status);
  expect(text).not.toContain('graunt_open');
});

it('though the server has them', async () => {
  expect((await get(origin, '/metrics')).text).toContain('graunt_open');
});

it('passes queries, WebSockets and offers of h2c', async () => {
  const query = '{ __typename }';
  const data = { __typename: 'Query' };
  const h2c = { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': 'AAMAAABk' };
  for (const headers of [{}, h2c])
    expect((await send(`${proxy}/graphql`, { query, headers })).json.data).toEqual(data);
  const { ask, socket } = await openSocket(proxy);
  expect(await ask(query)).toEqual({ data });
  socket.close();
});

it('does not hold back a stream of events that stays open', async () => {
  const client = createClient({ url: `${proxy}/graphql`, retryAttempts: 0 });
  const events = client.iterate({
    query: 'subscription { populationUpdated(since: 0, countries: ["DNK"]) { id } }',
  });
  expect((await events.next()).value.data.populationUpdated.id).toMatch(/^DNK:/);
  client.dispose();
});
