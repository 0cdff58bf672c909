import pg from 'pg';
import { DiskFullError } from './errors.js';

/** The database could not be reached. The statement was not at fault, so it may be retried. */
export class UnreachableError extends Error {}

const NETWORK_CODES =
  /^(ECONN(REFUSED|RESET|ABORTED)|EPIPE|ETIMEDOUT|E(HOST|NET)UNREACH|ENOTFOUND|EAI_AGAIN)$/;
/** Postgres's own: a connection fault, a shutdown or start, a session or a lock that timed out, or no room for one more. */
const STATE_CODES = /^(08...|57P0[1235]|25P03|55P03|53300)$/;
/** pg and TypeORM give these no code. */
const MESSAGES =
  /^(Connection terminated|timeout expired|timeout exceeded when trying|Query read timeout|Query runner already released)|is not queryable$/;

export function isUnreachable(error: unknown): boolean {
  if (error instanceof UnreachableError) return true;
  if (!(error instanceof Error)) return false;
  const { code = '' } = error as NodeJS.ErrnoException;
  return NETWORK_CODES.test(code) || STATE_CODES.test(code) || MESSAGES.test(error.message);
}

/** Returns a function that destroys all of a pool's connections, including those in use. The pool then makes new ones. */
export function trackConnections(pool: pg.Pool): () => void {
  const clients = new Set<pg.PoolClient>();
  pool.on('acquire', (client) => clients.add(client)).on('remove', (client) => clients.delete(client));
  return () => clients.forEach((client) => (client as unknown as pg.Client).connection.stream.destroy());
}

type Connected = Parameters<pg.Pool['connect']>[0];

/**
 * Reports every failure to connect as an UnreachableError. Given the original error code, graphile-worker would back
 * off for up to two minutes, and keep a stopping process alive for as long.
 */
export class Pool extends pg.Pool {
  constructor(
    config: pg.PoolConfig,
    /** A Postgres that has stopped for want of space cannot say so itself. */
    private readonly isOutOfSpace: () => boolean,
  ) {
    super(config);
  }

  private unreachable(error: NodeJS.ErrnoException): Error {
    const cause = this.isOutOfSpace() ? new DiskFullError({ cause: error }) : error;
    return new UnreachableError(error.message || error.code, { cause });
  }

  override connect(): Promise<pg.PoolClient>;
  override connect(callback: Connected): void;
  override connect(callback?: Connected): Promise<pg.PoolClient> | void {
    if (!callback) return super.connect().catch((error: Error) => Promise.reject(this.unreachable(error)));
    super.connect((error, client, done) => callback(error && this.unreachable(error), client, done));
  }
}
