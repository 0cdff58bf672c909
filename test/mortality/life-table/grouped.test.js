import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range, sum } from '../../../src/math/vectors.js';
import { columnBuilder } from '../../../src/mortality/life-table/columns.js';
import { gradedSeparation } from '../../../src/mortality/life-table/graded-hazard.js';
import { indicatorValues, resolveIndicator } from '../../../src/mortality/life-table/indicator.js';
import { regroupAges } from '../../../src/mortality/series/pooling.js';
import { forAll } from '../../support/properties.js';
import { ABRIDGED, denmark, humanRate } from '../series/example-series.js';

const lastValue = (series, request) =>
  indicatorValues(series, series.rates, resolveIndicator(request, series.ages)).at(-1);

describe('graded separation', () => {
  it('is that of the exponential hazard with the same d/L', () => {
    const arbitrary = fc.tuple(fc.integer({ min: 1, max: 400 }), fc.integer({ min: -150, max: 150 }));
    forAll(arbitrary, ([height, steepness]) => {
      // The hazard's life table, by 2,000 small steps across a group of width 1.
      const [level, rise] = [height / 200, steepness / 100];
      let alive = 1;
      const lived = range(0, 1999).map((step) => {
        const hazard = level * Math.exp((rise * (step + 0.5)) / 2000);
        const dying = -alive * Math.expm1(-hazard / 2000);
        alive -= dying;
        return dying / hazard;
      });
      const [dx, Lx] = [1 - alive, sum(lived)];
      expect(gradedSeparation(dx / Lx, rise)).toBeCloseTo((Lx - alive) / dx, 4);
    });
  });

  it('makes q rise with m, without a jump', () => {
    const ages = ABRIDGED.slice(2);
    const build = columnBuilder({ ages, sex: 'MALE', infantRule: 'COALE_DEMENY', separation: 'GRADED' });
    const arbitrary = fc.tuple(
      fc.integer({ min: 0, max: ages.length - 2 }),
      fc.array(fc.constantFrom(0, 0.3, 1, 1, 3), { minLength: ages.length, maxLength: ages.length }),
    );
    forAll(
      arbitrary,
      ([x, factors]) => {
        const rates = Float64Array.from(ages, (group, at) => factors[at] * humanRate(group, 0));
        rates[ages.length - 1] = 0.5;
        const qx = range(0, 1000).map((step) => build(rates.with(x, step / 1000)).qx[x]);
        const steps = qx.slice(1).map((q, i) => q - qx[i]);
        expect(Math.min(...steps)).toBeGreaterThan(0);
        // q cannot rise faster than n·m does.
        expect(Math.max(...steps)).toBeLessThan(0.0051);
        expect(qx.at(-1)).toBeLessThan(1);
      },
      40,
    );
  });

  it.each([
    [{ measure: 'LIFE_EXPECTANCY', age: 85 }, 0.01],
    [{ measure: 'SURVIVAL', age: 65, toAge: 95 }, 0.05],
    [{ measure: 'SURVIVAL', age: 65, toAge: 88 }, 0.02],
    [{ measure: 'ANNUITY', age: 65, interest: 0.02 }, 0.003],
    [{ measure: 'ANNUITY', age: 85, interest: 0.02 }, 0.01],
  ])("gives the single ages' %j from five-year groups", (request, tolerance) => {
    const single = denmark('MALE');
    const grouped = regroupAges(single, ABRIDGED);
    const errorOf = (series) => Math.abs(lastValue(series, request) / lastValue(single, request) - 1);
    expect(errorOf(grouped)).toBeLessThan(tolerance);
    expect(errorOf({ ...grouped, separation: 'FIXED' })).toBeGreaterThan(tolerance);
  });
});
