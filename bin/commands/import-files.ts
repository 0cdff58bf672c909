// From the paths on the command line to the files of an import.
import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { QUANTITIES, type Quantity, type StoredFile } from '../../src/import/types.js';
import { InputError } from '../../src/common/input-error.js';
import type { Warning } from '../../src/mortality/warnings.js';
import { fileError, onFile } from './file-error.js';
import { type LayoutFlags, readLayoutFile, withLayoutFlags } from './import-layout.js';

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

/** Each text is `VALUE`, for all files, or `PATH=VALUE`. The longest path that leads to a file decides. */
function byPath<Value>(
  flag: string,
  texts: string[],
  files: FoundFile[],
  parse: (text: string) => Value,
): (file: FoundFile) => Value | undefined {
  const values = new Map<string, Value>();
  const holds = (realPath: string, file: FoundFile): boolean =>
    realPath === '' || `${file.realPath}${sep}`.startsWith(`${realPath}${sep}`);
  for (const text of texts) {
    const path = text.slice(0, Math.max(0, text.lastIndexOf('=')));
    const value = parse(text.slice(text.lastIndexOf('=') + 1));
    const realPath = path && realPathOf(path);
    if (!files.some((file) => holds(realPath, file))) {
      throw new InputError(`--${flag} ${text} is about none of the files to import. Give the file as well.`);
    }
    if ((values.get(realPath) ?? value) !== value) {
      const [things, example] = flag === 'quantity' ? ['quantities', 'DEATHS'] : ['layouts', 'layout.json'];
      throw new InputError(
        `${path || 'Every file'} was given two ${things}. Give each file its own, as in --${flag} deaths.csv=${example}.`,
      );
    }
    values.set(realPath, value);
  }
  const longestFirst = [...values].sort(([left], [right]) => right.length - left.length);
  return (file) => longestFirst.find(([path]) => holds(path, file))?.[1];
}

/** Folders are searched to any depth, except for names that start with a dot. */
export function findFiles(
  paths: string[],
  flags: LayoutFlags & { quantity?: string[] },
): { files: StoredFile[]; warnings: Warning[] } {
  const search = new Search();
  for (const path of paths) search.addPath(path);
  if (paths.length > 0 && search.files.size === 0) {
    throw new InputError(`${paths.join(', ')}: there are no files in it to import.`);
  }
  const found = [...search.files.values()];
  if (found.length === 0 && withLayoutFlags(undefined, flags)) {
    throw new InputError(
      'A layout is about files, and none was given. Give the files, or leave the layout out.',
    );
  }
  const quantityOf = byPath('quantity', flags.quantity ?? [], found, checkedQuantity);
  const layoutOf = byPath('layout', flags.layout ?? [], found, readLayoutFile);
  const files = found.map((file) => ({
    ...file,
    quantity: quantityOf(file),
    layout: withLayoutFlags(layoutOf(file), flags),
  }));
  return { files, warnings: search.warnings };
}
