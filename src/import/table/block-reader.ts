// Applies a layout. Each row below its headings is stored, skipped for a stated reason, or refused.
import { rowTexts, type Sheet } from '../formats/sheet.js';
import { lineText, rowsBeforeFigures } from '../layout/blocks.js';
import { labelFacts } from '../layout/labels-between.js';
import type { Layout } from '../layout/layout.js';
import { isComment, isFigure, isPair, type RowKind, rowKind } from '../layout/row-kinds.js';
import { meaningOf, roleAdvice, synonymAdvice } from '../layout/synonyms.js';
import { quoted } from '../refusal.js';
import { type AgeLabel, isTotal, isUnknown, MAX_AGE } from '../vocabulary/ages.js';
import type { SkipReason } from '../vocabulary/facts.js';
import { looksNumeric } from '../vocabulary/numbers.js';
import { FIRST_YEAR, frequencyOf, isPartYear, LAST_YEAR, type YearLabel } from '../vocabulary/years.js';
import type { FigureWriter } from './figure-writer.js';
import type { Interpreter } from './interpret.js';
import type { RowLabels } from './row-labels.js';
import { Section } from './section.js';

export const CUT_OFF = 'The file looks cut off: download or export it again.';

export class BlockReader {
  rowsUsed = 0;
  rowsSkipped = 0;
  lastRow = -1;
  private readonly layout: Layout;
  private readonly section: Section;
  /** A label that stands beside totals, and that no rows have followed yet. */
  private danglingLabel?: string;
  /** The rows before this one are known to be labels, not the titles of another block. */
  private labelsEnd = 0;
  private readonly neededWidth: number;
  private readonly spacers: Layout['ignored'];
  private readonly hasNotesColumn: boolean;

  constructor(
    private readonly sheet: Sheet,
    private readonly context: Interpreter,
    private readonly labels: RowLabels,
    private readonly writer: FigureWriter,
  ) {
    const layout = (this.layout = context.layout);
    this.section = new Section(context, this);
    this.neededWidth = 1 + Math.max(...[...layout.labels, ...layout.figures].map(({ index }) => index));
    this.spacers = layout.ignored.filter(({ mustStayEmpty }) => mustStayEmpty);
    this.hasNotesColumn = layout.ignored.some(({ index, name }) => index === 0 && name === 'Notes');
  }

  private checkWidth(row: number, width: number): void {
    const { sheet, layout } = this;
    const isLast = row === sheet.rowCount - 1;
    const needed =
      sheet.delimiter === ' ' || (isLast && sheet.endsAbruptly) ? layout.headedWidth : this.neededWidth;
    if (width >= needed && !rowTexts(sheet, row).slice(layout.width).some(Boolean)) return;
    const advice =
      width > layout.width
        ? 'Put quotes round any number or text that holds the separator.'
        : isLast
          ? CUT_OFF
          : 'Fill in the row, with NA for a missing figure.';
    throw this.context.refuse(`the row has ${width} cells, and the header has ${layout.width}. ${advice}`);
  }

  private skip(reason: SkipReason): void {
    this.rowsSkipped++;
    this.writer.remarkOnSkipped(reason);
  }

  private passesFilters(): boolean {
    this.labels.carry();
    if (this.labels.passesFilters()) return true;
    this.skip({ because: "rows that do not meet the layout's filter were left out." });
    return false;
  }

  private readFigures(row: number, width: number, year?: YearLabel, age?: AgeLabel): void {
    const { sheet, labels } = this;
    const section = this.section.facts;
    if (width !== this.layout.width) this.checkWidth(row, width);
    if (!this.passesFilters()) return;
    // CDC WONDER marks a total in its first column, and leaves the summed column empty.
    if (this.hasNotesColumn && isTotal(sheet.text(0))) return this.skip('TOTAL');
    const subject = labels.subject();
    const skipped = subject.skipped ?? section.skipped ?? this.layout.description.facts.skipped;
    if (skipped) return this.skip(skipped);
    for (const { index, name } of this.spacers) {
      if (!looksNumeric(sheet.text(index))) continue;
      throw this.context.refuse(
        `${quoted(sheet.text(index))} stands in ${name}, which has no heading. Give it one, or leave it out ${roleAdvice(name, 'IGNORED')}.`,
      );
    }
    this.writer.write({ row, year, age: age && labels.widened(age), subject, section });
    this.rowsUsed++;
    this.lastRow = row;
    this.danglingLabel = undefined;
  }

  /** A row that has figures, but not a year and an age where they should be. */
  private readIrregular(row: number, cells: string[], year?: YearLabel): void {
    const { labels, layout, context } = this;
    if (!this.passesFilters()) return;
    const texts = [labels.text(labels.yearColumn), labels.text(labels.ageColumn)];
    const [yearText, ageText] = texts.map((text) => meaningOf(text, layout.synonyms));
    if (
      isTotal(yearText) ||
      isTotal(ageText) ||
      (isTotal(cells.find(Boolean)!) && (labels.areAllCarried() || !(yearText && ageText)))
    )
      return this.skip('TOTAL');
    if (labels.areAllCarried())
      throw context.refuse('the row has figures, and no label. Fill in its year and age.');
    if (isUnknown(ageText)) return this.skip('UNKNOWN_AGE');
    if (isPartYear(yearText))
      return this.skip({ because: `the year ${quoted(yearText)} is not complete, and was left out.` });
    // A yearbook puts "Males" in the column of ages, beside their total, and their ages below it.
    const { sex, year: labelYear } = labelFacts(ageText, {}) ?? {};
    if ((sex && !this.section.columnsGive('sex')) || (labelYear && !this.section.columnsGive('year'))) {
      this.section.readLabel((this.danglingLabel = ageText));
      return this.skip('TOTAL');
    }
    this.checkWidth(row, cells.length);
    if (labels.yearColumn && !year) {
      const frequency = frequencyOf(yearText);
      if (frequency)
        throw context.refuse(
          `${quoted(yearText)} is not a year. The figures look ${frequency}: give them for whole calendar years.`,
        );
      throw context.refuse(
        `${quoted(texts[0])} is not a year from ${FIRST_YEAR} to ${LAST_YEAR}. ${synonymAdvice(texts[0], '2020')}`,
      );
    }
    throw context.refuse(
      `${quoted(texts[1])} is not an age up to ${MAX_AGE}, such as 0, 1-4 or 85+. ${synonymAdvice(texts[1], '85+')}`,
    );
  }

  /** Where the block ends, if the rows from here to the next figures hold headings, or if no figures follow. */
  private endFrom(row: number): number | undefined {
    if (row < this.labelsEnd) return undefined;
    const { sheet, layout } = this;
    const { above, next } = rowsBeforeFigures(sheet, row);
    if (next === undefined) return sheet.rowCount;
    const isHeading = (cells: string[]): boolean => {
      if (isComment(cells.filter(Boolean)) && this.rowsUsed === 0) return false;
      if (sheet.delimiter === ' ')
        return cells.length === layout.width && !labelFacts(cells.join(' '), layout.synonyms);
      const isOverFigures =
        layout.figures.some(({ index }) => cells[index]) || cells.slice(this.neededWidth).some(Boolean);
      const isLabel =
        isPair(cells) && layout.figures.length > 1 && !cells.slice(this.neededWidth).some(Boolean);
      return cells.filter(Boolean).length > 1 && isOverFigures && !isLabel && !isComment(cells);
    };
    if (above.some(({ cells }) => isHeading(cells))) return row;
    this.labelsEnd = next;
    return undefined;
  }

  /** Whether the row goes on from the figures above it, under an age or a year that is not understood. */
  private hasUnknownLabel(row: number): boolean {
    const { labels, layout } = this;
    const texts = [labels.yearColumn, labels.ageColumn].map((column) => labels.text(column));
    const isUnknownLabel = (text: string): boolean =>
      /\d/.test(text) && !looksNumeric(text) && !labelFacts(text, layout.synonyms);
    return row === this.lastRow + 1 && texts.some(isUnknownLabel);
  }

  /** Counts can look like years. A row of them is a heading only if figures follow, and if it has no year of its own. */
  private headsNextBlock(row: number, cells: string[], kind: RowKind, year?: YearLabel): boolean {
    const couldBe =
      kind === 'axis' || (rowKind(cells, false) === 'axis' && !cells.some(isTotal) && !cells.some(isUnknown));
    if (!couldBe || year || this.hasUnknownLabel(row)) return false;
    const { next } = rowsBeforeFigures(this.sheet, row);
    this.sheet.moveTo(row);
    return next !== undefined;
  }

  /** Reads a row that is not plainly one of figures. Gives the row at which the block ends, if it does. */
  private readOther(row: number, year?: YearLabel, age?: AgeLabel): number | undefined {
    const { sheet, layout, labels } = this;
    const cells = rowTexts(sheet, row);
    const filled = cells.filter(Boolean);
    const kind = rowKind(cells, sheet.delimiter === ' ', { hasAxis: true, hasHeading: true });
    if (kind === 'blank' || isComment(filled)) return undefined;
    const figures = layout.figures.filter(({ index }) => isFigure(cells[index] ?? '')).length;
    const hasFigures =
      sheet.delimiter === ' ' ? figures === layout.figures.length : figures > 0 && filled.length > 1;
    const isAxis = hasFigures ? this.headsNextBlock(row, cells, kind, year) : kind === 'axis';
    if (hasFigures && !isAxis) {
      if (!labels.yearColumn && !labels.ageColumn) this.readFigures(row, cells.length);
      else this.readIrregular(row, cells, year);
      return undefined;
    }
    // The table beside this one goes on for longer.
    if (
      kind === 'figures' &&
      !isAxis &&
      [...layout.labels, ...layout.figures].every(({ index }) => !cells[index])
    )
      return undefined;
    const isStub =
      row === sheet.rowCount - 1 &&
      sheet.endsAbruptly &&
      /^"?\d+"?$/.test(filled[0]) &&
      row === this.lastRow + 1;
    if (isStub || (kind === 'figures' && !isAxis && (year ?? age))) {
      this.readIrregular(row, cells, year);
      return undefined;
    }
    const end = this.endFrom(row);
    sheet.moveTo(row);
    if (end === undefined) this.section.readLabel(lineText(cells, sheet.delimiter));
    return end;
  }

  /** A numbered footnote starts with what could be an age. */
  private isFootnote(row: number): boolean {
    const text = this.sheet.text(this.layout.figures[0].index);
    return /\p{L}{2} \p{L}{2}/u.test(text) && !isFigure(text) && row > this.lastRow + 1;
  }

  /** Gives the row at which the block ends. */
  read(): number {
    const { sheet, labels, layout } = this;
    const { yearColumn, ageColumn } = labels;
    let end: number | undefined;
    for (let row = layout.firstRow; row < sheet.rowCount && end === undefined; row++) {
      const width = sheet.moveTo(row);
      const year = labels.year();
      const age = labels.age();
      const hasLabels =
        (year ?? age) && (year || !yearColumn) && (age || !ageColumn) && !labels.areAllCarried();
      const isPlain = hasLabels && (row === this.lastRow + 1 || !this.isFootnote(row));
      if (isPlain) this.readFigures(row, width, year, age);
      else end = this.readOther(row, year, age);
    }
    if (this.danglingLabel) {
      throw this.context.refuse(
        `no ages follow ${quoted(this.danglingLabel)}, so it is not clear which rows it labels. Put each label above its rows.`,
      );
    }
    return end ?? sheet.rowCount;
  }

  /** What to do about a figure of the current row that differs from the one on an earlier line. */
  adviseOnConflict(earlierLine: number): string {
    const { sheet, layout } = this;
    const unknown = layout.ignored.filter(({ isUnknown }) => isUnknown);
    const texts = unknown.map(({ index }) => sheet.text(index));
    for (let row = layout.firstRow; row <= this.lastRow; row++) {
      sheet.moveTo(row);
      if (sheet.line() < earlierLine) continue;
      const position = unknown.findIndex(
        ({ index }, at) => sheet.text(index) !== texts[at] && !/\d[.,]\d/.test(texts[at]),
      );
      if (position < 0) break;
      const { index, name } = unknown[position];
      return `If the column ${quoted(name)} tells them apart (${quoted(sheet.text(index))} and ${quoted(texts[position])}), give it a role ${roleAdvice(name, 'STRATUM')}, or pick one label with the layout's where.`;
    }
    const title = this.section.unexplained
      ? ` If ${quoted(this.section.unexplained)} tells them apart: ${synonymAdvice(this.section.unexplained, 'female')}`
      : '';
    return `Keep one of them, or tell them apart by a column sex, country or stratum.${title}`;
  }
}
