import DataLoader from 'dataloader';
import { LRUCache } from 'lru-cache';
import type pg from 'pg';
import type { Logger } from 'pino';
import { pack, unpack } from '../store/binary.js';
import { isDiskFull } from '../store/errors.js';
import { type MemoRow, readMemo, storedKeys, writeMemo } from '../store/memo-table.js';
import type { Session } from '../store/session.js';
import { type Claim, MemoLocks } from './memo-locks.js';
import { Notifier } from './notifier.js';
import type { Requester, Task } from './scheduler.js';
import type { Call } from './thread.js';
import { AbandonedError } from './threads.js';

/** How many results one request found in the memo, and how many it computed. */
export interface MemoStats {
  hits: number;
  misses: number;
}

export interface MemoEntry {
  key: string;
  /** Deleting any of these removes the entry. Null keeps it in this process alone. */
  countries: string[] | null;
  /** Loads the inputs, which may be results of the memo themselves. */
  prepare(): Promise<Call>;
}

/** A result that is being read or computed. */
interface InFlight {
  result: Promise<unknown>;
  task: Task;
  /** Resolves if it turns out not to be stored. */
  missed: Promise<void>;
}

const PROCESS_BYTES = 128 * 2 ** 20;
/**
 * A result leaves the process after this long unused, and is read from Postgres if it is asked for again. Most never
 * are: without this, memory would creep upwards until they had filled the cache.
 */
const UNUSED_MS = 60_000;
const PURGE_MS = 5000;
/** An entry's key, and its place in the cache. */
const ENTRY_BYTES = 200;
const MAX_WRITE_DELAY_MS = 200;

const SAMPLED_ITEMS = 200;

/** Roughly the bytes that plain data takes. A long list is sampled, since walking it would hold the event loop. */
function sizeOf(value: unknown): number {
  if (ArrayBuffer.isView(value)) return 200 + value.byteLength;
  if (typeof value === 'string') return 16 + value.length;
  if (value instanceof Map) return sizeOf([...value]);
  if (typeof value !== 'object' || value === null) return 16;
  if (Array.isArray(value) && value.length > SAMPLED_ITEMS) {
    const step = value.length / SAMPLED_ITEMS;
    return Math.ceil(
      step * sizeOf(Array.from({ length: SAMPLED_ITEMS }, (_, i) => value[Math.floor(i * step)])),
    );
  }
  return Object.values(value).reduce((total: number, part) => total + sizeOf(part), 32);
}

/** Looks in the process, then in Postgres, and then computes: once, however many requests or servers ask. */
export class Memo {
  private readonly recent = new LRUCache<string, { value: unknown }>({
    maxSize: PROCESS_BYTES,
    sizeCalculation: (entry) => ENTRY_BYTES + sizeOf(entry),
    ttl: UNUSED_MS,
    updateAgeOnGet: true,
  });
  private readonly purging = setInterval(() => this.recent.purgeStale(), PURGE_MS).unref();
  private readonly inFlight = new Map<string, InFlight>();
  private readonly writes = new Set<Promise<void>>();
  /** Notified whenever no computation is in flight. */
  private readonly idle = new Notifier();
  private readonly locks: MemoLocks;
  private readonly stored: DataLoader<string, Buffer | undefined>;

  constructor(
    private readonly pool: pg.Pool,
    session: Session,
    private readonly log: Logger,
  ) {
    this.locks = new MemoLocks(session);
    this.stored = new DataLoader((keys) => readMemo(pool, keys), { cache: false, maxBatchSize: 200 });
  }

  peek<Value>(key: string): Value | undefined {
    return this.recent.get(key)?.value as Value | undefined;
  }

  remember(key: string, value: unknown): void {
    this.recent.set(key, { value });
  }

  forget(): void {
    this.recent.clear();
  }

  async get(entry: MemoEntry, requester: Requester, memoStats: MemoStats): Promise<unknown> {
    const known = this.recent.get(entry.key);
    if (known) {
      memoStats.hits++;
      return known.value;
    }
    const shared = this.inFlight.get(entry.key);
    if (!shared) return this.start(entry, requester.newTask(), memoStats);
    if (requester.isAbandoned) throw new AbandonedError();
    // Asking for the inputs too makes this a requester of their tasks, which might wait in a heavy request's queue.
    if (shared.task.addRequester(requester)) shared.missed.then(entry.prepare).catch(() => {});
    try {
      const value = await shared.result;
      memoStats.hits++;
      return value;
    } catch (error) {
      // The request that began it has gone. What it finished is in the memo, and this one does the rest.
      if (error instanceof AbandonedError) return this.get(entry, requester, memoStats);
      throw error;
    }
  }

  read(keys: string[]): Promise<(Buffer | undefined)[]> {
    return readMemo(this.pool, keys);
  }

  storedAmong(keys: string[]): Promise<Set<string>> {
    return storedKeys(this.pool, keys);
  }

  /** A failure is only logged, since the results can be computed again. */
  async write(rows: MemoRow[]): Promise<void> {
    await writeMemo(this.pool, rows).catch((error: unknown) => this.logLostResult(error));
  }

  /** Locks those of `wanted` that no process is computing, and that this one does not hold in memory. */
  claim(wanted: string[]): Promise<Claim> {
    return this.locks.claim(wanted.filter((key) => !this.inFlight.has(key) && !this.recent.has(key)));
  }

  /** Waits for the results that are still on their way to Postgres. */
  async close(): Promise<void> {
    clearInterval(this.purging);
    await Promise.all(this.writes);
  }

  private start(entry: MemoEntry, task: Task, memoStats: MemoStats): Promise<unknown> {
    const { key } = entry;
    let onMiss = (): void => {};
    const missed = new Promise<void>((resolve) => (onMiss = resolve));
    const prepare = (): Promise<Call> => {
      onMiss();
      return entry.prepare();
    };
    const result = this.find({ ...entry, prepare }, task, memoStats)
      .then((value) => {
        this.remember(key, value);
        return value;
      })
      .finally(() => {
        task.release();
        this.inFlight.delete(key);
        if (this.inFlight.size === 0) setImmediate(() => this.inFlight.size === 0 && this.idle.notify());
      });
    this.inFlight.set(key, { result, task, missed });
    return result;
  }

  private async find(
    { key, countries, prepare }: MemoEntry,
    task: Task,
    memoStats: MemoStats,
  ): Promise<unknown> {
    if (!countries) {
      const call = await prepare();
      memoStats.misses++;
      return task.run(call);
    }
    let bytes = await this.stored.load(key);
    if (!bytes) {
      // Locks are taken from a result down to its inputs, never upwards, so no two processes wait for each other.
      const locked = this.locks.lock(key);
      let written: Promise<void> = Promise.resolve();
      try {
        // Another process may have stored it since the first read.
        const [call, since] = await Promise.all([prepare(), locked.then(() => this.stored.load(key))]);
        bytes = since;
        if (!bytes) {
          memoStats.misses++;
          const value = await task.run(call);
          written = this.writeWhenIdle(key, countries, value);
          return value;
        }
      } finally {
        this.unlockAfter(written, async () => (await locked)());
      }
    }
    memoStats.hits++;
    return unpack(bytes);
  }

  /** Waits briefly until the memo is idle: serialising a fit would delay the forecast that is waiting for it. */
  private async writeWhenIdle(key: string, countries: string[], value: unknown): Promise<void> {
    await this.idle.wait(this.idle.count, { milliseconds: MAX_WRITE_DELAY_MS });
    await writeMemo(this.pool, [{ key, countries, value: pack(value) }]);
  }

  /** The answer does not wait for the write. Other processes do, as the lock outlasts it. */
  private unlockAfter(written: Promise<void>, unlock: () => Promise<void>): void {
    const done: Promise<void> = written
      .catch((error: unknown) => this.logLostResult(error))
      .then(unlock)
      .finally(() => this.writes.delete(done));
    this.writes.add(done);
  }

  private logLostResult(error: unknown): void {
    const cause = isDiskFull(error) ? ": the database's disk is full" : '';
    this.log.warn({ err: error }, `A result could not be stored${cause}`);
  }
}
