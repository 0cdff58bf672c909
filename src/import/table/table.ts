import type { AgeGroup } from '../../mortality/ages.js';
import type { ColumnReading, TableQuantity } from '../types.js';
import type { Facts } from '../vocabulary/facts.js';

export const QUANTITY_NAMES: Record<TableQuantity, string> = {
  DEATHS: 'deaths',
  EXPOSURES: 'exposures',
  POPULATION: 'January populations',
  POPULATION_AT_YEAR_END: 'year-end populations',
  UNDATED_POPULATION: 'populations',
  RATES: 'death rates',
  DEATH_PROBABILITIES: 'death probabilities',
  SURVIVORS: 'survivors',
};

export const isPeople = (quantity?: TableQuantity): boolean =>
  quantity === 'EXPOSURES' || Boolean(quantity?.includes('POPULATION'));

/** Counts can be added over ages. */
export const isCount = (quantity: TableQuantity): boolean => quantity === 'DEATHS' || isPeople(quantity);

/** One year's figures. Years with the same ages share one list of them. */
export interface YearRow {
  file: string;
  /** Ascending, with no overlap. There may be gaps. */
  ages: AgeGroup[];
  /** NaN is a missing value. */
  values: Float64Array;
  lines: Int32Array;
}

export type Rows = Map<number, YearRow>;

/** Whose figures these are, as far as the file says. */
export type Subject = Pick<Facts, 'country' | 'sex' | 'stratum' | 'subgroup'>;

/** One quantity of one population, from one sheet. */
export interface Table extends Subject {
  file: string;
  title: string | null;
  quantity: TableQuantity;
  isHmd: boolean;
  /** Summed from Lexis triangles, or smoothed for a life table: used only for want of the plain figures. */
  isIndirect: boolean;
  /** For periods of several years: the first and last year of each, by the middle year at which it stands. */
  periods?: Map<number, { first: number; last: number }>;
  /** The columns that its figures came from. */
  columns: Set<ColumnReading>;
  rows: Rows;
}

export const groupEnd = ({ age, width }: AgeGroup): number => age + (width ?? Infinity);

/** Sorts by age, and then by width. */
export const groupKey = ({ age, width }: AgeGroup): number => age * 1000 + (width ?? 999);

export const distinctAges = (rows: Rows): AgeGroup[][] => [
  ...new Set([...rows.values()].map(({ ages }) => ages)),
];

/** Keeps a few scattered rows from filling the memory with grids of missing values. */
export const isTooSparse = (cellCount: number, figureCount: number): boolean =>
  cellCount > 2_000_000 + 20 * figureCount;

export const TOO_SPARSE =
  'the figures are scattered over too many years, ages and populations to form tables. Check the columns of years, ages and strata.';
