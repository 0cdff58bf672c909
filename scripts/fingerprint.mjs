// Hashes of file contents. A step stores its inputs' hash in a stamp file, and is skipped while the two agree.
// Modification times would not do: a checkout or a copy changes them.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

export const SERVER_FOLDERS = ['bin', 'resolvers', 'schema', 'src', 'migrations', 'bench'];
export const PAGE_FOLDERS = ['pages', 'client-examples'];
export const INSTALL_STAMP = 'node_modules/.installed';
export const BUILD_STAMP = 'dist/.built';

/**
 * The file itself, or every file below the folder, in a fixed order. None if the path does not exist.
 * @type {(path: string) => string[]}
 */
export function filesUnder(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) return [];
  if (!stats.isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}

/** @type {(paths: string[], options?: string) => string} */
export function fingerprint(paths, options = '') {
  const hash = createHash('sha256').update(options);
  for (const file of paths.flatMap(filesUnder)) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

/** @type {(stampFile: string, current: string) => boolean} */
export const isUpToDate = (stampFile, current) =>
  existsSync(stampFile) && readFileSync(stampFile, 'utf8') === current;

/** @type {() => string} */
export const sourceFingerprint = () =>
  fingerprint([...SERVER_FOLDERS, ...PAGE_FOLDERS, 'scripts', 'package-lock.json']);

/** @type {() => string} */
export const lockFingerprint = () => fingerprint(['package-lock.json']);
