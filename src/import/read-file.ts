import { InputError } from '../common/input-error.js';
import type { Sex } from '../mortality/population.js';
import { CubeSheet } from './formats/cube.js';
import { decodeText } from './formats/decode.js';
import { isGzip, type Unpacker } from './formats/gzip.js';
import { uselessByName } from './formats/hmd.js';
import { isJson, readJsonStat } from './formats/json-stat.js';
import { isOds, odsSheets } from './formats/ods.js';
import { isPcAxis, readPcAxis } from './formats/pc-axis.js';
import type { NamedSheet, Sheet } from './formats/sheet.js';
import { textSheet, unsplitAsText } from './formats/text.js';
import { isWorkbook, workbookSheets } from './formats/xlsx.js';
import { isZip, zipEntries } from './formats/zip.js';
import { sharedTitles } from './layout/blocks.js';
import { listOfNames } from './layout/detect.js';
import { Notes } from './notes.js';
import { NotATable, OtherHmdFile, quoted, refusal, UnusableFile } from './refusal.js';
import { readSheet, type SheetSource } from './table/read-sheet.js';
import type { Table } from './table/table.js';
import { oneLine } from './text.js';
import type { InputFile, StoredFile, TableReading } from './types.js';

const MAX_NESTING = 4;
const MAX_PATH_LENGTH = 500;
const SYSTEM_FILE = /(^|\/)(__MACOSX\/|\._|\.DS_Store$|Thumbs\.db$|~\$)/;
const DOCUMENT = /\.(pdf|docx?|html?|md|png|jpe?g|xml|r|py)$|(^|\/)(read_?me|licen[cs]e)[^/]*$/i;

export const isSystemFile = (path: string): boolean => SYSTEM_FILE.test(path);
const isDocument = (path: string): boolean => DOCUMENT.test(path);
export const cleanPath = (path: string): string =>
  oneLine(path.slice(-MAX_PATH_LENGTH).replaceAll('\\', '/'), MAX_PATH_LENGTH);

/** Unpacks files and reads their tables, one at a time, so that only one text is in memory. */
export class FileReader {
  readonly tables: Table[] = [];
  readonly readings: TableReading[] = [];
  /** By file, the sexes in headings that were not understood. */
  readonly unreadSexes = new Map<string, Sex[]>();
  /** Sound files that are of no use. */
  readonly skipped: UnusableFile[] = [];
  private onShare?: (share: number) => void;
  /** Those of the columns in the current file's layout that were found. */
  private foundNames = new Set<string>();

  /** `paths` are those of all the files. It gains those in archives. */
  constructor(
    private readonly unpacker: Unpacker,
    private readonly notes: Notes,
    private readonly paths: Set<string>,
  ) {}

  private async readTables(
    { name, quantity, layout = {} }: InputFile,
    open: (notes: Notes) => Sheet | Promise<Sheet>,
    isOneOfMany: boolean,
    inWorkbook?: Pick<SheetSource, 'file' | 'sheet' | 'sharedTitles'>,
  ): Promise<void> {
    const notes = new Notes();
    const source = {
      path: name,
      file: name,
      quantity,
      given: layout,
      foundNames: this.foundNames,
      ...inWorkbook,
    };
    try {
      const { tables, readings, unreadSexes } = readSheet(await open(notes), source, notes);
      if (tables.length === 0) {
        const reason = notes.warnings().find(({ code }) => /^(ROWS|TOTALS|UNKNOWN_AGES)_SKIPPED/.test(code));
        const cause = reason
          ? `none of its figures is left:${reason.message.slice(source.file.length + 1)}`
          : 'every figure in it is missing.';
        throw inWorkbook ? new NotATable(source.file, cause) : refusal(name, undefined, cause);
      }
      for (const table of tables) this.tables.push(table);
      for (const reading of readings) this.readings.push(reading);
      this.unreadSexes.set(source.file, unreadSexes);
      this.notes.include(notes);
    } catch (error) {
      if (!(error instanceof UnusableFile)) throw error;
      const isExpected = error instanceof OtherHmdFile || isDocument(name) || uselessByName(name);
      if (!isExpected && !(isOneOfMany && error instanceof NotATable)) throw error;
      this.skipped.push(error);
    }
  }

  /** Skips a file of a folder or an archive if its name tells enough, which spares loading it. */
  private skipsByName(name: string): boolean {
    const reason = isDocument(name) ? 'it is not a table of figures.' : uselessByName(name, this.paths);
    if (reason) this.skipped.push(new NotATable(name, reason));
    return reason !== undefined;
  }

  private async readWorkbook(file: InputFile, all: NamedSheet[], isOneOfMany: boolean): Promise<void> {
    const wanted = file.layout?.sheet?.trim().toLowerCase();
    const sheets = all.filter(({ name }) => wanted === undefined || name.trim().toLowerCase() === wanted);
    if (sheets.length === 0) {
      const cause =
        wanted === undefined
          ? 'it has no sheets.'
          : `it has no sheet ${quoted(file.layout!.sheet!)}. It has ${listOfNames(all)}.`;
      throw refusal(file.name, undefined, cause);
    }
    const shared = sharedTitles(all.map(({ sheet }) => sheet));
    const [tableCount, skippedCount] = [this.tables.length, this.skipped.length];
    for (const { name, sheet } of sheets) {
      const sheetName = oneLine(name, MAX_PATH_LENGTH);
      const place = all.length > 1 ? `${file.name} [${sheetName.replaceAll('/', ' ')}]` : file.name;
      await this.readTables(file, () => unsplitAsText(sheet), true, {
        file: place,
        sheet: sheetName,
        sharedTitles: shared,
      });
    }
    if (this.tables.length === tableCount && !isOneOfMany)
      throw mostTelling(this.skipped.slice(skippedCount));
  }

  private async readZip(file: InputFile, depth: number, isOneOfMany: boolean): Promise<void> {
    const entries = zipEntries(file.name, file.bytes).filter(({ name }) => !isSystemFile(name));
    if (entries.length === 0) throw refusal(file.name, undefined, 'the archive is empty.');
    const sheetsOf = isWorkbook(entries) ? workbookSheets : isOds(entries) ? odsSheets : undefined;
    if (sheetsOf)
      return this.readWorkbook(file, await sheetsOf(file.name, entries, this.unpacker), isOneOfMany);
    const names = entries.map((entry) => `${file.name}/${cleanPath(entry.name)}`);
    for (const name of names) this.paths.add(name);
    for (const [position, name] of names.entries()) {
      if (depth === 0) this.onShare?.(position / entries.length);
      if (this.skipsByName(name)) continue;
      const bytes = this.unpacker.gunzip(name, entries[position].asGzip());
      await this.read({ ...file, name, bytes }, depth + 1, true);
    }
  }

  private async openText({ name, layout }: InputFile, bytes: Uint8Array, notes: Notes): Promise<Sheet> {
    if (layout?.sheet !== undefined)
      throw new NotATable(name, "it is no workbook. Leave the layout's sheet out.");
    const text = decodeText(name, bytes, notes);
    if (isPcAxis(text)) return new CubeSheet(readPcAxis(name, text));
    return isJson(text)
      ? new CubeSheet(await readJsonStat(name, text, this.unpacker))
      : textSheet(text, bytes);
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
    return this.readTables(file, (notes) => this.openText(file, bytes, notes), isOneOfMany);
  }

  /** `onShare` hears how much of an archive has been read. */
  async readGiven(file: InputFile | StoredFile, onShare: (share: number) => void): Promise<void> {
    this.onShare = onShare;
    this.foundNames = new Set();
    const readingCount = this.readings.length;
    if ('bytes' in file) await this.read(file, 0, false);
    else if (!file.isInFolder || !this.skipsByName(file.name))
      await this.read({ ...file, bytes: file.load() }, 0, file.isInFolder);
    const lacking = file.layout?.columns?.find(({ name }) => !this.foundNames.has(name));
    const reading = this.readings[readingCount];
    if (lacking && reading) {
      throw refusal(
        file.name,
        reading.headerRow,
        `its layout names the column ${quoted(lacking.name)}, and it has only ${listOfNames(reading.columns)}.`,
      );
    }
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
