import { statfsSync } from 'node:fs';

/** Postgres stops when it cannot make its next file of write-ahead log, which is this large. */
const WAL_SEGMENT_BYTES = 16 * 2 ** 20;

export function freeBytes(folder: string): number {
  const { bavail, bsize } = statfsSync(folder);
  return bavail * bsize;
}

export function isOutOfSpace(folder: string): boolean {
  try {
    return freeBytes(folder) < WAL_SEGMENT_BYTES;
  } catch {
    return false;
  }
}
