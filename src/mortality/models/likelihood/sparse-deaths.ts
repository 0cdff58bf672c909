// Where an age, a year or a cohort has no deaths, the likelihood is highest at a rate of zero, which no
// finite parameters give. Half a death there, as in Jeffreys' estimate of a Poisson rate, keeps them finite.
import { ageLabel } from '../../ages.js';
import { firstFew, type Warning } from '../../warnings.js';
import type { Axis, Cells } from './cells.js';
import type { Structure } from './structure.js';

const HALF_A_DEATH = 0.5;
/** The log of a rate so low that the fit is taken to be on its way to zero. */
const VANISHING = Math.log(1e-7);

const AXES = ['stratum', 'age', 'year', 'cohort'] as const;
type AxisName = (typeof AXES)[number];

/** The cells to fit, and the positions at which deaths were added to them. */
export interface AugmentedCells {
  cells: Cells;
  added: Partial<Record<AxisName, number[]>>;
}

function totalsAlong({ at, length }: Axis, valueOf: (n: number) => number): Float64Array {
  const totals = new Float64Array(length);
  for (let n = 0; n < at.length; n++) totals[at[n]] += valueOf(n);
  return totals;
}

/** At each of the positions, spreads half a death over the cells that have none, by their exposure. */
export function withHalfDeaths(
  augmented: AugmentedCells,
  axis: AxisName,
  positions: number[],
): AugmentedCells {
  if (positions.length === 0) return augmented;
  const { cells, added } = augmented;
  const { at } = cells[axis];
  const chosen = new Set(positions);
  const share = (n: number): number => (cells.deaths[n] === 0 && chosen.has(at[n]) ? cells.exposures[n] : 0);
  const totals = totalsAlong(cells[axis], share);
  // Under one person-year, half a death would be too high a rate.
  const deaths = cells.deaths.map(
    (count, n) => count + (HALF_A_DEATH * share(n)) / Math.max(1, totals[at[n]]),
  );
  const all = [...(added[axis] ?? []), ...positions].sort((left, right) => left - right);
  return { cells: { ...cells, deaths }, added: { ...added, [axis]: all } };
}

/** For the ages, years, cohorts and strata that have a parameter of their own and no deaths at all. */
export function augmentWhereNoDeaths(
  { hasAgeProfile, periods, cohort }: Structure,
  observed: Cells,
): AugmentedCells {
  const hasParameters = {
    stratum: true,
    age: hasAgeProfile,
    year: periods.length > 0,
    cohort: Boolean(cohort),
  };
  let augmented: AugmentedCells = { cells: observed, added: {} };
  for (const axis of AXES.filter((each) => hasParameters[each])) {
    const { deaths } = augmented.cells;
    const totals = totalsAlong(observed[axis], (n) => deaths[n]);
    const empty = observed[axis].weighted.filter((position) => totals[position] === 0);
    augmented = withHalfDeaths(augmented, axis, empty);
  }
  return augmented;
}

const agesWhere = ({ age }: Cells, holds: (n: number) => boolean): number[] => {
  const counts = totalsAlong(age, (n) => Number(holds(n)));
  return age.weighted.filter((x) => counts[x] > 0);
};

/** The ages at which a fit sent rates towards zero, as when all deaths fall in the first year. */
export const vanishingAges = ({ cells }: AugmentedCells, predictors: Float64Array): number[] =>
  agesWhere(cells, (n) => cells.deaths[n] === 0 && predictors[n] < VANISHING);

/** All the ages at which a fit could send rates towards zero. */
export const agesWithZeros = ({ cells }: AugmentedCells): number[] =>
  agesWhere(cells, (n) => cells.deaths[n] === 0);

export function assumedDeathsWarnings({ cells, added }: AugmentedCells): Warning[] {
  const labelOf = {
    stratum: (s: number) => cells.populations[s],
    age: (x: number) => ageLabel(cells.ages[x]),
    year: (t: number) => String(cells.years[t]),
    cohort: (c: number) => String(cells.cohorts[c]),
  };
  const places = AXES.flatMap((axis) =>
    added[axis] ? `${axis} ${firstFew(added[axis].map(labelOf[axis]))}` : [],
  );
  if (places.length === 0) return [];
  const message = `There are too few deaths to estimate rates above zero, so the fit adds up to half a death for each of: ${places.join('; ')}. Choose wider years or fewer ages, or pool populations.`;
  return [{ code: 'DEATHS_ASSUMED', message }];
}
