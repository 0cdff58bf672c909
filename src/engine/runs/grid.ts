// Turns the options of a validation into its grid of populations, models and jump-off years. Computes no forecast.
import { InputError } from '../../common/input-error.js';
import {
  type Indicator,
  type IndicatorRequest,
  resolveIndicator,
} from '../../mortality/life-table/indicator.js';
import { methodNamed } from '../../mortality/models/registry.js';
import type { Catalog, Population } from '../../store/catalog.js';
import { checkLimit, type Limits } from '../limits.js';
import { type ForecastRecipe, resolveForecast } from '../recipes/forecast.js';
import { forecastId, seriesFromId, seriesId } from '../recipes/ids.js';
import { ownSeries, resolveModel } from '../recipes/model.js';
import {
  checkLevel,
  checkRange,
  type ForecastRequest,
  type ModelRequest,
  resolveForecastOptions,
  resolveModelOptions,
} from '../recipes/options.js';
import {
  type Loose,
  resolveSeries,
  reviseSeries,
  type SeriesRecipe,
  type SeriesRequest,
} from '../recipes/series.js';
import { needPopulation } from '../recipes/revisions.js';
import { type RunSpec, splitIntoSegments } from './handler.js';
import { needForecast } from './simulation.js';

interface ValidationModel extends Loose<{ options: ModelRequest; forecast: ForecastRequest; label: string }> {
  method: string;
}

export interface ValidationOptions extends Loose<{
  series: SeriesRequest;
  baseLength: number;
  firstJumpOff: number;
  lastJumpOff: number;
}> {
  populations: string[];
  models: ValidationModel[];
  horizon: number;
  step: number;
  indicator: IndicatorRequest;
  level: number;
  paths: number;
  seed: number;
}

/** One population under one model: a cell for each jump-off year. */
export interface GridRow {
  population: string;
  label: string;
  /** The series' first year. */
  from: number;
  firstJumpOff: number;
  cells: number;
  /** The ids of the forecast from all years and of the series that it is compared with; or why there are none. */
  task: { forecast: string; observed: string; indicator: Indicator } | { failure: string };
}

export interface Grid {
  rows: GridRow[];
  baseLength: number | null;
  step: number;
  horizon: number;
  level: number;
  paths: number;
  seed: number;
}

const DEFAULT_BASE_LENGTH = 20;
const MIN_SEGMENT_UNITS = 4;

/** Errors in the options refuse the whole request. Errors in one population's data only fail its cells. */
function checkOptions(options: ValidationOptions, labels: string[], limits: Limits): void {
  const { populations, models, horizon, paths, firstJumpOff, lastJumpOff } = options;
  if (populations.length === 0 || models.length === 0) {
    throw new InputError('A validation needs at least one of populations and one of models.');
  }
  checkLimit(limits, 'gridCells', populations.length * models.length);
  checkRange('horizon', horizon, 1, Infinity);
  checkLimit(limits, 'horizon', horizon);
  checkRange('paths', paths, 0, Infinity);
  checkLimit(limits, 'paths', paths);
  checkRange('step', options.step, 1, Infinity);
  checkRange('baseLength', options.baseLength, 3, 1000);
  checkRange('firstJumpOff', firstJumpOff, 0, 9999);
  checkRange('lastJumpOff', lastJumpOff, firstJumpOff ?? 0, 9999);
  checkLevel(options.level);
  const lastPositions = new Map(labels.map((label, i) => [label, i]));
  const repeated = labels.find((label, i) => lastPositions.get(label) !== i);
  if (repeated !== undefined) {
    throw new InputError(
      `models: two are named ${JSON.stringify(repeated)}, so their scores would mix. Give each its own label.`,
    );
  }
  for (const model of models) {
    resolveModelOptions(methodNamed(model.method), model.options ?? {});
    resolveForecastOptions(methodNamed(model.method), model.forecast ?? {});
  }
}

function attempt<Result>(work: () => Result): Result | InputError {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

function jumpOffs(
  options: ValidationOptions,
  id: string,
  { settings: { from, to } }: SeriesRecipe,
): Pick<GridRow, 'firstJumpOff' | 'cells'> {
  const base = options.baseLength ?? DEFAULT_BASE_LENGTH;
  const firstJumpOff = options.firstJumpOff ?? from + base - 1;
  const last = options.lastJumpOff ?? Math.max(to - options.horizon, options.firstJumpOff ?? -Infinity);
  if (firstJumpOff <= last)
    return { firstJumpOff, cells: Math.floor((last - firstJumpOff) / options.step) + 1 };
  throw new InputError(
    `${id} covers ${from}-${to}, which leaves no jump-off year with ${base} years behind it and ${options.horizon} ahead. Shorten horizon or baseLength, or set firstJumpOff and lastJumpOff.`,
  );
}

function taskOf(
  forecast: ForecastRecipe,
  series: SeriesRecipe,
  indicator: IndicatorRequest,
): GridRow['task'] {
  const { minAge, maxAge } = ownSeries(forecast.model).settings;
  const observed = reviseSeries(series, {
    minAge,
    maxAge,
    outliers: 'KEEP',
    fill: 'NONE',
    smoothing: 'NONE',
  });
  return {
    forecast: forecastId(forecast),
    observed: seriesId(observed),
    indicator: resolveIndicator(indicator, observed.ages),
  };
}

/** A large grid takes seconds to lay out, so `pause` is awaited between its rows. */
export async function validationSpec(
  catalog: Catalog,
  options: ValidationOptions,
  limits: Limits,
  pause: () => Promise<void> | undefined,
): Promise<RunSpec<Grid>> {
  const labels = options.models.map(({ label, method }) => label ?? method);
  checkOptions(options, labels, limits);
  for (const id of options.models.flatMap(({ options }) => options?.group ?? []))
    needPopulation(catalog, id, 'group');
  const populations = [
    ...new Set(options.populations.map((id) => needPopulation(catalog, id, 'populations'))),
  ];
  const spanOf = (population: Population) =>
    attempt(() => {
      const series = resolveSeries(catalog, population, options.series ?? {});
      return { series, ...jumpOffs(options, population.id, series) };
    });
  const spans: ReturnType<typeof spanOf>[] = [];
  for (const population of populations) {
    spans.push(spanOf(population));
    await pause();
  }
  if (spans.every((span) => span instanceof InputError)) throw spans[0];
  const total =
    labels.length * spans.reduce((count, span) => count + (span instanceof InputError ? 1 : span.cells), 0);
  checkLimit(limits, 'gridCells', total);
  checkLimit(limits, 'simulatedValues', total * options.paths * options.horizon);

  const countries = new Set(populations.map(({ country }) => country.code));
  const rowOf = (
    { id, revisions }: Population,
    span: (typeof spans)[number],
    model: ValidationModel,
    label: string,
  ): GridRow => {
    if (span instanceof InputError) {
      const [{ firstYear, lastYear }] = revisions;
      return {
        population: id,
        label,
        from: firstYear,
        firstJumpOff: lastYear,
        cells: 1,
        task: { failure: span.message },
      };
    }
    const { series, ...years } = span;
    const forecast = attempt(() =>
      resolveForecast(
        resolveModel(catalog, series, model.method, model.options ?? {}),
        options.horizon,
        model.forecast ?? {},
        limits,
      ),
    );
    const place = { population: id, label, from: series.settings.from, ...years };
    if (forecast instanceof InputError) return { ...place, task: { failure: forecast.message } };
    for (const code of forecast.model.countries) countries.add(code);
    return { ...place, task: taskOf(forecast, series, options.indicator) };
  };
  const rows: GridRow[] = [];
  for (const [i, population] of populations.entries()) {
    for (const [j, model] of options.models.entries()) {
      rows.push(rowOf(population, spans[i], model, labels[j]));
      await pause();
    }
  }
  const { step, horizon, level, paths, seed } = options;
  return {
    plan: { rows, baseLength: options.baseLength ?? null, step, horizon, level, paths, seed },
    countries: [...countries],
    segments: splitIntoSegments(total, MIN_SEGMENT_UNITS),
  };
}

/** Packs the rows' ids and indicators anew, which spells out the settings that an older version left implicit. */
export function upgradeGrid(grid: Grid, catalog: Catalog, limits: Limits): RunSpec<Grid> {
  const countries = new Set<string>();
  const rows = grid.rows.map((row): GridRow => {
    countries.add(needPopulation(catalog, row.population, 'populations').country.code);
    if ('failure' in row.task) return row;
    const forecast = needForecast(catalog, row.task.forecast, limits);
    for (const code of forecast.model.countries) countries.add(code);
    const observed = seriesFromId(catalog, row.task.observed) as SeriesRecipe;
    // A recipe keeps the id that it was opened from. A copy gets the id that a new request would.
    return { ...row, task: taskOf({ ...forecast }, observed, row.task.indicator) };
  });
  const total = rows.reduce((count, { cells }) => count + cells, 0);
  return {
    plan: { ...grid, rows },
    countries: [...countries],
    segments: splitIntoSegments(total, MIN_SEGMENT_UNITS),
  };
}
