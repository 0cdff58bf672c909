// Runs operations in this process, on the database and the memo that a running server would share.
import {
  type DocumentNode,
  execute,
  type ExecutionResult,
  type FormattedExecutionResult,
  getOperationAST,
  subscribe,
} from 'graphql';
import { buildApi } from '../../resolvers/index.js';
import { Context } from '../../src/server/context.js';
import { presentError } from '../../src/server/errors.js';
import { DocumentCache } from '../../src/server/query/documents.js';
import type { GraphQLRequest } from '../../src/server/service.js';
import { openLog } from '../log.js';
import { loadSample } from '../sample.js';
import type { Settings } from '../settings.js';
import { startEngine } from '../start.js';

/** The parsed document, or the errors that the server would report for it. */
function parseOrErrors(documents: DocumentCache, query: string): DocumentNode | unknown[] {
  try {
    const { document, validationErrors } = documents.read(query);
    return validationErrors().length > 0 ? [...validationErrors()] : document;
  } catch (error) {
    return [error];
  }
}

/** Each request's answer, or its subscription's updates, in turn. Whoever can open the database needs no admin token. */
export async function* answers(
  settings: Settings,
  ...requests: GraphQLRequest[]
): AsyncGenerator<{ answer: FormattedExecutionResult; isUpdate: boolean }> {
  const schema = buildApi();
  const documents = new DocumentCache(schema, settings.limits);
  const operations = [];
  for (const { query, variables, operationName } of requests) {
    const document = parseOrErrors(documents, query);
    if (Array.isArray(document)) {
      const errors = document.map((error) => presentError(error, openLog(settings.logLevel)));
      return yield { answer: { errors }, isUpdate: false };
    }
    operations.push({ document, variableValues: variables, operationName });
  }

  const { engine, close } = await startEngine(settings, Math.max(1, settings.threads));
  const disconnected = new AbortController();
  try {
    if (settings.sample) await loadSample(engine.database);
    const contextValue = new Context(engine, { key: 'command', isAdmin: true }, disconnected.signal);
    const present = ({ data, errors }: ExecutionResult): FormattedExecutionResult => ({
      errors: errors?.map((error) => presentError(error, engine.log)),
      data,
    });
    for (const operation of operations) {
      const run =
        getOperationAST(operation.document, operation.operationName)?.operation === 'subscription'
          ? subscribe
          : execute;
      const outcome = await run({ ...operation, schema, contextValue });
      if (Symbol.asyncIterator in outcome) {
        for await (const update of outcome) yield { answer: present(update), isUpdate: true };
      } else {
        const extensions = { memo: contextValue.calculator.memoStats };
        yield { answer: { ...present(outcome), extensions }, isUpdate: false };
      }
    }
  } finally {
    disconnected.abort();
    await close();
  }
}
