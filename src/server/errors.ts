import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import type { Logger } from 'pino';
import { StoppingError } from '../engine/threads.js';
import { InputError } from '../common/input-error.js';
import { isUnreachable } from '../store/unreachable.js';

export const DATABASE_UNREACHABLE = 'DATABASE_UNREACHABLE';

/** A request that is turned away before it is executed. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

/** A query that cannot be executed as it is written. */
export class InvalidQuery extends Error {
  constructor(readonly faults: readonly GraphQLError[]) {
    super(faults[0].message);
  }
}

/** What a client is told of an error. One that is not its fault is logged, and its details stay there. */
export function presentError(error: unknown, log: Logger): GraphQLFormattedError {
  const place = error instanceof GraphQLError ? { locations: error.locations, path: error.path } : {};
  const told = (message: string, code: unknown): GraphQLFormattedError => ({
    message,
    ...place,
    extensions: { code },
  });
  const cause = error instanceof GraphQLError ? (error.originalError ?? error) : error;
  if (cause instanceof InputError || cause instanceof Refusal) return told(cause.message, cause.code);
  // GraphQL's own complaints about a request have no path; those about a resolver's result do.
  if (error instanceof GraphQLError && cause instanceof GraphQLError && !error.path)
    return told(error.message, error.extensions.code ?? 'BAD_USER_INPUT');
  if (cause instanceof StoppingError) return told('The server is stopping. Ask again.', 'CANCELLED');
  if (isUnreachable(cause)) {
    log.debug({ err: cause }, 'A request found the database unreachable');
    return told('The server cannot reach its database. Try again in a moment.', DATABASE_UNREACHABLE);
  }
  log.error({ err: cause, path: place.path }, 'A request failed');
  return told('The server failed to answer this. Try again; its log has the cause.', 'INTERNAL_SERVER_ERROR');
}

export const presentErrors = (error: unknown, log: Logger): GraphQLFormattedError[] =>
  (error instanceof InvalidQuery ? error.faults : [error]).map((each) => presentError(each, log));

export const codeOf = (errors: readonly GraphQLFormattedError[] | undefined): string | undefined =>
  errors?.[0]?.extensions?.code as string | undefined;
