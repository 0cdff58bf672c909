import { defineConfig } from 'vitest/config';
import { runBuiltServer } from './test/support/vite-plugin.js';

// The tests that need more than Node: Chromium, curl, Python and R.
export default defineConfig({
  plugins: [runBuiltServer()],
  test: {
    include: ['test/browser/**/*.test.js'],
    globalSetup: ['test/support/build.js', 'test/browser/support/sample-server.js'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    expect: { poll: { timeout: 60_000 } },
  },
});
