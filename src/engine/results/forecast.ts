// The numbers behind a forecast's recipe.
import type { CentralForecast } from '../../mortality/forecast/central.js';
import { type Paths, refitsOf } from '../../mortality/forecast/paths.js';
import type { ForecastModel } from '../../mortality/forecast/forecast-model.js';
import type { Indicator } from '../../mortality/life-table/indicator.js';
import type { LifeTable, LifeTableRequest } from '../../mortality/life-table/table.js';
import type { Calculator } from '../calculator.js';
import { keyOf } from '../keys.js';
import { type ForecastRecipe, isBootstrapped } from '../recipes/forecast.js';
import { ownSeries } from '../recipes/model.js';
import { fitsOf, samplesOf, memoCountries } from './model.js';
import { seriesOf } from './series.js';

export async function forecastModelOf(
  calculator: Calculator,
  { dynamicsKey, model, options }: ForecastRecipe,
): Promise<ForecastModel> {
  const forecastModels = await calculator.compute({
    operation: 'estimateForecastModels',
    key: dynamicsKey,
    countries: memoCountries(model),
    inputs: async () => [
      model.method.id,
      await fitsOf(calculator, model),
      await samplesOf(calculator, model),
      options,
    ],
  });
  return forecastModels[model.member];
}

async function refitOf(
  calculator: Calculator,
  recipe: ForecastRecipe,
  seed: number,
  refit: number,
): Promise<ForecastModel> {
  const { model, options } = recipe;
  const forecastModels = await calculator.compute({
    operation: 'bootstrapForecastModels',
    key: keyOf(recipe.dynamicsKey, seed, refit),
    countries: memoCountries(model),
    async inputs() {
      const samples = await samplesOf(calculator, model);
      const estimation = {
        method: model.method.id,
        samples,
        options: model.options,
        forecastOptions: options,
      };
      return [estimation, await fitsOf(calculator, model), seed, refit];
    },
  });
  return forecastModels[model.member];
}

/** What a thread needs to draw the paths from `from` up to `to`. */
export async function pathsOf(
  calculator: Calculator,
  recipe: ForecastRecipe,
  seed: number,
  from: number,
  to: number,
): Promise<Paths> {
  const forecastModel = await forecastModelOf(calculator, recipe);
  const refits = isBootstrapped(recipe) ? new Map<number, ForecastModel>() : null;
  // A few at a time, so that other requests get a turn on the threads.
  const waiting = refits ? refitsOf(from, to) : [];
  while (waiting.length > 0) {
    const some = waiting.splice(0, 4);
    const fitted = await Promise.all(some.map((refit) => refitOf(calculator, recipe, seed, refit)));
    some.forEach((refit, i) => refits?.set(refit, fitted[i]));
  }
  return { forecastModel, refits, horizon: recipe.horizon, seed, from, to };
}

export function centralOf(calculator: Calculator, recipe: ForecastRecipe): Promise<CentralForecast> {
  return calculator.compute({
    operation: 'centralForecast',
    key: recipe.key,
    countries: recipe.model.countries,
    inputs: async () => [await forecastModelOf(calculator, recipe), recipe.horizon],
  });
}

export function forecastIndicator(
  calculator: Calculator,
  recipe: ForecastRecipe,
  indicator: Indicator,
): Promise<Float64Array> {
  return calculator.compute({
    operation: 'centralIndicator',
    key: keyOf(recipe.key, indicator),
    countries: recipe.model.countries,
    inputs: async () => [await forecastModelOf(calculator, recipe), recipe.horizon, indicator],
  });
}

export function forecastLifeTable(
  calculator: Calculator,
  recipe: ForecastRecipe,
  request: LifeTableRequest,
): Promise<LifeTable> {
  return calculator.compute({
    operation: 'forecastLifeTable',
    key: keyOf(recipe.dynamicsKey, recipe.model.member, request),
    countries: recipe.model.countries,
    inputs: async () => [
      await forecastModelOf(calculator, recipe),
      await seriesOf(calculator, ownSeries(recipe.model)),
      request,
    ],
  });
}
