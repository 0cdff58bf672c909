// Reads uploaded files in a thread, without letting the dead copies of a large upload pile up.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { readPopulations } from '../import/index.js';
import type { InputFile } from '../import/types.js';

const LARGE_UPLOAD_BYTES = 20e6;

export const isLargeUpload = (files: InputFile[]): boolean =>
  files.reduce((sum, { bytes }) => sum + bytes.length, 0) > LARGE_UPLOAD_BYTES;

/**
 * An upload passes from the main thread to the reading thread and back. Each has a heap of its own, so nothing would
 * make the one that is waiting free its garbage before the other reaches its peak.
 */
export function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
  setFlagsFromString('--no-expose-gc');
}

/** Empties `files`. Their shared bytes are freed once both threads have done so. */
export function releaseUpload(files: InputFile[]): void {
  const isLarge = isLargeUpload(files);
  files.length = 0;
  if (isLarge) collectGarbage();
}

type Settings = Parameters<typeof readPopulations> extends [unknown, ...infer Rest] ? Rest : never;

/** For the reading thread. */
export async function readUpload(
  files: InputFile[],
  ...settings: Settings
): ReturnType<typeof readPopulations> {
  const read = await readPopulations(files, ...settings);
  releaseUpload(files);
  return read;
}
