// Writes schema/schema.graphql from the built server.
import { writeFileSync } from 'node:fs';
import { printSchema } from 'graphql';
import { importBuilt } from './dist.mjs';

const { buildApi } = await importBuilt('resolvers/index.js');
writeFileSync('schema/schema.graphql', `${printSchema(buildApi())}\n`);
