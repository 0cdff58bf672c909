// Which countries a download may overwrite. docs/sources.md has the rules as a table.
import { originalOfCopy } from '../common/places/identify.js';
import { countryByIso } from '../common/places/iso-countries.js';
import { isSample, type Publisher, publisherOf } from '../import/publishers.js';
import type { ReadPopulation } from '../import/types.js';
import type { Warning } from '../mortality/warnings.js';
import type { Catalog, Country } from './catalog.js';

export interface DownloadRule {
  publisher: Publisher;
  /** Overwrites other sources' data after all. */
  replace: boolean;
}

const SUGGESTED_SUFFIXES: Record<Publisher, string> = { UN: '_UN', EUROSTAT: '_EU', HMD: '_HMD' };

/** A download writes no strata, so they count only in a country that has nothing else. */
function sourcesOf({ populations }: Country): string[] {
  const whole = populations.filter(({ stratum }) => stratum === null);
  return (whole.length > 0 ? whole : populations).map(({ revisions }) => revisions[0].source);
}

function mayOverwrite(source: string, publisher: Publisher): boolean {
  if (isSample(source) || publisherOf(source) === publisher) return true;
  // Scripts rely on --hmd to replace what was imported from files.
  return publisher === 'HMD' && publisherOf(source) === undefined;
}

/** The stored country that a code stands for. The UN's FRA is the HMD's FRATNP, and a map must not get both. */
function storedCountry({ countries }: Catalog, code: string, publisher: Publisher): Country | undefined {
  // The HMD's codes are typed by the user, who expects to find the data under them.
  if (countries.has(code) || publisher === 'HMD') return countries.get(code);
  const iso = countryByIso(code);
  const same = [...countries.values()].filter((country) => country.iso === iso && !originalOfCopy(country));
  return (
    same.find((country) => sourcesOf(country).every((source) => mayOverwrite(source, publisher))) ?? same[0]
  );
}

/** The populations that the download may store, under the codes that their countries already have. */
export function respectOtherSources(
  catalog: Catalog,
  downloaded: ReadPopulation[],
  { publisher, replace }: DownloadRule,
): { populations: ReadPopulation[]; warnings: Warning[] } {
  const kept = new Set<string>();
  const populations = downloaded.flatMap((population) => {
    const stored = storedCountry(catalog, population.country, publisher);
    if (!stored) return [population];
    if (replace || sourcesOf(stored).every((source) => mayOverwrite(source, publisher))) {
      return [{ ...population, country: stored.code }];
    }
    kept.add(stored.code);
    return [];
  });
  if (kept.size === 0) return { populations, warnings: [] };
  const message = `${[...kept].sort().join(', ')}: left alone, as the stored data are from another source. Add --replace to replace them, or --suffix ${SUGGESTED_SUFFIXES[publisher]} to keep both.`;
  return { populations, warnings: [{ code: 'COUNTRIES_LEFT_ALONE', message }] };
}
