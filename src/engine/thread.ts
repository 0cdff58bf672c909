// The entry point of a worker thread.
import { move, transferableSymbol, valueSymbol } from 'piscina';
import type { CallName } from './calls.js';
import { failedOutcome, type Outcome } from './outcome.js';

// Stack traces then point at the TypeScript. It applies to modules loaded later, hence the dynamic import.
process.setSourceMapsEnabled(true);
const { CALLS, TRANSFERS } = await import('./calls.js');

export interface Call {
  operation: CallName;
  inputs: unknown[];
}

export default async function perform({ operation, inputs }: Call): Promise<Outcome> {
  try {
    const result = await (CALLS[operation] as (...inputs: unknown[]) => unknown)(...inputs);
    const buffers = TRANSFERS[operation]?.(result as never);
    if (!buffers) return { result };
    return move({ [transferableSymbol]: buffers, [valueSymbol]: { result } }) as unknown as Outcome;
  } catch (error) {
    return failedOutcome(error);
  }
}
