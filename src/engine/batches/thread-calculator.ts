import { pack, unpack } from '../../store/binary.js';
import type { MemoRow } from '../../store/memo-table.js';
import { type Calculator, type Computation, memoKey } from '../calculator.js';
import { OPERATIONS, type OperationName, type Result } from '../operations.js';

/** Computes in the thread that it lives in, so that one result becomes the next one's input without being copied. */
export class ThreadCalculator implements Calculator {
  /** What it has computed, for the memo. */
  readonly computed: MemoRow[] = [];
  private readonly results = new Map<string, Promise<unknown>>();

  constructor(
    readonly datasets: Calculator['datasets'],
    private readonly readMemo: (key: string, operation: OperationName) => Promise<Uint8Array | undefined>,
  ) {}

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
    const bytes = countries && (await this.readMemo(key, operation));
    if (bytes) return unpack(bytes);
    const result = (OPERATIONS[operation] as (...inputs: unknown[]) => unknown)(...(await inputs()));
    if (countries) this.computed.push({ key, countries, value: pack(result) });
    return result;
  }
}
