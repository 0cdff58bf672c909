// Which revision of each population a recipe uses.
import { InputError } from '../../common/input-error.js';
import { populationId, SEXES } from '../../mortality/population.js';
import type { Catalog, Population, Revision } from '../../store/catalog.js';

export type RevisionLookup = (population: string) => Revision | undefined;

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
 * The data as they last stood while `anchor` was its population's newest revision: today's, unless it has been
 * replaced. So an old revision of one sex is set beside the matching revision of the other. `held` come first.
 */
export function revisionsAsOf(catalog: Catalog, anchor: Revision, held: Revision[] = []): RevisionLookup {
  const replacedAt = anchor.population.revisions.find(
    ({ number }) => number === anchor.number + 1,
  )?.catalogVersion;
  return (id) => {
    const revisions = catalog.populations.get(id)?.revisions ?? [];
    return (
      [anchor, ...held].find(({ population }) => population.id === id) ??
      revisions.find(({ catalogVersion }) => catalogVersion < (replacedAt ?? Infinity)) ??
      revisions.at(-1)
    );
  };
}
