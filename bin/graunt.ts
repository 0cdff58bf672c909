#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command } from 'commander';

// Stack traces then point at the TypeScript. It applies to modules loaded later, hence the dynamic imports.
process.setSourceMapsEnabled(true);
const { compareCommand } = await import('./commands/compare.js');
const { doctorCommand } = await import('./commands/doctor.js');
const { exportCommand } = await import('./commands/export.js');
const { importCommand } = await import('./commands/import.js');
const { queryCommand } = await import('./commands/query.js');
const { serveCommand } = await import('./commands/serve.js');
const { workerCommand } = await import('./commands/worker.js');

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
    .addCommand(compareCommand)
    .addCommand(doctorCommand)
    .parseAsync();
} catch (error) {
  const { describeFailure } = await import('./failure.js');
  console.error(`graunt: ${describeFailure(error)}`);
  process.exitCode = 1;
}
