// The scores of a validation, as means over the points of each group of cells:
//
//   error = forecast − observed
//   coverage = the share of points with lower ≤ observed ≤ upper
//   interval score = (upper − lower) + (2/α)·(the distance by which observed lies outside),   α = 1 − level/100
//
// The interval score is Winkler's (1972). It rewards narrow intervals and penalises misses, so lower is better.
import { range } from '../../math/vectors.js';
import type { ValidationPoint } from './cell.js';

export const SCORE_KEYS = ['MODEL', 'POPULATION', 'HORIZON', 'JUMP_OFF'] as const;
export type ScoreKey = (typeof SCORE_KEYS)[number];

export interface ValidationCell {
  /** Its place in the grid: by population and model as given, then by jump-off year. */
  position: number;
  population: string;
  model: string;
  firstYear: number;
  jumpOff: number;
  failure: string | null;
  points: ValidationPoint[];
}

export interface Score {
  model: string | null;
  population: string | null;
  horizon: number | null;
  jumpOff: number | null;
  count: number;
  failedCells: number;
  meanError: number | null;
  meanAbsoluteError: number | null;
  rootMeanSquaredError: number | null;
  meanAbsolutePercentageError: number | null;
  coverage: number | null;
  intervalScore: number | null;
  logRateMeanAbsoluteError: number | null;
  rateCoverage: number | null;
}

type Keys = Pick<Score, 'model' | 'population' | 'horizon' | 'jumpOff'>;

const ratio = (total: number, count: number): number | null => (count > 0 ? total / count : null);

/** Running sums over the points of one group. */
class Totals {
  failedCells = 0;
  private count = 0;
  private error = 0;
  private absoluteError = 0;
  private squaredError = 0;
  private positive = 0;
  private percentageError = 0;
  private bounded = 0;
  private covered = 0;
  private intervalScore = 0;
  private rates = 0;
  private logRateError = 0;
  private ratesCovered = 0;

  constructor(private readonly keys: Keys) {}

  add(point: ValidationPoint, level: number): void {
    const { forecast, observed, lower, upper } = point;
    const error = forecast - observed;
    this.count++;
    this.error += error;
    this.absoluteError += Math.abs(error);
    this.squaredError += error * error;
    if (observed > 0) {
      this.positive++;
      this.percentageError += (100 * Math.abs(error)) / observed;
    }
    if (lower !== null && upper !== null) {
      const outside = Math.max(0, lower - observed, observed - upper);
      this.bounded++;
      this.covered += Number(outside === 0);
      this.intervalScore += upper - lower + (2 * outside) / (1 - level / 100);
    }
    this.rates += point.rates;
    this.logRateError += point.logRateError;
    this.ratesCovered += point.ratesCovered ?? 0;
  }

  score(): Score {
    const { count, bounded, rates } = this;
    const squared = ratio(this.squaredError, count);
    return {
      model: this.keys.model,
      population: this.keys.population,
      horizon: this.keys.horizon,
      jumpOff: this.keys.jumpOff,
      count,
      failedCells: this.failedCells,
      meanError: ratio(this.error, count),
      meanAbsoluteError: ratio(this.absoluteError, count),
      rootMeanSquaredError: squared && Math.sqrt(squared),
      meanAbsolutePercentageError: ratio(this.percentageError, this.positive),
      coverage: ratio(this.covered, bounded),
      intervalScore: ratio(this.intervalScore, bounded),
      logRateMeanAbsoluteError: ratio(this.logRateError, rates),
      rateCoverage: bounded > 0 ? ratio(this.ratesCovered, rates) : null,
    };
  }
}

/** A tree with one level for each key, whose branches are numbered in the order in which they are listed. */
interface Group {
  subgroups?: Map<number, Group>;
  totals?: Totals;
}

function* scoresIn({ subgroups, totals }: Group): Generator<Score> {
  if (totals) yield totals.score();
  for (const [, subgroup] of [...(subgroups ?? [])].sort(([a], [b]) => a - b)) yield* scoresIn(subgroup);
}

/** Numbers names in the order in which they first appear. */
function rankOf(ranks: Map<string, number>, name: string): number {
  if (!ranks.has(name)) ranks.set(name, ranks.size);
  return ranks.get(name) as number;
}

/** Scores cells one at a time, so that a caller can pause within a large grid. Add them in the grid's order. */
export class ScoreTable {
  private readonly root: Group = {};
  private readonly models = new Map<string, number>();
  private readonly populations = new Map<string, number>();
  private readonly by: ScoreKey[];

  constructor(
    by: ScoreKey[],
    private readonly grid: { level: number; horizon: number },
  ) {
    this.by = [...new Set(by)];
  }

  add(cell: ValidationCell): void {
    const { by, grid } = this;
    const ranks = {
      MODEL: rankOf(this.models, cell.model),
      POPULATION: rankOf(this.populations, cell.population),
      JUMP_OFF: cell.jumpOff,
    };
    const totalsOf = (horizon: number): Totals => {
      let group = this.root;
      for (const key of by) {
        const subgroups = (group.subgroups ??= new Map<number, Group>());
        const rank = key === 'HORIZON' ? horizon : ranks[key];
        group = subgroups.get(rank) ?? {};
        subgroups.set(rank, group);
      }
      return (group.totals ??= new Totals({
        model: by.includes('MODEL') ? cell.model : null,
        population: by.includes('POPULATION') ? cell.population : null,
        horizon: by.includes('HORIZON') ? horizon : null,
        jumpOff: by.includes('JUMP_OFF') ? cell.jumpOff : null,
      }));
    };
    // Unless they are split by horizon, a cell with no points still has its score listed.
    const whole = by.includes('HORIZON') ? null : totalsOf(0);
    if (cell.failure !== null)
      for (const totals of whole ? [whole] : range(1, grid.horizon).map(totalsOf)) totals.failedCells++;
    for (const point of cell.points) (whole ?? totalsOf(point.horizon)).add(point, grid.level);
  }

  /** Ordered by the keys as listed: models and populations as in the grid, years ascending. */
  scores(): Generator<Score> {
    return scoresIn(this.root);
  }
}

export function scoreCells(
  cells: ValidationCell[],
  by: ScoreKey[],
  grid: { level: number; horizon: number },
): Score[] {
  const table = new ScoreTable(by, grid);
  for (const cell of cells) table.add(cell);
  return [...table.scores()];
}
