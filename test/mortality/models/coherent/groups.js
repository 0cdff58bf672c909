import { readFileSync } from 'node:fs';
import { readPopulations } from '../../../../src/import/index.js';
import { range, zeros } from '../../../../src/math/vectors.js';
import { fitModel, estimateForecastModels } from '../../../../src/mortality/forecast/estimate.js';
import { projectModel } from '../../../../src/mortality/forecast/forecast-model.js';
import { expectancyReader } from '../../../../src/mortality/life-table/columns.js';
import { methodNamed } from '../../../../src/mortality/models/registry.js';
import { prepareSeries } from '../../../../src/mortality/series/prepare.js';

async function read(name, country) {
  const bytes = readFileSync(new URL(`../../../../data/${name}`, import.meta.url));
  return (await readPopulations([{ name, bytes }], { country })).populations;
}
const POPULATIONS = [...(await read('denmark.csv', 'DNK')), ...(await read('finland.csv', 'FIN'))];

/** A population of the bundled sample, such as DNK:FEMALE, in five-year groups unless told otherwise. */
export function sampleOf(population, settings = {}) {
  const { data } = POPULATIONS.find(({ country, data: { sex } }) => `${country}:${sex}` === population);
  const series = prepareSeries([{ data, female: null, male: null }], {
    from: 1974,
    to: 2012,
    minAge: 0,
    maxAge: 95,
    openAge: true,
    ageGroups: 'ABRIDGED',
    excludeYears: [],
    outliers: 'KEEP',
    fill: 'NONE',
    closing: null,
    smoothing: 'NONE',
    infantRule: 'COALE_DEMENY',
    ...settings,
  });
  return { ...series, population, smoothed: null };
}

export const danes = (settings) => ['DNK:FEMALE', 'DNK:MALE'].map((id) => sampleOf(id, settings));

/** A copy whose deaths and rates are multiplied by `factor(year, position of the age)`. */
export function altered(sample, factor, population = sample.population) {
  const scaled = (rows) => rows.map((row, t) => row.map((value, x) => value * factor(sample.years[t], x)));
  return { ...sample, population, rates: scaled(sample.rates), deaths: scaled(sample.deaths) };
}

/** Everything passes through a clone, as it does between threads. */
export function fitted(id, samples, options = {}) {
  const method = methodNamed(id);
  const fits = structuredClone(fitModel(id, samples, { ...method.options, ...options }));
  const forecastModels = (choices) =>
    structuredClone(estimateForecastModels(id, fits, samples, { ...method.forecastOptions, ...choices }));
  const project = (horizon, choices) => forecastModels(choices).map((each) => projectModel(each, horizon));
  return { fits, forecastModels, project };
}

export const expectancies = (shape, rates) => rates.map(expectancyReader(shape));

export const paths = (projection, count) =>
  range(1, count).map((path) => {
    const rates = zeros(projection.rates.length, projection.rates[0].length);
    projection.draw({ seed: 1, path }, rates);
    return rates;
  });

export const largestLogGap = (left, right) =>
  Math.max(...left.map((value, x) => Math.abs(Math.log(value / right[x]))));

export const constant = (fit, name) => fit.constants.find((each) => each.name === name).value;
