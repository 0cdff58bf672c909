// Finished downloads, kept on disk so that a second try does not fetch them again.
import { createHash } from 'node:crypto';
import { mkdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError } from '../../common/input-error.js';
import { DamagedFile } from './read-lines.js';

export class DownloadCache {
  /** With `refresh`, every file is fetched anew. */
  constructor(
    private readonly folder: string,
    private readonly refresh = false,
  ) {}

  /** The path of the file from `url`. It is fetched unless a copy younger than `maxAgeMs` is there. */
  async file(
    { url, name, maxAgeMs = Infinity }: { url: URL; name: string; maxAgeMs?: number },
    fetchBytes: () => Promise<Buffer>,
  ): Promise<string> {
    // A folder for each site, so that another UN_URL or EUROSTAT_URL is never answered from the cache.
    const site = createHash('sha256').update(new URL('.', url).href).digest('hex').slice(0, 8);
    const path = join(this.folder, site, name);
    const kept = await stat(path).catch(() => undefined);
    if (kept && !this.refresh && Date.now() - kept.mtimeMs < maxAgeMs) return path;

    const bytes = await fetchBytes();
    // Renamed only when whole, so that an interrupted write is never taken for a finished one.
    const draft = `${path}.${process.pid}.part`;
    try {
      await mkdir(dirname(path), { recursive: true });
      await writeFile(draft, bytes);
      await rename(draft, path);
    } catch (error) {
      await rm(draft, { force: true }).catch(() => {});
      throw new InputError(
        `The download cannot be saved in ${this.folder} (${(error as NodeJS.ErrnoException).code}). Set GRAUNT_DATA_DIR to a folder that can be written, with 150 MB free.`,
      );
    }
    return path;
  }
}

/** Runs `read`. A download that it finds damaged is deleted, so that the next try fetches it again. */
export async function discardingDamaged<Result>(
  read: () => Promise<Result>,
  advice: string,
): Promise<Result> {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof DamagedFile)) throw error;
    for (const path of error.paths) await rm(path, { force: true });
    throw new InputError(`${error.message} Nothing was stored, and the download was discarded. ${advice}`);
  }
}
