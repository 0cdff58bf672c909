// Tests import src/x.js, and get dist/src/x.js: the code that is shipped, loaded by Node itself. Vitest's own
// loader turns each use of an import into a getter call, which slows the numerical code down, and it would
// compile every module again. Source maps lead failures back to the TypeScript. The price is that vi.mock
// cannot replace the server's modules.
import { dirname, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { SERVER_FOLDERS } from '../../scripts/fingerprint.mjs';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export const runBuiltServer = () => ({
  name: 'run-built-server',
  enforce: 'pre',
  config: () => ({
    // The built server loads graphql as CommonJS. Vitest would choose the ES module, a second copy.
    resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
    test: {
      server: { deps: { external: [/\/dist\//] } },
      // Vitest does not know what external modules import, so in watch mode any source reruns the tests.
      forceRerunTriggers: SERVER_FOLDERS.map((folder) => `${ROOT.replaceAll(sep, '/')}${folder}/**/*.ts`),
    },
  }),
  resolveId(specifier, importer) {
    if (!importer || !specifier.startsWith('.') || !specifier.endsWith('.js')) return null;
    const path = relative(ROOT, resolve(dirname(importer), specifier));
    return SERVER_FOLDERS.includes(path.split(sep)[0]) ? join(ROOT, 'dist', path) : null;
  },
});
