import { Args, FieldResolver, Float, Resolver, Root } from 'type-graphql';
import type { MaybePromise } from '../src/engine/calculator.js';
import { checkLevel } from '../src/engine/recipes/options.js';
import type { Bounds } from '../src/mortality/forecast/central.js';
import { type Finding, findingWarnings } from '../src/mortality/life-table/reliability.js';
import type { Warning } from '../src/mortality/warnings.js';
import { WarningType } from '../schema/data.js';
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

/** An index's estimates have no findings. */
export type Estimate = EstimateType & Bounded & { findings?(value: number): Finding[] };

export function estimatesOf(
  years: number[],
  values: Float64Array,
  fetch: Estimate['bounds'],
  findings?: Estimate['findings'],
): Estimate[] {
  const bounds = boundsByLevel(fetch);
  return years.map((year, position) => ({ year, value: values[position], position, bounds, findings }));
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

  @FieldResolver(
    () => [WarningType],
    about(
      "Where this very figure lies in an open group. `Forecast.warnings` holds what concerns all of a forecast's.",
    ),
  )
  warnings(@Root() { year, value, findings }: Estimate): Warning[] {
    return findingWarnings([year], [findings?.(value) ?? []]);
  }
}
