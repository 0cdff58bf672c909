// Which revision of each population a recipe uses.
import { InputError } from '../../common/input-error.js';
import { populationId, SEXES } from '../../mortality/population.js';
import type { Catalog, Population, Revision } from '../../store/catalog.js';

/** The data as they stood at one version of the catalog. */
export interface Snapshot {
  version: number;
  revisionOf(population: string): Revision | undefined;
}

/** The country's code and the sex match in any letter case. */
export function findPopulation(catalog: Catalog, id: string): Population | undefined {
  const [country, name = '', ...stratum] = id.split(':');
  const sex = SEXES.find((each) => each === name.toUpperCase());
  return (
    sex &&
    catalog.populations.get(
      populationId(country.toUpperCase(), sex, stratum.length ? stratum.join(':') : null),
    )
  );
}

export function needPopulation(catalog: Catalog, id: string, argument: string): Population {
  const population = findPopulation(catalog, id);
  if (population) return population;
  throw new InputError(
    `${argument}: there is no population ${JSON.stringify(id.slice(0, 80))}. An id reads like DNK:FEMALE; the populations query lists them.`,
  );
}

export function needRevision({ id, revisions }: Population, number: number | null | undefined): Revision {
  const revision = revisions.find((each) => each.number === (number ?? revisions[0].number));
  if (revision) return revision;
  throw new InputError(
    `revision: ${id} has no revision ${number}. Choose one from 1 to ${revisions[0].number}.`,
  );
}

/**
 * The last version of the catalog in which `revision` was its population's newest: today's, unless it has been
 * replaced. So an old revision of one sex is read with the matching revision of the other.
 */
export function lastVersionWith(catalog: Catalog, { population, number }: Revision): number {
  const next = population.revisions.find((each) => each.number === number + 1);
  return next ? next.catalogVersion - 1 : catalog.version;
}

/** Undefined where the population had not been imported yet. */
export const revisionAt = ({ revisions }: Population, version: number): Revision | undefined =>
  revisions.find(({ catalogVersion }) => catalogVersion <= version);

/** `pinned` revisions come first. A population that was imported later is read at its first revision. */
export function snapshotAt(catalog: Catalog, version: number, pinned: Revision[] = []): Snapshot {
  return {
    version,
    revisionOf(id) {
      const population = catalog.populations.get(id);
      return (
        pinned.find((each) => each.population.id === id) ??
        (population && (revisionAt(population, version) ?? population.revisions.at(-1)))
      );
    },
  };
}

/** A snapshot that holds these revisions and no others. */
export function snapshotOf(revisions: Revision[], version: number): Snapshot {
  const byId = new Map(revisions.map((each) => [each.population.id, each]));
  return { version, revisionOf: (id) => byId.get(id) };
}
