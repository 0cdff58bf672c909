import { InputError } from '../common/input-error.js';

export interface AgeGroup {
  /** The first age in the group. */
  age: number;
  /** Null for an open group. */
  width: number | null;
}

export function ageLabel({ age, width }: AgeGroup): string {
  if (width === null) return `${age}+`;
  return width === 1 ? `${age}` : `${age}-${age + width - 1}`;
}

/** For example "0 to 100+". */
export const ageSpan = (ages: AgeGroup[]): string =>
  `${ageLabel(ages[0])} to ${ageLabel(ages[ages.length - 1])}`;

/** The exact age at a group's middle. An open group counts as its first year. */
export const midAge = ({ age, width }: AgeGroup): number => age + (width ?? 1) / 2;

/** The last group may be of any width. */
export const hasSingleAges = (ages: AgeGroup[]): boolean =>
  ages.slice(0, -1).every(({ width }) => width === 1);

export const sameAges = (left: AgeGroup[], right: AgeGroup[]): boolean =>
  left.length === right.length &&
  left.every(({ age, width }, x) => age === right[x].age && width === right[x].width);

/** The position of the group that starts at `age`. `argument` names the user's input in the error. */
export function agePosition(ages: AgeGroup[], age: number, argument: string): number {
  const position = ages.findIndex((group) => group.age === age);
  if (position >= 0) return position;
  const holder = ages.findLast((group) => group.age < age && age < group.age + (group.width ?? Infinity));
  throw new InputError(
    holder
      ? `${argument}: age ${age} lies inside the group ${ageLabel(holder)}. Ask for its first age, ${holder.age}.`
      : `${argument}: age ${age} is outside the ages ${ageSpan(ages)}. Choose one of those.`,
  );
}

/** The single ages from 0, and then an open group from `openAge`. */
export const singleAgesTo = (openAge: number): AgeGroup[] =>
  Array.from({ length: openAge + 1 }, (_, age) => ({ age, width: age < openAge ? 1 : null }));
