import { InputError } from '../../common/input-error.js';
import { populationId, type Sex, SEXES } from '../../mortality/population.js';
import { firstFew } from '../../mortality/warnings.js';
import { checkedCode, hmdName } from '../countries.js';
import type { Notes } from '../notes.js';
import { refusal } from '../refusal.js';
import type { Table } from '../table/table.js';
import { checkedText, MAX_NAME_LENGTH, MAX_SOURCE_LENGTH, oneLine } from '../text.js';
import type { ImportOverrides } from '../types.js';

/** All the tables of one population. */
export interface Bundle {
  id: string;
  country: string;
  sex: Sex;
  stratum: string | null;
  tables: Table[];
}

export const distinct = <Value>(values: (Value | null | undefined)[]): Value[] =>
  [...new Set(values)].filter((value) => value !== undefined && value !== null).sort();

/** GraphQL gives null for an argument that was left out. */
export function checkedOverrides({ country, name, sex, stratum, source }: ImportOverrides): ImportOverrides {
  if (sex && !SEXES.includes(sex)) throw new InputError(`The sex must be one of ${SEXES.join(', ')}.`);
  return {
    country: country == null ? undefined : checkedCode(country),
    name: name == null ? undefined : checkedText(name, 'The name', MAX_NAME_LENGTH),
    sex: sex ?? undefined,
    stratum: stratum == null ? undefined : checkedText(stratum, 'The stratum', MAX_NAME_LENGTH),
    source: source == null ? undefined : checkedText(source, 'The source', MAX_SOURCE_LENGTH),
  };
}

/** An override renames the one thing that the files hold. Where they hold several, it must pick one of them. */
function picked(
  tables: Table[],
  what: string,
  wanted: string | undefined,
  own: (table: Table) => string | undefined,
  notes: Notes,
): Table[] {
  const held = distinct(tables.map(own));
  if (wanted === undefined || held.length <= 1) return tables;
  if (!held.includes(wanted)) {
    throw new InputError(
      `The ${what} was given as ${wanted}, but the files hold several: ${firstFew(held)}. ` +
        `Leave the ${what} out, or give one of those.`,
    );
  }
  const isKept = (table: Table): boolean => (own(table) ?? wanted) === wanted;
  for (const { file } of tables.filter((table) => !isKept(table))) {
    notes.add('ROWS_SKIPPED', file, `only the ${what} ${wanted} was read, as asked.`);
  }
  return tables.filter(isKept);
}

/** Two titles may spell one place in two ways, so a code that was made up from a title yields to the user's. */
const statedCode = ({ country, isHmd }: Table): string | undefined =>
  country?.isDerived && isHmd ? undefined : country?.code;

function withStrata(tables: Table[], overrides: ImportOverrides): Table[] {
  const isOnePlace =
    overrides.country !== undefined && distinct(tables.map(({ subgroup }) => subgroup)).length === 1;
  return tables.map((table) => {
    const parts = [table.stratum, isOnePlace ? undefined : table.subgroup].filter(Boolean);
    return {
      ...table,
      stratum:
        parts.length > 0
          ? parts.reduce((all, part) => oneLine(`${all}, ${part}`, MAX_NAME_LENGTH))
          : undefined,
    };
  });
}

function countryOf(table: Table, codes: string[]): string {
  const code = table.country?.code ?? (codes.length === 1 ? codes[0] : undefined);
  if (code !== undefined) return code;
  throw refusal(
    table.file,
    undefined,
    'it does not say which country it is about. Give the country, as a code such as DNK.',
  );
}

function sexOf(table: Table, overrides: ImportOverrides, notes: Notes): Sex {
  if (!table.sex && !overrides.sex) {
    notes.add(
      'SEX_ASSUMED',
      table.file,
      'no sex is named, so the figures were read as both sexes together (TOTAL).',
    );
  } else if (table.sex && overrides.sex && table.sex !== overrides.sex) {
    notes.add(
      'SEX_OVERRIDDEN',
      table.file,
      `its figures for ${table.sex} were read as ${overrides.sex}, as asked.`,
    );
  }
  return overrides.sex ?? table.sex ?? 'TOTAL';
}

/** Sorts tables by population, in the order of their ids. */
export function bundleTables(all: Table[], overrides: ImportOverrides, notes: Notes): Bundle[] {
  let tables = picked(all, 'country', overrides.country, statedCode, notes);
  tables = picked(tables, 'sex', overrides.sex, ({ sex }) => sex, notes);
  tables = picked(
    withStrata(tables, overrides),
    'stratum',
    overrides.stratum,
    ({ stratum }) => stratum,
    notes,
  );
  const codes = distinct(tables.map(({ country }) => country?.code));
  const hasStrata = new Set(tables.filter(({ stratum }) => stratum).map(({ file }) => file));
  const isPicking =
    overrides.stratum !== undefined && tables.some(({ stratum }) => stratum === overrides.stratum);

  const bundles = new Map<string, Bundle>();
  for (const table of tables) {
    // The total over a file's strata is not the stratum that was picked from it.
    if (isPicking && !table.stratum && hasStrata.has(table.file)) continue;
    const country = overrides.country ?? countryOf(table, codes);
    if (!overrides.country && !table.country) {
      notes.add(
        'COUNTRY_ASSUMED',
        table.file,
        `no country is named, so it was read as ${country}, like the other files.`,
      );
    }
    const sex = sexOf(table, overrides, notes);
    const stratum = overrides.stratum ?? table.stratum ?? null;
    const id = populationId(country, sex, stratum);
    if (!bundles.has(id)) bundles.set(id, { id, country, sex, stratum, tables: [] });
    bundles.get(id)!.tables.push(table);
  }
  if (overrides.name !== undefined && !overrides.country && codes.length > 1) {
    throw new InputError(
      `A name was given, but the files hold several countries: ${firstFew(codes)}. Leave the name out.`,
    );
  }
  return [...bundles.keys()].sort().map((id) => bundles.get(id)!);
}

/** A file's name for its country, unless the user filed it under another country that we know. */
export function countryName({ country, tables }: Bundle, overrides: ImportOverrides): string | null {
  const own = tables.filter((table) => table.country?.code === country || !hmdName(country));
  return overrides.name ?? distinct(own.map((table) => table.country?.name))[0] ?? null;
}
