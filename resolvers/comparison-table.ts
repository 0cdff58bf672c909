// The rows of a comparison as GraphQL sends them, with their ranks and bounds.
import { severityOf } from '../src/common/warning-codes.js';
import type { ForecastRecipe } from '../src/engine/recipes/forecast.js';
import { needPopulation } from '../src/engine/recipes/revisions.js';
import type { ComparisonPlan } from '../src/engine/runs/comparison-plan.js';
import { rowRecipes } from '../src/engine/runs/comparison-recipes.js';
import {
  chanceBounds,
  type ComparisonRow,
  forecastBounds,
  type RowRecipes,
} from '../src/engine/runs/comparison-row.js';
import { type CsvCell, csvRows } from '../src/export/csv.js';
import { descendingRanks } from '../src/math/ranks.js';
import type { Bounds } from '../src/mortality/forecast/central.js';
import type { Warning } from '../src/mortality/warnings.js';
import type { Context } from '../src/server/context.js';
import type { Catalog, Population } from '../src/store/catalog.js';
import type { ComparisonPointType, ComparisonRowType } from '../schema/comparison.js';
import { boundsByLevel } from './estimate.js';
import { orNull } from './present.js';

export interface Point extends ComparisonPointType {
  bound(side: keyof Bounds<unknown>, level: number): number | null | Promise<number | null>;
}

export interface Row extends ComparisonRowType {
  population: Population;
  warnings: Warning[];
  points(): Promise<Point[]>;
  forecast(): ForecastRecipe | null;
}

const CSV_LEVEL = 80;
const CSV_COLUMNS = [
  ...['population', 'country', 'name', 'iso3', 'sex', 'stratum'],
  ...['year', 'value', `lower${CSV_LEVEL}`, `upper${CSV_LEVEL}`, 'rank', 'isForecast', 'model'],
  ...['severity', 'warnings', 'failure'],
];

/** The rows that a run has finished so far. Ranks, recipes and bounds are worked out only when they are asked for. */
export class ComparisonTable {
  private readonly ranks: Map<ComparisonRow, number | null>[] = [];

  constructor(
    private readonly context: Context,
    private readonly catalog: Catalog,
    private readonly plan: ComparisonPlan,
    private readonly modelLabel: string | null,
    private readonly finished: ComparisonRow[],
  ) {}

  /** In the order of the request. */
  rows(some: ComparisonRow[] = this.finished): Row[] {
    return some.toSorted((a, b) => a.position - b.position).map((row) => this.present(row));
  }

  async csv(): Promise<string> {
    const lines = this.rows().map(async (row) => {
      // Not `pause`: all rows are started at once, and would all find time left.
      await this.context.tasks.turn();
      return csvRows(await this.csvLines(row));
    });
    return csvRows([CSV_COLUMNS]) + (await Promise.all(lines)).join('');
  }

  /** Ranks the rows in each year, once. With thousands of rows that takes longer than a time slice. */
  private async rankAll(): Promise<void> {
    while (this.ranks.length < this.plan.years.length) {
      const year = this.ranks.length;
      const ranks = descendingRanks(this.finished.map(({ values }) => values[year] ?? NaN));
      this.ranks.push(new Map(this.finished.map((each, i) => [each, ranks[i]])));
      await this.context.tasks.pause();
    }
  }

  private present(row: ComparisonRow): Row {
    const { plan, catalog } = this;
    const { calculator, engine } = this.context;
    const { position, failure, values, lastObserved, warnings } = row;
    let resolved: RowRecipes | undefined;
    const recipes = (): RowRecipes => (resolved ??= rowRecipes(plan, position, catalog, engine.limits));
    const ofChance = boundsByLevel((level) => chanceBounds(calculator, plan.years, recipes(), level));
    const ofForecast = boundsByLevel((level) => forecastBounds(calculator, plan.years, recipes(), level));

    const pointAt = (value: number, i: number): Point => {
      const isForecast = lastObserved !== null && plan.years[i] > lastObserved;
      const bound: Point['bound'] = (side, level) => {
        if (Number.isNaN(value)) return null;
        if (isForecast && level in row.bounds) return orNull(row.bounds[level][side][i]);
        return (isForecast ? ofForecast : ofChance)(level).then((bounds) => orNull(bounds[side][i]));
      };
      return {
        year: plan.years[i],
        value: orNull(value),
        isForecast,
        rank: this.ranks[i].get(row) ?? null,
        bound,
      };
    };
    return {
      population: needPopulation(catalog, plan.populations[position], 'populations'),
      failure,
      warnings,
      points: () => this.rankAll().then(() => values.map(pointAt)),
      forecast: () => (lastObserved === null ? null : recipes().forecast),
    };
  }

  private async csvLines({ population, failure, warnings, points }: Row): Promise<CsvCell[][]> {
    const { id, country, sex, stratum } = population;
    const who = [id, country.code, country.name, country.iso?.iso3 ?? null, sex, stratum];
    if (failure !== null) return [[...who, ...Array<null>(9).fill(null), failure]];
    const codes = [...new Set(warnings.map(({ code }) => code))];
    const doubts = [warnings.length > 0 ? severityOf(warnings[0].code) : null, codes.join(' '), null];
    const lines = (await points()).map(async ({ year, value, rank, isForecast, bound }) => {
      const bounds = await Promise.all([bound('lower', CSV_LEVEL), bound('upper', CSV_LEVEL)]);
      return [
        ...who,
        year,
        value,
        ...bounds,
        rank,
        String(isForecast),
        isForecast ? this.modelLabel : null,
        ...doubts,
      ];
    });
    return Promise.all(lines);
  }
}
