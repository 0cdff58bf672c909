// The numbers behind a series' recipe.
import type { Indicator } from '../../mortality/life-table/indicator.js';
import { tableShapeOf } from '../../mortality/life-table/separation.js';
import type { LifeTable, LifeTableRequest } from '../../mortality/life-table/table.js';
import type { PopulationData, Surface } from '../../mortality/population.js';
import type { Source } from '../../mortality/series/prepare.js';
import { type Series, sliceYears } from '../../mortality/series/series.js';
import type { Revision } from '../../store/catalog.js';
import type { Calculator } from '../calculator.js';
import { keyOf } from '../keys.js';
import { type SeriesRecipe, type SourceRevisions, unaltered } from '../recipes/series.js';

export function seriesOf(
  calculator: Calculator,
  { key, countries, sources, settings }: SeriesRecipe,
): Promise<Series> {
  // Copying rows to a thread costs more than preparing them, so only the series' own years go.
  const within = async (revision: Revision): Promise<PopulationData> =>
    sliceYears(await calculator.datasets.data(revision), settings.from, settings.to);
  const read = async (source: SourceRevisions): Promise<Source> => {
    const [data, female, male] = await Promise.all([
      within(source.data),
      source.female && within(source.female),
      source.male && within(source.male),
    ]);
    return { data, female, male };
  };
  return calculator.compute({
    operation: 'prepareSeries',
    key,
    countries,
    inputs: async () => [await Promise.all(sources.map(read)), settings],
  });
}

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
): Promise<Float64Array> {
  return calculator.compute({
    operation: 'indicatorValues',
    key: keyOf(recipe.key, indicator),
    countries: recipe.countries,
    async inputs() {
      const series = await seriesOf(calculator, recipe);
      return [tableShapeOf(series), series.rates, indicator];
    },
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
