import { Args, FieldResolver, Float, Resolver, Root } from 'type-graphql';
import { checkLevel } from '../src/engine/recipes/options.js';
import type { Bounds } from '../src/mortality/forecast/central.js';
import { EstimateType, LevelArgs } from '../schema/forecast.js';
import { about } from '../schema/words.js';

/** Fetches the bounds of each level once, so that fifty years share one lookup. */
export function boundsByLevel<Values>(
  fetch: (level: number) => Promise<Bounds<Values>>,
): (level: number) => Promise<Bounds<Values>> {
  const fetched = new Map<number, Promise<Bounds<Values>>>();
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
  bounds(level: number): Promise<Bounds<Float64Array>>;
}

export const boundAt = async (
  { bounds, position }: Bounded,
  side: keyof Bounds<unknown>,
  level: number,
): Promise<number> => (await bounds(level))[side][position];

export type Estimate = EstimateType & Bounded;

export function estimatesOf(years: number[], values: Float64Array, fetch: Estimate['bounds']): Estimate[] {
  const bounds = boundsByLevel(fetch);
  return years.map((year, position) => ({ year, value: values[position], position, bounds }));
}

@Resolver(() => EstimateType)
export class EstimateResolver {
  @FieldResolver(() => Float, about("The interval's lower end."))
  lower(@Root() estimate: Estimate, @Args(() => LevelArgs) { level }: LevelArgs): Promise<number> {
    return boundAt(estimate, 'lower', level);
  }

  @FieldResolver(() => Float, about("The interval's upper end."))
  upper(@Root() estimate: Estimate, @Args(() => LevelArgs) { level }: LevelArgs): Promise<number> {
    return boundAt(estimate, 'upper', level);
  }
}
