import type { IncomingMessage } from 'node:http';
import type { GraphQLSchema } from 'graphql';
import type { Engine } from '../engine/engine.js';
import { clientAddress } from './client-address.js';
import { type Client, Clients } from './clients.js';
import { sliceResolvers } from './execution/sliced-resolvers.js';
import { Metrics, type OperationSummary } from './metrics.js';
import type { OriginRules } from './origins.js';
import { DocumentCache } from './query/documents.js';
import { RateLimit } from './rate-limit.js';

export interface AccessRules extends OriginRules {
  adminToken: string;
  readToken?: string;
  trustedProxies: number;
  /** How long a CDN may serve a public answer without asking again. */
  cacheSeconds: number;
}

export interface GraphQLRequest {
  query: string;
  operationName?: string | null;
  variables?: Record<string, unknown> | null;
}

/** The log entry of a running operation, filled in as it proceeds. */
export type OperationLog = Omit<OperationSummary, 'milliseconds'> & { startedAt: number };

const MAX_NAME_LENGTH = 100;

/** The state that all operations and transports of one server share. */
export class Service {
  readonly clients: Clients;
  readonly metrics: Metrics;
  readonly documents: DocumentCache;
  readonly rateLimit: RateLimit;
  /** For each open stream of server-sent events, the function that cuts it. */
  readonly eventStreams = new Set<() => void>();

  constructor(
    readonly schema: GraphQLSchema,
    readonly engine: Engine,
    readonly access: AccessRules,
  ) {
    sliceResolvers(schema);
    this.rateLimit = new RateLimit(engine.limits);
    this.clients = new Clients(engine, access);
    this.documents = new DocumentCache(schema, engine.limits);
    this.metrics = new Metrics(engine, this.clients);
  }

  clientOf(request: IncomingMessage, authorization: unknown = request.headers.authorization): Client {
    return this.clients.identify(clientAddress(request, this.access.trustedProxies), authorization);
  }

  record({ startedAt, ...entry }: OperationLog): void {
    const milliseconds = Math.round((performance.now() - startedAt) * 10) / 10;
    const summary = { ...entry, operation: entry.operation?.slice(0, MAX_NAME_LENGTH), milliseconds };
    this.metrics.count(summary);
    this.engine.log.info(summary, 'An operation ended');
  }
}
