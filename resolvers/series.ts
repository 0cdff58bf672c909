import { Arg, Args, Ctx, FieldResolver, ID, Int, Query, Resolver, Root } from 'type-graphql';
import { seriesFromId, seriesId } from '../src/engine/recipes/ids.js';
import { type ModelRecipe, resolveModel } from '../src/engine/recipes/model.js';
import { ownRevision, sameSeriesFor, type SeriesRecipe, snapshotFor } from '../src/engine/recipes/series.js';
import { needPopulation } from '../src/engine/recipes/revisions.js';
import {
  observedBounds,
  observedIndicator,
  observedLifeTable,
  seriesOf,
  shockYearsOf,
} from '../src/engine/results/series.js';
import { seriesWarnings } from '../src/engine/results/warnings.js';
import { range } from '../src/math/vectors.js';
import { type IndicatorRequest, resolveIndicator } from '../src/mortality/life-table/indicator.js';
import { type LifeTable, resolveLifeTable } from '../src/mortality/life-table/table.js';
import type { Warning } from '../src/mortality/warnings.js';
import type { Finding } from '../src/mortality/life-table/reliability.js';
import { figureFindings } from '../src/engine/results/figure-findings.js';
import type { Context } from '../src/server/context.js';
import type { Population, Revision } from '../src/store/catalog.js';
import { PopulationType, RevisionType, WarningType } from '../schema/data.js';
import { MethodEnum } from '../schema/enums.js';
import {
  IndicatorInput,
  LifeExpectancyArgs,
  LifeTableArgs,
  LifeTableType,
  YearsArgs,
} from '../schema/life-table.js';
import { ModelOptions, ModelType } from '../schema/model.js';
import { SeriesType } from '../schema/series.js';
import { PointType, RatioArgs, SelectionArgs, SurfaceType } from '../schema/surface.js';
import { about, optional } from '../schema/words.js';
import { boundsByLevel } from './estimate.js';
import type { Point } from './point.js';
import { type Axes, chooseYears, divider, orNull, select, type Selection } from './present.js';

const axesOf = ({ settings, ages }: SeriesRecipe): Axes => ({
  years: range(settings.from, settings.to),
  ages,
});

function surfaceOf(
  recipe: SeriesRecipe,
  { calculator }: Context,
  asked: SelectionArgs,
  name: 'rates' | 'deaths' | 'exposures',
): Selection {
  return select(axesOf(recipe), asked, async () => (await seriesOf(calculator, recipe))[name] ?? []);
}

async function indicatorOf(
  recipe: SeriesRecipe,
  { calculator }: Context,
  request: IndicatorRequest,
  asked: number[] | null | undefined,
): Promise<Point[]> {
  const indicator = resolveIndicator(request, recipe.ages);
  const years = chooseYears(axesOf(recipe).years, asked);
  const { values, findings } = await observedIndicator(calculator, recipe, indicator);
  const bounds = ownRevision(recipe).hasExposures
    ? boundsByLevel((level) => observedBounds(calculator, recipe, indicator, years, level))
    : undefined;
  return years.map((year, position) => {
    const t = year - recipe.settings.from;
    const doubts = (): Finding[] => [...findings[t], ...figureFindings(recipe, indicator, values[t])];
    return { year, value: orNull(values[t]), findings: doubts, position, bounds };
  });
}

@Resolver(() => SeriesType)
export class SeriesResolver {
  @Query(
    () => SeriesType,
    optional('Opens a series by its id. Null where the id is none, or its data were deleted.'),
  )
  async series(
    @Ctx() context: Context,
    @Arg('id', () => ID, about('From `Series.id`.')) id: string,
  ): Promise<SeriesRecipe | null> {
    return seriesFromId(await context.catalog(), id);
  }

  @FieldResolver(
    () => ID,
    about(
      "A permanent link. It names all inputs, the data's revision among them, so later imports do not change its answers.",
    ),
  )
  id(@Root() recipe: SeriesRecipe): string {
    return seriesId(recipe);
  }

  @FieldResolver(() => PopulationType, about('Whose data it holds.'))
  population(@Root() recipe: SeriesRecipe): Population {
    return ownRevision(recipe).population;
  }

  @FieldResolver(() => RevisionType, about('The state of the data that it uses.'))
  revision(@Root() recipe: SeriesRecipe): Revision {
    return ownRevision(recipe);
  }

  @FieldResolver(() => [Int], about('Its calendar years, with no gap.'))
  years(@Root() recipe: SeriesRecipe): number[] {
    return axesOf(recipe).years;
  }

  @FieldResolver(() => SurfaceType, about('Death rates: deaths for each person-year lived.'))
  rates(
    @Root() recipe: SeriesRecipe,
    @Ctx() context: Context,
    @Args(() => SelectionArgs) asked: SelectionArgs,
  ): Selection {
    return surfaceOf(recipe, context, asked, 'rates');
  }

  @FieldResolver(() => SurfaceType, optional('Numbers of deaths. Null where only rates were imported.'))
  deaths(
    @Root() recipe: SeriesRecipe,
    @Ctx() context: Context,
    @Args(() => SelectionArgs) asked: SelectionArgs,
  ): Selection | null {
    return ownRevision(recipe).hasExposures ? surfaceOf(recipe, context, asked, 'deaths') : null;
  }

  @FieldResolver(
    () => SurfaceType,
    optional('Person-years lived: about the number of people. Null where only rates were imported.'),
  )
  exposures(
    @Root() recipe: SeriesRecipe,
    @Ctx() context: Context,
    @Args(() => SelectionArgs) asked: SelectionArgs,
  ): Selection | null {
    return ownRevision(recipe).hasExposures ? surfaceOf(recipe, context, asked, 'exposures') : null;
  }

  @FieldResolver(
    () => SurfaceType,
    about(
      'These rates divided by those of another population, unpooled, under the same settings: male over female, say.',
    ),
  )
  async ratioTo(
    @Root() recipe: SeriesRecipe,
    @Ctx() context: Context,
    @Args(() => RatioArgs) asked: RatioArgs,
  ): Promise<Selection> {
    const catalog = await context.catalog();
    const population = needPopulation(catalog, asked.population, 'population');
    const other = sameSeriesFor(snapshotFor(catalog, recipe), recipe, population);
    const divide = divider(axesOf(recipe), axesOf(other), population.id);
    return select(axesOf(recipe), asked, async () => {
      const [top, bottom] = await Promise.all(
        [recipe, other].map((each) => seriesOf(context.calculator, each)),
      );
      return divide(top.rates, bottom.rates);
    });
  }

  @FieldResolver(() => LifeTableType, about("One year's life table, or one cohort's."))
  lifeTable(
    @Root() recipe: SeriesRecipe,
    @Ctx() { calculator }: Context,
    @Args(() => LifeTableArgs) asked: LifeTableArgs,
  ): Promise<LifeTable> {
    const { from, to } = recipe.settings;
    return observedLifeTable(calculator, recipe, resolveLifeTable(asked, recipe.ages, [from, to]));
  }

  @FieldResolver(
    () => [PointType],
    about(
      'The years left to live, on average, in each year. Null for a year with no data, or a cohort not fully observed.',
    ),
  )
  lifeExpectancy(
    @Root() recipe: SeriesRecipe,
    @Ctx() context: Context,
    @Args(() => LifeExpectancyArgs) asked: LifeExpectancyArgs,
  ): Promise<PointType[]> {
    return indicatorOf(recipe, context, asked, asked.years);
  }

  @FieldResolver(
    () => [PointType],
    about(
      "One figure from each year's life table. Null for a year with no data, or a cohort not fully observed.",
    ),
  )
  indicator(
    @Root() recipe: SeriesRecipe,
    @Ctx() context: Context,
    @Arg('input', () => IndicatorInput, about('Which figure.')) input: IndicatorInput,
    @Args(() => YearsArgs) { years }: YearsArgs,
  ): Promise<PointType[]> {
    return indicatorOf(recipe, context, input, years);
  }

  @FieldResolver(() => ModelType, about('A model of this series, from which to forecast.'))
  async model(
    @Root() recipe: SeriesRecipe,
    @Ctx() context: Context,
    @Arg('method', () => MethodEnum, about('How to model it.')) method: string,
    @Arg('options', () => ModelOptions, optional("Left out, the method's own defaults."))
    options?: ModelOptions | null,
  ): Promise<ModelRecipe> {
    return resolveModel(await context.catalog(), recipe, method, options ?? {});
  }

  @FieldResolver(
    () => [Int],
    about(
      "Years in which mortality stood far above its trend, as in a war or a pandemic. They are found from the series' own years.",
    ),
  )
  shockYears(@Root() recipe: SeriesRecipe, @Ctx() { calculator }: Context): Promise<number[]> {
    return shockYearsOf(calculator, recipe);
  }

  @FieldResolver(
    () => [WarningType],
    about('What was done to the data, and what is doubtful about its life tables.'),
  )
  warnings(@Root() recipe: SeriesRecipe, @Ctx() { calculator }: Context): Promise<Warning[]> {
    return seriesWarnings(calculator, recipe);
  }
}
