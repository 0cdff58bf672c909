// Cuts the years and ages that a request asks for to those of the data.
import { InputError } from '../../common/input-error.js';
import { type AgeGroup, ageLabel, ageSpan, sameAges } from '../../mortality/ages.js';
import { groupAges, groupEnd, selectAges, sharedAges } from '../../mortality/series/age-groups.js';
import { closedAges } from '../../mortality/series/closing.js';
import { closingAge } from '../../mortality/series/prepare.js';
import type { SeriesSettings } from '../../mortality/series/series.js';
import { describeYears, type Warning } from '../../mortality/warnings.js';
import type { Revision } from '../../store/catalog.js';
import type { SeriesRequest } from './requests.js';

const OLDEST_CLOSING_AGE = 130;

const nameOf = (revisions: Revision[]): string =>
  revisions.map(({ population }) => population.id).join(' with ');

interface ResolvedYears {
  settings: Pick<SeriesSettings, 'from' | 'to' | 'excludeYears'>;
  warnings: Warning[];
}

/** `revisions` holds the series' own, then those pooled with it. */
export function resolveYears(revisions: Revision[], request: SeriesRequest): ResolvedYears {
  const warnings: Warning[] = [];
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
      message: `${nameOf(revisions)} covers ${first}-${last}, so the series runs from ${from} to ${to}.`,
    });
  }
  const named = [...new Set(request.excludeYears)].sort((a, b) => a - b);
  const outside = named.filter((year) => year < from || year > to);
  if (outside.length > 0) {
    const message = `excludeYears names ${describeYears(outside)}, outside the series' years ${from}-${to}, which has no effect.`;
    warnings.push({ code: 'EXCLUDED_YEARS_OUTSIDE', message });
  }
  const excludeYears = named.filter((year) => year >= from && year <= to);
  return { settings: { from, to, excludeYears }, warnings };
}

function checkPoolYears(length: number): void {
  if (length >= 1 && length % 2 === 1) return;
  throw new InputError(
    `poolYears is ${length}. Give an odd number, such as 3 or 5, so that each window has a middle year.`,
  );
}

/** The mistakes that no population's data could put right. */
export function checkSeriesRequest({ from, to, minAge, maxAge, poolYears }: SeriesRequest): void {
  checkPoolYears(poolYears ?? 1);
  if ((from ?? -Infinity) > (to ?? Infinity))
    throw new InputError(`from is ${from} and to is ${to}. Give them in order.`);
  if ((minAge ?? 0) > (maxAge ?? Infinity)) {
    throw new InputError(`minAge is ${minAge ?? 0} and maxAge is ${maxAge}. Give them in order.`);
  }
}

export function resolvePoolYears(
  revisions: Revision[],
  length: number,
  { from, to }: ResolvedYears['settings'],
): number {
  if (length === 1) return length;
  checkPoolYears(length);
  if (!revisions[0].hasExposures) {
    throw new InputError(
      `poolYears adds up deaths and exposures, and ${nameOf(revisions)} has rates only. Import its exposures, or leave poolYears out.`,
    );
  }
  if (length > to - from + 1) {
    throw new InputError(
      `poolYears is ${length}, and the series has only the years ${from}-${to}. Widen from and to, or pool fewer years.`,
    );
  }
  return length;
}

interface ResolvedAges {
  settings: Pick<SeriesSettings, 'minAge' | 'maxAge' | 'openAge' | 'ageGroups'>;
  ages: AgeGroup[];
  warnings: Warning[];
}

function agesOf(revisions: Revision[], request: SeriesRequest): ResolvedAges {
  const [name, warnings] = [nameOf(revisions), [] as Warning[]];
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
  return { settings, ages, warnings };
}

/** Says how the ages of a pooled series fall short of those that its own population has alone. */
function poolingWarnings(revisions: Revision[], alone: AgeGroup[], pooled: AgeGroup[]): Warning[] {
  if (sameAges(alone, pooled)) return [];
  const endOf = (ages: AgeGroup[]): number => groupEnd(ages[ages.length - 1]);
  const isCut = pooled[0].age > alone[0].age || endOf(pooled) < endOf(alone);
  const message = `Alone, ${revisions[0].population.id} would have ${alone.length} age groups, ${ageSpan(alone)}. With ${nameOf(revisions.slice(1))} it has the ${pooled.length} that all share, ${ageSpan(pooled)}.`;
  return isCut
    ? [{ code: 'AGES_DROPPED', message: `${message} The other ages are left out.` }]
    : [{ code: 'AGES_POOLED', message }];
}

/** `revisions` holds the series' own, then those pooled with it. */
export function resolveAges(revisions: Revision[], request: SeriesRequest): ResolvedAges {
  const resolved = agesOf(revisions, request);
  if (revisions.length === 1) return resolved;
  const alone = agesOf(revisions.slice(0, 1), request).ages;
  return {
    ...resolved,
    warnings: [...resolved.warnings, ...poolingWarnings(revisions, alone, resolved.ages)],
  };
}
