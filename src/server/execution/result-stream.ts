// Runs an operation for the transports that stream: WebSocket and server-sent events.
import { execute, type ExecutionResult, getOperationAST, GraphQLError, subscribe } from 'graphql';
import { codeOf, presentError } from '../errors.js';
import type { Operation } from '../operation.js';
import type { GraphQLRequest, Service } from '../service.js';
import { jsonChunks } from './json.js';

async function* once(
  run: () => ExecutionResult | Promise<ExecutionResult>,
): AsyncGenerator<ExecutionResult, void> {
  yield await run();
}

async function* asJson(
  results: AsyncGenerator<ExecutionResult, void>,
  operation: Operation,
): AsyncGenerator<Buffer[], void> {
  const { engine, signal, tasks } = operation.context;
  for await (const result of results) {
    if (signal.aborted) return;
    operation.charge();
    const errors = result.errors?.map((error) => presentError(error, engine.log));
    operation.log.code ??= codeOf(errors);
    yield await jsonChunks({ ...result, errors }, tasks);
  }
}

/**
 * Resolves once the operation has passed the limits and, if it is a subscription, is listening. The stream gives each
 * result as JSON, and ends when the operation's signal aborts. A result is not computed until it is asked for, so
 * nothing piles up behind a client that has stopped reading.
 */
export async function openResultStream(
  service: Service,
  operation: Operation,
  request: GraphQLRequest,
): Promise<AsyncGenerator<Buffer[], void>> {
  const { context } = operation;
  const { operationName, variables: variableValues } = request;
  const { document } = await operation.parse(request.query);
  const definition = getOperationAST(document, operationName);
  if (!definition) {
    throw new GraphQLError('operationName must name one of the operations in the query.', {
      extensions: { code: 'OPERATION_RESOLUTION_FAILURE' },
    });
  }
  operation.describe(definition);
  const isSubscription = definition.operation === 'subscription';
  operation.hold(isSubscription ? 'subscription' : 'request');
  await operation.admit(request);

  const args = { schema: service.schema, document, operationName, variableValues, contextValue: context };
  if (!isSubscription)
    return asJson(
      once(() => execute(args)),
      operation,
    );
  const results = await subscribe(args);
  if (!(Symbol.asyncIterator in results))
    return asJson(
      once(() => results),
      operation,
    );
  const unsubscribe = (): void => void results.return().catch(() => {});
  if (context.signal.aborted) unsubscribe();
  else context.signal.addEventListener('abort', unsubscribe);
  return asJson(results, operation);
}
