import { columnName } from '../vocabulary/column-names.js';
import { parseSex } from '../vocabulary/sexes.js';
import { parseYear } from '../vocabulary/years.js';
import type { Sheet } from './sheet.js';

export interface Dimension {
  name: string;
  labels: string[];
}

/** What PC-Axis and JSON-stat files hold: a value for each combination of labels, the last dimension fastest. */
export interface Cube {
  titles: string[];
  dimensions: Dimension[];
  /** Text is a mark in place of a figure. */
  values: (number | string | null)[];
  /** The line of each value, where the file has lines. */
  lines?: number[];
  notes: string[];
}

/** A dimension with one label, such as the unit, says something of the whole table. */
function isTitle({ name, labels }: Dimension): boolean {
  const role = columnName(name)?.role;
  return (
    labels.length === 1 &&
    (role ? role === 'indicator' || role === 'unit' : !parseYear(labels[0]) && !parseSex(labels[0]))
  );
}

/** A cube as a long table, with a column for each dimension. */
export class CubeSheet implements Sheet {
  readonly delimiter = null;
  readonly endsAbruptly = false;
  readonly isCube = true;
  readonly rowCount: number;
  private readonly dimensions: Dimension[];
  private readonly top: string[][];
  private cells: (number | string | null)[] = [];
  private position = 0;

  constructor(private readonly cube: Cube) {
    this.dimensions = cube.dimensions.filter((each) => !isTitle(each));
    const titles = [...cube.titles, ...cube.dimensions.filter(isTitle).map(({ labels }) => labels[0])];
    this.top = [...titles.map((title) => [title]), [], [...this.dimensions.map(({ name }) => name), 'value']];
    this.rowCount = this.top.length + cube.values.length + cube.notes.length;
  }

  moveTo(row: number): number {
    const { values, notes } = this.cube;
    const position = (this.position = row - this.top.length);
    if (position < 0) return (this.cells = this.top[row]).length;
    if (position >= values.length) return (this.cells = [notes[position - values.length]]).length;
    let stride = values.length;
    this.cells = this.dimensions.map(
      ({ labels }) => labels[Math.floor(position / (stride /= labels.length)) % labels.length],
    );
    return this.cells.push(values[position] ?? '..');
  }

  line(): number {
    return this.cube.lines?.[this.position] ?? 1;
  }

  text(column: number): string {
    return String(this.cells[column] ?? '').trim();
  }

  number(column: number): number {
    const cell = this.cells[column];
    return typeof cell === 'number' ? cell : NaN;
  }
}
