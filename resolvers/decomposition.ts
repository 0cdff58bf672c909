import { Args, Ctx, FieldResolver, Resolver, Root } from 'type-graphql';
import { InputError } from '../src/common/input-error.js';
import type { Calculator } from '../src/engine/calculator.js';
import { type ForecastRecipe, lastObservedYear, sameForecastFor } from '../src/engine/recipes/forecast.js';
import { ownSeries } from '../src/engine/recipes/model.js';
import { needPopulation } from '../src/engine/recipes/revisions.js';
import { ownRevision, sameSeriesFor, type SeriesRecipe, snapshotFor } from '../src/engine/recipes/series.js';
import { forecastLifeTable } from '../src/engine/results/forecast.js';
import { observedLifeTable } from '../src/engine/results/series.js';
import { agePosition } from '../src/mortality/ages.js';
import { decompose } from '../src/mortality/life-table/decomposition.js';
import type { LifeTable, LifeTableRequest } from '../src/mortality/life-table/table.js';
import { groupEnd } from '../src/mortality/series/age-groups.js';
import { gravestFirst } from '../src/mortality/warnings.js';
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
}

const observedSide = (calculator: Calculator, series: SeriesRecipe): Side => ({
  series,
  lastYear: series.settings.to,
  lifeTable: (request) => observedLifeTable(calculator, series, request),
});

const forecastSide = (calculator: Calculator, recipe: ForecastRecipe): Side => ({
  series: ownSeries(recipe.model),
  lastYear: lastObservedYear(recipe.model) + recipe.horizon,
  lifeTable: (request) => forecastLifeTable(calculator, recipe, request),
});

async function tableOf(
  { series, lastYear, lifeTable }: Side,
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
  const table = await lifeTable({ year, basis: 'PERIOD', fromAge: age, radix: 1 });
  return {
    ...table,
    warnings: table.warnings.map(({ code, message }) => ({ code, message: `${id}: ${message}` })),
  };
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
    warnings: gravestFirst(tables.flatMap(({ warnings }) => warnings)),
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
