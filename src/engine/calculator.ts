import type { DatasetCache } from './dataset-cache.js';
import type { Memo, MemoStats } from './memo.js';
import type { Inputs, OperationName, Result } from './operations.js';
import type { Threads } from './threads.js';

export interface Computation<Name extends OperationName> {
  operation: Name;
  /** With the operation, names the result. */
  key: string;
  /** Those whose data it comes from. Null keeps it out of Postgres. */
  countries: string[] | null;
  /** Called only on a miss. */
  inputs(): Promise<Inputs<Name>>;
}

/** Computes for one request or one chunk: on its threads, and counted in its tally. */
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
