// /graphql over HTTP: checks who may ask and how much, then answers with JSON or with server-sent events.
import express from 'express';
import { limitError, type Limits } from '../engine/limits.js';
import { AnswerCache, answerKey, sendKeptAnswer } from './answer-cache.js';
import { startApollo } from './apollo.js';
import { requireReader } from './clients.js';
import { RequestError } from './errors.js';
import { sendEventStream, wantsEventStream } from './event-stream.js';
import { Operation } from './operation.js';
import { checkSite } from './origins.js';
import { sendError } from './response.js';
import type { Service } from './service.js';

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

/** Resolves when the answer is out or the client is gone. A pipelined response gets no 'close', so its socket's is used. */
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
  const answers = new AnswerCache();

  async function sendAnswer(
    request: express.Request,
    response: express.Response,
    operation: Operation,
  ): Promise<void> {
    const key = answerKey(request);
    const kept = key && answers.get(key);
    // Where the catalog cannot be read, the query is run, and fails as any other.
    const catalog = kept && (await operation.context.catalog().catch(() => null));
    if (catalog && kept.catalogVersion === catalog.version) {
      operation.repeat(kept.log);
      return sendKeptAnswer(response, kept);
    }
    const query = queryOf(request);
    if (typeof query === 'string' && query !== '') await operation.parse(query);
    const answer = await execute(request, response, operation);
    if (key && answer) answers.set(key, answer);
  }

  return async (request, response) => {
    const client = service.clientOf(request);
    const finished = new AbortController();
    const operation = new Operation(service, client, 'http', finished.signal);
    const sent = ended(request, response).then(() => finished.abort());
    try {
      checkSite(request.headers, service.access);
      requireReader(client);
      await service.rateLimit.check(client);
      operation.hold('request');
      await (client.isAdmin ? readAdminBody : readBody)(request, response);
      if (await wantsEventStream(request, operation)) {
        operation.log.transport = 'sse';
        await sendEventStream(service, request, response, operation);
      } else {
        await sendAnswer(request, response, operation);
      }
    } catch (error) {
      operation.log.code = sendError(response, error, log);
    }
    operation.charge();
    // It counts as open until the work is done and the answer is out: neither hanging up nor not reading frees it.
    await sent;
    operation.log.status = response.statusCode;
    if (response.statusCode >= 400) operation.log.code ??= 'BAD_REQUEST';
    operation.end();
  };
}
