// MONOTONE_SPLINE (Hyndman and Ullah 2007). Each year is fitted alone, by a cubic spline f that minimises
//
//   Σ D(x)·(ln m(x) − f(x^0.4))² + λ·∫f″²,   with f not falling from age 65
//
// λ is chosen by generalised cross-validation (math/splines/penalised.ts). The weights D ignore zeros, so a year with
// many is refitted by Poisson likelihood, and any year with a zero is then moved to the observed years lived.
import { findRoot } from '../../math/roots.js';
import { cubicSmoother, smoothCurve } from '../../math/splines/penalised.js';
import { clamp, sum, vector } from '../../math/vectors.js';
import type { AgeGroup } from '../ages.js';
import { personYears, typicalAge } from '../laws/laws.js';
import { completeAges, rateCompleter } from '../life-table/complete.js';

const BASIS_FUNCTIONS = 30;
const AGE_POWER = 0.4;
const RISING_FROM = 65;
const YEARS_LEFT_AT_65 = 18;

/** Above this share of zeros among the ages under 90, leaving them out would raise the curve noticeably. */
const MOST_ZEROS = 0.05;
const SCORING_STEPS = 4;

/** Smooths one year. Null for a year in which no rate is above zero. */
export type YearSmoother = (rates: Float64Array, exposures: Float64Array | null) => Float64Array | null;

/** Whether a year has so many ages with no deaths that it is smoothed by Poisson likelihood, which counts them. */
export function hasManyZeros(ages: AgeGroup[], rates: Float64Array): boolean {
  const known = rates.filter((rate, x) => rate >= 0 && ages[x].age < 90);
  return known.filter((rate) => rate === 0).length > MOST_ZEROS * known.length;
}

/** Zero for a missing rate. A rate that a law supplied where nobody was exposed counts as one death. */
export const exposuresBehind = (rates: Float64Array, exposures: Float64Array): Float64Array =>
  vector(rates.length, (x) => {
    if (rates[x] >= 0 && exposures[x] > 0) return exposures[x];
    return rates[x] > 0 ? 1 / rates[x] : 0;
  });

/**
 * Moves a curve so that it gives the years lived that the observed rates give, zeros included. It moves the young
 * most, in rough proportion to the years that they have left, and all ages from 65 alike, so that it still does not
 * fall there.
 */
function withObservedYearsLived(ages: AgeGroup[], curve: Float64Array, rates: Float64Array): Float64Array {
  // The open group's e is 1/m, which a rate that is low by chance makes absurd. So there, and where a rate is missing,
  // the higher of the curve and the life table's own rate counts.
  const bridged = rateCompleter(completeAges(ages))(rates) ?? curve;
  const observed = rates.map((rate, x) =>
    rate >= 0 && ages[x].width !== null ? rate : Math.max(curve[x], bridged[x]),
  );
  const target = sum(personYears(ages, observed));
  const yearsLeft = ages.map(
    ({ age, width }) => 1 + Math.max(0, RISING_FROM - age - (width ?? Infinity)) / YEARS_LEFT_AT_65,
  );
  const moved = (shift: number): Float64Array =>
    curve.map((rate, x) => rate * Math.exp(shift * yearsLeft[x]));
  return moved(findRoot((shift) => sum(personYears(ages, moved(shift))) - target, 0, 0.1) ?? 0);
}

export function monotoneSpline(ages: AgeGroup[]): YearSmoother {
  const points = ages.map((group) => Math.max(0, typicalAge(group) - 0.5) ** AGE_POWER);
  const intervals = clamp(ages.length - 1, 1, BASIS_FUNCTIONS - 3);
  // Breakpoints at ages of the data, closer together among the young, where the curve bends most.
  const breaks = vector(intervals + 1, (i) => {
    const spare = ages.length - 1 - intervals;
    return points[i + Math.round(spare * (i / intervals) ** 1.5)];
  });
  const smoother = ages.length > 1 ? cubicSmoother(points, breaks) : null;
  const firstOld = ages.findIndex(({ age, width }) => age + (width ?? Infinity) > RISING_FROM);

  return (rates, exposures) => {
    const usable = rates.filter((rate) => rate > 0);
    if (usable.length === 0) return null;
    // With rates alone, the person-years of the year's life table stand in for the real ones.
    const lived = exposures ?? personYears(ages, rates).map((years) => Math.max(years, 1e-8));
    const exposed = exposuresBehind(rates, lived);
    const deaths = vector(rates.length, (x) => rates[x] * exposed[x] || 0);
    const finished = (curve: Float64Array): Float64Array =>
      rates.includes(0) ? withObservedYearsLived(ages, curve, rates) : curve;
    if (usable.length === 1 || !smoother) {
      return finished(new Float64Array(rates.length).fill(sum(deaths) / sum(exposed)));
    }

    const smooth = (heights: Float64Array, weights: Float64Array): Float64Array => {
      const curve = smoothCurve(smoother, heights, weights, firstOld < 0 ? undefined : firstOld);
      // Where it has no deaths to follow, the curve may rise to a rate of 1 and fall to a third of its lowest.
      const supported = curve.filter((_, x) => rates[x] > 0);
      const lowest = Math.min(...supported) - Math.log(3);
      const highest = Math.max(0, ...supported);
      return vector(curve.length, (x) => Math.exp(clamp(curve[x], lowest, highest)));
    };
    let curve = smooth(
      vector(rates.length, (x) => (rates[x] > 0 ? Math.log(rates[x]) : 0)),
      deaths,
    );
    for (let left = hasManyZeros(ages, rates) ? SCORING_STEPS : 0; left > 0; left--) {
      curve = smooth(
        curve.map((rate, x) => Math.log(rate) + (rates[x] || 0) / rate - 1),
        curve.map((rate, x) => rate * exposed[x]),
      );
    }
    return finished(curve);
  };
}
