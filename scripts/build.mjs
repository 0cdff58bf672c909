// The full build: the server, the package's type declarations, and the pages.
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import typescript from 'typescript';
import { buildPages } from './build-pages.mjs';
import { buildServer } from './build-server.mjs';
import { BUILD_STAMP, INSTALL_STAMP, lockFingerprint, sourceFingerprint } from './fingerprint.mjs';

await Promise.all([buildServer(), buildPages()]);
chmodSync('dist/bin/graunt.js', 0o755);
const declarations = typescript.transpileDeclaration(readFileSync('bin/index.ts', 'utf8'), {});
writeFileSync('dist/bin/index.d.ts', declarations.outputText);

writeFileSync(BUILD_STAMP, sourceFingerprint());
// npm runs this script at the end of an install. Recording that saves `npm start` from installing again.
if (['ci', 'install'].includes(process.env.npm_command ?? ''))
  writeFileSync(INSTALL_STAMP, lockFingerprint());
