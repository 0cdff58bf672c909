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
import { Documents } from '../../src/server/query/documents.js';
import type { GraphQLRequest } from '../../src/server/service.js';
import { openLog } from '../log.js';
import { loadSample } from '../sample.js';
import type { Settings } from '../settings.js';
import { startEngine } from '../start.js';

/** The document, or else the faults that the server would find in it. */
function checked(documents: Documents, query: string): DocumentNode | unknown[] {
  try {
    const { document, faults } = documents.read(query);
    return faults().length > 0 ? [...faults()] : document;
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
  const document = checked(new Documents(schema, settings.limits), query);
  if (Array.isArray(document)) {
    const errors = document.map((fault) => presentError(fault, openLog(settings.logLevel)));
    return yield { answer: { errors }, isUpdate: false };
  }

  const { engine, close } = await startEngine(settings, Math.max(1, settings.threads));
  const gone = new AbortController();
  try {
    if (settings.sample) await loadSample(engine.database);
    const contextValue = new Context(engine, true, gone.signal);
    const present = ({ data, errors }: ExecutionResult): FormattedExecutionResult => ({
      errors: errors?.map((error) => presentError(error, engine.log)),
      data,
    });
    const run = getOperationAST(document, operationName)?.operation === 'subscription' ? subscribe : execute;
    const outcome = await run({ schema, document, variableValues: variables, operationName, contextValue });
    if (Symbol.asyncIterator in outcome) {
      for await (const update of outcome) yield { answer: present(update), isUpdate: true };
    } else {
      const extensions = { memo: contextValue.calculator.memoStats };
      yield { answer: { ...present(outcome), extensions }, isUpdate: false };
    }
  } finally {
    gone.abort();
    await close();
  }
}
