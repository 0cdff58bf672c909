import { describe, expect, it } from 'vitest';
import { identifyCountries, withSuffix } from '../../src/common/places/identify.js';
import { countryByIso, englishName, ISO_COUNTRIES } from '../../src/common/places/iso-countries.js';
import { searchText } from '../../src/common/places/search-text.js';

/** The ISO codes of places that were imported together. */
const iso3Of = (...places) =>
  identifyCountries(places.map(([code, name = code]) => ({ code, name, source: 'one file' }))).map(
    (country) => country?.iso3 ?? null,
  );

describe('a stored place', () => {
  it.each([
    ['DNK', 'Denmark', 'DNK'],
    ['DNK', undefined, 'DNK'],
    ['SWE', 'Sverige', 'SWE'],
    ['DEU', 'Allemagne', 'DEU'],
    ['USA', 'US', 'USA'],
    ['FRATNP', 'France', 'FRA'],
    ['DEUTNP', 'Germany', 'DEU'],
    ['GBR_NP', 'United Kingdom', 'GBR'],
    ['NZL_NP', 'New Zealand', 'NZL'],
    ['PRK', "Dem. People's Republic of Korea", 'PRK'],
    ['XKX', 'Kosovo (under UNSC res. 1244)', 'XKX'],
    ['EL', undefined, 'GRC'],
    ['NA', 'Namibia', 'NAM'],
    ['KENYA', 'Kenya', 'KEN'],
    ['DNK_UN', 'Denmark (UN)', 'DNK'],
  ])('is a country: %s, %s', (code, name, iso3) => {
    expect(iso3Of([code, name])).toEqual([iso3]);
  });

  it.each([
    ['FRACNP', 'France, civilian population'],
    ['DEUTE', 'East Germany'],
    ['GBRTENW', 'England and Wales'],
    ['NZL_MA', 'New Zealand, Maori'],
    ['PRI', 'Private pensions'],
    ['CA', 'California'],
    ['NC', 'North Carolina'],
    ['GEORGIA', 'Georgia'],
    ['DNK_CPH', 'Copenhagen'],
    ['DNK_1', 'Denmark (Copenhagen)'],
    ['FUND', 'Denmark'],
    ['036', undefined],
    ['CONSTRUCTOR', 'constructor'],
  ])('is none: %s, %s', (code, name) => {
    expect(iso3Of([code, name])).toEqual([null]);
  });

  it('with a bare two-letter code is a country among countries, and none among states', () => {
    expect(iso3Of(['DE'], ['SE'], ['UK'], ['EU28'])).toEqual(['DEU', 'SWE', 'GBR', null]);
    expect(iso3Of(['DE'], ['CA'], ['TX'], ['NY'])).toEqual([null, null, null, null]);
  });

  it('keeps its codes under every suffix', () => {
    for (const suffix of ['_UN', '-2024', 'X']) {
      const copies = ISO_COUNTRIES.map((country) => withSuffix(country.iso3, englishName(country), suffix));
      expect(iso3Of(...copies.map(({ code, name }) => [code, name]))).toEqual(
        ISO_COUNTRIES.map(({ iso3 }) => iso3),
      );
    }
  });
});

describe('the table of countries', () => {
  it('finds one by any code', () => {
    for (const code of ['au', 'AUS', '036', '36']) {
      expect(countryByIso(code)).toMatchObject({ iso2: 'AU', iso3: 'AUS', isoNumeric: '036' });
    }
  });

  it('gives a region to all but Antarctica', () => {
    expect(ISO_COUNTRIES.filter(({ regions }) => regions.length === 0).map(({ iso3 }) => iso3)).toEqual([
      'ATA',
    ]);
    expect(countryByIso('KE').regions).toEqual(['Eastern Africa', 'Sub-Saharan Africa', 'Africa']);
    expect(countryByIso('TW').regions).toEqual(['Eastern Asia', 'Asia']);
  });
});

it('folds text as people type it', () => {
  expect(['Côte d’Ivoire', 'ŁÓDŹ', 'Tromsø', 'İzmir', ' Guinea-Bissau '].map(searchText)).toEqual([
    "cote d'ivoire",
    'lodz',
    'tromso',
    'izmir',
    'guinea bissau',
  ]);
});
