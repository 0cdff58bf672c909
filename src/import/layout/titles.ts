// What a block's titles, its sheet's name and its file's name say about its figures.
import type { Sex } from '../../mortality/population.js';
import { type Country, countryFromLabel, findHmdCountry } from '../countries.js';
import { eurostatQuantity } from '../formats/eurostat.js';
import { COHORT_DATA, describeHmd } from '../formats/hmd.js';
import { describeWonder } from '../formats/wonder.js';
import type { Notes } from '../notes.js';
import { baseName, plainWords } from '../text.js';
import type { TableQuantity } from '../types.js';
import { isTotal, isUnknown, parseAge } from '../vocabulary/ages.js';
import { columnName } from '../vocabulary/column-names.js';
import { type Facts, mergeFacts, type ParsedText, parseText } from '../vocabulary/facts.js';
import { mentions, normalised, pattern } from '../vocabulary/phrases.js';
import { parseSex, takeSex } from '../vocabulary/sexes.js';
import { takeScale } from '../vocabulary/units.js';
import { parseYear, takeCountDate } from '../vocabulary/years.js';
import { saysDashIsWithheld } from './footnotes.js';
import type { Description, TitleUnit } from './layout.js';
import { isAgeInWords } from './row-kinds.js';

const BY_COHORT =
  /\bcohort (life ?tables?|(death |mortality )?rates|[mq]x)\b|\bby (birth )?cohort$|(kohorten|generationen)sterbetafel/;
const EXTENSIONS = /(\.(csv|tsv|txt|dat|xlsx|ods|px|json|gz))+$/i;
/** A longer line is a note, whose words need not be about this table. */
const LONGEST_TITLE = 250;

/** Where a sheet comes from. */
export interface Origin {
  path: string;
  sheet?: string;
  /** Lines that other sheets of the workbook have too. They say less about this one than its name. */
  sharedTitles?: Set<string>;
  footer: string[];
}

/** Without "Last updated 1 January 2024", whose date is not that of the figures. */
function withoutPublication(line: string): string {
  const text = normalised(line);
  const at = text.search(pattern('<published>|©'));
  return at < 0 ? line : text.slice(0, at);
}

/** A line such as "Sex: Males" or "Age class: 5 years", as Eurostat's workbooks have above each sheet. */
export function namedFacts(line: string): Facts | undefined {
  const [, name, value] = /^([^:=]{1,50}?)(?: \[\w+\])?[:=] ?(.+?)(?: \[[\w-]+\])?$/.exec(line) ?? [];
  const role = name && columnName(name)?.role;
  if (role === 'sex' && isUnknown(value))
    return { skipped: { because: 'figures of unknown sex were left out.' } };
  if (role === 'sex' && parseSex(value)) return { sex: parseSex(value) };
  if (role === 'year' && parseYear(value)) return { year: parseYear(value) };
  if (role === 'country' || role === 'countryCode') return { country: countryFromLabel(value) };
  if (role !== 'age') return undefined;
  if (isTotal(value) || isUnknown(value)) return { skipped: isTotal(value) ? 'TOTAL' : 'UNKNOWN_AGE' };
  return parseAge(value) && { age: parseAge(value) };
}

const segmentsOf = (line: string): string[] => line.split(/[;:()]|,(?!\d)| - /);

/** A part of a line that names a sex and nothing else. "Figures for males were revised" does not. */
function sexInSegment(line: string): Sex | undefined {
  const parts = segmentsOf(line).map(parseText);
  const sexes = parts.filter(({ rest }) => rest === '').flatMap(({ facts }) => facts.sex ?? []);
  return new Set(parts.flatMap(({ facts }) => facts.sex ?? [])).size === 1 ? sexes[0] : undefined;
}

/** In English, "man" is a word in "Isle of Man". */
const sexAnywhere = (line: string): Sex | undefined =>
  takeSex(normalised(line.replace(/([a-z])([A-Z])/g, '$1 $2').replace(/\bman\b/gi, '')))[0];

/** Undefined where the text names none, or several. */
function quantityOf({ facts, quantities, symbol }: ParsedText): TableQuantity | undefined {
  if (symbol && /[mql]/i.test(symbol)) return facts.quantity;
  // "Probability of dying per 100,000 survivors" names no survivors, but "Deaths and population" names two.
  const [first, ...others] = quantities;
  const isOne = others.every((other) => other === 'UNDATED_POPULATION' && first !== 'DEATHS');
  return !isOne ? undefined : symbol ? first : facts.quantity;
}

/** The first line that names one. A bare "Population" may be no more than the office's topic. */
function quantityIn(lines: ParsedText[]): TableQuantity | undefined {
  const [first, ...others] = lines.flatMap((line) => quantityOf(line) ?? []);
  if (first !== 'UNDATED_POPULATION') return first;
  return others.every((other) => other === first || other === 'EXPOSURES')
    ? (others.find((other) => other !== first) ?? first)
    : undefined;
}

/** "Average deaths" and "deaths per year" do. The mean of "deaths and mean population" is the population's alone. */
function saysAveraged(line: string): boolean {
  const ofOthers =
    '<meanPopulation>|<mean> (<filler> )*(<population>|<age>)|(<population>|<age>)[ (]+(<filler> )*<mean>|mid.?year';
  const rest = normalised(line).replace(new RegExp(pattern(ofOthers), 'g'), ' ');
  return (
    mentions(rest, 'deaths') &&
    pattern('<mean>|averages|<deaths> (per|pro|je|pr\\.?) (year|annum|jahr|jaar|ar)\\b').test(rest)
  );
}

function unitsIn(line: string): TitleUnit[] {
  if (takeScale(normalised(line))[0] === undefined) return [];
  const [whole, ...parts] = [line, ...line.split(/;|,(?!\d)/)].map(parseText);
  const named = parts.filter(({ facts, quantities }) => facts.scale && quantities.length > 0);
  return (named.length > 0 ? named : [whole]).flatMap(({ facts, quantities, rest }) => {
    const all = [...new Set([...quantities, ...(facts.quantity ? [facts.quantity] : [])])];
    return facts.scale ? { scale: facts.scale, text: line, quantities: all, isAlone: rest === '' } : [];
  });
}

/** A file called denmark.csv or DNK_deaths.csv, but not denmark-diabetes.csv or est.csv. */
function countryIn(name: string): Country | undefined {
  const rest = takeSex(plainWords(name))[1]
    .replace(/\b(deaths|exposures?|population|rates?|mortality|data|totals?|persons|[mq]x|\d+)\b/g, '')
    .trim();
  return rest.length > 3 || name.includes(rest.toUpperCase()) ? findHmdCountry(rest) : undefined;
}

/** PxWeb gives the unit and the day of a count below the table. A date with a year there is about something else. */
function footerClues(footer: string[]): { units: TitleUnit[]; facts: Facts } {
  const isUnitName = (line = ''): boolean => columnName(line.split(':')[0])?.role === 'unit';
  const unitLines = footer.filter(
    (line, row) => isUnitName(line) || (isUnitName(footer[row - 1]) && footer[row - 1].endsWith(':')),
  );
  const phrases = footer.flatMap((line) => normalised(line).split(/[#;]|(?<=[a-z]{3})\. /));
  const dates = phrases
    .filter((text) => !/\d{4}/.test(text) && /\d/.test(text))
    .map((text) => takeCountDate(text)[0]);
  const distinct = new Set(dates.filter((date) => date === 'JANUARY' || date === 'DECEMBER'));
  return {
    units: unitLines.flatMap(unitsIn),
    facts: { countedOn: distinct.size === 1 ? [...distinct][0] : undefined },
  };
}

function describeLines(titles: string[], { path, sheet = '', sharedTitles, footer }: Origin): Description {
  const name = baseName(path).replace(EXTENSIONS, '');
  const lines = titles.filter(({ length }, row) => row === 0 || length <= LONGEST_TITLE);
  const [own, shared] = [false, true].map((isShared) =>
    lines.filter((line) => Boolean(sharedTitles?.has(line)) === isShared).map(withoutPublication),
  );
  const all = [...lines.map(withoutPublication), sheet, name.replace(/(?<=\D)[_.]|[_.](?=\D)/g, ' ')];
  const bySpecificity = [...own, sheet, ...shared, all.at(-1)!];
  const parsed = new Map(all.map((line) => [line, parseText(line)]));
  const isProminent = (line: string): boolean => line === all[0] || all.indexOf(line) >= lines.length;
  const yearSource = bySpecificity.find((line) => parsed.get(line)?.facts.year);
  const dated = [...parsed.values()].find(
    ({ facts, quantities, rest }) =>
      facts.countedOn &&
      (quantities.some((each) => /POPULATION|EXPOSURES/.test(each)) ||
        (quantities.length === 0 && (facts.countedOn !== 'MID_YEAR' || rest === ''))),
  );
  const quantity =
    eurostatQuantity(path) ??
    quantityIn(
      [sheet, ...all].filter((line, at) => at > 0 || own.length === 0).map((line) => parsed.get(line)!),
    );
  const isAverageDeaths =
    quantity === 'DEATHS' &&
    [...parsed.values()].some(({ facts }) => facts.quantity === 'DEATHS' && facts.countedOn === 'MID_YEAR');
  const below = footerClues(footer);
  const units = all.slice(0, -1).flatMap(unitsIn);
  const facts: Facts = {
    quantity,
    countedOn: isAverageDeaths ? 'MID_YEAR' : dated?.facts.countedOn,
    year: parsed.get(yearSource!)?.facts.year,
    sex: bySpecificity
      .map((line) => (isProminent(line) ? sexAnywhere(line) : sexInSegment(line)))
      .find(Boolean),
    age: isAgeInWords(sheet) ? parseAge(sheet) : undefined,
    country: countryIn(sheet) ?? countryIn(name),
  };
  const saysTotal = [sheet, ...own].some((line) => line !== '' && isTotal(line));
  return {
    facts: mergeFacts(
      below.facts,
      { sex: saysTotal ? 'TOTAL' : undefined },
      facts,
      ...lines.map((line) => namedFacts(line) ?? {}),
    ),
    units: units.length > 0 ? units : below.units,
    yearSource,
    isAveraged: lines.some(saysAveraged),
    isDashWithheld: saysDashIsWithheld([...titles, ...footer]),
    isLifeTable: all.some((line) => mentions(normalised(line), 'lifeTable')),
    isAgeReached: all.some((line) => mentions(normalised(line), 'ageReached')),
    useless: [all[0], sheet, name].some((line) => BY_COHORT.test(plainWords(line))) ? COHORT_DATA : undefined,
  };
}

/** A later block keeps what the first one's titles say, but not their unit or date if it holds something else. */
function inherited(own: Description, first: Description, ownLines: Description): Description {
  const { quantity } = ownLines.facts;
  const isOther = quantity !== undefined && quantity !== first.facts.quantity;
  const { sex, year, country } = first.facts;
  return {
    ...first,
    facts: mergeFacts(own.facts, isOther ? { sex, year, country } : first.facts, ownLines.facts),
    units: ownLines.units.length > 0 || isOther ? ownLines.units : first.units,
    yearSource: ownLines.yearSource ?? first.yearSource,
  };
}

/** `first` describes the first block of the sheet, if this is a later one. */
export function describe(titles: string[], origin: Origin, notes: Notes, first?: Description): Description {
  if (first) {
    const lines = describeLines(titles, { path: '', footer: [] });
    return inherited(describeLines(titles, origin), first, lines);
  }
  const title = titles.find((line) => /\p{L}/u.test(line));
  const shown = { title: title?.replace(/,$/, '') };
  const hmd = describeHmd(origin.path, title ?? '', notes);
  if (hmd) return { ...shown, ...hmd };
  const own = describeLines(titles, origin);
  return { ...shown, ...own, ...describeWonder(origin.footer) };
}
