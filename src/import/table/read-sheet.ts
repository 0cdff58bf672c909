import { COHORT_DATA } from '../formats/hmd.js';
import { rowTexts, type Sheet } from '../formats/sheet.js';
import { describeWonder } from '../formats/wonder.js';
import type { Notes } from '../notes.js';
import { NotATable, OtherHmdFile, quoted, refusal, UnusableFile } from '../refusal.js';
import { oneLine } from '../text.js';
import type { Quantity } from '../types.js';
import { Collector } from './collector.js';
import { describeFile } from './description.js';
import { findHeader, type Header } from './header.js';
import { measuredColumns } from './measures.js';
import { CUT_OFF, type DataRow, periodRefusal, RowScanner } from './rows.js';
import type { Table } from './table.js';
import { withUnits } from './scales.js';

const MAX_TITLE_LENGTH = 4000;

/** The lines of text above the header. The first is the title proper. */
function titlesAbove(sheet: Sheet, top: number): string[] {
  const lines = Array.from({ length: Math.min(top, sheet.rowCount) }, (_, row) => {
    const cells = rowTexts(sheet, row).filter(Boolean);
    // A spreadsheet that split the line at its blanks left one word in each cell.
    const wasSplitAtCommas = sheet.delimiter === ',' && cells.some((cell) => cell.includes(' '));
    return oneLine(cells.join(wasSplitAtCommas ? ', ' : ' '), MAX_TITLE_LENGTH).replace(/^# */, '');
  });
  // "sep=;" is a hint to Excel.
  return lines.filter((line) => /\p{L}/u.test(line) && !/^sep=/.test(line));
}

function checkedHeader(file: string, header: Header | undefined): Header {
  const example =
    'A table needs a header such as year,age,sex,deaths,exposure, or ages down and years across.';
  if (!header) throw new NotATable(file, `no header with a year and an age was found. ${example}`, 1);
  if (!header.hasAges) throw new NotATable(file, `the table has no column of ages. ${example}`, header.line);
  if (!header.hasYears) {
    if (header.keys.cohort !== undefined) throw new UnusableFile(file, COHORT_DATA, header.line);
    const reason = 'the table has no year. Add a column of calendar years, or export it grouped by year.';
    throw new NotATable(file, reason, header.line);
  }
  const period = header.values.find(({ year }) => year?.isPeriod);
  if (period) throw periodRefusal(file, header.line, period.heading);
  return header;
}

/** Where no heading is known to us, the one column left over holds the figures. */
function withValueColumns(file: string, header: Header, isMeasureKnown: boolean): Header {
  if (header.values.length > 0) return header;
  const others = header.unknown.map((index) => quoted(header.headings[index]));
  if (others.length !== 1 || !isMeasureKnown) {
    const found = others.length > 0 ? ` (it has ${others.slice(0, 8).join(', ')})` : '';
    throw refusal(
      file,
      header.line,
      `the table has no column of deaths, exposures or rates${found}. Name its columns deaths, exposure, rate or qx.`,
    );
  }
  const [index] = header.unknown;
  return { ...header, unknown: [], values: [{ index, heading: header.headings[index] }] };
}

/** A last figure with fewer decimals than those above it, and no line break after it, lost its end. */
function endsInsideNumber(sheet: Sheet, header: Header): boolean {
  const last = sheet.rowCount - 1;
  if (last - header.row < 30) return false;
  const decimals = Array.from({ length: 30 }, (_, back) => rowTexts(sheet, last - back).at(-1) ?? '')
    .filter((text, back) => back === 0 || /\d/.test(text))
    .map((text) => (/^[\d.]+$/.test(text) && text !== '.' ? (text.split('.')[1]?.length ?? 0) : NaN));
  return (
    decimals.length > 20 && decimals.slice(1).every((count) => count === decimals[1] && count > decimals[0])
  );
}

/** The tables in one sheet: one for each population and measure. */
export function readSheet(file: string, sheet: Sheet, quantity: Quantity | undefined, notes: Notes): Table[] {
  const found = findHeader(sheet);
  const titles = titlesAbove(sheet, found?.top ?? 1);
  const description = describeFile(file, titles, notes);
  if (description.useless)
    throw new (description.isHmd ? OtherHmdFile : UnusableFile)(file, description.useless, 1);
  const laidOut = withValueColumns(file, checkedHeader(file, found), quantity !== undefined);
  const measured = { ...laidOut, values: measuredColumns(file, laidOut, description, quantity, notes) };
  const header = { ...measured, values: withUnits(file, measured, description.isHmd ? [] : titles, notes) };
  for (const index of header.unknown) {
    notes.add('COLUMNS_SKIPPED', file, `the column ${quoted(header.headings[index])} was not used.`);
  }

  const scanner = new RowScanner(file, sheet, header, notes);
  const collector = new Collector(file, sheet, header, notes);
  let last: DataRow | undefined;
  for (let row = header.row + 1; row < sheet.rowCount; row++) {
    const data = scanner.scan(row);
    if (data) collector.add((last = data));
  }
  if (!last) throw refusal(file, header.line, `there are no rows of figures below the header. ${CUT_OFF}`);
  const isAbrupt = sheet.endsAbruptly && last.row === sheet.rowCount - 1;
  if (
    ((isAbrupt || description.isHmd) && collector.stopsEarly(last)) ||
    (isAbrupt && endsInsideNumber(sheet, header))
  ) {
    sheet.moveTo(last.row);
    throw refusal(file, sheet.line(), `the figures stop in the middle of a year. ${CUT_OFF}`);
  }
  return collector.tables({
    title: titles[0]?.replace(/,$/, ''),
    ...description,
    ...describeWonder(scanner.footer),
  });
}
