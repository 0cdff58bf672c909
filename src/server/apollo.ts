import { ApolloServer, type ApolloServerPlugin } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { expressMiddleware } from '@as-integrations/express5';
import type express from 'express';
import { GraphQLError } from 'graphql';
import { InputError } from '../common/input-error.js';
import type { Context } from './context.js';
import { codeOf, DATABASE_UNREACHABLE, presentError } from './errors.js';
import type { Service, OperationLog } from './service.js';

export type Execute = (
  request: express.Request,
  response: express.Response,
  context: Context,
  entry: OperationLog,
) => Promise<void>;

function badRequest(error: InputError): GraphQLError {
  return new GraphQLError(error.message, { originalError: error, extensions: { http: { status: 400 } } });
}

function limitsPlugin(service: Service, entries: WeakMap<object, OperationLog>): ApolloServerPlugin<Context> {
  return {
    async requestDidStart({ contextValue: context }) {
      // Apollo copies the context, so the visit is found by a part of it.
      const entry = entries.get(context.calculator) as OperationLog;
      return {
        // Given the document, Apollo does not parse and validate it again.
        async didResolveSource(request) {
          Object.assign(request, { document: service.documentOf(request.source) });
        },
        async didResolveOperation({ request, source, operation }) {
          [entry.type, entry.operation] = [operation?.operation, operation?.name?.value];
          try {
            if (entry.type === 'subscription') {
              throw new InputError(
                'A subscription needs a WebSocket to this address, with the graphql-transport-ws protocol. Over HTTP, query the field of the same name.',
              );
            }
            await service.checkCost({ ...request, query: source }, context, entry);
          } catch (error) {
            throw error instanceof InputError ? badRequest(error) : error;
          }
        },
        async willSendResponse({ response: { body, http } }) {
          if (body.kind !== 'single') return;
          const result = body.singleResult;
          entry.memo = context.calculator.memoStats;
          entry.code = codeOf(result.errors);
          result.extensions = { ...result.extensions, memo: entry.memo };
          if (entry.code === DATABASE_UNREACHABLE) http.status = 503;
        },
      };
    },
  };
}

/** Answers a request whose body has been read. */
export async function startApollo(service: Service): Promise<Execute> {
  const { schema, engine } = service;
  const [entries, contexts] = [new WeakMap<object, OperationLog>(), new WeakMap<object, Context>()];
  const apollo = new ApolloServer<Context>({
    schema,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    persistedQueries: false,
    documentStore: null,
    formatError: (_, error) => presentError(error, engine.log),
    logger: engine.log,
    plugins: [
      limitsPlugin(service, entries),
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginInlineTraceDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
    ],
  });
  await apollo.start();
  const answer = expressMiddleware(apollo, { context: async ({ req }) => contexts.get(req) as Context });
  return async (request, response, context, entry) => {
    contexts.set(request, context);
    entries.set(context.calculator, entry);
    await answer(request, response, () => {});
  };
}
