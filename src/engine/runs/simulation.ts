import { InputError } from '../../common/input-error.js';
import { DEFAULT_PATHS } from '../../mortality/forecast/paths.js';
import {
  mergeSimulations,
  type Simulation,
  type SimulationRequest,
} from '../../mortality/forecast/simulation.js';
import { type IndicatorRequest, resolveIndicator } from '../../mortality/life-table/indicator.js';
import type { Catalog } from '../../store/catalog.js';
import type { Chunk } from '../../store/runs/jobs.js';
import { checkLimit, type Limits } from '../limits.js';
import { type ForecastRecipe, isBootstrapped } from '../recipes/forecast.js';
import { forecastFromId, forecastId } from '../recipes/ids.js';
import { ownSeries } from '../recipes/model.js';
import { checkRange } from '../recipes/options.js';
import { pathsOf } from '../results/forecast.js';
import { CHUNK_MS, type RunSpec, splitIntoSegments, type RunHandler } from './handler.js';

export interface SimulationOptions {
  paths: number;
  seed: number;
  indicators: IndicatorRequest[];
  samplePaths: number;
}

interface SimulationPlan extends SimulationRequest {
  forecast: string;
  paths: number;
  seed: number;
}

const MAX_SAMPLE_PATHS = 200;
const FIRST_CHUNK_PATHS = 200;
/** So that even a small simulation uses two cores. */
const MIN_SEGMENT_UNITS = 500;
/** A part costs the same to store and merge whatever its paths, so a long run makes fewer. */
const LONG_RUN_PATHS = 20_000;
const LONG_CHUNK_MS = 300;
/** A chunk holds each value of each path until it is summarised. */
const MAX_CHUNK_VALUES = 500_000;

export function needForecast(catalog: Catalog, id: string, limits: Limits): ForecastRecipe {
  const recipe = forecastFromId(catalog, id, limits);
  if (recipe) return recipe;
  throw new InputError(
    'forecast: this is not the id of a forecast whose data are stored here. Query a forecast for its id.',
  );
}

export function simulationSpec(
  recipe: ForecastRecipe,
  options: SimulationOptions,
  limits: Limits,
): RunSpec<SimulationPlan> {
  const { paths, samplePaths } = options;
  checkRange('paths', paths, 1, Infinity);
  checkLimit(limits, 'paths', paths);
  checkRange('samplePaths', samplePaths, 0, MAX_SAMPLE_PATHS);
  if (options.indicators.length === 0)
    throw new InputError('indicators is empty. Name one, or leave it out for life expectancy.');
  checkLimit(limits, 'indicators', options.indicators.length);
  checkLimit(limits, 'simulatedValues', paths * recipe.horizon * options.indicators.length);
  return uncheckedSpec(recipe, options);
}

function uncheckedSpec(recipe: ForecastRecipe, options: SimulationOptions): RunSpec<SimulationPlan> {
  const { paths, seed, samplePaths } = options;
  const indicators = options.indicators.map((request) =>
    resolveIndicator(request, ownSeries(recipe.model).ages),
  );
  return {
    plan: { forecast: forecastId(recipe), paths, seed, indicators, samplePaths },
    countries: recipe.model.countries,
    segments: splitIntoSegments(paths, MIN_SEGMENT_UNITS),
  };
}

/** The first chunk is short, so that listeners soon get a result. So are chunks that must first refit a bootstrap. */
function maxChunkPaths(recipe: ForecastRecipe, plan: SimulationPlan, { from, segment }: Chunk): number {
  const fitting = Math.ceil(MAX_CHUNK_VALUES / (recipe.horizon * plan.indicators.length));
  if (isBootstrapped(recipe) && from - segment.start < DEFAULT_PATHS) return Math.min(fitting, 80);
  return Math.min(fitting, from === 0 ? FIRST_CHUNK_PATHS : Infinity);
}

export const SIMULATION: RunHandler<SimulationPlan, Simulation, 'SIMULATION'> = {
  kind: 'SIMULATION',
  async perform(plan, chunk, { calculator, catalog, limits }) {
    const recipe = needForecast(catalog, plan.forecast, limits);
    const to = Math.min(chunk.segment.end, chunk.from + maxChunkPaths(recipe, plan, chunk));
    const paths = await pathsOf(calculator, recipe, plan.seed, chunk.from, to);
    const part = await calculator.threads.run(
      'simulate',
      paths,
      plan,
      plan.paths > LONG_RUN_PATHS ? LONG_CHUNK_MS : CHUNK_MS,
    );
    return { part, to: chunk.from + part.paths };
  },
  merge: mergeSimulations,
  // The server that took the request checked it against its own limits.
  upgrade: (plan, catalog, limits) => uncheckedSpec(needForecast(catalog, plan.forecast, limits), plan),
};
