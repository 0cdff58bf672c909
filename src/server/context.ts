import type { Calculator } from '../engine/calculator.js';
import type { Engine } from '../engine/engine.js';
import type { RunAllowance } from '../engine/runs/allowance.js';
import { InputError } from '../common/input-error.js';
import type { Catalog } from '../store/catalog.js';

/** What a resolver knows of the operation that it serves. */
export class Context {
  readonly calculator: Calculator;
  private seen: Promise<Catalog> | null = null;

  constructor(
    readonly engine: Engine,
    private readonly isAdmin: boolean,
    /** Aborts when the client has gone. */
    readonly signal: AbortSignal,
    /** Null where the client may have any number of runs. */
    readonly allowance: RunAllowance | null = null,
  ) {
    this.calculator = engine.calculator('interactive');
  }

  /** One state of the data for the whole operation. */
  catalog(): Promise<Catalog> {
    return this.seen ?? this.refreshCatalog();
  }

  refreshCatalog(): Promise<Catalog> {
    return (this.seen = this.engine.datasets.catalog());
  }

  requireAdmin(): void {
    if (this.isAdmin) return;
    throw new InputError(
      'This needs the admin token. Send the header "Authorization: Bearer <token>".',
      'UNAUTHENTICATED',
    );
  }
}
