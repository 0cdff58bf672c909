import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../src/common/input-error.js';
import { mean, range, sum } from '../../../src/math/vectors.js';
import { observedJumpOff } from '../../../src/mortality/forecast/jump-off.js';
import { expectancyReader } from '../../../src/mortality/life-table/columns.js';
import { withPositiveRates } from '../../../src/mortality/models/zeros.js';
import { fillRates } from '../../../src/mortality/series/fill.js';
import { smoothRates } from '../../../src/mortality/series/smoothing.js';
import {
  awkwardSeries,
  groupsAt,
  isPositive,
  madeUp,
  ratesOnly,
  thinned,
  warningCodes,
  withDeaths,
} from '../series/example-series.js';
import { danes, expectancies, fitted, sampleOf } from './coherent/groups.js';

const SINGLE_AGES = { ageGroups: 'AS_STORED' };
// Shares of Denmark that leave about 1,000, 80 and 8 deaths a year.
const [ICELAND, TOWN, VILLAGE] = [0.035, 0.003, 0.0003];

/** Each year's life expectancy under `rates`, less the series' own. */
function gaps(series, rates, from = 0) {
  const expectancyOf = expectancyReader(series, from);
  return series.rates.map((row, t) => expectancyOf(rates[t]) - expectancyOf(row)).filter(Number.isFinite);
}
const largest = (values) => Math.max(...values.map(Math.abs));

describe('replacing zeros', () => {
  const women = sampleOf('DNK:FEMALE', SINGLE_AGES);
  const small = thinned(women, ICELAND, 1);

  it('is needed, since interpolating them takes about a year off life expectancy', () => {
    expect(mean(gaps(small, fillRates(small, 'INTERPOLATE').rates))).toBeLessThan(-0.8);
  });

  const shapes = {
    'single ages': women,
    'five-year groups': sampleOf('DNK:FEMALE'),
    'ages 55-89': sampleOf('DNK:FEMALE', { ...SINGLE_AGES, minAge: 55, maxAge: 89, openAge: false }),
  };
  it.each(Object.keys(shapes))(
    "keeps each year's life expectancy at %s, with counts or rates alone",
    (shape) => {
      for (const share of [ICELAND, TOWN, VILLAGE]) {
        const counted = thinned(shapes[shape], share, 1);
        for (const series of [counted, ratesOnly(counted)]) {
          const { rates } = withPositiveRates(series);
          expect(rates.every((row) => row.every(isPositive))).toBe(true);
          expect(largest(gaps(series, rates))).toBeLessThan(1e-6);
          expect(observedJumpOff(series, 1974).rates).toEqual(rates.at(-1));
        }
      }
    },
  );

  it('keeps life expectancy at older ages too, and the deaths of the young', () => {
    const { rates, deaths } = withPositiveRates(small);
    expect(largest(gaps(small, rates, 65))).toBeLessThan(0.2);
    const young = (surface) => sum(surface.map((row) => sum(row.subarray(0, 40))));
    expect(young(deaths) / young(small.deaths)).toBeCloseTo(1, 1);
  });

  it('leaves years with no zeros, and ages with enough deaths, as they are', () => {
    const { rates, warnings } = withPositiveRates(women);
    const withZeros = women.rates.map((row) => row.includes(0));
    expect(new Set(withZeros).size).toBe(2);
    women.rates.forEach((row, t) =>
      expect(rates[t].subarray(withZeros[t] ? 45 : 0)).toEqual(row.subarray(withZeros[t] ? 45 : 0)),
    );
    expect(warnings).toEqual([
      { code: 'RATES_FILLED', message: expect.stringMatching(/\d+ cells \(age \d+ in/) },
    ]);
  });

  it('interpolates a lone zero in an open group that hardly anyone reaches, as R does', () => {
    const ages = groupsAt(range(60, 105));
    const series = withDeaths(madeUp({ ages }), (deaths, t, age) =>
      t % 19 === 0 && age === 105 ? 0 : deaths,
    );
    const { rates } = withPositiveRates(series);
    expect(rates).toEqual(fillRates(series, 'INTERPOLATE').rates);
    expect(largest(gaps(series, rates))).toBeLessThan(0.005);
    expect(observedJumpOff(series, 2000).rates).toEqual(rates[19]);
  });

  it('keeps the deaths where the ages stop too young for a life expectancy', () => {
    const children = madeUp({ ages: groupsAt(range(5, 14), 1), exposure: 3000, seed: 1 });
    const totals = ({ deaths }) => deaths.map(sum);
    expect(totals(withPositiveRates(children))).toEqual(
      totals(children).map((each) => expect.closeTo(each, 9)),
    );
  });

  it('gives a year with no deaths under half of one, and says so', () => {
    const series = withDeaths(thinned(women, VILLAGE, 1), (deaths, t) => (t === 38 ? 0 : deaths));
    const { deaths, warnings } = withPositiveRates(series);
    expect(sum(deaths[38])).toBeCloseTo(0.45, 1);
    expect(warnings[1]).toEqual({ code: 'YEARS_WITHOUT_DEATHS', message: expect.stringContaining('2012') });
    expect(warningCodes(observedJumpOff(series, 1974))).toContain('YEARS_WITHOUT_DEATHS');
    expect(() => withPositiveRates(withDeaths(series, () => 0))).toThrow(/no deaths at ages 0 to 95\+/);
  });

  it('takes nothing from an excluded year', () => {
    const [calm, shocked] = [1, 5].map((factor) => {
      const series = withDeaths(small, (deaths, t, age) => (t === 30 && age < 30 ? factor * deaths : deaths));
      return withPositiveRates({ ...series, excludedYears: [2004] }).rates;
    });
    expect(shocked).toEqual(calm);
  });

  it('gives awkward data positive rates, or an error for the user', () => {
    const holds = (series) => {
      if (!series.rates.some((row) => row.includes(0) || row.some(isPositive))) return;
      if (!series.rates.some((row) => row.some(isPositive))) {
        return void expect(() => withPositiveRates(series)).toThrow(InputError);
      }
      withPositiveRates(series).rates.forEach((row, t) => {
        expect(row.every(series.excludedYears.includes(series.years[t]) ? Number.isNaN : isPositive)).toBe(
          true,
        );
      });
    };
    fc.assert(fc.property(awkwardSeries, holds), { seed: 1, numRuns: 200 });
  });
});

it('MONOTONE_SPLINE keeps the life expectancy of years with zeros', () => {
  const women = sampleOf('DNK:FEMALE', { ...SINGLE_AGES, from: 2003 });
  for (const series of [thinned(women, 0.3, 1), ratesOnly(thinned(women, ICELAND, 1))]) {
    const errors = gaps(series, smoothRates(series, 'MONOTONE_SPLINE').rates);
    expect(Math.abs(mean(errors))).toBeLessThan(0.03);
    expect(largest(errors)).toBeLessThan(0.1);
  }
});

it('MONOTONE_SPLINE gives a year with a single death a human life expectancy', () => {
  const series = withDeaths(madeUp({ years: 1, exposure: 4 }), (_, t, age) => Number(age === 80));
  expect(largest(gaps(series, smoothRates(series, 'MONOTONE_SPLINE').rates))).toBeLessThan(1);
});

describe('a forecast of a population as small as Iceland', () => {
  const group = danes({ ...SINGLE_AGES, from: 1983 }).map((sample, i) => thinned(sample, ICELAND, i + 1));
  const firstYear = (projection) => expectancies(group[0], projection.rates)[0];
  const observed = expectancies(group[0], group[0].rates).at(-1);

  // Danish women gained about 0.16 years a year. Interpolated zeros started these a year or more too low.
  it.each([
    ['LEE_MILLER'],
    ['LEE_CARTER_UNADJUSTED', { jumpOff: 'OBSERVED' }],
    ['RANDOM_WALK'],
    ['ROTATED_LEE_CARTER'],
    ['LI_LEE'],
    ['DE_JONG_TICKLE', { jumpOff: 'OBSERVED' }],
    ['POISSON_LEE_CARTER', { jumpOff: 'OBSERVED' }],
    ['PLAT', { jumpOff: 'OBSERVED' }],
    ['P_SPLINE', { jumpOff: 'OBSERVED' }],
  ])('by %s %j starts where the data end', (id, options) => {
    const [projection] = fitted(id, id === 'LI_LEE' ? group : [group[0]]).project(1, options);
    expect(Math.abs(firstYear(projection) - observed - 0.16)).toBeLessThan(0.25);
  });

  it.each([
    ['LEE_CARTER'],
    ['LEE_CARTER_UNADJUSTED'],
    ['BOOTH_MAINDONALD_SMITH'],
    ['DE_JONG_TICKLE'],
    ['POISSON_LEE_CARTER', { errors: 'GAUSSIAN' }],
    ['HYNDMAN_ULLAH'],
    ['PRODUCT_RATIO'],
  ])('by %s %j fits the observed life expectancy on average', (id, options) => {
    const [fit] = fitted(id, id === 'PRODUCT_RATIO' ? group : [group[0]], options).fits;
    const period = { ...group[0], rates: group[0].rates.slice(-fit.years.length) };
    expect(Math.abs(mean(gaps(period, fit.fitted)))).toBeLessThan(0.25);
  });

  it('by LEE_CARTER matches the deaths that were observed', () => {
    const [fit] = fitted('LEE_CARTER', [group[0]]).fits;
    const deaths = fit.fitted.map((row, t) => sum(row.map((rate, x) => rate * group[0].exposures[t][x])));
    expect(deaths).toEqual(group[0].deaths.map((row) => expect.closeTo(sum(row), 6)));
  });

  it('by HYNDMAN_ULLAH finds the trend at old ages, and not the noise at young ones', () => {
    const model = fitted('HYNDMAN_ULLAH', [group[0]]);
    expect(warningCodes(model.fits[0])).toContain('AGES_WEIGHTED');
    // The whole of Denmark's women stood at 82.0 in 2012.
    expect(Math.abs(firstYear(model.project(1)[0]) - 82.2)).toBeLessThan(0.6);
  });
});
