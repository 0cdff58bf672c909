// A sheet is read block by block: find the figures, detect their layout, and apply it.
import type { Sex } from '../../mortality/population.js';
import { rowTexts, type Sheet } from '../formats/sheet.js';
import { type Block, endOfFigures, findBlock, footerOf } from '../layout/blocks.js';
import { detectLayouts, NO_HEADER } from '../layout/detect.js';
import { openAgeSynonyms } from '../layout/footnotes.js';
import { type Description, labelColumn, type Layout } from '../layout/layout.js';
import { meaningOf, synonymAdvice, synonymsOf } from '../layout/synonyms.js';
import { describe, type Origin } from '../layout/titles.js';
import type { Notes } from '../notes.js';
import { NotATable, OtherHmdFile, quoted, refusal, UnusableFile } from '../refusal.js';
import type { GivenLayout, Quantity, TableReading } from '../types.js';
import { columnName } from '../vocabulary/column-names.js';
import { parseText } from '../vocabulary/facts.js';
import { normalised } from '../vocabulary/phrases.js';
import { BlockReader, CUT_OFF } from './block-reader.js';
import { Collector } from './collector.js';
import { FigureWriter } from './figure-writer.js';
import { FigureReader } from './figures.js';
import type { Interpreter } from './interpret.js';
import { RowLabels } from './row-labels.js';
import type { Table } from './table.js';

/** Fewer rows of numbers, with no usable headings, are part of a title. */
const FEWEST_ROWS_OF_BLOCK = 3;
const MAX_FAILED_BLOCKS = 100;

export interface SheetSource extends Omit<Origin, 'footer'> {
  /** For messages: the path, and the sheet's name where there are several. */
  file: string;
  quantity?: Quantity;
  given: GivenLayout;
  /** Gains each of the given column names that is found. */
  foundNames: Set<string>;
}

export interface SheetContents {
  tables: Table[];
  readings: TableReading[];
  /** The sexes in the headings of columns that were not understood. */
  unreadSexes: Sex[];
}

/** A last figure with fewer decimals than those above it, and no line break after it, lost its end. */
function endsInsideNumber(sheet: Sheet, { firstRow }: Layout): boolean {
  const last = sheet.rowCount - 1;
  if (last - firstRow < 29) return false;
  const decimals = Array.from({ length: 30 }, (_, back) => rowTexts(sheet, last - back).at(-1) ?? '')
    .filter((text, back) => back === 0 || /\d/.test(text))
    .map((text) => (/^[\d.]+$/.test(text) && text !== '.' ? (text.split('.')[1]?.length ?? 0) : NaN));
  return (
    decimals.length > 20 && decimals.slice(1).every((count) => count === decimals[1] && count > decimals[0])
  );
}

class SheetReader {
  private readonly readings: TableReading[] = [];
  private readonly unreadSexes = new Set<Sex>();
  private readonly collector: Collector;
  private readonly source: SheetSource;
  private readonly origin: Origin;
  private figures?: FigureReader;
  /** The description of the first block that was read, and the last block with headings of its own. */
  private first?: Description;
  private previous?: Block;

  constructor(
    private readonly sheet: Sheet,
    source: SheetSource,
    private readonly notes: Notes,
  ) {
    this.collector = new Collector(source.file, notes);
    const footer = footerOf(sheet);
    const synonyms = [...openAgeSynonyms(footer), ...(source.given.synonyms ?? [])];
    this.source = { ...source, given: { ...source.given, synonyms } };
    this.origin = { ...source, footer };
  }

  private describe(titles: string[]): Description {
    const { file, given } = this.source;
    const synonyms = synonymsOf(given);
    const description = describe(
      titles.map((line) => meaningOf(line, synonyms)),
      this.origin,
      this.notes,
      this.first,
    );
    if (description.useless)
      throw new (description.isHmd ? OtherHmdFile : UnusableFile)(file, description.useless, 1);
    return description;
  }

  private detect(block: Block): Layout[] {
    const { source, previous } = this;
    const detection = {
      ...source,
      block,
      description: this.describe(block.titles),
      hasGivenQuantity: source.quantity !== undefined,
    };
    // A later block may renew only the upper headings: the years above each sex, say.
    const isPartial =
      previous?.width === block.width &&
      block.bottom === 0 &&
      !block.headings[0].some(columnName) &&
      block.headings[0].filter(Boolean).length <
        previous.headings[previous.bottom].filter(Boolean).length - 1;
    if (isPartial) {
      const headings = [...previous.headings];
      const isAlike = (cells: string[]): boolean => cells.every((text, x) => !text === !block.headings[0][x]);
      const replaced = headings.findIndex(isAlike);
      headings.splice(Math.max(0, replaced), Number(replaced >= 0), block.headings[0]);
      return detectLayouts({
        ...detection,
        block: { ...block, headings, bottom: previous.bottom + Number(replaced < 0) },
      });
    }
    const layouts = detectLayouts(detection);
    this.first ??= detection.description;
    this.previous = block;
    return layouts;
  }

  private checkEnd(layout: Layout, reader: BlockReader, writer: FigureWriter): void {
    const { sheet } = this;
    const isAbrupt = sheet.endsAbruptly && reader.lastRow === sheet.rowCount - 1;
    if (
      ((isAbrupt || layout.description.isHmd) && writer.stopsEarly()) ||
      (isAbrupt && endsInsideNumber(sheet, layout))
    ) {
      sheet.moveTo(reader.lastRow);
      throw refusal(this.source.file, sheet.line(), `the figures stop in the middle of a year. ${CUT_OFF}`);
    }
  }

  /** Under the heading "sexo", M is masculino beside F, and mujer or mulher beside H. Alone, it may be either. */
  private checkLoneM(
    { layout, remark }: Interpreter,
    lastRow: number,
    labels: RowLabels,
    writer: FigureWriter,
  ): void {
    const column = labelColumn(layout.labels, 'sex');
    if (!column || !normalised(column.name).includes('sexo')) return;
    this.sheet.moveTo(lastRow);
    const isLetter = normalised(meaningOf(labels.text(column), layout.synonyms)) === 'm';
    if (isLetter && writer.reading.columns.some(({ sex }) => sex === 'MALE'))
      remark(
        'SEX_ASSUMED',
        `M was read as male, though it may mean mujer or mulher. ${synonymAdvice('M', 'female')}`,
      );
  }

  /** Gives the row at which the block ends. */
  private apply(layout: Layout): number {
    const { sheet, notes, collector } = this;
    const { file, path, given, quantity } = this.source;
    const context: Interpreter = {
      layout,
      given,
      givenQuantity: quantity,
      remark: (code, text) => notes.add(code, file, text),
      refuse: (cause) => refusal(file, sheet.line(), cause),
    };
    for (const { name, isUnknown } of layout.ignored) {
      if (!isUnknown) continue;
      context.remark('COLUMNS_SKIPPED', `the column ${quoted(name)} was not used.`);
      const { sex } = parseText(name).facts;
      if (sex) this.unreadSexes.add(sex);
    }
    this.figures ??= new FigureReader(file, sheet, layout, given.decimalMark, notes);
    const labels = new RowLabels(file, sheet, layout);
    const writer = new FigureWriter(sheet, context, labels, this.figures, collector);
    const reader = new BlockReader(sheet, context, labels, writer);
    collector.adviseOnConflict = (line) => reader.adviseOnConflict(line);
    const end = reader.read();
    if (end === sheet.rowCount) this.checkEnd(layout, reader, writer);
    const { rowsUsed, rowsSkipped } = reader;
    if (rowsUsed > 0) this.checkLoneM(context, reader.lastRow, labels, writer);
    const headerRow = sheet.isCube ? undefined : layout.headerLine;
    this.readings.push({
      file: path,
      sheet: this.source.sheet,
      headerRow,
      ...writer.reading,
      rowsUsed,
      rowsSkipped,
    });
    return end;
  }

  /** Why a sheet with no figures at all is of no use. */
  private noFigures(): Error {
    const { sheet, source } = this;
    const rows = Array.from({ length: Math.min(sheet.rowCount, 60) }, (_, row) => rowTexts(sheet, row));
    this.describe(rows.slice(0, 1).map((cells) => cells.join(' ').trim()));
    const header = rows.findIndex((cells) => cells.filter(columnName).length >= 2);
    if (header < 0) return new NotATable(source.file, NO_HEADER, 1);
    return new NotATable(
      source.file,
      `the table has no rows of figures below its header. ${CUT_OFF}`,
      header + 1,
    );
  }

  read(): SheetContents {
    const { sheet, source } = this;
    const failures: { error: NotATable; rows: number }[] = [];
    let titles: string[] = [];
    for (
      let row = 0, block;
      (block = findBlock(sheet, row, row === 0 ? source.given.headerRow : undefined));
    ) {
      try {
        const layouts = this.detect({ ...block, titles: [...titles, ...block.titles] });
        row = Math.max(block.figureRow + 1, ...layouts.map((layout) => this.apply(layout)));
        titles = [];
      } catch (error) {
        if (!(error instanceof NotATable) || source.given.headerRow) throw error;
        if (failures.push({ error, rows: block.sample.length }) > MAX_FAILED_BLOCKS) throw failures[0].error;
        const isTitle = block.sample.length < FEWEST_ROWS_OF_BLOCK;
        titles = isTitle
          ? [
              ...titles,
              ...block.titles,
              ...[...block.headings, ...block.sample].map((cells) => cells.join(' ').trim()),
            ]
          : [];
        row = isTitle ? block.figureRow + 1 : endOfFigures(sheet, block.figureRow);
      }
    }
    if (this.readings.length === 0)
      throw failures.toSorted((left, right) => right.rows - left.rows)[0]?.error ?? this.noFigures();
    for (const { error } of failures.filter(({ rows }) => rows >= FEWEST_ROWS_OF_BLOCK)) {
      this.notes.add(
        'BLOCKS_SKIPPED',
        source.file,
        `the figures from line ${error.line} on were left out, as ${error.reason.split('. ')[0]}.`,
      );
    }
    return { tables: this.collector.tables(), readings: this.readings, unreadSexes: [...this.unreadSexes] };
  }
}

/** The tables in one sheet: one for each population and quantity. */
export const readSheet = (sheet: Sheet, source: SheetSource, notes: Notes): SheetContents =>
  new SheetReader(sheet, source, notes).read();
