// Turns the engine's arrays into what GraphQL sends.
import { InputError } from '../src/common/input-error.js';
import { type AgeGroup, agePosition } from '../src/mortality/ages.js';
import type { Surface } from '../src/mortality/population.js';
import type { PointType, SelectionArgs } from '../schema/surface.js';

export const orNull = (value: number | null | undefined): number | null =>
  typeof value === 'number' && Number.isFinite(value) ? value : null;

export const pointsOf = (years: number[], values: Float64Array): PointType[] =>
  years.map((year, t) => ({ year, value: orNull(values[t]) }));

export interface Axes {
  years: number[];
  ages: AgeGroup[];
}

/** The root of a Surface: some years and ages of numbers that are fetched when first needed. */
export interface Selection {
  years: number[];
  ages: number[];
  pick(surface: Surface): (number | null)[][];
  whole(): Promise<Surface>;
}

/** The years that were asked for, each once and in the order given, or else all. */
export function chooseYears(years: number[], asked: number[] | null | undefined): number[] {
  const [first, last] = [years[0], years[years.length - 1]];
  const stray = asked?.find((year) => year < first || year > last);
  if (stray !== undefined)
    throw new InputError(`years: ${stray} is outside the years ${first}-${last}. Choose from those.`);
  return asked ? [...new Set(asked)] : years;
}

export function select(
  { years, ages }: Axes,
  asked: SelectionArgs,
  whole: () => Promise<Surface>,
): Selection {
  const chosenYears = chooseYears(years, asked.years);
  const chosenAges = asked.ages ? [...new Set(asked.ages)] : ages.map(({ age }) => age);
  const columns = asked.ages ? chosenAges.map((age) => agePosition(ages, age, 'ages')) : [...ages.keys()];
  return {
    years: chosenYears,
    ages: chosenAges,
    pick: (surface) => chosenYears.map((year) => columns.map((x) => orNull(surface[year - years[0]][x]))),
    whole,
  };
}

/** For each cell of `own`, the cell of `other` with the same year and age group. A ratio needs some in common. */
export function divider(own: Axes, other: Axes, name: string): (top: Surface, bottom: Surface) => Surface {
  const columns = own.ages.map((group) =>
    other.ages.findIndex(({ age, width }) => age === group.age && width === group.width),
  );
  if (columns.every((x) => x < 0)) {
    throw new InputError(
      `population: ${name} has none of these age groups. Use ageGroups: ABRIDGED to compare the two.`,
    );
  }
  return (top, bottom) =>
    top.map((row, t) =>
      row.map((rate, x) => rate / (bottom[own.years[t] - other.years[0]]?.[columns[x]] ?? NaN)),
    );
}
