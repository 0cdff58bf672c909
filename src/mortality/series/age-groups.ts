// Which age groups a series has. These need no rates, so a request is resolved before anything is computed.
import { range } from '../../math/vectors.js';
import type { AgeGroup } from '../ages.js';
import type { AgeGrouping, SeriesSettings } from './series.js';

/** A closed table that reaches this age leaves out too few people to matter. */
const PRACTICALLY_OPEN = 105;

/** An open group is split into single ages up to this one, as far as the Human Mortality Database goes. */
const OLDEST_SINGLE_AGE = 110;

export const groupEnd = ({ age, width }: AgeGroup): number => age + (width ?? Infinity);

const edgesOf = (ages: AgeGroup[]): number[] => [
  ...ages.map(({ age }) => age),
  groupEnd(ages[ages.length - 1]),
];

const groupsBetween = (edges: number[]): AgeGroup[] =>
  edges.slice(0, -1).map((age, x) => ({ age, width: edges[x + 1] === Infinity ? null : edges[x + 1] - age }));

/** The finest groups that each of several populations can be added up into. There may be none. */
export function sharedAges(populations: AgeGroup[][]): AgeGroup[] {
  const [first, ...others] = populations.map(edgesOf);
  return groupsBetween(first.filter((edge) => others.every((edges) => edges.includes(edge))));
}

export function groupAges(stored: AgeGroup[], grouping: AgeGrouping): AgeGroup[] {
  if (grouping === 'AS_STORED') return stored;
  const edges = edgesOf(stored);
  if (grouping === 'SINGLE') {
    const { age, width } = stored[stored.length - 1];
    if (width !== null) return groupsBetween(range(edges[0], age + width));
    return groupsBetween([...range(edges[0], Math.max(age, OLDEST_SINGLE_AGE)), Infinity]);
  }
  return groupsBetween(
    edges.filter((edge, x) => x === 0 || x === stored.length || edge === 1 || edge % 5 === 0),
  );
}

/**
 * Older ages pooled into the last group make it open only where they reach the end of life: where the data say
 * so, or nearly do, or where the group's rate comes from a life table, which is extended.
 */
export function selectAges(
  stored: AgeGroup[],
  { minAge, maxAge, openAge, ageGroups }: Pick<SeriesSettings, 'minAge' | 'maxAge' | 'openAge' | 'ageGroups'>,
  hasCounts: boolean,
): AgeGroup[] {
  const groups = groupAges(stored, ageGroups);
  const kept = groups.filter(({ age }) => age >= minAge && age <= maxAge);
  const end = groupEnd(groups[groups.length - 1]);
  if (!openAge || groupEnd(kept[kept.length - 1]) === end) return kept;
  const isOpen = end > PRACTICALLY_OPEN || !hasCounts;
  return [...kept.slice(0, -1), { age: maxAge, width: isOpen ? null : end - maxAge }];
}
