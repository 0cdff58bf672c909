import fc from 'fast-check';
import { expect, it } from 'vitest';
import { RandomStream } from '../../../src/math/random.js';
import { range, vector } from '../../../src/math/vectors.js';
import { expectancyReader } from '../../../src/mortality/life-table/columns.js';
import { oneAgeExpectancyReader } from '../../../src/mortality/life-table/one-age.js';
import { forAll } from '../../support/properties.js';
import { ABRIDGED, humanRate } from '../series/example-series.js';

const single = (first, last, isOpen) =>
  range(first, last).map((age) => ({ age, width: isOpen && age === last ? null : 1 }));

it('gives the life expectancy of a new life table, whichever rate is changed', () => {
  const cases = fc.record({
    ages: fc.constantFrom(single(0, 110, true), single(60, 90, true), single(0, 89, false), ABRIDGED),
    from: fc.constantFrom(0, 1, 10),
    // The highest passes the rate of 2, from which the hazard is held constant.
    level: fc.constantFrom(0.3, 1, 8),
    factor: fc.constantFrom(0.2, 1.05, 5),
    seed: fc.nat(1000),
  });
  forAll(cases, ({ ages, from, level, factor, seed }) => {
    const shape = { ages, sex: 'FEMALE', infantRule: 'ANDREEV_KINGKADE', separation: 'GRADED' };
    const random = new RandomStream('rates', { seed, path: 0 });
    const rates = vector(ages.length, (x) => level * humanRate(ages[x], 0) * Math.exp(0.2 * random.normal()));
    const given = rates.slice();
    const read = expectancyReader(shape, from);
    const withRate = oneAgeExpectancyReader(shape, from, read)(rates);
    const errors = given.map((rate, x) =>
      Math.abs(withRate(x, factor * rate) - read(given.with(x, factor * rate))),
    );
    expect(Math.max(...errors)).toBeLessThan(1e-10);
    expect(rates).toEqual(given);
  });
});
