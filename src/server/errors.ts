import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import type { Logger } from 'pino';
import { AbandonedError, StoppingError } from '../engine/threads.js';
import type { ErrorCode } from '../common/error-codes.js';
import { InputError } from '../common/input-error.js';
import { DISK_FULL_MESSAGE, isDiskFull } from '../store/errors.js';
import { isUnreachable } from '../store/unreachable.js';

/** Rejects a request before it is executed, with an HTTP status. */
export class RequestError extends Error {
  constructor(
    readonly status: number,
    readonly code: ErrorCode,
    message: string,
    /** Seconds until it is worth trying again. */
    readonly retryAfter?: number,
  ) {
    super(message);
  }
}

/** A query that failed GraphQL validation. */
export class InvalidQueryError extends Error {
  constructor(readonly validationErrors: readonly GraphQLError[]) {
    super(validationErrors[0].message);
  }
}

/** Formats an error for the client. An internal error is logged, and the client gets none of its details. */
export function presentError(error: unknown, log: Logger): GraphQLFormattedError {
  const position = error instanceof GraphQLError ? { locations: error.locations, path: error.path } : {};
  const format = (message: string, code: ErrorCode, retryAfter?: number): GraphQLFormattedError => ({
    message,
    ...position,
    extensions: retryAfter === undefined ? { code } : { code, retryAfter },
  });
  const cause = error instanceof GraphQLError ? (error.originalError ?? error) : error;
  if (cause instanceof InputError) return format(cause.message, cause.code);
  if (cause instanceof RequestError) return format(cause.message, cause.code, cause.retryAfter);
  // graphql-js's errors about the request have no path. With a path, a resolver returned a bad value: our fault.
  if (error instanceof GraphQLError && cause instanceof GraphQLError && !error.path)
    return format(error.message, (error.extensions.code as ErrorCode | undefined) ?? 'BAD_USER_INPUT');
  if (cause instanceof StoppingError) return format('The server is stopping. Ask again.', 'CANCELLED');
  if (cause instanceof AbandonedError) return format('The request was abandoned.', 'CANCELLED');
  if (isDiskFull(cause)) {
    log.error({ err: cause }, "The database's disk is full");
    return format(DISK_FULL_MESSAGE, isUnreachable(cause) ? 'DATABASE_UNREACHABLE' : 'INTERNAL_SERVER_ERROR');
  }
  if (isUnreachable(cause)) {
    log.debug({ err: cause }, 'A request found the database unreachable');
    return format('The server cannot reach its database. Try again in a moment.', 'DATABASE_UNREACHABLE');
  }
  log.error({ err: cause, path: position.path }, 'A request failed');
  return format(
    'The server failed to answer this. Try again; its log has the cause.',
    'INTERNAL_SERVER_ERROR',
  );
}

export const presentErrors = (error: unknown, log: Logger): GraphQLFormattedError[] =>
  (error instanceof InvalidQueryError ? error.validationErrors : [error]).map((each) =>
    presentError(each, log),
  );

export const codeOf = (errors: readonly GraphQLFormattedError[] | undefined): string | undefined =>
  errors?.[0]?.extensions?.code as string | undefined;
