// Compiles the server's TypeScript into dist/, one JavaScript file and one source map for each source.
// It takes a fraction of a second, because types are only stripped. `npm run lint` checks them.
// WebAssembly in text form (.wat) is assembled into .wasm beside them.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';
import wabt from 'wabt';
import { replaceOutputs } from './dist.mjs';
import { filesUnder, SERVER_FOLDERS } from './fingerprint.mjs';

async function assembleWebAssembly() {
  const { parseWat } = await wabt();
  return filesUnder('src')
    .filter((source) => source.endsWith('.wat'))
    .map((source) => {
      const module = parseWat(source, readFileSync(source, 'utf8'));
      module.validate();
      const contents = module.toBinary({}).buffer;
      const hash = createHash('sha256').update(contents).digest('hex');
      return { path: resolve('dist', source.replace(/\.wat$/, '.wasm')), contents, hash };
    });
}

/** @returns {Promise<string>} a hash of the output */
export async function buildServer() {
  const { outputFiles: scripts } = await build({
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
  const outputFiles = [...scripts, ...(await assembleWebAssembly())];
  const existing = SERVER_FOLDERS.flatMap((folder) => filesUnder(resolve('dist', folder)));
  replaceOutputs(
    existing.filter((path) => /\.(js|js\.map|wasm)$/.test(path)),
    outputFiles,
  );
  return createHash('sha256')
    .update(outputFiles.map(({ path, hash }) => path + hash).join())
    .digest('hex');
}
