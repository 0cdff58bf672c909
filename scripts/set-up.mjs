// Installs and builds whatever is missing or out of date. It runs in a fresh clone, so it imports no package.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import {
  BUILD_STAMP,
  INSTALL_STAMP,
  isUpToDate,
  lockFingerprint,
  sourceFingerprint,
} from './fingerprint.mjs';

/** @type {(notice: string, command: string) => void} */
function run(notice, command) {
  console.log(notice);
  const { status } = spawnSync(command, { shell: true, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

const lock = lockFingerprint();
if (!isUpToDate(INSTALL_STAMP, lock)) {
  run('Installing packages...', 'npm ci --include=dev --no-audit --no-fund');
  writeFileSync(INSTALL_STAMP, lock);
}
if (!isUpToDate(BUILD_STAMP, sourceFingerprint())) run('Building...', 'node scripts/build.mjs');
