// Warnings, downloads, citations, embeds and the World view, on made-up countries.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { startServer, TOKEN } from '../support/server.js';
import { useBrowser } from './support/browser.js';
import {
  accessibilityFaults,
  close,
  download,
  downloadRecords,
  fact,
  figure,
  plotted,
  tableRows,
  through,
  tipAt,
  valuesAt,
  written,
} from './support/figures.js';

const visit = useBrowser();

const HOSTILE_NAME = '=1+1;"</text><script>alert(1)</script>&';
const AGES = [0, 1, ...Array.from({ length: 20 }, (_, i) => 5 + 5 * i)];
const SHOCK_YEAR = 2012;

/** Gompertz rates in five-year groups that fall by 1.5% a year, with one bad year. */
function table({ size = 1e5, sizeIn = () => size, level = 1, from = 1995, to = 2020 }) {
  const lines = ['year,age,sex,deaths,exposure'];
  for (let year = from; year <= to; year++) {
    AGES.forEach((age, x) => {
      const label = x === AGES.length - 1 ? `${age}+` : age === 0 ? '0' : `${age}-${AGES[x + 1] - 1}`;
      const period = 0.985 ** (year - 1995) * (year === SHOCK_YEAR ? 1.4 : 1 + 0.012 * Math.sin(year * year));
      const rate = level * period * (0.0004 + 0.00004 * Math.exp(0.095 * (age + 2)));
      lines.push(`${year},${label},female,${rate * sizeIn(year)},${sizeIn(year)}`);
    });
  }
  return [{ name: 'table.csv', text: lines.join('\n') }];
}

let server;
const upload = async (country, options, name) =>
  expect(
    (await server.upload({ country, name, source: 'Made-up figures', files: table(options) })).errors,
  ).toBeUndefined();

beforeAll(async () => {
  server = await startServer({ env: { GRAUNT_THREADS: '1', GRAUNT_SAMPLE: 'false' } });
  await upload('BRA', { level: 1.5 }, 'Brazil');
  await upload('AUS', { size: 1000 }, 'Australia');
  // Too few deaths to publish, and too few years to forecast.
  await upload('MLT', { size: 5 }, 'Malta');
  await upload('CHN', { level: 1.2, from: 2020 }, 'China');
  await upload('FUND', { size: 5, level: 1.1 }, HOSTILE_NAME);
  await upload('CITY', {});
});
afterAll(() => server.stop());

const open = (search, options) => visit(`${server.origin}/?method=LEE_MILLER&until=2030&${search}`, options);
const series = async (country, settings, fields) =>
  (
    await server.data(
      `{ population(country: "${country}", sex: FEMALE) { series${settings} { ${fields} } } }`,
    )
  ).population.series;

it('keeps a name as text in every download, and puts a severe warning on the page and in the picture', async () => {
  const page = await open('population=FUND:FEMALE', { colorScheme: 'dark' });
  const chart = figure(page, 'Life expectancy at birth');
  const { warnings, lifeExpectancy } = await series(
    'FUND',
    '',
    'warnings { severity } lifeExpectancy { year value }',
  );
  expect(warnings[0].severity).toBe('SEVERE');
  expect(await chart.getByRole('alert').textContent()).toMatch(
    /^Do not publish as it stands.*deaths.*“Years pooled”/,
  );

  const svg = await download(chart, 'SVG');
  expect(svg.name).toBe('life-expectancy-at-birth-1-1-text-script-alert-1-script-women.svg');
  const picture = await page.evaluate((text) => {
    const root = new DOMParser().parseFromString(text, 'image/svg+xml').documentElement;
    return {
      strays: root.querySelectorAll('parsererror, script').length,
      title: root.querySelector('title').textContent,
      words: [...root.querySelectorAll('text')].map((node) => node.textContent).join(' '),
      background: root.querySelector('rect').getAttribute('fill'),
      size: ['width', 'height'].map((name) => Number(root.getAttribute(name))),
    };
  }, String(svg.bytes));
  expect(picture).toMatchObject({
    strays: 0,
    title: `Life expectancy at birth: ${HOSTILE_NAME}, women`,
    background: '#fff',
  });
  expect(picture.words).toMatch(
    /Do not publish as it stands\..*80% interval.*Data: Made-up figures\. Method: Lee-Miller/,
  );
  expect(String(svg.bytes)).not.toMatch(/var\(|currentColor/);
  expect(await page.locator('html').getAttribute('data-scheme')).toBe('dark');

  const png = (await download(chart, 'PNG')).bytes;
  expect([png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual(picture.size.map((side) => 3 * side));

  const records = await downloadRecords(chart);
  expect(
    records
      .filter(({ Series }) => Series === 'Observed')
      .map((record) => ({ year: Number(record.Year), value: Number(record['Life expectancy in years']) })),
  ).toEqual(lifeExpectancy);
  expect(await accessibilityFaults(page)).toEqual([]);
});

it('marks shocks and chance, and sends the settings for grouped, small and shocked data', async () => {
  const page = await open('population=AUS:FEMALE');
  const chart = figure(page, 'Australia, women');
  const { lifeExpectancy } = await series(
    'AUS',
    '',
    'lifeExpectancy(years: [2000]) { lower(level: 95) upper(level: 95) }',
  );
  const [{ lower, upper }] = lifeExpectancy;
  expect(valuesAt(await plotted(chart, 'Range of chance, 95%'), 2000)).toEqual([close(upper), close(lower)]);
  expect(await chart.locator('g[aria-description="Shock year"] rect').count()).toBe(1);

  await page.getByLabel('Leave out shock years').check();
  await page.getByLabel('Split into single ages').check();
  await page.getByLabel('Method', { exact: true }).selectOption('ENSEMBLE');
  await page.getByLabel('Long-term improvement').fill('0.5');
  await page.keyboard.press('Enter');
  const { model } = await series(
    'AUS',
    '(shocks: EXCLUDE, ageGroups: SINGLE)',
    'model(method: ENSEMBLE) { forecast(to: 2030, options: { longTermImprovement: 0.005 }) { lifeExpectancy { year value } } }',
  );
  expect((await plotted(chart, 'Forecast')).slice(1)).toEqual(through(model.forecast.lifeExpectancy));

  await page.goto(`${server.origin}/?view=life-table&population=AUS:FEMALE`);
  await page.getByLabel('Years pooled').selectOption('5 years');
  await page.getByLabel('Deaths fall in an age group').selectOption('FIXED');
  const { lifeTable } = await series(
    'AUS',
    '(poolYears: 5, separation: FIXED)',
    'lifeTable(year: 2018) { lifeExpectancy }',
  );
  expect(await fact(figure(page, 'Period life table, 2018'), 'Life expectancy at birth')).toBe(
    `${written(lifeTable.lifeExpectancy)} years`,
  );
});

it('draws an age group at its middle and its counts per year of age, and gives a caution once', async () => {
  const page = await open('view=data&population=BRA:FEMALE&maxAge=80&surface=improvement');
  const { rates, deaths, lifeTable } = await series(
    'BRA',
    '(maxAge: 80)',
    `rates(years: [2020], ages: [60]) { values } deaths(years: [2020], ages: [60]) { values }
    lifeTable(year: 2020) { rows { age lx dx } }`,
  );
  const drawnAt = async (title, line, x) => valuesAt(await plotted(figure(page, title), line), x);
  expect(await drawnAt('Death rates by age: Brazil', '2020', 62)).toEqual([close(rates.values[0][0], 5)]);
  expect(await drawnAt('Deaths by age', '2020', 62)).toEqual([close(deaths.values[0][0] / 5, 1)]);
  expect(await drawnAt('Exposure by age', '2020', 0)).toEqual([close(1e5, -1)]);
  expect(await drawnAt('Exposure by age', '2020', 62)).toEqual([close(1e5 / 5, -1)]);
  await page.locator('[aria-busy=true]').first().waitFor({ state: 'detached' });
  expect(await page.locator('.notice.caution', { hasText: 'open group 80+' }).count()).toBe(1);

  await page.getByRole('link', { name: 'Life table' }).click();
  const { lx, dx } = lifeTable.rows.find(({ age }) => age === 60);
  expect(await drawnAt('Survivors', 'Survivors', 60)).toEqual([close(lx, -1)]);
  const atDeath = figure(page, 'Ages at death');
  expect(await tipAt(atDeath, 62, dx / 5)).toMatch(/^Age: 60–64/);
  expect(await downloadRecords(atDeath)).toContainEqual({
    Series: 'Deaths',
    Age: '60',
    'Width of age group': '5',
    'Deaths per year of age': String(dx / 5),
  });
});

it('puts a severe warning only on the gaps that it concerns', async () => {
  const page = await open('view=compare&populations=BRA:FEMALE,AUS:FEMALE,MLT:FEMALE');
  expect(await figure(page, 'Life expectancy at birth to 2030').locator('.severe').textContent()).toContain(
    'Malta',
  );
  const others = figure(page, 'gap: Brazil minus Australia');
  await others.waitFor();
  expect((await others.locator('.notice').allTextContents()).join()).not.toContain('Malta');
  await page.getByLabel('Minus', { exact: true }).selectOption('Malta');
  expect(await figure(page, 'gap: Brazil minus Malta').locator('.severe').textContent()).toContain('Malta');
});

it('validates fifteen years of data with shorter fits and horizons', async () => {
  const page = await open('view=validate&populations=BRA:FEMALE&methods=LEE_MILLER&from=2006');
  const grid = figure(page, 'How past forecasts would have done');
  expect(await grid.textContent()).toMatch(/fits 10 years .* the next 3\..*From 3 forecasts/);
  expect(await page.getByRole('alert').count()).toBe(0);
});

describe('the World view', () => {
  it('maps and ranks observed and forecast years, and marks what is doubtful', async () => {
    const requests = [];
    const page = await open('view=data', {
      prepare: (each) => each.on('request', (request) => requests.push(request.url())),
    });
    const hasOutlines = () => requests.some((url) => url.includes('countries-50m'));
    await page.getByRole('figure').first().waitFor();
    expect(hasOutlines()).toBe(false);
    await page.getByRole('link', { name: 'World' }).click();
    const brazil = page.locator('.map path[data-id="076"]');
    await brazil.waitFor();
    expect(hasOutlines()).toBe(true);
    expect(await page.locator('.hatched path').count()).toBe(0);

    await page.getByRole('slider').press('End');
    const ranking = figure(page, 'Ranking in 2030');
    const { comparison } =
      await server.data(`{ comparison(input: { populations: ["AUS:FEMALE", "BRA:FEMALE"], model: { method: LEE_MILLER }, years: [2030] }) {
      rows { points { value lower upper } } } }`);
    const [australia, brazilian] = comparison.rows.map(({ points: [{ value, lower, upper }] }) => [
      written(value),
      `${written(lower)} – ${written(upper)}`,
      'Forecast',
    ]);
    const rows = await tableRows(ranking);
    const rowOf = (name) => rows.find(([first]) => first.endsWith(name));
    expect(rowOf('Australia').slice(1, 4)).toEqual(australia);
    expect(rowOf('Brazil').slice(0, 4)).toEqual(['3 Brazil', ...brazilian]);
    expect([rowOf('Malta')[0], rowOf('Malta')[4]]).toEqual([
      '– Malta',
      expect.stringMatching(/^Do not publish.*deaths/),
    ]);
    expect(rowOf('China')[4]).toMatch(/^Failed.*years/);

    const fillOf = (id) => page.locator(`.map path[data-id="${id}"]`).getAttribute('fill');
    // French Guiana has an outline of its own, so that it does not take the colour of France.
    expect(await fillOf('254')).toBe('var(--no-data)');
    expect(await fillOf('076')).not.toBe(await fillOf('036'));
    expect([await fillOf('470'), await fillOf('156')]).toEqual(['var(--no-data)', 'var(--no-data)']);
    expect(
      await Promise.all(
        ['.hatched path', '.map .severe', '.map .failed'].map((each) => page.locator(each).count()),
      ),
    ).toEqual([2, 1, 1]);
    expect(String((await download(figure(page, 'Life expectancy at birth, 2030'), 'SVG')).bytes)).toMatch(
      /severe warning: .*Malta/,
    );
    expect((await downloadRecords(ranking)).find(({ Population }) => Population === 'FUND:FEMALE').Name).toBe(
      `'${HOSTILE_NAME}`,
    );
    expect(await accessibilityFaults(page)).toEqual([]);

    await brazil.click();
    await page.getByRole('figure', { name: 'Brazil, women' }).waitFor();
  });

  it('has the table alone where nothing has an ISO code, and gives a reason that follows many years', async () => {
    const [{ text }] = table({ sizeIn: (year) => (year % 2 ? 1e5 : 30) });
    await server.upload({
      country: 'CLUB',
      files: [{ name: 'men.csv', text: text.replaceAll('female', 'male') }],
    });
    const page = await open('view=world&sex=MALE&extent=observed');
    expect(await tableRows(figure(page, 'Life expectancy at birth, 2020: men'))).toHaveLength(1);
    expect(await page.getByRole('figure').count()).toBe(1);
    const reason = page.locator('.reasons summary');
    expect(await reason.textContent()).toMatch(/^Caution In some years of 1996-2020 the figures .* deaths/);
    expect(await reason.evaluate((each) => each.scrollWidth - each.clientWidth)).toBe(0);
  });

  it('says on an embedded map that it is still loading', async () => {
    let release;
    const released = new Promise((resolve) => (release = resolve));
    const holdForecasts = (socket) => {
      const upstream = socket.connectToServer();
      socket.onMessage(async (message) => {
        if (message.includes('"model"')) await released;
        upstream.send(message);
      });
    };
    const page = await visit(`${server.origin}/embed?view=world&figure=map&method=LEE_MILLER&until=2030`, {
      prepare: (each) => each.routeWebSocket(/graphql/, holdForecasts),
    });
    await figure(page, 'Life expectancy at birth, 2020').getByText('Still loading').waitFor();
    release();
    await page.getByText('Still loading').waitFor({ state: 'detached' });
  });
});

it('cites and embeds a chart that a later import does not change, in a frame that holds no token', async () => {
  const page = await open('population=CITY:FEMALE');
  const chart = figure(page, 'Life expectancy at birth');
  const before = await plotted(chart, 'Forecast');
  await chart.getByRole('button', { name: 'Cite' }).click();
  const citation = await chart.getByLabel('Citation').inputValue();
  expect(citation).toMatch(
    /Method: Lee-Miller\. .*2001.*Data: Made-up figures \(revision 1, imported \d{4}-.* from http.*revision=1/,
  );
  await chart.getByRole('button', { name: 'Embed' }).click();
  const snippet = await chart.getByLabel('HTML to embed').inputValue();
  await upload('CITY', { level: 2, to: 2022 });

  // One population is now at another revision than the rest.
  const ranking = figure(await open('view=world&extent=observed'), 'Ranking in');
  await ranking.getByRole('button', { name: 'Cite' }).click();
  const { dataVersion } = await server.data('{ dataVersion }');
  expect(await ranking.getByLabel('Citation').inputValue()).toMatch(
    new RegExp(`stood on \\d{4}-\\S+ \\(dataVersion ${dataVersion}\\)\\. The link cannot keep to these data`),
  );

  // The same tab, so that a frame could reach these.
  await page.evaluate(
    (token) => ['read', 'admin'].forEach((kind) => sessionStorage.setItem(`graunt:${kind}`, token)),
    TOKEN,
  );
  const site = createServer((_, response) =>
    response.setHeader('content-type', 'text/html').end(snippet),
  ).listen(0, '127.0.0.1');
  onTestFinished(() => void site.close());
  await once(site, 'listening');
  await page.goto('about:blank');
  const sent = [];
  page.on('request', (request) => sent.push(JSON.stringify(request.headers())));
  page.on('websocket', (socket) => socket.on('framesent', ({ payload }) => sent.push(payload)));
  await page.goto(`http://127.0.0.1:${site.address().port}`);
  const frame = page.frameLocator('iframe');
  const embedded = frame.locator('figure[aria-busy=false]');
  expect(await plotted(embedded, 'Forecast')).toEqual(before.map(({ x, y }) => ({ x, y: close(y) })));
  expect(await frame.locator('figure, aside, nav').count()).toBe(1);
  expect(await embedded.evaluate(() => sessionStorage.getItem('graunt:read'))).toBe(TOKEN);
  expect(sent.join()).toContain('connection_init');
  expect(sent.join()).not.toContain(TOKEN);

  await page.setViewportSize({ width: 390, height: 900 });
  const overflow = () => embedded.evaluate(() => document.documentElement.scrollHeight - window.innerHeight);
  await expect.poll(overflow).toBe(0);

  await page.goto(`${server.origin}/embed?figure=forecast&population=GONE:FEMALE`);
  await page.getByText('which this server does not have').waitFor();
  expect(await page.getByRole('figure').count()).toBe(0);
});

it('lets no other page be framed', async () => {
  const mayBeFramed = async (path) => {
    const { ok, headers } = await fetch(server.origin + path, { headers: { accept: 'text/html' } });
    return ok && !headers.get('content-security-policy').includes("frame-ancestors 'none'");
  };
  const paths = [
    '/embed?figure=forecast',
    '/embed',
    '/',
    '/?figure=forecast',
    '/graphql',
    '/assets/dashboard/index.html',
  ];
  expect(await Promise.all(paths.map(mayBeFramed))).toEqual([true, false, false, false, false, false]);
});
