// The entry point of a worker thread.
import { InputError, type InputErrorCode } from '../common/input-error.js';
import type { OperationName } from './operations.js';

// Stack traces then point at the TypeScript. It applies to modules loaded later, hence the dynamic import.
process.setSourceMapsEnabled(true);
const { OPERATIONS } = await import('./operations.js');

export interface Call {
  operation: OperationName;
  inputs: unknown[];
}

/** Structured cloning drops an error's class, so errors cross between threads as plain data. */
export type Outcome = { result: unknown } | { inputError: string; code: InputErrorCode } | { fault: string };

export default async function perform({ operation, inputs }: Call): Promise<Outcome> {
  try {
    return { result: await (OPERATIONS[operation] as (...inputs: unknown[]) => unknown)(...inputs) };
  } catch (error) {
    if (error instanceof InputError) return { inputError: error.message, code: error.code };
    return { fault: (error as Error).stack ?? String(error) };
  }
}
