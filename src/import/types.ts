import type { PopulationData, Sex } from '../mortality/population.js';
import type { Warning } from '../mortality/warnings.js';

/** POPULATION is on 1 January. */
export const QUANTITIES = [
  'DEATHS',
  'EXPOSURES',
  'POPULATION',
  'RATES',
  'DEATH_PROBABILITIES',
  'POPULATION_AT_YEAR_END',
  'SURVIVORS',
] as const;
export type Quantity = (typeof QUANTITIES)[number];

/** A table may also hold a population without saying when in the year it was counted. */
export type TableQuantity = Quantity | 'UNDATED_POPULATION';

export const COLUMN_ROLES = [
  'YEAR',
  'AGE',
  'SEX',
  'COUNTRY',
  'STRATUM',
  'VALUE',
  'IGNORED',
  'QUANTITY',
] as const;
export type ColumnRole = (typeof COLUMN_ROLES)[number];

/** The parts of a layout that the user gives. The rest is detected. */
export interface GivenLayout {
  sheet?: string;
  /** The last row of the headings, counted from 1. */
  headerRow?: number;
  columns?: { name: string; role: ColumnRole; quantity?: Quantity; sex?: Sex }[];
  where?: { column: string; equals: string }[];
  synonyms?: { word: string; means: string }[];
  year?: number;
  sex?: Sex;
  scale?: number;
  decimalMark?: '.' | ',';
}

export interface InputFile {
  /** May hold folders, as in `USA/STATS/Mx_1x1.txt`. */
  name: string;
  bytes: Uint8Array;
  /** For a table that does not say what its numbers are. */
  quantity?: Quantity;
  layout?: GivenLayout;
}

/** A file that is loaded when its turn comes, so that a large folder is never in memory at once. */
export interface StoredFile extends Omit<InputFile, 'bytes'> {
  load(): Uint8Array;
  /** Like an archive, a folder may hold other things beside tables. */
  isInFolder: boolean;
}

/** These fill in, or override, what the files say of themselves. */
export interface ImportOverrides {
  country?: string;
  name?: string;
  sex?: Sex;
  stratum?: string;
  source?: string;
}

export interface ReadPopulation {
  /** Upper case, with no colon. */
  country: string;
  /** Null where neither the files nor the overrides give one. */
  name: string | null;
  stratum: string | null;
  /** Who to credit. */
  source: string;
  data: PopulationData;
}

export interface Reading {
  populations: ReadPopulation[];
  warnings: Warning[];
}

export interface ColumnReading {
  name: string;
  role: ColumnRole;
  quantity?: Quantity;
  sex?: Sex;
  /** Why its figures were not stored. */
  skipped?: string;
}

/** One figure as it was understood, in single persons and for one year. */
export interface CellReading {
  line: number;
  column: string;
  year: number;
  age: string;
  sex?: Sex;
  quantity: Quantity;
  value: number | null;
}

/** How one block of figures was understood. */
export interface TableReading {
  file: string;
  sheet?: string;
  headerRow?: number;
  columns: ColumnReading[];
  rowsUsed: number;
  rowsSkipped: number;
  firstCells: CellReading[];
}
