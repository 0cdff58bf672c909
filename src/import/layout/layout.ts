// A layout says, as plain data, where a block's figures are and what each of them is.
// detect.ts makes one, from the sheet and from what the user gave. table/block-reader.ts applies it.
import type { ColumnRole, TableQuantity } from '../types.js';
import type { LabelRole } from '../vocabulary/column-names.js';
import type { Facts } from '../vocabulary/facts.js';

export interface Column {
  index: number;
  /** Its headings from the top down, or else its position. No two columns of a block share one. */
  name: string;
}

/** A column that says whose figures a row holds, or of which year or age. */
export interface LabelColumn extends Column {
  role: LabelRole | 'filter';
  /** An empty cell repeats the label above it, as in a printed table. */
  isCarried: boolean;
  /** Only rows with these labels are read. */
  equals: string[];
}

export interface FigureColumn extends Column {
  /** What its headings say. */
  facts: Facts;
  /** The user said what it holds. */
  hasGivenQuantity: boolean;
}

export interface IgnoredColumn extends Column {
  reason: string;
  /** It is not understood, so the user is told. It may be what tells two rows apart. */
  isUnknown?: boolean;
  /** It has no heading, and no figure in its first rows. A later figure would be lost. */
  mustStayEmpty?: boolean;
}

/** A unit that a title states. */
export interface TitleUnit {
  scale: number;
  text: string;
  /** The quantities that are named with it. */
  quantities: TableQuantity[];
  /** The text says nothing else. */
  isAlone: boolean;
}

/** What the titles and the names of the sheet and the file say. Headings and labels count for more. */
export interface Description {
  facts: Facts;
  units: TitleUnit[];
  /** The text that gave the year. */
  yearSource?: string;
  title?: string;
  isHmd?: boolean;
  isLifeTable?: boolean;
  /** Ages are those at the end of the year, not at death. */
  isAgeReached?: boolean;
  /** A period's counts are yearly means, not sums. */
  isAveraged?: boolean;
  /** A dash stands for a figure that is withheld, not for zero. */
  isDashWithheld?: boolean;
  /** Why the file is of no use. */
  useless?: string;
}

export interface Layout {
  /** The line of the last row of headings. */
  headerLine: number;
  /** The first row below the headings. */
  firstRow: number;
  /** The cells that a row should have, and those of them up to the last heading. */
  width: number;
  headedWidth: number;
  labels: LabelColumn[];
  figures: FigureColumn[];
  ignored: IgnoredColumn[];
  description: Description;
  /** By the normalised word. */
  synonyms: Record<string, string>;
}

/** How the API shows the roles of labels, which it does not tell apart as finely. */
export const PUBLIC_ROLES: Record<LabelColumn['role'], ColumnRole> = {
  year: 'YEAR',
  age: 'AGE',
  ageWidth: 'AGE',
  isOpen: 'AGE',
  cohort: 'AGE',
  triangle: 'AGE',
  sex: 'SEX',
  countryCode: 'COUNTRY',
  country: 'COUNTRY',
  locationId: 'COUNTRY',
  variant: 'STRATUM',
  stratum: 'STRATUM',
  subgroup: 'STRATUM',
  indicator: 'QUANTITY',
  unit: 'QUANTITY',
  week: 'IGNORED',
  month: 'IGNORED',
  filter: 'IGNORED',
};

export const labelColumn = (labels: LabelColumn[], role: LabelRole): LabelColumn | undefined =>
  labels.find((column) => column.role === role);
