// Subscriptions, over a WebSocket, or over server-sent events where the host passes no WebSockets.
import { createClient as createEventClient } from 'graphql-sse';
import { CloseCode, createClient, type FormattedExecutionResult, type Sink } from 'graphql-ws';
import { createStore } from '../state/store.js';
import { ENDPOINT, firstError, refreshViews } from './client.js';
import { authorization, tokens } from './tokens.js';

interface Request {
  query: string;
  variables?: Record<string, unknown>;
}

const [NORMAL_CLOSURE, TRY_LATER] = [1000, 1013];
const PING_EVERY_MS = 10_000;
/** Some proxies neither pass an upgrade on nor refuse it. */
const CONNECT_MS = 8000;

export const connectionLost = createStore(false);
const usesEvents = createStore(false);

const backOff = (retries: number) =>
  new Promise<void>((wake) => setTimeout(wake, Math.min(500 * 2 ** retries, 5000)));

function onConnected() {
  // An import may have happened while we were away.
  if (connectionLost.get()) refreshViews();
  connectionLost.set(false);
}

let socketWorks = false;
let deadline: number | undefined;

/** No WebSocket has got through yet. If HTTP does, the host is at fault and not the network. */
async function fallBackIfReachable() {
  const response = await fetch(new URL('healthz', ENDPOINT), { cache: 'no-store' }).catch(() => undefined);
  if (socketWorks || usesEvents.get()) return;
  if (!response || response.status >= 500) return connectionLost.set(true);
  usesEvents.set(true);
  refreshViews();
}

const socket = createClient({
  url: ENDPOINT.replace(/^http/, 'ws'),
  connectionParams: () => authorization(tokens.get('read')),
  retryAttempts: Infinity,
  shouldRetry: () => !usesEvents.get(),
  retryWait: backOff,
  keepAlive: PING_EVERY_MS,
  on: {
    connecting() {
      if (!socketWorks) deadline = setTimeout(fallBackIfReachable, CONNECT_MS);
    },
    connected() {
      clearTimeout(deadline);
      socketWorks = true;
      onConnected();
    },
    closed(event) {
      clearTimeout(deadline);
      if (usesEvents.get()) return;
      const { code } = event as CloseEvent;
      // Only the server itself closes with these.
      if (code === CloseCode.Forbidden || code === TRY_LATER) socketWorks = true;
      if (!socketWorks && code !== NORMAL_CLOSURE) return void fallBackIfReachable();
      connectionLost.set(code !== NORMAL_CLOSURE);
      // The server may have come back with another token. A request will tell, and the page then asks for it.
      if (code === CloseCode.Forbidden) refreshViews();
    },
    // A network that vanishes closes nothing.
    ping(received) {
      if (!received) deadline = setTimeout(socket.terminate, PING_EVERY_MS);
    },
    pong(received) {
      if (received) clearTimeout(deadline);
    },
  },
});

const events = createEventClient({
  url: ENDPOINT,
  headers: () => authorization(tokens.get('read')),
  retryAttempts: Infinity,
  retry(retries) {
    connectionLost.set(true);
    return backOff(retries);
  },
  async fetchFn(...request: Parameters<typeof fetch>) {
    const response = await fetch(...request);
    if (response.status === 401) refreshViews();
    return response;
  },
  on: { connected: onConnected },
});

/**
 * Subscribes again once a rate limit has passed, and returns the function that unsubscribes.
 *
 * Over HTTP/1.1 each stream of events takes one of the six connections that
 * all of a site's tabs share, so an endless one should be `whileVisible`: a hidden tab then gives its connection up.
 */
export function subscribe<Result>(
  request: Request,
  sink: Sink<FormattedExecutionResult<Result, unknown>>,
  { whileVisible = false } = {},
): () => void {
  let stop: (() => void) | undefined;
  let retry: number | undefined;
  function retryIfLimited(errors: unknown) {
    const seconds = Array.isArray(errors) && firstError(errors).retryAfter;
    if (seconds) retry = setTimeout(restart, 1000 * seconds);
  }
  function restart() {
    stop?.();
    stop = undefined;
    if (whileVisible && usesEvents.get() && document.hidden) return;
    // A stream that has been replaced may still report its end.
    let isCurrent = true;
    const unsubscribe = (usesEvents.get() ? events : socket).subscribe(request, {
      next(result: { errors?: unknown }) {
        if (!isCurrent) return;
        retryIfLimited(result.errors);
        sink.next(result as FormattedExecutionResult<Result, unknown>);
      },
      error(error: unknown) {
        if (!isCurrent) return;
        retryIfLimited(error);
        sink.error(error);
      },
      complete: () => isCurrent && sink.complete(),
    });
    stop = () => {
      isCurrent = false;
      clearTimeout(retry);
      unsubscribe();
    };
  }
  function onVisibilityChange() {
    if (!whileVisible || !usesEvents.get()) return;
    restart();
    if (!document.hidden) refreshViews();
  }

  restart();
  const stopWatching = usesEvents.subscribe(restart);
  document.addEventListener('visibilitychange', onVisibilityChange);
  return () => {
    stopWatching();
    document.removeEventListener('visibilitychange', onVisibilityChange);
    stop?.();
  };
}
