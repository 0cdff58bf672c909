// Turns a long run into a subscription's stream.
import type { RunHandler, RunSpec } from '../src/engine/runs/handler.js';
import type { Progress } from '../src/engine/runs/watcher.js';
import { stoppable } from '../src/engine/stoppable.js';
import type { Context } from '../src/server/context.js';

/** One update for each state of the run that the listener is ready for, up to the last. */
export function runUpdates<Plan, Part, Update>(
  { engine, calculator, runQuota }: Context,
  handler: RunHandler<Plan, Part>,
  spec: RunSpec<Plan>,
  detach: boolean,
  present: (progress: Progress<Part>) => Update,
): AsyncIterableIterator<Update> {
  return stoppable(async function* (signal) {
    const options = { signal, memoStats: calculator.memoStats, runQuota, detach };
    for await (const progress of engine.runs.follow(handler, spec, options)) yield present(progress);
  });
}

/**
 * For a run whose result is a list. Make one for each subscription, and give it all items so far at each update: it
 * returns those that it has not returned before, in order of position. So each item is delivered exactly once,
 * however late the listener joined and whichever states it skipped.
 */
export function deliverOnce<Item extends { position: number }>(): (items: Item[]) => Item[] {
  const delivered = new Set<number>();
  return (items) => {
    const fresh = items.filter(({ position }) => !delivered.has(position));
    for (const { position } of fresh) delivered.add(position);
    return fresh.sort((a, b) => a.position - b.position);
  };
}
