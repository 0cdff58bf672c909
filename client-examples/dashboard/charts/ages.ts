// Where age groups stand on a line chart. Their widths may differ.
import { AGE, type Axis, fixed } from './format.js';
import type { Point } from './lines.js';

export interface AgeSpan {
  age: number;
  /** Null for the last, open group. */
  width: number | null;
}

export const ageLabel = ({ age, width }: AgeSpan): string =>
  width === null ? `${age}+` : width === 1 ? String(age) : `${age}–${age + width - 1}`;

const isGrouped = (ages: AgeSpan[]) => ages.some(({ width }) => (width ?? 1) > 1);

/** A single age stands at its own number, so 5–9 stands at 7. An open group counts as wide as the one before it. */
export const middlesOf = (ages: AgeSpan[]): number[] =>
  ages.map(({ age, width }, i) => age + ((width ?? ages[i - 1]?.width ?? 1) - 1) / 2);

/** The groups that begin at these ages. A model may have cut or pooled those of its series. */
export const groupsAt = (starts: number[], ofSeries: AgeSpan[]): AgeSpan[] =>
  starts.map((age, i) => ({
    age,
    width:
      i + 1 < starts.length
        ? starts[i + 1] - age
        : age === ofSeries.at(-1)!.age
          ? ofSeries.at(-1)!.width
          : null,
  }));

export const byAge = (ages: AgeSpan[], values: (number | null)[]): Point[] =>
  middlesOf(ages).map((x, i) => ({ x, y: values[i] }));

/** For counts, which grow with a group's width. An open group has no width to divide by, and is left out. */
export const perYearOfAge = (ages: AgeSpan[], counts: (number | null)[]): Point[] =>
  byAge(ages, counts).flatMap(({ x, y }, i) => {
    const { width } = ages[i];
    return width === null ? [] : { x, y: y === null ? null : y / width };
  });

/** The y axis for `perYearOfAge`. */
export const countAxis = (ages: AgeSpan[], axis: Axis): Axis =>
  isGrouped(ages) ? { ...axis, label: `${axis.label} per year of age`, format: fixed(1) } : axis;

/** The x axis for `byAge` and `perYearOfAge`. Tooltips and CSV files name the group, and not its middle. */
export function ageAxis(...groupings: AgeSpan[][]): Axis {
  if (!groupings.some(isGrouped)) return AGE;
  const groups = new Map(groupings.flatMap((ages) => middlesOf(ages).map((x, i) => [x, ages[i]] as const)));
  return {
    ...AGE,
    title: 'Age, with each group at its middle',
    format: (x) => ageLabel(groups.get(x)!),
    cellsAt: (x) => ({ Age: groups.get(x)!.age, 'Width of age group': groups.get(x)!.width }),
  };
}
