import { createStore } from '../state/store.js';
import type { TypedDocumentString } from './generated.js';
import { authorization, tokens } from './tokens.js';

export type Operation<Result, Variables> = TypedDocumentString<Result, Variables>;

/** Relative, so that the page works behind a proxy's prefix. A copy hosted elsewhere changes this line. */
export const ENDPOINT = new URL('graphql', document.baseURI).href;

export const UNREACHABLE = 'UNREACHABLE';

const USUAL_WAIT_SECONDS = 5;

export class ApiError extends Error {
  constructor(
    message: string,
    readonly code?: string,
    /** The seconds to wait, where the server is over a limit that will pass. */
    readonly retryAfter?: number,
  ) {
    super(message);
  }
}

interface ReportedError {
  message: string;
  extensions?: { code?: unknown; retryAfter?: unknown };
}

export const firstError = (
  [{ message, extensions }]: readonly ReportedError[],
  retryAfter?: number,
): ApiError => new ApiError(message, String(extensions?.code), Number(extensions?.retryAfter) || retryAfter);

/** For a caller that waits out `retryAfter` and asks again. */
export const sayingRetry = (error: ApiError): ApiError =>
  error.retryAfter
    ? new ApiError(`${error.message} This page will try again by itself.`, error.code, error.retryAfter)
    : error;

/** A proxy's 429, or the server's for too many requests at once, has the wait in a header at most. */
const waitOf = (response?: Response) =>
  response?.status === 429 ? Number(response.headers.get('retry-after')) || USUAL_WAIT_SECONDS : undefined;

export async function request<Result, Variables>(
  operation: Operation<Result, Variables>,
  variables: Variables,
  { signal, token = tokens.get('read') }: { signal?: AbortSignal; token?: string } = {},
): Promise<Result> {
  const response = await fetch(ENDPOINT, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...authorization(token) },
    body: JSON.stringify({ query: String(operation), variables }),
    signal,
  }).catch(() => undefined);
  const body = await response?.json().catch(() => undefined);
  if (body?.errors?.length) throw firstError(body.errors, waitOf(response));
  if (body?.data) return body.data;
  if (response && response.status >= 400 && response.status < 500) {
    const message = `The server refused the request (${response.status} ${response.statusText}).`;
    throw new ApiError(message, undefined, waitOf(response));
  }
  throw new ApiError('The server cannot be reached.', UNREACHABLE);
}

/** Rises whenever the server's data may have changed, so that open views ask again. */
export const dataVersion = createStore(0);
export const refreshViews = (): void => dataVersion.set(dataVersion.get() + 1);
