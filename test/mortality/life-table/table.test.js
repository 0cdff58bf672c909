import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range, sum, vector } from '../../../src/math/vectors.js';
import { indicatorValues, resolveIndicator } from '../../../src/mortality/life-table/indicator.js';
import { lifeTable } from '../../../src/mortality/life-table/table.js';
import { forAll } from '../../support/properties.js';
import { awkwardSeries, denmark, groupsAt, warningCodes } from '../series/example-series.js';

const tableOf = (series, year, request = {}) =>
  lifeTable(series, {
    year,
    basis: 'PERIOD',
    fromAge: series.ages[0].age,
    radix: 1,
    ...request,
  });

const valuesOf = (series, request) =>
  indicatorValues(series, series.rates, resolveIndicator(request, series.ages));

const schedule = (ages, rates) => ({
  sex: 'FEMALE',
  infantRule: 'COALE_DEMENY',
  years: [2000],
  ages,
  rates: [Float64Array.from(rates)],
});

describe('a life table', () => {
  it('holds together and stays finite on any data', () => {
    forAll(awkwardSeries, (series) => {
      fc.pre(series.rates[0].some((rate) => rate > 0));
      const { rows } = tableOf(series, 2000);
      expect(sum(rows.map(({ dx }) => dx))).toBeCloseTo(1, 10);
      expect(sum(rows.map(({ Lx }) => Lx)) / rows[0].Tx).toBeCloseTo(1, 9);
      expect(rows.at(-1).width).toBeNull();
      series.ages.forEach(({ age }, x) =>
        expect(valuesOf(series, { age })[0] / rows[x].ex).toBeCloseTo(1, 10),
      );
      for (const row of rows) {
        expect(Object.values(row).every((value) => value === null || (value >= 0 && value < Infinity))).toBe(
          true,
        );
        expect(row.qx).toBeLessThanOrEqual(1);
        expect(row.dx).toBeCloseTo(row.mx * row.Lx, 10);
      }
    });
  });

  it('holds the hazard constant where the usual formula would give q above 1', () => {
    const fixed = { ...schedule(groupsAt([100, 105]), [0.6, 0.9]), separation: 'FIXED' };
    const [row] = tableOf(fixed, 2000).rows;
    expect(row.qx).toBeCloseTo(1 - Math.exp(-3), 12);
  });

  it('carries a closed last age on to 110+ along the logits, and says so', () => {
    const rateAt = (age) => 1 / (1 + Math.exp(10 - 0.1 * age));
    const table = tableOf(schedule(groupsAt(range(55, 89), 1), range(55, 89).map(rateAt)), 2000);
    expect(table.rows.at(-1)).toMatchObject({ age: 110, width: null });
    expect(table.rows.find(({ age }) => age === 105).mx).toBeCloseTo(rateAt(105), 10);
    expect(warningCodes(table)).toEqual(['TABLE_EXTENDED']);
  });

  it('bridges a missing rate and an open group with no deaths, and says so', () => {
    const table = tableOf(schedule(groupsAt(range(90, 94)), [0.1, NaN, 0.4, 0.45, 0]), 2000);
    expect(table.rows[1].mx).toBeCloseTo(0.2, 12);
    expect(table.rows[4].mx).toBeGreaterThan(0.45);
    expect(warningCodes(table)).toEqual(['RATES_BRIDGED']);
  });

  it('follows a cohort along the diagonal, as far as it is observed', () => {
    const series = denmark('FEMALE');
    const { rows } = tableOf(series, 1975, { basis: 'COHORT', fromAge: 65 });
    expect(rows.map(({ mx }) => mx)).toEqual(range(0, 34).map((k) => series.rates[1 + k][65 + k]));
    const expectancies = valuesOf(series, { age: 65, basis: 'COHORT' });
    expect(expectancies[1]).toBeCloseTo(rows[0].ex, 12);
    expect(expectancies.findIndex(Number.isNaN)).toBe(5);
    expect(() => tableOf(series, 1979, { basis: 'COHORT', fromAge: 65 })).toThrow(/2013 has no data/);
  });
});

describe('an indicator', () => {
  it('has its closed form under a constant hazard', () => {
    const series = schedule(
      groupsAt([60]),
      vector(1, () => 0.05),
    );
    const value = (request) => valuesOf(series, request)[0];
    expect(value({})).toBeCloseTo(20, 10);
    expect(value({ measure: 'DEATH_RATE' })).toBe(0.05);
    expect(value({ measure: 'LIFE_DISPARITY' })).toBeCloseTo(20, 10);
    expect(value({ measure: 'SURVIVAL', toAge: 70 })).toBeCloseTo(Math.exp(-0.5), 10);
    expect(value({ measure: 'ANNUITY', interest: 0.02 })).toBeCloseTo(1 / (1 - Math.exp(-0.05) / 1.02), 10);
  });

  it.each([
    [{ measure: 'SURVIVAL' }, /needs toAge/],
    [{ measure: 'SURVIVAL', age: 60, toAge: 60 }, /above 60/],
    [{ measure: 'ANNUITY', interest: 2 }, /0.02 is 2%/],
    [{ interest: 0.02 }, /belongs to ANNUITY/],
    [{ age: 120 }, /120/],
  ])('refuses %j', (request, message) => {
    expect(() => resolveIndicator(request, denmark('MALE').ages)).toThrow(message);
  });
});
