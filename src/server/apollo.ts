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
import type { Service, Visit } from './service.js';

export type Execute = (
  request: express.Request,
  response: express.Response,
  context: Context,
  visit: Visit,
) => Promise<void>;

function badRequest(error: InputError): GraphQLError {
  return new GraphQLError(error.message, { originalError: error, extensions: { http: { status: 400 } } });
}

function guardAndReport(service: Service, visits: WeakMap<object, Visit>): ApolloServerPlugin<Context> {
  return {
    async requestDidStart({ contextValue: context }) {
      // Apollo copies the context, so the visit is found by a part of it.
      const visit = visits.get(context.calculator) as Visit;
      return {
        // Given the document, Apollo does not parse and validate it again.
        async didResolveSource(request) {
          Object.assign(request, { document: service.documentOf(request.source) });
        },
        async didResolveOperation({ request, source, operation }) {
          [visit.type, visit.operation] = [operation?.operation, operation?.name?.value];
          try {
            if (visit.type === 'subscription') {
              throw new InputError(
                'A subscription needs a WebSocket to this address, with the graphql-transport-ws protocol. Over HTTP, query the field of the same name.',
              );
            }
            await service.checkCost({ ...request, query: source }, context, visit);
          } catch (error) {
            throw error instanceof InputError ? badRequest(error) : error;
          }
        },
        async willSendResponse({ response: { body, http } }) {
          if (body.kind !== 'single') return;
          const result = body.singleResult;
          visit.memo = context.calculator.memoStats;
          visit.code = codeOf(result.errors);
          result.extensions = { ...result.extensions, memo: visit.memo };
          if (visit.code === DATABASE_UNREACHABLE) http.status = 503;
        },
      };
    },
  };
}

/** Answers a request whose body has been read. */
export async function startApollo(service: Service): Promise<Execute> {
  const { schema, engine } = service;
  const [visits, contexts] = [new WeakMap<object, Visit>(), new WeakMap<object, Context>()];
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
      guardAndReport(service, visits),
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginInlineTraceDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
    ],
  });
  await apollo.start();
  const answer = expressMiddleware(apollo, { context: async ({ req }) => contexts.get(req) as Context });
  return async (request, response, context, visit) => {
    contexts.set(request, context);
    visits.set(context.calculator, visit);
    await answer(request, response, () => {});
  };
}
