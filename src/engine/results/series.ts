// The numbers behind a series' recipe.
import type { Bounds } from '../../mortality/forecast/central.js';
import type { Indicator } from '../../mortality/life-table/indicator.js';
import type { ObservedIndicator } from '../../mortality/life-table/observed.js';
import type { LifeTable, LifeTableRequest } from '../../mortality/life-table/table.js';
import type { Surface } from '../../mortality/population.js';
import { isQuickToPrepare } from '../../mortality/series/prepare.js';
import type { Series } from '../../mortality/series/series.js';
import type { Calculator } from '../calculator.js';
import { keyOf } from '../keys.js';
import { type SeriesRecipe, type SourceRevisions, unaltered } from '../recipes/series.js';
import type { SeriesInput, StoredSource, UnpreparedSeries } from '../series-input.js';

async function unprepared(
  { datasets }: Calculator,
  { sources, settings }: SeriesRecipe,
): Promise<UnpreparedSeries> {
  const read = async (source: SourceRevisions): Promise<StoredSource> => {
    const [data, female, male] = await Promise.all([
      datasets.data(source.data),
      source.female && datasets.data(source.female),
      source.male && datasets.data(source.male),
    ]);
    return { data, female, male };
  };
  return { sources: await Promise.all(sources.map(read)), settings };
}

export function seriesOf(calculator: Calculator, recipe: SeriesRecipe): Promise<Series> {
  return calculator.compute({
    operation: 'prepareSeries',
    key: recipe.key,
    countries: isQuickToPrepare(recipe.settings) ? null : recipe.countries,
    inputs: async () => [await unprepared(calculator, recipe)],
  });
}

/** A plain series is prepared again by the thread that needs it, which saves copying it there and back. */
const seriesInput = (calculator: Calculator, recipe: SeriesRecipe): Promise<SeriesInput> =>
  isQuickToPrepare(recipe.settings) ? unprepared(calculator, recipe) : seriesOf(calculator, recipe);

export async function smoothedRatesOf(calculator: Calculator, recipe: SeriesRecipe): Promise<Surface> {
  if (recipe.settings.smoothing === 'MONOTONE_SPLINE') return (await seriesOf(calculator, recipe)).rates;
  return calculator.compute({
    operation: 'smoothByYear',
    key: recipe.key,
    countries: recipe.countries,
    inputs: async () => [await seriesOf(calculator, recipe)],
  });
}

export function shockYearsOf(calculator: Calculator, recipe: SeriesRecipe): Promise<number[]> {
  const observed = unaltered(recipe, { shocks: 'KEEP' });
  return calculator.compute({
    operation: 'shockYears',
    key: observed.key,
    countries: recipe.countries,
    inputs: async () => [await seriesOf(calculator, observed)],
  });
}

export function observedIndicator(
  calculator: Calculator,
  recipe: SeriesRecipe,
  indicator: Indicator,
): Promise<ObservedIndicator> {
  return calculator.compute({
    operation: 'observeIndicator',
    key: keyOf(recipe.key, indicator),
    countries: recipe.countries,
    inputs: async () => [await seriesInput(calculator, recipe), indicator],
  });
}

/** How far chance may have moved the indicator, in each of `years`. */
export function observedBounds(
  calculator: Calculator,
  recipe: SeriesRecipe,
  indicator: Indicator,
  years: number[],
  level: number,
): Promise<Bounds<Float64Array>> {
  return calculator.compute({
    operation: 'chanceBounds',
    key: keyOf(recipe.key, indicator, years, level),
    countries: recipe.countries,
    inputs: async () => [await seriesInput(calculator, recipe), indicator, years, level],
  });
}

export function observedLifeTable(
  calculator: Calculator,
  recipe: SeriesRecipe,
  request: LifeTableRequest,
): Promise<LifeTable> {
  return calculator.compute({
    operation: 'lifeTable',
    key: keyOf(recipe.key, request),
    countries: recipe.countries,
    inputs: async () => [await seriesOf(calculator, recipe), request],
  });
}
