// Direct standardisation: Σ w(i)·m(i) / Σ w(i), over the standard population's age groups i.
//
// m(i) is the group's deaths over its exposure, or d/L of the life table where there are no exposures. Where the data
// have wider groups than the standard, the standard's are merged to match.
import { InputError } from '../../common/input-error.js';
import { dot, sum } from '../../math/vectors.js';
import { type AgeGroup, ageSpan } from '../ages.js';
import { type Columns, pooledRate } from './columns.js';
import { completeAges } from './complete.js';
import { STANDARD_POPULATIONS, type StandardPopulation } from './standard-populations.js';

export interface StandardisedAges {
  standard: StandardPopulation;
  age: number;
  /** Null for all ages from `age` on. */
  toAge: number | null;
}

/** The ages at which a group begins both in the standard and in the life table of `ages`. */
function sharedEdges(ages: AgeGroup[], standard: StandardPopulation): number[] {
  const own = completeAges(ages).map(({ age }) => age);
  return STANDARD_POPULATIONS[standard].ages.filter((age) => own.includes(age));
}

/** Refuses an age that would split one of the standard's groups. Without `ages`, only the standard is looked at. */
export function checkStandardAge(
  argument: string,
  age: number,
  standard: StandardPopulation,
  ages?: AgeGroup[],
): void {
  const edges = ages ? sharedEdges(ages, standard) : STANDARD_POPULATIONS[standard].ages;
  if (edges.includes(age)) return;
  const series = ages ? ` and of the series (${ageSpan(ages)})` : '';
  throw new InputError(
    `${argument} is ${age}, and a standardised rate takes whole age groups of ${standard}${series}. Choose from ${edges.join(', ') || 'another standard'}.`,
  );
}

/** Σ m·E / Σ E over the positions from `start` up to `end`. NaN where an exposure is not known. */
function countedRate({ mx }: Columns, exposures: Float64Array, start: number, end: number): number {
  if (end > exposures.length) return NaN;
  const exposed = exposures.subarray(start, end);
  return dot(exposed, mx.subarray(start, end)) / sum(exposed);
}

export function standardisedRateReader(
  ages: AgeGroup[],
  { standard, age, toAge }: StandardisedAges,
): (table: Columns, exposures?: Float64Array) => number {
  const starts = completeAges(ages).map((group) => group.age);
  const end = toAge ?? Infinity;
  const edges = [...sharedEdges(ages, standard).filter((edge) => edge >= age && edge < end), end];
  const { ages: standardAges, weights } = STANDARD_POPULATIONS[standard];
  const groups = edges.slice(0, -1).map((edge, i) => ({
    start: starts.indexOf(edge),
    end: edges[i + 1] === Infinity ? starts.length : starts.indexOf(edges[i + 1]),
    weight: sum(weights.filter((_, at) => standardAges[at] >= edge && standardAges[at] < edges[i + 1])),
  }));
  const totalWeight = sum(groups.map(({ weight }) => weight));
  return (table, exposures) => {
    let total = 0;
    for (const group of groups) {
      const counted = exposures ? countedRate(table, exposures, group.start, group.end) : NaN;
      total += group.weight * (Number.isNaN(counted) ? pooledRate(table, group.start, group.end) : counted);
    }
    return total / totalWeight;
  };
}
