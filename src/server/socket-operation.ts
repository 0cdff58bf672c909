// One query, mutation or subscription over a WebSocket.
import {
  execute,
  type ExecutionResult,
  getOperationAST,
  GraphQLError,
  type GraphQLFormattedError,
  subscribe,
} from 'graphql';
import type { Client } from './clients.js';
import type { Context } from './context.js';
import { codeOf, presentError, presentErrors } from './errors.js';
import type { GraphQLRequest, Service, OperationLog } from './service.js';

/** Ends an operation with these errors and no result. */
export class OperationErrors extends Error {
  constructor(readonly errors: GraphQLFormattedError[]) {
    super();
  }
}

async function* resultsOf(
  service: Service,
  request: GraphQLRequest,
  context: Context,
  entry: OperationLog,
): AsyncGenerator<ExecutionResult, void> {
  const { operationName, variables: variableValues } = request;
  const document = service.documentOf(request.query);
  await service.checkCost(request, context, entry);
  const args = { schema: service.schema, document, operationName, variableValues, contextValue: context };
  const result = await (entry.type === 'subscription' ? subscribe(args) : execute(args));
  if (!(Symbol.asyncIterator in result)) return yield result;
  const stop = (): void => void result.return().catch(() => {});
  if (context.signal.aborted) return stop();
  context.signal.addEventListener('abort', stop);
  yield* result;
}

/**
 * Even a query is a stream here, so that graphql-ws stops it when its client completes it or goes. The next result
 * is not computed until the last has been sent, so nothing piles up behind a listener that has stopped reading.
 */
export async function* runOperation(
  service: Service,
  client: Client,
  request: GraphQLRequest,
  signal: AbortSignal,
): AsyncGenerator<object, void> {
  const { log } = service.engine;
  const context = service.contextOf(client, signal);
  const memo = context.calculator.memoStats;
  const entry: OperationLog = {
    transport: 'websocket',
    client: client.address,
    memo,
    startedAt: performance.now(),
  };
  let release: (() => void) | undefined;
  try {
    const document = service.documentOf(request.query);
    const operation = getOperationAST(document, request.operationName);
    if (!operation) {
      throw new GraphQLError('operationName must name one of the operations in the query.', {
        extensions: { code: 'OPERATION_RESOLUTION_FAILURE' },
      });
    }
    [entry.type, entry.operation] = [operation.operation, operation.name?.value];
    release = service.clients.acquire(client, entry.type === 'subscription' ? 'subscription' : 'request');

    for await (const result of resultsOf(service, request, context, entry)) {
      if (signal.aborted) return;
      const errors = result.errors?.map((error) => presentError(error, log));
      entry.code ??= codeOf(errors);
      yield { ...result, errors };
    }
  } catch (error) {
    if (signal.aborted) return;
    const failure = new OperationErrors(presentErrors(error, log));
    entry.code = codeOf(failure.errors);
    throw failure;
  } finally {
    release?.();
    service.record(entry);
  }
}
