import { expect, it, vi } from 'vitest';
import { baseUrl, get } from '../../../src/import/download/http.js';
import { startSite } from './site.js';

const fetchText = async ({ url }, options) =>
  String(await get(new URL(`${url}/file`), { firstWaitMs: 1, ...options }));

it('tries again after a busy site and a broken connection, waiting longer each time', async () => {
  const site = await startSite((_, response, count) => {
    if (count === 1) response.writeHead(503).end();
    else if (count === 2)
      response.writeHead(200, { 'content-length': 99 }).write('wh', () => response.destroy());
    else response.end('whole');
  });
  const notices = [];
  expect(await fetchText(site, { onRetry: (notice) => notices.push(notice) })).toBe('whole');
  expect(notices).toEqual([
    expect.stringMatching(/status 503.*0\.001 s/),
    expect.stringMatching(/cut off.*0\.002 s/),
  ]);
});

it('gives up after five attempts, and at once where another would not help', async () => {
  const [busy, moved] = [
    await startSite((_, response) => response.writeHead(429).end()),
    await startSite((_, response) => response.writeHead(404).end()),
  ];
  await expect(fetchText(busy)).rejects.toThrow(/tried 5 times/);
  await expect(fetchText(moved)).rejects.toThrow(/status 404/);
  expect([busy.requests.length, moved.requests.length]).toEqual([5, 1]);
});

it('follows a redirect', async () => {
  const site = await startSite(({ url }, response) =>
    url === '/file' ? response.writeHead(301, { location: '/new' }).end() : response.end(url),
  );
  expect(await fetchText(site)).toBe('/new');
});

it('goes through the proxy, unless no_proxy names the host', async () => {
  const site = await startSite((_, response) => response.end('direct'));
  const proxy = await startSite(({ url }, response) => response.end(`proxied ${url}`));
  vi.stubEnv('http_proxy', proxy.url.replace('http://', ''));
  expect(await fetchText(site)).toBe('direct');
  vi.stubEnv('no_proxy', 'example.org');
  expect(await fetchText(site)).toBe(`proxied ${site.url}/file`);
});

it('refuses an address that is not one', () => {
  expect(() => baseUrl('UN_URL', 'mirror/wpp', 'https://example.org/')).toThrow(/UN_URL is not valid/);
  expect(baseUrl('UN_URL', 'https://example.org/wpp', '').href).toBe('https://example.org/wpp/');
});
