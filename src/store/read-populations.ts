import type { DataSource } from 'typeorm';
import type { ReadPopulation } from '../import/types.js';
import { InputError } from '../common/input-error.js';
import { firstFew } from '../mortality/warnings.js';
import {
  canonicalId,
  type Catalog,
  type Population,
  readCatalog,
  readRevisions,
  type Revision,
} from './catalog.js';

/** A population by its id, or all of a country's by its code. */
function populationsNamed({ countries, populations }: Catalog, name: string): Population[] {
  const id = canonicalId(name);
  const country = countries.get(id.split(':')[0]);
  if (!country) {
    const advice =
      countries.size > 0 ? `The codes are ${firstFew([...countries.keys()])}.` : 'The database is empty.';
    throw new InputError(`There is no country ${JSON.stringify(name.split(':')[0])}. ${advice}`);
  }
  if (id === country.code) return country.populations;
  const population = populations.get(id);
  if (population) return [population];
  const ids = firstFew(country.populations.map((each) => each.id));
  throw new InputError(`There is no population ${JSON.stringify(name)}. ${country.code} has ${ids}.`);
}

function revisionOf({ id, revisions }: Population, number: number | undefined): Revision {
  const revision = revisions.find((each) => each.number === (number ?? each.number));
  if (revision) return revision;
  throw new InputError(`${id} has no revision ${number}. Its newest is ${revisions[0].number}.`);
}

/** Stored populations in the form in which they were imported, all from one state of the data. */
export function readStoredPopulations(
  source: DataSource,
  names: string[],
  revisionNumber?: number,
): Promise<ReadPopulation[]> {
  return source.transaction('REPEATABLE READ', async (manager) => {
    const catalog = await readCatalog(manager);
    const populations = new Set(names.flatMap((name) => populationsNamed(catalog, name)));
    const revisions = [...populations].map((population) => revisionOf(population, revisionNumber));
    const data = await readRevisions(manager, revisions);
    return revisions.map(({ population: { country, stratum }, source }, position) => ({
      country: country.code,
      name: country.name,
      stratum,
      source,
      data: data[position]!,
    }));
  });
}
