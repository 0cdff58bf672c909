// One query, mutation or subscription, from its arrival to its line in the log. All transports use this, so that
// each limit applies to all of them.
import type { OperationDefinitionNode } from 'graphql';
import { checkLimit, limitError, type Limits } from '../engine/limits.js';
import type { Answer } from './answer-cache.js';
import type { Client, Resource } from './clients.js';
import { Context } from './context.js';
import { InvalidQueryError } from './errors.js';
import { costOf } from './query/cost.js';
import type { ParsedDocument } from './query/documents.js';
import type { GraphQLRequest, OperationLog, Service } from './service.js';

/** The share of its cost that an operation is charged if every result that it needs was computed before. */
const CACHED_SHARE = 0.1;
/** What any request is charged, even an invalid one. */
const LEAST_CHARGE = 100;

const VARIABLE_VALUES_PER_FIELD = 2;

/** graphql-js coerces all variables in one call, which for a megabyte of small values takes half a second. */
function checkVariables(variables: unknown, limits: Limits): void {
  const values = [variables];
  for (const value of values) {
    if (typeof value !== 'object' || value === null) continue;
    for (const item of Object.values(value))
      if (values.push(item) > limits.fields * VARIABLE_VALUES_PER_FIELD)
        throw limitError(limits, 'fields', 'more');
  }
}

export class Operation {
  readonly context: Context;
  /** Filled in as the operation proceeds. */
  readonly log: OperationLog;
  private parsed?: ParsedDocument;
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

  /** Throws unless the operation's query is valid and within the size limits. Later calls give the same document. */
  async parse(query: string): Promise<ParsedDocument> {
    const { tasks } = this.context;
    await tasks.pause();
    const parsed = (this.parsed ??= this.service.documents.read(query));
    do await tasks.pause();
    while (!parsed.validateStep());
    if (parsed.validationErrors().length > 0) throw new InvalidQueryError(parsed.validationErrors());
    return parsed;
  }

  describe({ operation, name }: OperationDefinitionNode): void {
    [this.log.type, this.log.operation] = [operation, name?.value];
  }

  /** For a valid request, just before it is executed. Throws if it costs too much, or the budget is used up. */
  async admit({ query, operationName, variables }: GraphQLRequest): Promise<void> {
    const { schema, engine, rateLimit } = this.service;
    if (!this.client.isAdmin) checkVariables(variables, engine.limits);
    this.log.cost = await costOf({
      schema,
      parsed: await this.parse(query),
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
    await this.context.tasks.pause();
  }

  /** For an answer that was kept: the operation is logged and charged as the one that made it was. */
  repeat({ memoHits, ...log }: Answer['log']): void {
    Object.assign(this.log, log);
    this.context.calculator.memoStats.hits = memoHits;
    this.isAdmitted = true;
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
