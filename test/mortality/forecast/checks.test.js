import { describe, expect, it } from 'vitest';
import { vector } from '../../../src/math/vectors.js';
import { expectancyWarnings } from '../../../src/mortality/forecast/expectancy-checks.js';

/** A straight line from 80 in 2019, whose interval grows to `width`. */
function codesFor({ gain = 5, step = 0, width = 4, shift = 0, horizon = 30, start = 80, ...rest }) {
  const values = vector(horizon, (t) => start + step + (gain * (t + 1)) / horizon);
  const bound = (side) =>
    values.map((value, t) => value + shift + (side * width * Math.sqrt((t + 1) / horizon)) / 2);
  const observed = [2017, 2018, 2019].map((year) => ({ year, value: start + 0.1 * (year - 2019) }));
  const bounds = { lower: bound(-1), upper: bound(1) };
  const forecast = { age: 0, observed, firstYear: 2020, values, bounds, hasFullUncertainty: true, ...rest };
  return expectancyWarnings(forecast).map(({ code }) => code);
}

describe("the check of a forecast's life expectancy", () => {
  it.each([
    [{}, []],
    [{ gain: 0 }, []],
    [{ gain: 0.6, horizon: 1, width: 0.5 }, []],
    [{ gain: 12, horizon: 100, width: 8 }, []],
    [{ gain: 12, start: 50 }, []],
    [{ width: 0.1, hasFullUncertainty: false }, []],
    [{ gain: 14, step: 1.5, start: 68, beforeShock: { year: 2018, value: 76 } }, []],
    [{ gain: 14, step: 1.5, start: 68 }, ['TREND_IMPLAUSIBLE', 'STEP_AT_JUMP_OFF']],
    [{ gain: 25, start: 68, beforeShock: { year: 2018, value: 76 } }, ['TREND_IMPLAUSIBLE']],
    [{ gain: 9.1 }, ['TREND_DOUBTFUL']],
    [{ gain: -1.1 }, ['TREND_DOUBTFUL']],
    [{ gain: 14, age: 55, start: 24 }, ['TREND_IMPLAUSIBLE']],
    [{ gain: 13.3, start: 87.5 }, ['TREND_IMPLAUSIBLE']],
    [{ gain: 5.6, age: 55, start: 31, horizon: 10 }, ['TREND_IMPLAUSIBLE']],
    [{ gain: -5.1 }, ['TREND_IMPLAUSIBLE']],
    [{ step: 1.1 }, ['STEP_AT_JUMP_OFF']],
    [{ width: 0.49 }, ['INTERVALS_TOO_NARROW']],
    [{ width: 20.1 }, ['INTERVALS_TOO_WIDE']],
    [{ shift: -0.5 }, ['OUTSIDE_OWN_INTERVAL']],
  ])('finds in %j: %j', (forecast, codes) => expect(codesFor(forecast)).toEqual(codes));
});
