import type { Revision } from '../store/catalog.js';
import type { StoredPopulation } from '../store/surfaces.js';
import type { Inputs, OperationName, Result } from './operations.js';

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

/** What the functions in results/ need. MemoCalculator gives it on the main thread, and ThreadCalculator inside another. */
export interface Calculator {
  readonly datasets: { data(revision: Revision): Promise<StoredPopulation> };
  compute<Name extends OperationName>(computation: Computation<Name>): Promise<Result<Name>>;
  /** Keeps what `derive` makes of other results, in memory alone. A kept value may be given without a promise. */
  derived<Value>(key: string, derive: () => Promise<Value>): MaybePromise<Value>;
}

export const memoKey = (operation: OperationName, key: string): string => `${operation} ${key}`;
