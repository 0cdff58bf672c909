// Takes each figure of a row to its table, or says why it is left out.
import { ageLabel } from '../../mortality/ages.js';
import type { Sheet } from '../formats/sheet.js';
import { type FigureColumn, PUBLIC_ROLES } from '../layout/layout.js';
import type { ColumnReading, Quantity, TableQuantity, TableReading } from '../types.js';
import type { AgeLabel } from '../vocabulary/ages.js';
import { type Facts, mergeFacts, type SkipReason } from '../vocabulary/facts.js';
import type { YearLabel } from '../vocabulary/years.js';
import { type Collector, joinSubgroups, type Target } from './collector.js';
import type { FigureReader } from './figures.js';
import { type Figure, type Interpreter, quantityOf, scaleOf, yearsCovered } from './interpret.js';
import type { RowLabels } from './row-labels.js';

const FIRST_CELLS = 6;

/** Where the figures of one column go, in rows of one subject. */
interface Destination {
  target: Target;
  scale: number;
  /** The number of years that a count is spread over. */
  divisor: number;
}

/** What the labels of a row, and those above it, say. */
export interface RowFacts {
  row: number;
  year?: YearLabel;
  age?: AgeLabel;
  subject: Facts;
  section: Facts;
}

/** A population with no date serves as the exposure. */
const shownAs = (quantity: TableQuantity): Quantity =>
  quantity === 'UNDATED_POPULATION' ? 'EXPOSURES' : quantity;

/** Years of one kind can share a destination. Most are plain. */
const kindOf = ({ side, countedOn, period, isSplitYear }: YearLabel): string =>
  side || countedOn || period ? [side, countedOn, period?.length, isSplitYear].join() : '';

export class FigureWriter {
  readonly reading: Pick<TableReading, 'columns' | 'firstCells'>;
  private readonly columnReadings: ColumnReading[];
  private readonly described = new Set<ColumnReading>();
  private readonly givenYear?: YearLabel;
  private section?: Facts;
  private destinations = new Map<Facts, Map<string, Destination[]>>();
  private lastRow?: RowFacts;
  private lastDestinations: Destination[] = [];

  constructor(
    private readonly sheet: Sheet,
    private readonly context: Interpreter,
    private readonly labels: RowLabels,
    private readonly figures: FigureReader,
    private readonly collector: Collector,
  ) {
    const { layout, given } = context;
    this.givenYear = given.year === undefined ? undefined : { year: given.year };
    this.columnReadings = layout.figures.map(({ name }) => ({ name, role: 'VALUE' }));
    const byIndex: ColumnReading[] = [];
    layout.figures.forEach(({ index }, position) => (byIndex[index] = this.columnReadings[position]));
    for (const { index, name, role } of layout.labels) byIndex[index] = { name, role: PUBLIC_ROLES[role] };
    for (const { index, name, reason } of layout.ignored)
      byIndex[index] = { name, role: 'IGNORED', skipped: reason };
    this.reading = { columns: byIndex.filter(Boolean), firstCells: [] };
  }

  /** Tells the user of figures that are left out. Nobody misses an unknown age that has none. */
  remarkOnSkipped(reason: SkipReason, columns: FigureColumn[] = this.context.layout.figures): void {
    const { remark } = this.context;
    if (reason === 'TOTAL') remark('TOTALS_SKIPPED', 'totals over ages or years were left out.');
    else if (reason !== 'UNKNOWN_AGE') remark('ROWS_SKIPPED', reason.because);
    else if (columns.some(({ index }) => /[1-9]/.test(this.sheet.text(index))))
      remark('UNKNOWN_AGES_SKIPPED', 'the figures of unknown age were left out, not spread over the ages.');
  }

  /** A column shows a quantity or a sex only if all its figures have the same. */
  private describe(reading: ColumnReading, { table }: Target): void {
    const isFirst = !this.described.has(reading);
    this.described.add(reading);
    reading.quantity =
      isFirst || reading.quantity === shownAs(table.quantity) ? shownAs(table.quantity) : undefined;
    reading.sex = isFirst || reading.sex === table.sex ? table.sex : undefined;
    table.columns.add(reading);
  }

  private destination(position: number, { subject, section }: RowFacts, year: YearLabel): Destination {
    const { context } = this;
    const { description, figures } = context.layout;
    const column = figures[position];
    const sexes = [subject.sex, column.facts.sex, section.sex, context.given.sex].filter(Boolean);
    const named = new Set(sexes.filter((sex, at) => at === 0 || sex !== 'TOTAL'));
    if (named.size > 1)
      throw context.refuse(
        `its figures are said to be of two sexes, ${[...named].join(' and ')}. Correct the labels or the layout.`,
      );
    const facts = mergeFacts(section, subject, column.facts);
    const { hasGivenQuantity, name } = column;
    const figure: Figure = {
      facts,
      year,
      column: name,
      hasGivenQuantity,
      isLabelled: section.quantity !== undefined,
    };
    let quantity = quantityOf(figure, context);
    if (year.side && !quantity.includes('POPULATION')) {
      throw context.refuse(
        `the year "${year.year}${year.side}" has a meaning only in a table of January populations.`,
      );
    }
    // `1959-` is the territory of 1958, so it closes that year.
    if (year.side === '-') quantity = 'POPULATION_AT_YEAR_END';
    if (description.isAgeReached && !quantity.includes('POPULATION')) {
      context.remark(
        'AGES_DOUBTFUL',
        'its ages are those reached by the end of the year, on average half a year above the age at death. They were stored as they stand.',
      );
    }
    const subgroup = joinSubgroups(description.facts.subgroup, subject.subgroup, column.facts.subgroup);
    const whose = mergeFacts(description.facts, facts, { sex: sexes[0], subgroup });
    const target = this.collector.target(whose, quantity, year.period !== undefined, description);
    this.describe(this.columnReadings[position], target);
    return {
      target,
      scale: scaleOf(figure, quantity, context),
      divisor: yearsCovered(figure, quantity, context),
    };
  }

  private destinationsOf({ subject, section, year }: RowFacts): Destination[] {
    if (section !== this.section) [this.section, this.destinations] = [section, new Map()];
    let byKind = this.destinations.get(subject);
    if (!byKind) this.destinations.set(subject, (byKind = new Map()));
    const kind = year ? kindOf(year) : '';
    return byKind.get(kind) ?? byKind.set(kind, []).get(kind)!;
  }

  private yearOfTitles(): YearLabel {
    const { layout, remark, refuse } = this.context;
    const year = this.givenYear ?? layout.description.facts.year;
    if (!year)
      throw refuse("these figures have no year. Put it in a line above them, or give the layout's year.");
    if (!this.givenYear)
      remark('YEAR_ASSUMED', 'the year was taken from the title, or from the name of the sheet or the file.');
    return year;
  }

  private notePeriod({ table }: Target, { year, period }: YearLabel): void {
    const other = table.periods!.get(year) ?? period!;
    if (other.first !== period!.first || other.last !== period!.last) {
      throw this.context.refuse(
        `the periods ${other.first}-${other.last} and ${period!.first}-${period!.last} both stand at ${year}. Keep one of them.`,
      );
    }
    table.periods!.set(year, other);
  }

  /** Stores the figures of the sheet's current row. */
  write(row: RowFacts): void {
    const { layout, refuse } = this.context;
    const { slots } = this.collector;
    const { firstCells } = this.reading;
    const { lastRow } = this;
    const isLikeLast =
      row.subject === lastRow?.subject && row.section === lastRow.section && row.year === lastRow.year;
    const destinations = isLikeLast ? this.lastDestinations : this.destinationsOf(row);
    this.lastRow = row;
    this.lastDestinations = destinations;
    const rowSlot = row.age && slots.slotOf(row.age);
    const rowTriangle = row.year && row.age && this.labels.triangle(row.year, row.age);
    const line = this.sheet.line();
    this.collector.makeRoom(layout.figures.length, line);
    for (let position = 0; position < layout.figures.length; position++) {
      const column = layout.figures[position];
      if (column.facts.skipped) {
        this.remarkOnSkipped(column.facts.skipped, [column]);
        continue;
      }
      const label = row.year ?? column.facts.year ?? row.section.year ?? this.yearOfTitles();
      const age = row.age ?? column.facts.age ?? row.section.age ?? layout.description.facts.age;
      if (!age) throw refuse('these figures have no age. Put it in a column, or in a line above them.');
      if (this.givenYear && label.year !== this.givenYear.year)
        throw refuse(`the table has years of its own, such as ${label.year}. Leave the layout's year out.`);
      const { target, scale, divisor } = (destinations[position] ??= this.destination(position, row, label));
      const { quantity, sex } = target.table;
      const value = this.figures.read(row.row, column, quantity, scale) / divisor;
      const year = label.side === '-' ? label.year - 1 : label.year;
      if (label.period) this.notePeriod(target, label);
      target.tallies[rowTriangle ?? this.labels.triangle(label, age)].add(
        year,
        rowSlot ?? slots.slotOf(age),
        value,
        line,
      );
      if (firstCells.length < FIRST_CELLS) {
        const cell = {
          line,
          column: column.name,
          year,
          age: ageLabel(age),
          sex,
          quantity: shownAs(quantity),
        };
        firstCells.push({ ...cell, value: Number.isNaN(value) ? null : value });
      }
    }
  }

  /** Whether the last row ends its year at a lower age than all other years end. */
  stopsEarly(): boolean {
    const { year, age } = this.lastRow ?? {};
    const [lower, upper] = this.lastDestinations[0]?.target.tallies ?? [];
    if (!year || !age || !lower) return false;
    return (lower.hasFigures || !upper.hasFigures ? lower : upper).stopsEarly(
      year.year,
      this.collector.slots.slotOf(age),
    );
  }
}
