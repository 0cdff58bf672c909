import { describe, expect, it, onTestFinished } from 'vitest';
import { api, cancelRunOf, origin } from './support/api.js';
import { useBrowser } from './support/browser.js';
import { accessibilityFaults, fact, figure, plotted, through, written } from './support/figures.js';
import { startProxy } from './support/proxy.js';

const visit = useBrowser();
const QUICK = '?method=LEE_MILLER&until=2020';

async function expected(sex) {
  const { population } = await api.data(`{ population(country: "DNK", sex: ${sex}) { series {
    lifeExpectancy { year value }
    model(method: LEE_MILLER) { forecast(to: 2020) {
      lifeExpectancy { year value }
      simulation { fans { points { lower upper } } }
    } } } } }`);
  const { lifeExpectancy, simulation } = population.series.model.forecast;
  const { lower, upper } = simulation.fans[0].points.at(-1);
  const observed = population.series.lifeExpectancy;
  return {
    observed: through(observed),
    forecast: through([observed.at(-1), ...lifeExpectancy]),
    interval: `${written(lower)} – ${written(upper)}`,
  };
}

const shown = async (chart) => ({
  observed: await plotted(chart, 'Observed'),
  forecast: await plotted(chart, 'Forecast'),
  interval: await fact(chart, '80% interval'),
});

/** Holds back the answers to the requests that match, until each is called for. */
async function holdAnswers(page, pattern) {
  const held = [];
  await page.route('**/graphql', async (route) => {
    if (!pattern.test(route.request().postData())) return route.continue();
    const response = await route.fetch();
    held.push(() => route.fulfill({ response }));
  });
  return held;
}

it('never shows an answer to controls that have since changed', async () => {
  const page = await visit(`${origin}/${QUICK}`);
  await figure(page, 'Denmark, women').waitFor();
  const held = await holdAnswers(page, /"sex":"MALE"/);
  await page.getByLabel('Sex').selectOption('Men');
  await expect.poll(() => held.length).toBe(2);
  expect(await page.getByRole('figure').textContent()).toMatch(/Denmark, men.*Computing/);
  expect(await page.locator('svg.plot').count()).toBe(0);

  await page.getByLabel('Sex').selectOption('Both sexes');
  const chart = figure(page, 'Denmark, both sexes');
  await chart.waitFor();
  await Promise.all(held.map((release) => release()));
  const total = await expected('TOTAL');
  expect(await shown(chart)).toEqual(total);
});

it('asks again once a rate limit has passed, over HTTP and over a WebSocket', async () => {
  const errors = [{ message: 'Used up.', extensions: { code: 'LIMIT_EXCEEDED', retryAfter: 1 } }];
  const toRefuse = new Set(['query Server', 'subscription Fan']);
  const isRefused = (text) => toRefuse.delete([...toRefuse].find((name) => text.includes(name)));
  async function prepare(page) {
    await page.route('**/graphql', (route) =>
      isRefused(route.request().postData())
        ? route.fulfill({ status: 429, json: { errors } })
        : route.continue(),
    );
    await page.routeWebSocket(/graphql/, (socket) => {
      const upstream = socket.connectToServer();
      socket.onMessage((message) =>
        isRefused(message)
          ? socket.send(JSON.stringify({ id: JSON.parse(message).id, type: 'error', payload: errors }))
          : upstream.send(message),
      );
    });
  }
  const page = await visit(`${origin}/${QUICK}`, { prepare });
  await page.getByText('Used up. This page will try again by itself.').waitFor();
  await page.getByText('From 2,000 simulated paths').waitFor();
  expect(toRefuse.size).toBe(0);
  expect(await page.getByRole('alert').count()).toBe(0);
});

describe('behind a prefix, on a network that drops', () => {
  async function visitByProxy(search) {
    const proxy = await startProxy(origin);
    onTestFinished(proxy.close);
    return { proxy, page: await visit(proxy.url + search) };
  }

  it('says so, and then answers what was asked meanwhile', async () => {
    const { proxy, page } = await visitByProxy(QUICK);
    await figure(page, 'Denmark, women').waitFor();
    proxy.cut();
    await page.getByText('Reconnecting').waitFor();
    expect(await shown(page.getByRole('figure'))).toEqual(await expected('FEMALE'));
    await page.getByLabel('Sex').selectOption('Men');
    await page.getByRole('alert').getByText('The server cannot be reached').waitFor();
    proxy.mend();
    await page.getByText('Reconnecting').waitFor({ state: 'detached' });
    expect(await shown(figure(page, 'Denmark, men'))).toEqual(await expected('MALE'));
    expect(await page.getByRole('alert').count()).toBe(0);
  });

  it('sharpens a fan live, resumes it, and lets a visitor cancel', async () => {
    const { proxy, page } = await visitByProxy(
      '?method=LEE_MILLER&population=DNK:TOTAL&paths=200000&until=2200',
    );
    const done = () =>
      page.getByRole('progressbar', { name: 'simulated paths' }).evaluate(({ value }) => value);
    await page.locator('g[aria-description="80% interval"] > path').waitFor();
    proxy.cut();
    await page.getByText('Reconnecting').waitFor();
    const [pathsBefore, fanBefore] = [await done(), await plotted(page, '80% interval')];
    proxy.mend();
    await expect.poll(done).toBeGreaterThan(pathsBefore);
    expect(await plotted(page, '80% interval')).not.toEqual(fanBefore);

    await page.getByRole('button', { name: 'Cancel' }).click();
    const status = await figure(page, 'both sexes').getByRole('status').textContent();
    const [, count] = /^Cancelled after ([\d,]+) of 200,000 simulated paths$/.exec(status);
    expect(await page.locator('.notice.error').count()).toBe(0);
    expect(await plotted(page, '95% interval')).not.toEqual([]);

    await page.getByRole('button', { name: 'Resume' }).click();
    await expect.poll(done).toBeGreaterThan(Number(count.replace(',', '')));

    // An admin's cancel reaches this listener too.
    await cancelRunOf(200_000);
    await page.getByRole('button', { name: 'Resume' }).waitFor();
  });
});

it('puts errors and warnings beside what they concern, in plain words', async () => {
  const page = await visit(`${origin}/?population=FIN:MALE&method=POISSON_LEE_CARTER&from=1900`);
  const chart = figure(page, 'Finland, men');
  expect(await chart.getByRole('alert').textContent()).toMatch(/^[^_]*exposures[^_]*$/);
  const note = chart.locator('.notes p', { hasText: '1951' });
  expect(await note.isVisible()).toBe(false);
  await chart.getByText('on how the data were treated').click();
  expect(await note.isVisible()).toBe(true);
  expect(await plotted(chart, 'Observed')).toHaveLength(63);

  await page.getByLabel('Years to leave out').fill('the war');
  await page.locator('aside').getByText('Write them like this').waitFor();
  expect(page.url()).not.toContain('war');

  await page.goto(`${origin}/?view=life-table&population=XYZ:MALE`);
  await page.getByText('The address names XYZ:MALE, which this server does not have.').waitFor();
});

it('works by keyboard alone, and goes back a view', async () => {
  const page = await visit(`${origin}/${QUICK}`);
  await figure(page, 'Denmark, women').waitFor();
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  // Past the four links to the forecast's other charts.
  await press('Tab', 'Enter', ...Array(5).fill('Tab'), 'ArrowRight', 'Shift+ArrowRight');
  const { population } = await api.data(
    '{ population(country: "DNK", sex: FEMALE) { series { lifeTable(year: 1984) { lifeExpectancy } } } }',
  );
  expect(await page.getByRole('tooltip').textContent()).toBe(
    `1984Observed ${written(population.series.lifeTable.lifeExpectancy)}`,
  );

  await page.getByRole('link', { name: 'Life table' }).press('Enter');
  await page.getByLabel('Sex').press('ArrowDown');
  await figure(page, 'Period life table, 2012: Denmark, men').waitFor();
  await page.goBack();
  await figure(page, 'Life expectancy at birth: Denmark, women').waitFor();
});

it('fits a phone in dark mode, passes axe, and has a credit and a query under every figure', async () => {
  const page = await visit(`${origin}/${QUICK}&methods=LEE_MILLER&step=9`, {
    viewport: { width: 360, height: 740 },
    colorScheme: 'dark',
  });
  for (const view of ['Forecast', 'World', 'Data', 'Model', 'Compare', 'Validate', 'Life table', 'Import']) {
    await page.getByRole('link', { name: view, exact: true }).click();
    await page.locator('[aria-busy=true]').first().waitFor({ state: 'detached' });
    await page.locator('.loading').waitFor({ state: 'detached' });
    expect(await page.evaluate(() => document.documentElement.scrollWidth), view).toBe(360);
    expect(await accessibilityFaults(page), view).toEqual([]);
    const footers = await page.locator('figure > footer').allTextContents();
    expect(footers.length > 0, view).toBe(view !== 'Import');
    for (const footer of footers) expect(footer).toMatch(/^Data: Statistics .*Show query$/);
  }
  const background = await page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  expect(Math.max(...background.match(/\d+/g))).toBeLessThan(64);
});
