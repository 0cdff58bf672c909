// Failures of the database that an operator can mend, and so must be told of in plain words.

export const DISK_FULL_MESSAGE =
  "The database's disk is full, so this could not be done. Free some space on it, and try again.";

export class DiskFullError extends Error {
  constructor(options?: ErrorOptions) {
    super(DISK_FULL_MESSAGE, options);
  }
}

/** Postgres's SQLSTATE, or Node's code. */
const codeOf = (error: unknown): unknown => (error as { code?: unknown } | null)?.code;

export const isDiskFull = (error: unknown): boolean =>
  error instanceof DiskFullError ||
  codeOf(error) === '53100' ||
  (error instanceof Error && isDiskFull(error.cause));

export const isLockTimeout = (error: unknown): boolean => codeOf(error) === '55P03';

export const isPermissionDenied = (error: unknown): boolean => codeOf(error) === '42501';
