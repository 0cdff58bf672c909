// Reads one of World Population Prospects' two files of counts by single age and sex.
//
// Each has over four million rows, which the general importer would hold in memory. This reader relies on the
// layout: the 101 rows of a place and year begin with the same text, so that text is parsed once for all of them.
import { statSync } from 'node:fs';
import type { Sex } from '../../mortality/population.js';
import { quoted } from '../refusal.js';
import { MAX_NAME_LENGTH, oneLine } from '../text.js';
import type { OnProgress } from './http.js';
import { asUtf8, DamagedFile, readLines } from './read-lines.js';

export type UnQuantity = 'deaths' | 'exposures';

export interface UnPlace {
  /** The UN's LocID: a country's numeric ISO code, or 900 and up for a group. */
  id: string;
  name: string;
  /** Null for a group of countries. */
  iso3: string | null;
}

export interface UnCounts {
  place: UnPlace;
  /** People, not thousands, by year and sex and then by age. NaN where the file has an empty cell. */
  years: Map<number, Record<Sex, Float64Array>>;
}

export interface UnFile {
  path: string;
  /** By LocID. */
  places: Map<string, UnCounts>;
  openAge: number | undefined;
}

/** Marks an age that has had no row yet. */
export const UNREAD = -1;
const MAX_AGE = 100;
const COUNTRY_TYPE = '4';
const PLACE_COLUMNS = ['LocID', 'ISO3_code', 'LocTypeID', 'Location', 'Time', 'MidPeriod'] as const;
const CSV_FIELD = /(?:"((?:[^"]|"")*)"|([^,]*))(?:,|$)/y;

interface Layout {
  quantity: UnQuantity;
  /** How many columns tell the place and year. They come first. */
  placeWidth: number;
  place: Record<(typeof PLACE_COLUMNS)[number], number>;
  /** Positions among the remaining columns. */
  figures: Record<'age' | 'span' | Sex, number>;
  figuresWidth: number;
}

/** The first `count` fields of a CSV line, and where the next begins. */
function leadingFields(line: string, count: number): { fields: string[]; end: number } {
  const fields: string[] = [];
  CSV_FIELD.lastIndex = 0;
  while (fields.length < count) {
    const [, inQuotes, plain] = CSV_FIELD.exec(line)!;
    fields.push(inQuotes?.replaceAll('""', '"') ?? plain);
  }
  return { fields, end: CSV_FIELD.lastIndex };
}

/** Undefined if the header is not that of either file. */
function layoutOf(header: string): Layout | undefined {
  const names = header.replaceAll('"', '').split(',');
  const placeWidth = names.indexOf('AgeGrp');
  const [leading, trailing] = [names.slice(0, placeWidth), names.slice(placeWidth)];
  const prefix = trailing.find((name) => name.endsWith('Female'))?.slice(0, -'Female'.length);
  const place = Object.fromEntries(PLACE_COLUMNS.map((name) => [name, leading.indexOf(name)]));
  const figures = {
    age: trailing.indexOf('AgeGrpStart'),
    span: trailing.indexOf('AgeGrpSpan'),
    FEMALE: trailing.indexOf(`${prefix}Female`),
    MALE: trailing.indexOf(`${prefix}Male`),
    TOTAL: trailing.indexOf(`${prefix}Total`),
  };
  if ([placeWidth, ...Object.values(place), ...Object.values(figures)].includes(-1)) return undefined;
  const quantity = /^death/i.test(prefix!) ? 'deaths' : 'exposures';
  return { quantity, placeWidth, place: place as Layout['place'], figures, figuresWidth: trailing.length };
}

/** Which of the two files this is, if either. The UN's other files of this layout have wider ages, or January's people. */
export async function unQuantityOf(path: string): Promise<UnQuantity | undefined> {
  // A pipe can be read only once.
  if (!statSync(path).isFile()) return undefined;
  try {
    for await (const [header, , secondRow] of readLines(path)) {
      const layout = secondRow === undefined ? undefined : layoutOf(header);
      if (!layout) return undefined;
      const { fields } = leadingFields(secondRow, layout.placeWidth + layout.figuresWidth);
      const isSingleAge = fields[layout.placeWidth + layout.figures.span] === '1';
      return isSingleAge && fields[layout.place.MidPeriod].endsWith('.5') ? layout.quantity : undefined;
    }
  } catch (error) {
    if (!(error instanceof DamagedFile)) throw error;
  }
  return undefined;
}

class UnFileReader implements UnFile {
  readonly places = new Map<string, UnCounts>();
  openAge: number | undefined;
  lineNumber = 0;
  private layout: Layout | undefined;
  /** The text with which the rows of the present place and year begin. */
  private prefix = '\n';
  /** Undefined while a place that is not wanted goes by. */
  private counts: Record<Sex, Float64Array> | undefined;

  constructor(
    readonly path: string,
    private readonly quantity: UnQuantity,
    private readonly isWanted: (place: UnPlace) => boolean,
  ) {}

  private damaged(problem: string): DamagedFile {
    return new DamagedFile([this.path], problem, this.lineNumber);
  }

  read(line: string): void {
    this.lineNumber++;
    if (line === '') return;
    if (!this.layout) return this.readHeader(line);
    // Comparing a slice is several times faster than startsWith.
    if (line.slice(0, this.prefix.length) !== this.prefix) this.readPlace(line, this.layout);
    if (this.counts) this.readFigures(line.slice(this.prefix.length), this.layout, this.counts);
  }

  private readHeader(line: string): void {
    this.layout = layoutOf(line);
    if (this.layout?.quantity === this.quantity) return;
    throw this.damaged(
      `it lacks the columns of the UN's ${this.quantity} by single age and sex. It begins ${quoted(line)}.`,
    );
  }

  private readPlace(line: string, { placeWidth, place: columns }: Layout): void {
    const { fields, end } = leadingFields(line, placeWidth);
    const [id, iso3, year] = [fields[columns.LocID], fields[columns.ISO3_code], fields[columns.Time]];
    const isCountry = fields[columns.LocTypeID] === COUNTRY_TYPE;
    if (
      end === line.length ||
      !/^\d{1,9}$/.test(id) ||
      !/^\d{4}$/.test(year) ||
      (isCountry && !/^[A-Z]{3}$/.test(iso3))
    ) {
      throw this.damaged(`the row ${quoted(line)} lacks a place, a year or its figures.`);
    }
    this.prefix = line.slice(0, end);
    const name = oneLine(asUtf8(fields[columns.Location]), MAX_NAME_LENGTH);

    const place = { id, name, iso3: isCountry ? iso3 : null };
    this.counts = this.isWanted(place) ? this.countsFor(place, Number(year)) : undefined;
  }

  private countsFor(place: UnPlace, year: number): Record<Sex, Float64Array> {
    if (!this.places.has(place.id)) this.places.set(place.id, { place, years: new Map() });
    const { years } = this.places.get(place.id)!;
    const unread = (): Float64Array => new Float64Array(MAX_AGE + 1).fill(UNREAD);
    if (!years.has(year)) years.set(year, { FEMALE: unread(), MALE: unread(), TOTAL: unread() });
    return years.get(year)!;
  }

  private readFigures(
    text: string,
    { figures, figuresWidth }: Layout,
    counts: Record<Sex, Float64Array>,
  ): void {
    const cells = (text.includes('"') ? text.replaceAll('"', '') : text).split(',');
    const age = Number(cells[figures.age]);
    const isOpen = cells[figures.span] === '-1';
    if (isOpen) this.openAge ??= age;
    const isSoundAge = isOpen ? age === this.openAge : cells[figures.span] === '1' && age !== this.openAge;
    if (cells.length !== figuresWidth || !isSoundAge || counts.TOTAL[age] === undefined) {
      throw this.damaged(`${quoted(text)} is not a single age or the open one, with a figure for each sex.`);
    }
    this.setCount(counts.FEMALE, age, cells[figures.FEMALE]);
    this.setCount(counts.MALE, age, cells[figures.MALE]);
    this.setCount(counts.TOTAL, age, cells[figures.TOTAL]);
  }

  private setCount(counts: Float64Array, age: number, thousands: string): void {
    // Rounded, since 1.001 * 1000 is not quite 1001.
    const count = thousands === '' ? NaN : Math.round(Number(thousands) * 1e9) / 1e6;
    if (thousands !== '' && !(count >= 0 && count < Infinity))
      throw this.damaged(`${quoted(thousands)} is not a count.`);
    // A group may be listed twice, under two parents.
    if (counts[age] !== UNREAD && !Object.is(counts[age], count)) {
      throw this.damaged('this place, year and age already had another figure.');
    }
    counts[age] = count;
  }
}

export async function readUnFile(
  path: string,
  quantity: UnQuantity,
  isWanted: (place: UnPlace) => boolean,
  onProgress?: OnProgress,
): Promise<UnFile> {
  const reader = new UnFileReader(path, quantity, isWanted);
  for await (const lines of readLines(path, onProgress)) for (const line of lines) reader.read(line);
  if (reader.lineNumber < 2) throw new DamagedFile([path], 'it holds no rows.');
  return reader;
}
