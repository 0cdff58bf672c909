import type { Sheet } from '../formats/sheet.js';
import type { Notes } from '../notes.js';
import { quoted, refusal } from '../refusal.js';
import { MAX_NAME_LENGTH, MAX_SOURCE_LENGTH, oneLine } from '../text.js';
import type { ValueColumn } from './columns.js';
import type { Description } from './table.js';
import { FigureReader } from './figures.js';
import type { Header } from './header.js';
import type { DataRow } from './rows.js';
import type { RowSubject } from './subjects.js';
import {
  isCount,
  isTooSparse,
  type Measure,
  MEASURE_NAMES,
  type Subject,
  type Table,
  TOO_SPARSE,
} from './table.js';
import { AgeSlots, Tally } from './tally.js';
import { addTriangles } from './triangles.js';

const MAX_AGE_LABELS = 400;

interface Target {
  subject: Subject;
  measure: Measure;
  /** One for each Lexis triangle. Most tables use only the first. */
  tallies: Tally[];
}

/** Sorts the figures of a sheet's rows by population and measure. */
export class Collector {
  private readonly slots = new AgeSlots();
  private readonly figures: FigureReader;
  private figureCount = 0;
  private readonly targets = new Map<string, Target>();
  /** For rows with one subject, where each column's figures go. */
  private readonly columnTargets = new Map<RowSubject, Target[]>();

  constructor(
    private readonly file: string,
    private readonly sheet: Sheet,
    private readonly header: Header,
    private readonly notes: Notes,
  ) {
    this.figures = new FigureReader(file, sheet, header, notes);
  }

  private target(subject: Subject, measure: Measure): Target {
    const { country, sex, stratum, subgroup } = subject;
    const key = JSON.stringify([country?.code, sex, stratum, subgroup, measure]);
    if (!this.targets.has(key)) {
      const { unknown, headings } = this.header;
      const advice =
        unknown.length > 0
          ? `If the column ${quoted(headings[unknown[0]])} tells them apart, rename it stratum.`
          : 'Keep one of them, or tell them apart by a column sex, country or stratum.';
      const wording = { what: MEASURE_NAMES[measure], advice };
      const tallies = [0, 1].map(() => new Tally(this.file, this.slots, wording, this.notes));
      this.targets.set(key, { subject, measure, tallies });
    }
    return this.targets.get(key)!;
  }

  private columnTarget(row: RowSubject, column: ValueColumn): Target {
    const { country, stratum } = row;
    const subgroup =
      column.subgroup === undefined
        ? row.subgroup
        : oneLine([row.subgroup, column.subgroup].filter(Boolean).join(', '), MAX_NAME_LENGTH);
    return this.target(
      { country, stratum, subgroup, sex: row.sex ?? column.sex },
      column.measure ?? row.measure!,
    );
  }

  private targetsOf(subject: RowSubject): Target[] {
    let targets = this.columnTargets.get(subject);
    if (!targets) {
      targets = this.header.values.map((column) => this.columnTarget(subject, column));
      this.columnTargets.set(subject, targets);
    }
    return targets;
  }

  /** 1 for those who reach the next age within the year, whose cohort is a year older. */
  private triangle({ year, age }: DataRow): number {
    const { cohort } = this.header.keys;
    if (cohort === undefined || !year || age?.width !== 1) return 0;
    return Number(Number(this.sheet.text(cohort)) === year.year - age.age - 1);
  }

  add(data: DataRow): void {
    const columns = this.header.values;
    const targets = this.targetsOf(data.subject);
    const line = this.sheet.line();
    this.figureCount += columns.length;
    if (this.slots.labels.length > MAX_AGE_LABELS || isTooSparse(this.slots.allocated, this.figureCount)) {
      throw refusal(this.file, line, TOO_SPARSE);
    }
    const triangle = this.triangle(data);
    const rowSlot = data.age && this.slots.slotOf(data.age);
    for (let position = 0; position < columns.length; position++) {
      const column = columns[position];
      let target = targets[position];
      const { year, side } = data.year ?? column.year!;
      if (side && !target.measure.includes('POPULATION')) {
        throw refusal(
          this.file,
          line,
          `the year "${year}${side}" has a meaning only in a table of January populations.`,
        );
      }
      // `1959-` is the territory of 1958, so it closes that year.
      if (side === '-') target = this.target(target.subject, 'YEAR_END_POPULATION');
      const figure = this.figures.read(data.row, column, target.measure);
      target.tallies[triangle].add(
        side === '-' ? year - 1 : year,
        rowSlot ?? this.slots.slotOf(column.age!),
        figure,
        line,
      );
    }
  }

  stopsEarly(last: DataRow): boolean {
    if (!last.year || !last.age) return false;
    const [lower, upper] = this.targetsOf(last.subject)[0].tallies;
    const isLexis = lower.hasFigures && upper.hasFigures;
    const tally = isLexis || !upper.hasFigures ? lower : upper;
    return tally.stopsEarly(last.year.year, this.slots.slotOf(last.age));
  }

  tables(description: Description): Table[] {
    return [...this.targets.values()].flatMap(({ subject, measure, tallies }) => {
      const parts = tallies.filter((tally) => tally.hasFigures).map((tally) => tally.rows());
      if (parts.length === 0) return [];
      if (parts.length === 2 && !isCount(measure)) {
        throw refusal(
          this.file,
          this.header.line,
          'it holds rates by Lexis triangle, which cannot be added up. Give rates by year and age.',
        );
      }
      const subgroups = [description.subgroup, subject.subgroup].filter((each) => each !== undefined);
      return {
        file: this.file,
        title: oneLine(description.title ?? '', MAX_SOURCE_LENGTH) || null,
        country: subject.country ?? description.country,
        sex: subject.sex ?? description.sex,
        stratum: subject.stratum ?? description.stratum,
        subgroup:
          subgroups.length > 0 ? oneLine(subgroups.filter(Boolean).join(', '), MAX_NAME_LENGTH) : undefined,
        measure,
        isHmd: description.isHmd ?? false,
        isIndirect: parts.length === 2 || Boolean(description.isLifeTable) || this.header.isLifeTable,
        rows: parts.length === 2 ? addTriangles(parts[0], parts[1]) : parts[0],
      };
    });
  }
}
