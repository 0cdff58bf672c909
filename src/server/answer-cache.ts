// Keeps the bytes of recent answers, for the many visitors of a dashboard who send the same request. Apart from the
// state of runs, an answer depends only on its request and on the catalog's version.
import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';
import type express from 'express';
import { getNamedType } from 'graphql';
import { LRUCache } from 'lru-cache';
import type { Context } from './context.js';
import type { SelectedField } from './query/selections.js';
import { byteLength, clientHas, COMPRESSED_FROM_BYTES } from './response.js';
import type { OperationLog } from './service.js';

export interface Answer {
  catalogVersion: number;
  headers: Record<string, string>;
  body: Buffer;
  /** What the operation that made it logged, and was charged for. */
  log: Pick<OperationLog, 'type' | 'operation' | 'cost'> & { memoHits: number };
}

type Encoding = 'br' | 'gzip';
type KeptAnswer = Answer & { encoded: Partial<Record<Encoding, Promise<Buffer>>> };

const MAX_ANSWER_BYTES = 2 ** 20;
const MAX_REQUEST_BYTES = 32_000;
const CACHE_BYTES = 16 * 2 ** 20;
/** No longer than the memo keeps an unused result in the process. */
const KEPT_MS = 60_000;
const KEPT_HEADERS = ['content-type', 'cache-control', 'etag'];
const TYPES_OF_RUNS = ['Run', 'Simulation', 'Validation', 'Comparison'];

const ENCODERS: Record<Encoding, (body: Buffer) => Promise<Buffer>> = {
  br: (body) => promisify(brotliCompress)(body, { params: { [constants.BROTLI_PARAM_QUALITY]: 4 } }),
  gzip: (body) => promisify(gzip)(body),
};

/** A run goes on, pauses and is cancelled without any change to the catalog. */
export const touchesRuns = (selections: SelectedField[]): boolean =>
  selections.some(
    ({ field, children }) => TYPES_OF_RUNS.includes(getNamedType(field.type).name) || touchesRuns(children),
  );

/** Everything in a request that its answer may depend on. Null for a request that is too long to keep. */
export function answerKey({ method, url, headers, body }: express.Request): string | null {
  const length = Number(headers['content-length'] ?? (method === 'GET' ? 0 : Infinity));
  if (length > MAX_REQUEST_BYTES || headers['content-encoding']) return null;
  const { accept, 'content-type': contentType, authorization } = headers;
  try {
    return JSON.stringify([method, url, accept, contentType, authorization !== undefined, body]);
  } catch {
    // A body of thousands of nested lists overflows the stack.
    return null;
  }
}

/** Null for an answer that is too large, that read no data, or whose `extensions.memo` counts a computation. */
export async function answerToKeep(
  response: express.Response,
  chunks: Buffer[],
  context: Context,
  { type, operation, cost }: OperationLog,
): Promise<Answer | null> {
  const { hits, misses } = context.calculator.memoStats;
  const catalogVersion = await context.catalogVersion().catch(() => null);
  if (catalogVersion === null || misses > 0 || byteLength(chunks) > MAX_ANSWER_BYTES) return null;
  const headers = KEPT_HEADERS.flatMap((name) => (response.get(name) ? [[name, response.get(name)]] : []));
  return {
    catalogVersion,
    headers: Object.fromEntries(headers),
    body: Buffer.concat(chunks),
    log: { type, operation, cost, memoHits: hits },
  };
}

export class AnswerCache {
  private readonly answers = new LRUCache<string, KeptAnswer>({
    maxSize: CACHE_BYTES,
    // The compressed copies take less than the body again.
    sizeCalculation: ({ body }, key) => 1000 + key.length + 2 * body.length,
    ttl: KEPT_MS,
  });

  get(key: string): KeptAnswer | undefined {
    return this.answers.get(key);
  }

  set(key: string, answer: Answer): void {
    this.answers.set(key, { ...answer, encoded: {} });
  }
}

/** Each encoding is made once, on Node's own thread pool. */
export async function sendKeptAnswer(response: express.Response, answer: KeptAnswer): Promise<void> {
  const { headers, body, encoded } = answer;
  response.set(headers);
  if (headers.etag && clientHas(headers.etag, response.req)) return void response.status(304).end();
  const encodings = body.length < COMPRESSED_FROM_BYTES ? [] : (Object.keys(ENCODERS) as Encoding[]);
  const encoding = encodings.find((each) => response.req.acceptsEncodings(each));
  const bytes = encoding ? await (encoded[encoding] ??= ENCODERS[encoding](body)) : body;
  if (encoding) response.set('Content-Encoding', encoding);
  response.set('Content-Length', String(bytes.length)).end(bytes);
}
