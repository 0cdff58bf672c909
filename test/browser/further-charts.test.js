// The charts beyond each view's first, held against queries that are written here.
import { expect, it } from 'vitest';
import { origin, series } from './support/api.js';
import { useBrowser } from './support/browser.js';
import {
  accessibilityFaults,
  close,
  downloadRecords,
  figure,
  plotted,
  through,
  tipAt,
  valuesAt,
  written,
} from './support/figures.js';

const visit = useBrowser();
const signed = (value, digits) => (value > 0 ? '+' : '') + written(value, digits);

it('draws age curves, excess deaths and the range across groups', async () => {
  const page = await visit(`${origin}/?method=LEE_MILLER&until=2020&chart=ages&maxAge=90`);
  const { model, withMen, withFinland } = await series(
    `model(method: LEE_MILLER) { forecast(to: 2020) { rates(years: [2020]) { values } } }
    withMen: model(method: ENSEMBLE) { forecast(to: 2020) { lifeExpectancy { year value } } }
    withFinland: model(method: ENSEMBLE, options: { group: ["FIN:FEMALE"] }) { forecast(to: 2020) { lifeExpectancy { year value } } }`,
    { settings: '(maxAge: 90)' },
  );
  expect(await plotted(figure(page, 'past and forecast'), '2020')).toEqual(
    model.forecast.rates.values[0].map((rate, x) => ({ x, y: close(rate, 4) })),
  );

  await page.getByRole('link', { name: 'Excess deaths' }).click();
  const baseline = await series(
    'model(method: LEE_MILLER) { forecast(to: 2012) { excessDeaths { excess lower(level: 95) } } }',
    { settings: '(to: 2007, maxAge: 90)' },
  );
  const { excess, lower } = baseline.model.forecast.excessDeaths[0];
  expect((await tipAt(figure(page, 'Excess deaths: Denmark'), 0, 0)).replaceAll(',', '')).toContain(
    `Year 2008Excess deaths ${signed(excess, 0)}95% interval ${signed(lower, 0)} to`,
  );

  await page.getByRole('link', { name: 'Across groups' }).click();
  const groups = figure(page, 'by the group fitted');
  // Li-Lee stands in for Lee-Miller, and needs counts, which Finland lacks.
  expect(await groups.textContent()).toMatch(/^(?!.*Northern Europe).*Both sexes.*this chart uses Li-Lee/);
  expect(await groups.getByRole('alert').count()).toBe(0);
  await page.getByLabel('Method', { exact: true }).selectOption('ENSEMBLE');
  expect((await plotted(groups, 'Both sexes (2)')).slice(1)).toEqual(
    through(withMen.forecast.lifeExpectancy),
  );
  const finals = [withMen, withFinland].map(({ forecast }) => forecast.lifeExpectancy.at(-1).value);
  expect(valuesAt(await plotted(groups, 'Range across groups'), 2020)).toEqual([
    close(Math.max(...finals)),
    close(Math.min(...finals)),
  ]);
});

it('draws the product and the ratio of a coherent model, alone in an embed', async () => {
  const fields =
    'model(method: PRODUCT_RATIO, options: { components: 1 }) { fitted(years: [2012], ages: [70]) { values } }';
  const settings = '(from: 1995, minAge: 60)';
  const [women, men] = [
    await series(fields, { settings }),
    await series(fields, { settings, sex: 'MALE' }),
  ].map(({ model }) => model.fitted.values[0][0]);
  const search = 'view=model&method=PRODUCT_RATIO&components=1&from=1995&minAge=60&until=2015';
  for (const [name, expected] of Object.entries({
    product: Math.sqrt(women * men),
    ratio: Math.sqrt(women / men),
  })) {
    const page = await visit(`${origin}/embed?${search}&figure=${name}`);
    expect(valuesAt(await plotted(figure(page, `The ${name} function: Denmark, women`), '2012'), 70)).toEqual(
      [close(expected, 4)],
    );
    expect(await page.getByRole('figure').count()).toBe(1);
    expect(await accessibilityFaults(page)).toEqual([]);
  }
});

it('compares a standardised rate with bands, and splits the gap in life expectancy by age', async () => {
  const page = await visit(
    `${origin}/?view=compare&populations=DNK:FEMALE,DNK:MALE&methods=LEE_MILLER&until=2020`,
  );
  const gap = 'against: "DNK:MALE") { difference contributions { age value } }';
  const { decomposition, model } =
    await series(`decomposition(year: 2012, ${gap} model(method: LEE_MILLER) { forecast(to: 2020) {
    decomposition(year: 2020, ${gap}
    indicator(input: { measure: STANDARDISED_RATE, standard: EUROPE_2013, age: 0 }, years: [2020]) { lower upper } } }`);
  const bars = figure(page, 'Which ages make the gap: Women minus Men');
  const sixties = ({ contributions }) =>
    contributions.slice(60, 65).reduce((sum, { value }) => sum + value, 0);
  const row = (label, each) => `${label}: ${signed(each.difference)} years in all ${signed(sixties(each))}`;
  expect(await tipAt(bars, 13, 0.1)).toBe(
    `Age 60–64${row(2012, decomposition)}${row('2020, forecast', model.forecast.decomposition)}`,
  );

  await page.getByLabel('Measure').selectOption('Age-standardised death rate');
  await page.getByLabel('Standard population').selectOption('EUROPE_2013');
  const records = await downloadRecords(figure(page, 'Age-standardised death rate to 2020'));
  const final = records.find(({ Series, Year }) => Series === 'Women' && Year === '2020');
  const [{ lower, upper }] = model.forecast.indicator;
  expect([final['80% interval, lower'], final['80% interval, upper']].map(Number)).toEqual([lower, upper]);
  expect(await page.locator('g[aria-description="80% interval"]').count()).toBe(2);
});
