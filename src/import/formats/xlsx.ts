import { zipSync } from 'fflate';
import { refusal } from '../refusal.js';
import type { Unpacker } from './gzip.js';
import type { NamedSheet, Sheet } from './sheet.js';
import type { ZipEntry } from './zip.js';

export const BYTES_PER_CELL = 8;

export const isWorkbook = (entries: ZipEntry[]): boolean =>
  entries.some(({ name }) => name === 'xl/workbook.xml');

export class WorkbookSheet implements Sheet {
  readonly delimiter = null;
  readonly endsAbruptly = false;
  readonly rowCount: number;
  private row = 0;

  constructor(private readonly rows: unknown[][]) {
    this.rowCount = rows.length;
  }

  moveTo(row: number): number {
    this.row = row;
    return this.rows[row].length;
  }

  line(): number {
    return this.row + 1;
  }

  text(column: number): string {
    const cell = this.rows[this.row][column] ?? '';
    return cell instanceof Date ? (cell.toJSON() ?? 'a date').slice(0, 10) : String(cell).trim();
  }

  number(column: number): number {
    const cell = this.rows[this.row][column];
    return typeof cell === 'number' ? cell : NaN;
  }
}

/** The library fills in the rectangle up to the furthest cell, which a tiny file can put very far away. */
function rectangleSize(xml: string): number {
  let [rows, columns] = [1, 1];
  for (const [, letters, digits] of xml.matchAll(/\sr\s*=\s*["']([^"'\d]{0,9})([^"']{0,20})/g)) {
    const column = [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
    rows = Math.max(rows, /^\d+$/.test(digits) ? Number(digits) : Infinity);
    columns = Math.max(columns, column);
  }
  return rows * (columns + BYTES_PER_CELL);
}

export async function workbookSheets(
  file: string,
  entries: ZipEntry[],
  unpacker: Unpacker,
): Promise<NamedSheet[]> {
  // The library gets the parts already unpacked, so that the limit on unpacking holds for workbooks too.
  const parts: Record<string, Uint8Array> = {};
  for (const entry of entries.filter(({ name }) => /\.(xml|rels)$/.test(name))) {
    const bytes = unpacker.gunzip(file, entry.asGzip());
    if (bytes.includes('sheetData'))
      unpacker.spend(file, BYTES_PER_CELL * rectangleSize(bytes.toString('latin1')));
    parts[entry.name] = bytes;
  }
  const { default: readWorkbook } = await import('read-excel-file/node');
  try {
    const sheets = await readWorkbook(Buffer.from(zipSync(parts, { level: 0 })));
    return sheets.map(({ sheet, data }) => ({ name: sheet, sheet: new WorkbookSheet(data) }));
  } catch {
    throw refusal(file, undefined, 'this workbook cannot be read. Save it again as .xlsx or CSV.');
  }
}
