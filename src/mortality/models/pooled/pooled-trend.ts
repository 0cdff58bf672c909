import { dot, sum } from '../../../math/vectors.js';
import { describeYears, type Warning } from '../../warnings.js';
import { type Fit, type Sample, spreadRows } from '../fit.js';
import type { GroupMethod } from '../method.js';
import type { ModelOptions } from '../options.js';
import { backTest } from './back-test.js';
import { calibrate, calibrationWarnings } from './error-model.js';
import { projectAround, type Spread } from './error-paths.js';
import {
  type FadingShock,
  type FinalShock,
  finalShockOf,
  shockWarnings,
  type SiftedHistory,
  siftHistory,
} from './shocks.js';
import { fitTrends, projectTrend, startingPace, type Trend } from './trend.js';
import { DEFAULT_ASSUMPTIONS } from './tuning.js';

const trendsOf = (histories: SiftedHistory[], [{ ages }]: Sample[]): Trend[] =>
  fitTrends(
    histories.map(({ ordinary }) => ordinary),
    ages,
  );

const lastYearOf = ({ years }: Sample): number => years[years.length - 1];

function deathlessWarnings(sample: Sample, { ordinary, shocks }: SiftedHistory): Warning[] {
  const known = [...ordinary.map(({ year }) => year), ...shocks, ...sample.excludedYears];
  const deathless = sample.years.filter((year) => year > ordinary[0].year && !known.includes(year));
  if (deathless.length === 0) return [];
  const message = `There are no deaths in ${describeYears(deathless)}, so the trend leaves that out and its rates run high. Pool populations, or widen the ages.`;
  return [{ code: 'YEARS_WITHOUT_DEATHS', message }];
}

/** For each member, the shock that its series ends in. */
export function finalShocksOf(samples: Sample[]): (FinalShock | null)[] {
  const histories = samples.map(siftHistory);
  return trendsOf(histories, samples).map((trend, i) => finalShockOf(samples[i], histories[i], trend));
}

function fit(samples: Sample[]): Fit<Trend>[] {
  const histories = samples.map(siftHistory);
  return trendsOf(histories, samples).map((trend, member) => {
    const { ordinary, shocks } = histories[member];
    const years = samples[member].years.filter((year) => year >= ordinary[0].year);
    const { deaths } = ordinary[ordinary.length - 1];
    const overAges = (values: Float64Array): number => dot(deaths, values) / (sum(deaths) || 1);
    return {
      years,
      fitted: spreadRows(
        ordinary.map(({ logRates }) => logRates.map(Math.exp)),
        ordinary.map(({ year }) => year - years[0]),
        years.length,
      ),
      ageProfile: trend.jumpOff,
      terms: [],
      constants: [
        { name: 'ownPace', value: overAges(trend.ownPace) },
        { name: 'groupPace', value: overAges(trend.groupPace) },
        { name: 'credibility', value: overAges(trend.credibility) },
        { name: 'startingPace', value: overAges(startingPace(trend)) },
      ],
      diagnostics: { converged: true, observations: ordinary.length * deaths.length, outlierYears: shocks },
      warnings: [...shockWarnings(shocks), ...deathlessWarnings(samples[member], histories[member])],
      state: trend,
    };
  });
}

interface TrendParameters {
  trend: Trend;
  lastYear: number;
  spread: Spread | null;
  shock: FadingShock | null;
  longTermImprovement?: number;
}

export const POOLED_TREND: GroupMethod<ModelOptions, Trend, TrendParameters> = {
  id: 'POOLED_TREND',
  name: 'Pooled trend',
  summary:
    "Each age carries on at its recent pace of decline, which gives way first to that of a group of similar populations and then to a long-term pace. Its intervals come from the method's own past errors.",
  citation: 'Graunt, docs/methods/pooled.md',
  needsExposures: false,
  group: { defaultGroup: 'SEXES', smallest: 1 },
  smoothsByYear: true,
  options: {},
  forecastOptions: { uncertainty: ['INNOVATION', 'DRIFT', 'RESIDUAL'], ...DEFAULT_ASSUMPTIONS },
  uncertainties: ['INNOVATION', 'DRIFT', 'RESIDUAL'],
  fit,
  estimateDynamics(fits, samples, { uncertainty, shockPersistence = 0, longTermImprovement }) {
    const tests =
      uncertainty.length === 0
        ? null
        : backTest(samples, (cut, horizon) =>
            trendsOf(cut.map(siftHistory), cut).map((trend) =>
              projectTrend(trend, lastYearOf(cut[0]), horizon),
            ),
          );
    return fits.map(({ state: trend }, member) => {
      const sample = samples[member];
      const spread = tests && { errors: calibrate(sample, member, tests), uncertainty };
      const final = finalShockOf(sample, siftHistory(sample), trend);
      const shock = final && { ...final, persistence: shockPersistence };
      return {
        parameters: { trend, lastYear: lastYearOf(sample), spread, shock, longTermImprovement },
        warnings: tests ? calibrationWarnings(tests) : [],
      };
    });
  },
  project: ({ trend, lastYear, spread, shock, longTermImprovement }, horizon) =>
    projectAround(projectTrend(trend, lastYear, horizon, longTermImprovement), spread, shock),
};
