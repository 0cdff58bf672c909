// A forecast's intervals: by a formula where there is one, and else from the default simulation.
import { summaryQuantile } from '../../math/summary.js';
import { vector } from '../../math/vectors.js';
import { agePosition } from '../../mortality/ages.js';
import { canApproximateBounds } from '../../mortality/forecast/approximate-bounds.js';
import { type Bounds, tails } from '../../mortality/forecast/central.js';
import { DEFAULT_PATHS, DEFAULT_SEED, type Paths } from '../../mortality/forecast/paths.js';
import { indexBounds } from '../../mortality/forecast/simulated-bounds.js';
import type { Indicator } from '../../mortality/life-table/indicator.js';
import type { Surface } from '../../mortality/population.js';
import type { Calculator, MaybePromise } from '../calculator.js';
import { keyOf } from '../keys.js';
import { type ForecastRecipe, isBootstrapped } from '../recipes/forecast.js';
import { ownSeries } from '../recipes/model.js';
import { centralOf, pathsOf, forecastModelOf } from './forecast.js';

/** They share nearly all their work, so whoever asks for one gets both. */
export const USUAL_LEVELS = [80, 95];

const defaultPaths = (calculator: Calculator, recipe: ForecastRecipe): Promise<Paths> =>
  pathsOf(calculator, recipe, DEFAULT_SEED, 0, DEFAULT_PATHS);

async function exactRateBounds(
  calculator: Calculator,
  recipe: ForecastRecipe,
  level: number,
): Promise<Bounds<Surface> | null> {
  if (isBootstrapped(recipe)) return null;
  return calculator.compute({
    operation: 'exactRateBounds',
    key: keyOf(recipe.key, level),
    countries: recipe.model.countries,
    inputs: async () => [await forecastModelOf(calculator, recipe), recipe.horizon, level],
  });
}

export async function rateBounds(
  calculator: Calculator,
  recipe: ForecastRecipe,
  level: number,
): Promise<Bounds<Surface>> {
  return (
    (await exactRateBounds(calculator, recipe, level)) ??
    calculator.compute({
      operation: 'simulatedRateBounds',
      key: keyOf(recipe.key, level),
      countries: recipe.model.countries,
      inputs: async () => [await defaultPaths(calculator, recipe), level],
    })
  );
}

async function findIndicatorBounds(
  calculator: Calculator,
  recipe: ForecastRecipe,
  indicator: Indicator,
  level: number,
): Promise<Bounds<Float64Array>> {
  const bySide = (valueAt: (side: keyof Bounds<number>, t: number) => number): Bounds<Float64Array> => ({
    lower: vector(recipe.horizon, (t) => valueAt('lower', t)),
    upper: vector(recipe.horizon, (t) => valueAt('upper', t)),
  });
  const exact = indicator.measure === 'DEATH_RATE' && (await exactRateBounds(calculator, recipe, level));
  if (exact) {
    const x = agePosition(ownSeries(recipe.model).ages, indicator.age, 'age');
    return bySide((side, t) => exact[side][t][x]);
  }
  const levels = USUAL_LEVELS.includes(level) ? USUAL_LEVELS : [level];
  const approximate =
    canApproximateBounds(recipe.model.method, indicator, level) &&
    (await calculator.compute({
      operation: 'approximateBounds',
      key: keyOf(recipe.key, indicator, levels),
      countries: recipe.model.countries,
      inputs: async () => [await forecastModelOf(calculator, recipe), recipe.horizon, indicator, levels],
    }));
  if (approximate) return approximate[levels.indexOf(level)];
  const { fans } = await calculator.compute({
    operation: 'simulate',
    key: keyOf(recipe.key, indicator),
    countries: recipe.model.countries,
    inputs: async () => [
      await defaultPaths(calculator, recipe),
      { indicators: [indicator], samplePaths: 0 },
      Infinity,
    ],
  });
  return bySide((side, t) => summaryQuantile(fans[0].summaries[t], tails(level)[side]));
}

export const indicatorBounds = (
  calculator: Calculator,
  recipe: ForecastRecipe,
  indicator: Indicator,
  level: number,
): MaybePromise<Bounds<Float64Array>> =>
  calculator.derived(`indicatorBounds ${keyOf(recipe.key, indicator, level)}`, () =>
    findIndicatorBounds(calculator, recipe, indicator, level),
  );

export async function termIndexBounds(
  calculator: Calculator,
  recipe: ForecastRecipe,
  term: number,
  level: number,
): Promise<Bounds<Float64Array>> {
  if (!isBootstrapped(recipe))
    return indexBounds([(await centralOf(calculator, recipe)).indexes[term]], level);
  const bounds = await calculator.compute({
    operation: 'bootstrapIndexBounds',
    key: keyOf(recipe.key, level),
    countries: recipe.model.countries,
    inputs: async () => [await defaultPaths(calculator, recipe), level],
  });
  return bounds[term];
}
