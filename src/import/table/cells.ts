import { type AgeGroup, ageLabel } from '../../mortality/ages.js';
import type { Notes } from '../notes.js';
import { refusal } from '../refusal.js';
import { REMAINING_AGES } from '../vocabulary/ages.js';
import { groupEnd, type YearRow } from './table.js';

export const sameFigure = (left: number, right: number): boolean =>
  Math.abs(left - right) <= 1e-12 * Math.abs(left);

export interface Cell {
  group: AgeGroup;
  value: number;
  line: number;
}

/** Whether finer cells, from this position on, cover a group without a gap. */
function isSubtotal(cells: Cell[], position: number): boolean {
  const { group } = cells[position];
  let reached = group.age;
  for (const cell of cells) {
    if (cell.group.age === reached && cell !== cells[position] && groupEnd(cell.group) <= groupEnd(group)) {
      reached = groupEnd(cell.group);
    }
  }
  return reached === groupEnd(group) || (group.width === null && reached > group.age + 1);
}

const overlap = (left: AgeGroup, right: AgeGroup): boolean =>
  left.age < groupEnd(right) && right.age < groupEnd(left);
export const firstOverlap = (groups: AgeGroup[]): number =>
  groups.findIndex((group, x) => x > 0 && group.age < groupEnd(groups[x - 1]));

const groupsOf = (cells: Cell[]): AgeGroup[] => cells.map(({ group }) => group);

/** One year's cells, sorted by `groupKey`, without the subtotals and the empty cells that overlap others. */
export function finestCells(cells: Cell[], file: string, year: number, notes: Notes): Cell[] {
  if (firstOverlap(groupsOf(cells)) < 0) return cells;
  const known = cells.filter(({ value }) => !Number.isNaN(value));
  const empty = cells.filter(
    (cell) => Number.isNaN(cell.value) && !known.some(({ group }) => overlap(group, cell.group)),
  );
  const finest = known.filter((_, position) => !isSubtotal(known, position));
  if (finest.length < known.length) {
    notes.add('TOTALS_SKIPPED', file, 'age groups that are also given in finer ages were left out.');
  }
  const clash = firstOverlap(groupsOf(finest));
  if (clash >= 0) {
    const [left, right] = [finest[clash - 1], finest[clash]];
    const ages = `${ageLabel(right.group)} and ${ageLabel(left.group)} (line ${left.line})`;
    throw refusal(file, right.line, `the ages ${ages} overlap in ${year}. Keep one of them.`);
  }
  const kept = new Set([
    ...finest,
    ...empty.filter((cell, x) => !empty.slice(0, x).some(({ group }) => overlap(group, cell.group))),
  ]);
  return cells.filter((cell) => kept.has(cell));
}

/** Gives Eurostat's open group the first age that it has in this year. */
export function placeRemainingAges(cells: Cell[]): Cell[] {
  const open = cells.at(-1)!;
  if (open.group.age !== REMAINING_AGES.age) return cells;
  const others = cells.slice(0, -1);
  const ends = others
    .filter(({ value, group }) => !Number.isNaN(value) && group.width)
    .map(({ group }) => groupEnd(group));
  if (Number.isNaN(open.value)) return others;
  // A workbook may have a sheet for each age. The group is then placed when the sheets are joined.
  if (ends.length === 0) return others.length === 0 ? cells : others;
  const age = Math.max(...ends);
  return [...others.filter(({ group }) => group.age < age), { ...open, group: { age, width: null } }];
}

export function rowOfCells(file: string, cells: Cell[], ages = groupsOf(cells)): YearRow {
  const row = { file, ages, values: new Float64Array(cells.length), lines: new Int32Array(cells.length) };
  for (let x = 0; x < cells.length; x++) {
    row.values[x] = cells[x].value;
    row.lines[x] = cells[x].line;
  }
  return row;
}

export const cellsOfRow = ({ ages, values, lines }: YearRow): Cell[] =>
  ages.map((group, x) => ({ group, value: values[x], line: lines[x] }));
