export type Cell = string | number | boolean | null | undefined;
export type CsvRecord = Record<string, Cell>;

/** What a spreadsheet would run as a formula, even after spaces. */
const FORMULA = /^'*(\s*[=+\-@＝＋－＠]|[\t\r\n])/;

function field(cell: Cell): string {
  if (typeof cell === 'number') return Number.isFinite(cell) ? String(cell) : '';
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = FORMULA.test(cell) ? `'${cell}` : cell;
  // Some spreadsheets split at semicolons or tabs, and would find a formula after one.
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** RFC 4180, with a column for every key that any record has. An apostrophe keeps a formula as text. */
export function toCsv(records: CsvRecord[]): string {
  const columns = [...new Set(records.flatMap(Object.keys))];
  return [columns, ...records.map((record) => columns.map((column) => record[column]))]
    .map((row) => `${row.map(field).join(',')}\n`)
    .join('');
}
