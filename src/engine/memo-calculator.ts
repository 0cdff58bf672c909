import { type Calculator, type Computation, type MaybePromise, memoKey } from './calculator.js';
import type { DatasetCache } from './dataset-cache.js';
import type { Memo, MemoStats } from './memo.js';
import type { OperationName, Result } from './operations.js';
import type { Requester } from './scheduler.js';
import type { Call } from './thread.js';

/** Runs the computations of one request or one chunk through the memo, and counts its hits and misses. */
export class MemoCalculator implements Calculator {
  readonly memoStats: MemoStats = { hits: 0, misses: 0 };

  constructor(
    readonly datasets: DatasetCache,
    readonly threads: Requester,
    readonly memo: Memo,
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
    const entry = { key: memoKey(operation, key), countries, prepare };
    const result = await this.memo.get(entry, this.threads, this.memoStats);
    await this.turn?.();
    return result as Result<Name>;
  }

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
