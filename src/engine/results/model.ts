// The numbers behind a model's recipe.
import type { Fit, Sample } from '../../mortality/models/fit.js';
import type { ResidualKind } from '../../mortality/models/residuals.js';
import type { Surface } from '../../mortality/population.js';
import { isPreparedYearByYear } from '../../mortality/series/prepare.js';
import { sliceYears } from '../../mortality/series/series.js';
import { describeYears, type Warning } from '../../mortality/warnings.js';
import type { Calculator } from '../calculator.js';
import { keyOf } from '../keys.js';
import { type ModelRecipe, ownSeries } from '../recipes/model.js';
import { leftOutWarnings } from '../recipes/group-members.js';
import { LONG_HISTORY_YEARS, ownRevision, reviseSeries, type SeriesRecipe } from '../recipes/series.js';
import { seriesOf, smoothedRatesOf } from './series.js';

/** A grid's fits are many and quick, and their cells are stored. Only a group's, which cells share, are kept too. */
export const storedFor = ({ window, members, countries }: ModelRecipe): string[] | null =>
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

/** What each member learns from. A year that one member lacks is left out for all. */
export async function samplesOf(calculator: Calculator, recipe: ModelRecipe): Promise<Sample[]> {
  const samples = await Promise.all(recipe.members.map((member) => sampleOf(calculator, recipe, member)));
  const excludedYears = samples[0].years.filter((year) =>
    samples.some((each) => each.excludedYears.includes(year)),
  );
  return samples.map((sample) => ({ ...sample, excludedYears }));
}

export function fitsOf(calculator: Calculator, recipe: ModelRecipe): Promise<Fit[]> {
  return calculator.compute({
    operation: 'fitModel',
    key: recipe.key,
    countries: storedFor(recipe),
    inputs: async () => [recipe.method.id, await samplesOf(calculator, recipe), recipe.options],
  });
}

export const fitOf = async (calculator: Calculator, recipe: ModelRecipe): Promise<Fit> =>
  (await fitsOf(calculator, recipe))[recipe.member];

/** The years that the model learned from. */
export async function yearsFitted(calculator: Calculator, recipe: ModelRecipe): Promise<number[]> {
  const [{ years }, [{ excludedYears }]] = await Promise.all([
    fitOf(calculator, recipe),
    samplesOf(calculator, recipe),
  ]);
  return years.filter((year) => !excludedYears.includes(year));
}

function historyWarnings({ given: { asked } }: ModelRecipe, years: number[]): Warning[] {
  if (asked?.from !== null || years.length <= LONG_HISTORY_YEARS) return [];
  const message = `No first year was given, so the model is fitted to all ${years.length} years from ${years[0]}. Mortality then changed at other ages and for other reasons than it does today. Set from, to 1950 or later for most purposes.`;
  return [{ code: 'LONG_HISTORY', message }];
}

export async function modelWarnings(calculator: Calculator, recipe: ModelRecipe): Promise<Warning[]> {
  const { warnings, years } = await fitOf(calculator, recipe);
  const members = await Promise.all(recipe.members.map((member) => seriesOf(calculator, member)));
  const gaps = members.flatMap(({ excludedYears }, i): Warning[] => {
    const lacking = excludedYears.filter((year) => !members[recipe.member].excludedYears.includes(year));
    const { id } = ownRevision(recipe.members[i]).population;
    const message = `${id} has no data for ${describeYears(lacking)}, so the whole group leaves those years out.`;
    return lacking.length > 0 ? [{ code: 'GROUP_CUT', message }] : [];
  });
  return [
    ...recipe.warnings,
    ...leftOutWarnings(recipe.leftOut),
    ...gaps,
    ...historyWarnings(recipe, years),
    ...warnings,
  ];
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
