// The cost of each field, estimated before a query runs:
//   cost(field) = 1 + points + length * (the sum of its selected children's costs)
// A field with a resolver of its own must be in FIELD_COSTS or in CHEAP_FIELDS, and a list of objects needs a
// `length` or a line in USUAL_LENGTHS. test/server/cost.test.js names those that are missing.
import type { Limits } from '../../engine/limits.js';
import type { ComparisonOptions } from '../../engine/runs/comparison-plan.js';
import type { ValidationOptions } from '../../engine/runs/grid.js';
import type { SimulationOptions } from '../../engine/runs/simulation.js';
import type { Catalog, Country } from '../../store/catalog.js';
import {
  type CountryFilter,
  filterCountries,
  filterPopulations,
  type PopulationFilter,
} from '../../store/catalog-filter.js';

/** Sizes that a field's arguments imply for lists further down the query. */
export interface ListSizes {
  /** Null means: assume as many as the largest country has. */
  populationsPerCountry: number | null;
  pageSize: number;
  surfaceCells: number;
  fans: number;
  samplePaths: number;
  comparison: { rows: number; years: number };
  grid: Record<'POPULATION' | 'MODEL' | 'JUMP_OFF' | 'HORIZON' | 'cells', number>;
}

export interface FieldCost {
  /** Charged each time the field is resolved, beside the 1 that every field costs. */
  points?: number;
  /** How many items its list has. */
  length?: number;
  /** Overrides these sizes for the fields selected under this one. */
  childSizes?: Partial<ListSizes>;
}

export interface CostContext {
  sizes: ListSizes;
  catalog: Catalog;
  limits: Limits;
}

type CostRule = FieldCost | ((args: never, context: CostContext) => FieldCost);
type Maybe<Value> = Value | null | undefined;

const [YEARS, AGES] = [100, 100];
const FIT = 1000;
const COMPUTATION = 100;
/** A bootstrap refits the model a hundred times, but those fits start near their answer. */
const BOOTSTRAP = 10 * FIT;
/** One life table for each age of one year. */
const CHANCE_BOUND = 2;
const GRID_CELL = 20;
/** graphql-js walks a list in one call, even if its items are promises. This keeps the longest under 100,000. */
const SCORE = 20;
const PATHS_PER_POINT = 10;
/** Numbers in a matrix or in CSV are not resolved one by one. */
const NUMBERS_PER_POINT = 20;

export const DEFAULT_SIZES: ListSizes = {
  populationsPerCountry: null,
  pageSize: 0,
  surfaceCells: YEARS * AGES,
  fans: 1,
  samplePaths: 0,
  comparison: { rows: 1, years: 1 },
  grid: { POPULATION: 1, MODEL: 1, JUMP_OFF: 1, HORIZON: 1, cells: 1 },
};

/** The usual length of a list, by the type of its items. */
export const USUAL_LENGTHS: Record<string, number> = {
  AgeGroup: AGES,
  LifeTableRow: AGES,
  Contribution: AGES,
  Point: YEARS,
  Estimate: YEARS,
  Distribution: YEARS,
  PeriodCandidate: YEARS,
  MethodInfo: 25,
  Setting: 10,
  Revision: 4,
  Warning: 4,
  Term: 4,
  Constant: 4,
  IndexForecast: 4,
  Coefficient: 4,
  ImportedPopulation: 4,
  ImportedLifeExpectancy: 2,
  Reading: 4,
  ColumnReading: 10,
  CellReading: 6,
  __Type: 20,
  __Field: 10,
};
/** For introspection's other lists. */
export const SHORT_LIST = 4;

/** An oversized argument is costed at its limit, so that the user gets that limit's more helpful error. */
const clamp = (most: number, asked: number): number => Math.max(1, Math.min(most, asked));

const meanSize = (countries: Country[]): number =>
  countries.reduce((total, { populations }) => total + populations.length, 0) / (countries.length || 1);

const page = (_: unknown, { sizes }: CostContext): FieldCost => ({ length: sizes.pageSize });

const surface = ({ years, ages }: Record<string, Maybe<number[]>>): FieldCost => ({
  points: COMPUTATION,
  childSizes: { surfaceCells: (years?.length ?? YEARS) * (ages?.length ?? AGES) },
});
const yearly =
  (points: number) =>
  ({ years }: { years: Maybe<number[]> }): FieldCost => ({ points, length: years?.length ?? YEARS });
const ratio = (args: Record<string, Maybe<number[]>>): FieldCost => ({ ...surface(args), points: FIT });
const cells = (_: unknown, { sizes }: CostContext): FieldCost => ({ length: sizes.surfaceCells });
const matrix = (_: unknown, { sizes }: CostContext): FieldCost => ({
  points: sizes.surfaceCells / NUMBERS_PER_POINT,
});
const gridPoints = ({ grid }: ListSizes): number => (grid.cells * grid.HORIZON) / NUMBERS_PER_POINT;
const gridCells = (_: unknown, { sizes }: CostContext): FieldCost => ({ length: sizes.grid.cells });

const simulation = ({ input }: { input: SimulationOptions }, { limits }: CostContext): FieldCost => ({
  points: FIT + clamp(limits.paths, input.paths) / PATHS_PER_POINT,
  childSizes: {
    fans: clamp(limits.indicators, input.indicators.length),
    samplePaths: clamp(200, input.samplePaths),
  },
});

function validation({ input }: { input: ValidationOptions }, { catalog, limits }: CostContext): FieldCost {
  const { populations, models, series, horizon, step } = input;
  const jumpOffs = [...new Set(populations)].map((id) => {
    // An id in another letter case is not found here, though it resolves later. Assume a long series.
    const { firstYear = 1850, lastYear = 2025 } = catalog.populations.get(id)?.revisions[0] ?? {};
    const first = input.firstJumpOff ?? Math.max(firstYear, series?.from ?? 0) + (input.baseLength ?? 0);
    const last = input.lastJumpOff ?? Math.min(lastYear, series?.to ?? lastYear) - horizon;
    return clamp(limits.gridCells, Math.ceil((last - first + 2) / Math.max(1, step)));
  });
  const grid = {
    POPULATION: jumpOffs.length,
    MODEL: models.length,
    JUMP_OFF: jumpOffs.reduce((most, each) => Math.max(most, each), 1),
    HORIZON: clamp(limits.horizon, horizon),
    cells: clamp(limits.gridCells, models.length * jumpOffs.reduce((total, each) => total + each, 0)),
  };
  return { points: FIT + grid.cells * GRID_CELL, childSizes: { grid } };
}

function comparison({ input }: { input: ComparisonOptions }, { catalog, limits }: CostContext): FieldCost {
  const { populations, where, model, years } = input;
  const rows = clamp(limits.gridCells, populations?.length ?? filterPopulations(catalog, where ?? {}).length);
  const forecast = model?.forecast?.uncertainty?.includes('PARAMETER') ? BOOTSTRAP : 2 * COMPUTATION;
  return {
    points: FIT + rows * (GRID_CELL + (model ? forecast : 0)),
    childSizes: { comparison: { rows, years: years.length } },
  };
}

const comparisonRows = (_: unknown, { sizes }: CostContext): FieldCost => ({ length: sizes.comparison.rows });

/** Costs that depend on the stored data. The catalog is read only for queries that select one of these. */
export const CATALOG_FIELD_COSTS: Record<string, CostRule> = {
  'Query.countries'(filter: CountryFilter, { catalog }: CostContext) {
    const countries = filterCountries(catalog, filter);
    return { length: countries.length, childSizes: { populationsPerCountry: meanSize(countries) } };
  },
  'Query.populations': (filter: PopulationFilter, { catalog }: CostContext) => ({
    length: filterPopulations(catalog, filter).length,
  }),
  'Query.findCountries'({ first, search }: CountryFilter & { first: number }, { catalog }: CostContext) {
    // Whichever page it is, it has no more populations than the largest matches have.
    const largest = filterCountries(catalog, { search })
      .sort((left, right) => right.populations.length - left.populations.length)
      .slice(0, Math.max(0, first));
    return {
      points: catalog.countries.size,
      childSizes: { pageSize: largest.length, populationsPerCountry: meanSize(largest) },
    };
  },
  'Query.findPopulations': (
    { first, where }: { first: number; where: Maybe<PopulationFilter> },
    { catalog }: CostContext,
  ) => ({
    points: catalog.populations.size,
    childSizes: { pageSize: clamp(filterPopulations(catalog, where ?? {}).length, first) },
  }),
  'Country.populations': (_: unknown, { catalog, sizes }: CostContext) => ({
    length:
      sizes.populationsPerCountry ??
      [...catalog.countries.values()].reduce(
        (most, { populations }) => Math.max(most, populations.length),
        0,
      ),
    childSizes: { populationsPerCountry: null },
  }),
  // Each event that `since` replays is an answer of its own.
  'Subscription.populationUpdated'({ since }: { since: Maybe<number> }, { catalog }: CostContext) {
    const revisions = [...catalog.populations.values()].flatMap((population) => population.revisions);
    const missed = revisions.filter(({ catalogVersion }) => catalogVersion > (since ?? Infinity));
    return { length: Math.max(1, missed.length) };
  },
  'Query.validation': validation,
  'Subscription.validation': validation,
  'Query.comparison': comparison,
  'Subscription.comparison': comparison,
};

export const FIELD_COSTS: Record<string, CostRule> = {
  ...CATALOG_FIELD_COSTS,
  '__Schema.types': { length: 150 },
  'Query.runs': ({ first }: { first: number }) => ({ points: COMPUTATION, length: clamp(1000, first) }),
  'Query.run': { points: COMPUTATION },
  'Query.series': { points: COMPUTATION },
  'Query.model': { points: FIT },
  'Query.forecast': { points: FIT + COMPUTATION },
  'CountryConnection.edges': page,
  'CountryConnection.nodes': page,
  'PopulationConnection.edges': page,
  'PopulationConnection.nodes': page,
  'Country.population': { childSizes: { populationsPerCountry: null } },
  'Population.series': { points: COMPUTATION },
  'Series.rates': surface,
  'Series.deaths': surface,
  'Series.exposures': surface,
  'Series.ratioTo': surface,
  'Series.lifeTable': { points: COMPUTATION },
  'Series.lifeExpectancy': yearly(COMPUTATION),
  'Series.indicator': yearly(COMPUTATION),
  'Series.decomposition': { points: 2 * COMPUTATION },
  'Point.lower': { points: CHANCE_BOUND },
  'Point.upper': { points: CHANCE_BOUND },
  'Series.shockYears': { points: COMPUTATION },
  'Series.model': { points: FIT },
  'Model.fitted': surface,
  'Model.residuals': surface,
  'Model.forecast': ({ options }: { options: Maybe<{ uncertainty: Maybe<string[]> }> }) => ({
    points: options?.uncertainty?.includes('PARAMETER') ? BOOTSTRAP : COMPUTATION,
  }),
  'Forecast.rates': surface,
  'Forecast.ratioTo': ratio,
  'Forecast.lifeTable': { points: COMPUTATION },
  'Forecast.lifeExpectancy': yearly(5 * COMPUTATION),
  'Forecast.indicator': yearly(5 * COMPUTATION),
  'Forecast.decomposition': { points: FIT + 2 * COMPUTATION },
  'Forecast.excessDeaths': { points: 5 * COMPUTATION, length: 20 },
  'Forecast.warnings': { points: COMPUTATION },
  'Forecast.simulation': simulation,
  'Subscription.simulation': simulation,
  'Simulation.fans': (_: unknown, { sizes }: CostContext) => ({ length: sizes.fans }),
  'Fan.samples': (_: unknown, { sizes }: CostContext) => ({
    points: (sizes.samplePaths * YEARS) / NUMBERS_PER_POINT,
  }),
  'Surface.cells': cells,
  'Surface.values': matrix,
  'Surface.csv': matrix,
  'SurfaceEstimate.cells': cells,
  'SurfaceEstimate.values': matrix,
  'SurfaceEstimate.csv': matrix,
  'SurfaceEstimate.lower': { points: FIT },
  'SurfaceEstimate.upper': { points: FIT },
  'LifeTable.csv': { points: COMPUTATION },
  'Comparison.rows': comparisonRows,
  'ComparisonUpdate.rows': comparisonRows,
  'Comparison.csv': (_: unknown, { sizes: { comparison } }: CostContext) => ({
    points: comparison.rows * comparison.years * CHANCE_BOUND,
  }),
  'ComparisonRow.points': (_: unknown, { sizes }: CostContext) => ({ length: sizes.comparison.years }),
  'ComparisonRow.forecast': { points: COMPUTATION },
  'Validation.cells': gridCells,
  'ValidationUpdate.cells': gridCells,
  'ValidationCell.points': (_: unknown, { sizes }: CostContext) => ({ length: sizes.grid.HORIZON }),
  'Validation.csv': (_: unknown, { sizes }: CostContext) => ({ points: 10 * gridPoints(sizes) }),
  'Validation.scores'({ by }: { by: (keyof ListSizes['grid'])[] }, { sizes }: CostContext) {
    const length = Math.min(
      sizes.grid.cells * sizes.grid.HORIZON,
      [...new Set(by)].reduce((product, key) => product * (sizes.grid[key] ?? 1), 1),
    );
    return { points: gridPoints(sizes) + length * SCORE, length };
  },
};

/** Fields with a resolver that only reads what their parent has been charged for. They cost 1, like a plain property. */
export const CHEAP_FIELDS: Record<string, string[]> = {
  Query: ['country', 'dataVersion', 'methods', 'population'],
  Country: ['id', 'iso2', 'iso3', 'isoNumeric', 'region'],
  Population: ['firstYear', 'lastYear', 'ages', 'hasExposures', 'revision'],
  AgeGroup: ['label'],
  Series: ['id', 'population', 'revision', 'years', 'warnings'],
  LifeTable: ['lifeExpectancy'],
  Model: [
    'id',
    'series',
    'method',
    'settings',
    'firstYear',
    'lastYear',
    'ageProfile',
    'terms',
    'constants',
    'diagnostics',
    'warnings',
  ],
  Forecast: ['id', 'settings', 'years', 'indexes'],
  Estimate: ['lower', 'upper', 'warnings'],
  ExcessDeaths: ['lower', 'upper'],
  Point: ['warnings'],
  ComparisonPoint: ['lower', 'upper'],
  Distribution: ['mean', 'median', 'standardDeviation', 'standardError', 'lower', 'upper', 'quantile'],
  ValidationCell: ['id', 'population'],
  ValidationPoint: ['error'],
  Score: ['population'],
  Warning: ['severity'],
};
