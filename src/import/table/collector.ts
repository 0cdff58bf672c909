// Sorts the figures of a sheet by population and quantity.
import type { Description } from '../layout/layout.js';
import type { Notes } from '../notes.js';
import { refusal } from '../refusal.js';
import { MAX_NAME_LENGTH, MAX_SOURCE_LENGTH, oneLine } from '../text.js';
import type { TableQuantity } from '../types.js';
import { isCount, isPeople, isTooSparse, type Subject, type Table, TOO_SPARSE } from './table.js';
import { AgeSlots, Tally } from './tally.js';
import { addTriangles } from './triangles.js';

const MAX_AGE_LABELS = 400;

/** A table that is being filled. */
export interface Target {
  table: Omit<Table, 'rows'>;
  /** One for each Lexis triangle. Most tables use only the first. */
  tallies: Tally[];
}

export const joinSubgroups = (...parts: (string | undefined)[]): string | undefined =>
  parts.some((part) => part !== undefined)
    ? oneLine(parts.filter(Boolean).join(', '), MAX_NAME_LENGTH)
    : undefined;

export class Collector {
  readonly slots = new AgeSlots();
  /** What to do about a figure that differs from the one on an earlier line. The block being read knows. */
  adviseOnConflict: (earlierLine: number) => string = () => '';
  private figureCount = 0;
  private readonly targets = new Map<string, Target>();

  constructor(
    private readonly file: string,
    private readonly notes: Notes,
  ) {}

  target(subject: Subject, quantity: TableQuantity, isPeriod: boolean, description: Description): Target {
    const { country, sex, stratum, subgroup } = subject;
    const key = JSON.stringify([country?.code, sex, stratum, subgroup, quantity, isPeriod]);
    if (!this.targets.has(key)) {
      const advise = (line: number): string => this.adviseOnConflict(line);
      this.targets.set(key, {
        table: {
          file: this.file,
          title: oneLine(description.title ?? '', MAX_SOURCE_LENGTH) || null,
          country,
          sex,
          stratum,
          subgroup,
          quantity,
          isHmd: description.isHmd ?? false,
          isIndirect: description.isLifeTable ?? false,
          periods: isPeriod ? new Map() : undefined,
          columns: new Set(),
        },
        tallies: [0, 1].map(() => new Tally(this.file, this.slots, quantity, advise, this.notes)),
      });
    }
    return this.targets.get(key)!;
  }

  /** Counts a row's figures, and refuses a sheet whose grids would dwarf them. */
  makeRoom(figureCount: number, line: number): void {
    this.figureCount += figureCount;
    if (this.slots.labels.length > MAX_AGE_LABELS || isTooSparse(this.slots.allocated, this.figureCount)) {
      throw refusal(this.file, line, TOO_SPARSE);
    }
  }

  private checkTriangles(quantity: TableQuantity): void {
    if (!isCount(quantity)) {
      const cause = 'it holds rates by Lexis triangle, which cannot be added up. Give rates by year and age.';
      throw refusal(this.file, undefined, cause);
    }
    if (isPeople(quantity) && quantity !== 'EXPOSURES') {
      throw refusal(
        this.file,
        undefined,
        'it gives a population for each Lexis triangle. Those are counts at two moments, and cannot be added up. ' +
          "Give the column the role IGNORED and add a file of exposures, or the quantity EXPOSURES if it holds each triangle's person-years.",
      );
    }
  }

  tables(): Table[] {
    return [...this.targets.values()].flatMap(({ table, tallies }) => {
      const parts = tallies.filter((tally) => tally.hasFigures).map((tally) => tally.rows());
      if (parts.length < 2) return parts.map((rows) => ({ ...table, rows }));
      this.checkTriangles(table.quantity);
      return { ...table, isIndirect: true, rows: addTriangles(parts[0], parts[1]) };
    });
  }
}
