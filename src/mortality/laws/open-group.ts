// A law of mortality through a wide open group, such as 80+.
//
// A life table takes the people in an open group to be a stationary population, so that e = 1/m. Where the old are
// growing in number they are younger than that, m is too low, and e too high (Horiuchi and Coale 1982). So the
// group is taken to be a stable population instead,
//
//   E(x) ∝ l(x)·exp(−r·x)
//
// with l from the law, and the growth rate r such that the group has its observed size beside the ages just below
// it. The law and r are found in turn.
import { findRoot } from '../../math/roots.js';
import { clamp, dot, sum, vector } from '../../math/vectors.js';
import type { AgeGroup } from '../ages.js';
import type { PopulationData } from '../population.js';
import { fitLaw, type FittedLaw } from './fit-law.js';
import type { Hazard, Law } from './laws.js';

/** From this age an open group is too short for its age structure to matter. */
const NARROW_FROM = 95;
const LAST_AGE = 130;
/** The years of age below the open group that its size is compared with. */
const REFERENCE_YEARS = 5;
const FASTEST_GROWTH = 0.1;
const ROUNDS = 6;

const hasWideOpenGroup = (ages: AgeGroup[]): boolean =>
  ages[ages.length - 1].width === null && ages[ages.length - 1].age < NARROW_FROM;

const ratesFrom = (hazard: Hazard, fromAge: number): Float64Array =>
  vector(LAST_AGE - fromAge + 1, (k) => hazard(fromAge + k + 0.5));

/** The person-years at each of consecutive single ages with these rates, for one person who enters the first. */
function stableYears(rates: Float64Array, growth: number): Float64Array {
  let alive = 1;
  return rates.map((rate) => {
    const [entering, decline] = [alive, rate + growth];
    alive *= Math.exp(-decline);
    return Math.abs(decline) < 1e-9 ? entering : (entering - alive) / decline;
  });
}

export interface OpenGroupFit extends FittedLaw {
  /** r. Zero where it cannot be told, as with rates alone. */
  growth: number;
}

/** The shares of an open group's exposure that fall into `parts`, which are consecutive and end in an open one. */
export function exposureShares({ hazard, growth }: OpenGroupFit, parts: AgeGroup[]): Float64Array {
  const first = parts[0].age;
  const lived = stableYears(ratesFrom(hazard, first), growth);
  const total = sum(lived);
  return vector(parts.length, (i) => {
    const { age, width } = parts[i];
    return sum(lived.subarray(age - first, age - first + (width ?? Infinity))) / total;
  });
}

function growthRate(hazard: Hazard, ages: AgeGroup[], exposures: Float64Array): number {
  const open = ages.length - 1;
  const reference = Math.max(
    0,
    ages.findLastIndex(({ age }) => age <= ages[open].age - REFERENCE_YEARS),
  );
  const observed = Math.log(exposures[open] / sum(exposures.subarray(reference, open)));
  if (!Number.isFinite(observed)) return 0;
  const [rates, below] = [ratesFrom(hazard, ages[reference].age), ages[open].age - ages[reference].age];
  const misfit = (growth: number): number => {
    const lived = stableYears(rates, growth);
    return Math.log(sum(lived.subarray(below)) / sum(lived.subarray(0, below))) - observed;
  };
  return clamp(findRoot(misfit, 0, 0.05) ?? 0, -FASTEST_GROWTH, FASTEST_GROWTH);
}

/** As `fitLaw`, with a wide open group's rate corrected to that of a stationary population. */
export function fitThroughOpenGroup(
  law: Law,
  data: PopulationData,
  t: number,
  fromAge: number,
  toAge: number = Infinity,
): OpenGroupFit | null {
  const { ages, exposures } = data;
  const open = ages.length - 1;
  let fit = fitLaw(law, data, t, fromAge, toAge);
  let growth = 0;
  for (let round = 0; fit && exposures && hasWideOpenGroup(ages) && round < ROUNDS; round++) {
    growth = growthRate(fit.hazard, ages, exposures[t]);
    const rates = ratesFrom(fit.hazard, ages[open].age);
    const [stationary, stable] = [0, growth]
      .map((r) => stableYears(rates, r))
      .map((lived) => dot(lived, rates) / sum(lived));
    const corrected = data.rates[t].with(open, (data.rates[t][open] * stationary) / stable);
    fit = fitLaw(law, { ...data, rates: [corrected], exposures: [exposures[t]] }, 0, fromAge, toAge);
  }
  return fit && { ...fit, growth };
}
