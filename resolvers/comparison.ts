import { Arg, Args, Ctx, FieldResolver, Float, Query, Resolver, Root, Subscription } from 'type-graphql';
import { runId } from '../src/engine/keys.js';
import type { ForecastRecipe } from '../src/engine/recipes/forecast.js';
import { checkLevel } from '../src/engine/recipes/options.js';
import { COMPARISON } from '../src/engine/runs/comparison.js';
import { comparisonSpec } from '../src/engine/runs/comparison-plan.js';
import type { ComparisonRow } from '../src/engine/runs/comparison-row.js';
import { stoppable } from '../src/engine/stoppable.js';
import type { Context } from '../src/server/context.js';
import {
  ComparisonInput,
  ComparisonPointType,
  ComparisonRowType,
  ComparisonType,
  ComparisonUpdateType,
} from '../schema/comparison.js';
import { ForecastType, LevelArgs } from '../schema/forecast.js';
import { DETACH } from '../schema/run.js';
import { about, optional } from '../schema/words.js';
import { ComparisonTable, type Point, type Row } from './comparison-table.js';
import { STREAM } from './run.js';
import { deliverOnce, runUpdates } from './run-stream.js';

const INPUT = about('What to compare.');

async function prepare(context: Context, input: ComparisonInput) {
  const catalog = await context.catalog();
  const spec = comparisonSpec(catalog, input, context.engine.limits);
  const label = input.model ? (input.model.label ?? input.model.method) : null;
  const tableOf = (rows: ComparisonRow[]): ComparisonTable =>
    new ComparisonTable(context, catalog, spec.plan, label, rows);
  return { spec, tableOf, isEmpty: spec.plan.populations.length === 0 };
}

async function subscribe({
  args,
  context,
}: {
  args: { input: ComparisonInput; detach: boolean };
  context: Context;
}) {
  if (args.detach) context.requireAdmin();
  const { spec, tableOf, isEmpty } = await prepare(context, args.input);
  if (isEmpty) {
    // A filter that matches nothing leaves nothing to queue.
    const { kind } = COMPARISON;
    const run = {
      id: runId(kind, spec.plan),
      kind,
      state: 'DONE',
      done: 0,
      total: 0,
      secondsLeft: 0,
      error: null,
    };
    return stoppable<ComparisonUpdateType>(async function* () {
      yield { run, rows: [], comparison: tableOf([]) };
    });
  }
  const undelivered = deliverOnce<ComparisonRow>();
  return runUpdates(context, COMPARISON, spec, args.detach, ({ run, result }): ComparisonUpdateType => {
    const comparison = tableOf(result ?? []);
    return { run, rows: comparison.rows(undelivered(result ?? [])), comparison };
  });
}

@Resolver(() => ComparisonType)
export class ComparisonResolver {
  @Query(
    () => ComparisonType,
    about(
      "One figure for many populations: observed where there are data, and forecast after. This is the subscription's final result.",
    ),
  )
  async comparison(
    @Ctx() context: Context,
    @Arg('input', () => ComparisonInput, INPUT) input: ComparisonInput,
  ): Promise<ComparisonTable> {
    const { engine, calculator, signal, runQuota } = context;
    const { spec, tableOf, isEmpty } = await prepare(context, input);
    const options = { signal, memoStats: calculator.memoStats, runQuota };
    return tableOf(isEmpty ? [] : await engine.runs.finish(COMPARISON, spec, options));
  }

  @Subscription(() => ComparisonUpdateType, {
    ...about(`One figure for many populations. It sends each row as it is ready. ${STREAM}`),
    name: 'comparison',
    subscribe,
  })
  comparisonUpdate(
    @Root() update: ComparisonUpdateType,
    @Arg('input', () => ComparisonInput, INPUT) _input: ComparisonInput,
    @Arg('detach', () => Boolean, DETACH) _detach: boolean,
  ): ComparisonUpdateType {
    return update;
  }

  @FieldResolver(() => [ComparisonRowType], about('In the order given, or else by id.'))
  rows(@Root() table: ComparisonTable): Row[] {
    return table.rows();
  }

  @FieldResolver(
    () => String,
    about(
      'Every point as a row of CSV, with its 80% bounds and the codes of its warnings, and one row for each failure.',
    ),
  )
  csv(@Root() table: ComparisonTable): Promise<string> {
    return table.csv();
  }
}

@Resolver(() => ComparisonRowType)
export class ComparisonRowResolver {
  @FieldResolver(() => [ComparisonPointType], about('One for each of the years, in their order.'))
  points(@Root() row: Row): Promise<Point[]> {
    return row.points();
  }

  @FieldResolver(
    () => ForecastType,
    optional('To look further into it. Null where none of its points is forecast.'),
  )
  forecast(@Root() row: Row): ForecastRecipe | null {
    return row.forecast();
  }
}

@Resolver(() => ComparisonPointType)
export class ComparisonPointResolver {
  @FieldResolver(
    () => Float,
    optional(
      "The lower end of a forecast's interval, or of an observed figure's chance, as in `Point.lower`.",
    ),
  )
  lower(@Root() { bound }: Point, @Args(() => LevelArgs) { level }: LevelArgs): ReturnType<Point['bound']> {
    checkLevel(level);
    return bound('lower', level);
  }

  @FieldResolver(() => Float, optional('The upper end of that interval.'))
  upper(@Root() { bound }: Point, @Args(() => LevelArgs) { level }: LevelArgs): ReturnType<Point['bound']> {
    checkLevel(level);
    return bound('upper', level);
  }
}
