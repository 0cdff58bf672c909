// What is read from a forecast without simulating.
import { normalQuantile } from '../../math/special.js';
import { type Indicator, indicatorValues, yearsBeyond } from '../life-table/indicator.js';
import { type LifeTable, lifeTable, type LifeTableRequest } from '../life-table/table.js';
import type { Surface } from '../population.js';
import type { Series } from '../series/series.js';
import type { Warning } from '../warnings.js';
import { openGroupWarnings, plausibilityWarnings } from './plausibility.js';
import type { IndexProjection } from './projection.js';
import { checkFinite, projectModel, type ForecastModel } from './forecast-model.js';

export interface CentralForecast {
  rates: Surface;
  indexes: IndexProjection[];
  warnings: Warning[];
}

export function centralForecast(forecastModel: ForecastModel, horizon: number): CentralForecast {
  const projection = projectModel(forecastModel, horizon);
  const warnings = [
    ...forecastModel.warnings,
    ...plausibilityWarnings(projection, forecastModel.ages, forecastModel.lastYear),
    ...openGroupWarnings(forecastModel, projection.rates[horizon - 1], forecastModel.lastYear + horizon),
  ];
  return { rates: projection.rates, indexes: projection.indexes, warnings };
}

export function centralIndicator(
  forecastModel: ForecastModel,
  horizon: number,
  indicator: Indicator,
): Float64Array {
  const { rates } = projectModel(forecastModel, horizon + yearsBeyond(indicator, forecastModel.ages));
  return checkFinite(indicatorValues(forecastModel, rates, indicator, horizon), forecastModel);
}

/** Observed rates serve for the years before the forecast's first. A cohort is projected as far as it needs. */
export function forecastLifeTable(
  forecastModel: ForecastModel,
  observed: Series,
  request: LifeTableRequest,
): LifeTable {
  const { ages, lastYear } = forecastModel;
  const lastNeeded =
    request.year + (request.basis === 'COHORT' ? ages[ages.length - 1].age - request.fromAge : 0);
  const projected = lastNeeded > lastYear ? projectModel(forecastModel, lastNeeded - lastYear).rates : [];
  const rates = [...observed.rates, ...projected.map((row) => checkFinite(row, forecastModel))];
  return lifeTable({ ...observed, rates }, request);
}

export interface Bounds<Values> {
  lower: Values;
  upper: Values;
}

/** The probabilities below the two ends of an interval of `level` percent. */
export const tails = (level: number): Bounds<number> => ({
  lower: 0.5 - level / 200,
  upper: 0.5 + level / 200,
});

/** Null where the method has no closed form. */
export function exactRateBounds(
  forecastModel: ForecastModel,
  horizon: number,
  level: number,
): Bounds<Surface> | null {
  const { bound } = projectModel(forecastModel, horizon);
  const z = normalQuantile(tails(level).upper);
  return bound ? { lower: bound(-z), upper: bound(z) } : null;
}
