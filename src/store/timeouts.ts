export const CONNECT_TIMEOUT_MS = 5000;
/** Postgres ends a session or transaction that is idle for this long, so a frozen or unplugged process loses its locks. */
export const IDLE_TIMEOUT_MS = 6000;
/** A query on a connection whose packets are silently dropped would otherwise wait for ever. */
export const QUERY_TIMEOUT_MS = 60_000;
/** After startup, the wait for a connection includes the pool's queue, which is long on a busy server. */
export const QUEUE_TIMEOUT_MS = 20_000;
