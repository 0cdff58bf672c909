// The client examples that need more than Node, run as their own comments say.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import { context } from 'esbuild';
import relay from 'relay-runtime';
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import WebSocket from 'ws';
import { createEnvironment } from '../../client-examples/relay/environment.js';
import { removeFolder, ROOT, scratchFolder, TOKEN } from '../support/server.js';
import { danishAs } from '../support/tables.js';
import { api, origin } from './support/api.js';
import { useBrowser } from './support/browser.js';

const require = createRequire(import.meta.url);
const RELAY_VERSION = require('relay-runtime/package.json').version;
const GRAUNT_URL = `${origin}/graphql`;
const visit = useBrowser();
let forecast, final, rateAt65;

async function run(command, ...args) {
  const options = { cwd: `${ROOT}/client-examples`, env: { ...process.env, GRAUNT_URL } };
  return (await promisify(execFile)(command, args, options)).stdout.trim();
}

beforeAll(async () => {
  const { population } = await api.data(`{ population(country: "DNK", sex: FEMALE) { series {
    rates(years: [2012], ages: [65]) { values }
    model(method: LEE_MILLER) { forecast(to: 2050) {
      lifeExpectancy { year value lower upper }
      simulation(input: { paths: 10000 }) { fans { points { lower upper } } }
    } } } } }`);
  forecast = population.series.model.forecast;
  final = ['value', 'lower', 'upper'].map((key) => forecast.lifeExpectancy.at(-1)[key].toFixed(2));
  rateAt65 = population.series.rates.values[0][0];
});

it('curl prints the forecast as JSON', async () => {
  const { data } = JSON.parse(await run('sh', 'curl/forecast.sh'));
  expect(data.population.series.model.forecast.lifeExpectancy).toEqual(forecast.lifeExpectancy);
});

it('Python prints a line for each year', async () => {
  const lines = (await run('python3', 'python/forecast.py')).split('\n');
  expect(lines).toHaveLength(38);
  expect(lines.at(-1)).toBe(`2050 ${final[0]} (${final[1]} to ${final[2]})`);
});

it('R prints a matrix and a data frame', async () => {
  const rows = (await run('Rscript', 'r/forecast.R')).split('\n').map((line) => line.trim().split(/ +/));
  expect(Number(rows.find(([year]) => year === '2012')[2])).toBeCloseTo(rateAt65, 7);
  expect(rows).toContainEqual(['year', 'value', 'lower', 'upper']);
  expect(rows.at(-1)).toEqual(['2050', ...final]);
});

it.each([[[]], [['--data', JSON.stringify({ query: '{ __typename }' })]]])(
  'curl --http2 is answered twice on one connection (%j)',
  async (body) => {
    const url = `${GRAUNT_URL}?query=%7B__typename%7D`;
    const options = ['-s', '--http2', '-H', 'content-type: application/json', '-w', '%{num_connects}\n'];
    const lines = (await run('curl', ...options, ...body, url, url))
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(lines).toMatchObject([{ data: { __typename: 'Query' } }, 1, { data: { __typename: 'Query' } }, 0]);
  },
);

async function expectForecastAt(url) {
  const page = await visit(url, {
    prepare: (blank) => blank.addInitScript((api) => (globalThis.GRAUNT_URL = api), GRAUNT_URL),
  });
  const { lower, upper } = forecast.simulation.fans[0].points.at(-1);
  await expect
    .poll(() => page.locator('#root').textContent())
    .toBe(
      `Danish women's life expectancy in 2050: ${final[0]} years80% of 10000 paths lie between ${lower.toFixed(2)} and ${upper.toFixed(2)}.`,
    );
}

it.each(['react', 'urql'])(
  'the %s example shows a query and a subscription, from another origin',
  async (name) => {
    const folder = `${ROOT}/client-examples/${name}`;
    const bundler = await context({
      entryPoints: [`${folder}/main.jsx`],
      bundle: true,
      jsx: 'automatic',
      outdir: folder,
      write: false,
    });
    onTestFinished(() => bundler.dispose());
    const { port } = await bundler.serve({ servedir: folder, host: '127.0.0.1', port: 0 });
    await expectForecastAt(`http://127.0.0.1:${port}/`);
  },
);

describe('Relay', () => {
  // The compiler takes over 100 MB, too much for every install, so it is fetched here.
  const compile = (cwd) => promisify(execFile)('npx', ['--yes', `relay-compiler@${RELAY_VERSION}`], { cwd });

  it('shows a query and a subscription, from another origin', async () => {
    const cwd = `${ROOT}/client-examples/relay`;
    await compile(cwd);
    const child = spawn(process.execPath, ['serve.mjs'], { cwd, env: { ...process.env, PORT: '0' } });
    onTestFinished(() => child.kill());
    await expectForecastAt(String((await once(child.stdout, 'data'))[0]).trim());
  });

  it("keeps a dry run's report apart from the real population", async () => {
    const folder = scratchFolder();
    onTestFinished(() => removeFolder(folder));
    const config = { src: '.', schema: 'schema.graphql', language: 'javascript', eagerEsModules: false };
    writeFileSync(`${folder}/relay.config.json`, JSON.stringify(config));
    copyFileSync(`${ROOT}/schema/schema.graphql`, `${folder}/schema.graphql`);
    writeFileSync(
      `${folder}/app.js`,
      `graphql\`query appQuery { population(country: "DNK", sex: MALE) { lastYear } }\`;
       graphql\`mutation appMutation($input: ImportInput!) { importData(input: $input) { populations { lastYear } } }\`;`,
    );
    await compile(folder);
    const [query, mutation] = ['appQuery', 'appMutation'].map((name) =>
      require(`${folder}/__generated__/${name}.graphql.js`),
    );
    const input = { ...danishAs('DNK', (row) => (row.year <= 2000 ? row : null)), dryRun: true };

    async function lastYearAfterDryRun(environment) {
      await relay.fetchQuery(environment, query, {}).toPromise();
      await new Promise((onCompleted, onError) =>
        relay.commitMutation(environment, { mutation, variables: { input }, onCompleted, onError }),
      );
      return environment.lookup(relay.createOperationDescriptor(query, {}).fragment).data.population.lastYear;
    }
    vi.stubGlobal('WebSocket', WebSocket);
    onTestFinished(() => vi.unstubAllGlobals());
    const environment = createEnvironment(GRAUNT_URL, { authorization: `Bearer ${TOKEN}` });
    expect(await lastYearAfterDryRun(environment)).toBe(2012);
    // The set-up's getDataID is what does it.
    expect(await lastYearAfterDryRun(new relay.Environment({ network: environment.getNetwork() }))).toBe(
      2000,
    );
  });
});

it('a page at another origin cannot start a query by a request that has no Origin', async () => {
  const url = `${GRAUNT_URL}?query=%7B__typename%7D`;
  const site = createServer((_, response) => response.setHeader('content-type', 'text/html').end('<p>Hello'));
  await once(site.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => site.close());
  const page = await visit(`http://127.0.0.1:${site.address().port}/`);
  const session = await page.context().newCDPSession(page);
  const statuses = [];
  // Chromium hides a JSON answer to an image from the page, and from Playwright's usual events.
  session.on('Network.responseReceivedExtraInfo', ({ statusCode }) => statuses.push(statusCode));
  await session.send('Network.enable');
  await page.evaluate((src) => {
    for (const tag of ['img', 'script'])
      document.body.append(Object.assign(document.createElement(tag), { src }));
    void fetch(src, { mode: 'no-cors', referrerPolicy: 'no-referrer' }).catch(() => {});
  }, url);
  await expect.poll(() => statuses.filter((status) => status === 403).length).toBe(3);
});
