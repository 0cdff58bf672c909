import type { TableQuantity } from '../types.js';
import { DelimitedSheet } from './delimited.js';
import { rowTexts, type Sheet } from './sheet.js';

export const isEurostatTsv = (text: string): boolean =>
  /^"?[\w,]+\\(TIME_PERIOD|time)\b/.test(text.slice(0, 300));

/** Eurostat's tables say what they hold only by the name of the data set. The last in a path counts. */
export function eurostatQuantity(path: string): TableQuantity | undefined {
  const dataSet = path.match(/demo_(magec|r_magec|pjan|r_d2jan)/gi)?.at(-1);
  if (!dataSet) return undefined;
  return /magec/i.test(dataSet) ? 'DEATHS' : 'POPULATION';
}

/** Eurostat's TSV as an ordinary wide table: the key is spread over columns, and flags are dropped. */
export class EurostatSheet implements Sheet {
  readonly delimiter = '\t';
  readonly rowCount: number;
  readonly endsAbruptly: boolean;
  private readonly tabbed: Sheet;
  private cells: string[] = [];

  constructor(text: string) {
    this.tabbed = new DelimitedSheet(text, '\t');
    this.rowCount = this.tabbed.rowCount;
    this.endsAbruptly = this.tabbed.endsAbruptly;
  }

  moveTo(row: number): number {
    const [key, ...values] = rowTexts(this.tabbed, row);
    this.cells = [
      ...key.split('\\')[0].split(','),
      ...values.map((cell) => cell.replace(/ @?[a-zA-Z]{1,5}$/, '')),
    ];
    return this.cells.length;
  }

  line(): number {
    return this.tabbed.line();
  }

  text(column: number): string {
    return this.cells[column] ?? '';
  }

  number(column: number): number {
    const text = this.text(column);
    return /^\d+(\.\d+)?$/.test(text) ? Number(text) : NaN;
  }
}
