// From a block of figures, and what the user gave, to the layout of each table in it.
import { eurostatQuantity } from '../formats/eurostat.js';
import { COHORT_DATA } from '../formats/hmd.js';
import { NotATable, quoted, refusal, UnusableFile } from '../refusal.js';
import type { GivenLayout } from '../types.js';
import { isTotal } from '../vocabulary/ages.js';
import type { LabelRole } from '../vocabulary/column-names.js';
import { type Facts, mergeFacts, parseText } from '../vocabulary/facts.js';
import { looksNumeric, parseNumber } from '../vocabulary/numbers.js';
import { mentions, normalised } from '../vocabulary/phrases.js';
import { frequencyOf, parseYear } from '../vocabulary/years.js';
import type { Block } from './blocks.js';
import { figureColumns, type GivenColumn } from './figure-columns.js';
import { type HeadedColumn, headedColumns, isUnheaded } from './headings.js';
import {
  distinctLabels,
  isCarried,
  labelRoles,
  letterSynonyms,
  nameOf,
  type Roles,
} from './label-columns.js';
import { labelFacts } from './labels-between.js';
import type { Description, IgnoredColumn, LabelColumn, Layout } from './layout.js';
import { splitPanels } from './panels.js';
import { meaningOf, roleAdvice, synonymAdvice, synonymsOf } from './synonyms.js';

const EXAMPLE = 'A table needs a header such as year,age,sex,deaths,exposure, or ages down and years across.';
export const NO_HEADER = `no header with a year and an age was found. ${EXAMPLE}`;

export interface Detection {
  file: string;
  block: Block;
  description: Description;
  given: GivenLayout;
  hasGivenQuantity: boolean;
  /** Gains each of the user's column names that is found. */
  foundNames: Set<string>;
}

const isCalled = (column: HeadedColumn, name: string): boolean =>
  [column.name, ...column.path].some((text) => text !== '' && normalised(text) === normalised(name));

export const listOfNames = (columns: { name: string }[]): string =>
  columns
    .slice(0, 12)
    .map(({ name }) => quoted(name))
    .join(', ') + (columns.length > 12 ? ' and more' : '');

/** A column's full name says more than a heading that it shares with others. */
function givenColumns(
  columns: HeadedColumn[],
  { given, foundNames }: Detection,
): Map<HeadedColumn, GivenColumn> {
  const found = new Map<HeadedColumn, GivenColumn>();
  for (const each of given.columns ?? []) {
    const exact = columns.filter(({ name }) => name === each.name);
    for (const column of exact.length > 0 ? exact : columns.filter((one) => isCalled(one, each.name))) {
      const earlier = found.get(column);
      found.set(column, earlier?.role === each.role ? { ...earlier, ...each } : each);
      foundNames.add(each.name);
    }
  }
  return found;
}

function checkYearly(
  columns: HeadedColumn[],
  roles: Roles,
  filtered: Set<HeadedColumn>,
  { file, block }: Detection,
): void {
  const parts = [...roles].find(
    ([column, role]) =>
      (role === 'week' || role === 'month') &&
      !filtered.has(column) &&
      !distinctLabels(column).every(isTotal),
  );
  const yearLabels =
    [...roles].find(([, role]) => role === 'year')?.[0].sample ?? columns.flatMap(({ own }) => own);
  const coded = yearLabels
    .filter((text) => !parseYear(text))
    .map(frequencyOf)
    .find(Boolean);
  const frequency = parts ? (parts[1] === 'week' ? 'weekly' : 'monthly or quarterly') : coded;
  if (!frequency) return;
  throw new NotATable(
    file,
    `the table holds ${frequency} figures. Give figures for whole calendar years.`,
    block.headerLine,
  );
}

/** Refuses a table in which nothing gives the ages or the years. */
function checkComplete(layout: Layout, columns: HeadedColumn[], { file, block, given }: Detection): void {
  const { labels, figures, description, ignored, headerLine } = layout;
  const ageLabels =
    columns.find(({ index }) => labels.some((each) => each.index === index && each.role === 'age'))?.sample ??
    [];
  const between = [...block.labels, ...ageLabels.slice(0, 3)].map(
    (text) => labelFacts(text, layout.synonyms) ?? {},
  );
  const sources: Facts[] = [description.facts, ...between, ...figures.map(({ facts }) => facts)];
  const has = (role: LabelRole): boolean => labels.some((column) => column.role === role);
  const hasAges =
    has('age') || sources.some(({ age, skipped }) => age ?? skipped) || block.labels.some(isTotal);
  const hasYears = has('year') || given.year !== undefined || sources.some(({ year }) => year);
  const unknown = ignored.filter(({ isUnknown }) => isUnknown);
  const advice = (role: string): string =>
    unknown.length > 0
      ? ` If one of ${listOfNames(unknown)} is that column, say so ${roleAdvice(unknown[0].name, role)}.`
      : '';
  if (!hasAges) {
    const cause =
      hasYears || unknown.length > 0
        ? `the table has no column of ages. ${EXAMPLE}${advice('AGE')}`
        : NO_HEADER;
    throw new NotATable(file, cause, headerLine);
  }
  if (!hasYears && has('cohort')) throw new UnusableFile(file, COHORT_DATA, headerLine);
  if (!hasYears) {
    const cause =
      "the table has no year. Add a column of calendar years, export it grouped by year, or give the layout's year.";
    throw new NotATable(file, cause + advice('YEAR'), headerLine);
  }
  if (figures.length > 0) return;
  const found = unknown.length > 0 ? ` (it has ${listOfNames(unknown)})` : '';
  const name = unknown.at(-1)?.name;
  const wayOut = name
    ? ` Say which holds what ${roleAdvice(name, 'VALUE').replace(/}$/, ', "quantity": "DEATHS"}')}.`
    : '';
  throw new NotATable(
    file,
    `the table has no column of deaths, exposures or rates${found}.${wayOut}`,
    headerLine,
  );
}

/** Labels with no heading and no known meaning cannot be passed over: they tell the rows apart. */
function checkUnheadedLabels(
  ignored: IgnoredColumn[],
  columns: HeadedColumn[],
  refuse: (cause: string) => Error,
): void {
  for (const column of columns.filter(({ index }) =>
    ignored.some((each) => each.index === index && each.isUnknown),
  )) {
    const labels = distinctLabels(column);
    const areRowNames = column.index === 0 && labels.length === column.sample.length;
    if (!isUnheaded(column) || labels.length < 2 || areRowNames || labels.some(looksNumeric)) continue;
    const word = labels.find((text) => !isTotal(text))!;
    throw refuse(
      `the label ${quoted(word)} is not understood. ${synonymAdvice(word, 'female')} If it names a subgroup, say so ${roleAdvice(column.name, 'STRATUM')}.`,
    );
  }
}

/** What the corner cell and the first row add to the titles. */
function withClues(
  description: Description,
  columns: HeadedColumn[],
  roles: Roles,
  figures: Set<number>,
  isLifeTable: boolean,
): Description {
  const corners = [...roles.keys()]
    .filter((column) => !nameOf(column, {}))
    .map(({ own }) => parseText(own.findLast(Boolean) ?? ''));
  const { quantity, sex, scale } = mergeFacts(
    ...corners.filter(({ rest }) => rest === '').map(({ facts }) => facts),
  );
  const ageHeadings = columns.slice(0, 4).flatMap(({ own }) => own.map(normalised));
  // A life table's "per 100,000" may be its radix, and then no probability is above 1.
  const isAboveOne = (text: string): boolean => (parseNumber(text, ',') ?? parseNumber(text, '.') ?? 0) > 1;
  const isRadix =
    isLifeTable && !columns.some(({ index, sample }) => figures.has(index) && sample.some(isAboveOne));
  return {
    ...description,
    facts: mergeFacts({ quantity: eurostatQuantity(columns[0]?.sample[0] ?? '') }, description.facts, {
      quantity,
      sex,
      scale,
    }),
    units: isRadix ? [] : description.units,
    isLifeTable,
    isAgeReached: description.isAgeReached || ageHeadings.some((text) => mentions(text, 'ageReached')),
  };
}

function detectPanel(columns: HeadedColumn[], detection: Detection): Layout {
  const { file, block, given, description } = detection;
  const refuse = (cause: string): Error => refusal(file, block.headerLine, cause);
  const chosen = givenColumns(columns, detection);
  const roles = labelRoles(
    columns,
    new Map([...chosen].map(([column, { role }]) => [column, role])),
    synonymsOf(given),
  );
  const sexLabels = [...roles].find(([, role]) => role === 'sex')?.[0].sample ?? [];
  const synonyms = synonymsOf(given, letterSynonyms(sexLabels));
  const filters = (given.where ?? []).map(({ column: name, equals }) => {
    const column = columns.find((each) => isCalled(each, name));
    if (column) return { column, equals: normalised(equals) };
    throw new NotATable(
      file,
      `the table has no column ${quoted(name)} to filter by. It has ${listOfNames(columns)}.`,
      block.headerLine,
    );
  });
  const filtered = new Set(filters.map(({ column }) => column));
  checkYearly(columns, roles, filtered, detection);

  const labels = columns
    .filter((column) => roles.has(column) || filtered.has(column))
    .map((column): LabelColumn => {
      const role = roles.get(column) ?? 'filter';
      const equals = filters.filter((filter) => filter.column === column).map((filter) => filter.equals);
      return { index: column.index, name: column.name, role, equals, isCarried: isCarried(column, role) };
    });
  const others = columns.filter((column) => !roles.has(column) && !filtered.has(column));
  const reasonToIgnore = (column: HeadedColumn): string | undefined => {
    if (chosen.has(column))
      return chosen.get(column)!.role === 'IGNORED' ? 'The layout leaves it out.' : undefined;
    const isRepeat = [...roles.keys()].some(
      ({ sample }) => sample.length > 2 && sample.join() === column.sample.join(),
    );
    const isRival =
      nameOf(column, synonyms) !== undefined &&
      !column.path.some((text) => parseYear(text) ?? parseText(text).facts.sex);
    return isRival || (isRepeat && !parseText(column.name).facts.quantity)
      ? 'Another column says the same.'
      : undefined;
  };
  const has = (role: LabelRole): boolean => [...roles.values()].includes(role);
  const candidates = others.filter((column) => !reasonToIgnore(column));
  const around = {
    labelColumns: [...roles.keys()],
    has: { year: has('year'), age: has('age'), sex: has('sex') },
    given: chosen,
    synonyms,
    refuse,
  };
  let found = figureColumns(candidates, around);
  // Where no heading is known, and the user says what the file holds, the one column of numbers holds it.
  const numeric = candidates.filter(
    ({ index, sample }) =>
      sample.some(looksNumeric) && found.ignored.some((each) => each.index === index && each.isUnknown),
  );
  if (found.figures.length === 0 && numeric.length === 1 && detection.hasGivenQuantity) {
    found = figureColumns(candidates, {
      ...around,
      given: new Map([[numeric[0], { name: numeric[0].name, role: 'VALUE' }]]),
    });
  }
  checkUnheadedLabels(found.ignored, columns, refuse);

  const isLifeTable = found.isLifeTable || Boolean(description.isLifeTable);
  const described = withClues(
    description,
    columns,
    roles,
    new Set(found.figures.map(({ index }) => index)),
    isLifeTable,
  );
  const layout: Layout = {
    headerLine: block.headerLine,
    firstRow: block.firstRow,
    width: block.width,
    headedWidth: block.headings[block.bottom].findLastIndex(Boolean) + 1,
    labels,
    figures: found.figures,
    ignored: [
      ...others.flatMap((column) => {
        const reason = reasonToIgnore(column);
        return reason ? { index: column.index, name: column.name, reason } : [];
      }),
      ...found.ignored,
    ],
    description: {
      ...described,
      facts: mergeFacts({ sex: found.saysTotal ? 'TOTAL' : undefined }, described.facts, { sex: given.sex }),
    },
    synonyms,
  };
  checkComplete(layout, columns, detection);
  return layout;
}

/** One layout for each table of the block. Most blocks are one table. */
export function detectLayouts(detection: Detection): Layout[] {
  const { file, block, given } = detection;
  if (block.bottom < 0) throw new NotATable(file, NO_HEADER, 1);
  const synonyms = synonymsOf(given);
  const withMeanings = {
    ...detection,
    block: { ...block, labels: block.labels.map((text) => meaningOf(text, synonyms)) },
  };
  return splitPanels(headedColumns(block), synonyms).map((columns) => detectPanel(columns, withMeanings));
}
