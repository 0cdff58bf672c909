// Many sets of parameters give the same rates. `identify` picks the one that meets the constraints:
//
//   Σg = 0, and Σcg = 0 and Σc²g = 0 as the model asks   by moving a polynomial trend from g into a and the k
//   Σk = 0, where there is an a(x)                       by moving each k's mean into a
//   Σb = 1, for each free pattern                        by scaling b and its index
//   α = 0, for the first stratum
//
// Sums run over the years and cohorts that have weight.
import { cholesky, choleskySolve } from '../../../math/cholesky.js';
import { leadingComponents } from '../../../math/svd.js';
import { addScaled, columnMeans, dot, mean, range, unitSumDivisor, vector } from '../../../math/vectors.js';
import { type Axis, type Cells, cohortPosition } from './cells.js';
import { copyParameters, type Parameters, type TermValues } from './parameters.js';
import { freePeriods, type Structure } from './structure.js';

const weightedValues = (values: Float64Array, { weighted }: Axis): Float64Array =>
  vector(weighted.length, (i) => values[weighted[i]]);

/** Gives the least-squares coefficients of any target on `columns`. */
function regressionOn(columns: Float64Array[]): (target: Float64Array) => Float64Array {
  const root = cholesky(columns.map((left) => vector(columns.length, (j) => dot(left, columns[j]))));
  return (target) =>
    choleskySolve(
      root,
      columns.map((column) => dot(column, target)),
    );
}

/** The polynomial of `count` coefficients that lies closest to the cohort effects, at every cohort. */
function polynomialTrend(effects: Float64Array, axis: Axis, count: number): Float64Array {
  const centre = mean(axis.weighted);
  const powers = range(0, count - 1).map((power) => effects.map((_, c) => (c - centre) ** power));
  const regress = regressionOn(powers.map((column) => weightedValues(column, axis)));
  const trend = new Float64Array(effects.length);
  regress(weightedValues(effects, axis)).forEach((size, power) => addScaled(trend, size, powers[power]));
  return trend;
}

/** Takes `trend` out of the cohort effects, and gives it to the age profile and the period indexes. */
export function moveCohortTrend(
  { hasAgeProfile }: Structure,
  cells: Cells,
  { profile, periods, cohort }: Parameters,
  trend: Float64Array,
): void {
  if (!cohort) return;
  addScaled(cohort.index, -1, trend);
  const moved = cells.year.weighted.map((t) =>
    vector(cells.age.length, (x) => cohort.response[x] * trend[cohortPosition(cells, t, x)]),
  );
  if (hasAgeProfile) {
    const means = columnMeans(moved);
    addScaled(profile, 1, means);
    for (const row of moved) addScaled(row, -1, means);
  }
  const regress = regressionOn(periods.map(({ response }) => response));
  cells.year.weighted.forEach((t, i) => regress(moved[i]).forEach((k, j) => (periods[j].index[t] += k)));
}

/** Several free terms can be mixed at will. They are made orthogonal, the largest first, as by the SVD. */
function orthogonalise(terms: TermValues[], { age, year }: Cells): void {
  const surface = year.weighted.map((t) => {
    const row = new Float64Array(age.length);
    for (const { response, index } of terms) addScaled(row, index[t], response);
    return row;
  });
  leadingComponents(surface, terms.length).forEach(({ pattern, scores }, j) => {
    terms[j].response.set(pattern);
    year.weighted.forEach((t, i) => (terms[j].index[t] = scores[i]));
  });
}

function scaleToUnitSum(term: TermValues): void {
  const size = unitSumDivisor(term.response);
  term.response = term.response.map((value) => value / size);
  term.index = term.index.map((value) => value * size);
}

/** An age with no weight has no estimate of its own. */
function copyFromNearestAge(values: Float64Array, { weighted }: Axis): void {
  if (weighted.length === values.length) return;
  values.forEach((_, x) => {
    values[x] =
      values[weighted.reduce((best, each) => (Math.abs(each - x) < Math.abs(best - x) ? each : best))];
  });
}

/** Leaves the rates of all cells that have weight as they are. */
export function identify(structure: Structure, cells: Cells, found: Parameters): Parameters {
  const parameters = copyParameters(found);
  const { profile, strata, periods, cohort } = parameters;
  const freeTerms = periods.filter((_, j) => structure.periods[j] === 'FREE');
  if (cohort && structure.cohort?.pattern === 'FREE') freeTerms.push(cohort);
  for (const values of [profile, ...freeTerms.map(({ response }) => response)]) {
    copyFromNearestAge(values, cells.age);
  }

  if (cohort && structure.cohort) {
    const trend = polynomialTrend(cohort.index, cells.cohort, structure.cohort.zeroMoments);
    moveCohortTrend(structure, cells, parameters, trend);
  }
  if (structure.hasAgeProfile) {
    for (const term of periods) {
      const centre = mean(weightedValues(term.index, cells.year));
      addScaled(profile, centre, term.response);
      term.index = term.index.map((k) => k - centre);
    }
  }
  if (freePeriods(structure) > 1) orthogonalise(periods, cells);
  freeTerms.forEach(scaleToUnitSum);
  return {
    ...parameters,
    profile: profile.map((value) => value + strata[0]),
    strata: strata.map((effect) => effect - strata[0]),
  };
}
