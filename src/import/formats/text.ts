import { looksNumeric } from '../vocabulary/numbers.js';
import { DelimitedSheet } from './delimited.js';
import { EurostatSheet, isEurostatTsv } from './eurostat.js';
import { rowTexts, type Sheet } from './sheet.js';
import { SpacedSheet } from './spaced.js';

/** Of two that reveal as many numbers, the earlier wins: a comma may be a decimal mark. */
const DELIMITERS = ['\t', ';', '|', ','];
const SAMPLE_LENGTH = 40_000;
const SAMPLE_ROWS = 200;
const HMD_HEADER = /^.*\r?\n.*\r?\n *Year {2,}Age {2,}\w/;
/** What a comma leaves of "2000 0 0,01". */
const SPACED_NUMBERS = /^\S+\s+\d\S*\s+\d+$|^\d+\s{2,}\d+$/;

/** For each row of several cells that has numbers, how many. */
function numberCounts(sheet: Sheet): number[] {
  const rows = Array.from({ length: Math.min(sheet.rowCount, SAMPLE_ROWS) }, (_, row) =>
    rowTexts(sheet, row),
  );
  return rows
    .filter((cells) => cells.length > 1 && !(sheet.delimiter === ',' && SPACED_NUMBERS.test(cells[0])))
    .map((cells) => cells.filter(looksNumeric).length)
    .filter(Boolean);
}

/** A text file as a sheet, split in the way that reveals the most numbers. */
export function textSheet(text: string, bytes?: Uint8Array): Sheet {
  if (isEurostatTsv(text)) return new EurostatSheet(text);
  const sample = text.slice(0, SAMPLE_LENGTH);
  if (HMD_HEADER.test(sample)) return new SpacedSheet(text, bytes);
  const sum = (counts: number[]): number => counts.reduce((total, count) => total + count, 0);
  const [best] = DELIMITERS.filter((each) => sample.includes(each))
    .map((delimiter) => ({ delimiter, counts: numberCounts(new DelimitedSheet(sample, delimiter)) }))
    .sort((left, right) => sum(right.counts) - sum(left.counts));
  // R's write.table parts quoted cells by one space.
  const bySpaces = (source: string): Sheet =>
    /" ["\d]/.test(sample) ? new DelimitedSheet(source, ' ') : new SpacedSheet(source);
  const spacedRows = numberCounts(bySpaces(sample)).filter((count) => count > 1).length;
  return best && 4 * best.counts.length >= spacedRows
    ? new DelimitedSheet(text, best.delimiter)
    : bySpaces(text);
}

/** A text file that was opened in a spreadsheet without being split has each line in one cell. */
export function unsplitAsText(sheet: Sheet): Sheet {
  const filled = (row: number): string[] => rowTexts(sheet, row).filter(Boolean);
  if (sheet.rowCount < 2 || filled(sheet.rowCount - 1).length !== 1) return sheet;
  const lines = Array.from({ length: sheet.rowCount }, (_, row) => filled(row));
  const areRows =
    lines.filter((cells) => cells.length === 1 && /\d[\s,;|]+[\d.]+$/.test(cells[0])).length >
    lines.length / 2;
  return areRows ? textSheet(`${lines.map((cells) => cells.join(' ')).join('\n')}\n`) : sheet;
}
