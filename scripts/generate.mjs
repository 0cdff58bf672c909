// Rewrites every generated file. Each step reads what the one before has written.
import { buildServer } from './build-server.mjs';

await buildServer();
await import('./emit-schema.mjs');
await import('./generate-types.mjs');
await import('./generate-api-docs.mjs');
