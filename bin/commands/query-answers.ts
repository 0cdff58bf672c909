// Runs one operation in this process, on the database and the memo that a running server would share.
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

/** One answer, or a subscription's updates. Whoever can open the database needs no admin token. */
export async function* answers(
  { query, variables, operationName }: GraphQLRequest,
  settings: Settings,
): AsyncGenerator<{ answer: FormattedExecutionResult; isUpdate: boolean }> {
  const schema = buildApi();
  const document = parseOrErrors(new DocumentCache(schema, settings.limits), query);
  if (Array.isArray(document)) {
    const errors = document.map((error) => presentError(error, openLog(settings.logLevel)));
    return yield { answer: { errors }, isUpdate: false };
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
    const run = getOperationAST(document, operationName)?.operation === 'subscription' ? subscribe : execute;
    const summary = await run({ schema, document, variableValues: variables, operationName, contextValue });
    if (Symbol.asyncIterator in summary) {
      for await (const update of summary) yield { answer: present(update), isUpdate: true };
    } else {
      const extensions = { memo: contextValue.calculator.memoStats };
      yield { answer: { ...present(summary), extensions }, isUpdate: false };
    }
  } finally {
    disconnected.abort();
    await close();
  }
}
