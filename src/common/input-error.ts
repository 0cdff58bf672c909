import type { ErrorCode } from './error-codes.js';

export type InputErrorCode = Extract<
  ErrorCode,
  'BAD_USER_INPUT' | 'LIMIT_EXCEEDED' | 'UNAUTHENTICATED' | 'CANCELLED'
>;

/**
 * A request that cannot be met as it stands. Its message is shown to the user, so it says what was wrong,
 * where, and what to do. Any other error is our fault, and its message stays in the log.
 */
export class InputError extends Error {
  constructor(
    message: string,
    readonly code: InputErrorCode = 'BAD_USER_INPUT',
  ) {
    super(message);
  }
}
