// Temporary folders, and data folders that are ready to serve.
import { execFile } from 'node:child_process';
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { fingerprint } from '../../scripts/fingerprint.mjs';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const TEMPLATES = join(ROOT, 'node_modules/.cache/graunt-data-folders');
const MAKER = 'test/support/make-data-folder.js';

/** Open to all, since under root the embedded Postgres runs as another user. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'graunt-test-'));
  chmodSync(folder, 0o755);
  return folder;
}

export const removeFolder = (folder) => rmSync(folder, { recursive: true, force: true, maxRetries: 10 });

/** Changes with the sample, the packages, and any module that takes part in making a data folder. */
async function templateVersion() {
  const { metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: [MAKER],
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    metafile: true,
    write: false,
  });
  // Postgres is started by a process of its own, which no import leads to.
  const inputs = [...Object.keys(metafile.inputs), 'src/store/embedded', 'data', 'package-lock.json'];
  return fingerprint(inputs.map((path) => join(ROOT, path))).slice(0, 16);
}

async function template(contents) {
  const name = `${contents}-${await templateVersion()}`;
  const folder = join(TEMPLATES, name);
  if (existsSync(folder)) return folder;

  mkdirSync(TEMPLATES, { recursive: true });
  const outdated = readdirSync(TEMPLATES).filter(
    (each) => each.startsWith(contents) && !each.startsWith(name),
  );
  for (const each of outdated) removeFolder(join(TEMPLATES, each));
  const [made, copy] = [scratchFolder(), mkdtempSync(`${folder}.`)];
  try {
    await promisify(execFile)(process.execPath, [join(ROOT, MAKER), made, contents]);
    cpSync(made, copy, { recursive: true });
    renameSync(copy, folder);
  } catch (error) {
    // Another test file may have made the same template meanwhile.
    if (!existsSync(folder)) throw error;
  } finally {
    [made, copy].forEach(removeFolder);
  }
  return folder;
}

/**
 * Fills `folder` with a migrated database, with the sample or without. It is a copy of one that is made once,
 * which saves each test the cost of initdb, the migrations and the sample's import.
 */
export async function dataFolder({ sample = true, folder = scratchFolder() } = {}) {
  cpSync(await template(sample ? 'sample' : 'empty'), folder, { recursive: true });
  return folder;
}
