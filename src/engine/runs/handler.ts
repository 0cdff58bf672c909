// A run is a long computation, counted in units (simulated paths, or grid cells). Its units are split into segments
// that workers take in parallel. A worker computes a segment one chunk at a time: each chunk is one job in the queue,
// stores its result as a part, and queues the next chunk. Listeners merge the parts as they arrive.
//
// To add a kind of run, add it to RUN_KINDS. The compiler then asks for its handler in handlers.ts, and for its
// description in the schema's RunKind enum.
import { range } from '../../math/vectors.js';
import type { Catalog } from '../../store/catalog.js';
import type { Chunk, Segment } from '../../store/runs/jobs.js';
import type { ChunkResult } from '../../store/runs/parts.js';
import type { RunKind } from '../../store/runs/run.js';
import type { MemoCalculator } from '../memo-calculator.js';
import type { Limits } from '../limits.js';

/** A chunk stops after about this long, so that results stream and runs take turns. */
export const CHUNK_MS = 120;
const MAX_SEGMENTS = 16;

/** Everything needed to start a run. */
export interface RunSpec<Plan> {
  /** What a worker needs to compute any unit. It is stored as JSON, and its hash is the run's id. */
  plan: Plan;
  /** Deleting one of these countries deletes the run. */
  countries: string[];
  segments: Segment[];
}

/** What a worker provides to the job that it runs. */
export interface JobContext {
  calculator: MemoCalculator;
  catalog: Catalog;
  limits: Limits;
  /** Logs an unexpected error, and returns a message that is safe to show to a client. */
  describeFault(error: unknown): string;
}

/** Implements one kind of run. */
export interface RunHandler<Plan, Part, Kind extends RunKind = RunKind> {
  kind: Kind;
  /** Computes at least one unit, from `chunk.from` on and within `chunk.segment`. */
  perform(plan: Plan, chunk: Chunk, context: JobContext): Promise<ChunkResult<Part>>;
  /** Parts arrive in the order in which they finished, which differs from run to run. */
  merge(merged: Part, part: Part): Part;
  /** Turns a plan that an older version stored into the spec that this version makes of the same request. */
  upgrade(plan: Plan, catalog: Catalog, limits: Limits): RunSpec<Plan>;
}

/** Splits `total` units into segments of at least `minUnits`. */
export function splitIntoSegments(total: number, minUnits: number): Segment[] {
  const count = Math.max(1, Math.min(MAX_SEGMENTS, Math.floor(total / minUnits)));
  const edge = (segment: number): number => Math.floor((segment * total) / count);
  return range(0, count - 1).map((segment) => ({ start: edge(segment), end: edge(segment + 1) }));
}
