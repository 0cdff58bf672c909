import { SEVERITIES, severityOf, type WarningCode } from '../common/warning-codes.js';
import { type AgeGroup, ageLabel } from './ages.js';

/** Something done to the data, or doubtful about a result, that a user should know. */
export interface Warning {
  code: WarningCode;
  message: string;
}

const gravity = ({ code }: Warning): number => SEVERITIES.indexOf(severityOf(code));

/** Each warning once, the gravest first. Equally grave ones keep their order. */
export function gravestFirst(warnings: Warning[]): Warning[] {
  const distinct = new Map(warnings.map((warning) => [`${warning.code} ${warning.message}`, warning]));
  return [...distinct.values()].sort((left, right) => gravity(right) - gravity(left));
}

/** Positions in a surface: year, then age. */
export type CellPosition = [t: number, x: number];

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** "a, b, c and 4 more" */
export function firstFew(items: string[], total: number = items.length): string {
  const shown = items.slice(0, 3).join(', ');
  return total > 3 ? `${shown} and ${total - 3} more` : shown;
}

/** "age 9 in 1990, age 4 in 1992, age 8 in 1992 and 4 more" */
export function describeCells(cells: CellPosition[], axes: { years: number[]; ages: AgeGroup[] }): string {
  const first = cells.slice(0, 3).map(([t, x]) => `age ${ageLabel(axes.ages[x])} in ${axes.years[t]}`);
  return firstFew(first, cells.length);
}

/** "1914-1918, 1940", from ascending years. */
export function describeYears(years: number[]): string {
  const starts = years.filter((year, i) => years[i - 1] !== year - 1);
  const ends = years.filter((year, i) => years[i + 1] !== year + 1);
  return starts.map((start, i) => (start === ends[i] ? `${start}` : `${start}-${ends[i]}`)).join(', ');
}
