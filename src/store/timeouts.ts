import type pg from 'pg';

export const CONNECT_TIMEOUT_MS = 5000;
/** Postgres ends the session, or a run's transaction, after this long idle, so a frozen or unplugged process loses its locks. */
export const IDLE_TIMEOUT_MS = 6000;
/** The same for other transactions. It is longer because an import that is cut off cannot be retried unseen. */
export const IDLE_TRANSACTION_TIMEOUT_MS = 20_000;
/** Longer than that, so whoever waits for a frozen process's lock gets it. */
export const LOCK_TIMEOUT_MS = 30_000;
/** An import waits for the whole of the one before it. */
export const IMPORT_LOCK_TIMEOUT_MS = 300_000;
/** A query on a connection whose packets are silently dropped would otherwise wait for ever. */
export const QUERY_TIMEOUT_MS = 60_000;
/** After startup, the wait for a connection includes the pool's queue, which is long on a busy server. */
export const QUEUE_TIMEOUT_MS = 20_000;

/**
 * Sets each timeout that the operator has left off. It uses a statement, since PgBouncer refuses them as parameters
 * of the connection. A process that freezes while it is sent a large result is not idle: tcp_user_timeout ends that.
 */
export async function setTimeouts(client: pg.ClientBase, lockTimeoutMs: number): Promise<void> {
  const timeouts = {
    lock_timeout: lockTimeoutMs,
    idle_in_transaction_session_timeout: IDLE_TRANSACTION_TIMEOUT_MS,
    tcp_user_timeout: IDLE_TRANSACTION_TIMEOUT_MS,
  };
  await client.query(
    `SELECT set_config(key, value, false) FROM json_each_text($1) WHERE current_setting(key) = '0'`,
    [timeouts],
  );
}
