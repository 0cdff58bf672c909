import { once } from 'node:events';
import express from 'express';
import { afterAll, expect, it } from 'vitest';
import { mount, serve } from '../../dist/bin/index.js';
import { send } from '../server/support.js';
import { clientOf } from '../support/client.js';
import { removeFolder, scratchFolder } from '../support/server.js';

const options = { dataDir: scratchFolder(), threads: 1, logLevel: 'error' };
afterAll(() => removeFolder(options.dataDir));

const FORECAST = `{ population(country: "DNK", sex: MALE) { series { model(method: LEE_MILLER) { forecast { id } } } } }`;

it('serves on a port of its own, under the limits that it is given', async () => {
  const graunt = await serve({ ...options, port: 0, maxHorizon: 10 });
  const { errors } = await clientOf(graunt.origin).ask(FORECAST);
  await graunt.close();
  expect(errors[0].extensions.code).toBe('LIMIT_EXCEEDED');
});

it("mounts under a path, beside an application's own routes and body parser", async () => {
  const app = express().use(express.json());
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  const graunt = await mount(app, server, { ...options, path: '/mortality' });
  app.get('/mortality/own', (_, response) => response.send('own'));
  const base = `http://127.0.0.1:${server.address().port}/mortality`;
  const client = clientOf(base);

  const { id } = (await client.data(FORECAST)).population.series.model.forecast;
  const updates = await client.collect(
    `subscription { simulation(forecast: "${id}") { simulation { paths } } }`,
  );
  expect(updates.at(-1).data.simulation.simulation.paths).toBe(2000);
  expect(await (await fetch(`${base}/own`)).text()).toBe('own');
  const h2c = { connection: 'Upgrade', upgrade: 'h2c' };
  expect((await send(`${base}/own`, { headers: h2c })).text).toBe('own');
  expect((await send(`${base}/graphql`, { query: FORECAST, headers: h2c })).status).toBe(200);
  expect((await fetch(`${base.replace('mortality', 'Mortality')}/metrics`)).status).toBe(404);
  const page = await fetch(base);
  const [, script] = /src="([^"]+)"/.exec(await page.text());
  expect((await fetch(new URL(script, page.url))).status).toBe(200);

  client.disconnect();
  await graunt.close();
  expect((await fetch(`${base}/readyz`)).status).toBe(404);
  server.close();
});

it('refuses an option that it would not use', async () => {
  await expect(serve({ maxPath: 5 })).rejects.toThrow(/no option maxPath\b/);
  await expect(mount(express(), null, { port: 80 })).rejects.toThrow(/no option port/);
});
