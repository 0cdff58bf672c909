// Compiles the server's TypeScript into dist/, one JavaScript file and one source map for each source.
// It takes a fraction of a second, because types are only stripped. `npm run lint` checks them.
import { createHash } from 'node:crypto';
import { resolve } from 'node:path';
import { build } from 'esbuild';
import { replaceOutputs } from './dist.mjs';
import { filesUnder, SERVER_FOLDERS } from './fingerprint.mjs';

/** @returns {Promise<string>} a hash of the output */
export async function buildServer() {
  const { outputFiles } = await build({
    entryPoints: SERVER_FOLDERS.map((folder) => `${folder}/**/*.ts`),
    outdir: 'dist',
    outbase: '.',
    platform: 'node',
    format: 'esm',
    target: 'node20',
    sourcemap: true,
    sourcesContent: false,
    write: false,
  });
  const existing = SERVER_FOLDERS.flatMap((folder) => filesUnder(resolve('dist', folder)));
  replaceOutputs(
    existing.filter((path) => /\.js(\.map)?$/.test(path)),
    outputFiles,
  );
  return createHash('sha256')
    .update(outputFiles.map(({ path, hash }) => path + hash).join())
    .digest('hex');
}
