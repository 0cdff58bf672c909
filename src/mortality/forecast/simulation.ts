// Draws paths of a forecast's rates, reads the indicators from each, and gathers them by year in summaries that merge
// exactly. A path's random numbers depend on its seed and number alone, so any split of the paths gives one result.
import { exponentiate } from '../../math/exponential.js';
import type { PathKey } from '../../math/random.js';
import { mergeSummaries, summarise, type Summary } from '../../math/summary.js';
import { tabulate } from '../../math/tabulate.js';
import { zeros } from '../../math/vectors.js';
import { agePosition } from '../ages.js';
import { expectancyKernel } from '../life-table/expectancy-kernel.js';
import { type Indicator, indicatorReader, yearsBeyond } from '../life-table/indicator.js';
import { MEASURES } from '../life-table/measure-table.js';
import type { Surface } from '../population.js';
import { centralIndicator } from './central.js';
import { byPath, type Paths } from './paths.js';
import { checkFinite, projectModel, type ForecastModel } from './forecast-model.js';

export interface Fan {
  indicator: Indicator;
  /** One for each year. */
  summaries: Summary[];
  /** Whole paths kept for plotting, by ascending number. */
  samples: { path: number; values: Float64Array }[];
}

/** What some of a simulation's paths gave. */
export interface Simulation {
  paths: number;
  fans: Fan[];
}

export interface SimulationRequest {
  indicators: Indicator[];
  samplePaths: number;
}

/** Draws a path, and fills `into[indicator][year]`. */
type PathReader = (key: PathKey, into: Float64Array[]) => void;

/** Is shown each path's rates, which it must not keep. */
export type RateObserver = (rates: Surface) => void;

function pathReader(
  forecastModel: ForecastModel,
  horizon: number,
  indicators: Indicator[],
  observe?: RateObserver,
): PathReader {
  const years = horizon + Math.max(0, ...indicators.map((each) => yearsBeyond(each, forecastModel.ages)));
  const projection = projectModel(forecastModel, years);
  const rates = zeros(years, forecastModel.ages.length);
  const readers = indicators.map((indicator) => indicatorReader(forecastModel, indicator));

  // With one index, a period indicator is a smooth function of it.
  const { singleIndex } = projection;
  const index = new Float64Array(years);
  const schedule = zeros(1, forecastModel.ages.length);
  const tables = indicators.map(({ basis }, i) => {
    if (!singleIndex || basis !== 'PERIOD') return null;
    const valueAt = (k: number): number => {
      singleIndex.ratesAt(k, schedule[0]);
      return readers[i](schedule, 0);
    };
    return tabulate(valueAt, singleIndex.step);
  });
  const { drawLogRates } = projection;
  const kernels = indicators.map(({ measure, basis, age }, i) => {
    if (tables[i] || !drawLogRates || measure !== 'LIFE_EXPECTANCY' || basis !== 'PERIOD') return null;
    return expectancyKernel(forecastModel, agePosition(forecastModel.ages, age, 'age'));
  });
  const needsLogRates = kernels.some(Boolean);
  const needsRates = observe !== undefined || indicators.some((_, i) => !tables[i] && !kernels[i]);

  return (key, into) => {
    singleIndex?.draw(key, index);
    if (needsLogRates) {
      drawLogRates?.(key, rates);
      for (let i = 0; i < kernels.length; i++) kernels[i]?.(rates, into[i]);
      if (needsRates) rates.forEach(exponentiate);
    } else if (needsRates) projection.draw(key, rates);
    observe?.(rates);
    for (let i = 0; i < readers.length; i++) {
      if (kernels[i]) continue;
      const table = tables[i];
      for (let t = 0; t < horizon; t++) into[i][t] = table ? table(index[t]) : readers[i](rates, t);
    }
  };
}

export interface SimulationControls {
  /** Asked now and then. True ends the work early, after some paths at least. */
  shouldStop?: () => boolean;
  observe?: RateObserver;
}

export function simulate(
  paths: Paths,
  { indicators, samplePaths }: SimulationRequest,
  { shouldStop, observe }: SimulationControls = {},
): Simulation {
  const { forecastModel, horizon, seed, from, to } = paths;
  const readerOf = byPath(paths, (each) => pathReader(each, horizon, indicators, observe));
  const values = indicators.map(() => zeros(horizon, to - from));
  const one = zeros(indicators.length, horizon);
  const key = { seed, path: from };
  let count = 0;
  while (count < to - from && !(count % 32 === 31 && shouldStop?.())) {
    key.path = from + count;
    readerOf(key.path)(key, one);
    for (let i = 0; i < one.length; i++) for (let t = 0; t < horizon; t++) values[i][t][count] = one[i][t];
    count++;
  }

  const fans = indicators.map((indicator, i): Fan => {
    const centres = centralIndicator(forecastModel, horizon, indicator);
    const { scale } = MEASURES[indicator.measure];
    const kept = Math.max(0, Math.min(count, samplePaths - from));
    return {
      indicator,
      summaries: values[i].map((row, t) =>
        summarise(checkFinite(row.subarray(0, count), forecastModel), scale, centres[t]),
      ),
      samples: zeros(kept, horizon).map((row, n) => ({
        path: from + n,
        values: row.map((_, t) => values[i][t][n]),
      })),
    };
  });
  return { paths: count, fans };
}

/** Exact, and the same in any order. */
export function mergeSimulations(left: Simulation, right: Simulation): Simulation {
  return {
    paths: left.paths + right.paths,
    fans: left.fans.map(({ indicator, summaries, samples }, i) => ({
      indicator,
      summaries: summaries.map((summary, t) => mergeSummaries(summary, right.fans[i].summaries[t])),
      samples: [...samples, ...right.fans[i].samples].sort((a, b) => a.path - b.path),
    })),
  };
}
