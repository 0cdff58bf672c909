#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { InputError } from '../src/common/input-error.js';
import { exportCommand } from './commands/export.js';
import { importCommand } from './commands/import.js';
import { queryCommand } from './commands/query.js';
import { serveCommand } from './commands/serve.js';
import { workerCommand } from './commands/worker.js';

const { version, description } = JSON.parse(
  readFileSync(new URL('../../package.json', import.meta.url), 'utf8'),
);

try {
  await new Command('graunt')
    .description(description)
    .version(version)
    .addCommand(serveCommand)
    .addCommand(workerCommand)
    .addCommand(importCommand)
    .addCommand(exportCommand)
    .addCommand(queryCommand)
    .parseAsync();
} catch (error) {
  console.error(
    `graunt: ${error instanceof InputError ? error.message : `failed: ${(error as Error).message}`}`,
  );
  process.exitCode = 1;
}
