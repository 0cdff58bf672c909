// What one row of a comparison's plan asks for.
import { resolveIndicator } from '../../mortality/life-table/indicator.js';
import type { Catalog } from '../../store/catalog.js';
import type { Limits } from '../limits.js';
import { lastObservedYear, resolveForecast } from '../recipes/forecast.js';
import { resolveModel } from '../recipes/model.js';
import { needPopulation } from '../recipes/revisions.js';
import { ownRevision, resolveSeries } from '../recipes/series.js';
import { otherAgeWarnings } from './comparison-ages.js';
import type { ComparisonPlan } from './comparison-plan.js';
import type { RowRecipes } from './comparison-row.js';

export function rowRecipes(
  plan: ComparisonPlan,
  position: number,
  catalog: Catalog,
  limits: Limits,
): RowRecipes {
  const population = needPopulation(catalog, plan.populations[position], 'populations');
  const series = resolveSeries(catalog, population, plan.series, plan.catalogVersion);
  const { from, to } = series.settings;
  const observedYears = plan.years.filter((year) => year >= from && year <= to).sort((a, b) => a - b);
  const indicator = resolveIndicator(plan.indicator, series.ages);
  const recipes = {
    series,
    indicator,
    observedYears,
    warnings: otherAgeWarnings(plan, ownRevision(series).ages),
  };
  const lastYear = Math.max(...plan.years);
  if (!plan.model || lastYear <= to) return { ...recipes, forecast: null };
  const model = resolveModel(catalog, series, plan.model.method, plan.model.options ?? {});
  const horizon = lastYear - lastObservedYear(model);
  return { ...recipes, forecast: resolveForecast(model, horizon, plan.model.forecast ?? {}, limits) };
}
