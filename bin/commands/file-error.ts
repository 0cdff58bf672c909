import { InputError } from '../../src/common/input-error.js';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder. Check the path.',
  ENOTDIR: 'part of this path is not a folder. Check the path.',
  EISDIR: 'this is a folder. Give a file.',
  EEXIST: 'a file of this name is in the way. Choose another path.',
  EACCES: 'permission is denied. Check its owner and mode.',
  ELOOP: 'its links lead in a circle. Give the file itself.',
  ENOSPC: 'the disk is full.',
  ERR_FS_FILE_TOO_LARGE: 'it is larger than 2 GB. Split it.',
};

export function fileError(path: string, error: unknown): InputError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new InputError(`${path}: ${CAUSES[code] ?? message}`);
}

/** Runs `action`, and turns a file system error into a plain message. */
export function onFile<Result>(path: string, action: (path: string) => Result): Result {
  try {
    return action(path);
  } catch (error) {
    throw fileError(path, error);
  }
}
