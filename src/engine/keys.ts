import { createHash } from 'node:crypto';
import { BINARY_VERSION } from '../store/binary.js';
import type { RunKind } from '../store/runs/run.js';

/**
 * Raise this when a change alters any result or its stored shape, or adds something that a run can ask of a worker.
 * It keeps two versions' stored results and jobs apart. test/algorithm-version/ fails if it is forgotten.
 */
export const ALGORITHM_VERSION = 3;

/** The name of this version's jobs in the queue. A worker takes only jobs of its own name. */
export const JOB_TASK = `chunk-${ALGORITHM_VERSION}-${BINARY_VERSION}`;

/** Version 1 named its jobs "chunk". */
export const algorithmVersionOf = (task: string): number => Number(task.split('-')[1] ?? 1);

let versions: unknown[] = [ALGORITHM_VERSION, BINARY_VERSION];

/** For `npm run dev`, where a formula changes without a new ALGORITHM_VERSION: no build meets another's results. */
export function keyByBuild(build: string): void {
  versions = [ALGORITHM_VERSION, BINARY_VERSION, build];
}

/** The memo key for these inputs. They are hashed as JSON, so equal objects must list their fields in the same order. */
export const keyOf = (...parts: unknown[]): string =>
  createHash('sha256')
    .update(JSON.stringify([...versions, parts]))
    .digest('hex')
    .slice(0, 32);

/** Equal plans share one run. */
export const runId = (kind: RunKind, plan: unknown): string => keyOf(kind, plan);
