import { InputError } from '../../common/input-error.js';
import { type AgeGroup, ageLabel, ageSpan } from '../../mortality/ages.js';
import { populationId, type Sex } from '../../mortality/population.js';
import { groupAges, groupEnd, selectAges, sharedAges } from '../../mortality/series/age-groups.js';
import { closedAges } from '../../mortality/series/closing.js';
import { closingAge } from '../../mortality/series/prepare.js';
import type { Closing, SeriesSettings } from '../../mortality/series/series.js';
import { describeYears, type Warning } from '../../mortality/warnings.js';
import { type Catalog, compareText, type Population, type Revision } from '../../store/catalog.js';
import { keyOf } from '../keys.js';
import { needPopulation, needRevision, type RevisionLookup, revisionsAsOf } from './revisions.js';

/** Any field may be left out, or null, for its default. */
export type Loose<Fields> = { [Field in keyof Fields]?: Fields[Field] | null };

export type SeriesRequest = Loose<Omit<SeriesSettings, 'closing'>> & {
  closing?: (Loose<Closing> & Pick<Closing, 'law'>) | null;
  pooledWith?: string[] | null;
  revision?: number | null;
};

export interface SourceRevisions {
  data: Revision;
  female: Revision | null;
  male: Revision | null;
}

/** All that decides a series, with nothing computed. */
export interface SeriesRecipe {
  key: string;
  /** Its own population first, then those pooled with it. */
  sources: SourceRevisions[];
  settings: SeriesSettings;
  ages: AgeGroup[];
  countries: string[];
  /** Where the request was cut to the data. */
  warnings: Warning[];
}

const OLDEST_CLOSING_AGE = 130;

export const ownRevision = ({ sources }: SeriesRecipe): Revision => sources[0].data;
export const revisionsOf = ({ sources }: Pick<SeriesRecipe, 'sources'>): Revision[] =>
  sources.flatMap(({ data, female, male }) => [data, ...(female ? [female] : []), ...(male ? [male] : [])]);

/** The request that gives this recipe again. */
export const requestOf = ({ settings, sources }: SeriesRecipe): SeriesRequest => ({
  ...settings,
  pooledWith: sources.slice(1).map(({ data }) => data.population.id),
});

function resolveYears(revisions: Revision[], name: string, request: SeriesRequest, warnings: Warning[]) {
  const first = Math.max(...revisions.map(({ firstYear }) => firstYear));
  const last = Math.min(...revisions.map(({ lastYear }) => lastYear));
  const [from, to] = [Math.max(first, request.from ?? first), Math.min(last, request.to ?? last)];
  const asked = `${request.from ?? first}-${request.to ?? last}`;
  if (from > to) {
    const spans = revisions.map(
      ({ population, firstYear, lastYear }) => `${population.id} covers ${firstYear}-${lastYear}`,
    );
    throw new InputError(
      `There are no years in ${asked}: ${spans.join(', ')}. Choose from and to inside that, in order.`,
    );
  }
  const isCutByPooling =
    (revisions[0].firstYear < from && from !== request.from) ||
    (revisions[0].lastYear > to && to !== request.to);
  if (asked !== `${from}-${to}` || isCutByPooling) {
    warnings.push({
      code: 'YEARS_CLAMPED',
      message: `${name} covers ${first}-${last}, so the series runs from ${from} to ${to}.`,
    });
  }
  const named = [...new Set(request.excludeYears)].sort((a, b) => a - b);
  const outside = named.filter((year) => year < from || year > to);
  if (outside.length > 0) {
    const message = `excludeYears names ${describeYears(outside)}, outside the series' years ${from}-${to}, which has no effect.`;
    warnings.push({ code: 'EXCLUDED_YEARS_OUTSIDE', message });
  }
  return { from, to, excludeYears: named.filter((year) => year >= from && year <= to) };
}

function resolveAges(revisions: Revision[], name: string, request: SeriesRequest, warnings: Warning[]) {
  const shared = sharedAges(revisions.map(({ ages }) => ages));
  if (shared.length === 0)
    throw new InputError(`pooledWith: ${name} has no age group that all its populations share.`);
  const [openAge, ageGroups] = [request.openAge ?? true, request.ageGroups ?? 'AS_STORED'];
  const wantedMax = request.maxAge ?? Math.max(request.closing ? 110 : 100, request.minAge ?? 0);
  const storedUpTo = (age: number): AgeGroup[] =>
    request.closing ? closedAges(shared, closingAge(Math.min(age, OLDEST_CLOSING_AGE))) : shared;

  const groups = groupAges(storedUpTo(wantedMax), ageGroups);
  const lowest = groups.findLast(({ age }) => age <= (request.minAge ?? 0)) ?? groups[0];
  const highest = groups.findLast(({ age }) => age <= wantedMax);
  const wantedMin = request.minAge ?? lowest.age;
  if (
    !highest ||
    wantedMin > wantedMax ||
    (wantedMin > lowest.age && wantedMin >= lowest.age + (lowest.width ?? 1))
  ) {
    throw new InputError(
      `There are no ages from ${wantedMin} to ${wantedMax}: ${name} covers ${ageSpan(groups)}. Choose minAge and maxAge inside that, in order.`,
    );
  }
  const settings = { minAge: lowest.age, maxAge: highest.age, openAge, ageGroups };
  const ages = selectAges(storedUpTo(highest.age), settings, revisions[0].hasExposures);
  const last = ages[ages.length - 1];
  const isMaxMet = [highest.age, groupEnd(last) - 1].includes(request.maxAge ?? highest.age);
  if (wantedMin !== lowest.age || !isMaxMet) {
    const message = `${name} has the age groups ${ageSpan(groups)}, so the series runs from ${ageLabel(ages[0])} to ${ageLabel(last)}.`;
    warnings.push({ code: 'AGES_CLAMPED', message });
  }
  return { settings, ages };
}

function pooledRevisions(revisionOf: RevisionLookup, own: Revision, others: string[]): Revision[] {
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
function sexOf(revisionOf: RevisionLookup, data: Revision, sex: Sex): Revision | null {
  const other = revisionOf(populationId(data.population.country.code, sex, data.population.stratum));
  if (!other?.hasExposures || !data.hasExposures) return null;
  const coversYears = other.firstYear <= data.firstYear && other.lastYear >= data.lastYear;
  return coversYears && sharedAges([data.ages, other.ages]).length === data.ages.length ? other : null;
}

/** `request.pooledWith` must hold exact ids that `view` knows. */
export function seriesRecipe(
  revisionOf: RevisionLookup,
  own: Revision,
  request: SeriesRequest,
): SeriesRecipe {
  const revisions = pooledRevisions(revisionOf, own, request.pooledWith ?? []);
  const name = revisions.map(({ population }) => population.id).join(' with ');
  const warnings: Warning[] = [];
  const years = resolveYears(revisions, name, request, warnings);
  const { settings: ageSettings, ages } = resolveAges(revisions, name, request, warnings);
  const { closing } = request;
  const settings: SeriesSettings = {
    ...years,
    ...ageSettings,
    outliers: request.outliers ?? 'KEEP',
    fill: request.fill ?? 'NONE',
    closing: closing
      ? { law: closing.law, fitFrom: closing.fitFrom ?? 80, replaceFrom: closing.replaceFrom ?? null }
      : null,
    smoothing: request.smoothing ?? 'NONE',
    infantRule: request.infantRule ?? 'COALE_DEMENY',
  };
  const sources = revisions.map((data) => ({
    data,
    female: closing ? sexOf(revisionOf, data, 'FEMALE') : null,
    male: closing ? sexOf(revisionOf, data, 'MALE') : null,
  }));
  const used = revisionsOf({ sources }).map(({ population, checksum }) => [population.id, checksum]);
  const countries = [...new Set(revisions.map(({ population }) => population.country.code))];
  return { key: keyOf(used, settings), sources, settings, ages, countries, warnings };
}

export function resolveSeries(
  catalog: Catalog,
  population: Population,
  request: SeriesRequest,
): SeriesRecipe {
  const own = needRevision(population, request.revision);
  const pooledWith = request.pooledWith?.map((id) => needPopulation(catalog, id, 'pooledWith').id);
  return seriesRecipe(revisionsAsOf(catalog, own), own, { ...request, pooledWith });
}

/** The same data under changed settings. */
export function reviseSeries(recipe: SeriesRecipe, changes: SeriesRequest): SeriesRecipe {
  const held = revisionsOf(recipe);
  const revisionOf: RevisionLookup = (id) => held.find(({ population }) => population.id === id);
  return seriesRecipe(revisionOf, ownRevision(recipe), { ...requestOf(recipe), ...changes });
}

/** The view for populations that are set beside this series. */
export const revisionsForSeries = (catalog: Catalog, recipe: SeriesRecipe): RevisionLookup =>
  revisionsAsOf(catalog, ownRevision(recipe), revisionsOf(recipe));

// Every member of a group asks for all the others under the same settings, so each revision keeps its last.
const lastSameSeries = new WeakMap<Revision, { settings: string; recipe: SeriesRecipe }>();

/** Another population, on its own, under this series' settings. */
export function sameSeriesFor(
  revisionOf: RevisionLookup,
  recipe: SeriesRecipe,
  other: Population,
): SeriesRecipe {
  const revision = revisionOf(other.id) ?? other.revisions[0];
  // A closing reads further populations, which depend on the view.
  if (recipe.settings.closing) return seriesRecipe(revisionOf, revision, recipe.settings);
  const settings = JSON.stringify(recipe.settings);
  const last = lastSameSeries.get(revision);
  if (last?.settings === settings) return last.recipe;
  const beside = seriesRecipe(revisionOf, revision, recipe.settings);
  lastSameSeries.set(revision, { settings, recipe: beside });
  return beside;
}
