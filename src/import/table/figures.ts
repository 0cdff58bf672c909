import { rowTexts, type Sheet } from '../formats/sheet.js';
import type { Notes } from '../notes.js';
import { quoted, refusal } from '../refusal.js';
import type { Column, Layout } from '../layout/layout.js';
import { rowKind } from '../layout/row-kinds.js';
import type { TableQuantity } from '../types.js';
import { type DecimalMark, isDash, isMissing, isUnusable, parseNumber } from '../vocabulary/numbers.js';
import { scaled } from '../vocabulary/units.js';
import { findDecimalMark, type NumberCell } from './decimal-mark.js';
import { isCount, QUANTITY_NAMES } from './table.js';

const LARGEST_FIGURE = 1e13;

/** Reads the figures of one sheet, all with the same decimal mark. */
export class FigureReader {
  constructor(
    private readonly file: string,
    private readonly sheet: Sheet,
    /** That of the sheet's first block, whose columns are searched for a number that shows the mark. */
    private readonly layout: Layout,
    private mark: DecimalMark | undefined,
    private readonly notes: Notes,
  ) {}

  private *textCells(): Generator<NumberCell> {
    const { sheet, layout } = this;
    for (let row = layout.firstRow; row < sheet.rowCount; row++) {
      if (sheet.moveTo(row) < layout.width && sheet.delimiter === ' ') continue;
      // Years above a later block are no figures.
      const hasYear = layout.figures.some(({ index }) => /^(19|20)\d\d$/.test(sheet.text(index)));
      if (hasYear && rowKind(rowTexts(sheet, row), false) !== 'figures') continue;
      for (const { index } of layout.figures) {
        // A workbook's true numbers say nothing about those that were typed as text.
        if (sheet.delimiter === null && !Number.isNaN(sheet.number(index))) continue;
        yield { text: sheet.text(index), line: sheet.line(), column: index };
      }
    }
  }

  private fromText(text: string, row: number, column: Column, quantity: TableQuantity): number {
    const { file, sheet, notes } = this;
    if (isMissing(text)) return NaN;
    if (isUnusable(text)) {
      notes.add('CELLS_SKIPPED', file, `the cells that say ${quoted(text)} were read as missing.`);
      return NaN;
    }
    if (isDash(text)) {
      const isZero = isCount(quantity) && !this.layout.description.isDashWithheld;
      const meaning = isZero ? 'zero' : 'missing';
      notes.add(
        'DASHES_ASSUMED',
        file,
        `a dash among the ${QUANTITY_NAMES[quantity]} was read as ${meaning}.`,
      );
      return isZero ? 0 : NaN;
    }
    if (!this.mark) {
      this.mark = findDecimalMark(file, sheet.delimiter, this.textCells(), notes);
      sheet.moveTo(row);
    }
    const figure = parseNumber(text, this.mark);
    if (figure !== undefined) return figure;
    const isOtherMark = parseNumber(text, this.mark === '.' ? ',' : '.') !== undefined;
    const cause = isOtherMark
      ? `does not have the decimal mark "${this.mark}" of the other numbers. Use one throughout.`
      : 'is not a number. Correct it, or leave the cell empty if the figure is missing.';
    throw refusal(file, sheet.line(), `${quoted(text)} in the column ${quoted(column.name)} ${cause}`);
  }

  /** The figure in a column of the current row. NaN where it is missing. */
  read(row: number, column: Column, quantity: TableQuantity, scale: number): number {
    let figure = this.sheet.number(column.index);
    if (Number.isNaN(figure)) figure = this.fromText(this.sheet.text(column.index), row, column, quantity);
    if (scale !== 1) figure = scaled(figure, scale);
    const largest = quantity === 'DEATH_PROBABILITIES' ? 1 : LARGEST_FIGURE;
    // Adding zero turns -0 into 0.
    if (!(figure < 0 || figure > largest)) return figure + 0;
    throw this.outOfRange(figure, column, quantity);
  }

  private outOfRange(figure: number, column: Column, quantity: TableQuantity): Error {
    const cause =
      figure < 0
        ? `is negative, which ${QUANTITY_NAMES[quantity]} cannot be. Leave the cell empty if the figure is missing.`
        : quantity === 'DEATH_PROBABILITIES'
          ? "is above 1, so it is not a probability. If the figures are per 1,000 or per 100,000, give the layout's scale: 0.001 or 0.00001."
          : 'is too large to be true. Correct it.';
    return refusal(this.file, this.sheet.line(), `${figure} in the column ${quoted(column.name)} ${cause}`);
  }
}
