// From the paths on the command line to the files of an import.
import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { QUANTITIES, type Quantity, type StoredFile } from '../../src/import/types.js';
import { InputError } from '../../src/common/input-error.js';
import type { Warning } from '../../src/mortality/warnings.js';
import { fileError, onFile } from './file-error.js';

interface FoundFile extends StoredFile {
  /** With every link resolved. */
  realPath: string;
}

const realPathOf = (path: string): string => {
  try {
    return realpathSync(path);
  } catch {
    // A pipe has none.
    return path;
  }
};

/** Finds each file once, however many paths and links lead to it. */
class Search {
  readonly files = new Map<string, FoundFile>();
  readonly warnings: Warning[] = [];
  private readonly folders = new Set<string>();

  addPath(path: string): void {
    if (onFile(path, (each) => statSync(each)).isDirectory()) this.addFolder(path);
    else this.addFile(path, false);
  }

  private addFile(name: string, isInFolder: boolean): void {
    const realPath = realPathOf(name);
    if (isInFolder && this.files.has(realPath)) return;
    const load = (): Uint8Array => onFile(name, (path) => readFileSync(path));
    this.files.set(realPath, { name, realPath, isInFolder, load });
  }

  private addFolder(folder: string): void {
    const realPath = realPathOf(folder);
    if (this.folders.has(realPath)) return;
    this.folders.add(realPath);
    for (const name of onFile(folder, (path) => readdirSync(path)).sort()) {
      if (!name.startsWith('.')) this.addEntry(join(folder, name));
    }
  }

  private addEntry(path: string): void {
    let entry;
    try {
      entry = statSync(path);
    } catch (error) {
      if (!/^(ENOENT|ELOOP)$/.test((error as NodeJS.ErrnoException).code ?? '')) throw fileError(path, error);
    }
    if (entry?.isDirectory()) return this.addFolder(path);
    if (entry?.isFile()) return this.addFile(path, true);
    const reason = entry ? 'it is not an ordinary file' : 'it is a link that leads nowhere';
    this.warnings.push({ code: 'FILES_SKIPPED', message: `${path}: skipped, as ${reason}.` });
  }
}

function checkedQuantity(text: string): Quantity {
  const quantity = QUANTITIES.find((each) => each === text.toUpperCase().replaceAll('-', '_'));
  if (quantity) return quantity;
  throw new InputError(`--quantity is ${JSON.stringify(text)}. Give one of ${QUANTITIES.join(', ')}.`);
}

/** Each is `QUANTITY`, for all files, or `PATH=QUANTITY`. The longest path that leads to a file decides. */
function withQuantities(files: FoundFile[], given: string[]): StoredFile[] {
  const quantities = new Map<string, Quantity>();
  const holds = (realPath: string, file: FoundFile): boolean =>
    realPath === '' || `${file.realPath}${sep}`.startsWith(`${realPath}${sep}`);
  for (const text of given) {
    const path = text.slice(0, Math.max(0, text.lastIndexOf('=')));
    const quantity = checkedQuantity(text.slice(text.lastIndexOf('=') + 1));
    const realPath = path && realPathOf(path);
    if (!files.some((file) => holds(realPath, file))) {
      throw new InputError(`--quantity ${text} is about none of the files to import. Give the file as well.`);
    }
    if ((quantities.get(realPath) ?? quantity) !== quantity) {
      throw new InputError(
        `${path || 'Every file'} was given two quantities. Give each file its own, as in --quantity deaths.csv=DEATHS.`,
      );
    }
    quantities.set(realPath, quantity);
  }
  const longestFirst = [...quantities].sort(([left], [right]) => right.length - left.length);
  return files.map((file) => ({ ...file, quantity: longestFirst.find(([path]) => holds(path, file))?.[1] }));
}

/** Folders are searched to any depth, except for names that start with a dot. */
export function findFiles(
  paths: string[],
  quantities: string[],
): { files: StoredFile[]; warnings: Warning[] } {
  const search = new Search();
  for (const path of paths) search.addPath(path);
  if (paths.length > 0 && search.files.size === 0) {
    throw new InputError(`${paths.join(', ')}: there are no files in it to import.`);
  }
  return { files: withQuantities([...search.files.values()], quantities), warnings: search.warnings };
}
