// Each view's figures, read back from the page and held against queries that are written here.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { api, origin, series } from './support/api.js';
import { useBrowser } from './support/browser.js';
import {
  close,
  colorAt,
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

const byAge = (values, digits) => values.map((value, x) => ({ x, y: close(value, digits) }));

describe('the Data view', () => {
  it('draws rates, smoothed rates, counts and the sex ratio', async () => {
    const page = await visit(`${origin}/?view=data&population=DNK:MALE&ages=65`);
    const men = { sex: 'MALE' };
    const { rates, deaths, exposures } = await series(
      'rates { years values } deaths { values } exposures { values }',
      men,
    );
    const t = rates.years.indexOf(1990);
    expect(await plotted(figure(page, 'Death rates by age: Denmark, men'), '1990')).toEqual(
      byAge(rates.values[t], 4),
    );
    expect(await plotted(figure(page, 'Death rates over time'), 'Age 65')).toEqual(
      rates.years.map((x, i) => ({ x, y: close(rates.values[i][65], 6) })),
    );
    expect(await plotted(figure(page, 'Deaths by age'), '1990')).toEqual(
      byAge(deaths.values[t].slice(0, -1), 1),
    );
    expect(await plotted(figure(page, 'Exposure by age'), '1990')).toEqual(
      byAge(exposures.values[t].slice(0, -1), 0),
    );

    const smooth = await series('rates(years: [2012]) { values }', {
      ...men,
      settings: '(smoothing: MONOTONE_SPLINE)',
    });
    expect(await plotted(figure(page, 'Observed and smoothed, 2012'), 'Smoothed')).toEqual(
      byAge(smooth.rates.values[0], 4),
    );

    const { ratioTo } = await series(
      'ratioTo(population: "DNK:FEMALE", years: [1990], ages: [20]) { values }',
      { ...men, settings: '(ageGroups: ABRIDGED)' },
    );
    expect(await tipAt(figure(page, 'The sex ratio'), 1990, 22)).toMatch(
      new RegExp(`^1990, age 20-24.* ${written(ratioTo.values[0][0])}$`),
    );
  });

  it('maps rates and their improvement, each in its own cell', async () => {
    const page = await visit(`${origin}/?view=data`);
    const map = figure(page, 'Death rates by age and year');
    const { rates } = await series('rates(years: [1992], ages: [8, 9, 80]) { values }');
    const [atEight, atNine, atEighty] = rates.values[0];
    expect([atEight === 0, atNine > 0]).toEqual([true, true]);
    expect([(await colorAt(map, 1992, 8.5))[3], (await colorAt(map, 1992, 9.5))[3]]).toEqual([0, 255]);
    expect(await tipAt(map, 1992, 80.5)).toBe(`1992, age 80Death rate ${Number(atEighty.toPrecision(3))}`);

    await page.getByRole('radio', { name: 'Improvement' }).click();
    const smooth = await series('rates(years: [2004, 2005], ages: [70]) { values }', {
      settings: '(smoothing: P_SPLINE)',
    });
    const [[before], [after]] = smooth.rates.values;
    expect(await tipAt(figure(page, 'Improvement by age and year'), 2005, 70.5)).toContain(
      ` ${written(100 * (1 - after / before), 1)}%`,
    );
  });

  it('says so where there are no counts', async () => {
    const page = await visit(`${origin}/?view=data&population=FIN:MALE`);
    await figure(page, 'The sex ratio').waitFor();
    expect(await page.locator('main').textContent()).toContain('Only rates were imported');
    expect(await page.getByRole('alert').count()).toBe(0);
  });
});

it('the Model view draws the parameters, the search for a period and the residuals', async () => {
  const page = await visit(`${origin}/?view=model&method=BOOTH_MAINDONALD_SMITH`);
  const { model } = await series(`model(method: BOOTH_MAINDONALD_SMITH) {
    firstYear ageProfile terms { ageResponse index { year value } }
    diagnostics { dispersion periodSearch { year: firstYear value: ratio } }
    residuals(kind: DEVIANCE) { cells { year age value } }
    forecast(to: 2050) { indexes { points { year value lower upper } } }
  }`);
  const [{ ageResponse, index }] = model.terms;
  const { points } = model.forecast.indexes[0];
  expect(await plotted(figure(page, 'Age profile'), 'a(x)')).toEqual(byAge(model.ageProfile));
  expect(await plotted(figure(page, 'Age pattern of k'), 'Response')).toEqual(byAge(ageResponse, 5));
  const k = figure(page, 'Period index k');
  expect(await plotted(k, 'Fitted')).toEqual(through(index, 2));
  expect(await plotted(k, 'Forecast')).toEqual(through([index.at(-1), ...points], 2));
  expect(valuesAt(await plotted(k, '80% interval'), 2050)).toEqual([
    close(points.at(-1).upper, 2),
    close(points.at(-1).lower, 2),
  ]);
  expect(await plotted(figure(page, 'The search for'), 'Ratio')).toEqual(
    through(model.diagnostics.periodSearch),
  );
  const summary = figure(page, 'Booth-Maindonald-Smith: Denmark, women');
  expect(await fact(summary, 'Years fitted')).toBe(`${model.firstYear}–2012`);
  expect(await fact(summary, 'Dispersion')).toBe(written(model.diagnostics.dispersion));

  const { cells } = model.residuals;
  const cell = cells.find(({ year, age }) => year === 2005 && age === 70);
  expect(await tipAt(figure(page, 'Residuals by age and year'), 2005, 70.5)).toContain(
    ` ${written(cell.value)}`,
  );
  for (const [title, x, belongs] of [
    [/^Residuals by age$/, 70, ({ age }) => age === 70],
    ['Residuals by year', 2005, ({ year }) => year === 2005],
    ['Residuals by cohort', 1940, ({ year, age }) => year - age === 1940],
  ]) {
    const sorted = cells
      .filter(belongs)
      .flatMap(({ value }) => value ?? [])
      .sort((a, b) => a - b);
    const median = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
    expect(valuesAt(await plotted(figure(page, title), 'Median'), x)).toEqual([close(median)]);
  }
});

it('the Compare view ranks countries, and sets independent against coherent', async () => {
  const forecastOf = async (method, who) =>
    (
      await series(
        `model(method: ${method}) { forecast(to: 2030) { lifeExpectancy { year value lower upper } } }`,
        who,
      )
    ).model.forecast.lifeExpectancy;
  const page = await visit(`${origin}/?view=compare&method=LEE_MILLER&until=2030`);
  const countries = {
    Denmark: await forecastOf('LEE_MILLER'),
    Finland: await forecastOf('LEE_MILLER', { country: 'FIN' }),
  };
  const ranking = Object.entries(countries)
    .map(([name, points]) => ({ name, ...points.at(-1) }))
    .sort((a, b) => b.value - a.value)
    .map(({ name, value, lower, upper }, i) => [
      `${i + 1}  ${name}`,
      written(value),
      `${written(lower)} – ${written(upper)}`,
    ]);
  expect((await tableRows(figure(page, 'Ranking in 2030'))).map((row) => row.slice(0, 3))).toEqual(ranking);
  // The two countries' data cover different years, and each is fitted to its own in every figure.
  const gap = countries.Denmark.at(-1).value - countries.Finland.at(-1).value;
  expect(await figure(page, 'Which ages make the gap').textContent()).toContain(
    `2030, forecast: ${gap > 0 ? '+' : ''}${written(gap)} years in all`,
  );

  await page.getByRole('link', { name: 'Independent against coherent' }).click();
  for (const [method, name] of Object.entries({ LEE_MILLER: 'Lee-Miller', LI_LEE: 'Li-Lee' })) {
    const [women, men] = [await forecastOf(method), await forecastOf(method, { sex: 'MALE' })];
    expect(
      (await plotted(figure(page, 'Life expectancy at birth to 2030'), `Men, ${name}`)).slice(1),
    ).toEqual(through(men));
    expect(await plotted(figure(page, 'The gap: Women minus Men'), name)).toEqual(
      through(women.map(({ year, value }, i) => ({ year, value: value - men[i].value }))),
    );
  }
});

it('the Validate view fills its grid, and scores each method', async () => {
  const page = await visit(`${origin}/?view=validate&methods=LEE_MILLER,RANDOM_WALK&step=3`);
  const grid = figure(page, 'How past forecasts would have done');
  await grid.getByText('From 8 forecasts').waitFor();
  const { validation } = await api.data(`{ validation(input: {
    populations: ["DNK:FEMALE"], models: [{ method: LEE_MILLER }, { method: RANDOM_WALK }], baseLength: 20, horizon: 10, step: 3
  }) { cells { model jumpOff points { year: horizon value: error } } scores { model meanAbsoluteError coverage } byCell: scores(by: [MODEL, JUMP_OFF]) { meanError } } }`);
  const signed = ({ meanError }) => (meanError > 0 ? '+' : '') + written(meanError);
  expect(await grid.locator('g[aria-description="Values"] text').allTextContents()).toEqual(
    validation.byCell.map(signed),
  );
  const names = { LEE_MILLER: 'Lee-Miller', RANDOM_WALK: 'Random walk' };
  expect(
    (await tableRows(figure(page, 'Scores'))).map(([name, error, , , coverage]) => [name, error, coverage]),
  ).toEqual(
    validation.scores
      .sort((a, b) => a.meanAbsoluteError - b.meanAbsoluteError)
      .map((score) => [
        names[score.model],
        written(score.meanAbsoluteError),
        `${Math.round(100 * score.coverage)}%`,
      ]),
  );
  await page.getByLabel('Errors of').selectOption('Random walk');
  for (const { jumpOff, points } of validation.cells.filter(({ model }) => model === 'RANDOM_WALK')) {
    expect(await plotted(figure(page, 'Error by horizon: Random walk'), `From ${jumpOff}`)).toEqual(
      through(points),
    );
  }
});

it('the Life table view shows observed and forecast tables, and downloads them', async () => {
  const fields = 'csv rows { qx ex }';
  const { lifeTable, model } = await series(`lifeTable(year: 2012) { ${fields} }
    model(method: LEE_MILLER) { forecast(to: 2013) { lifeTable(year: 2012, basis: COHORT) { ${fields} } } }`);
  const page = await visit(`${origin}/?view=life-table&method=LEE_MILLER`);
  for (const [basis, { csv, rows }] of Object.entries({
    Period: lifeTable,
    Cohort: model.forecast.lifeTable,
  })) {
    await page.getByRole('radio', { name: basis }).check();
    const table = figure(page, `${basis} life table, 2012`);
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      table.getByText('Download CSV').click(),
    ]);
    expect(download.suggestedFilename()).toBe(`dnk-female-${basis.toLowerCase()}-2012.csv`);
    expect(readFileSync(await download.path(), 'utf8')).toBe(csv);
    expect((await tableRows(table)).map((row) => [row[3], row[8]])).toEqual(
      rows.map(({ qx, ex }) => [written(qx, 5), written(ex)]),
    );
  }
});
