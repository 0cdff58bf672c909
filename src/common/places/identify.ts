// Which stored places are whole countries. A code alone does not tell: CA may be California, and PRI a pension fund.
import { countryByCode, englishName, ISO_COUNTRIES, type IsoCountry } from './iso-countries.js';
import { searchText } from './search-text.js';

export interface Place {
  code: string;
  /** Its code, where no name was imported. */
  name: string;
  /** The credit of its data. Places that share one were published together. */
  source: string;
}

interface Match {
  country: IsoCountry;
  /** False for a bare two-letter code or a bare name, which states and provinces have too. */
  isCertain: boolean;
}

/** Uncertain matches hold if at least this share of their source's places match. Half the US states' codes do. */
const COUNTRY_LIST_SHARE = 0.75;

/** In use, but in neither ISO 3166 nor the CLDR. */
const OTHER_NAMES: Record<string, string[]> = {
  CIV: ['Ivory Coast'],
  CZE: ['Czech Republic'],
  GBR: ['UK', 'U.K.'],
  NLD: ['Holland'],
  SWZ: ['Swaziland'],
  TUR: ['Turkey'],
  USA: ['U.S.', 'U.S.A.'],
};

/** Words that many names share, so that they are no sign of one country. */
const COMMON_WORDS = /^(and|the|republic|islands?|saint|new|north|northern|south|southern|central|part)$/;

const distinctiveWords = (name: string): string[] =>
  (searchText(name).match(/[\p{L}.]{2,}/gu) ?? []).filter(
    (word) => word !== 'of' && !COMMON_WORDS.test(word),
  );

const englishNames = (country: IsoCountry): string[] => [
  country.isoName,
  englishName(country),
  ...(OTHER_NAMES[country.iso3] ?? []),
];

/** In its own main language, and in the other languages that statistics are most often published in. */
function foreignNames({ iso2 }: IsoCountry): string[] {
  const own = new Intl.Locale(`und-${iso2}`).maximize().language;
  return [own, 'fr', 'es', 'de', 'pt', 'it', 'nl', 'ru', 'zh', 'ar'].flatMap(
    (language) => new Intl.DisplayNames(language, { type: 'region' }).of(iso2) ?? [],
  );
}

function isNameOf(country: IsoCountry, name: string): boolean {
  const words = new Set(distinctiveWords(name));
  const sharesWord = (other: string): boolean => distinctiveWords(other).some((word) => words.has(word));
  return (
    countryByCode(name) === country ||
    englishNames(country).some(sharesWord) ||
    foreignNames(country).some(sharesWord)
  );
}

const letters = (text: string): string => searchText(text).replace(/[^\p{L}\p{N}]/gu, '');

const BY_ENGLISH_NAME = new Map(
  ISO_COUNTRIES.flatMap((country) => englishNames(country).map((name) => [letters(name), country] as const)),
);
// As often the state as the country.
BY_ENGLISH_NAME.delete('georgia');

/** The code and name of a second copy of a country: DNK_UN, "Denmark (UN)". */
export const withSuffix = (code: string, name: string, suffix: string): { code: string; name: string } => ({
  code: code + suffix,
  name: `${name} (${suffix.replace(/^[_.-]+/, '')})`,
});

/** The country of which `withSuffix` made this copy, if it is one. */
export function originalOfCopy({ code, name }: Omit<Place, 'source'>): IsoCountry | undefined {
  const [, plainName, suffix] = /^(.+) \(([A-Z\d][A-Z\d_.-]*)\)$/.exec(name) ?? [];
  if (!suffix || !code.endsWith(suffix)) return undefined;
  const country = countryByCode(code.slice(0, -suffix.length).replace(/[_.-]+$/, ''));
  return country && isNameOf(country, plainName) ? country : undefined;
}

function matchOf(place: Place): Match | undefined {
  const { code, name } = place;
  // Numbers are the codes of districts more often than of countries.
  const byCode = /^\d/.test(code) && name === code ? undefined : countryByCode(code);
  if (byCode && name === code) return { country: byCode, isCertain: code.length > 2 };
  if (byCode) return isNameOf(byCode, name) ? { country: byCode, isCertain: true } : undefined;

  const original = originalOfCopy(place);
  if (original) return { country: original, isCertain: true };
  // An import makes a code from the name where the file has none.
  const byName = letters(code) === letters(name) ? BY_ENGLISH_NAME.get(letters(name)) : undefined;
  return byName && { country: byName, isCertain: false };
}

/** For each place, the country that it is. Null for a fund, a part of a country or a group of countries. */
export function identifyCountries(places: Place[]): (IsoCountry | null)[] {
  const matches = places.map(matchOf);
  const tallies = new Map<string, { places: number; matches: number }>();
  for (const [position, { source }] of places.entries()) {
    const tally = tallies.get(source) ?? { places: 0, matches: 0 };
    tallies.set(source, { places: tally.places + 1, matches: tally.matches + (matches[position] ? 1 : 0) });
  }
  return matches.map((match, position) => {
    const tally = tallies.get(places[position].source)!;
    const holds = match?.isCertain || tally.matches >= COUNTRY_LIST_SHARE * tally.places;
    return match && holds ? match.country : null;
  });
}
