// The entry point of a worker thread.
import { move, transferableSymbol, valueSymbol } from 'piscina';
import { InputError, type InputErrorCode } from '../common/input-error.js';
import type { OperationName, Result } from './operations.js';

// Stack traces then point at the TypeScript. It applies to modules loaded later, hence the dynamic import.
process.setSourceMapsEnabled(true);
const { OPERATIONS } = await import('./operations.js');

export interface Call {
  operation: OperationName;
  inputs: unknown[];
}

/** Structured cloning drops an error's class, so errors cross between threads as plain data. */
export type Outcome = { result: unknown } | { inputError: string; code: InputErrorCode } | { fault: string };

/** An upload's figures are too large to copy, and this thread keeps no use for them. */
function transferred(result: Result<'readUpload'>): Outcome {
  const rows = result.populations.flatMap(({ data }) =>
    [data.rates, data.deaths ?? [], data.exposures ?? []].flat(),
  );
  const buffers = [...new Set(rows.map(({ buffer }) => buffer))];
  return move({ [transferableSymbol]: buffers, [valueSymbol]: { result } }) as unknown as Outcome;
}

export default async function perform({ operation, inputs }: Call): Promise<Outcome> {
  try {
    const result = await (OPERATIONS[operation] as (...inputs: unknown[]) => unknown)(...inputs);
    return operation === 'readUpload' ? transferred(result as Result<'readUpload'>) : { result };
  } catch (error) {
    if (error instanceof InputError) return { inputError: error.message, code: error.code };
    return { fault: (error as Error).stack ?? String(error) };
  }
}
