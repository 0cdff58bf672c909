import { Arg, Ctx, FieldResolver, Float, ID, Query, Resolver, Root, Subscription } from 'type-graphql';
import { keyOf } from '../src/engine/keys.js';
import { needPopulation } from '../src/engine/recipes/revisions.js';
import { type Grid, validationSpec } from '../src/engine/runs/grid.js';
import { VALIDATION } from '../src/engine/runs/validation.js';
import { type CsvCell, csvRows } from '../src/export/csv.js';
import type { ValidationPoint } from '../src/mortality/validation/cell.js';
import {
  type Score,
  type ScoreKey,
  ScoreTable,
  type ValidationCell,
} from '../src/mortality/validation/scores.js';
import type { Context } from '../src/server/context.js';
import type { Population } from '../src/store/catalog.js';
import { PopulationType } from '../schema/data.js';
import { ScoreKeyEnum } from '../schema/enums.js';
import { DETACH } from '../schema/run.js';
import {
  ScoreType,
  ValidationCellType,
  ValidationInput,
  ValidationPointType,
  ValidationType,
  ValidationUpdateType,
} from '../schema/validation.js';
import { about, optional, withDefault } from '../schema/words.js';
import { STREAM } from './run.js';
import { deliverOnce, runUpdates } from './run-stream.js';

interface Validation {
  grid: Grid;
  /** In the order in which they finished. */
  finished: ValidationCell[];
}

type GridCell = ValidationCell & { grid: Grid };

const INPUT = about('The grid.');
const COLUMNS = [
  'population',
  'model',
  'firstYear',
  'jumpOff',
  'year',
  'horizon',
  'observed',
  'forecast',
  'error',
  'lower',
  'upper',
  'failure',
];

const inGridOrder = (cells: ValidationCell[]): ValidationCell[] =>
  cells.toSorted((a, b) => a.position - b.position);

const withGrid = (grid: Grid, cells: ValidationCell[]): GridCell[] =>
  cells.map((cell) => ({ ...cell, grid }));

function rowsOf({ population, model, firstYear, jumpOff, failure, points }: ValidationCell): CsvCell[][] {
  const cell = [population, model, firstYear, jumpOff];
  if (failure !== null) return [[...cell, ...Array<null>(7).fill(null), failure]];
  return points.map(({ year, horizon, observed, forecast, lower, upper }) => [
    ...cell,
    ...[year, horizon, observed, forecast, forecast - observed, lower, upper, null],
  ]);
}

const specOf = async (context: Context, input: ValidationInput) =>
  validationSpec(await context.catalog(), input, context.engine.limits, context.tasks.pause);

async function subscribe({
  args,
  context,
}: {
  args: { input: ValidationInput; detach: boolean };
  context: Context;
}) {
  if (args.detach) context.requireAdmin();
  const spec = await specOf(context, args.input);
  const undelivered = deliverOnce<ValidationCell>();
  return runUpdates(context, VALIDATION, spec, args.detach, ({ run, result }): ValidationUpdateType => {
    const validation: Validation = { grid: spec.plan, finished: result ?? [] };
    return { run, cells: withGrid(spec.plan, undelivered(validation.finished)), validation };
  });
}

@Resolver(() => ValidationType)
export class ValidationResolver {
  @Query(
    () => ValidationType,
    about(
      "Forecasts from past years, and scores the results. This is the subscription's final result, for clients without WebSockets.",
    ),
  )
  async validation(
    @Ctx() context: Context,
    @Arg('input', () => ValidationInput, INPUT) input: ValidationInput,
  ): Promise<Validation> {
    const { engine, calculator, signal, runQuota } = context;
    const spec = await specOf(context, input);
    return {
      grid: spec.plan,
      finished: await engine.runs.finish(VALIDATION, spec, {
        signal,
        memoStats: calculator.memoStats,
        runQuota,
      }),
    };
  }

  @Subscription(() => ValidationUpdateType, {
    ...about(`Forecasts from past years, and sends each cell of the grid as it is scored. ${STREAM}`),
    name: 'validation',
    subscribe,
  })
  validationUpdate(
    @Root() update: ValidationUpdateType,
    @Arg('input', () => ValidationInput, INPUT) _input: ValidationInput,
    @Arg('detach', () => Boolean, DETACH) _detach: boolean,
  ): ValidationUpdateType {
    return update;
  }

  @FieldResolver(
    () => [ValidationCellType],
    about('Ordered by population and model as given, then by jump-off year.'),
  )
  cells(@Root() { grid, finished }: Validation): GridCell[] {
    return withGrid(grid, inGridOrder(finished));
  }

  @FieldResolver(() => [ScoreType], about('Errors and coverage, summed up.'))
  async scores(
    @Root() { grid, finished }: Validation,
    @Ctx() { tasks }: Context,
    @Arg(
      'by',
      () => [ScoreKeyEnum],
      withDefault(['MODEL'], 'One score for each combination of these, ordered by them.'),
    )
    by: ScoreKey[],
  ): Promise<Score[]> {
    const table = new ScoreTable(by, grid);
    for (const cell of inGridOrder(finished)) {
      table.add(cell);
      await tasks.pause();
    }
    const scores = [];
    for (const score of table.scores()) {
      scores.push(score);
      await tasks.pause();
    }
    return scores;
  }

  @FieldResolver(() => String, about('Every point as a row of CSV, and one row for each cell that failed.'))
  async csv(@Root() { finished }: Validation, @Ctx() { tasks }: Context): Promise<string> {
    let text = csvRows([COLUMNS]);
    for (const cell of inGridOrder(finished)) {
      text += csvRows(rowsOf(cell));
      await tasks.pause();
    }
    return text;
  }
}

@Resolver(() => ValidationCellType)
export class ValidationCellResolver {
  @FieldResolver(
    () => ID,
    about(
      'The same for the same cell, so that a client that reconnects can tell which it has. Other data or settings give another id.',
    ),
  )
  id(@Root() { grid, population, model, firstYear, jumpOff }: GridCell): string {
    const { rows, horizon, level, paths, seed } = grid;
    const row = rows.find((each) => each.population === population && each.label === model);
    return `cell-${keyOf(population, model, row?.task, firstYear, jumpOff, horizon, level, paths, seed)}`;
  }

  @FieldResolver(() => PopulationType, about('The population that was forecast.'))
  async population(@Root() { population }: ValidationCell, @Ctx() context: Context): Promise<Population> {
    return needPopulation(await context.catalog(), population, 'populations');
  }
}

@Resolver(() => ValidationPointType)
export class ValidationPointResolver {
  @FieldResolver(() => Float, about('Forecast minus observed.'))
  error(@Root() { forecast, observed }: ValidationPoint): number {
    return forecast - observed;
  }
}

@Resolver(() => ScoreType)
export class ScoreResolver {
  @FieldResolver(() => PopulationType, optional('The population.'))
  async population(@Root() { population }: Score, @Ctx() context: Context): Promise<Population | null> {
    return population === null ? null : needPopulation(await context.catalog(), population, 'populations');
  }
}
