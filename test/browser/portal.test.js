// The dashboard on a server with more populations than it lists at once.
import { afterAll, beforeAll, expect, inject, it } from 'vitest';
import { startServer } from '../support/server.js';
import { useBrowser } from './support/browser.js';
import { figure } from './support/figures.js';

const visit = useBrowser();
const numbers = (count) => Array.from({ length: count }, (_, i) => i + 1);

function tableOf(column, names) {
  const rows = names.flatMap((name) => [0, 1, 2].map((age) => `${name},2000,${age},female,${age + 1},100`));
  return [{ name: 'portal.csv', text: [`${column},year,age,sex,deaths,exposure`, ...rows].join('\n') }];
}

let server;
beforeAll(async () => {
  server = await startServer({ env: { GRAUNT_THREADS: '0' } });
  const regions = [...numbers(260).map((number) => `Region ${number}`), 'Nordjylland', 'Jylland'];
  const districts = numbers(40).map((number) => `District ${number}`);
  for (const input of [
    { files: tableOf('country', regions) },
    { country: 'CITY', files: tableOf('stratum', districts) },
  ]) {
    expect((await server.upload(input)).errors).toBeUndefined();
  }
});
afterAll(() => server.stop());

const populationOf = (page) => new URL(page.url()).searchParams.get('population');

it('names the command for the whole world while it has only the sample', async () => {
  for (const [origin, count] of [
    [inject('origin'), 1],
    [server.origin, 0],
  ]) {
    const page = await visit(`${origin}/?view=import`);
    await page.getByText('On this server').waitFor();
    expect(await page.getByText('graunt import --un').count()).toBe(count);
  }
});

it('asks only for what it shows, and finds the rest by keyboard', async () => {
  const answers = [];
  const prepare = (page) =>
    page.on(
      'response',
      (response) => response.url().includes('/graphql') && answers.push(response.text().catch(() => '')),
    );
  const page = await visit(`${server.origin}/?view=life-table&method=LEE_MILLER`, { prepare });
  await figure(page, 'Denmark, women').waitFor();
  expect((await Promise.all(answers)).join()).not.toContain('REGION-');

  const country = page.getByRole('combobox', { name: 'Country' });
  await country.press('ArrowDown');
  await page.getByText('15 more. Type to narrow the list.').waitFor();
  await page.keyboard.type('no such place');
  await page.getByText('Nothing matches.').waitFor();
  await page.keyboard.press('Escape');
  expect(await country.inputValue()).toBe('');

  // Enter comes before the answer, and takes the name that begins with the text.
  await page.keyboard.type('jyll');
  await page.keyboard.press('Enter');
  await expect.poll(() => country.getAttribute('placeholder')).toBe('Jylland');

  // The focus has stayed in the field.
  await page.keyboard.type('region 25');
  await expect.poll(() => page.getByRole('listbox').getByRole('option').count()).toBe(11);
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await expect.poll(() => populationOf(page)).toBe('REGION-250:FEMALE');

  await page.keyboard.type('denm');
  await page.getByRole('option', { name: 'Denmark' }).waitFor();
  await page.keyboard.press('Tab');
  expect(await country.getAttribute('aria-expanded')).toBe('false');
  expect(await country.getAttribute('placeholder')).toBe('Region 250');
  expect(populationOf(page)).toBe('REGION-250:FEMALE');
});

it("searches a country's many groups, and adds to a comparison", async () => {
  const page = await visit(
    `${server.origin}/?view=life-table&method=LEE_MILLER&population=CITY:FEMALE:District 1`,
  );
  await page.locator('input[placeholder="Women, District 1"]').fill('ict 37');
  await page.keyboard.press('Enter');
  await expect.poll(() => populationOf(page)).toBe('CITY:FEMALE:District 37');

  await page.goto(`${server.origin}/?view=compare&method=LEE_MILLER&populations=DNK:MALE&until=2020`);
  await page.getByRole('combobox', { name: 'Populations' }).fill('finl');
  await page.getByRole('option', { name: 'Finland, men' }).click();
  await page.getByRole('button', { name: 'Remove Finland, men' }).waitFor();
  expect(page.url()).toContain('populations=DNK:MALE,FIN:MALE');
});

it('lists what the server holds, a page at a time', async () => {
  const page = await visit(`${server.origin}/?view=import`);
  const links = page.getByRole('link', { name: /^Region/ });
  await page.getByLabel('Search by name or code').fill('region 2');
  await page.getByText('72 populations').waitFor();
  expect(await links.count()).toBe(50);
  await page.getByRole('button', { name: 'Next' }).click();
  await expect.poll(() => links.count()).toBe(22);
});
