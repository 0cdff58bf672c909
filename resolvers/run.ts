import { Arg, Ctx, ID, Int, Mutation, Query, Resolver } from 'type-graphql';
import { checkRange } from '../src/engine/recipes/options.js';
import { InputError } from '../src/common/input-error.js';
import type { Context } from '../src/server/context.js';
import { readCurrentRun } from '../src/store/runs/orphans.js';
import { endRun, listRuns, type Run, RUN_STATES, type RunState } from '../src/store/runs/run.js';
import { RunStateEnum } from '../schema/enums.js';
import { RunType } from '../schema/run.js';
import { about, optional, withDefault } from '../schema/words.js';

const RUN_ID = about('From `Run.id`.');
const isRunId = (id: string): boolean => /^[0-9a-f]+$/.test(id);

/** The delivery of a run's stream, for the descriptions of its subscriptions. */
export const STREAM =
  "The stream opens with the run's present state, ends with one update whose run is DONE, FAILED or CANCELLED, and then completes. A run that nobody has listened to for 30 seconds pauses and keeps its finished work.";

@Resolver()
export class RunResolver {
  @Query(() => RunType, optional('One run. Null where there is none.'))
  async run(@Ctx() { engine }: Context, @Arg('id', () => ID, RUN_ID) id: string): Promise<Run | null> {
    const run = isRunId(id) ? await readCurrentRun(engine.database.pool, id) : null;
    return run && { ...run, id };
  }

  @Query(() => [RunType], about('Runs on all servers, the most recently started first.'))
  runs(
    @Ctx() { engine }: Context,
    @Arg('states', () => [RunStateEnum], optional('Only those in these states. Default: all.'))
    states: RunState[] | null | undefined,
    @Arg('first', () => Int, withDefault(50, 'How many at most, up to 1000.')) first: number,
  ): Promise<Run[]> {
    checkRange('first', first, 0, 1000);
    return listRuns(engine.database.pool, states ?? RUN_STATES, first);
  }

  @Mutation(
    () => RunType,
    about(
      'Stops a run for all its listeners, and keeps its finished work. One that is over stays as it is. Needs the admin token.',
    ),
  )
  async cancelRun(@Ctx() context: Context, @Arg('id', () => ID, RUN_ID) id: string): Promise<Run> {
    context.requireAdmin();
    const { pool } = context.engine.database;
    const current = isRunId(id) && (await readCurrentRun(pool, id));
    const run = current && (await endRun(pool, current.id, 'CANCELLED', null));
    if (!run) throw new InputError('id: there is no such run. The runs query lists them.');
    return { ...run, id };
  }
}
