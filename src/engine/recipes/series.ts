import { compareText } from '../../common/compare-text.js';
import { InputError } from '../../common/input-error.js';
import type { AgeGroup } from '../../mortality/ages.js';
import { populationId, type Sex } from '../../mortality/population.js';
import { sharedAges } from '../../mortality/series/age-groups.js';
import type { SeriesSettings } from '../../mortality/series/series.js';
import type { Warning } from '../../mortality/warnings.js';
import type { Catalog, Population, Revision } from '../../store/catalog.js';
import { keyOf } from '../keys.js';
import { findOverlap } from './overlap.js';
import type { AskedRange, SeriesRequest } from './requests.js';
import {
  lastVersionWith,
  needPopulation,
  needRevision,
  revisionAt,
  type Snapshot,
  snapshotAt,
  snapshotOf,
} from './revisions.js';
import { resolveAges, resolvePoolYears, resolveYears } from './series-range.js';

export type { Loose, SeriesRequest } from './requests.js';

export interface SourceRevisions {
  data: Revision;
  female: Revision | null;
  male: Revision | null;
}

/** The inputs of a series, with every default resolved. It holds no rates. */
export interface SeriesRecipe {
  /** Names its numbers in the memo. */
  key: string;
  /** Its own population first, then those pooled with it. */
  sources: SourceRevisions[];
  settings: SeriesSettings;
  ages: AgeGroup[];
  countries: string[];
  /** Other populations, as in a ratio or a model's group, are read as they stood at this version of the catalog. */
  catalogVersion: number;
  /** Where the request was cut to the data. */
  warnings: Warning[];
  /** The range as it was asked for, where a warning depends on that. The id keeps it, and so keeps the warning. */
  asked: AskedRange | null;
}

/** A model that learns from more years than this, with no `from` given, gets a warning. */
export const LONG_HISTORY_YEARS = 80;

export const ownRevision = ({ sources }: SeriesRecipe): Revision => sources[0].data;
export const revisionsOf = ({ sources }: Pick<SeriesRecipe, 'sources'>): Revision[] =>
  sources.flatMap(({ data, female, male }) => [data, ...(female ? [female] : []), ...(male ? [male] : [])]);

/** The request that gives this recipe again. */
export const requestOf = ({ settings, sources }: SeriesRecipe): SeriesRequest => ({
  ...settings,
  pooledWith: sources.slice(1).map(({ data }) => data.population.id),
});

function pooledRevisions({ revisionOf }: Snapshot, own: Revision, others: string[]): Revision[] {
  const ids = [...new Set(others)].filter((id) => id !== own.population.id).sort(compareText);
  const revisions = [own, ...ids.flatMap((id) => revisionOf(id) ?? [])];
  const bare = revisions.find(({ hasExposures }) => !hasExposures);
  if (revisions.length > 1 && bare) {
    throw new InputError(
      `pooledWith adds up deaths and exposures, and ${bare.population.id} has rates only. Leave it out, or import its exposures.`,
    );
  }
  return revisions;
}

/** The revision of one sex of the same people, where it has counts for all of `data`'s years and ages. */
function sexOf({ revisionOf }: Snapshot, data: Revision, sex: Sex): Revision | null {
  const other = revisionOf(populationId(data.population.country.code, sex, data.population.stratum));
  if (!other?.hasExposures || !data.hasExposures) return null;
  const coversYears = other.firstYear <= data.firstYear && other.lastYear >= data.lastYear;
  return coversYears && sharedAges([data.ages, other.ages]).length === data.ages.length ? other : null;
}

/** `request.pooledWith` must hold exact ids that the snapshot knows. */
export function seriesRecipe(snapshot: Snapshot, own: Revision, request: SeriesRequest): SeriesRecipe {
  const revisions = pooledRevisions(snapshot, own, request.pooledWith ?? []);
  const [years, ages] = [resolveYears(revisions, request), resolveAges(revisions, request)];
  const { closing } = request;
  const settings: SeriesSettings = {
    ...years.settings,
    ...ages.settings,
    outliers: request.outliers ?? 'KEEP',
    fill: request.fill ?? 'NONE',
    closing: closing
      ? { law: closing.law, fitFrom: closing.fitFrom ?? 80, replaceFrom: closing.replaceFrom ?? null }
      : null,
    smoothing: request.smoothing ?? 'NONE',
    infantRule: request.infantRule ?? 'COALE_DEMENY',
    separation: request.separation ?? 'GRADED',
    shocks: request.shocks ?? 'KEEP',
    poolYears: resolvePoolYears(revisions, request.poolYears ?? 1, years.settings),
  };
  const sources = revisions.map((data) => ({
    data,
    female: closing ? sexOf(snapshot, data, 'FEMALE') : null,
    male: closing ? sexOf(snapshot, data, 'MALE') : null,
  }));
  const used = revisionsOf({ sources }).map(({ population, checksum }) => [population.id, checksum]);
  const populations = revisions.map(({ population }) => population);
  const warnings = [...years.warnings, ...ages.warnings];
  const { from = null, to = null, minAge = null, maxAge = null, excludeYears = null } = request;
  const isLongUnasked = from === null && settings.to - settings.from >= LONG_HISTORY_YEARS;
  // A request with an overlap is refused, but an id that holds one must still open.
  const overlap = findOverlap(populations);
  return {
    key: keyOf(used, settings),
    sources,
    settings,
    ages: ages.ages,
    countries: [...new Set(populations.map(({ country }) => country.code))],
    catalogVersion: snapshot.version,
    warnings: overlap ? [{ code: 'PEOPLE_COUNTED_TWICE', message: overlap }, ...warnings] : warnings,
    asked: warnings.length > 0 || isLongUnasked ? { from, to, minAge, maxAge, excludeYears } : null,
  };
}

/** Reads the data as they stood at `version`, unless the request names a revision. */
export function resolveSeries(
  catalog: Catalog,
  population: Population,
  request: SeriesRequest,
  version: number = catalog.version,
): SeriesRecipe {
  const own = needRevision(population, request.revision ?? revisionAt(population, version)?.number);
  const others = request.pooledWith?.map((id) => needPopulation(catalog, id, 'pooledWith')) ?? [];
  const overlap = findOverlap([...new Set([population, ...others])]);
  if (overlap) throw new InputError(`pooledWith: ${overlap} Leave one of the two out.`);
  const snapshot = snapshotAt(catalog, Math.min(version, lastVersionWith(catalog, own)), [own]);
  return seriesRecipe(snapshot, own, { ...request, pooledWith: others.map(({ id }) => id) });
}

/** The same data under changed settings. */
export function reviseSeries(recipe: SeriesRecipe, changes: SeriesRequest): SeriesRecipe {
  const snapshot = snapshotOf(revisionsOf(recipe), recipe.catalogVersion);
  return seriesRecipe(snapshot, ownRevision(recipe), { ...requestOf(recipe), ...changes });
}

/** The rates as they were observed: with no cell dropped, filled or smoothed. */
export const unaltered = (recipe: SeriesRecipe, changes: SeriesRequest = {}): SeriesRecipe =>
  reviseSeries(recipe, { outliers: 'KEEP', fill: 'NONE', smoothing: 'NONE', ...changes });

/** The snapshot from which a series reads other populations. */
export const snapshotFor = (catalog: Catalog, recipe: SeriesRecipe): Snapshot =>
  snapshotAt(catalog, recipe.catalogVersion, revisionsOf(recipe));

// Every member of a group asks for all the others under the same settings, so each revision keeps its last recipe.
const lastRecipes = new WeakMap<Revision, { inputs: string; recipe: SeriesRecipe }>();
const settingsAsText = new WeakMap<SeriesRecipe, string>();

/** Another population, unpooled, under this series' settings. */
export function sameSeriesFor(snapshot: Snapshot, recipe: SeriesRecipe, other: Population): SeriesRecipe {
  const revision = snapshot.revisionOf(other.id) ?? other.revisions[0];
  // A closing reads further populations, which depend on the snapshot.
  if (recipe.settings.closing) return seriesRecipe(snapshot, revision, recipe.settings);
  const inputs = settingsAsText.get(recipe) ?? JSON.stringify([recipe.catalogVersion, recipe.settings]);
  settingsAsText.set(recipe, inputs);
  const last = lastRecipes.get(revision);
  if (last?.inputs === inputs) return last.recipe;
  const same = seriesRecipe(snapshot, revision, recipe.settings);
  lastRecipes.set(revision, { inputs, recipe: same });
  return same;
}
