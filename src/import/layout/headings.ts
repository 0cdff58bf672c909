// Gives each column of a block the headings that stand over it, merged cells included.
import { oneLine } from '../text.js';
import { parseAge } from '../vocabulary/ages.js';
import { columnName } from '../vocabulary/column-names.js';
import { parseSex } from '../vocabulary/sexes.js';
import { parseYear } from '../vocabulary/years.js';
import type { Block } from './blocks.js';
import type { Column } from './layout.js';

const MAX_HEADING_LENGTH = 300;

export interface HeadedColumn extends Column {
  /** Its own cell in each row of headings. */
  own: string[];
  /** The same, with the text of a merged cell in each column that the cell spans. */
  path: string[];
  /** Its cells in the first rows of figures. */
  sample: string[];
}

/** The runs of columns in which the bottom row repeats itself: mx, qx, lx, mx, qx, lx. */
function repeatingGroups(bottom: string[]): number[][] {
  const isHeading = (text: string): boolean => text !== '' && !columnName(text);
  const leader = bottom.find((text, x) => isHeading(text) && bottom.includes(text, x + 1));
  const groups: number[][] = [];
  bottom.forEach((text, x) => {
    if (text === leader) groups.push([]);
    if (isHeading(text)) groups.at(-1)?.push(x);
  });
  return groups;
}

/** A merged cell has its text at the left. A typed table may have it above the middle of its columns. */
function spread(cells: string[], groups: number[][], edges: Set<number>): string[] {
  const inGroups = groups.map((group) => group.filter((x) => cells[x]));
  const spreadCells = [...cells];
  if (groups.length > 1 && inGroups.every(({ length }) => length === 1)) {
    groups.forEach((group, position) =>
      group.forEach((x) => (spreadCells[x] = cells[inGroups[position][0]])),
    );
  }
  let carried = '';
  return spreadCells.map((text, x) => {
    if (text || edges.has(x)) carried = columnName(text) ? '' : text;
    return text || carried;
  });
}

/** A, B, ..., Z, AA: as a spreadsheet names its columns. */
const letterOf = (index: number): string =>
  (index < 26 ? '' : letterOf(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));

/** "Year" above 2020 and 2021 names the headings below it, not a column of labels. */
function withoutCaptions(headings: string[][]): string[][] {
  const isCaption = (text: string, below: string[]): boolean => {
    const role = columnName(text)?.role;
    const parse =
      role === 'year' ? parseYear : role === 'age' ? parseAge : role === 'sex' ? parseSex : undefined;
    return parse !== undefined && below.some((each) => parse(each));
  };
  return headings.map((cells, row) =>
    cells.map((text, x) =>
      x > 0 &&
      isCaption(
        text,
        headings.slice(row + 1).map((lower) => lower[x]),
      )
        ? ''
        : text,
    ),
  );
}

export function headedColumns(block: Block): HeadedColumn[] {
  const { bottom, sample, width } = block;
  const headings = withoutCaptions(block.headings);
  const groups = repeatingGroups(headings[bottom] ?? []);
  // A merged cell ends where a heading above it does.
  const edges = new Set<number>();
  const paths = headings.map((cells, row) => {
    if (row >= bottom) return cells;
    const spreadCells = spread(cells, groups, edges);
    spreadCells.forEach((text, x) => x > 0 && text !== spreadCells[x - 1] && edges.add(x));
    return spreadCells;
  });
  const columns = Array.from({ length: width }, (_, index) => {
    const [own, path] = [headings, paths].map((rows) => rows.map((cells) => cells[index]));
    const shown =
      (index > 0 && new Set(own.filter(Boolean)).size > 1 ? undefined : own.findLast(columnName)) ??
      path.filter(Boolean).join(' / ');
    const name = oneLine(shown, MAX_HEADING_LENGTH);
    return { index, name, own, path, sample: sample.map((cells) => cells[index] ?? '') };
  });
  const names = new Set<string>();
  for (const column of columns) {
    const position = `column ${letterOf(column.index)}`;
    column.name = !column.name
      ? position
      : names.has(column.name)
        ? `${column.name} (${position})`
        : column.name;
    names.add(column.name);
  }
  return columns;
}

export const isUnheaded = ({ own }: HeadedColumn): boolean => !own.some(Boolean);
