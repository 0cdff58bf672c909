// Grouped, cut-off and small data, made from the Danish sample.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range, sum } from '../../../src/math/vectors.js';
import { indicatorValues, resolveIndicator } from '../../../src/mortality/life-table/indicator.js';
import { observeIndicator } from '../../../src/mortality/life-table/observed.js';
import { lifeTable } from '../../../src/mortality/life-table/table.js';
import { groupEnd } from '../../../src/mortality/series/age-groups.js';
import { prepareSeries } from '../../../src/mortality/series/prepare.js';
import { splitAges } from '../../../src/mortality/series/single-ages.js';
import { forAll } from '../../support/properties.js';
import {
  awkwardSeries,
  denmark,
  groupsAt,
  ratesOnly,
  seriesOf,
  warningCodes,
  withDeaths,
} from './example-series.js';

const DEFAULTS = {
  minAge: 0,
  maxAge: 100,
  openAge: true,
  ageGroups: 'AS_STORED',
  excludeYears: [],
  outliers: 'KEEP',
  fill: 'NONE',
  closing: null,
  smoothing: 'NONE',
  infantRule: 'COALE_DEMENY',
  separation: 'GRADED',
  shocks: 'KEEP',
  poolYears: 1,
};
const KANNISTO = { maxAge: 110, closing: { law: 'KANNISTO', fitFrom: 80, replaceFrom: null } };

const prepare = (data, settings) =>
  prepareSeries([{ data, female: null, male: null }], {
    ...DEFAULTS,
    from: data.years[0],
    to: data.years.at(-1),
    ...settings,
  });
const expectancies = (series, request = {}) =>
  indicatorValues(series, series.rates, resolveIndicator(request, series.ages));
const lastYears = (settings, sex = 'FEMALE') =>
  prepare(denmark(sex), { from: 2010, maxAge: 99, ...settings });
const groupedTo = (maxAge) => lastYears({ ageGroups: 'ABRIDGED', maxAge });
const errorOf = (series) => expectancies(series).at(-1) - expectancies(lastYears()).at(-1);
const tableOf = (series, fromAge = 0) =>
  lifeTable(series, { year: series.years.at(-1), basis: 'PERIOD', fromAge, radix: 1 });

describe('single ages from groups', () => {
  it('are close to those that the groups were made from', () => {
    const [split, single] = [prepare(groupedTo(85), { ageGroups: 'SINGLE' }), lastYears()];
    expect(split.ages).toEqual(groupsAt(range(0, 100)));
    expect(Math.abs(errorOf(split))).toBeLessThan(0.1);
    for (const age of [0, 67, 78, 84, 92])
      expect(Math.abs(split.rates[2][age] / single.rates[2][age] - 1)).toBeLessThan(0.15);
    expect(warningCodes(split)).toEqual(['AGES_SPLIT']);
  });

  it("keep each group's deaths and exposure, on any data", () => {
    forAll(
      awkwardSeries,
      (grouped) => {
        const split = splitAges(grouped);
        expect(split.ages.slice(0, -1).every(({ width }) => width === 1)).toBe(true);
        expect(split.rates.every((row) => row.every((rate) => !(rate < 0) && rate !== Infinity))).toBe(true);
        for (const name of grouped.deaths ? ['deaths', 'exposures'] : []) {
          grouped.ages.forEach((group, x) => {
            const total = sum(
              split[name][0].filter(
                (_, at) => split.ages[at].age >= group.age && split.ages[at].age < groupEnd(group),
              ),
            );
            const count = grouped[name][0][x];
            if (Number.isNaN(count)) expect(total).toBeNaN();
            else expect(total).toBeCloseTo(count, 5);
          });
        }
      },
      40,
    );
  });

  it('keep the life expectancy of rates alone', () => {
    const grouped = ratesOnly(groupedTo(85));
    const split = prepare(grouped, { ageGroups: 'SINGLE' });
    expect(expectancies(split).at(-1)).toBeCloseTo(expectancies(grouped).at(-1), 2);
    expect(
      split.rates[2].slice(65, 100).every((rate, k, rates) => k === 0 || rate > 0.95 * rates[k - 1]),
    ).toBe(true);
  });

  it('give a cohort its table', () => {
    const grouped = prepare(denmark('MALE'), { minAge: 60, maxAge: 90, ageGroups: 'ABRIDGED' });
    const [split, single] = [
      prepare(grouped, { minAge: 60, maxAge: 99, ageGroups: 'SINGLE' }),
      denmark('MALE'),
    ];
    const cohort = { age: 65, basis: 'COHORT' };
    expect(expectancies(split, cohort)[0]).toBeCloseTo(expectancies(single, cohort)[0], 1);
  });
});

describe('a wide open group', () => {
  it('is flagged by the share who reach it, with the remedies', () => {
    const wide = groupedTo(80);
    expect(errorOf(wide)).toBeGreaterThan(0.15);
    expect(wide.warnings).toEqual([
      {
        code: 'OPEN_GROUP_WIDE',
        message: expect.stringMatching(/2010-2012 up to 6\d% .* 80\+.* closing or ageGroups: SINGLE/),
      },
    ]);
    expect(warningCodes(tableOf(wide))).toEqual(['OPEN_GROUP_WIDE']);
    expect(groupedTo(95).warnings).toEqual([]);
  });

  it.each([
    ['five-year groups', () => groupedTo(80)],
    ['single ages', () => lastYears({ maxAge: 80 })],
  ])('is mended by a closing, in %s', (_, data) => {
    const closed = prepare(data(), KANNISTO);
    expect(Math.abs(errorOf(closed))).toBeLessThan(errorOf(data()));
    expect(warningCodes(closed)).toEqual(['OLD_AGES_CLOSED']);
    expect(sum(closed.exposures[2])).toBeCloseTo(sum(data().exposures[2]), 3);
  });
});

describe('data that end early', () => {
  const to = (maxAge) => lastYears({ maxAge, openAge: false });

  it('are severe at 64, with or without a law to carry them on', () => {
    for (const series of [
      to(64),
      prepare(to(64), KANNISTO),
      prepare(groupedTo(65), { ageGroups: 'SINGLE' }),
    ]) {
      expect(warningCodes(series)).toContain('MOSTLY_EXTRAPOLATED');
      expect(tableOf(series).warnings[0].code).toBe('MOSTLY_EXTRAPOLATED');
    }
  });

  it('are routine at 89, but for a table that starts there', () => {
    expect(warningCodes(to(89))).toEqual(['TABLE_EXTENDED']);
    expect(warningCodes(tableOf(to(89), 89))).toContain('MOSTLY_EXTRAPOLATED');
  });

  it('cast no doubt on a figure that stays within them', () => {
    const findingsOf = (request) =>
      observeIndicator(to(64), resolveIndicator(request, to(64).ages)).findings[2].map(({ code }) => code);
    expect(findingsOf({ measure: 'SURVIVAL', age: 15, toAge: 60 })).toEqual([]);
    expect(findingsOf({ measure: 'SURVIVAL', age: 15, toAge: 70 })).toEqual(['MOSTLY_EXTRAPOLATED']);
  });
});

describe('few deaths', () => {
  const smaller = (share) => {
    const { years, ages, deaths, exposures } = groupedTo(90);
    const scaled = (surface) => surface.map((row) => row.map((count) => count * share));
    return seriesOf(years, ages, scaled(deaths), scaled(exposures));
  };

  it.each([
    [1 / 100, []],
    [1 / 500, ['FEW_DEATHS']],
    [1 / 2000, ['VERY_FEW_DEATHS']],
  ])('in %f of Denmark give %j', (share, codes) => {
    expect(warningCodes(prepare(smaller(share))).filter((code) => code.includes('FEW'))).toEqual(codes);
  });

  it('are flagged where one in 30 person-years gives 30 years at 90, with or without counts', () => {
    const town = smaller(1 / 100);
    for (const row of town.exposures) row[row.length - 1] = 30;
    const odd = withDeaths(town, (deaths, _, age) => (age === 90 ? 1 : deaths));
    for (const series of [odd, ratesOnly(odd)]) {
      const { rows, warnings } = tableOf(prepare(series));
      expect(rows.at(-1).ex).toBeCloseTo(30, 9);
      expect(warnings[0]).toEqual({
        code: 'OPEN_GROUP_UNSURE',
        message: expect.stringMatching(/30\.0 more years.*poolYears/),
      });
    }
  });
});

describe('pooled years', () => {
  it('add up a centred window, and are missing where it is incomplete', () => {
    forAll(
      fc.tuple(fc.constantFrom(3, 5, 9), fc.integer({ min: 0, max: 38 })),
      ([length, gap]) => {
        const data = withDeaths(denmark('MALE'), (deaths, t) => (t === gap ? NaN : deaths));
        const pooled = prepare(data, { poolYears: length, maxAge: 99 });
        const reach = (length - 1) / 2;
        pooled.years.forEach((_, t) => {
          const total = (surface) => sum(range(t - reach, t + reach).map((at) => surface[at]?.[70] ?? NaN));
          const rate = total(data.deaths) / total(data.exposures);
          if (Number.isNaN(rate)) expect(pooled.rates[t][70]).toBeNaN();
          else expect(pooled.rates[t][70]).toBeCloseTo(rate, 12);
        });
      },
      8,
    );
  });
});
