// Vitest's global set-up. Servers, threads and pages are run from dist/, which must match the sources.
import { existsSync } from 'node:fs';
import { buildPages } from '../../scripts/build-pages.mjs';
import { buildServer } from '../../scripts/build-server.mjs';

const PAGE_TEST = /\/test\/(browser\/|server\/pages\.test)/;

async function buildFor(testFiles) {
  await buildServer();
  // Bundling the pages takes seconds. Other tests ask only that there is a page, not what it shows.
  if (testFiles.some((file) => PAGE_TEST.test(file)) || !existsSync('dist/pages')) await buildPages();
}

export async function setup(project) {
  await buildFor(project.vitest.state.getPaths());
  project.onTestsRerun((specifications) => buildFor(specifications.map(({ moduleId }) => moduleId)));
}
