import { Args, Ctx, FieldResolver, Resolver, Root } from 'type-graphql';
import { InputError } from '../src/common/input-error.js';
import { severityOf } from '../src/common/warning-codes.js';
import type { Calculator } from '../src/engine/calculator.js';
import { type ForecastRecipe, lastObservedYear, sameForecastFor } from '../src/engine/recipes/forecast.js';
import { ownSeries } from '../src/engine/recipes/model.js';
import { needPopulation } from '../src/engine/recipes/revisions.js';
import { ownRevision, sameSeriesFor, type SeriesRecipe, snapshotFor } from '../src/engine/recipes/series.js';
import { forecastLifeTable } from '../src/engine/results/forecast.js';
import { observedLifeTable } from '../src/engine/results/series.js';
import { inheritedWarnings, seriesWarnings } from '../src/engine/results/warnings.js';
import { agePosition, ageSpan } from '../src/mortality/ages.js';
import { decompose } from '../src/mortality/life-table/decomposition.js';
import { isFinding, USUAL_OPEN_AGE } from '../src/mortality/life-table/reliability.js';
import type { LifeTable, LifeTableRequest } from '../src/mortality/life-table/table.js';
import { groupEnd } from '../src/mortality/series/age-groups.js';
import { gravestFirst, type Warning } from '../src/mortality/warnings.js';
import type { Context } from '../src/server/context.js';
import { DecompositionArgs, DecompositionType } from '../schema/analysis.js';
import { ForecastType } from '../schema/forecast.js';
import { SeriesType } from '../schema/series.js';
import { about } from '../schema/words.js';

/** One side of a decomposition. */
interface Side {
  series: SeriesRecipe;
  lastYear: number;
  lifeTable(request: LifeTableRequest): Promise<LifeTable>;
  /** What is doubtful about the figures of this year, beyond what their life table shows. */
  doubts(year: number): Promise<Warning[]>;
}

const seriesDoubts = async (calculator: Calculator, series: SeriesRecipe): Promise<Warning[]> =>
  (await seriesWarnings(calculator, series)).filter((warning) => !isFinding(warning));

const observedSide = (calculator: Calculator, series: SeriesRecipe): Side => ({
  series,
  lastYear: series.settings.to,
  lifeTable: (request) => observedLifeTable(calculator, series, request),
  doubts: () => seriesDoubts(calculator, series),
});

const forecastSide = (calculator: Calculator, recipe: ForecastRecipe): Side => ({
  series: ownSeries(recipe.model),
  lastYear: lastObservedYear(recipe.model) + recipe.horizon,
  lifeTable: (request) => forecastLifeTable(calculator, recipe, request),
  doubts: (year) =>
    year > lastObservedYear(recipe.model)
      ? inheritedWarnings(calculator, recipe)
      : seriesDoubts(calculator, ownSeries(recipe.model)),
});

async function tableOf(
  { series, lastYear, lifeTable, doubts }: Side,
  argument: string,
  year: number,
  age: number,
): Promise<LifeTable> {
  const { id } = ownRevision(series).population;
  if (year < series.settings.from || year > lastYear) {
    throw new InputError(
      `${argument}: ${id} has the years ${series.settings.from}-${lastYear} under these settings, and not ${year}. Choose one of those.`,
    );
  }
  agePosition(series.ages, age, `age, for ${id}`);
  const [table, further] = await Promise.all([
    lifeTable({ year, basis: 'PERIOD', fromAge: age, radix: 1 }),
    doubts(year),
  ]);
  const warnings = [...table.warnings, ...further.filter(({ code }) => severityOf(code) !== 'NOTE')];
  return {
    ...table,
    warnings: warnings.map(({ code, message }) => ({ code, message: `${id}: ${message}` })),
  };
}

/** The other population gets this series' settings, which may be less than its own series would have. */
function sharedSettingWarnings({ series }: Side, other: Side): Warning[] {
  const { population, lastYear, ages } = ownRevision(other.series);
  if (population === ownRevision(series).population) return [];
  const { from, to, maxAge } = other.series.settings;
  const isForecast = other.lastYear > to;
  const cuts = [
    ...(isForecast && to < lastYear ? [`years, ${from}-${to}`] : []),
    ...(maxAge < Math.min(USUAL_OPEN_AGE, ages[ages.length - 1].age)
      ? [`ages, ${ageSpan(other.series.ages)}`]
      : []),
  ];
  const message = `${population.id} was cut to this series' ${cuts.join(', and ')}. Its life expectancy may differ from the one that all of its data give.`;
  return cuts.length > 0 ? [{ code: 'OTHER_POPULATION_CUT', message }] : [];
}

async function decompositionOf(own: Side, other: Side, asked: DecompositionArgs): Promise<DecompositionType> {
  const { year, against, againstYear } = asked;
  if ((against ?? againstYear ?? null) === null) {
    throw new InputError(
      'A decomposition needs something to compare with. Give against, againstYear or both.',
    );
  }
  const age = asked.age ?? own.series.ages[0].age;
  const tables = await Promise.all([
    tableOf(own, 'year', year, age),
    tableOf(other, typeof againstYear === 'number' ? 'againstYear' : 'against', againstYear ?? year, age),
  ]);
  // What a table adds beyond the data is one group.
  const lastAge = Math.min(...[own, other].map(({ series: { ages } }) => groupEnd(ages[ages.length - 1])));
  return {
    ...decompose(...tables, lastAge),
    warnings: gravestFirst([
      ...tables.flatMap(({ warnings }) => warnings),
      ...sharedSettingWarnings(own, other),
    ]),
  };
}

@Resolver(() => SeriesType)
export class SeriesDecompositionResolver {
  @FieldResolver(
    () => DecompositionType,
    about("Which ages make this year's life expectancy differ from another population's, or another year's."),
  )
  async decomposition(
    @Root() recipe: SeriesRecipe,
    @Ctx() context: Context,
    @Args(() => DecompositionArgs) asked: DecompositionArgs,
  ): Promise<DecompositionType> {
    const catalog = await context.catalog();
    const population = typeof asked.against === 'string' && needPopulation(catalog, asked.against, 'against');
    const other = population ? sameSeriesFor(snapshotFor(catalog, recipe), recipe, population) : recipe;
    return decompositionOf(
      observedSide(context.calculator, recipe),
      observedSide(context.calculator, other),
      asked,
    );
  }
}

@Resolver(() => ForecastType)
export class ForecastDecompositionResolver {
  @FieldResolver(
    () => DecompositionType,
    about(
      'As `Series.decomposition`, for an observed or a future year. The other population is forecast in the same way.',
    ),
  )
  async decomposition(
    @Root() recipe: ForecastRecipe,
    @Ctx() context: Context,
    @Args(() => DecompositionArgs) asked: DecompositionArgs,
  ): Promise<DecompositionType> {
    const catalog = await context.catalog();
    const population = typeof asked.against === 'string' && needPopulation(catalog, asked.against, 'against');
    const other = population ? sameForecastFor(catalog, recipe, population) : recipe;
    return decompositionOf(
      forecastSide(context.calculator, recipe),
      forecastSide(context.calculator, other),
      asked,
    );
  }
}
