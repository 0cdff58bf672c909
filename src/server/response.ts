// Writes GraphQL answers and errors over HTTP.
import { createHash } from 'node:crypto';
import { pipeline } from 'node:stream/promises';
import type express from 'express';
import { type FormattedExecutionResult, GraphQLError } from 'graphql';
import type { Logger } from 'pino';
import { InputError } from '../common/input-error.js';
import { codeOf, InvalidQueryError, presentErrors, RequestError } from './errors.js';
import { jsonChunks } from './execution/json.js';
import type { TaskQueue } from './execution/time-slices.js';

export const COMPRESSED_FROM_BYTES = 1024;
const SENT_WHOLE_BYTES = 256 * 1024;

/** Answers in GraphQL's shape, and returns the error's code. */
export function sendError(response: express.Response, error: unknown, log: Logger): string | undefined {
  const isClientError = [InputError, InvalidQueryError, GraphQLError].some((kind) => error instanceof kind);
  const status = error instanceof RequestError ? error.status : isClientError ? 400 : 500;
  const errors = presentErrors(error, log);
  if (!response.headersSent) {
    if (status === 401) response.set('WWW-Authenticate', 'Bearer');
    if (status === 405) response.set('Allow', 'POST');
    if (status === 429) response.set('Retry-After', String((error as RequestError).retryAfter ?? 1));
    if (response.req.headers.accept?.includes('application/graphql-response+json'))
      response.type('application/graphql-response+json');
    response.set('Cache-Control', 'no-store');
    response.status(status).json({ errors, extensions: { memo: { hits: 0, misses: 0 } } });
  }
  return codeOf(errors);
}

/** Weak, since compression and `extensions.memo` change the bytes of an answer whose data are the same. */
async function entityTag(data: Buffer[], tasks: TaskQueue): Promise<string> {
  const hash = createHash('sha256');
  for (const chunk of data) {
    hash.update(chunk);
    await tasks.pause();
  }
  return `W/"${hash.digest('base64url')}"`;
}

/** Express's `fresh` is not used: it is false under Cache-Control: no-cache, which fetch adds to such requests. */
export const clientHas = (tag: string, { headers }: express.Request): boolean =>
  (headers['if-none-match'] ?? '').split(',').some((each) => ['*', tag, tag.slice(2)].includes(each.trim()));

export const byteLength = (chunks: Buffer[]): number =>
  chunks.reduce((bytes, { length }) => bytes + length, 0);

function sendChunks(response: express.Response, chunks: Buffer[], tasks: TaskQueue): void {
  const length = byteLength(chunks);
  response.set('Content-Length', String(length));
  if (length <= SENT_WHOLE_BYTES) return void response.end(Buffer.concat(chunks));
  async function* paced(): AsyncGenerator<Buffer> {
    for (const chunk of chunks) {
      yield chunk;
      await tasks.pause();
    }
  }
  // It fails only if the client hangs up. Not awaited: a response queued behind another would never hear of that.
  pipeline(paced, response).catch(() => {});
}

/** With a `cacheControl`, the answer gets an ETag, and is a 304 for a client that has it already. Returns the body's chunks. */
export async function sendResult(
  response: express.Response,
  { errors, data, extensions }: FormattedExecutionResult,
  tasks: TaskQueue,
  cacheControl: string | null,
): Promise<Buffer[]> {
  const dataChunks = data === undefined ? [] : await jsonChunks(data, tasks);
  const head = `{${errors ? `"errors":${JSON.stringify(errors)},` : ''}${data === undefined ? '' : '"data":'}`;
  const tail = `${data === undefined ? '' : ','}"extensions":${JSON.stringify(extensions)}}\n`;
  const chunks = [Buffer.from(head), ...dataChunks, Buffer.from(tail)];
  response.set('Cache-Control', cacheControl ?? 'no-store');
  const tag = cacheControl && (await entityTag(dataChunks, tasks));
  if (tag) response.set('ETag', tag);
  if (tag && clientHas(tag, response.req)) response.status(304).end();
  else sendChunks(response, chunks, tasks);
  return chunks;
}
