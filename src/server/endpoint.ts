// /graphql over HTTP: who may ask, and how much, before Apollo sees the request.
import express from 'express';
import { GraphQLError } from 'graphql';
import type { Logger } from 'pino';
import { limitError, type Limits } from '../engine/limits.js';
import { InputError } from '../common/input-error.js';
import { startApollo } from './apollo.js';
import { requireReader } from './clients.js';
import { codeOf, InvalidQueryError, presentErrors, RequestError } from './errors.js';
import type { Service, OperationLog } from './service.js';

/** Answers in GraphQL's shape, and gives the code. */
export function sendError(response: express.Response, error: unknown, log: Logger): string | undefined {
  const isClientError = [InputError, InvalidQueryError, GraphQLError].some((kind) => error instanceof kind);
  const status = error instanceof RequestError ? error.status : isClientError ? 400 : 500;
  const errors = presentErrors(error, log);
  if (!response.headersSent) {
    if (status === 401) response.set('WWW-Authenticate', 'Bearer');
    if (status === 429) response.set('Retry-After', '1');
    if (response.req.headers.accept?.includes('application/graphql-response+json'))
      response.type('application/graphql-response+json');
    response.status(status).json({ errors, extensions: { memo: { hits: 0, misses: 0 } } });
  }
  return codeOf(errors);
}

type BodyReader = (request: express.Request, response: express.Response) => Promise<void>;

function bodyReader(limits: Limits, limit: 'bodyBytes' | 'adminBodyBytes'): BodyReader {
  const parse = express.json({ limit: limits[limit] });
  function explain({ status = 500, length, message }: Error & { status?: number; length?: number }): Error {
    if (status !== 413)
      return new RequestError(
        status < 500 ? status : 400,
        'BAD_REQUEST',
        `The request cannot be read: ${message}`,
      );
    const error = limitError(limits, limit, length ?? 'more');
    return new RequestError(413, error.code, error.message);
  }
  return (request, response) =>
    new Promise((resolve, reject) => {
      parse(request, response, (error?: Error) => {
        // Without a body, Apollo takes it that no parser was set up, and answers 500.
        request.body ??= {};
        if (error) reject(explain(error));
        else resolve();
      });
    });
}

/** Read as Apollo reads it, whatever parser of query strings the application has. */
function queryOf({ method, url, body }: express.Request): unknown {
  return method === 'GET' ? new URLSearchParams(/\?[^#]*/.exec(url)?.[0]).get('query') : body.query;
}

/** The answer is out, or the client is gone. A response that is queued behind another hears nothing of the latter. */
function ended({ socket }: express.Request, response: express.Response): Promise<void> {
  return new Promise((resolve) => {
    if (socket.destroyed) return resolve();
    const end = (): void => {
      socket.off('close', end);
      resolve();
    };
    response.once('close', end);
    if (!response.socket) socket.setMaxListeners(0).once('close', end);
  });
}

export async function graphqlEndpoint(service: Service): Promise<express.RequestHandler> {
  const { limits, log } = service.engine;
  const execute = await startApollo(service);
  const [readBody, readAdminBody] = [bodyReader(limits, 'bodyBytes'), bodyReader(limits, 'adminBodyBytes')];

  return async (request, response) => {
    const client = service.clientOf(request);
    const entry: OperationLog = { transport: 'http', client: client.address, startedAt: performance.now() };
    const finished = new AbortController();
    const sent = ended(request, response).then(() => finished.abort());
    let release: (() => void) | undefined;
    try {
      requireReader(client);
      release = service.clients.acquire(client, 'request');
      await (client.isAdmin ? readAdminBody : readBody)(request, response);
      const query = queryOf(request);
      if (typeof query === 'string' && query !== '') service.documentOf(query);
      await execute(request, response, service.contextOf(client, finished.signal), entry);
    } catch (error) {
      entry.code = sendError(response, error, log);
    }
    // The place is held until the work is done and the answer is out, so neither hanging up nor not reading frees it.
    await sent;
    release?.();
    const status = response.statusCode;
    service.record({ ...entry, status, code: entry.code ?? (status >= 400 ? 'BAD_REQUEST' : undefined) });
  };
}
