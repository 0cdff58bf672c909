// One query, mutation or subscription, from its arrival to its line in the log. All transports use this, so that
// each limit applies to all of them.
import type { OperationDefinitionNode } from 'graphql';
import { checkLimit } from '../engine/limits.js';
import type { Client, Resource } from './clients.js';
import { Context } from './context.js';
import { costOf } from './query/cost.js';
import type { GraphQLRequest, OperationLog, Service } from './service.js';

/** The share of its cost that an operation is charged if every result that it needs was computed before. */
const CACHED_SHARE = 0.1;
/** What any request is charged, even an invalid one. */
const LEAST_CHARGE = 100;

export class Operation {
  readonly context: Context;
  /** Filled in as the operation proceeds. */
  readonly log: OperationLog;
  private isAdmitted = false;
  private charged = 0;
  private release?: () => void;

  constructor(
    private readonly service: Service,
    readonly client: Client,
    transport: OperationLog['transport'],
    /** Must abort when the operation ends for any reason. */
    signal: AbortSignal,
  ) {
    const { address, isAdmin } = client;
    this.context = new Context(
      service.engine,
      { key: address, isAdmin },
      signal,
      service.clients.runQuotaOf(client),
    );
    this.log = {
      transport,
      client: address,
      memo: this.context.calculator.memoStats,
      startedAt: performance.now(),
    };
  }

  /** Counts it among the client's open requests or subscriptions, in place of what it counted as before. */
  hold(resource: Resource): void {
    this.release?.();
    this.release = undefined;
    this.release = this.service.clients.acquire(this.client, resource);
  }

  describe({ operation, name }: OperationDefinitionNode): void {
    [this.log.type, this.log.operation] = [operation, name?.value];
  }

  /** For a valid request, just before it is executed. Throws if it costs too much, or the budget is used up. */
  async admit({ query, operationName, variables }: GraphQLRequest): Promise<void> {
    const { schema, documents, engine, rateLimit } = this.service;
    this.log.cost = await costOf({
      schema,
      parsed: documents.read(query),
      operationName,
      variables,
      limits: engine.limits,
      catalog: () => this.context.catalog(),
      pause: this.context.tasks.pause,
    });
    checkLimit(engine.limits, 'cost', this.log.cost);
    await rateLimit.check(this.client);
    this.isAdmitted = true;
    this.charge();
  }

  /** Brings what the client was charged up to what is due. That rises once something has had to be computed. */
  charge(): void {
    const cost = this.isAdmitted ? (this.log.cost ?? 0) : 0;
    const due = Math.max(LEAST_CHARGE, this.log.memo?.misses ? cost : cost * CACHED_SHARE);
    this.service.rateLimit.charge(this.client, due - this.charged);
    this.charged = due;
  }

  end(): void {
    this.release?.();
    this.charge();
    this.service.record(this.log);
  }
}
