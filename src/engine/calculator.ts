import type { DatasetCache } from './dataset-cache.js';
import type { Memo, MemoStats } from './memo.js';
import type { Inputs, OperationName, Result } from './operations.js';
import type { Requester } from './scheduler.js';
import type { Call } from './thread.js';

export interface Computation<Name extends OperationName> {
  operation: Name;
  /** Identifies the inputs. The memo key is the operation and this. */
  key: string;
  /** The countries whose data it uses: deleting one removes the result. Null caches it in this process only. */
  countries: string[] | null;
  /** Called only when the result is not in the memo. It may be called by each request that waits for the result. */
  inputs(): Promise<Inputs<Name>>;
}

export type MaybePromise<Value> = Value | Promise<Value>;

/** Runs the computations of one request or one chunk through the memo, and counts its hits and misses. */
export class Calculator {
  readonly memoStats: MemoStats = { hits: 0, misses: 0 };

  constructor(
    readonly datasets: DatasetCache,
    readonly threads: Requester,
    private readonly memo: Memo,
    /** Awaited before a result is handed over, so that many callers who wait for it do not all go on at once. */
    private readonly turn?: () => Promise<void>,
  ) {}

  async compute<Name extends OperationName>({
    operation,
    key,
    countries,
    inputs,
  }: Computation<Name>): Promise<Result<Name>> {
    const prepare = async (): Promise<Call> => ({ operation, inputs: await inputs() });
    const entry = { key: `${operation} ${key}`, countries, prepare };
    const result = await this.memo.get(entry, this.threads, this.memoStats);
    await this.turn?.();
    return result as Result<Name>;
  }

  /** Keeps what `derive` makes of other results, in this process alone. A kept value is given without a promise. */
  derived<Value>(key: string, derive: () => Promise<Value>): MaybePromise<Value> {
    const known = this.memo.peek<Value>(key);
    if (known === undefined) {
      return derive().then((value) => {
        this.memo.remember(key, value);
        return value;
      });
    }
    this.memoStats.hits++;
    return known;
  }
}
