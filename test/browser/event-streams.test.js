// The dashboard on a host that passes no WebSockets.
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { startServer } from '../support/server.js';
import { danishAs } from '../support/tables.js';
import { metric } from '../server/support.js';
import { useBrowser } from './support/browser.js';
import { startProxy } from './support/proxy.js';

const visit = useBrowser();
let server;

beforeAll(async () => {
  server = await startServer({ env: { GRAUNT_THREADS: '1' } });
});
afterAll(() => server.stop());

it('draws a fan, and shows imports, even one made while the network was down', async () => {
  const importUpTo = (year) => server.upload(danishAs('AAA', (row) => (row.year <= year ? row : null)));
  await importUpTo(2000);
  const proxy = await startProxy(server.origin, { passesWebSockets: false });
  onTestFinished(proxy.close);
  const page = await visit(`${proxy.url}?view=forecast&population=AAA:MALE&method=LEE_MILLER&paths=500`);
  const lastYear = page.getByLabel('Last year');

  await page.locator('g[aria-description="80% interval"] > path').waitFor();
  await expect
    .poll(() =>
      metric(server.origin, 'graunt_operations_total{transport="sse",type="subscription",code="OK"}'),
    )
    .toBeGreaterThan(0);
  expect(await page.getByText('Reconnecting').count()).toBe(0);

  const shownYear = async () => (await lastYear.inputValue()) || lastYear.getAttribute('placeholder');
  await importUpTo(2005);
  await expect.poll(shownYear).toBe('2005');

  proxy.cut();
  await page.getByText('Reconnecting').waitFor();
  await importUpTo(2010);
  proxy.mend();
  await page.getByText('Reconnecting').waitFor({ state: 'detached' });
  await expect.poll(shownYear).toBe('2010');
});
