// The computations whose results the memo can hold. None may change its arguments, which are plain data.
import { approximateBounds } from '../mortality/forecast/approximate-bounds.js';
import {
  type Bounds,
  centralForecast,
  centralIndicator,
  exactRateBounds,
  forecastLifeTable,
} from '../mortality/forecast/central.js';
import { bootstrapForecastModels, fitModel, estimateForecastModels } from '../mortality/forecast/estimate.js';
import { excessDeathBounds } from '../mortality/forecast/excess-deaths.js';
import type { Paths } from '../mortality/forecast/paths.js';
import { bootstrapIndexBounds, simulatedRateBounds } from '../mortality/forecast/simulated-bounds.js';
import { simulate, type Simulation, type SimulationRequest } from '../mortality/forecast/simulation.js';
import { chanceBounds } from '../mortality/life-table/chance-bounds.js';
import type { Indicator } from '../mortality/life-table/indicator.js';
import { type ObservedIndicator, observeIndicator } from '../mortality/life-table/observed.js';
import { lifeTable } from '../mortality/life-table/table.js';
import { residuals } from '../mortality/models/residuals.js';
import type { Surface } from '../mortality/population.js';
import type { Series } from '../mortality/series/series.js';
import { shockYears } from '../mortality/series/shocks.js';
import { smoothRates } from '../mortality/series/smoothing.js';
import { scoreForecast } from '../mortality/validation/cell.js';
import { prepared, type SeriesInput } from './series-input.js';

export const OPERATIONS = {
  prepareSeries: prepared,
  smoothByYear: (series: Series): Surface => smoothRates(series, 'MONOTONE_SPLINE').rates,
  shockYears,
  observeIndicator: (series: SeriesInput, indicator: Indicator): ObservedIndicator =>
    observeIndicator(prepared(series), indicator),
  chanceBounds: (
    series: SeriesInput,
    indicator: Indicator,
    years: number[],
    level: number,
  ): Bounds<Float64Array> => chanceBounds(prepared(series), indicator, years, level),
  lifeTable,
  fitModel,
  residuals,
  estimateForecastModels,
  bootstrapForecastModels,
  centralForecast,
  centralIndicator,
  forecastLifeTable,
  exactRateBounds,
  approximateBounds,
  simulatedRateBounds,
  bootstrapIndexBounds,
  excessDeathBounds,
  scoreForecast,
  /** Stops early once `milliseconds` are up. */
  simulate(paths: Paths, request: SimulationRequest, milliseconds: number): Simulation {
    const deadline = performance.now() + milliseconds;
    return simulate(paths, request, { shouldStop: () => performance.now() > deadline });
  },
};

export type OperationName = keyof typeof OPERATIONS;
export type Inputs<Name extends OperationName> = Parameters<(typeof OPERATIONS)[Name]>;
export type Result<Name extends OperationName> = ReturnType<(typeof OPERATIONS)[Name]>;
