import { describe, expect, it } from 'vitest';
import { api, origin, series } from './support/api.js';
import { useBrowser } from './support/browser.js';
import { close, fact, figure, plotted, through, tipAt, valuesAt, written } from './support/figures.js';

const visit = useBrowser();

describe('the Forecast view', () => {
  it('opens first, with the past, the forecast and both fans', async () => {
    const chart = figure(await visit(origin), 'Life expectancy at birth: Denmark, women');
    await chart.getByText('From 2,000 simulated paths').waitFor();
    const { lifeExpectancy, model } = await series(`lifeExpectancy { year value }
      model(method: ENSEMBLE) { forecast(to: 2050) {
        lifeExpectancy { year value }
        simulation { fans { points { year lower upper low: lower(level: 95) high: upper(level: 95) } } }
      } }`);
    const central = model.forecast.lifeExpectancy;
    expect(await plotted(chart, 'Observed')).toEqual(through(lifeExpectancy));
    expect(await plotted(chart, 'Forecast')).toEqual(through([lifeExpectancy.at(-1), ...central]));
    const [inner, outer] = [await plotted(chart, '80% interval'), await plotted(chart, '95% interval')];
    const { points } = model.forecast.simulation.fans[0];
    for (const { year, lower, upper, low, high } of points) {
      expect(valuesAt(inner, year)).toEqual([close(upper), close(lower)]);
      expect(valuesAt(outer, year)).toEqual([close(high), close(low)]);
    }
    expect(await fact(chart, 'Forecast for 2050')).toBe(`${written(central.at(-1).value)} years`);
    expect(await tipAt(chart, 2013, 85)).toContain(
      `80% interval ${written(points[0].lower)} to ${written(points[0].upper)}`,
    );
    expect(await chart.locator('footer').textContent()).toContain('Statistics Denmark');
  });

  it('sends every control to the API, and shares them all by its address', async () => {
    const page = await visit(`${origin}/?method=LEE_CARTER`);
    const type = async (label, text) => {
      await page.getByLabel(label).fill(text);
      await page.keyboard.press('Enter');
    };
    await page.getByLabel('Sex').selectOption('Men');
    await type('Forecast to', '2020');
    await type('Youngest age', '60');
    await type('Oldest age', '95');
    await page.getByLabel('Leave out older ages').check();
    await type('First year', '1980');
    await type('Last year', '2010');
    await type('Years to leave out', '1993-1995, 2000');
    await page.getByLabel('Measure').selectOption('Value of an annuity');
    await type('Interest', '3');
    await page.getByLabel('Cohort', { exact: true }).check();
    await page.getByText('Options of the method').click();
    await page.getByLabel('Adjust the index to').selectOption('Nothing');
    await page.getByLabel('Jump off from').selectOption('Observed rates');
    await page.getByLabel('Process of the period index').selectOption('ARIMA(1,1,0) with drift');

    const { model } = await series(
      `model(method: LEE_CARTER, options: { adjust: NONE }) {
        forecast(to: 2020, options: { jumpOff: OBSERVED, periodIndex: { kind: ARIMA, p: 1, d: 1 } }) {
          indicator(input: { measure: ANNUITY, age: 65, interest: 0.03, basis: COHORT }) { year value }
        } }`,
      {
        sex: 'MALE',
        settings:
          '(from: 1980, to: 2010, minAge: 60, maxAge: 95, openAge: false, excludeYears: [1993, 1994, 1995, 2000])',
      },
    );
    for (const each of [page, await visit(page.url())]) {
      const chart = figure(each, 'Cohort value of an annuity from age 65: Denmark, men');
      expect(await plotted(chart, 'Forecast')).toEqual(through(model.forecast.indicator));
    }
  });

  it('warns once where the forecast figures alone are doubtful', async () => {
    const page = await visit(`${origin}/?method=LEE_MILLER&measure=MODAL_AGE_AT_DEATH&maxAge=92&until=2200`);
    const fields = 'indicator(input: { measure: MODAL_AGE_AT_DEATH }) { warnings { code message } }';
    const { indicator, model } = await series(
      `${fields} model(method: LEE_MILLER) { forecast(to: 2200) { ${fields} } }`,
      {
        settings: '(maxAge: 92)',
      },
    );
    const doubtsOf = (points) =>
      points.flatMap(({ warnings }) => warnings).filter(({ code }) => code === 'MODE_IN_OPEN_GROUP');
    expect([doubtsOf(indicator).length, doubtsOf(model.forecast.indicator).length > 1]).toEqual([0, true]);
    const chart = figure(page, 'Modal age at death');
    await chart.waitFor();
    expect(await chart.locator('.severe p', { hasText: 'modal age' }).allTextContents()).toEqual([
      expect.stringMatching(/^In 2200 .* years have this warning, the first being 2\d{3}\.$/),
    ]);
  });

  it('offers each method, with a control for each option that it accepts', async () => {
    const { methods } = await api.data('{ methods { method options forecastOptions } }');
    // One year cannot be fitted, so choosing a method costs nothing.
    const page = await visit(`${origin}/?from=2012`);
    await page.getByText('Options of the method').click();
    for (const { method, options, forecastOptions } of methods) {
      await page.getByLabel('Method', { exact: true }).selectOption(method);
      // Besides the method itself, the last year and the number of paths.
      expect(await page.getByRole('group', { name: 'Forecast' }).locator('.field').count(), method).toBe(
        3 + options.length + forecastOptions.length,
      );
    }
  });
});
