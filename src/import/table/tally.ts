import { type AgeGroup, ageLabel } from '../../mortality/ages.js';
import type { Notes } from '../notes.js';
import { refusal } from '../refusal.js';
import type { TableQuantity } from '../types.js';
import { type AgeLabel, MAX_AGE, REMAINING_AGES } from '../vocabulary/ages.js';
import { type Cell, finestCells, firstOverlap, placeRemainingAges, rowOfCells, sameFigure } from './cells.js';
import { groupEnd, groupKey, QUANTITY_NAMES, type Rows } from './table.js';

/** By slot. A line of 0 marks an age that the year does not have. */
interface SlotRow {
  values: Float64Array;
  lines: Int32Array;
}

const emptyRow = (length: number): SlotRow => ({
  values: new Float64Array(length),
  lines: new Int32Array(length),
});

const LARGEST_BLOCK = 8192;

/** Numbers each distinct age label of a sheet, so that a year's figures fit in a plain array. */
export class AgeSlots {
  readonly labels: AgeLabel[] = [];
  /** How many slots all the sheet's tallies have made room for. */
  allocated = 0;
  private readonly singles = new Int32Array(MAX_AGE + 1).fill(-1);
  private readonly groups = new Map<number, number>();
  private block = emptyRow(0);
  private blockUsed = 0;

  /** Rows are cut from larger blocks, since making an array for each takes a tenth of an import's time. */
  newRow(length: number): SlotRow {
    if (this.blockUsed + length > this.block.lines.length) {
      this.block = emptyRow(Math.max(length, Math.min(this.allocated, LARGEST_BLOCK)));
      this.blockUsed = 0;
    }
    const [start, end] = [this.blockUsed, (this.blockUsed += length)];
    this.allocated += length;
    return { values: this.block.values.subarray(start, end), lines: this.block.lines.subarray(start, end) };
  }

  slotOf(label: AgeLabel): number {
    if (label.width === 1) {
      if (this.singles[label.age] < 0) this.singles[label.age] = this.labels.push(label) - 1;
      return this.singles[label.age];
    }
    const key = groupKey(label);
    if (!this.groups.has(key)) this.groups.set(key, this.labels.push(label) - 1);
    return this.groups.get(key)!;
  }
}

/** The groups that the labels of one table stand for, which shows only when they are seen together. */
function meantGroups(
  labels: AgeLabel[],
  quantity: TableQuantity,
  file: string,
  notes: Notes,
): Map<AgeLabel, AgeGroup> {
  const sorted = labels.toSorted((left, right) => groupKey(left) - groupKey(right));
  const closed = sorted.filter(({ width }) => width !== null);
  const steps = sorted.slice(1).map(({ age }, x) => age - sorted[x].age);
  const isRegular = (step: number, x: number): boolean => step === steps.at(-1) || sorted[x + 1].age <= 5;
  // An extract from a life table may give the chance of dying within one year at 55, 65 and 75.
  const isExtract = quantity === 'DEATH_PROBABILITIES' && steps.at(-1)! > 5 && sorted[0].age > 0;
  const areStarts =
    !isExtract &&
    closed.every(({ isBare }) => isBare) &&
    steps.length >= 2 &&
    steps.at(-1)! % 5 === 0 &&
    steps.every(isRegular);
  if (areStarts && steps.every(Boolean)) {
    notes.add(
      'AGE_GROUPS_ASSUMED',
      file,
      `its ages step by ${steps.at(-1)}, so each was read as the start of a group.`,
    );
    const width = (label: AgeLabel, x: number) => label.width && (steps[x] ?? steps[x - 1]);
    return new Map(sorted.map((label, x) => [label, { age: label.age, width: width(label, x) }]));
  }
  // In 0-1, 1-5, 5-10 the second number is where the next group starts.
  const endsAreExclusive =
    closed.length >= 2 &&
    closed.every(({ width }, x) => width! > 1 && (steps[x] ?? width! - 1) === width! - 1);
  const cut = endsAreExclusive ? 1 : 0;
  return new Map(sorted.map((label) => [label, { age: label.age, width: label.width && label.width - cut }]));
}

/** Collects the figures of one quantity of one population, in any order. */
export class Tally {
  hasFigures = false;
  private readonly years = new Map<number, SlotRow>();
  private year = 0;
  private row = emptyRow(0);

  constructor(
    private readonly file: string,
    private readonly slots: AgeSlots,
    private readonly quantity: TableQuantity,
    private readonly adviseOnConflict: (earlierLine: number) => string,
    private readonly notes: Notes,
  ) {}

  private moveTo(year: number, slot: number): void {
    const old = this.years.get(year);
    this.year = year;
    if (old && slot < old.lines.length) return void (this.row = old);
    this.row = this.slots.newRow(Math.max(this.slots.labels.length, 2 * (old?.lines.length ?? 0)));
    if (old) {
      this.row.values.set(old.values);
      this.row.lines.set(old.lines);
    }
    this.years.set(year, this.row);
  }

  private checkDuplicate(slot: number, value: number, line: number): void {
    const earlier = this.row.values[slot];
    if (Number.isNaN(value) || Number.isNaN(earlier) || sameFigure(value, earlier)) {
      return this.notes.add(
        'DUPLICATES_SKIPPED',
        this.file,
        'some figures are given twice, and were counted once.',
      );
    }
    throw refusal(
      this.file,
      line,
      `conflicting duplicate: the ${QUANTITY_NAMES[this.quantity]} at age ${ageLabel(this.slots.labels[slot])} in ${this.year} ` +
        `are ${value} here and ${earlier} on line ${this.row.lines[slot]}. ${this.adviseOnConflict(this.row.lines[slot])}`,
    );
  }

  add(year: number, slot: number, value: number, line: number): void {
    if (year !== this.year || slot >= this.row.lines.length) this.moveTo(year, slot);
    const { values, lines } = this.row;
    if (lines[slot] > 0) this.checkDuplicate(slot, value, line);
    if (!Number.isNaN(value)) this.hasFigures = true;
    else if (lines[slot] > 0) return;
    values[slot] = value;
    lines[slot] = line;
  }

  /** Whether this year alone has no ages above the given one. */
  stopsEarly(year: number, slot: number): boolean {
    const { labels } = this.slots;
    const end = groupEnd(labels[slot]);
    const goesOn = (lines: Int32Array): boolean =>
      lines.some((line, each) => line > 0 && labels[each].age >= end);
    return (
      this.years.size > 1 && [...this.years].every(([each, { lines }]) => goesOn(lines) !== (each === year))
    );
  }

  rows(): Rows {
    const { file, notes } = this;
    const years = [...this.years].sort(([left], [right]) => left - right);
    const used = this.slots.labels.filter((_, slot) => years.some(([, { lines }]) => lines[slot] > 0));
    const meant = meantGroups(used, this.quantity, file, notes);
    const ages = [...meant.values()];
    const slots = [...meant.keys()].map((label) => this.slots.slotOf(label));
    const cellsOf = ({ values, lines }: SlotRow): Cell[] =>
      ages
        .map((group, x) => ({ group, value: values[slots[x]], line: lines[slots[x]] }))
        .filter(({ line }) => line > 0);
    const isPlain = !used.includes(REMAINING_AGES) && firstOverlap(ages) < 0;
    const isInOrder = isPlain && slots.every((slot, x) => slot === x);

    const rows: Rows = new Map();
    for (const [year, row] of years) {
      if (isInOrder && row.lines.length === ages.length && !row.lines.includes(0)) {
        rows.set(year, { file, ages, values: row.values, lines: row.lines });
        continue;
      }
      const cells = finestCells(placeRemainingAges(cellsOf(row)), file, year, notes);
      const isWhole = isPlain && cells.length === ages.length;
      if (cells.length > 0) rows.set(year, rowOfCells(file, cells, isWhole ? ages : undefined));
    }
    return rows;
  }
}
