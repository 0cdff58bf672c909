import { InputError } from '../src/common/input-error.js';
import { DISK_FULL_MESSAGE, isDiskFull } from '../src/store/errors.js';
import { isUnreachable } from '../src/store/unreachable.js';

/** What a command says when it fails. */
export function describeFailure(error: unknown): string {
  if (error instanceof InputError) return error.message;
  if (isDiskFull(error)) return DISK_FULL_MESSAGE;
  const { code, message } = error as NodeJS.ErrnoException;
  if (code === 'ENOSPC') return 'The disk is full. Free some space, and try again.';
  if (isUnreachable(error))
    return `The connection to the database was lost (${message}), as happens when a command is suspended. Run it again.`;
  return `failed: ${message}`;
}
