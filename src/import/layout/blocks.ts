// Finds the figures first. What stands above a block of them is then sorted into titles and headings.
import { rowTexts, type Sheet } from '../formats/sheet.js';
import { oneLine } from '../text.js';
import { columnName } from '../vocabulary/column-names.js';
import { isComment, isFigure, isPair, rowKind } from './row-kinds.js';

const MAX_ROWS_ABOVE = 60;
const MAX_FOOTER_ROWS = 300;
const SAMPLE_ROWS = 300;
const FEWEST_SAMPLE_ROWS = 25;
const SAMPLE_CELLS = 10_000;
const MAX_COLUMNS = 5000;
const MAX_TITLE_LENGTH = 4000;

interface Row {
  row: number;
  line: number;
  cells: string[];
}

export interface Block {
  /** The lines above the headings, from the top down. */
  titles: string[];
  /** The rows of headings, from the top down, each as wide as the block. */
  headings: string[][];
  /** The position in `headings` of the lowest row above the figures. Those below it name columns of labels. */
  bottom: number;
  headerLine: number;
  firstRow: number;
  /** The lines between the headings and the first figures. */
  labels: string[];
  /** The first rows of figures, from `figureRow` on. */
  sample: string[][];
  figureRow: number;
  width: number;
}

const filledCount = (cells: string[]): number => cells.filter(Boolean).length;

export function lineText(cells: string[], delimiter: string | null): string {
  const filled = cells.filter(Boolean);
  // A spreadsheet that split the line at its blanks left one word in each cell.
  const wasSplitAtCommas = delimiter === ',' && filled.some((cell) => cell.includes(' '));
  const isNamed =
    delimiter !== ' ' && filled.length === 2 && columnName(filled[0]) && !filled[0].endsWith(':');
  const separator = isNamed ? ': ' : wasSplitAtCommas ? ', ' : ' ';
  return oneLine(filled.join(separator), MAX_TITLE_LENGTH).replace(/^# */, '');
}

/** The rows that are not blank from `from` up to the next row of figures, if there is one. */
export function rowsBeforeFigures(
  sheet: Sheet,
  from: number,
  headerLine = 0,
): { above: Row[]; next?: number } {
  const above: Row[] = [];
  const seen = { hasAxis: false, hasHeading: false };
  for (let row = from; row < sheet.rowCount; row++) {
    if (sheet.moveTo(row) > MAX_COLUMNS) continue;
    const cells = rowTexts(sheet, row);
    const kind = rowKind(cells, sheet.delimiter === ' ', seen);
    const isGivenHeading = sheet.line() <= headerLine;
    if (kind === 'figures' && !isGivenHeading) return { above, next: row };
    if (kind === 'blank') continue;
    if (above.push({ row, line: sheet.line(), cells }) > MAX_ROWS_ABOVE) above.splice(10, 1);
    seen.hasAxis ||= kind === 'axis';
    seen.hasHeading ||= filledCount(cells) > 1 && sheet.delimiter !== ' ';
  }
  return { above };
}

/** The rows of figures from `first` on, up to the next headings. */
function sampleFrom(sheet: Sheet, first: number): string[][] {
  const sample = [rowTexts(sheet, first)];
  // Where blanks part the cells none is empty, so the first rows show all there is to see.
  const wanted = sheet.delimiter === ' ' ? 0 : SAMPLE_CELLS / sample[0].length;
  const size = Math.min(SAMPLE_ROWS, Math.max(FEWEST_SAMPLE_ROWS, wanted));
  const end = Math.min(sheet.rowCount, first + 4 * SAMPLE_ROWS);
  for (let row = first + 1; row < end && sample.length < size; row++) {
    const cells = rowTexts(sheet, row);
    const kind = rowKind(cells, sheet.delimiter === ' ', { hasAxis: true, hasHeading: true });
    if (kind === 'figures') sample.push(cells);
    else if (
      kind === 'axis' ||
      cells.some((cell, x) => columnName(cell) ?? (x > 0 && cell && isFigure(sample[0][x] ?? '')))
    ) {
      if (filledCount(cells) > 1 && !isComment(cells)) break;
    }
  }
  return sample;
}

/** Whether the headings so far leave two columns of figures alike. */
function leavesTwins(headings: Row[], figureColumns: number[]): boolean {
  const paths = figureColumns.map((x) => headings.map(({ cells }) => cells[x] ?? '').join('\0'));
  return new Set(paths).size < paths.length;
}

/** The lowest row that heads the figures. A lone cell below it is a label, such as a year or a sex. */
function bottomRow(above: Row[], figureColumns: number[], isSpaced: boolean, width: number): number {
  if (isSpaced) return above.findLastIndex(({ cells }) => Math.abs(cells.length - width) <= 1);
  const heads = ({ cells }: Row): boolean => figureColumns.some((x) => cells[x]);
  const several = above.findLastIndex((each) => heads(each) && filledCount(each.cells) > 1);
  return several >= 0 ? several : above.findLastIndex(heads);
}

/** Goes up from the bottom row for as long as rows look like headings, or are needed to tell columns apart. */
function headingRows(above: Row[], bottom: number, figureColumns: number[]): Row[] {
  const headings = [above[bottom]];
  for (const each of above.slice(0, bottom).reverse()) {
    const [first] = each.cells;
    const isName = columnName(first) !== undefined;
    const isNeeded = leavesTwins(headings, figureColumns);
    const isAdjacent = each.row + 1 === headings[0].row;
    const isLone = filledCount(each.cells) === 1;
    const namesCorner = isName && (isLone || (isAdjacent && !headings[0].cells[0]));
    const isTitle = first !== '' && (isLone || isPair(each.cells)) && !namesCorner;
    // In "Males,,,Females" above two tables, the first cell is a heading though it stands where titles do.
    const headsSecondTable = !isLone && isNeeded && !isName && !first.endsWith(':') && isAdjacent;
    if (isTitle ? headsSecondTable : isNeeded || (isAdjacent && (first === '' || isName)))
      headings.unshift(each);
    else if (!isNeeded) break;
  }
  return headings;
}

/** The next block of figures. `headerLine` is the last line of its headings, where the user gave it. */
export function findBlock(sheet: Sheet, from: number, headerLine?: number): Block | undefined {
  const { above, next } = rowsBeforeFigures(sheet, from, headerLine);
  if (next === undefined) return undefined;
  const { delimiter } = sheet;
  const sample = sampleFrom(sheet, next);
  const figureColumns = sample[0].flatMap((_, x) =>
    x > 0 && sample.some((cells) => isFigure(cells[x] ?? '')) ? [x] : [],
  );
  const bottom = headerLine
    ? above.findLastIndex(({ line }) => line <= headerLine)
    : bottomRow(above, figureColumns, delimiter === ' ', sample[0].length);
  const rows =
    bottom < 0 ? [] : delimiter === ' ' ? [above[bottom]] : headingRows(above, bottom, figureColumns);
  const bottomPosition = rows.length - 1;
  let end = bottom + 1;
  const namesColumns = ({ cells }: Row): boolean => cells.every((cell) => !cell || columnName(cell));
  while (bottom >= 0 && end < above.length && namesColumns(above[end])) rows.push(above[end++]);

  // NumPy writes its headings as a comment.
  let headings = rows.map(({ cells }) => (delimiter === ' ' && cells[0] === '#' ? cells.slice(1) : cells));
  // R's write.table gives the row names no heading.
  const isOneLonger = (cells: string[]): boolean =>
    cells.length === headings[0].length + 1 && cells[0] !== '' && cells.at(-1) !== '';
  if (headings.length === 1 && sample.slice(0, 3).every(isOneLonger)) headings = [['', ...headings[0]]];
  const width = Math.max(delimiter === ' ' ? 0 : sample[0].length, ...headings.map(({ length }) => length));
  const textOf = ({ cells }: Row): string => lineText(cells, delimiter);
  return {
    // "sep=;" is a hint to Excel.
    titles: above
      .slice(0, bottom < 0 ? undefined : bottom)
      .filter((each) => !rows.includes(each))
      .map(textOf)
      .filter((text) => /[\p{L}\d]/u.test(text) && !/^sep=/.test(text)),
    headings: headings.map((cells) => Array.from({ length: width }, (_, x) => cells[x] ?? '')),
    bottom: bottomPosition,
    headerLine: bottom < 0 ? 1 : above[bottom].line,
    firstRow: bottom < 0 ? next : above[end - 1].row + 1,
    labels: bottom < 0 ? [] : above.slice(end).map(textOf),
    sample,
    figureRow: next,
    width,
  };
}

/** The lines below the last figures of a sheet. */
export function footerOf(sheet: Sheet): string[] {
  const lines: string[] = [];
  for (let row = sheet.rowCount - 1; row >= 0 && lines.length < MAX_FOOTER_ROWS; row--) {
    const cells = rowTexts(sheet, row);
    if (rowKind(cells, sheet.delimiter === ' ') === 'figures') return lines.reverse();
    if (cells.some(Boolean)) lines.push(cells.filter(Boolean).join(' '));
  }
  return lines.reverse();
}

/** The row after the last of a block that cannot be read. Its labels are passed over with it. */
export function endOfFigures(sheet: Sheet, first: number): number {
  let end = first + 1;
  for (let row = end; row < sheet.rowCount; row++) {
    const cells = rowTexts(sheet, row);
    const kind = rowKind(cells, sheet.delimiter === ' ', { hasAxis: true, hasHeading: true });
    if (kind === 'figures') end = row + 1;
    else if (filledCount(cells) > 1 && !/\d/.test(kind === 'axis' ? '' : cells[0])) break;
  }
  return end;
}

/** The lines near the top of a sheet that another sheet has too. */
export function sharedTitles(sheets: Sheet[]): Set<string> {
  const [seen, shared] = [new Set<string>(), new Set<string>()];
  for (const sheet of sheets) {
    const rows = Array.from({ length: Math.min(sheet.rowCount, 12) }, (_, row) => rowTexts(sheet, row));
    for (const line of new Set(rows.map((cells) => lineText(cells, null))))
      (seen.has(line) ? shared : seen).add(line);
  }
  return shared;
}
