import { Args, FieldResolver, Float, Resolver, Root } from 'type-graphql';
import type { MaybePromise } from '../src/engine/calculator.js';
import { checkLevel } from '../src/engine/recipes/options.js';
import type { Bounds } from '../src/mortality/forecast/central.js';
import { EstimateType, LevelArgs } from '../schema/forecast.js';
import { about } from '../schema/words.js';

/** Fetches the bounds of each level once, so that fifty years share one lookup. */
export function boundsByLevel<Fetched>(fetch: (level: number) => Fetched): (level: number) => Fetched {
  const fetched = new Map<number, Fetched>();
  return (level) => {
    checkLevel(level);
    const bounds = fetched.get(level) ?? fetch(level);
    fetched.set(level, bounds);
    return bounds;
  };
}

/** One of several figures whose bounds are computed together. */
export interface Bounded {
  position: number;
  bounds(level: number): MaybePromise<Bounds<Float64Array>>;
}

/** Bounds that are at hand are given without a promise, which graphql-js completes several times as fast. */
export function boundAt(
  { bounds, position }: Bounded,
  side: keyof Bounds<unknown>,
  level: number,
): MaybePromise<number> {
  const found = bounds(level);
  return found instanceof Promise ? found.then((loaded) => loaded[side][position]) : found[side][position];
}

export type Estimate = EstimateType & Bounded;

export function estimatesOf(years: number[], values: Float64Array, fetch: Estimate['bounds']): Estimate[] {
  const bounds = boundsByLevel(fetch);
  return years.map((year, position) => ({ year, value: values[position], position, bounds }));
}

@Resolver(() => EstimateType)
export class EstimateResolver {
  @FieldResolver(() => Float, about("The interval's lower end."))
  lower(@Root() estimate: Estimate, @Args(() => LevelArgs) { level }: LevelArgs): MaybePromise<number> {
    return boundAt(estimate, 'lower', level);
  }

  @FieldResolver(() => Float, about("The interval's upper end."))
  upper(@Root() estimate: Estimate, @Args(() => LevelArgs) { level }: LevelArgs): MaybePromise<number> {
    return boundAt(estimate, 'upper', level);
  }
}
