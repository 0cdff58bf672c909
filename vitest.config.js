import { readdirSync } from 'node:fs';
import { defineConfig } from 'vitest/config';
import { needsPostgres } from './test/support/needs-postgres.js';
import { runBuiltServer } from './test/support/vite-plugin.js';

// The other two folders have a configuration each.
const files = readdirSync('test', { recursive: true })
  .map((name) => `test/${name.replaceAll('\\', '/')}`)
  .filter((file) => file.endsWith('.test.js') && !/^test\/(browser|package)\//.test(file));

const project = (test) => ({
  plugins: [runBuiltServer()],
  test: { testTimeout: 60_000, hookTimeout: 120_000, ...test },
});

export default defineConfig({
  plugins: [runBuiltServer()],
  test: {
    globalSetup: 'test/support/build.js',
    maxWorkers: 2,
    projects: [
      // These files share a process, so that the modules are loaded and optimised once.
      project({ name: 'quick', include: files.filter((file) => !needsPostgres(file)), isolate: false }),
      project({ name: 'postgres', include: files.filter((file) => needsPostgres(file)) }),
    ],
  },
});
