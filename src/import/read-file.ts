import { InputError } from '../common/input-error.js';
import { decodeText } from './formats/decode.js';
import { isGzip, type Unpacker } from './formats/gzip.js';
import { uselessByName } from './formats/hmd.js';
import type { Sheet } from './formats/sheet.js';
import { textSheet, unsplitAsText } from './formats/text.js';
import { isWorkbook, workbookSheets } from './formats/xlsx.js';
import { isZip, zipEntries } from './formats/zip.js';
import { Notes } from './notes.js';
import { NotATable, OtherHmdFile, refusal, UnusableFile } from './refusal.js';
import { readSheet } from './table/read-sheet.js';
import type { Table } from './table/table.js';
import { oneLine } from './text.js';
import type { InputFile, StoredFile } from './types.js';

const MAX_NESTING = 4;
const MAX_PATH_LENGTH = 500;
const SYSTEM_FILE = /(^|\/)(__MACOSX\/|\._|\.DS_Store$|Thumbs\.db$|~\$)/;
const DOCUMENT = /\.(pdf|docx?|html?|md|png|jpe?g|json|xml|r|py)$|(^|\/)(read_?me|licen[cs]e)[^/]*$/i;

export const isSystemFile = (path: string): boolean => SYSTEM_FILE.test(path);
const isDocument = (path: string): boolean => DOCUMENT.test(path);
export const cleanPath = (path: string): string =>
  oneLine(path.slice(-MAX_PATH_LENGTH).replaceAll('\\', '/'), MAX_PATH_LENGTH);

/** Unpacks files and reads their tables, one at a time, so that only one text is in memory. */
export class FileReader {
  readonly tables: Table[] = [];
  /** Sound files that are of no use. */
  readonly skipped: UnusableFile[] = [];
  private onShare?: (share: number) => void;

  constructor(
    private readonly unpacker: Unpacker,
    private readonly notes: Notes,
  ) {}

  private readTables(file: InputFile, sheet: (notes: Notes) => Sheet, isOneOfMany: boolean): void {
    const notes = new Notes();
    try {
      const tables = readSheet(file.name, sheet(notes), file.quantity, notes);
      if (tables.length === 0) throw refusal(file.name, undefined, 'every figure in it is missing.');
      for (const table of tables) this.tables.push(table);
      this.notes.include(notes);
    } catch (error) {
      if (!(error instanceof UnusableFile)) throw error;
      const isExpected = error instanceof OtherHmdFile || isDocument(file.name) || uselessByName(file.name);
      if (!isExpected && !(isOneOfMany && error instanceof NotATable)) throw error;
      this.skipped.push(error);
    }
  }

  /** Skips a file of a folder or an archive if its name tells enough, which spares loading it. */
  private skipsByName(name: string): boolean {
    const reason = isDocument(name) ? 'it is not a table of figures.' : uselessByName(name);
    if (reason) this.skipped.push(new NotATable(name, reason));
    return reason !== undefined;
  }

  private async readZip(file: InputFile, depth: number, isOneOfMany: boolean): Promise<void> {
    const entries = zipEntries(file.name, file.bytes).filter(({ name }) => !isSystemFile(name));
    if (entries.length === 0) throw refusal(file.name, undefined, 'the archive is empty.');
    if (isWorkbook(entries)) {
      const sheets = await workbookSheets(file.name, entries, this.unpacker);
      const before = this.tables.length;
      const skipped = this.skipped.length;
      for (const { name, sheet } of sheets) {
        const sheetName =
          sheets.length > 1 ? `${file.name} [${cleanPath(name).replaceAll('/', ' ')}]` : file.name;
        this.readTables({ ...file, name: sheetName }, () => unsplitAsText(sheet), true);
      }
      if (this.tables.length === before && !isOneOfMany) throw mostTelling(this.skipped.slice(skipped));
      return;
    }
    for (const [position, entry] of entries.entries()) {
      if (depth === 0) this.onShare?.(position / entries.length);
      const name = `${file.name}/${cleanPath(entry.name)}`;
      if (this.skipsByName(name)) continue;
      await this.read({ ...file, name, bytes: this.unpacker.gunzip(name, entry.asGzip()) }, depth + 1, true);
    }
  }

  private async read(file: InputFile, depth: number, isOneOfMany: boolean): Promise<void> {
    const { name } = file;
    let { bytes } = file;
    for (let layers = depth; layers >= MAX_NESTING || isGzip(bytes); layers++) {
      if (layers >= MAX_NESTING)
        throw refusal(name, undefined, 'its archives are nested too deeply. Unpack it.');
      bytes = this.unpacker.gunzip(name, bytes);
    }
    if (isZip(bytes)) return this.readZip({ ...file, bytes }, depth, isOneOfMany);
    this.readTables(file, (notes) => textSheet(decodeText(name, bytes, notes), bytes), isOneOfMany);
  }

  /** `onShare` hears how much of an archive has been read. */
  async readGiven(file: InputFile | StoredFile, onShare: (share: number) => void): Promise<void> {
    this.onShare = onShare;
    if ('bytes' in file) return this.read(file, 0, false);
    if (file.isInFolder && this.skipsByName(file.name)) return;
    return this.read({ ...file, bytes: file.load() }, 0, file.isInFolder);
  }
}

/** Why nothing could be read: a table that is of no use says more than a file that is no table. */
export function mostTelling(skipped: UnusableFile[]): Error {
  const telling =
    skipped.find((each) => !(each instanceof NotATable)) ??
    skipped.find(({ reason }) => reason.startsWith('the table')) ??
    skipped[0];
  return telling ?? new InputError('There is no file to import. Give at least one.');
}
