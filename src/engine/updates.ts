import type { Population } from '../store/catalog.js';
import { CATALOG_CHANNEL } from '../store/session.js';
import { Notifier } from './notifier.js';
import type { Engine } from './engine.js';

/**
 * Yields a population for each revision made after catalog version `since`. A notification only prompts a read of
 * the catalog, so none can be lost, and nothing piles up behind a slow listener.
 */
export async function* updatedPopulations(
  { session, datasets }: Engine,
  since: number,
  signal: AbortSignal,
): AsyncGenerator<Population, void> {
  const changed = new Notifier();
  session.on(CATALOG_CHANNEL, changed.notify).on('reconnected', changed.notify);
  try {
    while (!signal.aborted) {
      const seen = changed.count;
      const catalog = await datasets.catalog().catch(() => null);
      if (catalog && catalog.version > since) {
        const revisions = [...catalog.populations.values()].flatMap((population) => population.revisions);
        const fresh = revisions.filter(({ catalogVersion }) => catalogVersion > since);
        since = catalog.version;
        for (const { population } of fresh.sort((a, b) => a.catalogVersion - b.catalogVersion))
          yield population;
      }
      await changed.wait(seen, { signal, milliseconds: catalog ? undefined : 1000 });
    }
  } finally {
    session.off(CATALOG_CHANNEL, changed.notify).off('reconnected', changed.notify);
  }
}
