import type { IncomingMessage } from 'node:http';
import type { DocumentNode, GraphQLSchema } from 'graphql';
import type { Engine } from '../engine/engine.js';
import { checkLimit } from '../engine/limits.js';
import { clientAddress } from './client-address.js';
import { type Client, Clients } from './clients.js';
import { Context } from './context.js';
import { InvalidQueryError } from './errors.js';
import { Metrics, type OperationSummary } from './metrics.js';
import type { OriginRules } from './origins.js';
import { costOf } from './query/cost.js';
import { DocumentCache } from './query/documents.js';

export interface AccessRules extends OriginRules {
  adminToken: string;
  readToken?: string;
  trustedProxies: number;
}

export interface GraphQLRequest {
  query: string;
  operationName?: string | null;
  variables?: Record<string, unknown> | null;
}

/** The log entry of a running operation, filled in as it proceeds. */
export type OperationLog = Omit<OperationSummary, 'milliseconds'> & { startedAt: number };

const MAX_NAME_LENGTH = 100;

/** The checks and bookkeeping that all transports share, so that each rule applies to all of them. */
export class Service {
  readonly clients: Clients;
  readonly metrics: Metrics;
  private readonly documents: DocumentCache;

  constructor(
    readonly schema: GraphQLSchema,
    readonly engine: Engine,
    readonly access: AccessRules,
  ) {
    this.clients = new Clients(engine, access);
    this.documents = new DocumentCache(schema, engine.limits);
    this.metrics = new Metrics(engine, this.clients);
  }

  clientOf(request: IncomingMessage, authorization: unknown = request.headers.authorization): Client {
    return this.clients.identify(clientAddress(request, this.access.trustedProxies), authorization);
  }

  contextOf(client: Client, signal: AbortSignal): Context {
    return new Context(
      this.engine,
      { key: client.address, isAdmin: client.isAdmin },
      signal,
      this.clients.runQuotaOf(client),
    );
  }

  /** Throws unless the query is valid and within the size limits. */
  documentOf(query: string): DocumentNode {
    const { document, validationErrors } = this.documents.read(query);
    if (validationErrors().length > 0) throw new InvalidQueryError(validationErrors());
    return document;
  }

  /** For a valid request, just before it is executed. */
  async checkCost(request: GraphQLRequest, context: Context, entry: OperationLog): Promise<void> {
    const { query, operationName, variables } = request;
    const [{ schema }, { limits }] = [this, this.engine];
    const parsed = this.documents.read(query);
    const catalog = () => context.catalog();
    entry.cost = await costOf({ schema, parsed, operationName, variables, limits, catalog });
    checkLimit(limits, 'cost', entry.cost);
  }

  record({ startedAt, ...entry }: OperationLog): void {
    const milliseconds = Math.round((performance.now() - startedAt) * 10) / 10;
    const summary = { ...entry, operation: entry.operation?.slice(0, MAX_NAME_LENGTH), milliseconds };
    this.metrics.count(summary);
    this.engine.log.info(summary, 'An operation ended');
  }
}
