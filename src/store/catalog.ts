// The catalog: the stored countries, populations and revisions, without their numbers. It is read whole and kept
// in memory, so that a list or a search needs no query for each item.
import type pg from 'pg';
import type { EntityManager } from 'typeorm';
import { compareText } from '../common/compare-text.js';
import { identifyCountries } from '../common/places/identify.js';
import type { IsoCountry } from '../common/places/iso-countries.js';
import { range } from '../math/vectors.js';
import type { AgeGroup } from '../mortality/ages.js';
import { type PopulationData, type Sex, SEXES } from '../mortality/population.js';
import { CatalogStateRow, type CountryRow, type PopulationRow, RevisionRow } from './entities.js';
import { decodeData, type StoredPopulation } from './surfaces.js';

export interface Country {
  code: string;
  name: string;
  /** Null for what is not a whole country. */
  iso: IsoCountry | null;
  populations: Population[];
}

export interface Population {
  id: string;
  country: Country;
  sex: Sex;
  stratum: string | null;
  /** Newest first, and never empty. */
  revisions: Revision[];
}

export interface Revision {
  population: Population;
  number: number;
  /** The catalog's version after the import that made this revision. */
  catalogVersion: number;
  importedAt: string;
  source: string;
  checksum: string;
  isSumOfSexes: boolean;
  firstYear: number;
  lastYear: number;
  ages: AgeGroup[];
  hasExposures: boolean;
}

export interface Catalog {
  version: number;
  deletions: number;
  /** Both maps are sorted: by code, then stratum, then sex. */
  countries: Map<string, Country>;
  populations: Map<string, Population>;
}

/** A population's id as it is stored. Its code and sex may be given in any letter case, and its stratum may not. */
export const canonicalId = (id: string): string =>
  id.replace(/^[^:]*(:[^:]*)?/, (start) => start.toUpperCase());

/** A population's place in the catalog's order. */
export type SortKey = [code: string, stratum: string, sex: number];

export const sortKey = (code: string, stratum: string | null, sex: Sex): SortKey => [
  code,
  stratum ?? '',
  SEXES.indexOf(sex),
];

export const compareKeys = (left: SortKey, right: SortKey): number =>
  compareText(left[0], right[0]) || compareText(left[1], right[1]) || left[2] - right[2];

const inOrder = (a: PopulationRow, b: PopulationRow): number =>
  compareKeys(sortKey(a.country, a.stratum, a.sex), sortKey(b.country, b.stratum, b.sex));

/** Codes are worked out on reading and are not stored, so countries of any earlier import have them. */
function addIsoCodes(countries: Country[]): void {
  const places = countries.map(({ code, name, populations }) => ({
    code,
    name,
    source: populations[0]?.revisions[0].source ?? '',
  }));
  for (const [position, iso] of identifyCountries(places).entries()) countries[position].iso = iso;
}

/**
 * A hundred single ages for each of 10,000 revisions would be 25 MB of JSON, and take over a second to read.
 * Ages have no gaps, so single ones are sent as their first and last, and each distinct list is built once.
 */
const REVISIONS_SQL = `
  SELECT population, number, catalog_version AS "catalogVersion", imported_at AS "importedAt", source, checksum,
    is_sum_of_sexes AS "isSumOfSexes", first_year AS "firstYear", last_year AS "lastYear",
    has_exposures AS "hasExposures",
    CASE WHEN (ages -> -1 ->> 'age')::numeric - (ages -> 0 ->> 'age')::numeric + 1 = jsonb_array_length(ages)
      THEN jsonb_build_object('first', ages -> 0 -> 'age', 'last', ages -> -1) ELSE ages END::text AS ages
  FROM graunt.revision ORDER BY number DESC`;

type RevisionSummary = Omit<RevisionRow, 'ages' | 'deaths' | 'exposures' | 'rates'> & { ages: string };

function parseAges(json: string): AgeGroup[] {
  const ages: AgeGroup[] | { first: number; last: AgeGroup } = JSON.parse(json);
  if (Array.isArray(ages)) return ages;
  return [...range(ages.first, ages.last.age - 1).map((age) => ({ age, width: 1 })), ages.last];
}

/** Call it where the data cannot change: in a repeatable-read transaction, or under `lockCatalog`. */
export async function readCatalog(manager: EntityManager): Promise<Catalog> {
  const { version, deletions } = await manager.findOneByOrFail(CatalogStateRow, { id: true });
  const catalog: Catalog = { version, deletions, countries: new Map(), populations: new Map() };
  // Plain SQL, since making entities of thousands of rows takes several times as long.
  const countryRows = await manager.query<CountryRow[]>('SELECT code, name FROM graunt.country');
  const populationRows = await manager.query<PopulationRow[]>(
    'SELECT id, country, sex, stratum FROM graunt.population',
  );
  const revisionRows = await manager.query<RevisionSummary[]>(REVISIONS_SQL);
  for (const { code, name } of countryRows.sort((a, b) => compareText(a.code, b.code))) {
    catalog.countries.set(code, { code, name, iso: null, populations: [] });
  }
  for (const row of populationRows.sort(inOrder)) {
    const country = catalog.countries.get(row.country) as Country;
    const population: Population = { ...row, country, revisions: [] };
    country.populations.push(population);
    catalog.populations.set(row.id, population);
  }
  const agesByJson = new Map<string, AgeGroup[]>();
  for (const row of revisionRows) {
    const ages = agesByJson.get(row.ages) ?? parseAges(row.ages);
    agesByJson.set(row.ages, ages);
    const population = catalog.populations.get(row.population) as Population;
    population.revisions.push({ ...row, population, ages, importedAt: row.importedAt.toISOString() });
  }
  addIsoCodes([...catalog.countries.values()]);
  return catalog;
}

export async function catalogVersion(pool: pg.Pool): Promise<number> {
  return (await pool.query<{ version: number }>('SELECT version FROM graunt.catalog_state')).rows[0].version;
}

/** Waits for other changes to the data, and holds them off until the transaction ends. */
export async function lockCatalog(manager: EntityManager): Promise<void> {
  await manager.findOne(CatalogStateRow, { where: { id: true }, lock: { mode: 'pessimistic_write' } });
}

/** The numbers of several revisions, in one query. Null for one that has been deleted meanwhile. */
export async function readStoredRevisions(
  manager: EntityManager,
  revisions: readonly Revision[],
): Promise<(StoredPopulation | null)[]> {
  if (revisions.length === 0) return [];
  const rows = await manager
    .createQueryBuilder(RevisionRow, 'revision')
    .addSelect(['revision.deaths', 'revision.exposures', 'revision.rates'])
    .where(revisions.map(({ population, number }) => ({ population: population.id, number })))
    .getMany();
  return revisions.map(({ checksum, population }) => {
    const row = rows.find((each) => each.checksum === checksum);
    if (!row) return null;
    const { firstYear, lastYear, ages, hasExposures, deaths, exposures, rates } = row;
    return { sex: population.sex, firstYear, lastYear, ages, hasExposures, deaths, exposures, rates };
  });
}

/** As `readStoredRevisions`, decoded. */
export async function readRevisions(
  manager: EntityManager,
  revisions: readonly Revision[],
): Promise<(PopulationData | null)[]> {
  return (await readStoredRevisions(manager, revisions)).map((stored) => stored && decodeData(stored));
}
