import { InputError } from '../../common/input-error.js';
import type { Indicator } from '../../mortality/life-table/indicator.js';
import type { ValidationPoint } from '../../mortality/validation/cell.js';
import type { ValidationCell } from '../../mortality/validation/scores.js';
import { keyOf } from '../keys.js';
import { type ForecastRecipe, withinYears } from '../recipes/forecast.js';
import { seriesFromId } from '../recipes/ids.js';
import { ownSeries } from '../recipes/model.js';
import type { SeriesRecipe } from '../recipes/series.js';
import { pathsOf } from '../results/forecast.js';
import { seriesOf } from '../results/series.js';
import { failureOf } from './failure.js';
import { type Grid, type GridRow, upgradeGrid } from './grid.js';
import { CHUNK_MS, type RunHandler, type JobContext } from './handler.js';
import { needForecast } from './simulation.js';

interface RowRecipes {
  forecast: ForecastRecipe;
  observed: SeriesRecipe;
  indicator: Indicator;
}

// A row's cells share its recipes, which are slow to resolve for a large group.
const opened = new WeakMap<GridRow, RowRecipes>();

function recipesOf(row: GridRow, { catalog, limits }: JobContext): RowRecipes {
  const { task } = row;
  if ('failure' in task) throw new InputError(task.failure);
  const known = opened.get(row);
  if (known) return known;
  const forecast = needForecast(catalog, task.forecast, limits);
  // The forecast's id holds the same revisions, so this one opens too.
  const recipes = {
    forecast,
    observed: seriesFromId(catalog, task.observed) as SeriesRecipe,
    indicator: task.indicator,
  };
  opened.set(row, recipes);
  return recipes;
}

function pointsOf(
  grid: Grid,
  recipes: RowRecipes,
  cell: ValidationCell,
  { calculator }: JobContext,
): Promise<ValidationPoint[]> {
  const { observed, indicator } = recipes;
  const { firstYear, jumpOff, population } = cell;
  const { from, to } = observed.settings;
  if (firstYear < from || firstYear > jumpOff || jumpOff >= to) {
    throw new InputError(
      `This cell needs the years ${Math.min(firstYear, jumpOff)}-${jumpOff} and one after them, and the series of ${population} covers ${from}-${to}.`,
    );
  }
  const shared = ownSeries(recipes.forecast.model).settings;
  if (jumpOff < shared.from || jumpOff > shared.to) {
    throw new InputError(`The group's members share only the years ${shared.from}-${shared.to}.`);
  }
  const forecast = withinYears(recipes.forecast, Math.max(firstYear, shared.from), jumpOff);
  const { level, paths, seed } = grid;
  return calculator.compute({
    operation: 'scoreForecast',
    key: keyOf(forecast.key, observed.key, indicator, level, paths, seed),
    countries: forecast.model.countries,
    inputs: async () => [
      await pathsOf(calculator, forecast, seed, 0, paths),
      await seriesOf(calculator, observed),
      indicator,
      level,
    ],
  });
}

function locate({ rows, step }: Grid, position: number): { row: GridRow; jumpOff: number } {
  let [row, offset] = [0, position];
  while (offset >= rows[row].cells) offset -= rows[row++].cells;
  return { row: rows[row], jumpOff: rows[row].firstJumpOff + offset * step };
}

async function cellAt(
  grid: Grid,
  position: number,
  context: JobContext,
  onFault: () => void,
): Promise<ValidationCell> {
  const { row, jumpOff } = locate(grid, position);
  const firstYear = grid.baseLength === null ? row.from : jumpOff - grid.baseLength + 1;
  const cell = {
    position,
    population: row.population,
    model: row.label,
    firstYear,
    jumpOff,
    failure: null,
    points: [],
  };
  try {
    return { ...cell, points: await pointsOf(grid, recipesOf(row, context), cell, context) };
  } catch (error) {
    const { message, isFault } = failureOf(error, context);
    if (isFault) onFault();
    return { ...cell, failure: message };
  }
}

/** Parts hold their cells in the order in which they finished. */
export const VALIDATION: RunHandler<Grid, ValidationCell[], 'VALIDATION'> = {
  kind: 'VALIDATION',
  async perform(grid, { from, segment }, context) {
    const deadline = from === 0 ? 0 : performance.now() + CHUNK_MS;
    const part: ValidationCell[] = [];
    let hasFaults = false;
    do part.push(await cellAt(grid, from + part.length, context, () => (hasFaults = true)));
    while (from + part.length < segment.end && performance.now() < deadline);
    return { part, to: from + part.length, hasFaults };
  },
  merge: (merged, part) => [...merged, ...part],
  upgrade: upgradeGrid,
};
