// The numbers behind a model's recipe.
import type { Fit, Sample } from '../../mortality/models/fit.js';
import type { ResidualKind } from '../../mortality/models/residuals.js';
import type { Surface } from '../../mortality/population.js';
import { isPreparedYearByYear } from '../../mortality/series/prepare.js';
import { sliceYears } from '../../mortality/series/series.js';
import { type Calculator, memoKey } from '../calculator.js';
import { keyOf } from '../keys.js';
import { type ModelRecipe, ownSeries } from '../recipes/model.js';
import { ownRevision, reviseSeries, type SeriesRecipe } from '../recipes/series.js';
import { seriesOf, smoothedRatesOf } from './series.js';

/** Null keeps a fit out of Postgres. That is for one population's fit in a validation, whose scores are stored instead. */
export const memoCountries = ({ window, members, countries }: ModelRecipe): string[] | null =>
  window && members.length === 1 ? null : countries;

async function sampleOf(
  calculator: Calculator,
  { method, window }: ModelRecipe,
  member: SeriesRecipe,
): Promise<Sample> {
  const [from, to] = window ?? [member.settings.from, member.settings.to];
  // Where no year's preparation looks at another, all of a grid's windows are cut from one series.
  const recipe =
    !window || isPreparedYearByYear(member.settings) ? member : reviseSeries(member, { from, to });
  const [series, smoothed] = await Promise.all([
    seriesOf(calculator, recipe),
    method.smoothsByYear ? smoothedRatesOf(calculator, recipe) : null,
  ]);
  return {
    ...sliceYears(series, from, to),
    population: ownRevision(member).population.id,
    smoothed: smoothed && smoothed.slice(from - series.years[0], to - series.years[0] + 1),
  };
}

/** What each member learns from. A year that one member lacks is left out for all, unless the method allows gaps. */
export async function samplesOf(calculator: Calculator, recipe: ModelRecipe): Promise<Sample[]> {
  const samples = await Promise.all(recipe.members.map((member) => sampleOf(calculator, recipe, member)));
  if (recipe.method.group?.allowsOwnGaps) return samples;
  const excludedYears = samples[0].years.filter((year) =>
    samples.some((each) => each.excludedYears.includes(year)),
  );
  return samples.map((sample) => ({ ...sample, excludedYears }));
}

export const fitKey = ({ key }: ModelRecipe): string => memoKey('fitModel', key);

export function fitsOf(calculator: Calculator, recipe: ModelRecipe): Promise<Fit[]> {
  return calculator.compute({
    operation: 'fitModel',
    key: recipe.key,
    countries: memoCountries(recipe),
    inputs: async () => [recipe.method.id, await samplesOf(calculator, recipe), recipe.options],
  });
}

export const fitOf = async (calculator: Calculator, recipe: ModelRecipe): Promise<Fit> =>
  (await fitsOf(calculator, recipe))[recipe.member];

/** The years that the model learned from. */
export async function yearsFitted(calculator: Calculator, recipe: ModelRecipe): Promise<number[]> {
  const [{ years }, samples] = await Promise.all([fitOf(calculator, recipe), samplesOf(calculator, recipe)]);
  const learned = years.filter((year) => !samples[recipe.member].excludedYears.includes(year));
  // A member that the group's fit could not use may have no year of its own.
  return learned.length > 0 ? learned : years;
}

export function residualsOf(
  calculator: Calculator,
  recipe: ModelRecipe,
  kind: ResidualKind,
): Promise<Surface> {
  return calculator.compute({
    operation: 'residuals',
    key: keyOf(recipe.key, recipe.member, kind),
    countries: recipe.countries,
    inputs: async () => [
      await fitOf(calculator, recipe),
      await seriesOf(calculator, ownSeries(recipe)),
      kind,
    ],
  });
}
