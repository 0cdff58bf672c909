import { guardFormula } from '../import/text.js';

export type CsvCell = string | number | null;

function csvCell(cell: CsvCell): string {
  if (typeof cell !== 'string') return cell !== null && Number.isFinite(cell) ? String(cell) : '';
  const text = guardFormula(cell);
  // Quoted against any separator, since a spreadsheet may split on semicolons and find a formula after one.
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const csvRows = (rows: CsvCell[][]): string =>
  rows.map((row) => `${row.map(csvCell).join(',')}\n`).join('');

/** RFC 4180, with missing values left empty. Text that could run as a formula gets a leading apostrophe. */
export const csvText = (header: string[], rows: CsvCell[][]): string => csvRows([header, ...rows]);
