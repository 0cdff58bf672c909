// One population's row of a comparison. It is made of the same memoized results as a single query.
import { type Indicator, resolveIndicator } from '../../mortality/life-table/indicator.js';
import { findingWarnings } from '../../mortality/life-table/reliability.js';
import type { Bounds } from '../../mortality/forecast/central.js';
import { describeYears, gravestFirst, type Warning } from '../../mortality/warnings.js';
import type { Calculator } from '../calculator.js';
import { type ForecastRecipe, lastObservedYear } from '../recipes/forecast.js';
import { ownSeries } from '../recipes/model.js';
import { ownRevision, type SeriesRecipe } from '../recipes/series.js';
import { indicatorBounds, USUAL_LEVELS } from '../results/bounds.js';
import { figureFindings } from '../results/figure-findings.js';
import { forecastIndicator } from '../results/forecast.js';
import { observedBounds, observedIndicator } from '../results/series.js';
import { inheritedWarnings, publisherWarnings } from '../results/warnings.js';

export interface RowRecipes {
  series: SeriesRecipe;
  indicator: Indicator;
  /** The years asked for that lie inside the series, ascending. */
  observedYears: number[];
  /** Null without a model, or where no year lies after the series' last. */
  forecast: ForecastRecipe | null;
  /** Where the row is unlike the others. */
  warnings: Warning[];
}

/** Numbers are NaN where there are none, and follow the plan's years. A row that failed has none at all. */
export interface ComparisonRow {
  position: number;
  failure: string | null;
  values: number[];
  /** The years after this one are forecast. Null where none is. */
  lastObserved: number | null;
  /** The forecast years' bounds at each of the usual levels, so that a repeated comparison needs no further lookup. */
  bounds: Record<number, Bounds<number[]>>;
  warnings: Warning[];
}

export type RowFigures = Omit<ComparisonRow, 'position'>;

/** A group may have cut the forecast's ages, so the indicator is checked against those too. */
const indicatorFor = (forecast: ForecastRecipe, indicator: Indicator): Indicator =>
  resolveIndicator(indicator, ownSeries(forecast.model).ages);

/** Picks the years after the series' last from a forecast's values. */
function forecastYears(
  years: number[],
  { series }: RowRecipes,
  forecast: ForecastRecipe,
  values: Float64Array,
): number[] {
  const first = lastObservedYear(forecast.model) + 1;
  return years.map((year) => (year > series.settings.to ? values[year - first] : NaN));
}

export async function forecastBounds(
  calculator: Calculator,
  years: number[],
  recipes: RowRecipes,
  level: number,
): Promise<Bounds<number[]>> {
  const { forecast, indicator } = recipes;
  if (!forecast) return { lower: [], upper: [] };
  const { lower, upper } = await indicatorBounds(
    calculator,
    forecast,
    indicatorFor(forecast, indicator),
    level,
  );
  return {
    lower: forecastYears(years, recipes, forecast, lower),
    upper: forecastYears(years, recipes, forecast, upper),
  };
}

export async function chanceBounds(
  calculator: Calculator,
  years: number[],
  { series, indicator, observedYears }: RowRecipes,
  level: number,
): Promise<Bounds<number[]>> {
  if (!ownRevision(series).hasExposures) return { lower: [], upper: [] };
  const { lower, upper } = await observedBounds(calculator, series, indicator, observedYears, level);
  const positions = years.map((year) => observedYears.indexOf(year));
  return { lower: positions.map((i) => lower[i] ?? NaN), upper: positions.map((i) => upper[i] ?? NaN) };
}

function emptyYearWarnings(years: number[], values: number[], { series, indicator }: RowRecipes): Warning[] {
  const empty = years.filter((_, i) => Number.isNaN(values[i])).sort((a, b) => a - b);
  if (empty.length === 0) return [];
  const { from, to } = series.settings;
  const causes = [
    `The series covers ${from}-${to}.`,
    ...(empty.some((year) => year > to) ? ['Give a model for later years.'] : []),
    ...(indicator.basis === 'COHORT' ? ['A cohort that it holds only in part has no observed figure.'] : []),
  ];
  return [
    {
      code: 'YEARS_MISSING',
      message: `There is no value for ${describeYears(empty)}. ${causes.join(' ')}`,
    },
  ];
}

async function observedPart(
  calculator: Calculator,
  years: number[],
  { series, indicator, observedYears }: RowRecipes,
) {
  if (observedYears.length === 0) return { values: [], warnings: [] };
  const [{ values, findings, warnings }, ofSource] = await Promise.all([
    observedIndicator(calculator, series, indicator),
    publisherWarnings(calculator, series),
  ]);
  const { from } = series.settings;
  const doubts = findingWarnings(
    observedYears,
    observedYears.map((year) => findings[year - from]),
  );
  return {
    values: years.map((year) => values[year - from] ?? NaN),
    warnings: [...doubts, ...warnings, ...ofSource],
  };
}

async function forecastPart(calculator: Calculator, years: number[], recipes: RowRecipes) {
  const { forecast, indicator } = recipes;
  if (!forecast) return { values: [], bounds: {}, warnings: [] };
  const [values, warnings, bounds] = await Promise.all([
    forecastIndicator(calculator, forecast, indicatorFor(forecast, indicator)),
    inheritedWarnings(calculator, forecast),
    Promise.all(
      USUAL_LEVELS.map(
        async (level) => [level, await forecastBounds(calculator, years, recipes, level)] as const,
      ),
    ),
  ]);
  return {
    values: forecastYears(years, recipes, forecast, values),
    bounds: Object.fromEntries(bounds),
    warnings,
  };
}

function figureWarnings(years: number[], values: number[], { series, indicator }: RowRecipes): Warning[] {
  const ascending = [...years.keys()].sort((a, b) => years[a] - years[b]);
  return findingWarnings(
    ascending.map((i) => years[i]),
    ascending.map((i) => figureFindings(series, indicator, values[i])),
  );
}

export async function computeRow(
  calculator: Calculator,
  years: number[],
  recipes: RowRecipes,
): Promise<RowFigures> {
  const [observed, projected] = await Promise.all([
    observedPart(calculator, years, recipes),
    forecastPart(calculator, years, recipes),
  ]);
  const { settings, warnings } = recipes.series;
  const values = years
    .map((year, i) => (year > settings.to ? projected.values[i] : observed.values[i]))
    .map((value) => (Number.isFinite(value) ? value : NaN));
  return {
    failure: null,
    values,
    lastObserved: recipes.forecast && settings.to,
    bounds: projected.bounds,
    warnings: gravestFirst([
      ...projected.warnings,
      ...observed.warnings,
      ...figureWarnings(years, values, recipes),
      ...emptyYearWarnings(years, values, recipes),
      ...recipes.warnings,
      ...warnings,
    ]),
  };
}
