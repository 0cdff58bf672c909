// A row's recipes in a form that can be sent to a thread: a method holds functions, and a revision leads through its
// country to all that country's other populations.
import { methodNamed } from '../../mortality/models/registry.js';
import type { Country, Revision } from '../../store/catalog.js';
import type { ForecastRecipe } from '../recipes/forecast.js';
import type { ModelRecipe } from '../recipes/model.js';
import type { SeriesRecipe } from '../recipes/series.js';
import type { RowRecipes } from '../runs/comparison-row.js';

export type ForecastRow = RowRecipes & { forecast: ForecastRecipe };

export type PortableRow = Omit<RowRecipes, 'forecast'> & {
  forecast: Omit<ForecastRecipe, 'model'> & { model: Omit<ModelRecipe, 'method'> & { method: string } };
};

/** Makes each object's copy once, so that what was shared stays shared. */
function once<Original extends object>(copy: (original: Original) => Original): typeof copy {
  const copies = new Map<Original, Original>();
  return (original) => {
    if (!copies.has(original)) copies.set(original, copy(original));
    return copies.get(original) as Original;
  };
}

/** `copyOf` gives the revision that stands for one of the catalog's in `rows`. */
export function toPortable(given: ForecastRow[]): {
  rows: PortableRow[];
  copyOf(revision: Revision): Revision;
} {
  const country = once<Country>((original) => ({ ...original, populations: [] }));
  const copyOf = once<Revision>(({ population, ...rest }) => ({
    ...rest,
    population: { ...population, country: country(population.country), revisions: [] },
  }));
  const series = once<SeriesRecipe>((recipe) => ({
    ...recipe,
    sources: recipe.sources.map(({ data, female, male }) => ({
      data: copyOf(data),
      female: female && copyOf(female),
      male: male && copyOf(male),
    })),
  }));
  const rows = given.map(({ forecast: { model, ...forecast }, ...row }) => ({
    ...row,
    series: series(row.series),
    forecast: {
      ...forecast,
      model: {
        ...model,
        method: model.method.id,
        members: model.members.map(series),
        given: series(model.given),
      },
    },
  }));
  return { rows, copyOf };
}

export const fromPortable = ({ forecast: { model, ...forecast }, ...row }: PortableRow): ForecastRow => ({
  ...row,
  forecast: { ...forecast, model: { ...model, method: methodNamed(model.method) } },
});
