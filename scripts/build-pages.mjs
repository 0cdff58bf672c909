// Bundles GraphiQL and the dashboard into dist/pages, each only when its inputs have changed.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { build } from 'esbuild';
import { replaceOutputs } from './dist.mjs';
import { filesUnder, fingerprint, isUpToDate } from './fingerprint.mjs';

/** @import { BuildOptions } from 'esbuild' */

const QUERIES = 'client-examples/queries';
const FIRST_TAB = 'forecast.graphql';
// GraphiQL's last tab, because its query needs countries that the sample lacks.
const LAST_TAB = 'choice-of-group.graphql';
const ICON = 'client-examples/dashboard/icon.svg';
const TOKENS = 'client-examples/dashboard/api/tokens.ts';

/** @type {BuildOptions} */
const FOR_BROWSERS = {
  bundle: true,
  minify: true,
  target: 'es2022',
  loader: { '.ttf': 'file' },
  legalComments: 'linked',
  logLevel: 'error',
};

// The pages' security policy lets them call their own server only, so the signal to reload is a file there.
const RELOAD_FILE = 'reload.txt';
const RELOAD_SCRIPT = `{
  let seen;
  setInterval(async () => {
    const response = await fetch('assets/${RELOAD_FILE}', { cache: 'no-store' }).catch(() => undefined);
    const latest = response?.ok && (await response.text());
    if (latest && latest !== (seen ??= latest)) location.reload();
  }, 250);
}`;

/** @type {BuildOptions} */
const FOR_DEVELOPMENT = { minify: false, splitting: false, sourcemap: true, banner: { js: RELOAD_SCRIPT } };

/** Makes every open dashboard of a development build reload. */
export const reloadPages = () => writeFileSync(`dist/pages/${RELOAD_FILE}`, String(Date.now()));

/** @type {(folder: string, otherInputs: string[], bundles: BuildOptions[]) => Promise<boolean>} */
async function buildPage(folder, otherInputs, bundles) {
  const outdir = `dist/pages/${folder.split('/').at(-1)}`;
  const stamp = `${outdir}/.built`;
  const files = [folder, ...otherInputs, ICON, 'scripts/build-pages.mjs', 'package-lock.json'];
  const inputs = fingerprint(files, JSON.stringify(bundles));
  if (isUpToDate(stamp, inputs)) return false;
  const results = await Promise.all(
    bundles.map((options) => build({ ...FOR_BROWSERS, outdir, ...options, write: false })),
  );
  const htmlFiles = filesUnder(folder).filter((file) => file.endsWith('.html'));
  const outputs = [
    ...results.flatMap(({ outputFiles }) => outputFiles ?? []),
    ...[...htmlFiles, ICON].map((file) => ({
      path: resolve(outdir, basename(file)),
      contents: readFileSync(file),
    })),
    { path: resolve(stamp), contents: Buffer.from(inputs) },
  ];
  replaceOutputs(filesUnder(resolve(outdir)), outputs);
  return true;
}

/** @returns {Promise<boolean>} whether a page was built again */
export async function buildPages({ isDevelopment = false } = {}) {
  if (!isDevelopment) rmSync(`dist/pages/${RELOAD_FILE}`, { force: true });
  const others = readdirSync(QUERIES).filter(
    (name) => name.endsWith('.graphql') && ![FIRST_TAB, LAST_TAB].includes(name),
  );
  const examples = [FIRST_TAB, ...others.sort(), LAST_TAB].map((name) =>
    readFileSync(`${QUERIES}/${name}`, 'utf8'),
  );
  const graphiql = {
    entryPoints: ['pages/graphiql/main.tsx'],
    define: { EXAMPLES: JSON.stringify(examples) },
  };
  const editorWorkers = {
    entryPoints: {
      'editor.worker': 'monaco-editor/editor/editor.worker.js',
      'json.worker': 'monaco-editor/languages/features/json/json.worker.js',
      'graphql.worker': 'monaco-graphql/esm/graphql.worker.js',
    },
  };
  const dashboard = {
    entryPoints: ['client-examples/dashboard/main.tsx'],
    // It puts the map's outlines in a file of their own, which only the World view loads.
    splitting: true,
    ...(isDevelopment && FOR_DEVELOPMENT),
  };
  const rebuilt = await Promise.all([
    buildPage('pages/graphiql', [QUERIES, TOKENS], [{ ...graphiql, format: 'esm' }, editorWorkers]),
    buildPage('client-examples/dashboard', [], [{ ...dashboard, format: 'esm' }]),
  ]);
  return rebuilt.includes(true);
}
