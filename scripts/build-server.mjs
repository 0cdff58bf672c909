// Compiles the server's TypeScript into dist/, one JavaScript file and one source map for each source.
// It takes a fraction of a second, because types are only stripped. `npm run lint` checks them.
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { build } from 'esbuild';
import { BUILD_STAMP, filesUnder, SERVER_FOLDERS } from './fingerprint.mjs';

/**
 * Writes through a temporary file, so that a running server or test never loads half a module.
 * @param {import('esbuild').OutputFile} output
 */
function replaceFile({ path, contents }) {
  const temporary = `${path}.${process.pid}`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(temporary, contents);
  renameSync(temporary, path);
}

/**
 * Writes the files that differ, and removes those whose source is gone.
 * @returns {Promise<boolean>} whether anything changed
 */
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
  const changed = outputFiles.filter(
    ({ path, contents }) => !existsSync(path) || !readFileSync(path).equals(contents),
  );
  const outputPaths = new Set(outputFiles.map(({ path }) => path));
  const orphans = SERVER_FOLDERS.flatMap((folder) => filesUnder(resolve('dist', folder))).filter(
    (path) => /\.js(\.map)?$/.test(path) && !outputPaths.has(path),
  );
  if (changed.length + orphans.length === 0) return false;

  // The stamp describes the last full build, which dist/ no longer is.
  rmSync(BUILD_STAMP, { force: true });
  changed.forEach(replaceFile);
  for (const path of orphans) rmSync(path, { force: true });
  return true;
}
