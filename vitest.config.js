import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Without the alias Vitest loads graphql twice, as CommonJS and as a module.
  resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
  test: {
    include: ['test/**/*.test.js'],
    exclude: ['test/package/**', 'test/browser/**'],
    globalSetup: 'test/support/build.js',
    testTimeout: 60_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
});
