/** A grid of cells, read one row at a time so that a large file is never held as a list of strings. */
export interface Sheet {
  readonly rowCount: number;
  /** What parts the cells of a text file: a space stands for any run of blanks. Null for a workbook. */
  readonly delimiter: string | null;
  /** True where the last line has no line break, as in a download that stopped. */
  readonly endsAbruptly: boolean;
  /** True where the file is no grid, and its rows were made from its dimensions. */
  readonly isCube?: boolean;
  /** Makes this the current row, and gives its number of cells. */
  moveTo(row: number): number;
  /** The current row's line in the file, from 1. */
  line(): number;
  /** Trimmed. Empty beyond the row's end. */
  text(column: number): string;
  /** NaN unless the cell is a number that leaves no doubt about its decimal mark. */
  number(column: number): number;
}

export interface NamedSheet {
  name: string;
  sheet: Sheet;
}

export function rowTexts(sheet: Sheet, row: number): string[] {
  return Array.from({ length: sheet.moveTo(row) }, (_, column) => sheet.text(column));
}
