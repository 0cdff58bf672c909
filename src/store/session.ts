import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import DataLoader from 'dataloader';
import pg from 'pg';
import { CONNECT_TIMEOUT_MS, IDLE_TIMEOUT_MS } from './timeouts.js';
import { UnreachableError } from './unreachable.js';

/** Notified when an import or a deletion commits. */
export const CATALOG_CHANNEL = 'graunt_catalog';
/** Notified when a run changes. The payload is its id and its state. */
export const RUN_CHANNEL = 'graunt_run';

const HEARTBEAT_MS = 1500;
const RETRY_MS = 250;

interface SessionEvents {
  [CATALOG_CHANNEL]: [];
  [RUN_CHANNEL]: [payload: string];
  /** `isSilent` where a statement went long unanswered, so the network may be dropping other connections too. */
  lost: [isSilent: boolean];
  /** Notifications may have been missed, and every lock was lost. */
  reconnected: [];
}

/**
 * The process's one long-lived connection, for LISTEN and for advisory locks, which a pooled connection cannot keep.
 * It sends a heartbeat. Postgres frees the locks when the heartbeat stops, and the process reconnects when it gets
 * no answer, so neither depends on TCP to report a dead peer.
 */
export class Session extends EventEmitter<SessionEvents> {
  private client: pg.Client | null = null;
  private queue: Promise<unknown> = Promise.resolve();
  private heartbeat?: NodeJS.Timeout;
  /** When the current statement was sent. */
  private sentAt = Infinity;
  private isClosed = false;
  private readonly locking = this.batchOf('pg_try_advisory_lock');
  private readonly unlocking = this.batchOf('pg_advisory_unlock');

  private constructor(
    private readonly url: string,
    private readonly label: string,
  ) {
    super();
    this.setMaxListeners(0);
  }

  /** `label` is the connection's application_name, by which others can see this process. */
  static async open(url: string, label: string): Promise<Session> {
    const session = new Session(url, label);
    await session.connect();
    session.heartbeat = setInterval(
      () => void session.send('SELECT true AS answer', []).catch(() => {}),
      HEARTBEAT_MS,
    );
    return session;
  }

  get isConnected(): boolean {
    return this.client !== null;
  }

  /** False where another process holds it. */
  async tryLock(name: string): Promise<boolean> {
    return this.locking.load(name);
  }

  /** A lock whose connection is gone is free already. */
  async unlock(name: string): Promise<void> {
    await this.unlocking.load(name).catch(() => {});
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearInterval(this.heartbeat);
    await this.client?.end();
  }

  /** Calls a lock function on all the names that are asked for together, in one statement. */
  private batchOf(lockFunction: string): DataLoader<string, boolean> {
    const statement = `SELECT ${lockFunction}(hashtextextended(name, 0)) AS answer
      FROM unnest($1::text[]) WITH ORDINALITY AS names (name, position) ORDER BY position`;
    return new DataLoader((names) => this.send(statement, [names]), { cache: false });
  }

  /** One statement at a time, as a connection needs. */
  private send(statement: string, values: unknown[]): Promise<boolean[]> {
    const answer = this.queue.then(async () => {
      const { client } = this;
      if (!client) throw new UnreachableError('The connection to the database is lost');
      this.sentAt = performance.now();
      try {
        return (await client.query<{ answer: boolean }>(statement, values)).rows.map((row) => row.answer);
      } catch (error) {
        // There is no telling which locks it holds now, so it is given up with all of them.
        this.replace(client);
        throw new UnreachableError((error as Error).message, { cause: error });
      } finally {
        this.sentAt = Infinity;
      }
    });
    this.queue = answer.catch(() => {});
    return answer;
  }

  private async connect(): Promise<void> {
    const client = new pg.Client({
      connectionString: this.url,
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      query_timeout: IDLE_TIMEOUT_MS,
    });
    client.on('error', () => this.replace(client)).on('end', () => this.replace(client));
    client.on('notification', ({ channel, payload }) =>
      channel === RUN_CHANNEL ? this.emit(RUN_CHANNEL, payload ?? '') : this.emit(CATALOG_CHANNEL),
    );
    try {
      await client.connect();
      await client.query(
        `SET idle_session_timeout = ${IDLE_TIMEOUT_MS}; SET application_name = ${pg.escapeLiteral(this.label)};
         LISTEN ${CATALOG_CHANNEL}; LISTEN ${RUN_CHANNEL}`,
      );
    } catch (error) {
      void client.end();
      throw error;
    }
    if (this.isClosed) return client.end();
    this.client = client;
  }

  private replace(client: pg.Client): void {
    if (this.client !== client) return;
    this.client = null;
    void client.end();
    if (this.isClosed) return;
    this.emit('lost', performance.now() - this.sentAt > IDLE_TIMEOUT_MS / 2);
    void this.reconnect();
  }

  private async reconnect(): Promise<void> {
    while (!this.isClosed && !this.client) await this.connect().catch(() => sleep(RETRY_MS));
    if (!this.isClosed) this.emit('reconnected');
  }
}
