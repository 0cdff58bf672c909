// Checks a comparison's request, and lays out its rows. Nothing is computed here.
import { compareText } from '../../common/compare-text.js';
import { InputError } from '../../common/input-error.js';
import { checkedIndicator, type IndicatorRequest } from '../../mortality/life-table/indicator.js';
import { methodNamed } from '../../mortality/models/registry.js';
import type { Catalog, Population } from '../../store/catalog.js';
import { filterPopulations, type PopulationFilter } from '../../store/catalog-filter.js';
import { checkLimit, type Limits } from '../limits.js';
import { checkUnpooledYears } from '../recipes/model.js';
import {
  checkRange,
  type ForecastRequest,
  type ModelRequest,
  resolveForecastOptions,
  resolveModelOptions,
} from '../recipes/options.js';
import type { Loose, SeriesRequest } from '../recipes/requests.js';
import { needPopulation } from '../recipes/revisions.js';
import { checkSeriesRequest } from '../recipes/series-range.js';
import { usualAgesOf } from './comparison-ages.js';
import { type RunSpec, splitIntoSegments } from './handler.js';

interface ComparisonModel extends Loose<{ options: ModelRequest; forecast: ForecastRequest }> {
  method: string;
}

export interface ComparisonOptions extends Loose<{
  populations: string[];
  where: PopulationFilter;
  series: SeriesRequest;
  model: ComparisonModel;
}> {
  indicator: IndicatorRequest;
  years: number[];
}

/** It holds the request and not each row's recipe, so that a repeat of hundreds of rows is recognised at once. */
export interface ComparisonPlan {
  /** Every row reads the data as they stood at this version, whatever is imported while the run goes on. */
  catalogVersion: number;
  populations: string[];
  series: SeriesRequest;
  model: ComparisonModel | null;
  indicator: IndicatorRequest;
  years: number[];
  /** The ages that most rows are for. Null where all are for the same. */
  usualAges: string | null;
}

const MOST_YEARS = 1000;
/** Rows with a model take far longer, so that even a few are worth sharing out. */
const SEGMENT_ROWS = { observed: 32, forecast: 2 };

/** Without nulls and with its fields in order, so that equal requests give equal plans. */
function canonical<Value>(value: Value): Value {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  const given = Object.entries(value).filter(([, field]) => field !== null && field !== undefined);
  return Object.fromEntries(
    given.sort(([a], [b]) => compareText(a, b)).map(([name, field]) => [name, canonical(field)]),
  ) as Value;
}

function chosenPopulations(catalog: Catalog, { populations, where }: ComparisonOptions): Population[] {
  if (where && !populations) return filterPopulations(catalog, where).sort((a, b) => compareText(a.id, b.id));
  if (populations && !where)
    return [...new Set(populations.map((id) => needPopulation(catalog, id, 'populations')))];
  throw new InputError(
    'Give a comparison either populations or where. For every population, give where: {}.',
  );
}

/** Mistakes in the request itself are refused. What one population's data lack only fails its row. */
function checkOptions({ series, model, indicator, years }: ComparisonOptions): void {
  if (years.length === 0 || years.length > MOST_YEARS) {
    throw new InputError(`years holds ${years.length} years. Give 1 to ${MOST_YEARS}.`);
  }
  for (const year of years) checkRange('years: a year', year, 0, 9999);
  checkSeriesRequest(series ?? {});
  checkedIndicator(indicator, 0);
  if (!model) return;
  checkUnpooledYears(series?.poolYears);
  resolveModelOptions(methodNamed(model.method), model.options ?? {});
  resolveForecastOptions(methodNamed(model.method), model.forecast ?? {});
}

export function specOfPlan(plan: ComparisonPlan, catalog: Catalog): RunSpec<ComparisonPlan> {
  const { populations, series, model } = plan;
  const readsAll =
    model && methodNamed(model.method).group?.defaultGroup === 'SAME_SEX' && !model.options?.group;
  const read = [
    ...populations.map((id) => needPopulation(catalog, id, 'populations')),
    ...(series.pooledWith ?? []).map((id) => needPopulation(catalog, id, 'pooledWith')),
    ...(model?.options?.group ?? []).map((id) => needPopulation(catalog, id, 'group')),
  ];
  return {
    plan,
    countries: readsAll
      ? [...catalog.countries.keys()]
      : [...new Set(read.map(({ country }) => country.code))],
    segments: splitIntoSegments(populations.length, SEGMENT_ROWS[model ? 'forecast' : 'observed']),
  };
}

export function comparisonSpec(
  catalog: Catalog,
  options: ComparisonOptions,
  limits: Limits,
): RunSpec<ComparisonPlan> {
  checkOptions(options);
  const { series, model, indicator, years } = options;
  const populations = chosenPopulations(catalog, options);
  checkLimit(limits, 'gridCells', populations.length);
  if (model && populations.length > 0) {
    const lastYear = populations.reduce(
      (latest, { revisions }) => Math.max(latest, revisions[0].lastYear),
      0,
    );
    checkLimit(limits, 'horizon', Math.max(...years) - Math.min(lastYear, series?.to ?? Infinity));
  }
  const plan = {
    catalogVersion: catalog.version,
    populations: populations.map(({ id }) => id),
    series: canonical(series ?? {}),
    model: model
      ? canonical({ method: model.method, options: model.options, forecast: model.forecast })
      : null,
    indicator: canonical(indicator),
    years: [...new Set(years)],
    usualAges: usualAgesOf(
      { series: series ?? {}, indicator },
      populations.map(({ revisions }) => revisions[0].ages),
    ),
  };
  return specOfPlan(plan, catalog);
}
