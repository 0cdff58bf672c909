import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { RandomStream } from '../../../src/math/random.js';
import { range, sortedQuantile, sum, vector } from '../../../src/math/vectors.js';
import { chanceBounds } from '../../../src/mortality/life-table/chance-bounds.js';
import { decompose } from '../../../src/mortality/life-table/decomposition.js';
import { indicatorValues, resolveIndicator } from '../../../src/mortality/life-table/indicator.js';
import { MEASURES } from '../../../src/mortality/life-table/measure-table.js';
import { STANDARD_POPULATIONS } from '../../../src/mortality/life-table/standard-populations.js';
import { lifeTable } from '../../../src/mortality/life-table/table.js';
import { regroupAges } from '../../../src/mortality/series/pooling.js';
import { sliceYears } from '../../../src/mortality/series/series.js';
import { forAll } from '../../support/properties.js';
import { ABRIDGED, awkwardSeries, denmark, ratesOnly, withDeaths } from '../series/example-series.js';

const [MEN, WOMEN] = ['MALE', 'FEMALE'].map((sex) => sliceYears(denmark(sex), 2012, 2012));
const valueOf = (series, request) =>
  indicatorValues(series, series.rates, resolveIndicator(request, series.ages), 1, series.exposures)[0];
const tableOf = (series, fromAge = 0) =>
  lifeTable(series, { year: series.years[0], basis: 'PERIOD', fromAge, radix: 1 });
const NEEDED = { SURVIVAL: { toAge: 110 }, ANNUITY: { interest: 0.02, paymentsPerYear: 12 } };

describe('the spread of lifespans', () => {
  it.each([0, 65])('follows its definitions from age %i', (age) => {
    const { rows } = tableOf(MEN, age);
    const over = (term) => sum(rows.map((row) => row.dx * term(row.age + row.ax)));
    const mean = over((x) => x);
    expect(valueOf(MEN, { measure: 'LIFESPAN_STANDARD_DEVIATION', age })).toBeCloseTo(
      Math.sqrt(over((x) => (x - mean) ** 2)),
      9,
    );
    expect(valueOf(MEN, { measure: 'LIFESPAN_GINI', age })).toBeCloseTo(
      over((x) => over((y) => Math.abs(x - y))) / (2 * mean),
      12,
    );
    const half = rows.findLast(({ lx }) => lx > 0.5);
    expect(valueOf(MEN, { measure: 'MEDIAN_AGE_AT_DEATH', age })).toBeCloseTo(
      half.age + (half.lx - 0.5) / half.dx,
      9,
    );
    const peak = rows.indexOf(rows.slice(0, -1).toSorted((a, b) => b.dx - a.dx)[0]);
    const [u, w] = [-1, 1].map((side) => rows[peak].dx - rows[peak + side].dx);
    expect(valueOf(MEN, { measure: 'MODAL_AGE_AT_DEATH', age })).toBeCloseTo(rows[peak].age + u / (u + w), 9);
  });

  it.each([
    ['MEDIAN_AGE_AT_DEATH', 0.1],
    ['MODAL_AGE_AT_DEATH', 1.5],
    ['LIFESPAN_STANDARD_DEVIATION', 0.1],
    ['LIFESPAN_GINI', 0.002],
  ])('has about the same %s in five-year groups', (measure, tolerance) => {
    expect(
      Math.abs(valueOf(regroupAges(MEN, ABRIDGED), { measure }) - valueOf(MEN, { measure })),
    ).toBeLessThan(tolerance);
  });
});

describe('an annuity', () => {
  it('is the sum of its discounted payments', () => {
    const terms = fc.record({
      age: fc.constantFrom(30, 65, 98, 99),
      interest: fc.constantFrom(-0.01, 0, 0.03),
      paymentsPerYear: fc.constantFrom(1, 4, 12),
      inArrears: fc.boolean(),
      wait: fc.constantFrom(0, 1, 22, 40),
    });
    forAll(
      terms,
      ({ wait, ...request }) => {
        const { age, interest, paymentsPerYear, inArrears } = request;
        const { rows } = tableOf(MEN, age);
        const open = rows.at(-1);
        const lx = (k) => rows[k]?.lx ?? open.lx * Math.exp(-open.mx * (k - rows.length + 1));
        const payments = range(wait * paymentsPerYear, 200 * paymentsPerYear).map((n) => {
          const time = (n + Number(inArrears)) / paymentsPerYear;
          const k = Math.floor(time);
          return ((lx(k) + (time - k) * (lx(k + 1) - lx(k))) * (1 + interest) ** -time) / paymentsPerYear;
        });
        expect(valueOf(MEN, { measure: 'ANNUITY', deferredTo: age + wait, ...request })).toBeCloseTo(
          sum(payments),
          9,
        );
      },
      40,
    );
  });
});

describe('a standardised rate', () => {
  it.each([
    ['EUROPE_2013', 0, null],
    ['EUROPE_2013', 40, 75],
    ['USA_2000', 1, null],
    // The sample's open group, 99+, merges the standard's last two.
    ['WHO_2000', 65, null],
  ])('weights the pooled rates of %s from %i to %s', (standard, age, toAge) => {
    const { ages, weights } = STANDARD_POPULATIONS[standard];
    const groups = ages.flatMap((first, i) => {
      const [start, end] = [first === 100 ? 95 : first, ages[i + 1] ?? 100];
      const rate = sum(MEN.deaths[0].slice(start, end)) / sum(MEN.exposures[0].slice(start, end));
      return first >= age && first < (toAge ?? Infinity) ? { rate, weight: weights[i] } : [];
    });
    const expected =
      sum(groups.map(({ rate, weight }) => rate * weight)) / sum(groups.map(({ weight }) => weight));
    const request = { measure: 'STANDARDISED_RATE', standard, age, toAge };
    expect(valueOf(MEN, request)).toBeCloseTo(expected, 12);
    expect(valueOf(regroupAges(MEN, ABRIDGED), request)).toBeCloseTo(expected, 12);
    expect(Math.abs(valueOf(ratesOnly(MEN), request) / expected - 1)).toBeLessThan(0.03);
  });
});

describe('an indicator', () => {
  it.each(Object.keys(MEASURES))('gives a finite %s on any data', (measure) => {
    forAll(
      awkwardSeries,
      (series) => {
        fc.pre(
          series.rates[0][0] >= 0 && series.rates[0].some((rate) => rate > 0) && series.ages[0].age !== 1,
        );
        const value = valueOf(series, { measure, ...NEEDED[measure] });
        expect(value >= 0 && value < Infinity).toBe(true);
      },
      30,
    );
  });

  it.each([
    [{ measure: 'LIFESPAN_GINI', toAge: 80 }, /toAge belongs to SURVIVAL and STANDARDISED_RATE/],
    [{ standard: 'WHO_2000' }, /standard belongs to STANDARDISED_RATE/],
    [{ inArrears: false }, /inArrears belongs to ANNUITY/],
    [{ measure: 'ANNUITY', interest: 0, paymentsPerYear: 0 }, /from 1 to 365/],
    [{ measure: 'ANNUITY', interest: 0, age: 65, deferredTo: 60 }, /from 65 to 150/],
    [{ measure: 'STANDARDISED_RATE', age: 67 }, /whole age groups of WHO_2000/],
    [{ measure: 'STANDARDISED_RATE', toAge: 100 }, /of the series \(0 to 99\+\)/],
  ])('refuses %j', (request, advice) => expect(() => resolveIndicator(request, MEN.ages)).toThrow(advice));
});

describe('the bounds of an observed figure', () => {
  const random = new RandomStream('deaths', { seed: 5, path: 0 });
  const resamples = range(1, 1500).map(() => withDeaths(MEN, (deaths) => random.poisson(deaths)));

  it.each(Object.keys(MEASURES))('match resampled deaths for %s', (measure) => {
    const request = { measure, age: 65, ...NEEDED[measure], ...(measure === 'SURVIVAL' && { toAge: 90 }) };
    const drawn = vector(resamples.length, (i) => valueOf(resamples[i], request)).sort();
    const [low, high] = [0.1, 0.9].map((p) => sortedQuantile(drawn, p));
    const { lower, upper } = chanceBounds(MEN, resolveIndicator(request, MEN.ages), [2012], 80);
    for (const error of [lower[0] - low, upper[0] - high])
      expect(Math.abs(error) / (high - low)).toBeLessThan(0.1);
  });

  it('leave room above a rate of zero', () => {
    const none = withDeaths(MEN, (deaths, _, age) => (age === 8 ? 0 : deaths));
    const { lower, upper } = chanceBounds(
      none,
      resolveIndicator({ measure: 'DEATH_RATE', age: 8 }, MEN.ages),
      [2012],
      95,
    );
    // With no deaths, the exact upper limit is −ln 0.025 of them.
    expect([lower[0], upper[0] * MEN.exposures[0][8]]).toEqual([0, expect.closeTo(-Math.log(0.025), 1)]);
  });
});

describe('a decomposition', () => {
  it('is the mean of replacing the rates age by age in each direction', () => {
    const [own, other] = [WOMEN, { ...MEN, sex: 'FEMALE' }];
    const mixed = (young, old, x) =>
      valueOf({ ...own, rates: [old.rates[0].map((rate, at) => (at < x ? young.rates[0][at] : rate))] }, {});
    const { difference, contributions } = decompose(tableOf(own), tableOf(other), Infinity);
    expect(difference).toBeCloseTo(valueOf(own, {}) - valueOf(other, {}), 10);
    contributions.forEach(({ value }, x) => {
      const [there, back] = [
        [own, other],
        [other, own],
      ].map(([a, b]) => mixed(a, b, x + 1) - mixed(a, b, x));
      expect(value).toBeCloseTo((there - back) / 2, 10);
    });
  });

  it('adds up over the groups that both sides have', () => {
    const grouped = regroupAges(MEN, ABRIDGED);
    const { contributions } = decompose(tableOf(WOMEN), tableOf(grouped), Infinity);
    expect(contributions.map(({ age, width }) => ({ age, width }))).toEqual(ABRIDGED);
    expect(sum(contributions.map(({ value }) => value))).toBeCloseTo(
      valueOf(WOMEN, {}) - valueOf(grouped, {}),
      10,
    );
  });
});
