// A server of its own, which needs a read token and has its data changed.
import { afterAll, beforeAll, expect, it } from 'vitest';
import { startServer, TOKEN } from '../support/server.js';
import { useBrowser } from './support/browser.js';
import { fact, figure, tableRows, tipAt } from './support/figures.js';
import { resultOf } from './support/graphiql.js';

const READ_TOKEN = 'read-token-for-tests';
const HTML = '<img src=x onerror="alert(1)"><b>Bold</b>';
const visit = useBrowser();
let server;

beforeAll(async () => {
  server = await startServer({ env: { GRAUNT_READ_TOKEN: READ_TOKEN } });
});
afterAll(() => server?.stop());

function ratesUntil(lastYear) {
  const rows = ['year,age,sex,rate'];
  for (let year = 1990; year <= lastYear; year++) {
    for (let age = 0; age <= 90; age++) {
      const rate = Math.exp(-9 + 0.08 * age - 0.02 * (year - 1990) + 0.02 * Math.sin(year * (age + 1)));
      rows.push(`${year},${age},female,${rate}`);
    }
  }
  return rows.join('\n');
}

async function giveToken(page, token) {
  await page.getByLabel('Read token').fill(token);
  await page.getByRole('button', { name: 'Open' }).click();
}

async function enter(search) {
  const page = await visit(`${server.origin}/${search}`);
  await giveToken(page, READ_TOKEN);
  return page;
}

const importRates = async (input, lastYear) =>
  expect(
    (await server.upload({ ...input, files: [{ name: 'rates.csv', text: ratesUntil(lastYear) }] })).errors,
  ).toBeUndefined();

it('asks for the read token, and hands it on to GraphiQL', async () => {
  const page = await visit(`${server.origin}/?view=life-table`);
  await giveToken(page, 'wrong');
  expect(await page.getByRole('alert').textContent()).toMatch(/token/);
  await giveToken(page, READ_TOKEN);
  const table = figure(page, 'Period life table');
  await table.getByText('Show query').click();
  const [editor] = await Promise.all([
    page.waitForEvent('popup'),
    table.getByText('Open in GraphiQL').click(),
  ]);
  expect((await resultOf(editor)).data.population.series.lifeTable.rows).toHaveLength(100);
  expect(page.url() + editor.url()).not.toContain(READ_TOKEN);
});

it('GraphiQL asks for the read token too', async () => {
  const page = await visit(`${server.origin}/graphql?query={country(code:"DNK"){name}}`);
  await giveToken(page, 'wrong');
  await page.getByText('does not accept that token').waitFor();
  await giveToken(page, READ_TOKEN);
  expect((await resultOf(page)).data).toEqual({ country: { name: 'Denmark' } });
});

it('previews a dropped file, and stores it only then', async () => {
  const stored = async () =>
    (await server.data('{ country(code: "DROP") { code } }', {}, { admin: true })).country;
  const page = await enter('?view=import');
  const dataTransfer = await page.evaluateHandle((text) => {
    const dropped = new DataTransfer();
    dropped.items.add(new File([text], 'rates.csv'));
    return dropped;
  }, ratesUntil(2010));
  await page.getByText('Drop files here').dispatchEvent('drop', { dataTransfer });
  await page.getByLabel('Country code').fill('DROP');
  const [preview, store] = ['Preview', 'Import'].map((name) => page.getByRole('button', { name }));
  const changes = page.getByRole('region', { name: 'Changes' });

  await page.getByLabel('Admin token').fill('wrong');
  await preview.click();
  expect(await page.getByRole('alert').textContent()).toMatch(/token is wrong/);
  expect(await store.isDisabled()).toBe(true);

  await page.getByLabel('Admin token').fill(TOKEN);
  await preview.click();
  await expect
    .poll(() => tableRows(changes))
    .toEqual([
      [
        'DROP:FEMALE',
        'Would be added',
        '1990–2010',
        '0',
        expect.stringMatching(/^\d\d\.\d in 1990, \d\d\.\d in 2010$/),
      ],
    ]);
  expect(await stored()).toBeNull();

  const figures = page.getByRole('region', { name: 'First figures of rates.csv' });
  for (const [quantity, shown] of [
    ['DEATH_PROBABILITIES', 'Probabilities of dying'],
    ['RATES', 'Death rates'],
  ]) {
    await page.getByLabel('Quantity of rate').selectOption(quantity);
    expect(await store.isDisabled()).toBe(true);
    await preview.click();
    await expect.poll(async () => (await tableRows(figures))[0]).toContain(shown);
  }

  await store.click();
  await expect
    .poll(() => tableRows(changes))
    .toEqual([
      [
        'DROP:FEMALE',
        'Added',
        '1990–2010',
        '0',
        expect.stringMatching(/^\d\d\.\d in 1990, \d\d\.\d in 2010$/),
      ],
    ]);
  expect(await stored()).toEqual({ code: 'DROP' });
  await page.getByRole('link', { name: 'DROP, women' }).waitFor();
});

it('refreshes an open view when somebody else imports', async () => {
  await importRates({ country: 'LIVE' }, 2010);
  const page = await enter('?population=LIVE:FEMALE&method=LEE_MILLER&until=2020');
  const chart = figure(page, 'LIVE, women');
  const before = parseFloat(await fact(chart, 'Observed in 2010'));
  await importRates({ country: 'LIVE' }, 2015);
  expect(parseFloat(await fact(chart, 'Observed in 2015'))).toBeGreaterThan(before);
  expect(await chart.textContent()).toContain('fitted to 1990–2015');
});

it('keeps a country, a subgroup and a credit that are written in HTML as text', async () => {
  await importRates({ country: 'TAG', name: HTML, stratum: '<b>a,b</b>', source: HTML }, 2020);
  const page = await enter('?view=life-table&method=LEE_MILLER&until=2025');
  await page.getByLabel('Country').click();
  await page.getByRole('option', { name: HTML }).click();
  await expect.poll(() => page.url()).toContain('TAG');
  for (const view of ['Life table', 'Forecast', 'Data', 'Model', 'Validate', 'Import', 'Compare']) {
    await page.getByRole('link', { name: view, exact: true }).click();
    await page.locator('[aria-busy=true]').first().waitFor({ state: 'detached' });
    expect(await page.locator('.card').allTextContents(), view).toContainEqual(expect.stringContaining(HTML));
    expect(await page.locator('img, b:text-is("Bold"), b:text-is("a,b")').count(), view).toBe(0);
  }
  const chart = figure(page, 'Life expectancy at birth to 2025');
  expect(await tipAt(chart, 2000, 80)).toContain(HTML);
  expect(await chart.locator('.end-labels').textContent()).toContain('<img src=x');
  expect(await page.locator('img').count()).toBe(0);
});
