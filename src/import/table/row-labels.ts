// Reads the labels at the start of a row: its year, its age, and whose figures it holds.
import { type Country, countryFromLabel, hmdName, isCode } from '../countries.js';
import type { Sheet } from '../formats/sheet.js';
import { type LabelColumn, labelColumn, type Layout, PUBLIC_ROLES } from '../layout/layout.js';
import { meaningOf, parseLabel, synonymAdvice } from '../layout/synonyms.js';
import { quoted, refusal } from '../refusal.js';
import { checkedText, MAX_NAME_LENGTH, oneLine, unguardFormula } from '../text.js';
import { type AgeLabel, isTotal, isUnknown, MAX_AGE, parseAge } from '../vocabulary/ages.js';
import type { LabelRole } from '../vocabulary/column-names.js';
import { type Facts, isDerivedFigure, mergeFacts, parseText } from '../vocabulary/facts.js';
import { normalised } from '../vocabulary/phrases.js';
import { parseSex } from '../vocabulary/sexes.js';
import { LAST_YEAR, parseYear, type YearLabel } from '../vocabulary/years.js';

const LONGEST_NAME_AS_CODE = 30;
const NOT_OF_SUBJECT = ['year', 'age', 'ageWidth', 'isOpen', 'cohort', 'triangle'];
const NO_FACTS: Facts = {};

/** Labels repeat from row to row, so each is parsed once. */
class LabelCache<Label> {
  private readonly byText = new Map<string, Label>();
  private readonly byNumber = new Array<Label | undefined>(LAST_YEAR + 1).fill(undefined);

  constructor(private readonly parse: (text: string) => Label | undefined) {}

  ofText(text: string): Label | undefined {
    const label = this.byText.get(text) ?? this.parse(text);
    if (label) this.byText.set(text, label);
    return label;
  }

  ofCell(sheet: Sheet, column: number): Label | undefined {
    const number = sheet.number(column);
    const whole = number | 0;
    if (whole !== number || whole < 0 || whole > LAST_YEAR) return this.ofText(sheet.text(column));
    return (this.byNumber[whole] ??= this.parse(String(whole)));
  }
}

/** The UN's regions have no ISO code. They go by name, or by number where the name is unwieldy. */
function rowCountry(code: string, name: string, locationId: string): Country | undefined {
  const isUnwieldy = name.length > LONGEST_NAME_AS_CODE && isCode(locationId);
  const given = code || (isUnwieldy ? locationId : '');
  if (given === '') return countryFromLabel(name);
  const country =
    isCode(given) && (given.length <= 3 || given === given.toUpperCase())
      ? { code: given.toUpperCase() }
      : countryFromLabel(given);
  if (!country) return undefined;
  const ownName = oneLine(unguardFormula(name), MAX_NAME_LENGTH);
  return { name: hmdName(country.code), ...country, ...(ownName && { name: ownName }) };
}

const leftOut = (what: string): Facts => ({ skipped: { because: `rows of ${what} were left out.` } });

/** The labels of the sheet's current row. */
export class RowLabels {
  readonly yearColumn?: LabelColumn;
  readonly ageColumn?: LabelColumn;
  private readonly columns: Partial<Record<LabelRole, LabelColumn>>;
  private readonly subjectColumns: LabelColumn[];
  private readonly carriedColumns: LabelColumn[];
  private readonly filters: LabelColumn[];
  private readonly above = new Map<LabelColumn, string>();
  private readonly years: LabelCache<YearLabel>;
  private readonly ages: LabelCache<AgeLabel>;
  private readonly subjects = new Map<string, Facts>();
  private readonly triangles: string[] = [];

  constructor(
    private readonly file: string,
    private readonly sheet: Sheet,
    private readonly layout: Layout,
  ) {
    const { labels, synonyms } = layout;
    // Every sheet's object has the same keys, which keeps the loop over the rows fast.
    const entries = (Object.keys(PUBLIC_ROLES) as LabelRole[]).map((role) => [
      role,
      labelColumn(labels, role),
    ]);
    this.columns = Object.fromEntries(entries);
    [this.yearColumn, this.ageColumn] = [labelColumn(labels, 'year'), labelColumn(labels, 'age')];
    this.subjectColumns = labels.filter(({ role }) => !NOT_OF_SUBJECT.includes(role));
    this.carriedColumns = labels.filter(({ isCarried }) => isCarried);
    this.filters = labels.filter(({ equals }) => equals.length > 0);
    this.years = new LabelCache((text) => parseLabel(text, synonyms, parseYear));
    this.ages = new LabelCache((text) => parseLabel(text, synonyms, parseAge));
  }

  text(column: LabelColumn | undefined): string {
    return column ? this.sheet.text(column.index) || (this.above.get(column) ?? '') : '';
  }

  /** Keeps the row's labels for the empty cells below them. */
  carry(): void {
    for (const column of this.carriedColumns) this.above.set(column, this.text(column));
  }

  /** Whether the row has no label of its own, as a row of headings may not. */
  areAllCarried(): boolean {
    return (
      this.carriedColumns.length > 0 && this.layout.labels.every(({ index }) => this.sheet.text(index) === '')
    );
  }

  private parsed<Label>(column: LabelColumn | undefined, cache: LabelCache<Label>): Label | undefined {
    if (!column) return undefined;
    return column.isCarried ? cache.ofText(this.text(column)) : cache.ofCell(this.sheet, column.index);
  }

  year(): YearLabel | undefined {
    return this.parsed(this.yearColumn, this.years);
  }

  age(): AgeLabel | undefined {
    return this.parsed(this.ageColumn, this.ages);
  }

  passesFilters(): boolean {
    for (const column of this.filters) {
      const text = normalised(this.text(column));
      if (column.equals.some((wanted) => wanted !== text)) return false;
    }
    return true;
  }

  private refuse(cause: string): Error {
    return refusal(this.file, this.sheet.line(), cause);
  }

  /** R's HMDHFDplus and the UN give a group's first age, and say in another column how far it reaches. */
  widened(age: AgeLabel): AgeLabel {
    const { isOpen, ageWidth } = this.columns;
    if (isOpen && /^(true|t|1|yes)$/i.test(this.text(isOpen))) return { age: age.age, width: null };
    if (!ageWidth || !age.isBare) return age;
    const width = this.text(ageWidth);
    if (/^(-1|inf|na|\+|)$/i.test(width)) return { age: age.age, width: null };
    if (/^[1-9]\d*$/.test(width) && age.age + Number(width) <= MAX_AGE + 1)
      return { age: age.age, width: Number(width) };
    throw this.refuse(`${quoted(width)} is not the width of an age group, such as 1 or 5.`);
  }

  /** The row's Lexis triangle, 0 or 1. By cohort, 1 is for those who reach the next age within the year. */
  triangle(year: YearLabel, age: AgeLabel): number {
    const { cohort, triangle } = this.columns;
    if (age.width !== 1) return 0;
    if (cohort) return Number(Number(this.text(cohort)) === year.year - age.age - 1);
    if (!triangle) return 0;
    const text = this.text(triangle);
    if (!this.triangles.includes(text) && this.triangles.push(text) > 2)
      throw this.refuse(`${quoted(text)} is a third kind of Lexis triangle. Give two for each year and age.`);
    return this.triangles.indexOf(text);
  }

  private meaning(role: LabelRole): string {
    return meaningOf(this.text(this.columns[role]), this.layout.synonyms);
  }

  private sexFacts(): Facts {
    if (!this.columns.sex) return {};
    const text = this.text(this.columns.sex);
    const sex = parseLabel(text, this.layout.synonyms, parseSex);
    if (sex) return { sex };
    if (isUnknown(this.meaning('sex'))) return leftOut('unknown sex');
    throw this.refuse(`${quoted(text)} is not a sex. ${synonymAdvice(text, 'female')}`);
  }

  private countryFacts(): Facts {
    if (!this.columns.countryCode && !this.columns.country) return {};
    const [code, name] = [this.meaning('countryCode'), this.meaning('country')];
    const country = rowCountry(code, name, this.text(this.columns.locationId));
    if (country) return { country };
    throw this.refuse(
      `${quoted(code || name)} does not name a country. ${synonymAdvice(code || name, 'DNK')}`,
    );
  }

  private quantityFacts(): Facts {
    const unit = parseText(
      this.meaning('unit')
        .replace(/^ths(_.*)?$/i, 'thousands')
        .replace(/^pc(_.*)?$/i, '%'),
    );
    const { scale } = unit.facts;
    if (scale && new Set(this.layout.figures.map(({ facts }) => facts.quantity)).size > 1) {
      throw this.refuse(
        `the unit is ${quoted(this.meaning('unit'))}, and several columns could have it. Put it in their headings, and remove its column.`,
      );
    }
    if (!this.columns.indicator || this.layout.figures.every(({ facts }) => facts.quantity)) return { scale };
    const text = this.meaning('indicator');
    const { facts, rest, symbol, isLifeTableFunction } = parseText(
      text.replace(/^([demq])$/i, '$1x').replaceAll('_', ' '),
    );
    const isClear = rest === '' || (/\(x/.test(text) && symbol !== undefined && !isDerivedFigure(text));
    // Among the rows of a life table, d(x) and e(x) are not the observed deaths and exposures.
    const isFunction =
      isLifeTableFunction ||
      (/[de]/.test(symbol ?? '') && (/\(x/.test(text) || this.layout.description.isLifeTable));
    if (!isClear || isFunction) return leftOut(quoted(text));
    return mergeFacts(
      { scale },
      { quantity: facts.quantity, scale: facts.scale, countedOn: facts.countedOn, sex: facts.sex },
    );
  }

  private strataFacts(): Facts {
    const textsOf = (role: LabelRole): string[] =>
      this.subjectColumns.filter((column) => column.role === role).map((column) => this.text(column));
    const variant = this.text(this.columns.variant);
    if (isDerivedFigure(variant)) return leftOut(quoted(variant));
    const parts = [
      ...textsOf('subgroup'),
      ...(/^(medium|median|estimates?|)$/i.test(variant) ? [] : [variant]),
    ];
    const isPart = (text: string): boolean => text !== '' && !isTotal(meaningOf(text, this.layout.synonyms));
    // Our own exports have a column called stratum, in which any text is a name.
    const stratum = textsOf('stratum')
      .filter(/^stratum$/i.test(this.columns.stratum?.name ?? '') ? Boolean : isPart)
      .join(', ');
    return {
      stratum: stratum
        ? checkedText(
            unguardFormula(stratum),
            `${this.file}, line ${this.sheet.line()}: the stratum`,
            MAX_NAME_LENGTH,
          )
        : undefined,
      subgroup: parts.length > 0 ? oneLine(parts.filter(isPart).join(', '), MAX_NAME_LENGTH) : undefined,
    };
  }

  /** All that the labels say but the year and the age. Rows that say the same share one object. */
  subject(): Facts {
    if (this.subjectColumns.length === 0) return NO_FACTS;
    let key = '';
    for (const column of this.subjectColumns) key += `${this.text(column)}\0`;
    let facts = this.subjects.get(key);
    if (!facts) {
      facts = mergeFacts(this.quantityFacts(), this.sexFacts(), this.countryFacts(), this.strataFacts());
      this.subjects.set(key, facts);
    }
    return facts;
  }
}
