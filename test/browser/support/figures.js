// Reads back what the dashboard drew.
import { readFileSync } from 'node:fs';
import axe from 'axe-core';
import { parse } from 'csv-parse/sync';
import { expect } from 'vitest';

/** The figure of that title, once nothing in it is still loading. */
export const figure = (page, title) =>
  page.getByRole('figure', { name: title }).and(page.locator('[aria-busy=false]'));

/** The corners of a drawn line or band, taken from its pixels back to the axes' units. */
export const plotted = (inFigure, name) =>
  inFigure.locator(`g[aria-description="${name}"] > path`).evaluate((path) => {
    const [x, y] = ['x', 'y'].map((axis) => path.ownerSVGElement.scale(axis));
    return [...path.getAttribute('d').matchAll(/(-?[\d.]+),(-?[\d.]+)/g)].map(([, left, top]) => ({
      x: Math.round(x.invert(Number(left))),
      y: y.invert(Number(top)),
    }));
  });

export const valuesAt = (points, x) => points.filter((point) => point.x === x).map(({ y }) => y);

/** Points at a place given in the axes' units, and reads the tooltip. */
export async function tipAt(inFigure, x, y) {
  const position = await inFigure
    .locator('svg.plot')
    .evaluate((svg, at) => ({ x: svg.scale('x').apply(at.x), y: svg.scale('y').apply(at.y) }), { x, y });
  await inFigure.getByRole('application').hover({ position });
  return inFigure.getByRole('tooltip').textContent();
}

export async function tableRows(within) {
  const rows = within.locator('tbody tr');
  await rows.first().waitFor();
  return rows.evaluateAll((all) => all.map((row) => [...row.cells].map((cell) => cell.textContent.trim())));
}

/** The text under one of a figure's `dt` labels. */
export const fact = (inFigure, label) => inFigure.locator(`dt:text-is("${label}") + dd`).textContent();

/** The colour of one cell of a heat map, as red, green, blue and alpha. */
export const colorAt = (inFigure, x, y) =>
  inFigure.locator('svg.plot image').evaluate(
    async (drawn, at) => {
      const image = Object.assign(new Image(), { src: drawn.href.baseVal });
      await image.decode();
      const canvas = new OffscreenCanvas(image.width, image.height).getContext('2d');
      canvas.drawImage(image, 0, 0);
      const svg = drawn.ownerSVGElement;
      const place = new DOMPoint(svg.scale('x').apply(at.x), svg.scale('y').apply(at.y));
      const inImage = place.matrixTransform(drawn.getCTM().inverse());
      const column = (inImage.x / drawn.width.baseVal.value) * image.width;
      const row = (inImage.y / drawn.height.baseVal.value) * image.height;
      return [...canvas.getImageData(Math.floor(column), Math.floor(row), 1, 1).data];
    },
    { x, y },
  );

/** As the page writes it. */
export const written = (value, digits = 2) => value.toFixed(digits).replace('-', '−');

/** What a line through the API's `{ year, value }` points must pass through. */
export const through = (points, digits) =>
  points.map(({ year, value }) => ({ x: year, y: close(value, digits) }));

export const close = (value, digits = 3) => expect.closeTo(value, digits);

/** Downloads a figure as CSV, SVG or PNG. */
export async function download(inFigure, format) {
  const opener = inFigure.getByRole('button', { name: 'Download', exact: true });
  if ((await opener.getAttribute('aria-expanded')) === 'false') await opener.click();
  const [file] = await Promise.all([
    inFigure.page().waitForEvent('download'),
    inFigure.getByRole('button', { name: format, exact: true }).click(),
  ]);
  return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}

export const downloadRecords = async (inFigure) =>
  parse((await download(inFigure, 'CSV')).bytes, { bom: true, columns: true });

/** The rules of axe that the page breaks, each with the first element that does. */
export async function accessibilityFaults(page) {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ['violations'] }));
  return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
}
