// Writes docs/api.md from schema/schema.graphql and the built server's tables of codes.
import { readFileSync, writeFileSync } from 'node:fs';
import { buildSchema } from 'graphql';
import { apiReference } from './api-reference.mjs';
import { importBuilt } from './dist.mjs';

const { WARNING_CODES } = await importBuilt('src/common/warning-codes.js');
const { ERROR_CODES } = await importBuilt('src/common/error-codes.js');

const schema = buildSchema(readFileSync('schema/schema.graphql', 'utf8'));
writeFileSync('docs/api.md', apiReference(schema, { warnings: WARNING_CODES, errors: ERROR_CODES }));
