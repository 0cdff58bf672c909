// HTTP for downloads. It uses undici, since Node 20's own fetch ignores HTTPS_PROXY and its kin.
import { setTimeout as sleep } from 'node:timers/promises';
import { type Dispatcher, EnvHttpProxyAgent, interceptors, request } from 'undici';
import { InputError } from '../../common/input-error.js';

/** `total` is 0 where it is not known. */
export type OnProgress = (done: number, total: number) => void;

export interface HttpOptions {
  /** Told of each failure that will be tried again. */
  onRetry?: (message: string) => void;
  /** The wait before the second attempt. Each later wait is twice the last. */
  firstWaitMs?: number;
}

const ATTEMPTS = 5;
const LONGEST_WAIT_MS = 60_000;
const SILENCE_MS = 120_000;
const MAX_REDIRECTS = 5;
/** Several times the largest file. A body is held in memory until it is whole. */
const MAX_BYTES = 2 ** 29;
const TRANSIENT_STATUSES = [408, 425, 429, 500, 502, 503, 504];

/** The site answered, and not with the file. */
export class StatusError extends InputError {
  constructor(
    url: URL,
    readonly status: number,
    readonly retryAfterMs = 0,
  ) {
    super(`${shownAddress(url)} answered with status ${status}.`);
  }
}

/** Without a user name, password or query. */
export const shownAddress = (url: URL): string => url.origin + url.pathname;

/** A setting that names a folder on a site. */
export function baseUrl(variable: string, value: string | undefined, usual: string): URL {
  const address = (value || usual).replace(/\/?$/, '/');
  if (/^https?:\/\//i.test(address) && URL.canParse(address)) return new URL(address);
  throw new InputError(`${variable} is not valid. Give an http or https address, such as ${usual}`);
}

/** Follows http_proxy, https_proxy, all_proxy and no_proxy, in either case, as curl does. */
export function proxyDispatcher({ env } = process): Dispatcher {
  const setting = (name: string): string | undefined => env[name] || env[name.toUpperCase()] || undefined;
  const proxy = (name: string): string | undefined =>
    (setting(name) ?? setting('all_proxy'))?.replace(/^(?!\w+:\/\/)/, 'http://');
  try {
    const [httpProxy, httpsProxy] = [proxy('http_proxy'), proxy('https_proxy')];
    return new EnvHttpProxyAgent({ httpProxy, httpsProxy, noProxy: setting('no_proxy'), proxyTunnel: false });
  } catch {
    // The value is not shown, as it may hold a password.
    throw new InputError(
      'HTTPS_PROXY, HTTP_PROXY or ALL_PROXY is not valid. Give an address such as http://proxy.example.org:3128.',
    );
  }
}

async function getOnce(url: URL, dispatcher: Dispatcher, onProgress?: OnProgress): Promise<Buffer> {
  const { statusCode, headers, body } = await request(url, {
    dispatcher,
    headers: { 'user-agent': 'graunt' },
    headersTimeout: SILENCE_MS,
    bodyTimeout: SILENCE_MS,
  });
  if (statusCode < 200 || statusCode > 299) {
    await body.dump();
    throw new StatusError(url, statusCode, 1000 * (Number(headers['retry-after']) || 0));
  }
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body) {
    chunks.push(chunk);
    onProgress?.((size += chunk.length), Number(headers['content-length']) || 0);
    if (size > MAX_BYTES)
      throw new InputError(`${shownAddress(url)} is far larger than expected. Check the address.`);
  }
  return Buffer.concat(chunks);
}

function describeFailure(url: URL, error: unknown): string {
  if (error instanceof StatusError) return error.message;
  const { code, message } = error as NodeJS.ErrnoException;
  return `The download of ${shownAddress(url)} failed or was cut off (${message || code}).`;
}

/** The whole body. A broken connection or a busy site is tried again, with backoff. */
export async function get(
  url: URL,
  { onRetry, firstWaitMs = 500 }: HttpOptions,
  onProgress?: OnProgress,
): Promise<Buffer> {
  const dispatcher = proxyDispatcher().compose(interceptors.redirect({ maxRedirections: MAX_REDIRECTS }));
  try {
    for (let attempt = 1; ; attempt++) {
      try {
        return await getOnce(url, dispatcher, onProgress);
      } catch (error) {
        const answer = error instanceof StatusError ? error : undefined;
        if (answer ? !TRANSIENT_STATUSES.includes(answer.status) : error instanceof InputError) throw error;
        if (attempt === ATTEMPTS) {
          throw new InputError(
            `${describeFailure(url, error)} It was tried ${ATTEMPTS} times, and nothing was stored. Check your connection, and HTTPS_PROXY if you need a proxy, or try again later.`,
          );
        }
        const waitMs = Math.min(
          Math.max(firstWaitMs * 2 ** (attempt - 1), answer?.retryAfterMs ?? 0),
          LONGEST_WAIT_MS,
        );
        onRetry?.(`${describeFailure(url, error)} Trying again in ${waitMs / 1000} s.`);
        await sleep(waitMs);
      }
    }
  } finally {
    await dispatcher.destroy();
  }
}
