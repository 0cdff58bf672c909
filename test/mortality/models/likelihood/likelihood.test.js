import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { predict } from '../../../../src/math/bilinear/model.js';
import { InputError } from '../../../../src/common/input-error.js';
import { RandomStream } from '../../../../src/math/random.js';
import { dot, mean, range, sum } from '../../../../src/math/vectors.js';
import { methodNamed } from '../../../../src/mortality/models/registry.js';
import { cellsOf } from '../../../../src/mortality/models/likelihood/cells.js';
import { identify } from '../../../../src/mortality/models/likelihood/identify.js';
import { LIKELIHOOD_METHODS } from '../../../../src/mortality/models/likelihood/index.js';
import { bilinearModel, blankParameters } from '../../../../src/mortality/models/likelihood/parameters.js';
import * as patterns from '../../../../src/mortality/models/likelihood/structure.js';
import {
  awkwardSeries,
  groupsAt,
  isPositive,
  madeUp,
  warningCodes,
  withDeaths,
  worstError,
} from '../../series/example-series.js';
import { constant, sampleOf } from '../coherent/groups.js';
import { run } from '../functional/run.js';

const AGES = groupsAt(range(60, 84), 1);
const SINGLE_METHODS = LIKELIHOOD_METHODS.filter(({ group }) => !group);
const fitOf = (id, series, options) => run(methodNamed(id), series, { options, horizon: 1 }).fit;
const largestGap = (left, right) => Math.max(...Array.from(left, (value, i) => Math.abs(value - right[i])));
const centred = (values) => Array.from(values, (value) => value - mean(values));

/** Σg, Σcg and Σc²g over the cohorts that have weight, each as a share of its terms' sizes. */
function moments(index) {
  const effects = index.filter(Number.isFinite);
  return [0, 1, 2].map((power) => {
    const terms = effects.map((effect, c) => effect * c ** power);
    return Math.abs(sum(terms)) / sum(terms.map(Math.abs));
  });
}

describe('the constraints', () => {
  const danes = sampleOf('DNK:MALE', { minAge: 60, maxAge: 84, openAge: false, ageGroups: 'AS_STORED' });

  it.each([
    ['POISSON_LEE_CARTER', ['k'], 0],
    ['RENSHAW_HABERMAN', ['k', 'g'], 1],
    ['RENSHAW_HABERMAN_H1', ['k'], 2],
    ['RENSHAW_HABERMAN_H2', ['g'], 1],
    ['AGE_PERIOD_COHORT', [], 2],
    ['AGE_COHORT', ['g'], 1],
    ['CBD_M6', [], 2],
    ['CBD_M7', [], 3],
    ['CBD_M8', [], 1],
    ['PLAT', [], 3],
  ])('of %s hold', (id, free, zeroMoments) => {
    const { terms, ageProfile } = fitOf(id, danes);
    expect(terms.some(({ kind }) => kind === 'COHORT')).toBe(zeroMoments > 0);
    for (const { name, kind, ageResponse, index } of terms) {
      if (free.includes(name)) expect(sum(ageResponse)).toBeCloseTo(1, 9);
      if (kind === 'PERIOD' && ageProfile) expect(sum(index)).toBeCloseTo(0, 8);
      if (kind === 'COHORT')
        expect(moments(index).map((share) => share < 1e-8)).toEqual(
          [0, 1, 2].map((power) => power < zeroMoments),
        );
    }
  });

  const { level, aboveMean, belowMean, curvature, youngerHalf, belowPivot } = patterns;
  it.each([
    ['three free terms', true, ['FREE', 'FREE', 'FREE']],
    ['a free cohort term', true, ['FREE'], 'FREE', 1],
    ['age, period and cohort', true, [level], level, 2],
    ['M7', false, [level, aboveMean, curvature], level, 3],
    ['M8', false, [level, aboveMean], belowPivot(95), 1],
    ['Plat', true, [level, belowMean, youngerHalf], level, 3],
  ])('leave the rates of any parameters unchanged: %s', (_, hasAgeProfile, periods, pattern, zeroMoments) => {
    const structure = { hasAgeProfile, periods, cohort: pattern && { pattern, zeroMoments } };
    const cells = cellsOf([{ ...danes, excludedYears: [1990] }], { errors: 'POISSON', clipCohorts: 3 });
    const random = new RandomStream('parameters');
    const scramble = (values) => values.forEach((_, i) => (values[i] = random.normal()));
    const parameters = blankParameters(structure, cells);
    for (const product of bilinearModel(structure, cells, parameters).products) {
      for (const { values, isFree } of product) if (isFree) scramble(values);
    }
    const identified = identify(structure, cells, parameters);
    const [before, after] = [parameters, identified].map((each) => {
      const predictors = new Float64Array(cells.deaths.length);
      predict(bilinearModel(structure, cells, each).products, predictors);
      return predictors;
    });
    expect(largestGap(before, after)).toBeLessThan(1e-9);
    expect(largestGap(parameters.periods[0].index, identified.periods[0].index)).toBeGreaterThan(0.01);
  });
});

describe('synthetic deaths', () => {
  const YEARS = 30;
  const a = (age) => -10 + 0.09 * age;
  const b = (age) => (97 - age) / 625;
  const b0 = (age) => (age - 47) / 625;
  const k = centred(range(0, YEARS - 1).map((t) => -0.5 * t + 2 * Math.sin(t / 2)));
  const tilt = (t) => 0.002 * Math.cos(t / 3);
  // Even about the middle cohort, so that it has no trend. Its level is the constraints' to choose.
  const g = (age, t) => 0.08 * Math.cos((t + 84 - age - 26.5) / 2);
  const fromLogit = (value) => 1 / (Math.exp(-value) + 0.5);
  const line = (age, t) => -3.5 + k[t] / 25 + (0.09 + tilt(t)) * (age - 72);
  const TRUTHS = {
    POISSON_LEE_CARTER: (age, t) => Math.exp(a(age) + b(age) * k[t]),
    RENSHAW_HABERMAN: (age, t) => Math.exp(a(age) + b(age) * k[t] + 25 * b0(age) * g(age, t)),
    RENSHAW_HABERMAN_H1: (age, t) => Math.exp(a(age) + b(age) * k[t] + g(age, t)),
    RENSHAW_HABERMAN_H2: (age, t) => Math.exp(a(age) + k[t] / 25 + 25 * b0(age) * g(age, t)),
    AGE_PERIOD_COHORT: (age, t) => Math.exp(a(age) + k[t] / 25 + g(age, t)),
    AGE_COHORT: (age, t) => Math.exp(a(age) + 25 * b0(age) * (g(age, t) - 0.01 * (t - age + 57.5))),
    CBD: (age, t) => fromLogit(line(age, t)),
    CBD_M6: (age, t) => fromLogit(line(age, t) + g(age, t)),
    CBD_M7: (age, t) => fromLogit(line(age, t) + 1e-5 * t * (age - 72) ** 2 + g(age, t)),
    CBD_M8: (age, t) => fromLogit(line(age, t) + ((100 - age) * g(age, t)) / 25),
    PLAT: (age, t) => Math.exp(a(age) + k[t] / 25 + tilt(t) * Math.max(0, 72 - age) + g(age, t)),
  };
  const seriesOf = (truth, exposure = 1e7) =>
    madeUp({ years: YEARS, ages: AGES, rate: ({ age }, t) => truth(age, t), exposure, seed: 1 });
  const byAge = (pattern) => AGES.map(({ age }) => pattern(age));

  it.each(Object.entries(TRUTHS))('of %s are fitted to within their noise', (id, truth) => {
    const { fitted, diagnostics } = fitOf(id, seriesOf(truth));
    expect(diagnostics.converged).toBe(true);
    expect(diagnostics.dispersion).toBeGreaterThan(0.85);
    expect(diagnostics.dispersion).toBeLessThan(1.2);
    expect(
      worstError(
        fitted[15],
        byAge((age) => truth(age, 15)),
      ),
    ).toBeLessThan(0.005);
  });

  it.each(['POISSON_LEE_CARTER', 'RENSHAW_HABERMAN_H1', 'RENSHAW_HABERMAN'])(
    'give back the terms of %s',
    (id) => {
      const {
        ageProfile,
        terms: [period, cohort],
      } = fitOf(id, seriesOf(TRUTHS[id], 1e9));
      expect(largestGap(ageProfile, byAge(a))).toBeLessThan(0.02);
      expect(worstError(period.ageResponse, byAge(b))).toBeLessThan(0.02);
      expect(largestGap(period.index, k)).toBeLessThan(0.2);
      if (!cohort) return;
      const truth = centred(range(3, 50).map((c) => g(84, c)));
      const effects = cohort.index.slice(3, -3).map((effect) => effect * mean(cohort.ageResponse));
      expect(largestGap(effects, truth)).toBeLessThan(0.01);
    },
  );

  it("give back CBD's level and slope, and CBD_M8's pivot", () => {
    const [levels, slopes] = fitOf('CBD', seriesOf(TRUTHS.CBD)).terms.map(({ index }) => index);
    expect(
      largestGap(
        levels,
        k.map((value) => -3.5 + value / 25),
      ),
    ).toBeLessThan(0.002);
    expect(
      largestGap(
        slopes,
        k.map((_, t) => 0.09 + tilt(t)),
      ),
    ).toBeLessThan(0.0003);
    expect(constant(fitOf('CBD_M8', seriesOf(TRUTHS.CBD_M8)), 'pivotAge')).toBeCloseTo(100, 0);
  });

  it('show how many period terms they have, by BIC', () => {
    const series = seriesOf(
      (age, t) => TRUTHS.POISSON_LEE_CARTER(age, t) * Math.exp(tilt(t) * Math.abs(age - 72)),
    );
    const fits = [1, 2, 3].map((components) => fitOf('POISSON_LEE_CARTER', series, { components }));
    const [one, two, three] = fits.map(({ diagnostics }) => diagnostics.bic);
    expect(two).toBeLessThan(Math.min(one, three));
    expect(dot(...fits[1].terms.map(({ ageResponse }) => ageResponse))).toBeCloseTo(0, 9);
  });
});

it.each([1, 2])(
  'GAUSSIAN Lee-Carter with %i components is the SVD, zeros and excluded years included',
  (components) => {
    const danes = sampleOf('DNK:FEMALE', { maxAge: 60, ageGroups: 'AS_STORED', excludeYears: [1995] });
    const svd = fitOf('LEE_CARTER_UNADJUSTED', danes, { components });
    const gaussian = fitOf('POISSON_LEE_CARTER', danes, { components, errors: 'GAUSSIAN' });
    expect(warningCodes(gaussian)).toEqual(['RATES_FILLED']);
    expect(largestGap(gaussian.ageProfile, svd.ageProfile)).toBeLessThan(1e-6);
    svd.terms.forEach(({ ageResponse, index }, j) => {
      const term = gaussian.terms[j];
      expect(largestGap(term.ageResponse, ageResponse)).toBeLessThan(1e-3 * Math.max(...ageResponse));
      expect(largestGap(term.index.filter(Number.isFinite), index.filter(Number.isFinite))).toBeLessThan(
        0.01,
      );
    });
  },
);

it('RENSHAW_HABERMAN finds the higher of two local maxima', () => {
  const settings = { from: 1984, minAge: 50, maxAge: 79, openAge: false, ageGroups: 'AS_STORED' };
  const { diagnostics } = fitOf('RENSHAW_HABERMAN', sampleOf('DNK:MALE', settings));
  // Every start from the age-period-cohort fit converges to a deviance of 685.84.
  expect(diagnostics).toMatchObject({ converged: true, deviance: expect.closeTo(682.56, 1) });
});

describe('awkward cells', () => {
  const small = madeUp({ ages: AGES, exposure: 150, seed: 1 });

  it('count where they have no deaths, and not where they are missing', () => {
    const holed = withDeaths(small, (deaths, t, age) => (t === 3 && age < 65 ? NaN : deaths));
    const { fitted, diagnostics, residuals } = fitOf('AGE_PERIOD_COHORT', holed, {
      clipCohorts: 0,
    });
    expect(holed.deaths.filter((row) => row.includes(0)).length).toBeGreaterThan(10);
    expect(diagnostics.observations).toBe(20 * 25 - 5);
    // At the maximum, the expected deaths of each year are the observed ones.
    expect(150 * sum(fitted[10])).toBeCloseTo(sum(holed.deaths[10]), 4);
    expect(residuals.PEARSON[3][0]).toBeNaN();
    expect(residuals.PEARSON[10][holed.deaths[10].indexOf(0)]).toBeLessThan(0);
  });

  it('get half a death where a whole age has none, with a warning', () => {
    const fit = fitOf(
      'POISSON_LEE_CARTER',
      withDeaths(small, (deaths, _, age) => (age === 61 ? 0 : deaths)),
    );
    expect(fit.warnings).toContainEqual({
      code: 'DEATHS_ASSUMED',
      message: expect.stringContaining('age 61'),
    });
    expect(150 * sum(fit.fitted.map((row) => row[1]))).toBeCloseTo(0.5, 3);
  });

  it.each(SINGLE_METHODS)('give $id a forecast with no NaN, or an error for the user', (method) => {
    let forecasts = 0;
    const forecast = (series) => {
      try {
        const options = { clipCohorts: 0, ...('pivotAge' in method.options && { pivotAge: 110 }) };
        const { rates, fit } = run(method, series, { options, horizon: 3 });
        expect(rates[0].every(isPositive)).toBe(true);
        expect(Object.values(fit.diagnostics).filter(Number.isNaN)).toEqual([]);
        expect(warningCodes(fit).includes('NOT_CONVERGED')).toBe(!fit.diagnostics.converged);
        forecasts++;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    };
    fc.assert(fc.property(awkwardSeries, forecast), { seed: 1, numRuns: 120 });
    expect(forecasts).toBeGreaterThan(3);
  });
});
