import type { DataSource, EntityManager } from 'typeorm';
import { compareText } from '../common/compare-text.js';
import { mergeYears } from '../import/merge.js';
import { Notes } from '../import/notes.js';
import { isSameSource } from '../import/publishers.js';
import { firstAndLast, type LifeExpectancy, lifeExpectancies } from '../import/population/checks.js';
import type { Reading, ReadPopulation } from '../import/types.js';
import { range } from '../math/vectors.js';
import { type PopulationData, populationId, type Surface } from '../mortality/population.js';
import { sumOfSexes } from '../mortality/series/pooling.js';
import { describeYears, type Warning } from '../mortality/warnings.js';
import { type Catalog, readCatalog, readRevisions, type Revision } from './catalog.js';
import { changeData } from './change-data.js';
import { CatalogStateRow, CountryRow, PopulationRow, RevisionRow } from './entities.js';
import { type DownloadRule, respectOtherSources } from './other-sources.js';
import { CATALOG_CHANNEL } from './session.js';
import { encodeData } from './surfaces.js';

export const IMPORT_CHANGES = ['CREATED', 'UPDATED', 'UNCHANGED'] as const;

export interface ImportedPopulation {
  id: string;
  change: (typeof IMPORT_CHANGES)[number];
  firstYear: number;
  lastYear: number;
  missingCells: number;
  lifeExpectancies: LifeExpectancy[];
}

export interface ImportReport {
  populations: ImportedPopulation[];
  warnings: Warning[];
}

export interface SaveOptions {
  merge: boolean;
  dryRun: boolean;
  /** The credit that the user asked for, if any. */
  source?: string;
  /** Given for a download, which leaves other sources' countries alone. */
  download?: DownloadRule;
  onProgress?: (done: number, total: number) => void;
}

/** Rows are inserted in batches: one query for each would be most of the time that a large import takes. */
const BATCH_ROWS = 200;
const BATCH_CELLS = 200_000;

function countMissing(rates: Surface): number {
  let count = 0;
  for (const row of rates) for (let x = 0; x < row.length; x++) if (Number.isNaN(row[x])) count++;
  return count;
}

/** Compares one import with the catalog, and writes what has changed. */
class ImportWriter {
  readonly populations = new Map<string, ImportedPopulation>();
  readonly notes = new Notes();
  private readonly incoming = new Map<string, ReadPopulation>();
  private batch = { populations: [] as PopulationRow[], revisions: [] as RevisionRow[], cells: 0 };

  constructor(
    private readonly manager: EntityManager,
    private readonly catalog: Catalog,
    private readonly options: SaveOptions,
  ) {}

  private newest(id: string): Revision | undefined {
    return this.catalog.populations.get(id)?.revisions[0];
  }

  private async storedData(id: string): Promise<PopulationData | null> {
    const newest = this.newest(id);
    return newest ? (await readRevisions(this.manager, [newest]))[0] : null;
  }

  private changed(id: string): boolean {
    return (this.populations.get(id)?.change ?? 'UNCHANGED') !== 'UNCHANGED';
  }

  /** True where a stored country was renamed. */
  async saveCountries(populations: ReadPopulation[]): Promise<boolean> {
    const names = new Map<string, string | null>();
    for (const { country, name } of populations) names.set(country, names.get(country) || name);
    const rows: CountryRow[] = [];
    for (const [code, given] of names) {
      const stored = this.catalog.countries.get(code)?.name;
      const name = given || (stored ?? code);
      if (name === stored) continue;
      rows.push({ code, name });
      if (stored !== undefined && stored !== code)
        this.notes.add('COUNTRY_RENAMED', code, `its name changes from ${stored} to ${name}.`);
    }
    if (this.options.dryRun) return false;
    for (let start = 0; start < rows.length; start += BATCH_ROWS) {
      await this.manager.upsert(CountryRow, rows.slice(start, start + BATCH_ROWS), ['code']);
    }
    return rows.some(({ code }) => this.catalog.countries.has(code));
  }

  /** Warns of what the new revision changes beyond its figures. */
  private warnOfChange(
    { id, change, firstYear, lastYear }: ImportedPopulation,
    newest: Revision,
    newSource: string,
  ): void {
    const lost = range(newest.firstYear, newest.lastYear).filter(
      (year) => year < firstYear || year > lastYear,
    );
    if (lost.length > 0) {
      this.notes.add(
        'YEARS_NOT_KEPT',
        id,
        `the years ${describeYears(lost)} are now only in earlier revisions. A merge keeps a population's other years.`,
      );
    }
    if (change === 'UPDATED' && !isSameSource(newest.source, newSource)) {
      const earlier = this.options.merge
        ? 'Years kept by the merge now carry the new credit.'
        : 'The earlier figures stay in earlier revisions.';
      this.notes.add(
        'SOURCE_CHANGED',
        id,
        `the source changes from "${newest.source}" to "${newSource}". ${earlier}`,
      );
    }
    const { source } = this.options;
    if (change === 'UNCHANGED' && source !== undefined && source.trim() !== newest.source) {
      this.notes.add(
        'SOURCE_NOT_UPDATED',
        id,
        'the source stays as it was, since the same figures make no new revision.',
      );
    }
  }

  async savePopulation(read: ReadPopulation, isSumOfSexes: boolean): Promise<void> {
    const { country, stratum, source } = read;
    const id = populationId(country, read.data.sex, stratum);
    const newest = this.newest(id);
    const kept = this.options.merge && !isSumOfSexes ? await this.storedData(id) : null;
    const data = kept ? mergeYears(kept, read.data, id) : read.data;
    this.incoming.set(id, { ...read, data });

    const stored = encodeData(data);
    const change = !newest ? 'CREATED' : newest.checksum === stored.checksum ? 'UNCHANGED' : 'UPDATED';
    const missingCells = countMissing(data.rates);
    const { firstYear, lastYear } = stored;
    const outcome: ImportedPopulation = {
      id,
      change,
      firstYear,
      lastYear,
      missingCells,
      lifeExpectancies: lifeExpectancies(data, firstAndLast),
    };
    this.populations.set(id, outcome);
    if (newest) this.warnOfChange(outcome, newest, source);
    if (change === 'UNCHANGED' || this.options.dryRun) return;

    const { batch } = this;
    if (!newest) batch.populations.push({ id, country, sex: data.sex, stratum });
    batch.revisions.push({
      population: id,
      number: (newest?.number ?? 0) + 1,
      catalogVersion: this.catalog.version + 1,
      ...stored,
      source,
      isSumOfSexes,
      importedAt: new Date(),
    });
    batch.cells += data.years.length * data.ages.length;
    if (batch.revisions.length >= BATCH_ROWS || batch.cells >= BATCH_CELLS) await this.flush();
  }

  async flush(): Promise<void> {
    const { populations, revisions } = this.batch;
    this.batch = { populations: [], revisions: [], cells: 0 };
    if (populations.length > 0) await this.manager.insert(PopulationRow, populations);
    if (revisions.length > 0) await this.manager.insert(RevisionRow, revisions);
  }

  /** TOTAL is the files' own where they have one, and else the sum of the sexes. */
  async saveTotalOf(read: ReadPopulation): Promise<void> {
    const [female, male, total] = (['FEMALE', 'MALE', 'TOTAL'] as const).map((sex) =>
      populationId(read.country, sex, read.stratum),
    );
    if (this.incoming.has(total)) return;
    const stored = this.newest(total);
    const isStale = this.changed(female) || this.changed(male);
    const bothCame = this.incoming.has(female) && this.incoming.has(male);
    const mayReplace = !stored || stored.isSumOfSexes || (isStale && bothCame);

    const dataOf = async (id: string): Promise<PopulationData | null> =>
      this.incoming.get(id)?.data ?? this.storedData(id);
    const data = mayReplace ? sumOfSexes(await dataOf(female), await dataOf(male)) : null;
    if (data) return this.savePopulation({ ...read, data }, true);
    if (!stored || !isStale) return;
    this.notes.add(
      'TOTAL_NOT_UPDATED',
      total,
      'left as it was, so it no longer matches its sexes. Import it too, or both sexes with their counts.',
    );
  }
}

/** Stores all the populations, or none. One whose values are as stored gets no new revision. */
export function saveImport(
  source: DataSource,
  reading: Reading,
  options: SaveOptions,
): Promise<ImportReport> {
  return changeData(source, async (manager) => {
    const catalog = await readCatalog(manager);
    const allowed = options.download
      ? respectOtherSources(catalog, reading.populations, options.download)
      : { populations: reading.populations, warnings: [] };
    const writer = new ImportWriter(manager, catalog, options);
    const renamed = await writer.saveCountries(allowed.populations);
    for (const [position, read] of allowed.populations.entries()) {
      await writer.savePopulation(read, false);
      options.onProgress?.(position + 1, allowed.populations.length);
    }
    for (const read of allowed.populations) await writer.saveTotalOf(read);
    await writer.flush();

    const populations = [...writer.populations.values()].sort((left, right) =>
      compareText(left.id, right.id),
    );
    if (!options.dryRun && (renamed || populations.some(({ change }) => change !== 'UNCHANGED'))) {
      await manager.increment(CatalogStateRow, { id: true }, 'version', 1);
      await manager.query(`NOTIFY ${CATALOG_CHANNEL}`);
    }
    return { populations, warnings: [...reading.warnings, ...allowed.warnings, ...writer.notes.warnings()] };
  });
}
