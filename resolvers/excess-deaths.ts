import { Args, Ctx, FieldResolver, Float, Resolver, Root } from 'type-graphql';
import type { MaybePromise } from '../src/engine/calculator.js';
import type { ForecastRecipe } from '../src/engine/recipes/forecast.js';
import { excessDeathsOf } from '../src/engine/results/excess-deaths.js';
import type { Context } from '../src/server/context.js';
import { ExcessDeathsArgs, ExcessDeathsType } from '../schema/analysis.js';
import { ForecastType, LevelArgs } from '../schema/forecast.js';
import { about } from '../schema/words.js';
import { type Bounded, boundAt, boundsByLevel } from './estimate.js';

@Resolver(() => ForecastType)
export class ForecastExcessResolver {
  @FieldResolver(
    () => [ExcessDeathsType],
    about(
      'One for each forecast year in which the population has since observed all these ages. End the series before the years of interest. Needs exposures.',
    ),
  )
  async excessDeaths(
    @Root() recipe: ForecastRecipe,
    @Ctx() { calculator }: Context,
    @Args(() => ExcessDeathsArgs) limits: ExcessDeathsArgs,
  ): Promise<(ExcessDeathsType & Bounded)[]> {
    const found = await excessDeathsOf(calculator, recipe, limits);
    const bounds = boundsByLevel(found.bounds);
    return found.years.map(({ year, observed, expected }, position) => {
      const excess = observed - expected;
      return { year, observed, expected, excess, percent: (100 * excess) / expected, position, bounds };
    });
  }
}

@Resolver(() => ExcessDeathsType)
export class ExcessDeathsResolver {
  @FieldResolver(
    () => Float,
    about("The lower end of the excess's interval: the forecast's own, with chance in the count."),
  )
  lower(@Root() excess: Bounded, @Args(() => LevelArgs) { level }: LevelArgs): MaybePromise<number> {
    return boundAt(excess, 'lower', level);
  }

  @FieldResolver(() => Float, about('The upper end of that interval.'))
  upper(@Root() excess: Bounded, @Args(() => LevelArgs) { level }: LevelArgs): MaybePromise<number> {
    return boundAt(excess, 'upper', level);
  }
}
