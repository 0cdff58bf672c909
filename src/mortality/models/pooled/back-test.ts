// Forecasts made from inside the fitting years, and held against the fitting years that follow. They set an
// ensemble's weights and the width of the intervals, and see no year after the series' last.
import { InputError } from '../../../common/input-error.js';
import { addScaled, packedCopy, packedZeros } from '../../../math/vectors.js';
import type { Surface } from '../../population.js';
import type { Sample } from '../fit.js';
import { type AgeBands, type AgeKernel, bandMeans } from './age-bands.js';
import { addCatchUp, fitCatchUp } from './catch-up.js';
import { HALF_DEATH, type History, logRatios } from './history.js';
import { memberLogRates, runMember, sampleUpTo } from './members.js';
import { fitTrends, projectTrend } from './trend.js';

const MOST_TESTS = 10;
const YEARS_BETWEEN_TESTS = 3;
const YEARS_TO_LEARN = { span: 8, observed: 3 };
export const LONGEST_TEST = 15;

/** The populations that are fitted together. `samples` are as the members get them. */
export interface Group {
  samples: Sample[];
  histories: History[];
  bands: AgeBands;
  kernel: AgeKernel;
}

/** One year of one back-test of one population. All is by band. */
export interface Outcome {
  yearsAhead: number;
  /** For each member, its forecast of ln m less the observed one. */
  errors: Float64Array[];
  /** The variance that chance in the count of deaths gives to the observed ln m. */
  countVariances: Float64Array;
}

export interface BackTests {
  count: number;
  /** For each population. */
  outcomes: Outcome[][];
}

/** The years to forecast from, counted back from the last, so that excluded years at the end move nothing. */
function originsOf(histories: History[]): number[] {
  const canLearn = (origin: number): boolean =>
    histories.every(
      ({ ordinary }) =>
        ordinary[0].year <= origin - YEARS_TO_LEARN.span + 1 &&
        ordinary[YEARS_TO_LEARN.observed - 1]?.year <= origin,
    );
  const origins: number[] = [];
  for (const { year } of histories[0].observed.slice(0, -1).reverse()) {
    const isApart = origins.length === 0 || year <= origins[origins.length - 1] - YEARS_BETWEEN_TESTS;
    if (isApart && origins.length < MOST_TESTS && canLearn(year)) origins.push(year);
  }
  return origins;
}

/** ln m by band in the `horizon` years after `origin`, as `[member][population]`. */
function forecastsFrom(group: Group, ids: string[], origin: number, horizon: number): Surface[][] {
  const { samples, bands, kernel } = group;
  const histories = group.histories.map((history) => ({
    ...history,
    ordinary: history.ordinary.filter(({ year }) => year <= origin),
  }));
  const trends = fitTrends(histories, bands, kernel);
  const pooled = trends.map((trend) => projectTrend(trend, bands, origin - trend.year + horizon));
  return ids.map((id) => {
    if (id === 'POOLED_TREND') return pooled.map((logRates) => logRates.slice(-horizon));
    if (id === 'CATCH_UP') {
      return pooled.map((logRates, i) => {
        const caughtUp = packedCopy(logRates);
        addCatchUp(caughtUp, fitCatchUp(histories[i], trends[i], bands), 1);
        return caughtUp.slice(-horizon);
      });
    }
    const cut = samples.map((sample) => sampleUpTo(sample, origin));
    return runMember(id, cut).dynamics.map(({ parameters }) =>
      memberLogRates(id, parameters, horizon).map((row) => bandMeans(bands, row)),
    );
  });
}

/** What the forecasts are held against: each ordinary year's ln m by band, and its variance. */
function observedRates({ ordinary, bandLogStandard }: History) {
  const [logRates, variances] = [0, 0].map(() => packedZeros(ordinary.length, bandLogStandard.length));
  return ordinary.map(({ year, deaths, expected }, t) => {
    addScaled(logRatios(deaths, expected, HALF_DEATH, logRates[t]), 1, bandLogStandard);
    // The variance of the log of a Poisson count is 1/count. The mean of the two keeps it finite with no deaths.
    for (let band = 0; band < deaths.length; band++) variances[t][band] = 2 / (deaths[band] + expected[band]);
    return { year, logRates: logRates[t], countVariances: variances[t] };
  });
}

/** A back-test counts only where every member could do it. Shock years are not scored: a passing one would widen the intervals for decades. */
export function backTest(group: Group, ids: string[]): BackTests {
  const { histories } = group;
  const observed = histories.map(observedRates);
  const lastYear = Math.max(...observed.map((years) => years[years.length - 1].year));
  const tests: BackTests = { count: 0, outcomes: histories.map(() => []) };
  for (const origin of originsOf(histories).filter((year) => year < lastYear)) {
    const horizon = Math.min(LONGEST_TEST, lastYear - origin);
    let forecasts: Surface[][];
    try {
      forecasts = forecastsFrom(group, ids, origin, horizon);
    } catch (error) {
      // A method may refuse the first years alone, though it takes the whole series.
      if (error instanceof InputError) continue;
      throw error;
    }
    tests.count++;
    observed.forEach((years, population) => {
      for (const { year, logRates, countVariances } of years) {
        const yearsAhead = year - origin;
        if (yearsAhead < 1 || yearsAhead > horizon) continue;
        // Each forecast serves once, so its row becomes the error.
        const errors = forecasts.map((member) => member[population][yearsAhead - 1]);
        for (const row of errors) addScaled(row, -1, logRates);
        tests.outcomes[population].push({ yearsAhead, errors, countVariances });
      }
    });
  }
  return tests;
}
