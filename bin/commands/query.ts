import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { Command } from 'commander';
import { decodeCharacters } from '../../src/import/formats/decode.js';
import { InputError } from '../../src/common/input-error.js';
import { addSettings, readSettings } from '../settings.js';
import { onFile } from './file-error.js';
import { print } from './terminal.js';

interface Options extends Record<string, unknown> {
  variables?: string;
  operationName?: string;
}

/** Reads a file or standard input, in any of the encodings that Windows editors and shells write. */
const textOf = async (path: string): Promise<string> =>
  decodeCharacters(path === '-' ? await buffer(process.stdin) : onFile(path, (each) => readFileSync(each)))
    .text;

async function readVariables(given: string): Promise<Record<string, unknown>> {
  const isInline = /^\s*[{[]/.test(given);
  const text = isInline ? given : await textOf(given);
  const invalid = (cause: string): InputError =>
    new InputError(
      `${isInline ? '--variables' : given}: ${cause}. Give a JSON object such as {"country": "DNK"}.`,
    );
  let variables;
  try {
    variables = JSON.parse(text);
  } catch (error) {
    throw invalid((error as Error).message.replace(/\s+/g, ' '));
  }
  if (typeof variables !== 'object' || variables === null || Array.isArray(variables))
    throw invalid('this is not an object');
  return variables;
}

async function runQuery(path: string, options: Options): Promise<void> {
  const settings = readSettings({ ...options, logLevel: 'error' });
  const request = {
    query: await textOf(path),
    variables: options.variables === undefined ? undefined : await readVariables(options.variables),
    operationName: options.operationName,
  };
  if (!settings.databaseUrl && !existsSync(settings.dataDir)) {
    console.warn(`There are no data in ${resolve(settings.dataDir)}, so a new database is made there.`);
  }
  const { answers } = await import('./query-answers.js');
  const messages: string[] = [];
  for await (const { answer, isUpdate } of answers(settings, request)) {
    const isRead = await print(`${JSON.stringify(answer, null, isUpdate ? 0 : 2)}\n`);
    messages.push(...(answer.errors ?? []).map(({ message }) => message));
    if (!isRead) break;
  }
  // The JSON may have gone to a file or a pipe, where nobody would see what went wrong.
  if (messages.length > 0)
    throw new InputError(messages[0] + (messages.length > 1 ? ` (and ${messages.length - 1} more)` : ''));
}

export const queryCommand = addSettings(
  new Command('query')
    .description('run a GraphQL file and print JSON, whether or not the server is running')
    .argument('<file>', 'a query, mutation or subscription; - for standard input')
    .option('--variables <json|file>', 'a JSON object, or a file that holds one')
    .option('--operation-name <name>', 'which operation to run, where the file has several'),
  ['databaseUrl', 'dataDir', 'sample', 'threads'],
  // The other limits are there to share a server among its clients.
  [
    'depth',
    'aliases',
    'fields',
    'horizon',
    'paths',
    'indicators',
    'gridCells',
    'simulatedValues',
    'computationSeconds',
    'threadMegabytes',
    'unpackedBytes',
  ],
).action(runQuery);
