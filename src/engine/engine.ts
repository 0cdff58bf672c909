import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { catalogVersion } from '../store/catalog.js';
import type { Database } from '../store/database.js';
import { processLabel } from '../store/processes.js';
import type { ChunkWorker } from '../store/runs/jobs.js';
import { Session } from '../store/session.js';
import { MemoCalculator } from './memo-calculator.js';
import { DatasetCache } from './dataset-cache.js';
import { JOB_TASK } from './keys.js';
import type { Limits } from './limits.js';
import { Memo } from './memo.js';
import { keepAdoptingOrphans } from './runs/orphans.js';
import { Runs } from './runs/runs.js';
import { startWorker } from './runs/worker.js';
import { Scheduler } from './scheduler.js';
import { Thread } from './threads.js';

export interface EngineOptions {
  database: Database;
  limits: Limits;
  log: Logger;
  /** How many threads answer queries, and how many work on long runs. Either may be 0. */
  threads: Record<PoolName, number>;
}

/** Queries and long runs have threads of their own, so that a query never waits behind a run. */
type PoolName = 'interactive' | 'background';

/**
 * Stopping a computation costs its thread, whose replacement must load and warm up. So an abandoned one gets time to
 * end by itself, as most fits do. A cancelled run gets less, since its user expects it to stop.
 */
const GRACE_MS: Record<PoolName, number> = { interactive: 1200, background: 400 };
const DRAIN_MS = 3000;
const READY_MS = 2000;

export class Engine {
  readonly database: Database;
  readonly limits: Limits;
  readonly log: Logger;
  readonly memo: Memo;
  readonly datasets: DatasetCache;
  readonly runs: Runs;
  readonly threads: Partial<Record<PoolName, Scheduler>> = {};
  private readonly allThreads: Thread[] = [];
  private readonly closing = new AbortController();
  private adopting: Promise<void> | null = null;
  private worker: ChunkWorker | null = null;

  private constructor(
    { database, limits, log, threads }: EngineOptions,
    readonly session: Session,
  ) {
    [this.database, this.limits, this.log] = [database, limits, log];
    this.memo = new Memo(database.pool, session, log);
    this.datasets = new DatasetCache(database, this.memo);
    this.runs = new Runs({ database, session, memo: this.memo, limits, log });
    session.on('lost', (isSilent) => {
      log.warn('The database cannot be reached');
      if (isSilent) database.destroyConnections();
    });
    session.on('reconnected', () => log.info('The database is back'));
    for (const poolName of ['interactive', 'background'] as const) {
      if (threads[poolName] === 0) continue;
      const options = { isBackground: poolName === 'background', limits };
      const pool = Array.from({ length: threads[poolName] }, () => new Thread(options));
      this.allThreads.push(...pool);
      this.threads[poolName] = new Scheduler(pool, GRACE_MS[poolName]);
    }
  }

  static async start(options: EngineOptions): Promise<Engine> {
    const { background } = options.threads;
    const label = processLabel({ task: JOB_TASK, threads: background });
    const engine = new Engine(options, await Session.open(options.database.url, label));
    // One chunk more than threads, so that a thread has work while another chunk talks to Postgres.
    if (background > 0) {
      engine.worker = startWorker(engine, background + 1);
      engine.adopting = keepAdoptingOrphans(engine, engine.closing.signal);
    }
    return engine;
  }

  /** Threads are shared fairly between `client`s. Once `signal` aborts, work that nobody else waits for is dropped. */
  calculator(
    poolName: PoolName,
    client: string,
    signal?: AbortSignal,
    turn?: () => Promise<void>,
  ): MemoCalculator {
    const threads = this.threads[poolName];
    if (!threads) throw new Error(`This process has no ${poolName} threads`);
    return new MemoCalculator(this.datasets, threads.requester(client, signal), this.memo, turn);
  }

  async isReady(): Promise<boolean> {
    if (!this.session.isConnected) return false;
    const answered = catalogVersion(this.database.pool).then(
      () => true,
      () => false,
    );
    return Promise.race([answered, sleep(READY_MS, false, { ref: false })]);
  }

  /** Gives running chunks DRAIN_MS to finish. The rest go back to the queue, for another worker. */
  async close(): Promise<void> {
    this.runs.close();
    this.closing.abort();
    const stopped = this.worker?.stop();
    await Promise.race([Promise.all([stopped, this.adopting]), sleep(DRAIN_MS, undefined, { ref: false })]);
    await Promise.all(this.allThreads.map((thread) => thread.close()));
    await stopped;
    await this.memo.close();
    await this.session.close();
  }
}
