import { randomBytes } from 'node:crypto';
import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../src/common/input-error.js';

export const adminTokenFile = (dataDir: string): string => resolve(dataDir, 'admin-token');

/** Reads the token, creating it if missing. A temporary file is hard-linked into place, so two racing servers agree. */
export function storedAdminToken(dataDir: string): string {
  const file = adminTokenFile(dataDir);
  const draft = `${file}.${randomBytes(6).toString('hex')}`;
  try {
    if (!existsSync(file)) {
      mkdirSync(dataDir, { recursive: true });
      writeFileSync(draft, `${randomBytes(24).toString('base64url')}\n`, { mode: 0o600 });
      try {
        linkSync(draft, file);
      } catch (error) {
        if (!existsSync(file)) throw error;
      } finally {
        rmSync(draft);
      }
    }
    const token = readFileSync(file, 'utf8').trim();
    if (token === '') throw new Error('it is empty');
    return token;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ENOSPC')
      throw new InputError(`Cannot keep the admin token in ${file}: the disk is full. Free some space.`);
    throw new InputError(
      `Cannot keep the admin token in ${file} (${code ?? message}). Set GRAUNT_DATA_DIR to a folder that you may write, or set GRAUNT_ADMIN_TOKEN.`,
    );
  }
}
