// A unit of a run that fails is recorded with its reason, and the others go on.
import { InputError } from '../../common/input-error.js';
import { ComputationError } from '../threads.js';
import type { JobContext } from './handler.js';

export interface Failure {
  message: string;
  /** True where the server is at fault and not the data, so that asking again may succeed. */
  isFault: boolean;
}

/** Throws any other error on: then the database is at fault, and the whole chunk is tried again. */
export function failureOf(error: unknown, { describeFault }: JobContext): Failure {
  if (error instanceof InputError)
    return { message: error.message, isFault: error.code === 'LIMIT_EXCEEDED' };
  if (error instanceof ComputationError) return { message: describeFault(error), isFault: true };
  throw error;
}
