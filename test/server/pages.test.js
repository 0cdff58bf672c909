import { once } from 'node:events';
import express from 'express';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { pagesRouter } from '../../src/server/pages.js';
import { send } from './support.js';

const BROWSER = { accept: 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8' };
let server;
let base;

beforeAll(async () => {
  const site = express.Router().use(pagesRouter());
  site.use('/graphql', (_request, response) => response.send('the API'));
  server = express().use('/behind/a/proxy', site).listen(0, '127.0.0.1');
  await once(server, 'listening');
  base = `http://127.0.0.1:${server.address().port}/behind/a/proxy/`;
});
afterAll(() => server.close());

describe('the pages', () => {
  it.each(['', '../proxy', 'graphql', 'graphql/?query={}'])(
    'at "%s" find their assets behind a prefix',
    async (path) => {
      const page = await fetch(new URL(path, base), { headers: BROWSER });
      expect(page.headers.get('content-security-policy')).toContain("default-src 'none'; script-src 'self';");
      const assets = [...(await page.text()).matchAll(/"(assets\/.*?)"/g)].map(([, asset]) => asset);
      expect(assets).toHaveLength(3);
      for (const asset of assets) {
        expect((await fetch(new URL(asset, page.url), { method: 'HEAD' })).status).toBe(200);
      }
    },
  );

  it('compress their script, and let it be kept for ever under the hash of its content only', async () => {
    const page = await fetch(base);
    const [, script] = /src="(.*?)"/.exec(await page.text());
    const headersOf = async (path) =>
      Object.fromEntries((await fetch(base + path, { headers: { 'accept-encoding': 'br' } })).headers);
    expect(await headersOf(script)).toMatchObject({
      'cache-control': 'public, max-age=31536000, immutable',
      'content-encoding': 'br',
    });
    expect((await headersOf('assets/dashboard/main.js'))['cache-control']).toBe('public, max-age=0');
    expect((await fetch(`${base}assets/dashboard/main.000000000000.js`)).status).toBe(404);
    expect((await send(base, { headers: { 'if-none-match': page.headers.get('etag') } })).status).toBe(304);
  });

  it('keep a shared view when they add the slash that a prefix needs', async () => {
    const page = await fetch(`${base.slice(0, -1)}?view=data`, { headers: BROWSER });
    expect(page.url).toBe(`${base}?view=data`);
  });

  it.each([
    ['GET', '*/*'],
    ['GET', 'application/graphql-response+json, text/html;q=0.5'],
    ['POST', BROWSER.accept],
  ])('leave a %s that accepts %s to the API', async (method, accept) => {
    const response = await fetch(`${base}graphql`, { method, headers: { accept } });
    expect(await response.text()).toBe('the API');
  });
});
