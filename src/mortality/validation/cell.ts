// Scores one cell of a validation grid: one forecast, from one jump-off year, against the years that followed.
import { summaryQuantile } from '../../math/summary.js';
import { zeros } from '../../math/vectors.js';
import { centralIndicator, exactRateBounds, tails } from '../forecast/central.js';
import type { Paths } from '../forecast/paths.js';
import { checkFinite, projectModel } from '../forecast/forecast-model.js';
import { simulate } from '../forecast/simulation.js';
import { type Indicator, indicatorValues } from '../life-table/indicator.js';
import type { Surface } from '../population.js';
import { type Series, sliceYears } from '../series/series.js';

/** One forecast year, beside what was observed. */
export interface ValidationPoint {
  year: number;
  horizon: number;
  observed: number;
  forecast: number;
  /** Both null where no paths were asked for. */
  lower: number | null;
  upper: number | null;
  /** The number of ages whose observed rate is above zero. */
  rates: number;
  /** The sum of |ln forecast − ln observed| over those ages. */
  logRateError: number;
  /** How many of those rates lie inside their interval. */
  ratesCovered: number | null;
}

interface Intervals {
  lower: number[];
  upper: number[];
  covers(t: number, x: number): boolean;
}

function intervals(paths: Paths, observed: Surface, indicator: Indicator, level: number): Intervals {
  const { forecastModel, horizon, refits } = paths;
  const exact = refits ? null : exactRateBounds(forecastModel, horizon, level);
  // Without a closed form, a rate is covered where the share of paths below it lies between the tails.
  const pathsBelow = zeros(horizon, forecastModel.ages.length);
  const countBelow = (rates: Surface): void => {
    for (let t = 0; t < horizon; t++) {
      for (let x = 0; x < rates[t].length; x++) if (rates[t][x] < observed[t][x]) pathsBelow[t][x]++;
    }
  };
  const simulation = simulate(
    paths,
    { indicators: [indicator], samplePaths: 0 },
    exact ? {} : { observe: countBelow },
  );
  const [{ summaries }] = simulation.fans;
  const { lower, upper } = tails(level);
  return {
    lower: summaries.map((summary) => summaryQuantile(summary, lower)),
    upper: summaries.map((summary) => summaryQuantile(summary, upper)),
    covers: (t, x) =>
      exact
        ? exact.lower[t][x] <= observed[t][x] && observed[t][x] <= exact.upper[t][x]
        : lower <= pathsBelow[t][x] / simulation.paths && pathsBelow[t][x] / simulation.paths <= upper,
  };
}

/** Scores the years of the horizon that `series` has and does not exclude. */
export function scoreForecast(
  paths: Paths,
  series: Series,
  indicator: Indicator,
  level: number,
): ValidationPoint[] {
  const { forecastModel } = paths;
  const after = sliceYears(series, forecastModel.lastYear + 1, Infinity);
  const horizon = Math.min(paths.horizon, after.years.length);
  const observed = indicatorValues(series, after.rates, indicator, horizon);
  const forecast = centralIndicator(forecastModel, horizon, indicator);
  const { rates } = projectModel(forecastModel, horizon);
  const bounds = paths.to > 0 ? intervals({ ...paths, horizon }, after.rates, indicator, level) : null;

  return after.years.slice(0, horizon).flatMap((year, t): ValidationPoint[] => {
    if (series.excludedYears.includes(year) || !Number.isFinite(observed[t])) return [];
    const errors = checkFinite(rates[t].map(Math.log), forecastModel).map((value, x) =>
      Math.abs(value - Math.log(after.rates[t][x])),
    );
    const scored = [...errors.keys()].filter((x) => after.rates[t][x] > 0);
    return [
      {
        year,
        horizon: t + 1,
        observed: observed[t],
        forecast: forecast[t],
        lower: bounds && bounds.lower[t],
        upper: bounds && bounds.upper[t],
        rates: scored.length,
        logRateError: scored.reduce((total, x) => total + errors[x], 0),
        ratesCovered: bounds && scored.filter((x) => bounds.covers(t, x)).length,
      },
    ];
  });
}
