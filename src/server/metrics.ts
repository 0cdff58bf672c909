import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Engine } from '../engine/engine.js';
import type { MemoStats } from '../engine/memo.js';
import { storedBytes } from '../store/eviction.js';
import { countChunks } from '../store/runs/jobs.js';
import { countRuns, RUN_STATES } from '../store/runs/run.js';
import type { Clients } from './clients.js';

/** What is logged and counted when an operation ends. It must never hold a token, a query's text or its variables. */
export interface OperationSummary {
  transport: 'http' | 'websocket' | 'sse';
  client: string;
  /** query, mutation or subscription. Missing if the request was rejected before it was parsed. */
  type?: string;
  /** The operation's name. */
  operation?: string;
  /** The code of its first error. */
  code?: string;
  status?: number;
  cost?: number;
  memo?: MemoStats;
  milliseconds: number;
}

type Sample = [labels: Record<string, string>, value: number];

const SECONDS = [0.001, 0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 60];
/** Measuring the memo scans its table and anyone may request /metrics, so database figures are cached this long. */
const DATABASE_FRESH_MS = 1000;

function cached<Value>(read: () => Promise<Value>): () => Promise<Value> {
  let last = { at: -Infinity, value: undefined as Promise<Value> | undefined };
  return () => {
    if (!last.value || performance.now() - last.at > DATABASE_FRESH_MS)
      last = { at: performance.now(), value: read() };
    return last.value as Promise<Value>;
  };
}

export class Metrics {
  readonly registry = new Registry();
  private readonly operations = new Counter({
    name: 'graunt_operations_total',
    help: 'Operations that have ended, by the code of their first error, or OK.',
    labelNames: ['transport', 'type', 'code'],
    registers: [this.registry],
  });
  private readonly seconds = new Histogram({
    name: 'graunt_request_seconds',
    help: 'How long queries and mutations took.',
    buckets: SECONDS,
    registers: [this.registry],
  });
  private readonly lookups = new Counter({
    name: 'graunt_memo_lookups_total',
    help: 'Results that operations found (hit) or had to compute (miss).',
    labelNames: ['result'],
    registers: [this.registry],
  });

  constructor(engine: Engine, { inUse }: Clients) {
    collectDefaultMetrics({ register: this.registry });
    const { pool } = engine.database;
    const isReady = cached(() => engine.isReady());
    // While the database is unreachable its figures are left out, and the others are still served.
    const stored = (read: () => Promise<Sample[]>): (() => Promise<Sample[]>) =>
      cached(async () => ((await isReady()) ? read().catch(() => []) : []));
    const byName = (label: string, values: Record<string, number>): Sample[] =>
      Object.entries(values).map(([name, value]) => [{ [label]: name }, value]);

    this.gauge('graunt_open', 'Requests, subscriptions and WebSockets that are open.', ['kind'], () =>
      byName('kind', inUse),
    );
    this.gauge('graunt_computations_waiting', 'Computations that wait for a thread here.', ['pool'], () =>
      Object.entries(engine.threads).map(([name, { waiting }]) => [{ pool: name }, waiting]),
    );
    this.gauge('graunt_database_up', '1 while the database answers.', [], async () => [
      [{}, Number(await isReady())],
    ]);
    this.gauge(
      'graunt_runs',
      'Stored runs, over all servers.',
      ['state'],
      stored(async () => {
        const counts = await countRuns(pool);
        return RUN_STATES.map((state) => [
          { state },
          counts.find((each) => each.state === state)?.count ?? 0,
        ]);
      }),
    );
    this.gauge(
      'graunt_chunks',
      'Chunks of runs that are queued or running, over all workers.',
      [],
      stored(async () => [[{}, await countChunks(pool)]]),
    );
    this.gauge(
      'graunt_stored_bytes',
      'The size of the memo and of the runs.',
      ['kind'],
      stored(async () => byName('kind', await storedBytes(pool))),
    );
  }

  count({ transport, type = 'unknown', code = 'OK', memo, milliseconds }: OperationSummary): void {
    this.operations.inc({ transport, type, code });
    if (type === 'query' || type === 'mutation') this.seconds.observe(milliseconds / 1000);
    if (memo?.hits) this.lookups.inc({ result: 'hit' }, memo.hits);
    if (memo?.misses) this.lookups.inc({ result: 'miss' }, memo.misses);
  }

  private gauge(
    name: string,
    help: string,
    labelNames: string[],
    read: () => Sample[] | Promise<Sample[]>,
  ): void {
    new Gauge({
      name,
      help,
      labelNames,
      registers: [this.registry],
      async collect() {
        const samples = await read();
        this.reset();
        // Without labels, a reset gauge would claim to be 0.
        if (labelNames.length === 0) this.remove({});
        for (const [labels, value] of samples) this.set(labels, value);
      },
    });
  }
}
