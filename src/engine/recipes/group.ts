// The series of a group's members, cut to the years and ages that they share.
import { InputError } from '../../common/input-error.js';
import { ageSpan, sameAges } from '../../mortality/ages.js';
import { firstFew, type Warning } from '../../mortality/warnings.js';
import type { Population } from '../../store/catalog.js';
import type { Snapshot } from './revisions.js';
import { ownRevision, reviseSeries, sameSeriesFor, type SeriesRecipe } from './series.js';

const idOf = (recipe: SeriesRecipe): string => ownRevision(recipe).population.id;

const cutWarning = (to: string): Warning => ({ code: 'GROUP_CUT', message: `The group is cut to ${to}.` });

const BOUNDS = [
  { setting: 'from', pick: Math.max, words: 'start in' },
  { setting: 'to', pick: Math.min, words: 'end in' },
  { setting: 'minAge', pick: Math.max, words: 'start at age' },
  { setting: 'maxAge', pick: Math.min, words: 'end at age' },
] as const;

function memberSeries(snapshot: Snapshot, own: SeriesRecipe, member: Population): SeriesRecipe {
  try {
    return member.id === idOf(own) ? own : sameSeriesFor(snapshot, own, member);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`group: ${error.message} Or name a group without ${member.id}.`, error.code);
  }
}

type Bounds = Record<(typeof BOUNDS)[number]['setting'], number>;

function sharedBounds(own: SeriesRecipe, uncut: SeriesRecipe[]): { bounds: Bounds; warnings: Warning[] } {
  const bounds = {} as Bounds;
  const cuts: string[] = [];
  for (const { setting, pick, words } of BOUNDS) {
    bounds[setting] = pick(...uncut.map(({ settings }) => settings[setting]));
    if (bounds[setting] === own.settings[setting]) continue;
    const limiting = uncut.filter(({ settings }) => settings[setting] === bounds[setting]).map(idOf);
    cuts.push(`the data of ${firstFew(limiting)} ${words} ${bounds[setting]}`);
  }
  if (bounds.from > bounds.to || bounds.minAge > bounds.maxAge) {
    const lacking = bounds.from > bounds.to ? 'year' : 'age';
    throw new InputError(`group: its members share no ${lacking}: ${cuts.join('; ')}. Leave one out.`);
  }
  return { bounds, warnings: cuts.map((cut) => cutWarning(`what its members share: ${cut}`)) };
}

const cutTo = (uncut: SeriesRecipe[], bounds: Bounds): SeriesRecipe[] =>
  uncut.map((recipe) =>
    BOUNDS.every(({ setting }) => recipe.settings[setting] === bounds[setting])
      ? recipe
      : reviseSeries(recipe, bounds),
  );

const withOtherAges = (series: SeriesRecipe[]): SeriesRecipe | undefined =>
  series.find(({ ages }) => !sameAges(ages, series[0].ages));

/** Every member's series under `own`'s settings, cut to the years and ages that they all have. */
export function groupSeries(
  snapshot: Snapshot,
  own: SeriesRecipe,
  members: Population[],
): { series: SeriesRecipe[]; warnings: Warning[] } {
  const uncut = members.map((member) => memberSeries(snapshot, own, member));
  const { bounds, warnings } = sharedBounds(own, uncut);
  const series = cutTo(uncut, bounds);
  const odd = withOtherAges(series);
  if (!odd) return { series, warnings };

  // One member's last age may be open and another's closed. A group lower, both pool into the same.
  const lowered = cutTo(uncut, { ...bounds, maxAge: series[0].ages.at(-2)?.age ?? bounds.maxAge });
  const difference = `${idOf(odd)} has ${odd.ages.length} age groups, ${ageSpan(odd.ages)}, and ${idOf(series[0])} has ${series[0].ages.length}, ${ageSpan(series[0].ages)}`;
  if (withOtherAges(lowered)) {
    const regroup = own.settings.ageGroups === 'ABRIDGED' ? '' : 'ageGroups: ABRIDGED, or ';
    throw new InputError(`group: ${difference}. Use ${regroup}a lower maxAge with openAge: false.`);
  }
  const warning = cutWarning(`the ages ${ageSpan(lowered[0].ages)}, since ${difference}`);
  return { series: lowered, warnings: [...warnings, warning] };
}
