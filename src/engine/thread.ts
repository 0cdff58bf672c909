// The entry point of a worker thread.
import { move, transferableSymbol, valueSymbol } from 'piscina';
import type { CallName, CallResult } from './calls.js';
import { failedOutcome, type Outcome } from './outcome.js';

// Stack traces then point at the TypeScript. It applies to modules loaded later, hence the dynamic import.
process.setSourceMapsEnabled(true);
const { CALLS } = await import('./calls.js');

export interface Call {
  operation: CallName;
  inputs: unknown[];
}

const LARGEST_COPIED_BYTES = 20e6;

/**
 * A large upload's figures are moved, since a copy would double their memory. Nothing else is: once a thread has given
 * up any buffer, V8 checks for that on each use of a typed array, and all its later work takes about a fifth longer.
 */
function uploadOutcome(result: CallResult<'readUpload'>): Outcome {
  const rows = result.populations.flatMap(({ data }) =>
    [data.rates, data.deaths ?? [], data.exposures ?? []].flat(),
  );
  const buffers = [...new Set(rows.map(({ buffer }) => buffer))];
  if (buffers.reduce((total, { byteLength }) => total + byteLength, 0) <= LARGEST_COPIED_BYTES)
    return { result };
  return move({ [transferableSymbol]: buffers, [valueSymbol]: { result } }) as unknown as Outcome;
}

export default async function perform({ operation, inputs }: Call): Promise<Outcome> {
  try {
    const result = await (CALLS[operation] as (...inputs: unknown[]) => unknown)(...inputs);
    return operation === 'readUpload' ? uploadOutcome(result as CallResult<'readUpload'>) : { result };
  } catch (error) {
    return failedOutcome(error);
  }
}
