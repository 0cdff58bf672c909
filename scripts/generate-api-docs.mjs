// Writes docs/api.md from schema/schema.graphql and the built server's tables of codes.
import { readFileSync, writeFileSync } from 'node:fs';
import { buildSchema } from 'graphql';
import { apiReference } from './api-reference.mjs';

// By URL, so that tsc does not look for dist/ in a fresh clone.
const { WARNING_CODES } = await import(new URL('../dist/src/common/warning-codes.js', import.meta.url).href);
const { ERROR_CODES } = await import(new URL('../dist/src/common/error-codes.js', import.meta.url).href);

const schema = buildSchema(readFileSync('schema/schema.graphql', 'utf8'));
writeFileSync('docs/api.md', apiReference(schema, { warnings: WARNING_CODES, errors: ERROR_CODES }));
