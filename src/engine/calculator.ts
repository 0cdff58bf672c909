import type { DatasetCache } from './dataset-cache.js';
import type { Memo, MemoStats } from './memo.js';
import type { Inputs, OperationName, Result } from './operations.js';
import type { Threads } from './threads.js';

export interface Computation<Name extends OperationName> {
  operation: Name;
  /** Identifies the inputs. The memo key is the operation and this. */
  key: string;
  /** The countries whose data it uses: deleting one removes the result. Null caches it in this process only. */
  countries: string[] | null;
  /** Called only when the result is not in the memo. */
  inputs(): Promise<Inputs<Name>>;
}

/** Runs the computations of one request or one chunk through the memo, and counts its hits and misses. */
export class Calculator {
  readonly memoStats: MemoStats = { hits: 0, misses: 0 };

  constructor(
    readonly datasets: DatasetCache,
    readonly threads: Threads,
    private readonly memo: Memo,
  ) {}

  compute<Name extends OperationName>({
    operation,
    key,
    countries,
    inputs,
  }: Computation<Name>): Promise<Result<Name>> {
    const prepare = async (): Promise<() => Promise<Result<Name>>> => {
      const gathered = await inputs();
      return () => this.threads.run(operation, ...gathered);
    };
    return this.memo.get({ key: `${operation} ${key}`, countries, prepare }, this.memoStats);
  }
}
