import { setTimeout as sleep } from 'node:timers/promises';
import { evictMemo, evictRuns, storedBytes } from '../store/eviction.js';
import { isUnreachable } from '../store/unreachable.js';
import type { Engine } from './engine.js';

const MIN_INTERVAL_MS = 3000;
/** Measuring a large memo is slow, so the interval grows with its size: by about a minute for 2 GB. */
const BYTES_PER_INTERVAL_MS = 40_000;

/** Returns the memo's size in bytes afterwards. */
async function evict({ database: { pool }, limits, log }: Engine): Promise<number> {
  const stored = await storedBytes(pool);
  const results = stored.memo > limits.memoBytes ? await evictMemo(pool, limits.memoBytes) : 0;
  const runs =
    stored.runs > limits.runBytes ? await evictRuns(pool, limits.runBytes, limits.unheardSeconds) : 0;
  if (results + runs > 0) log.info({ results, runs }, 'Old results were evicted');
  return Math.min(stored.memo, limits.memoBytes);
}

/** Keeps the memo and the stored runs within their size limits, until the signal aborts. */
export async function keepEvicting(engine: Engine, signal: AbortSignal): Promise<void> {
  for (let interval = MIN_INTERVAL_MS; ;) {
    await sleep(interval, undefined, { signal }).catch(() => {});
    if (signal.aborted) return;
    try {
      interval = MIN_INTERVAL_MS + (await evict(engine)) / BYTES_PER_INTERVAL_MS;
    } catch (error) {
      if (!signal.aborted && !isUnreachable(error)) engine.log.warn({ err: error }, 'Eviction failed');
    }
  }
}
