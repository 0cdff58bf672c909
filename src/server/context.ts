import type { MemoCalculator } from '../engine/memo-calculator.js';
import type { Engine } from '../engine/engine.js';
import type { RunQuota } from '../engine/runs/quota.js';
import { InputError } from '../common/input-error.js';
import type { Catalog } from '../store/catalog.js';
import { TaskQueue } from './execution/time-slices.js';

/** The GraphQL context: one for each operation. */
export class Context {
  readonly calculator: MemoCalculator;
  /** Shares the event loop. A resolver with a long loop calls `await tasks.pause()` in it. */
  readonly tasks = new TaskQueue();
  /** An object, since Apollo gives resolvers a shallow copy of the context. */
  private readonly snapshot: { catalog?: Promise<Catalog> } = {};

  constructor(
    readonly engine: Engine,
    /** Threads are shared fairly between different keys. */
    readonly client: { key: string; isAdmin: boolean },
    /** Aborts when the operation has ended or its client has gone. Its computations are then dropped. */
    readonly signal: AbortSignal,
    /** Null where the client may have any number of runs. */
    readonly runQuota: RunQuota | null = null,
  ) {
    this.calculator = engine.calculator('interactive', client.key, signal, () => this.tasks.turn());
  }

  /** Read once, so that all fields of an operation see the same data. */
  catalog(): Promise<Catalog> {
    return this.snapshot.catalog ?? this.refreshCatalog();
  }

  /** Null if the operation has read no data. */
  async catalogVersion(): Promise<number | null> {
    return (await this.snapshot.catalog)?.version ?? null;
  }

  refreshCatalog(): Promise<Catalog> {
    return (this.snapshot.catalog = this.engine.datasets.catalog());
  }

  requireAdmin(): void {
    if (this.client.isAdmin) return;
    throw new InputError(
      'This needs the admin token. Send the header "Authorization: Bearer <token>".',
      'UNAUTHENTICATED',
    );
  }
}
