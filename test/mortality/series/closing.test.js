import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../src/common/input-error.js';
import { logistic, logit } from '../../../src/math/special.js';
import { range, sum } from '../../../src/math/vectors.js';
import { closedAges, closeOldAges } from '../../../src/mortality/series/closing.js';
import { MORTALITY_LAWS, sliceYears } from '../../../src/mortality/series/series.js';
import {
  awkwardSeries,
  denmark,
  groupsAt,
  isPositive,
  madeUp,
  ratesOnly,
  seriesOf,
  warningCodes,
  withDeaths,
  worstError,
} from './example-series.js';

const NO_SEXES = { female: null, male: null };
const close = (series, { lastAge = 110, sexes = NO_SEXES, ...closing } = {}) =>
  closeOldAges(series, { law: 'KANNISTO', fitFrom: 80, replaceFrom: null, ...closing }, lastAge, sexes);
const firstChanged = (closed, series, t = 0) =>
  series.ages[series.rates[t].findIndex((rate, x) => rate !== closed.rates[t][x])].age;

describe('the closed ages', () => {
  it('carry on in the stored width', () => {
    expect(closedAges(groupsAt([90, 95, 100]), 112)).toEqual(groupsAt([90, 95, 100, 105, 110, 112]));
    expect(closedAges(groupsAt([107, 108], 1), 110)).toEqual(groupsAt([107, 108, 109, 110]));
  });

  it('lose none of the stored groups', () => {
    expect(closedAges(groupsAt([109, 110]), 110)).toEqual(groupsAt([109, 110]));
    expect(closedAges(groupsAt([110, 115], 5), 110)).toEqual(groupsAt([110, 115]));
  });
});

describe('closing by KANNISTO', () => {
  const [female, male] = [denmark('FEMALE'), denmark('MALE')];

  it("starts where either sex first has at most 100 deaths, by the HMD's rule", () => {
    const fewAt = (few) => withDeaths(madeUp({ seed: 1 }), (deaths, _, age) => (age === few ? 100 : deaths));
    const own = fewAt(93);
    expect(firstChanged(close(own), own)).toBe(93);
    expect(firstChanged(close(own, { sexes: { female: own, male: fewAt(88) } }), own)).toBe(88);
    expect(firstChanged(close(fewAt(97)), fewAt(97))).toBe(95);
    expect(firstChanged(close(ratesOnly(own)), own)).toBe(95);
    expect(firstChanged(close(own, { replaceFrom: 85 }), own)).toBe(85);
  });

  it('gives a line in logit m up to 130, and says so', () => {
    const closed = close(female, { lastAge: 130 });
    const logits = closed.rates[0].map(logit);
    expect(logits[130] - logits[129]).toBeCloseTo(logits[96] - logits[95], 10);
    expect(closed.warnings).toEqual([
      {
        code: 'OLD_AGES_CLOSED',
        message: expect.stringContaining('up to 130+ are those of the Kannisto law'),
      },
    ]);
  });

  it("shares out an open group's exposure, and makes deaths rate times exposure", () => {
    const closed = close(female);
    expect(sum(closed.exposures[9].slice(99))).toBeCloseTo(female.exposures[9][99], 8);
    expect(closed.exposures[9][100]).toBeLessThan(closed.exposures[9][99]);
    expect(closed.deaths[9][104]).toBe(closed.rates[9][104] * closed.exposures[9][104]);
    expect(closed.deaths[9][70]).toBe(female.deaths[9][70]);
  });

  it('invents no exposure beyond a last age that is not open', () => {
    const closed = close(madeUp({ ages: groupsAt(range(50, 99), 1) }));
    expect([...closed.exposures[0].slice(49, 51)]).toEqual([1e5, NaN]);
    expect(closed.rates[0].every(isPositive)).toBe(true);
  });

  it("weights the sexes' laws by the female share of exposure for TOTAL", () => {
    const share = (age) => logistic(0.5 + 0.04 * (age - 80) + 0.001 * (age - 80) ** 2);
    const law =
      (level) =>
      ({ age }) =>
        logistic(level + 0.12 * (age + 0.5 - 80));
    const shape = { years: 1, ages: groupsAt(range(80, 104), 1) };
    const women = madeUp({ ...shape, rate: law(-3), exposure: ({ age }) => 1e5 * share(age) });
    const men = madeUp({ ...shape, rate: law(-2.3), exposure: ({ age }) => 1e5 * (1 - share(age)) });
    const both = (key) => [women[key][0].map((value, x) => value + men[key][0][x])];
    const total = seriesOf(women.years, women.ages, both('deaths'), both('exposures'), 'TOTAL');
    const expected = share(110) * law(-3)({ age: 110 }) + (1 - share(110)) * law(-2.3)({ age: 110 });
    expect(close(total, { sexes: { female: women, male: men } }).rates[0][30]).toBeCloseTo(expected, 6);
  });

  it('treats each year alone, and leaves one with no data without', () => {
    const holed = withDeaths(male, (deaths, t) => (t === 3 ? NaN : deaths));
    const closed = close(holed);
    expect(closed.rates[3].every(Number.isNaN)).toBe(true);
    expect(close(sliceYears(male, 1980, 1980)).rates[0]).toEqual(closed.rates[6]);
    expect(warningCodes(closed)).toEqual(['OLD_AGES_CLOSED']);
  });
});

describe('closing by COALE_KISKER', () => {
  it.each([
    ['MALE', 1],
    ['FEMALE', 0.8],
    ['TOTAL', 0.9],
  ])('slows the rise of %s rates evenly from 85, to reach %d at 110', (sex, last) => {
    const series = denmark(sex);
    const closed = close(series, { law: 'COALE_KISKER', lastAge: 130 });
    const rates = closed.rates[38];
    const slowing = range(86, 109).map((x) => Math.log(rates[x] ** 2 / rates[x - 1] / rates[x + 1]));
    expect(firstChanged(closed, series)).toBe(85);
    expect(rates[110]).toBe(last);
    expect(slowing[0]).toBeGreaterThan(0);
    expect(worstError(slowing, slowing.toReversed())).toBeLessThan(1e-8);
    expect(range(111, 130).every((x) => rates[x] >= rates[x - 1])).toBe(true);
  });
});

describe('any closing', () => {
  it('refuses ages that the data cannot serve, and says which to choose', () => {
    const series = denmark('MALE');
    expect(() => close(series, { fitFrom: 99 })).toThrow(/fitFrom.*from 0 to 98, not 99/);
    expect(() => close(series, { law: 'PERKS', fitFrom: 97 })).toThrow(/from 0 to 96/);
    expect(() => close(series, { replaceFrom: 100 })).toThrow(/replaceFrom.*from 0 to 99, not 100/);
    expect(() => close(series, { replaceFrom: -1 })).toThrow(InputError);
  });

  it('gives positive rates at the top of awkward data, or says why not', () => {
    const holds = (series, law) => {
      fc.pre(series.ages.length >= 4);
      const closed = close(series, { law, fitFrom: series.ages[0].age, lastAge: 130 });
      const isSound = (row, t) => isPositive(row.at(-1)) || series.excludedYears.includes(series.years[t]);
      return closed.rates.every(isSound) || warningCodes(closed).includes('NOT_CLOSED');
    };
    fc.assert(fc.property(awkwardSeries, fc.constantFrom(...MORTALITY_LAWS), holds), { seed: 1 });
  });
});
