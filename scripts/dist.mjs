// Reading from dist/, and writing to it while servers and tests may be running from it.
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { BUILD_STAMP } from './fingerprint.mjs';

/** @typedef {{ path: string, contents: Uint8Array }} Output */

/**
 * Imports a module of the built server, such as `bin/settings.js`.
 * @param {string} path
 */
export const importBuilt = (path) => import(new URL(`../dist/${path}`, import.meta.url).href);

/**
 * Writes through a temporary file, so that nobody reads half of it.
 * @param {Output} output
 */
function replaceFile({ path, contents }) {
  const temporary = `${path}.${process.pid}`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(temporary, contents);
  renameSync(temporary, path);
}

/**
 * Writes the outputs that differ, and removes the existing files that are not among them. Paths are absolute.
 * @type {(existing: string[], outputs: Output[]) => void}
 */
export function replaceOutputs(existing, outputs) {
  const changed = outputs.filter(
    ({ path, contents }) => !existsSync(path) || !readFileSync(path).equals(contents),
  );
  const outputPaths = new Set(outputs.map(({ path }) => path));
  const leftOver = existing.filter((path) => !outputPaths.has(path));
  // The stamp describes the last full build, which dist/ is about to differ from.
  if (changed.length + leftOver.length > 0) rmSync(BUILD_STAMP, { force: true });
  changed.forEach(replaceFile);
  for (const path of leftOver) rmSync(path, { force: true });
}
