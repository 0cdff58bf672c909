// Picks countries and populations out of the catalog. All that a filter gives must hold, and order is kept.
import { countryByIso } from '../common/places/iso-countries.js';
import { searchText } from '../common/places/search-text.js';
import type { Sex } from '../mortality/population.js';
import { canonicalId, type Catalog, type Country, type Population } from './catalog.js';

export interface CountryFilter {
  codes?: string[] | null;
  iso?: string[] | null;
  regions?: string[] | null;
  search?: string | null;
}

export interface PopulationFilter {
  ids?: string[] | null;
  countries?: string[] | null;
  sexes?: Sex[] | null;
  regions?: string[] | null;
  search?: string | null;
  /** False leaves out subgroups. */
  strata?: boolean | null;
}

type Predicate<Item> = (item: Item) => boolean;

/** Codes match in any letter case. Without a list, every country matches. */
export function codeFilter(codes: string[] | null | undefined): Predicate<Country> {
  const wanted = codes && new Set(codes.map((code) => code.toUpperCase()));
  return ({ code }) => wanted?.has(code) ?? true;
}

function isoFilter(codes: string[] | null | undefined): Predicate<Country> {
  const wanted = codes && new Set(codes.map(countryByIso));
  return ({ iso }) => !wanted || (iso !== null && wanted.has(iso));
}

/** The UN writes both "Australia/New Zealand" and "Australia and New Zealand". */
const regionKey = (name: string): string => searchText(name.replace('/', ' and '));

function regionFilter(names: string[] | null | undefined): Predicate<Country> {
  const wanted = names && new Set(names.map(regionKey));
  return ({ iso }) => !wanted || (iso?.regions.some((region) => wanted.has(regionKey(region))) ?? false);
}

/** Folding the names would be most of a search's time, so each is folded once for each reading of the catalog. */
const searchTexts = new WeakMap<Country | Population, string>();

/** A line for each thing that can be searched, so that a match cannot run from one into the next. */
function searchTextOf(item: Country | Population): string {
  let text = searchTexts.get(item);
  if (text === undefined) {
    const lines =
      'code' in item
        ? [item.code, item.name]
        : [item.country.code, `${item.country.name} ${item.stratum ?? ''}`];
    searchTexts.set(item, (text = lines.map(searchText).join('\n')));
  }
  return text;
}

/** A whole ISO code matches too: "fr" finds FRATNP by its code, and "dk" finds DNK by its ISO code. */
function searchFilter(search: string | null | undefined): Predicate<Country | Population> {
  const wanted = searchText(search ?? '');
  if (wanted === '') return () => true;
  const named = /^([a-z]{2,3}|\d{3})$/.test(wanted) ? countryByIso(wanted) : undefined;
  return (item) =>
    ('code' in item ? item : item.country).iso === named || searchTextOf(item).includes(wanted);
}

export function filterCountries(catalog: Catalog, { codes, iso, regions, search }: CountryFilter): Country[] {
  const filters = [codeFilter(codes), isoFilter(iso), regionFilter(regions), searchFilter(search)];
  return [...catalog.countries.values()].filter((country) => filters.every((holds) => holds(country)));
}

export function filterPopulations(catalog: Catalog, filter: PopulationFilter): Population[] {
  const { ids, countries, regions, sexes, search, strata } = filter;
  const wantedIds = ids && new Set(ids.map(canonicalId));
  const wantedSexes = sexes && new Set(sexes);
  const matchesSearch = searchFilter(search);
  const matches = (population: Population): boolean =>
    (wantedIds?.has(population.id) ?? true) &&
    (wantedSexes?.has(population.sex) ?? true) &&
    (strata !== false || population.stratum === null) &&
    matchesSearch(population);
  // Loops, since flatMap takes several times as long over thousands of countries.
  const found: Population[] = [];
  for (const { populations } of filterCountries(catalog, { codes: countries, regions })) {
    for (const population of populations) if (matches(population)) found.push(population);
  }
  return found;
}
