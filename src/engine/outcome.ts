import { InputError, type InputErrorCode } from '../common/input-error.js';

/** Structured cloning drops an error's class, so errors cross between threads as plain data. */
export type Outcome<Result = unknown> = { result: Result } | Failed;
type Failed = { inputError: string; code: InputErrorCode } | { fault: string };

export const failedOutcome = (error: unknown): Failed =>
  error instanceof InputError
    ? { inputError: error.message, code: error.code }
    : { fault: (error as Error).stack ?? String(error) };
