import { pack, unpack } from '../../store/binary.js';
import type { Revision } from '../../store/catalog.js';
import type { MemoRow } from '../../store/memo-table.js';
import type { StoredPopulation } from '../../store/surfaces.js';
import { type Calculator, type Computation, memoKey } from '../calculator.js';
import { OPERATIONS, type OperationName, type Result } from '../operations.js';

/** The batch's time was up before this computation began. */
export class OutOfTimeError extends Error {}

export interface BatchSources {
  data(revision: Revision): StoredPopulation;
  readMemo(key: string): Promise<Uint8Array | undefined>;
  /** Nothing is computed before this resolves, though the memo is read at once. */
  turn: Promise<unknown>;
  /** On the clock of `performance.now()`. */
  deadline: number;
}

/** Computes in the thread that it lives in, so that one result becomes the next one's input without being copied. */
export class BatchCalculator implements Calculator {
  readonly datasets: Calculator['datasets'];
  /** What it has computed, for the memo. */
  readonly computed: MemoRow[] = [];
  private readonly results = new Map<string, Promise<unknown>>();

  constructor(private readonly sources: BatchSources) {
    this.datasets = { data: async (revision) => sources.data(revision) };
  }

  compute<Name extends OperationName>(computation: Computation<Name>): Promise<Result<Name>> {
    const key = memoKey(computation.operation, computation.key);
    return this.derived(key, () => this.find(key, computation)) as Promise<Result<Name>>;
  }

  derived<Value>(key: string, derive: () => Promise<Value>): Promise<Value> {
    if (!this.results.has(key)) this.results.set(key, derive());
    return this.results.get(key) as Promise<Value>;
  }

  /** A caller gives up at its first failure. This waits for whatever else it had begun. */
  async settled(): Promise<void> {
    for (const result of this.results.values()) await result.catch(() => {});
  }

  private async find<Name extends OperationName>(
    key: string,
    { operation, countries, inputs }: Computation<Name>,
  ): Promise<unknown> {
    const bytes = countries && (await this.sources.readMemo(key));
    if (bytes) return unpack(bytes);
    const given = await inputs();
    await this.sources.turn;
    if (performance.now() > this.sources.deadline) throw new OutOfTimeError();
    const result = (OPERATIONS[operation] as (...inputs: unknown[]) => unknown)(...given);
    if (countries) this.computed.push({ key, countries, value: pack(result) });
    return result;
  }
}
