// The UN's World Population Prospects: deaths and exposures of every country, by sex and single age.
import { basename } from 'node:path';
import { InputError } from '../../common/input-error.js';
import { countryByCode, englishName } from '../../common/places/iso-countries.js';
import { searchText } from '../../common/places/search-text.js';
import { range } from '../../math/vectors.js';
import { singleAgesTo } from '../../mortality/ages.js';
import { type PopulationData, ratesFromCounts, SEXES } from '../../mortality/population.js';
import { firstFew } from '../../mortality/warnings.js';
import { unCredit } from '../publishers.js';
import { quoted } from '../refusal.js';
import type { Reading } from '../types.js';
import { discardingDamaged } from './cache.js';
import { baseUrl, get, StatusError } from './http.js';
import { DamagedFile } from './read-lines.js';
import type { DownloadOptions, Selection } from './types.js';
import { readUnFile, type UnCounts, type UnFile, type UnPlace, type UnQuantity, UNREAD } from './un-file.js';
import { unWarnings } from './un-warnings.js';

export type UnPaths = Record<UnQuantity, string>;

const USUAL_URL = 'https://population.un.org/wpp/assets/Excel%20Files/1_Indicator%20(Standard)/CSV_FILES/';
export const UN_FILE_NAMES: UnPaths = {
  deaths: 'WPP2024_DeathsBySingleAgeSex_Medium_1950-2023.csv.gz',
  exposures: 'WPP2024_PopulationExposureBySingleAgeSex_Medium_1950-2023.csv.gz',
};
const REVISION = 2024;
const BY_HAND = 'download the two files from population.un.org/wpp and give them to "graunt import".';

const codeOf = ({ id, iso3 }: UnPlace): string => iso3 ?? `UN_${id}`;

/** By any code that is in use for it, or by its name. */
function isNamedBy(place: UnPlace, text: string): boolean {
  const country = place.iso3 === null ? undefined : countryByCode(place.iso3);
  const names = [codeOf(place), place.id, place.name, ...(country ? [englishName(country)] : [])];
  return (
    (country !== undefined && countryByCode(text) === country) ||
    names.map(searchText).includes(searchText(text))
  );
}

function placeFilter({ codes, groups }: Selection): (place: UnPlace) => boolean {
  const verdicts = new Map<string, boolean>();
  return (place) => {
    if (!verdicts.has(place.id)) {
      const isImplied = place.iso3 === null ? groups : codes.length === 0;
      verdicts.set(place.id, isImplied || codes.some((code) => isNamedBy(place, code)));
    }
    return verdicts.get(place.id)!;
  };
}

const notListed = (codes: string[]): InputError =>
  new InputError(
    `The UN lists no ${firstFew(codes.map(quoted))}. Give ISO codes such as KEN or KE, or a name such as World.`,
  );

/** Every place must have every year and age in both files. Anything less is a file that has lost rows. */
function checkComplete(files: UnFile[], years: number[], openAge: number): void {
  const places = new Map(files.flatMap((file) => [...file.places]));
  for (const { path, places: own } of files) {
    for (const [id, { place }] of places) {
      for (const year of years) {
        const age = own.get(id)?.years.get(year)?.TOTAL.indexOf(UNREAD) ?? 0;
        if (age === -1 || age > openAge) continue;
        throw new DamagedFile(
          [path],
          `it has no row for ${place.name} in ${year} at age ${age}, so it is cut off or changed.`,
        );
      }
    }
  }
}

function axesOf(deaths: UnFile, exposures: UnFile): { years: number[]; openAge: number } {
  const { openAge } = deaths;
  if (openAge === undefined || openAge !== exposures.openAge) {
    throw new DamagedFile([deaths.path, exposures.path], 'they do not end in the same open age group.');
  }
  const seen = new Set(
    [deaths, exposures].flatMap(({ places }) =>
      [...places.values()].flatMap(({ years }) => [...years.keys()]),
    ),
  );
  return { years: range(Math.min(...seen), Math.max(...seen)), openAge };
}

/** The UN rounds each sex and the total separately, so its total is kept: it is closer than the sum of the sexes. */
function dataOf(deaths: UnCounts, exposures: UnCounts, years: number[], openAge: number): PopulationData[] {
  const ages = singleAgesTo(openAge);
  return SEXES.map((sex) => {
    const [died, exposed] = [deaths, exposures].map((counts) =>
      years
        .map((year) => counts.years.get(year)![sex])
        .map((row) => (row.length > ages.length ? row.slice(0, ages.length) : row)),
    );
    return { sex, years, ages, deaths: died, exposures: exposed, rates: ratesFromCounts(died, exposed) };
  });
}

/** The edition, from a file's name, or else from the last year of its estimates. */
function editionOf(path: string, years: number[]): number | undefined {
  const named = /^WPP(\d{4})_/.exec(basename(path))?.[1];
  return named ? Number(named) : years.at(-1) === REVISION - 1 ? REVISION : undefined;
}

export async function readUnFiles(
  paths: UnPaths,
  selection: Selection,
  stage?: DownloadOptions['stage'],
): Promise<Reading> {
  const isWanted = placeFilter(selection);
  const deaths = await readUnFile(paths.deaths, 'deaths', isWanted, stage?.('Reading deaths'));
  const exposures = await readUnFile(paths.exposures, 'exposures', isWanted, stage?.('Reading exposures'));
  const found = [...deaths.places.values(), ...exposures.places.values()].map(({ place }) => place);
  const absent = selection.codes.filter((code) => !found.some((place) => isNamedBy(place, code)));
  if (absent.length > 0) throw notListed(absent);
  if (found.length === 0) throw new DamagedFile(Object.values(paths), 'they hold no country.');

  const { years, openAge } = axesOf(deaths, exposures);
  checkComplete([deaths, exposures], years, openAge);
  const source = unCredit(editionOf(paths.deaths, years));
  const populations = [...deaths.places].flatMap(([id, counts]) =>
    dataOf(counts, exposures.places.get(id)!, years, openAge).map((data) => ({
      country: codeOf(counts.place),
      name: counts.place.name || null,
      stratum: null,
      source,
      data,
    })),
  );
  return {
    populations,
    warnings: unWarnings(populations.map(({ country, data }) => ({ subject: country, deaths: data.deaths }))),
  };
}

async function downloadFile(quantity: UnQuantity, options: DownloadOptions): Promise<string> {
  const name = UN_FILE_NAMES[quantity];
  const url = new URL(name, baseUrl('UN_URL', options.address, USUAL_URL));
  try {
    return await options.cache.file({ url, name }, () =>
      get(url, options, options.stage?.(`Downloading ${quantity}`)),
    );
  } catch (error) {
    if (!(error instanceof StatusError)) throw error;
    throw new InputError(
      `${error.message} The UN may have moved its files. Set UN_URL to their folder, or ${BY_HAND}`,
    );
  }
}

export async function downloadUn(selection: Selection, options: DownloadOptions): Promise<Reading> {
  // A mistyped code should not cost a download. Other names can be checked only against the file.
  const mistyped = selection.codes.filter((code) => /^[a-z]{2,3}$/i.test(code) && !countryByCode(code));
  if (mistyped.length > 0) throw notListed(mistyped);
  const paths = {
    deaths: await downloadFile('deaths', options),
    exposures: await downloadFile('exposures', options),
  };
  return discardingDamaged(
    () => readUnFiles(paths, selection, options.stage),
    `Try again. If it fails the same way the UN has changed its files: update Graunt, or set UN_URL to a folder with the 2024 edition.`,
  );
}
