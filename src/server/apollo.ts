// Queries and mutations over HTTP, by Apollo Server. Its Express middleware is not used, since that makes the whole
// answer one string, in one blocking call.
import { ApolloServer, type ApolloServerPlugin, HeaderMap } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import type express from 'express';
import { type FormattedExecutionResult, GraphQLError } from 'graphql';
import { LRUCache } from 'lru-cache';
import { InputError } from '../common/input-error.js';
import { type Answer, answerToKeep, touchesRuns } from './answer-cache.js';
import type { Context } from './context.js';
import { codeOf, presentError, RequestError } from './errors.js';
import type { Operation } from './operation.js';
import { sendResult } from './response.js';
import type { Service } from './service.js';

/** Gives the answer that it sent, if that may be sent again for the same request. */
export type Execute = (
  request: express.Request,
  response: express.Response,
  operation: Operation,
) => Promise<Answer | null>;

/** What the plugin and the handler share about one request. */
interface Exchange {
  operation: Operation;
  /** Missing if Apollo rejected the request before it looked at the query. */
  result?: FormattedExecutionResult;
  /** Whether it asks for the state of runs, which changes without any import. */
  readsRuns?: boolean;
  /** Whether it is a query whose answer depends on the data alone. */
  isRepeatable?: boolean;
}

const PERSISTED_QUERIES = { max: 5000, characters: 5_000_000 };

/** The texts of automatic persisted queries, by hash. Only a valid query within the limits is stored. */
function persistedQueryCache() {
  const texts = new LRUCache<string, string>({
    max: PERSISTED_QUERIES.max,
    maxSize: PERSISTED_QUERIES.characters,
    sizeCalculation: (text) => text.length,
  });
  return {
    get: async (hash: string) => texts.get(hash),
    set: async (hash: string, text: string) => void texts.set(hash, text),
    delete: async (hash: string) => texts.delete(hash),
  };
}

/** Apollo reads the status and headers from the error's extensions. */
function withHttpStatus(error: unknown): unknown {
  if (!(error instanceof InputError || error instanceof RequestError)) return error;
  const { status = 400, retryAfter } = error as Partial<RequestError>;
  const headers = new HeaderMap(retryAfter ? [['retry-after', String(retryAfter)]] : []);
  return new GraphQLError(error.message, { originalError: error, extensions: { http: { status, headers } } });
}

function limitsPlugin(exchanges: WeakMap<object, Exchange>): ApolloServerPlugin<Context> {
  return {
    async requestDidStart({ contextValue }) {
      // Apollo copies the context, so the exchange is found by a part of it.
      const exchange = exchanges.get(contextValue.tasks) as Exchange;
      const { operation } = exchange;
      return {
        // Given the document, Apollo does not parse and validate it again.
        async didResolveSource(request) {
          Object.assign(request, { document: (await operation.parse(request.source)).document });
        },
        async didResolveOperation({ request, source, operation: definition }) {
          if (!definition) return;
          operation.describe(definition);
          const rootFields = (await operation.parse(source)).operations.get(definition);
          exchange.readsRuns = rootFields?.some(({ coordinate }) => /^Query\.runs?$/.test(coordinate));
          exchange.isRepeatable = definition.operation === 'query' && !touchesRuns(rootFields ?? []);
          try {
            if (definition.operation === 'subscription') {
              throw new InputError(
                'A subscription needs a WebSocket to this address, with the graphql-transport-ws protocol, or the header "Accept: text/event-stream". Otherwise, query the field of the same name.',
              );
            }
            await operation.admit({ ...request, query: source });
          } catch (error) {
            throw withHttpStatus(error);
          }
        },
        // Takes the result away, so that Apollo has nothing to turn into a string.
        async willSendResponse({ response: { body } }) {
          if (body.kind === 'single') [exchange.result, body.singleResult] = [body.singleResult, {}];
        },
      };
    },
  };
}

/** Null for an answer that no cache may keep. Browsers always revalidate, so they see an import at once. */
function cacheControlOf(
  request: express.Request,
  { result, readsRuns }: Exchange,
  service: Service,
): string | null {
  if (request.method !== 'GET' || result?.errors) return null;
  if (request.headers.authorization !== undefined) return 'private, no-cache';
  const seconds = readsRuns ? 0 : service.access.cacheSeconds;
  return `public, max-age=0, ${seconds > 0 ? `s-maxage=${seconds}` : 'must-revalidate'}`;
}

/** Returns the handler for a request whose body has been read. */
export async function startApollo(service: Service): Promise<Execute> {
  const { schema, engine } = service;
  const exchanges = new WeakMap<object, Exchange>();
  const apollo = new ApolloServer<Context>({
    schema,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    // It would refuse every plain GET. checkSite in origins.ts does its job.
    csrfPrevention: false,
    persistedQueries: { cache: persistedQueryCache() },
    documentStore: null,
    formatError: (_, error) => presentError(error, engine.log),
    logger: engine.log,
    plugins: [
      limitsPlugin(exchanges),
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginInlineTraceDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
    ],
  });
  await apollo.start();

  return async (request, response, operation) => {
    const { context, log } = operation;
    const exchange: Exchange = { operation };
    exchanges.set(context.tasks, exchange);
    const { status, headers, body } = await apollo.executeHTTPGraphQLRequest({
      httpGraphQLRequest: {
        method: request.method,
        headers: new HeaderMap(Object.entries(request.headers).map(([name, value]) => [name, String(value)])),
        search: /\?[^#]*/.exec(request.url)?.[0] ?? '',
        body: request.body,
      },
      context: async () => context,
    });
    response.status(status ?? 200).set(Object.fromEntries(headers));
    // 406 comes after execution, when no acceptable content type is found.
    const result = status === 406 ? undefined : exchange.result;
    if (!result) {
      response.set('Cache-Control', 'no-store').end(body.kind === 'complete' ? body.string : '');
      return null;
    }

    log.code = codeOf(result.errors);
    if (log.code === 'DATABASE_UNREACHABLE') response.status(503);
    const answer = { ...result, extensions: { memo: log.memo } };
    const chunks = await sendResult(
      response,
      answer,
      context.tasks,
      cacheControlOf(request, exchange, service),
    );
    return exchange.isRepeatable && !result.errors ? answerToKeep(response, chunks, context, log) : null;
  };
}
