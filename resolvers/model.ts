import { Arg, Args, Ctx, FieldResolver, Float, ID, Int, Query, Resolver, Root } from 'type-graphql';
import { type ForecastRecipe, resolveForecast, resolveHorizon } from '../src/engine/recipes/forecast.js';
import { modelFromId, modelId } from '../src/engine/recipes/ids.js';
import { memberIds, type ModelRecipe, ownSeries } from '../src/engine/recipes/model.js';
import { acceptedOptions } from '../src/engine/recipes/options.js';
import type { SeriesRecipe } from '../src/engine/recipes/series.js';
import { fitOf, residualsOf, yearsFitted } from '../src/engine/results/model.js';
import { modelWarnings } from '../src/engine/results/warnings.js';
import { METHODS } from '../src/mortality/models/registry.js';
import type { ResidualKind } from '../src/mortality/models/residuals.js';
import type { Warning } from '../src/mortality/warnings.js';
import type { Context } from '../src/server/context.js';
import { WarningType } from '../schema/data.js';
import { MethodEnum, ResidualKindEnum } from '../schema/enums.js';
import { ForecastArgs, ForecastType } from '../schema/forecast.js';
import {
  ConstantType,
  DiagnosticsType,
  MethodInfoType,
  ModelType,
  SettingType,
  TermType,
} from '../schema/model.js';
import { SeriesType } from '../schema/series.js';
import { SelectionArgs, SurfaceType } from '../schema/surface.js';
import { about, optional, withDefault } from '../schema/words.js';
import { pointsOf, select, type Selection } from './present.js';
import { settingsOf } from './settings.js';

@Resolver(() => ModelType)
export class ModelResolver {
  @Query(
    () => ModelType,
    optional('Opens a model by its id. Null where the id is none, or its data were deleted.'),
  )
  async model(
    @Ctx() context: Context,
    @Arg('id', () => ID, about('From `Model.id`.')) id: string,
  ): Promise<ModelRecipe | null> {
    return modelFromId(await context.catalog(), id);
  }

  @Query(() => [MethodInfoType], about('Every method of forecasting, with what it needs and accepts.'))
  methods(): MethodInfoType[] {
    return METHODS.map((each) => ({
      ...each,
      method: each.id,
      options: acceptedOptions(each),
      forecastOptions: Object.keys(each.forecastOptions),
    }));
  }

  @FieldResolver(
    () => ID,
    about("A permanent link. It names all inputs, among them the revision of each population's data."),
  )
  id(@Root() recipe: ModelRecipe): string {
    return modelId(recipe);
  }

  @FieldResolver(
    () => SeriesType,
    about(
      'The data that it was given. In a group, they are cut to the years and ages that all members share.',
    ),
  )
  series(@Root() recipe: ModelRecipe): SeriesRecipe {
    return ownSeries(recipe);
  }

  @FieldResolver(() => MethodEnum, about('Its method.'))
  method(@Root() { method }: ModelRecipe): string {
    return method.id;
  }

  @FieldResolver(
    () => [SettingType],
    about('Every option as it was applied, defaults and estimated ones included.'),
  )
  async settings(@Root() recipe: ModelRecipe, @Ctx() { calculator }: Context): Promise<SettingType[]> {
    const { applied } = await fitOf(calculator, recipe);
    return settingsOf({ ...recipe.options, ...applied, group: recipe.method.group && memberIds(recipe) });
  }

  @FieldResolver(() => Int, about('The first year that it learned from.'))
  async firstYear(@Root() recipe: ModelRecipe, @Ctx() { calculator }: Context): Promise<number> {
    return Math.min(...(await yearsFitted(calculator, recipe)));
  }

  @FieldResolver(() => Int, about('The last year that it learned from.'))
  async lastYear(@Root() recipe: ModelRecipe, @Ctx() { calculator }: Context): Promise<number> {
    return Math.max(...(await yearsFitted(calculator, recipe)));
  }

  @FieldResolver(
    () => [Float],
    optional('a(x): the typical log death rate at each age of the series. Null where the model has none.'),
  )
  async ageProfile(@Root() recipe: ModelRecipe, @Ctx() { calculator }: Context): Promise<number[] | null> {
    const { ageProfile } = await fitOf(calculator, recipe);
    return ageProfile && [...ageProfile];
  }

  @FieldResolver(
    () => [TermType],
    about(
      'What changes over time: the terms over calendar years in order, then the one over years of birth.',
    ),
  )
  async terms(@Root() recipe: ModelRecipe, @Ctx() { calculator }: Context): Promise<TermType[]> {
    const { terms } = await fitOf(calculator, recipe);
    return terms.map(({ name, kind, ageResponse, years, index }) => ({
      name,
      kind,
      ageResponse: [...ageResponse],
      index: pointsOf(years, index),
    }));
  }

  @FieldResolver(
    () => [ConstantType],
    about("Single fitted numbers: a stratum's effect, a smoothing weight, a member's share."),
  )
  async constants(@Root() recipe: ModelRecipe, @Ctx() { calculator }: Context): Promise<ConstantType[]> {
    return (await fitOf(calculator, recipe)).constants;
  }

  @FieldResolver(
    () => SurfaceType,
    about('The death rates as the model has them, from its first year. Null in years that had no weight.'),
  )
  async fitted(
    @Root() recipe: ModelRecipe,
    @Ctx() { calculator }: Context,
    @Args(() => SelectionArgs) asked: SelectionArgs,
  ): Promise<Selection> {
    const { years, fitted } = await fitOf(calculator, recipe);
    return select({ years, ages: ownSeries(recipe).ages }, asked, async () => fitted);
  }

  @FieldResolver(
    () => SurfaceType,
    about('How far each observed rate lies above the fitted one. Patterns here are what the model misses.'),
  )
  async residuals(
    @Root() recipe: ModelRecipe,
    @Ctx() { calculator }: Context,
    @Arg('kind', () => ResidualKindEnum, withDefault('LOG_RATE', 'How the gap is measured.'))
    kind: ResidualKind,
  ): Promise<Selection> {
    const { years } = await fitOf(calculator, recipe);
    return select({ years, ages: ownSeries(recipe).ages }, {}, () => residualsOf(calculator, recipe, kind));
  }

  @FieldResolver(() => DiagnosticsType, about('How well it fits.'))
  async diagnostics(@Root() recipe: ModelRecipe, @Ctx() { calculator }: Context): Promise<DiagnosticsType> {
    const { diagnostics } = await fitOf(calculator, recipe);
    const defined = Object.entries(diagnostics).filter(
      ([, value]) => typeof value !== 'number' || Number.isFinite(value),
    );
    return Object.fromEntries(defined) as unknown as DiagnosticsType;
  }

  @FieldResolver(() => ForecastType, about("Forecasts the years after the series' last."))
  forecast(
    @Root() recipe: ModelRecipe,
    @Ctx() { engine }: Context,
    @Args(() => ForecastArgs) asked: ForecastArgs,
  ): ForecastRecipe {
    return resolveForecast(recipe, resolveHorizon(recipe, asked), asked.options ?? {}, engine.limits);
  }

  @FieldResolver(
    () => [WarningType],
    about('What the fitting did to the data, or found doubtful. Those of the series are its own.'),
  )
  warnings(@Root() recipe: ModelRecipe, @Ctx() { calculator }: Context): Promise<Warning[]> {
    return modelWarnings(calculator, recipe);
  }
}
