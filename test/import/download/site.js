import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { DownloadCache } from '../../../src/import/download/cache.js';

/** A server on loopback for one test. `requests` lists the addresses that it was asked for. */
export async function startSite(respond) {
  // A developer's own proxy could not reach it.
  vi.stubEnv('no_proxy', '127.0.0.1');
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    respond(request, response, requests.length);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.close().closeAllConnections();
    vi.unstubAllEnvs();
  });
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}

/** Download options for a site, with a cache of their own and no real waiting. */
export function optionsFor({ url }) {
  const folder = mkdtempSync(join(tmpdir(), 'graunt-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return { address: url, folder, cache: new DownloadCache(folder), firstWaitMs: 1 };
}

export const byId = ({ populations }) =>
  Object.fromEntries(populations.map((each) => [`${each.country}:${each.data.sex}`, each]));
