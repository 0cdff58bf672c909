import DataLoader from 'dataloader';
import { LRUCache } from 'lru-cache';
import { InputError } from '../common/input-error.js';
import {
  type Catalog,
  catalogVersion,
  readCatalog,
  readStoredRevisions,
  type Revision,
} from '../store/catalog.js';
import type { Database } from '../store/database.js';
import type { StoredPopulation } from '../store/surfaces.js';
import type { Memo } from './memo.js';

const CACHE_BYTES = 64 * 2 ** 20;

const keyOf = ({ population, checksum }: Revision): string => `${population.sex} ${checksum}`;

/** Caches the catalog, and the numbers of the revisions in use. */
export class DatasetCache {
  private latest: Catalog | null = null;
  private loading: { version: number; catalog: Promise<Catalog> } | null = null;
  // Requests that arrive together share one version check, and at most one read of the catalog.
  private readonly catalogs = new DataLoader<0, Catalog>(
    async (calls) => Array<Catalog>(calls.length).fill(await this.refresh()),
    { cache: false },
  );
  private readonly revisions = new DataLoader<Revision, StoredPopulation | null>(
    (revisions) => readStoredRevisions(this.database.source.manager, revisions),
    { cache: false, maxBatchSize: 50 },
  );
  private readonly cache = new LRUCache<string, StoredPopulation, Revision>({
    maxSize: CACHE_BYTES,
    sizeCalculation: ({ ages, deaths, exposures, rates }) =>
      [deaths, exposures, rates].reduce((total, bytes) => total + (bytes?.length ?? 0), 50 * ages.length),
    fetchMethod: (_key, _stale, { context }) => this.read(context),
    ignoreFetchAbort: true,
  });

  constructor(
    private readonly database: Database,
    private readonly memo: Memo,
  ) {}

  /** Includes every import that was committed before the call, on any server. */
  catalog(): Promise<Catalog> {
    return this.catalogs.load(0);
  }

  data(revision: Revision): Promise<StoredPopulation> {
    return this.cache.forceFetch(keyOf(revision), { context: revision });
  }

  private async read(revision: Revision): Promise<StoredPopulation> {
    const data = await this.revisions.load(revision);
    if (data) return data;
    throw new InputError(`${revision.population.id} was deleted while this was computed. Import it again.`);
  }

  /** After a deletion, drops the data and the results of the deleted country from memory. */
  private forgetAllBut({ populations }: Catalog): void {
    const kept = new Set([...populations.values()].flatMap(({ revisions }) => revisions.map(keyOf)));
    for (const key of [...this.cache.keys()]) if (!kept.has(key)) this.cache.delete(key);
    this.memo.forget();
  }

  private async refresh(): Promise<Catalog> {
    const version = await catalogVersion(this.database.pool);
    if (this.latest?.version === version) return this.latest;
    // Requests that arrive while a large catalog is being read wait for that read, and start none of their own.
    if (this.loading?.version !== version) {
      const catalog: Promise<Catalog> = this.load().finally(() => {
        if (this.loading?.catalog === catalog) this.loading = null;
      });
      this.loading = { version, catalog };
    }
    return this.loading.catalog;
  }

  private async load(): Promise<Catalog> {
    const catalog = await this.database.source.transaction('REPEATABLE READ', readCatalog);
    if (this.latest && this.latest.deletions !== catalog.deletions) this.forgetAllBut(catalog);
    return (this.latest = catalog);
  }
}
