// Reads the headings of the columns that hold figures.
import { countryFromLabel, findHmdCountry } from '../countries.js';
import { quoted } from '../refusal.js';
import type { GivenLayout, TableQuantity } from '../types.js';
import { isTotal, isUnknown, parseAge } from '../vocabulary/ages.js';
import { columnName, isRoutineName } from '../vocabulary/column-names.js';
import { type Facts, isDerivedFigure, mergeFacts, parseText } from '../vocabulary/facts.js';
import { looksNumeric } from '../vocabulary/numbers.js';
import { lazily } from '../vocabulary/phrases.js';
import { parseSex } from '../vocabulary/sexes.js';
import { parseYear } from '../vocabulary/years.js';
import { type HeadedColumn, isUnheaded } from './headings.js';
import { ageInHeading, ageRow, distinctLabels, letterSynonyms } from './label-columns.js';
import type { FigureColumn, IgnoredColumn } from './layout.js';
import { isFigure } from './row-kinds.js';
import { meaningOf, roleAdvice, synonymAdvice, type Synonyms } from './synonyms.js';

export type GivenColumn = NonNullable<GivenLayout['columns']>[number];

/** What is known of a block before its headings are read. */
export interface Surroundings {
  labelColumns: HeadedColumn[];
  has: { year: boolean; age: boolean; sex: boolean };
  given: Map<HeadedColumn, GivenColumn>;
  synonyms: Synonyms;
  refuse(cause: string): Error;
}

interface Heading {
  column: HeadedColumn;
  facts: Facts;
  symbol?: string;
  isLifeTableFunction?: boolean;
  isTotal?: boolean;
  /** The cells that were not understood. */
  unknown: string[];
  /** Its lowest cell is one of them. */
  isUnknown?: boolean;
}

const LETTERS: Record<string, TableQuantity> = {
  d: 'DEATHS',
  e: 'EXPOSURES',
  m: 'RATES',
  q: 'DEATH_PROBABILITIES',
};

/** Headings that only programs write. HMDHFDplus, for R, ends the populations of 1 January in 1, and 31 December in 2. */
function spelledOut(text: string, hasSexLetters: boolean): string {
  const [, sex, moment] = /^(female|male|total)([12])$/i.exec(text) ?? [];
  if (sex) return `${sex} population ${moment === '1' ? '1 January' : '31 December'}`;
  if (hasSexLetters && /^[a-z]$/i.test(text)) return parseSex(text)?.toLowerCase() ?? text;
  const [, letter, suffix = ''] = /^([demq])([_. ].+)?$/i.exec(text) ?? [];
  return letter && LETTERS[letter.toLowerCase()] ? `${letter.toUpperCase()}x ${suffix}` : text;
}

const hasNumbers = ({ sample }: HeadedColumn): boolean => sample.some(looksNumeric);
const hasText = ({ sample }: HeadedColumn): boolean =>
  sample.some((text) => text && !isFigure(text) && text !== 'x');

/** Takes the cell of each row that holds an age, a year or a place, and gives the cells that are left. */
function takeLabels(
  cells: string[],
  { has, labelColumns }: Surroundings,
  agesRow?: number,
): [Facts, string[]] {
  const facts: Facts = {};
  const rest = cells.filter((text, row) => {
    if (text === '' || columnName(text)?.role.match(/^(year|age|sex)$/)) return false;
    const corner = labelColumns.map(({ own }) => columnName(own[row])?.role).findLast(Boolean);
    if (row === agesRow) {
      facts.age = ageInHeading(text);
      facts.skipped = isTotal(text) ? 'TOTAL' : isUnknown(text) ? 'UNKNOWN_AGE' : undefined;
      return !facts.age && !facts.skipped;
    }
    if (!has.year && parseYear(text)) return void (facts.year = parseYear(text));
    // A yearbook numbers its columns.
    if (/^\(?\d\d?\)?$/.test(text) && cells.filter(Boolean).length > 1) return false;
    const isAbove = row < cells.length - 1;
    if (isAbove && corner === 'subgroup') return void (facts.subgroup = isTotal(text) ? '' : text);
    const isCountry = isAbove && (corner === 'country' || corner === 'countryCode');
    facts.country ??= isCountry ? countryFromLabel(text) : undefined;
    return !isCountry;
  });
  return [mergeFacts(facts), rest];
}

function headingReader(columns: HeadedColumn[], around: Surroundings): (column: HeadedColumn) => Heading {
  const { has, labelColumns } = around;
  const parse = lazily(parseText);
  const owns = columns.flatMap(({ own }) => own);
  const synonyms = { ...letterSynonyms(has.sex ? [] : owns), ...around.synonyms };
  const hasSexLetters =
    !has.sex && [/^[fwvkh]$/i, /^[mh]$/i].every((letter) => owns.some((text) => letter.test(text)));
  const agesRow = has.age ? undefined : ageRow(columns, synonyms);
  const isShared = lazily((text: string): boolean => columns.every(({ path }) => path.includes(text)));
  const overLabels = new Set(labelColumns.flatMap(({ own }) => own));

  return (column) => {
    const meanings = column.path.map((text, row) =>
      row === agesRow && parseAge(text) && !parseAge(meaningOf(text, synonyms))
        ? text
        : meaningOf(text, synonyms),
    );
    const [labels, left] = takeLabels(meanings, around, agesRow);
    const cells = left.map((text) => spelledOut(text, hasSexLetters));
    // A heading may be broken over two rows: "Death" above "rate".
    const whole = parse(cells.join(' '));
    const parts = whole.rest === '' && whole.quantities.length <= 1 ? [whole] : cells.map(parse);
    const heading: Heading = { column, facts: {}, unknown: [] };
    parts.forEach(({ facts, rest, symbol, isLifeTableFunction, isTotal: saysTotal }, position) => {
      const text = left[position];
      const isLowest = position === parts.length - 1 && text === meanings.findLast(Boolean);
      // "Survivants S(x) à l'âge x" says more than it needs to.
      const isClear = rest === '' || (symbol !== undefined && /\(x/.test(text) && !isDerivedFigure(text));
      const country = isClear ? undefined : findHmdCountry(text);
      const isPlace = !isClear && isLowest && facts.year && !has.year;
      let taken = facts;
      if (country) taken = { country };
      else if (isPlace) taken = { ...facts, subgroup: text.replace(/\d{4}/, '').trim() };
      else if (!isClear) {
        heading.unknown.push(text);
        heading.isUnknown =
          (isLowest && !(columns.length > 1 && isShared(text))) || isDerivedFigure(text) || heading.isUnknown;
        // The title of one of two tables says what it holds. Above a column, "Infant deaths" are not the deaths.
        if (!overLabels.has(text))
          taken = isLowest ? {} : { sex: facts.sex, year: facts.year, scale: facts.scale };
      }
      const isUnitOnly = heading.symbol && !symbol;
      heading.facts = mergeFacts(
        heading.facts,
        taken,
        isUnitOnly ? { quantity: heading.facts.quantity } : {},
      );
      if (!isClear) return;
      heading.symbol = symbol ?? heading.symbol;
      heading.isLifeTableFunction ||= isLifeTableFunction && !heading.facts.quantity;
      heading.isTotal ||= saysTotal;
    });
    if (has.year && heading.facts.year) heading.isUnknown = true;
    if (has.year) delete heading.facts.year;
    heading.facts = mergeFacts(heading.facts, labels);
    return heading;
  };
}

/** In a life table dx is not the observed deaths, and ex is the life expectancy. Dx and Ex are the counts. */
function markLifeTableFunctions(headings: Heading[]): boolean {
  const symbols = new Set(headings.map(({ symbol }) => symbol));
  const isLifeTable =
    [...'lLaTS'].some((letter) => symbols.has(letter)) ||
    headings.some(({ facts }) => facts.quantity === 'SURVIVORS');
  const hasRisks = [...'mqMQ'].some((letter) => symbols.has(letter));
  // Actuaries' commutation columns, as in the life tables of the US Social Security Administration.
  const hasCommutation = isLifeTable && symbols.has('N');
  const hasRates = headings.some(
    ({ facts }) => facts.quantity === 'RATES' || facts.quantity === 'DEATH_PROBABILITIES',
  );
  for (const heading of headings) {
    const { symbol = '', column, facts } = heading;
    const isCount = /[DE](?!\s?\()/.test(symbol) && !/[DE]\s?\(x/.test(column.name);
    heading.isLifeTableFunction ||=
      (/[de]/i.test(symbol) && !isCount && (isLifeTable || hasRisks)) ||
      (hasCommutation && /[DM]/.test(symbol)) ||
      /^[LSTNpa]$/.test(symbol) ||
      (facts.quantity === 'SURVIVORS' && hasRates) ||
      (isLifeTable && /person.years lived/i.test(column.name));
  }
  return isLifeTable;
}

type Verdict = Omit<IgnoredColumn, 'index' | 'name'> | undefined;

/** Why each column is left out, if it is. Throws where that could lose ages, years or a sex unnoticed. */
function judge(headings: Heading[], { given, refuse }: Surroundings): (heading: Heading) => Verdict {
  const known = headings.filter(
    (each) => !each.isUnknown && !each.isLifeTableFunction && !hasText(each.column),
  );
  const some = (fact: keyof Facts): boolean => known.some(({ facts }) => facts[fact] !== undefined);
  const [hasAges, hasYears, hasQuantities] = [some('age'), some('year'), some('quantity')];
  const sexes = new Set(known.map(({ facts }) => facts.sex));
  const lacksSex = !hasQuantities && sexes.has('FEMALE') !== sexes.has('MALE');
  const unknown = { reason: 'Its heading is not understood.', isUnknown: true };
  const firstKnown =
    known.find(({ facts }) => facts.age ?? facts.year ?? facts.sex)?.column.index ?? Infinity;

  return ({ column, facts, isUnknown: isNotKnown, isLifeTableFunction, unknown: words }) => {
    const isGiven = given.has(column);
    const isBlank = !hasNumbers(column);
    const text = words.at(-1) ?? column.own.findLast(Boolean) ?? column.name;
    const refuseAs = (what: string, example: string): Error =>
      refuse(
        `the heading ${quoted(text)} is not ${what}, like those beside it. ${synonymAdvice(text, example)} Or leave the column out ${roleAdvice(column.name, 'IGNORED')}.`,
      );
    if (isGiven) {
      if (hasAges && !facts.age) throw refuseAs('an age', '85+');
      return undefined;
    }
    if (isBlank && isUnheaded(column) && !hasText(column))
      return { reason: 'It is empty.', mustStayEmpty: true };
    if (isLifeTableFunction) return { reason: 'The death rates do not need this column of the life table.' };
    if (isRoutineName(column.own.findLast(Boolean) ?? '') && (isNotKnown || !facts.quantity))
      return { reason: 'It holds codes or remarks.' };
    if (hasText(column) && isBlank && (isNotKnown || isUnheaded(column) || Object.keys(facts).length === 0)) {
      const isFlags = column.index > firstKnown && distinctLabels(column).every(({ length }) => length <= 3);
      return isFlags || distinctLabels(column).every(isTotal)
        ? { reason: 'It holds codes or remarks.' }
        : unknown;
    }
    if (isUnheaded(column) && !column.path.some(Boolean) && column.index < firstKnown && headings.length > 1)
      return { reason: 'It has no heading.' };
    if (facts.skipped) return undefined;
    if (hasAges && !facts.age) throw refuseAs('an age', '85+');
    if (hasYears && !facts.year && (isUnheaded(column) || /\d/.test(text))) throw refuseAs('a year', '2020');
    if (isNotKnown && lacksSex && !isDerivedFigure(text)) throw refuseAs('a sex', 'female');
    if (isNotKnown || (hasQuantities && !facts.quantity)) return unknown;
    if (hasYears && !facts.year)
      return { reason: 'It has no year, unlike the columns beside it.', isUnknown: true };
    const isShare =
      facts.scale !== undefined &&
      facts.scale < 1 &&
      /DEATHS|EXPOSURES|POPULATION/.test(facts.quantity ?? '');
    return isShare ? { reason: 'It holds shares, not counts.', isUnknown: true } : undefined;
  };
}

export interface FigureColumns {
  figures: FigureColumn[];
  ignored: IgnoredColumn[];
  isLifeTable: boolean;
  /** A column is called "Total", and no other names a sex. */
  saysTotal: boolean;
}

export function figureColumns(columns: HeadedColumn[], around: Surroundings): FigureColumns {
  const headings = columns.map(
    headingReader(
      columns.filter((column) => hasNumbers(column) || !isUnheaded(column)),
      around,
    ),
  );
  const isLifeTable = markLifeTableFunctions(headings);
  const namesSexes = headings.some(({ facts }) => facts.sex);
  for (const heading of headings) {
    const { quantity, sex } = around.given.get(heading.column) ?? {};
    heading.facts = mergeFacts({ sex: heading.isTotal && namesSexes ? 'TOTAL' : undefined }, heading.facts, {
      quantity,
      sex,
    });
    if (around.given.has(heading.column)) heading.isUnknown = heading.isLifeTableFunction = false;
  }
  const verdictOn = judge(headings, around);
  const result: FigureColumns = { figures: [], ignored: [], isLifeTable, saysTotal: false };
  const seen = new Map<string, Heading>();
  for (const heading of headings) {
    const { column, facts } = heading;
    const { index, name } = column;
    const key = JSON.stringify(Object.entries(facts).sort());
    const twin = seen.get(key);
    const verdict =
      twin && !hasNumbers(column) ? { reason: 'It holds codes or remarks.' } : verdictOn(heading);
    if (verdict) {
      result.ignored.push({ index, name, ...verdict });
      continue;
    }
    const words = twin ? [...heading.unknown, ...twin.unknown] : [];
    const word = words.find((each) => heading.unknown.includes(each) !== twin?.unknown.includes(each));
    if (word && !facts.skipped) {
      throw around.refuse(
        `the heading ${quoted(word)} is not understood, and it tells two columns apart. ${synonymAdvice(word, 'female')} Or leave its columns out ${roleAdvice(word, 'IGNORED')}.`,
      );
    }
    seen.set(key, heading);
    result.saysTotal ||= Boolean(heading.isTotal) && !namesSexes;
    result.figures.push({
      index,
      name,
      facts,
      hasGivenQuantity: Boolean(around.given.get(column)?.quantity),
    });
  }
  return result;
}
