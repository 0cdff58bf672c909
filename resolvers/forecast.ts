import { Arg, Args, Ctx, FieldResolver, ID, Int, Query, Resolver, Root } from 'type-graphql';
import { sameForecastFor, type ForecastRecipe, lastObservedYear } from '../src/engine/recipes/forecast.js';
import { forecastFromId, forecastId } from '../src/engine/recipes/ids.js';
import { ownSeries } from '../src/engine/recipes/model.js';
import { needPopulation } from '../src/engine/recipes/revisions.js';
import { indicatorBounds, rateBounds, termIndexBounds } from '../src/engine/results/bounds.js';
import { figureFindings } from '../src/engine/results/figure-findings.js';
import { centralOf, forecastIndicator, forecastLifeTable } from '../src/engine/results/forecast.js';
import { forecastWarnings, inheritedWarnings } from '../src/engine/results/warnings.js';
import { range } from '../src/math/vectors.js';
import { type IndicatorRequest, resolveIndicator } from '../src/mortality/life-table/indicator.js';
import { type LifeTable, resolveLifeTable } from '../src/mortality/life-table/table.js';
import type { Warning } from '../src/mortality/warnings.js';
import type { Context } from '../src/server/context.js';
import { WarningType } from '../schema/data.js';
import { EstimateType, ForecastType, IndexForecastType } from '../schema/forecast.js';
import {
  IndicatorInput,
  LifeExpectancyArgs,
  LifeTableArgs,
  LifeTableType,
  YearsArgs,
} from '../schema/life-table.js';
import { SettingType } from '../schema/model.js';
import { RatioArgs, SelectionArgs, SurfaceEstimateType, SurfaceType } from '../schema/surface.js';
import { about, optional, withDefault } from '../schema/words.js';
import { boundsByLevel, type Estimate, estimatesOf } from './estimate.js';
import { type Axes, chooseYears, divider, orNull, select, type Selection } from './present.js';
import { settingsOf } from './settings.js';
import type { EstimateSelection } from './surface.js';

export function forecastAxes({ model, horizon }: ForecastRecipe): Axes {
  const last = lastObservedYear(model);
  return { years: range(last + 1, last + horizon), ages: ownSeries(model).ages };
}

async function indicatorOf(
  recipe: ForecastRecipe,
  { calculator }: Context,
  request: IndicatorRequest,
  asked: number[] | null | undefined,
): Promise<Estimate[]> {
  const { years, ages } = forecastAxes(recipe);
  const indicator = resolveIndicator(request, ages);
  const chosen = chooseYears(years, asked);
  const values = await forecastIndicator(calculator, recipe, indicator);
  const estimates = estimatesOf(
    years,
    values,
    (level) => indicatorBounds(calculator, recipe, indicator, level),
    (value) => figureFindings(ownSeries(recipe.model), indicator, value),
  );
  return chosen.map((year) => estimates[year - years[0]]);
}

@Resolver(() => ForecastType)
export class ForecastResolver {
  @Query(
    () => ForecastType,
    optional('Opens a forecast by its id. Null where the id is none, or its data were deleted.'),
  )
  async forecast(
    @Ctx() context: Context,
    @Arg('id', () => ID, about('From `Forecast.id`.')) id: string,
  ): Promise<ForecastRecipe | null> {
    return forecastFromId(await context.catalog(), id, context.engine.limits);
  }

  @FieldResolver(
    () => ID,
    about('A permanent link, and what the `simulation` subscription takes. Selecting it computes nothing.'),
  )
  id(@Root() recipe: ForecastRecipe): string {
    return forecastId(recipe);
  }

  @FieldResolver(() => [SettingType], about('Every option as it was applied, defaults included.'))
  settings(@Root() { horizon, options }: ForecastRecipe): SettingType[] {
    return settingsOf({ horizon, ...options });
  }

  @FieldResolver(() => [Int], about("Its years, which follow the series' last."))
  years(@Root() recipe: ForecastRecipe): number[] {
    return forecastAxes(recipe).years;
  }

  @FieldResolver(() => SurfaceEstimateType, about('Future death rates: deaths for each person-year lived.'))
  rates(
    @Root() recipe: ForecastRecipe,
    @Ctx() { calculator }: Context,
    @Args(() => SelectionArgs) asked: SelectionArgs,
  ): EstimateSelection {
    const selection = select(
      forecastAxes(recipe),
      asked,
      async () => (await centralOf(calculator, recipe)).rates,
    );
    return { ...selection, bounds: boundsByLevel((level) => rateBounds(calculator, recipe, level)) };
  }

  @FieldResolver(() => [IndexForecastType], about("One for each of the model's terms, in their order."))
  async indexes(
    @Root() recipe: ForecastRecipe,
    @Ctx() { calculator }: Context,
  ): Promise<IndexForecastType[]> {
    return (await centralOf(calculator, recipe)).indexes.map((index, term) => ({
      ...index,
      aic: orNull(index.aic),
      bic: orNull(index.bic),
      points: estimatesOf(index.years, index.mean, (level) =>
        termIndexBounds(calculator, recipe, term, level),
      ),
    }));
  }

  @FieldResolver(
    () => LifeTableType,
    about(
      "A life table. Observed rates serve for years before the forecast's first; a cohort is projected as far as it needs.",
    ),
  )
  lifeTable(
    @Root() recipe: ForecastRecipe,
    @Ctx() { calculator }: Context,
    @Args(() => LifeTableArgs) asked: LifeTableArgs,
  ): Promise<LifeTable> {
    const { ages, settings } = ownSeries(recipe.model);
    return forecastLifeTable(
      calculator,
      recipe,
      resolveLifeTable(asked, ages, [settings.from, settings.to + recipe.horizon]),
    );
  }

  @FieldResolver(() => [EstimateType], about('The years left to live, on average, in each future year.'))
  lifeExpectancy(
    @Root() recipe: ForecastRecipe,
    @Ctx() context: Context,
    @Args(() => LifeExpectancyArgs) asked: LifeExpectancyArgs,
  ): Promise<Estimate[]> {
    return indicatorOf(recipe, context, asked, asked.years);
  }

  @FieldResolver(() => [EstimateType], about("One figure from each future year's life table."))
  indicator(
    @Root() recipe: ForecastRecipe,
    @Ctx() context: Context,
    @Arg('input', () => IndicatorInput, about('Which figure.')) input: IndicatorInput,
    @Args(() => YearsArgs) { years }: YearsArgs,
  ): Promise<Estimate[]> {
    return indicatorOf(recipe, context, input, years);
  }

  @FieldResolver(
    () => SurfaceType,
    about("These rates divided by another population's, forecast in the same way: male over female, say."),
  )
  async ratioTo(
    @Root() recipe: ForecastRecipe,
    @Ctx() context: Context,
    @Args(() => RatioArgs) asked: RatioArgs,
  ): Promise<Selection> {
    const catalog = await context.catalog();
    const population = needPopulation(catalog, asked.population, 'population');
    const other = sameForecastFor(catalog, recipe, population);
    const divide = divider(forecastAxes(recipe), forecastAxes(other), population.id);
    return select(forecastAxes(recipe), asked, async () => {
      const [top, bottom] = await Promise.all(
        [recipe, other].map((each) => centralOf(context.calculator, each)),
      );
      return divide(top.rates, bottom.rates);
    });
  }

  @FieldResolver(
    () => [WarningType],
    about(
      'What is doubtful about this forecast, the gravest first. It is judged by its own life expectancy too.',
    ),
  )
  warnings(
    @Root() recipe: ForecastRecipe,
    @Ctx() { calculator }: Context,
    @Arg(
      'inherited',
      () => Boolean,
      withDefault(false, 'True adds those of its model and its series, each once.'),
    )
    inherited: boolean,
  ): Promise<Warning[]> {
    return inherited ? inheritedWarnings(calculator, recipe) : forecastWarnings(calculator, recipe);
  }
}
