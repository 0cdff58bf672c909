// OpenDocument spreadsheets (OASIS ODF 1.3, part 3, section 9). A cell's value is in its attributes, and its text in it.
import { InputError } from '../../common/input-error.js';
import { refusal } from '../refusal.js';
import type { Unpacker } from './gzip.js';
import type { NamedSheet } from './sheet.js';
import { BYTES_PER_CELL, WorkbookSheet } from './xlsx.js';
import type { ZipEntry } from './zip.js';

type Cell = number | string;
const CELLS = ['table:table-cell', 'table:covered-table-cell'];
const BREAKS = ['text:p', 'text:s', 'text:tab', 'text:line-break'];

export const isOds = (entries: ZipEntry[]): boolean =>
  ['mimetype', 'content.xml'].every((part) => entries.some(({ name }) => name === part));

/** A list whose items may be repeated. Empty ones are made only if something follows: a sheet ends in a million. */
class RepeatedItems<Item> {
  readonly items: Item[] = [];
  private emptyCount = 0;

  constructor(
    private readonly empty: Item,
    private readonly spend: (count: number) => void,
  ) {}

  add(item: Item | undefined, repeats: string | undefined, weight = 1): void {
    const count = Math.max(1, Math.floor(Number(repeats)) || 1);
    if (item === undefined) return void (this.emptyCount += count);
    this.spend(this.emptyCount + count * weight);
    for (; this.emptyCount > 0; this.emptyCount--) this.items.push(this.empty);
    for (let made = 0; made < count; made++) this.items.push(item);
  }
}

function cellValue(attributes: Record<string, string>, text: string): Cell | undefined {
  const value = attributes['office:value'];
  if (value !== undefined && !text.trim().startsWith('#')) return Number(value);
  return attributes['office:date-value']?.slice(0, 10) ?? (text.trim() || undefined);
}

export async function odsSheets(
  file: string,
  entries: ZipEntry[],
  unpacker: Unpacker,
): Promise<NamedSheet[]> {
  const xml = unpacker.gunzip(file, entries.find(({ name }) => name === 'content.xml')!.asGzip()).toString();
  const spend = (count: number): void => unpacker.spend(file, BYTES_PER_CELL * count);
  const sheets: NamedSheet[] = [];
  let rows = new RepeatedItems<Cell[]>([], spend);
  let cells = new RepeatedItems<Cell>('', spend);
  let [sheetName, text, isInComment] = ['', '', false];
  let [rowAttributes, cellAttributes]: Record<string, string>[] = [{}, {}];

  const { Parser } = await import('saxen');
  const parser = new Parser();
  parser.on('openTag', (name, attributes, decode) => {
    if (CELLS.includes(name)) [cellAttributes, text] = [attributes(), ''];
    else if (BREAKS.includes(name)) text += ' ';
    else if (name === 'office:annotation') isInComment = true;
    else if (name === 'table:table-row')
      [rowAttributes, cells] = [attributes(), new RepeatedItems<Cell>('', spend)];
    else if (name === 'table:table')
      [sheetName, rows] = [decode(attributes()['table:name'] ?? ''), new RepeatedItems<Cell[]>([], spend)];
  });
  parser.on('text', (part, decode) => void (text += isInComment ? '' : decode(part)));
  parser.on('closeTag', (name) => {
    if (CELLS.includes(name))
      cells.add(cellValue(cellAttributes, text), cellAttributes['table:number-columns-repeated']);
    else if (name === 'office:annotation') isInComment = false;
    else if (name === 'table:table') sheets.push({ name: sheetName, sheet: new WorkbookSheet(rows.items) });
    else if (name === 'table:table-row') {
      const { items } = cells;
      rows.add(
        items.length > 0 ? items : undefined,
        rowAttributes['table:number-rows-repeated'],
        items.length,
      );
    }
  });
  try {
    parser.parse(xml);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw refusal(file, undefined, 'this spreadsheet cannot be read. Save it again as .ods, .xlsx or CSV.');
  }
  return sheets;
}
