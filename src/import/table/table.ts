import type { AgeGroup } from '../../mortality/ages.js';
import type { Sex } from '../../mortality/population.js';
import type { Country } from '../countries.js';
import type { Quantity } from '../types.js';

/** POPULATION is on 1 January. An UNDATED_POPULATION does not say when in the year it was counted. */
export type Measure = Quantity | 'YEAR_END_POPULATION' | 'UNDATED_POPULATION';

export const MEASURE_NAMES: Record<Measure, string> = {
  DEATHS: 'deaths',
  EXPOSURES: 'exposures',
  POPULATION: 'January populations',
  YEAR_END_POPULATION: 'year-end populations',
  UNDATED_POPULATION: 'populations',
  RATES: 'death rates',
  DEATH_PROBABILITIES: 'death probabilities',
};

export const isCount = (measure: Measure): boolean =>
  measure !== 'RATES' && measure !== 'DEATH_PROBABILITIES';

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
export interface Subject {
  country?: Country;
  sex?: Sex;
  stratum?: string;
  /** From a column such as `region`: a stratum, unless the user names the one place that it holds. Empty for a total. */
  subgroup?: string;
}

/** One measure of one population, from one file. */
export interface Table extends Subject {
  file: string;
  title: string | null;
  measure: Measure;
  isHmd: boolean;
  /** Summed from Lexis triangles, or smoothed for a life table: used only for want of the plain figures. */
  isIndirect: boolean;
  rows: Rows;
}

export const groupEnd = ({ age, width }: AgeGroup): number => age + (width ?? Infinity);

export const groupKey = ({ age, width }: AgeGroup): number => age * 1000 + (width ?? 999);

export const distinctAges = (rows: Rows): AgeGroup[][] => [
  ...new Set([...rows.values()].map(({ ages }) => ages)),
];

/** Keeps a few scattered rows from filling the memory with grids of missing values. */
export const isTooSparse = (cellCount: number, figureCount: number): boolean =>
  cellCount > 2_000_000 + 20 * figureCount;

export const TOO_SPARSE =
  'the figures are scattered over too many years, ages and populations to form tables. Check the columns of years, ages and strata.';

/** What a file's name and title say about its table. The table's own columns count for more. */
export interface Description extends Subject {
  title?: string;
  measure?: Measure;
  isHmd?: boolean;
  isLifeTable?: boolean;
  /** Why the file is of no use. */
  useless?: string;
}
