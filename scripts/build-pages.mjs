// Bundles GraphiQL and the dashboard into dist/pages, each only when its inputs have changed.
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { fingerprint, isUpToDate } from './fingerprint.mjs';

const QUERIES = 'client-examples/queries';
const FIRST_TAB = 'forecast.graphql';
// It needs countries that the sample lacks.
const LAST_TAB = 'choice-of-group.graphql';
const ICON = 'client-examples/dashboard/icon.svg';
const TOKENS = 'client-examples/dashboard/api/tokens.ts';

/** @type {import('esbuild').BuildOptions} */
const FOR_BROWSERS = {
  bundle: true,
  minify: true,
  target: 'es2022',
  loader: { '.ttf': 'file' },
  legalComments: 'linked',
  logLevel: 'error',
};

/** @type {(folder: string, otherInputs: string[], bundles: import('esbuild').BuildOptions[]) => Promise<void>} */
async function buildPage(folder, otherInputs, bundles) {
  const outdir = `dist/pages/${folder.split('/').at(-1)}`;
  const stamp = `${outdir}/.built`;
  const inputs = fingerprint([folder, ...otherInputs, ICON, 'scripts/build-pages.mjs', 'package-lock.json']);
  if (isUpToDate(stamp, inputs)) return;
  rmSync(outdir, { recursive: true, force: true });
  await Promise.all(bundles.map((options) => build({ ...FOR_BROWSERS, outdir, ...options })));
  for (const name of readdirSync(folder).filter((each) => each.endsWith('.html')))
    copyFileSync(`${folder}/${name}`, `${outdir}/${name}`);
  copyFileSync(ICON, `${outdir}/icon.svg`);
  writeFileSync(stamp, inputs);
}

export async function buildPages() {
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
  // Splitting puts the map's outlines in a file of their own, which only the World view loads.
  const dashboard = { entryPoints: ['client-examples/dashboard/main.tsx'], splitting: true };
  await Promise.all([
    buildPage('pages/graphiql', [QUERIES, TOKENS], [{ ...graphiql, format: 'esm' }, editorWorkers]),
    buildPage('client-examples/dashboard', [], [{ ...dashboard, format: 'esm' }]),
  ]);
}
