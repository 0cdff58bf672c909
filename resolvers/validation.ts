import { Arg, Ctx, FieldResolver, Float, Query, Resolver, Root, Subscription } from 'type-graphql';
import { stoppable } from '../src/engine/stoppable.js';
import { needPopulation } from '../src/engine/recipes/revisions.js';
import { type Grid, validationSpec } from '../src/engine/runs/grid.js';
import { VALIDATION } from '../src/engine/runs/validation.js';
import { csvText } from '../src/export/csv.js';
import type { ValidationPoint } from '../src/mortality/validation/cell.js';
import {
  type Score,
  scoreCells,
  type ScoreKey,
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

interface Validation {
  grid: Grid;
  /** In the order in which they finished. */
  finished: ValidationCell[];
}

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

async function subscribe({
  args,
  context,
}: {
  args: { input: ValidationInput; detach: boolean };
  context: Context;
}) {
  const { engine, calculator, runQuota } = context;
  if (args.detach) context.requireAdmin();
  const spec = validationSpec(await context.catalog(), args.input, engine.limits);
  return stoppable<ValidationUpdateType>(async function* (signal) {
    let sent = 0;
    for await (const { run, result } of engine.runs.follow(VALIDATION, spec, {
      signal,
      memoStats: calculator.memoStats,
      runQuota,
      detach: args.detach,
    })) {
      const validation: Validation = { grid: spec.plan, finished: result ?? [] };
      const cells = inGridOrder(validation.finished.slice(sent));
      sent += cells.length;
      yield { run, cells, validation };
    }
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
    const spec = validationSpec(await context.catalog(), input, engine.limits);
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
  cells(@Root() { finished }: Validation): ValidationCell[] {
    return inGridOrder(finished);
  }

  @FieldResolver(() => [ScoreType], about('Errors and coverage, summed up.'))
  scores(
    @Root() { grid, finished }: Validation,
    @Arg(
      'by',
      () => [ScoreKeyEnum],
      withDefault(['MODEL'], 'One score for each combination of these, ordered by them.'),
    )
    by: ScoreKey[],
  ): Score[] {
    return scoreCells(inGridOrder(finished), by, grid);
  }

  @FieldResolver(() => String, about('Every point as a row of CSV, and one row for each cell that failed.'))
  csv(@Root() { finished }: Validation): string {
    const rows = inGridOrder(finished).flatMap(
      ({ population, model, firstYear, jumpOff, failure, points }) => {
        const cell = [population, model, firstYear, jumpOff];
        if (failure !== null) return [[...cell, ...Array<null>(7).fill(null), failure]];
        return points.map(({ year, horizon, observed, forecast, lower, upper }) => [
          ...cell,
          ...[year, horizon, observed, forecast, forecast - observed, lower, upper, null],
        ]);
      },
    );
    return csvText(COLUMNS, rows);
  }
}

@Resolver(() => ValidationCellType)
export class ValidationCellResolver {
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
