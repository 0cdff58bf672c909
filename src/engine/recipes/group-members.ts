// Which populations a group method fits together.
import { compareText } from '../../common/compare-text.js';
import { InputError } from '../../common/input-error.js';
import type { GroupRule } from '../../mortality/models/method.js';
import { firstFew, plural, type Warning } from '../../mortality/warnings.js';
import type { Catalog, Population } from '../../store/catalog.js';
import { groupSeries } from './group.js';
import { needPopulation, revisionAt, type Snapshot } from './revisions.js';
import { ownRevision, type SeriesRecipe, snapshotFor } from './series.js';

/** Room for all the world's countries. */
const LARGEST_GROUP = 250;
/** A default member may cut the years before this one, and the ages above this one. */
const [MODERN_ERA, OLDEST_AGE_KEPT] = [1950, 95];

/** Only the first few are named, to keep a model's id short. */
export interface LeftOut {
  count: number;
  first: string[];
}

export interface Members {
  populations: Population[];
  leftOut: LeftOut | null;
}

/** Whether `other` can be fitted with `own`, and leaves it its recent years and its ages. */
function fitsBeside(snapshot: Snapshot, own: SeriesRecipe, other: Population): boolean {
  try {
    const [{ settings: cut }] = groupSeries(snapshot, own, [ownRevision(own).population, other]).series;
    const { from, to, minAge, maxAge } = own.settings;
    const keepsYears = cut.to === to && cut.from <= Math.max(from, Math.min(MODERN_ERA, to - 30));
    return keepsYears && cut.minAge === minAge && cut.maxAge >= Math.min(maxAge, OLDEST_AGE_KEPT);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** The group where the user names none. It draws on the populations that the series' snapshot holds. */
export function defaultMembers(catalog: Catalog, series: SeriesRecipe, rule: GroupRule): Members {
  const own = ownRevision(series).population;
  const existed = (population: Population): boolean =>
    revisionAt(population, series.catalogVersion) !== undefined;
  if (rule.defaultGroup === 'SAME_SEX') {
    const snapshot = snapshotFor(catalog, series);
    const others = [...catalog.populations.values()].filter(
      (other) => other !== own && other.sex === own.sex && other.stratum === null && existed(other),
    );
    const joining = new Set(others.filter((other) => fitsBeside(snapshot, series, other)));
    const rest = others.filter((other) => !joining.has(other)).map(({ id }) => id);
    const leftOut = rest.length > 0 ? { count: rest.length, first: rest.slice(0, 3) } : null;
    return { populations: [...joining, own], leftOut };
  }
  const sameCountry = own.country.populations.filter(existed);
  const strata = sameCountry.filter(({ sex, stratum }) => sex === own.sex && stratum !== null);
  const sexes = sameCountry.filter(({ sex, stratum }) => sex !== 'TOTAL' && stratum === own.stratum);
  const isByStrata = rule.defaultGroup === 'STRATA' || (own.stratum !== null && strata.length > 1);
  return { populations: [...new Set([...(isByStrata ? strata : sexes), own])], leftOut: null };
}

/** The members always include the series' own population. */
export function chooseMembers(
  catalog: Catalog,
  series: SeriesRecipe,
  rule: GroupRule,
  asked: string[] | null,
): Members {
  const own = ownRevision(series).population;
  const named = asked?.map((id) => needPopulation(catalog, id, 'group'));
  const { populations, leftOut } = named
    ? { populations: [...new Set([...named, own])], leftOut: null }
    : defaultMembers(catalog, series, rule);
  if (populations.length < rule.smallest || populations.length > LARGEST_GROUP) {
    throw new InputError(
      `group: this method fits ${rule.smallest} to ${LARGEST_GROUP} populations together, and ${asked ? 'the' : 'its default'} group for ${own.id} has ${populations.length}. Name them in options.group.`,
    );
  }
  if (!rule.keepsOrder) populations.sort((a, b) => compareText(a.id, b.id));
  return { populations, leftOut };
}

export function leftOutWarnings(leftOut: LeftOut | null): Warning[] {
  if (!leftOut) return [];
  const message = `The default group leaves out ${plural(leftOut.count, 'population')} that would cut its years or ages: ${firstFew(leftOut.first, leftOut.count)}. To include any, name the members in options.group.`;
  return [{ code: 'POPULATIONS_LEFT_OUT', message }];
}
