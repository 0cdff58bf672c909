// Eurostat's deaths by age (demo_magec) and populations on 1 January (demo_pjan).
import { InputError } from '../../common/input-error.js';
import { countryByCode, englishName, ISO_COUNTRIES } from '../../common/places/iso-countries.js';
import { SEXES } from '../../mortality/population.js';
import { firstFew } from '../../mortality/warnings.js';
import { Notes } from '../notes.js';
import { EUROSTAT_CREDIT } from '../publishers.js';
import { quoted } from '../refusal.js';
import type { Reading, ReadPopulation } from '../types.js';
import { discardingDamaged } from './cache.js';
import { type DataSet, downloadTable } from './eurostat-api.js';
import { type EurostatTable, readEurostatFile } from './eurostat-file.js';
import { eurostatPopulation } from './eurostat-population.js';
import { StatusError } from './http.js';
import type { DownloadOptions, Selection } from './types.js';

/** Where Eurostat departs from ISO's two-letter codes. */
const OWN_CODES: Record<string, string> = { GR: 'EL', GB: 'UK' };
/** Other extents of Germany and France, imported only when named. */
const VARIANTS: Record<string, string> = { DE_TOT: 'Germany, East and West', FX: 'Metropolitan France' };
const GROUP_CODE = /^(EU|EA|EEA|EFTA)[\d_A-Z]*$/;
/** Before this year, DE is West Germany alone. */
const UNITED_GERMANY = 1991;
/** Eurostat's neighbours that the UN counts as Asia. */
const BEYOND_EUROPE = ['ARM', 'AZE', 'CYP', 'GEO', 'TUR'];

const TOO_LARGE = 413;
/** Eurostat's answers to a code that it lacks, and to one without data. */
const NO_SUCH_DATA = [400, 404];

function geoOf(code: string): string {
  const upper = code.toUpperCase();
  if (Object.hasOwn(VARIANTS, upper) || GROUP_CODE.test(upper)) return upper;
  const iso2 = countryByCode(code)?.iso2;
  if (iso2) return OWN_CODES[iso2] ?? iso2;
  throw new InputError(
    `${quoted(code)} is not a country's code. Give ISO codes such as SE or SWE, or one of Eurostat's such as EU27_2020.`,
  );
}

const isCountry = (geo: string): boolean => geo.length === 2 && countryByCode(geo) !== undefined;

/** A country is stored under its three-letter ISO code, as the UN's and most of the HMD's are. */
function identityOf(geo: string): { country: string; name: string | null } {
  const country = isCountry(geo) ? countryByCode(geo) : undefined;
  return country
    ? { country: country.iso3, name: englishName(country) }
    : { country: geo, name: VARIANTS[geo] ?? null };
}

async function fetchTable(
  dataSet: DataSet,
  geo: string | undefined,
  options: DownloadOptions,
): Promise<EurostatTable> {
  const path = await downloadTable(dataSet, geo, options);
  return discardingDamaged(
    () => readEurostatFile(path),
    'Try again. If it fails the same way, check EUROSTAT_URL or update Graunt.',
  );
}

/** One request at a time, as Eurostat asks. A place without data is left out. */
async function fetchPlaces(
  dataSet: DataSet,
  geos: string[],
  options: DownloadOptions,
): Promise<EurostatTable> {
  const table: EurostatTable = new Map();
  for (const geo of new Set(geos.includes('DE') ? [...geos, 'DE_TOT'] : geos)) {
    try {
      const counts = (await fetchTable(dataSet, geo, options)).get(geo);
      if (counts) table.set(geo, counts);
    } catch (error) {
      if (!(error instanceof StatusError && NO_SUCH_DATA.includes(error.status))) throw error;
    }
  }
  return table;
}

async function fetchSelection(
  dataSet: DataSet,
  geos: string[],
  groups: boolean,
  options: DownloadOptions,
): Promise<EurostatTable> {
  if (geos.length > 0 && !groups) return fetchPlaces(dataSet, geos, options);
  try {
    return await fetchTable(dataSet, undefined, options);
  } catch (error) {
    if (!(error instanceof StatusError && error.status === TOO_LARGE)) throw error;
    if (groups)
      throw new InputError(
        'Eurostat finds the whole table too large to send. Name the groups, as in --eurostat EU27_2020.',
      );
    const european = ISO_COUNTRIES.filter(
      ({ iso3, regions }) => regions.includes('Europe') || BEYOND_EUROPE.includes(iso3),
    );
    return fetchPlaces(
      dataSet,
      european.map(({ iso2 }) => geoOf(iso2)),
      options,
    );
  }
}

/** Gives DE the whole of Germany in every year. Else 1990's deaths would be the West's, and its exposure half of both. */
function uniteGermany(table: EurostatTable, notes: Notes): void {
  for (const sex of SEXES) {
    const germany = table.get('DE')?.[sex];
    for (const year of [...(germany?.keys() ?? [])].filter((each) => each < UNITED_GERMANY)) {
      const whole = table.get('DE_TOT')?.[sex].get(year);
      if (whole) germany!.set(year, whole);
      else germany!.delete(year);
      notes.add(
        'ROWS_SKIPPED',
        'DEU',
        `before ${UNITED_GERMANY} Eurostat's DE is West Germany, so those years are taken from DE_TOT, or left out.`,
      );
    }
  }
}

function populationsOf(
  geo: string,
  deaths: EurostatTable,
  januaries: EurostatTable,
  notes: Notes,
): ReadPopulation[] {
  const identity = identityOf(geo);
  return SEXES.flatMap((sex) => {
    const [died, alive] = [deaths, januaries].map((table) => table.get(geo)?.[sex] ?? new Map());
    const data = eurostatPopulation(sex, died, alive, (code, remark) =>
      notes.add(code, identity.country, remark),
    );
    return data ? [{ ...identity, stratum: null, source: EUROSTAT_CREDIT, data }] : [];
  });
}

async function fetchBoth(
  named: string[],
  groups: boolean,
  options: DownloadOptions,
): Promise<EurostatTable[]> {
  try {
    return [
      await fetchSelection('demo_magec', named, groups, options),
      await fetchSelection('demo_pjan', named, groups, options),
    ];
  } catch (error) {
    if (!(error instanceof StatusError)) throw error;
    throw new InputError(
      `${error.message} Nothing was stored. If Eurostat has moved its API, set EUROSTAT_URL to the new address.`,
    );
  }
}

export async function downloadEurostat(
  { codes, groups }: Selection,
  options: DownloadOptions,
): Promise<Reading> {
  const named = [...new Set(codes.map(geoOf))];
  const [deaths, januaries] = await fetchBoth(named, groups, options);
  const isImplied = (geo: string): boolean =>
    isCountry(geo) ? named.length === 0 : groups && GROUP_CODE.test(geo);
  const geos = [...new Set([...named, ...[...deaths.keys()].filter(isImplied)])];

  const notes = new Notes();
  if (geos.includes('DE')) for (const table of [deaths, januaries]) uniteGermany(table, notes);
  const byGeo = new Map(geos.map((geo) => [geo, populationsOf(geo, deaths, januaries, notes)]));
  const empty = geos.filter((geo) => byGeo.get(geo)!.length === 0);
  const refused = empty.filter((geo) => named.includes(geo));
  if (refused.length > 0 || empty.length === geos.length) {
    throw new InputError(
      `Eurostat has no deaths and populations by single age for ${firstFew(refused) || 'any country'}. Nothing was stored. Check the code and EUROSTAT_URL, or try --un.`,
    );
  }
  for (const geo of empty) {
    notes.add(
      'POPULATIONS_SKIPPED',
      identityOf(geo).country,
      'not imported, as no year has both deaths and populations by single age.',
    );
  }
  return { populations: [...byGeo.values()].flat(), warnings: notes.warnings() };
}
