import { Args, FieldResolver, Float, Resolver, Root } from 'type-graphql';
import { checkLevel } from '../src/engine/recipes/options.js';
import { type Finding, findingWarnings } from '../src/mortality/life-table/reliability.js';
import { gravestFirst, type Warning } from '../src/mortality/warnings.js';
import { WarningType } from '../schema/data.js';
import { LevelArgs } from '../schema/forecast.js';
import { PointType } from '../schema/surface.js';
import { about, optional } from '../schema/words.js';
import { type Bounded, boundAt } from './estimate.js';
import { orNull } from './present.js';

/** A model's index has points too, with no bounds and no findings. */
export type Point = PointType & { findings?(): Finding[] } & (Bounded | { bounds?: undefined });

async function chanceBound(point: Point, side: 'lower' | 'upper', level: number): Promise<number | null> {
  checkLevel(level);
  return point.bounds && point.value !== null ? orNull(await boundAt(point, side, level)) : null;
}

@Resolver(() => PointType)
export class PointResolver {
  @FieldResolver(
    () => Float,
    optional(
      "How far down chance in the counts of deaths may have moved an observed figure. Null without exposures, where a life table rests on no death, and for a model's index.",
    ),
  )
  lower(@Root() point: Point, @Args(() => LevelArgs) { level }: LevelArgs): Promise<number | null> {
    return chanceBound(point, 'lower', level);
  }

  @FieldResolver(() => Float, optional('How far up chance may have moved it. Null where `lower` is.'))
  upper(@Root() point: Point, @Args(() => LevelArgs) { level }: LevelArgs): Promise<number | null> {
    return chanceBound(point, 'upper', level);
  }

  @FieldResolver(
    () => [WarningType],
    about('Where this very figure rests on few deaths, a wide open group or extrapolation.'),
  )
  warnings(@Root() { year, findings }: Point): Warning[] {
    return gravestFirst(findingWarnings([year], [findings?.() ?? []]));
  }
}
