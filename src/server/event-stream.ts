// Operations over server-sent events: the "distinct connections" mode of the graphql-sse protocol,
// https://github.com/enisdenjo/graphql-sse/blob/master/PROTOCOL.md. That package's handler is not used, since it
// serialises each result in one blocking call, and runs operations outside our limits.
import { once } from 'node:events';
import type express from 'express';
import { getOperationAST, GraphQLError } from 'graphql';
import { z } from 'zod';
import { codeOf, presentErrors, RequestError } from './errors.js';
import { openResultStream } from './execution/result-stream.js';
import type { Operation } from './operation.js';
import type { GraphQLRequest, Service } from './service.js';

/** A comment is sent this often, so that proxies do not drop an idle stream. */
const HEARTBEAT_MS = 12_000;
const MAX_STALL_MS = 45_000;

const PARAMETERS = z.object({
  query: z.string().nullish(),
  operationName: z.string().nullish(),
  variables: z.record(z.string(), z.unknown()).nullish(),
  extensions: z.record(z.string(), z.unknown()).nullish(),
});

function searchParameters(url: string): unknown {
  const entries = [...new URLSearchParams(/\?[^#]*/.exec(url)?.[0])].map(([name, text]) => {
    try {
      return [name, ['variables', 'extensions'].includes(name) ? JSON.parse(text) : text];
    } catch {
      throw new RequestError(400, 'BAD_REQUEST', `The ${name} search parameter contains invalid JSON.`);
    }
  });
  return Object.fromEntries(entries);
}

function parametersOf({ method, url, body }: express.Request): GraphQLRequest {
  const { data, error } = PARAMETERS.safeParse(method === 'GET' ? searchParameters(url) : body);
  if (error) {
    const [{ path, message }] = error.issues;
    throw new RequestError(400, 'BAD_REQUEST', `${path.join('.') || 'The body'} is wrong. ${message}.`);
  }
  if (data.query) return { ...data, query: data.query };
  // On this answer, a client that sent only a hash sends the text.
  if (data.extensions?.persistedQuery)
    throw new GraphQLError('PersistedQueryNotFound', { extensions: { code: 'PERSISTED_QUERY_NOT_FOUND' } });
  throw new RequestError(400, 'BAD_REQUEST', 'The request has no query. Give its text as `query`.');
}

const typeOf = async (
  operation: Operation,
  { query, operationName }: GraphQLRequest,
): Promise<string | undefined> =>
  getOperationAST((await operation.parse(query)).document, operationName)?.operation;

/** Some clients, such as urql, accept both JSON and events. They get events only for a subscription. */
export async function wantsEventStream(request: express.Request, operation: Operation): Promise<boolean> {
  if (!['GET', 'POST'].includes(request.method) || !request.headers.accept?.includes('text/event-stream'))
    return false;
  if (!request.accepts(['application/json', 'application/graphql-response+json'])) return true;
  try {
    return (await typeOf(operation, parametersOf(request))) === 'subscription';
  } catch {
    // The JSON handler reports what is wrong.
    return false;
  }
}

function open(response: express.Response): void {
  response.writeHead(200, {
    'Content-Type': 'text/event-stream; charset=utf-8',
    // Compression would hold events back, and so would nginx's buffer.
    'Cache-Control': 'no-store, no-transform',
    'X-Accel-Buffering': 'no',
  });
  response.write(':\n\n');
}

/** Resolves when the client has taken it. One that reads nothing for MAX_STALL_MS is dropped. */
async function sendNext(
  response: express.Response,
  json: (Buffer | string)[],
  operation: Operation,
): Promise<void> {
  const { signal, tasks } = operation.context;
  const parts =
    json.length === 1 ? [`event: next\ndata: ${json[0]}\n\n`] : ['event: next\ndata: ', ...json, '\n\n'];
  for (const part of parts) {
    await tasks.pause();
    if (signal.aborted || response.write(part)) continue;
    const stalled = setTimeout(() => response.destroy(), MAX_STALL_MS);
    await once(response, 'drain', { signal }).catch(() => {});
    clearTimeout(stalled);
  }
}

/**
 * Throws what has an HTTP status of its own, such as 429. As the protocol asks, errors in the query are sent as an
 * event, since a browser's EventSource cannot read the body of a failed request.
 */
export async function sendEventStream(
  service: Service,
  request: express.Request,
  response: express.Response,
  operation: Operation,
): Promise<void> {
  let heartbeat: NodeJS.Timeout | undefined;
  let isSending = false;
  // Without a `complete` event, the client reconnects, perhaps to another server.
  const interrupt = (): void => void response.destroy();
  service.eventStreams.add(interrupt);
  try {
    const parameters = parametersOf(request);
    if (request.method === 'GET' && (await typeOf(operation, parameters)) === 'mutation')
      throw new RequestError(405, 'BAD_REQUEST', 'A mutation cannot be sent by GET. Use POST.');
    const results = await openResultStream(service, operation, parameters);
    open(response);
    heartbeat = setInterval(() => isSending || response.write(':\n\n'), HEARTBEAT_MS);
    for await (const json of results) {
      isSending = true;
      await sendNext(response, json, operation);
      isSending = false;
    }
  } catch (error) {
    if (operation.context.signal.aborted) return;
    if (error instanceof RequestError) throw error;
    const errors = presentErrors(error, service.engine.log);
    operation.log.code = codeOf(errors);
    if (!response.headersSent) open(response);
    await sendNext(response, [JSON.stringify({ errors })], operation);
  } finally {
    clearInterval(heartbeat);
    service.eventStreams.delete(interrupt);
  }
  response.end('event: complete\ndata:\n\n');
}
