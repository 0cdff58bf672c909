// Checks the dashboard's operations against the schema, and writes their types and the Apollo type policies.
// With --check, writes nothing.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { codegen } from '@graphql-codegen/core';
import * as documentsPlugin from '@graphql-codegen/typed-document-node';
import * as schemaPlugin from '@graphql-codegen/typescript';
import * as operationsPlugin from '@graphql-codegen/typescript-operations';
import { parse } from 'graphql';
import { format, resolveConfig } from 'prettier';

const OPERATIONS = 'client-examples/dashboard/api/operations';
const OUTPUT = 'client-examples/dashboard/api/generated.ts';
const HEADER = '// Written by `npm run generate` from the schema and operations/*.graphql. Do not edit.\n';

const code = await codegen({
  filename: OUTPUT,
  schema: parse(readFileSync('schema/schema.graphql', 'utf8')),
  documents: readdirSync(OPERATIONS)
    .sort()
    .map((name) => ({ location: name, document: parse(readFileSync(`${OPERATIONS}/${name}`, 'utf8')) })),
  pluginMap: { schema: schemaPlugin, operations: operationsPlugin, documents: documentsPlugin },
  plugins: [{ schema: {} }, { operations: {} }, { documents: {} }],
  config: {
    onlyOperationTypes: true,
    enumsAsTypes: true,
    skipTypename: true,
    disableDescriptions: true,
    useTypeImports: true,
    avoidOptionals: { field: true },
    documentMode: 'string',
  },
});
const text = await format(HEADER + code, { ...(await resolveConfig(OUTPUT)), filepath: OUTPUT });

if (!process.argv.includes('--check')) writeFileSync(OUTPUT, text);
else if (readFileSync(OUTPUT, 'utf8') !== text) {
  console.error(`${OUTPUT} is out of date. Run: npm run generate`);
  process.exitCode = 1;
}

await import('./generate-type-policies.mjs');
