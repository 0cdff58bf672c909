// Finds the columns that say whose figures a row holds: by what the user gave, by heading, and then by content.
import { findHmdCountry } from '../countries.js';
import type { ColumnRole } from '../types.js';
import { isTotal, isUnknown, parseAge } from '../vocabulary/ages.js';
import {
  type ColumnName,
  columnName,
  hintedRoles,
  isRoutineName,
  type LabelRole,
} from '../vocabulary/column-names.js';
import { parseText } from '../vocabulary/facts.js';
import { looksNumeric } from '../vocabulary/numbers.js';
import { parseSex } from '../vocabulary/sexes.js';
import { parseYear } from '../vocabulary/years.js';
import { type HeadedColumn, isUnheaded } from './headings.js';
import { isAgeInWords, isFigure } from './row-kinds.js';
import { meaningOf, parseLabel, type Synonyms } from './synonyms.js';

export type Roles = Map<HeadedColumn, LabelRole>;

export const GIVEN_ROLES: Partial<Record<ColumnRole, LabelRole>> = {
  YEAR: 'year',
  AGE: 'age',
  SEX: 'sex',
  COUNTRY: 'country',
  STRATUM: 'stratum',
  QUANTITY: 'indicator',
};

const PARSERS = { year: parseYear, age: parseAge, sex: parseSex };
type Dimension = keyof typeof PARSERS;

export const distinctLabels = ({ sample }: HeadedColumn): string[] => [...new Set(sample)].filter(Boolean);

/** The share of a column's distinct labels that are years, ages or sexes. Totals count for nothing. */
function shareOf(column: HeadedColumn, dimension: Dimension, synonyms: Synonyms): number {
  const labels = distinctLabels(column).filter((text) => !isTotal(text) && !isUnknown(text));
  const known = labels.filter((text) => parseLabel<unknown>(text, synonyms, PARSERS[dimension]));
  return known.length / Math.max(1, labels.length);
}

/** R turns the heading 110+ into X110. and 1-4 into X1.4. */
export const ageInHeading = (text: string): ReturnType<typeof parseAge> =>
  parseAge(text.replace(/^X(\d+)\.(\d*)$/, '$1-$2'));

/** The row of headings that holds ages, if any does. */
export function ageRow(columns: HeadedColumn[], synonyms: Synonyms): number | undefined {
  const counts = (columns[0]?.own ?? []).map((_, row) => {
    const ages = columns
      .map(({ own }) => own[row])
      .filter((text) => parseLabel(text, synonyms, ageInHeading));
    return ages.length + Number(ages.some(isAgeInWords));
  });
  return Math.max(0, ...counts) >= 2 ? counts.indexOf(Math.max(...counts)) : undefined;
}

const namesYear = (text: string): boolean =>
  /\d{4}/.test(text) && !!(parseYear(text) ?? parseText(text).facts.year);

/** A corner cell may name the headings to its right, as in "Year,2020,2021" above a column of ages. */
export function nameOf(column: HeadedColumn, synonyms: Synonyms): ColumnName | undefined {
  const names = column.own.flatMap((text) => columnName(meaningOf(text, synonyms)) ?? []).reverse();
  const fits = ({ role }: ColumnName): boolean => {
    if (role !== 'year' && role !== 'age' && role !== 'sex') return true;
    // "Years" may be the unit below a heading such as e(x).
    if (
      column.path.some((text) => parseText(text).symbol ?? parseText(text).isLifeTableFunction) &&
      column.index > 0 &&
      shareOf(column, role, synonyms) < 0.9
    )
      return false;
    const others = (['age', 'year'] as const).filter((other) => other !== role);
    // Sexes that are coded 1 and 2 are no ages.
    const mayBeOther =
      role !== 'sex' || distinctLabels(column).length > 3 || column.sample.some(isAgeInWords);
    return (
      shareOf(column, role, synonyms) > 0 ||
      !mayBeOther ||
      others.every((other) => shareOf(column, other, synonyms) < 0.5)
    );
  };
  return names.find(fits);
}

/** R and pandas number their rows, in a first column with no heading. */
const isRowNumbers = (column: HeadedColumn): boolean =>
  column.index === 0 && column.sample.every((text, row) => Number(text) === row + Number(column.sample[0]));

function namesQuantities(column: HeadedColumn, synonyms: Synonyms): boolean {
  return distinctLabels(column).some((text) => {
    const { facts, rest } = parseText(meaningOf(text, synonyms));
    return facts.quantity !== undefined && rest === '';
  });
}

/** Gives the roles that no heading names to the columns whose labels show them. */
function addByContent(roles: Roles, free: HeadedColumn[], all: HeadedColumn[], synonyms: Synonyms): void {
  const claim = (role: LabelRole, ...tests: ((column: HeadedColumn) => boolean)[]): void => {
    for (const test of tests) {
      if ([...roles.values()].includes(role)) return;
      const found = free.find((column) => !roles.has(column) && test(column));
      if (found) roles.set(found, role);
    }
  };
  const holds = (column: HeadedColumn, dimension: Dimension): boolean =>
    shareOf(column, dimension, synonyms) >= 0.5;
  const hints = (column: HeadedColumn, role: 'age' | 'year'): boolean =>
    column.own.some((text) => hintedRoles(text).includes(role) && !parseText(text).symbol) &&
    holds(column, role);
  const isText = ({ sample }: HeadedColumn): boolean => sample.some((text) => text && !isFigure(text));
  // Bare numbers could be durations or years of birth, so only a column with no heading of its own is trusted.
  const isCorner = (column: HeadedColumn): boolean =>
    isUnheaded(column) ? !column.path.some(Boolean) || column.index === 0 : column.own.some(columnName);
  const hasYearsAcross = all.slice(1).some(({ own }) => own.some(namesYear));
  const hasAgesAcross = ageRow(all, synonyms) !== undefined;

  claim('sex', (column) => {
    const labels = distinctLabels(column);
    if (labels.length > 6) return false;
    const sexes = labels
      .map((text) => parseLabel(text, synonyms, parseSex))
      .filter((sex) => sex && sex !== 'TOTAL');
    // One letter could stand for anything.
    const areLetters = labels.every((text) => meaningOf(text, synonyms).length === 1);
    return new Set(sexes).size > Number(areLetters) && holds(column, 'sex');
  });
  const hasYearColumn = [...roles.values()].includes('year');
  claim(
    'age',
    (column) =>
      (!hasAgesAcross || column.sample.some(isAgeInWords)) &&
      hints(column, 'age') &&
      !column.own.some(parseAge),
    (column) => !hasAgesAcross && holds(column, 'age') && column.sample.some(isAgeInWords),
    (column) =>
      !hasAgesAcross &&
      holds(column, 'age') &&
      (isCorner(column) || (column.index === 0 && hasYearsAcross)) &&
      !(
        isRowNumbers(column) &&
        (hasYearColumn ||
          (column.sample[0] === '1' &&
            free.some((other) => other !== column && isCorner(other) && holds(other, 'age'))))
      ),
  );
  if (!hasYearsAcross) {
    claim(
      'year',
      (column) => hints(column, 'year') && !column.own.some(parseAge),
      (column) =>
        holds(column, 'year') &&
        (isCorner(column) || (column.index === 0 && hasAgesAcross && !column.own.some(parseAge))),
    );
  }
  claim(
    'indicator',
    (column) =>
      isText(column) &&
      !column.sample.some(looksNumeric) &&
      !isRoutineName(column.name) &&
      namesQuantities(column, synonyms),
  );
  if (![...roles.values()].includes('countryCode')) {
    claim('country', (column) => {
      const labels = distinctLabels(column).map((text) => meaningOf(text, synonyms));
      return (
        isUnheaded(column) && isText(column) && 2 * labels.filter(findHmdCountry).length >= labels.length
      );
    });
  }
}

/** `given` are the columns whose role the user gave. No other column gets one of those roles. */
export function labelRoles(
  columns: HeadedColumn[],
  given: Map<HeadedColumn, ColumnRole>,
  synonyms: Synonyms,
): Roles {
  const roles: Roles = new Map();
  for (const column of columns) {
    const role = GIVEN_ROLES[given.get(column) ?? 'IGNORED'];
    if (role) roles.set(column, role);
  }
  const open = columns.filter((column) => !given.has(column));
  const names = new Map(open.map((column) => [column, nameOf(column, synonyms)]));
  const named = open.filter((column) => names.get(column));
  const hasGivenCountry = [...roles.values()].includes('country');
  for (const column of named.sort((left, right) => names.get(left)!.rank - names.get(right)!.rank)) {
    const { role } = names.get(column)!;
    const isTaken = [...roles.values()].includes(role) || (hasGivenCountry && role === 'countryCode');
    if (!isTaken || role === 'subgroup') roles.set(column, role);
  }
  addByContent(
    roles,
    open.filter((column) => !names.get(column)),
    columns,
    synonyms,
  );
  return roles;
}

/** Printed tables name a year or a sex once, and leave the cells below it empty. */
export function isCarried({ name, sample }: HeadedColumn, role: LabelRole | 'filter'): boolean {
  // Here an empty cell has a meaning of its own.
  if (['countryCode', 'ageWidth', 'isOpen', 'cohort'].includes(role) || !sample[0]) return false;
  if (/^stratum$/i.test(name)) return false;
  const repeats = sample.some((text, row) => text !== '' && text === sample[row - 1]);
  return (
    sample.includes('') &&
    (sample[1] === '' || !repeats) &&
    (role !== 'age' || sample.filter(Boolean).length <= (sample.length + 1) / 2)
  );
}

/** Beside H for hombres or homens, M stands for mujeres or mulheres. Beside F, H stands for hommes. */
export function letterSynonyms(labels: string[]): Synonyms {
  const letters = new Set(labels.map((text) => text.toLowerCase()));
  if (!letters.has('h')) return {};
  return letters.has('f') ? { h: 'male' } : { h: 'male', m: 'female' };
}
