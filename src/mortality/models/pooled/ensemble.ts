// Fits and projects a weighted mean of several methods' forecasts of ln m, with errors from its own back-tests.
// POOLED_TREND and CATCH_UP are the case of one member.
//
//   ln m(x, T + h) = Σ weight_i·member_i(x, T + h) + what is left of a final shock
import { InputError } from '../../../common/input-error.js';
import { exponentiate } from '../../../math/exponential.js';
import { addScaled, dot, packedZeros, sum } from '../../../math/vectors.js';
import type { Projection } from '../../forecast/projection.js';
import type { Surface } from '../../population.js';
import type { Warning } from '../../warnings.js';
import { type Fit, type Sample, spreadRows } from '../fit.js';
import type { Dynamics } from '../method.js';
import type { ForecastOptions } from '../options.js';
import { type AgeBands, ageBandsOf, ageInterpolator, ageKernel } from './age-bands.js';
import { backTest, type BackTests } from './back-test.js';
import { addCatchUp, type CatchUp, fitCatchUp } from './catch-up.js';
import { DEFAULT_ASSUMPTIONS, TREND } from './constants.js';
import { calibrationWarnings, type ErrorModel, fitErrorModel } from './error-model.js';
import { projectWithErrors } from './error-paths.js';
import { type History, historyOf } from './history.js';
import { memberLogRates, type MemberRun, memberSample, otherMembers, runMember } from './members.js';
import { fadeShock, groupShocks, type RecentShock, recentShockOf, setAsideWarnings } from './shocks.js';
import { fitTrends, projectTrend, type Trend } from './trend.js';
import { weightsOf } from './weights.js';
import { withBorrowedRates } from './without-deaths.js';

/** One population's fit. */
export interface EnsembleState {
  population: string;
  lastYear: number;
  bands: AgeBands;
  /** By age, what ln m has beyond the line through the bands' ln m. */
  ageDetail: Float64Array;
  trend: Trend;
  catchUp: CatchUp;
  /** By member. */
  weights: Record<string, number>;
  /** The forecast parameters of the members that do not come from the trend. */
  others: Record<string, unknown>;
  shock: RecentShock | null;
  errors: ErrorModel;
  forecastWarnings: Warning[];
}

export type EnsembleParameters = EnsembleState & { options: ForecastOptions };

const trendWeight = ({ POOLED_TREND = 0, CATCH_UP = 0 }: EnsembleState['weights']): number =>
  POOLED_TREND + CATCH_UP;

/** Each says which members it comes from. */
function memberWarnings(runs: MemberRun[], warningsOf: (run: MemberRun) => Warning[]): Warning[] {
  const all = runs.flatMap((run) => warningsOf(run).map((warning) => ({ ...warning, id: run.id })));
  return [...new Set(all.map(({ message }) => message))].map((message) => {
    const same = all.filter((each) => each.message === message);
    return { code: same[0].code, message: `${same.map(({ id }) => id).join(', ')}: ${message}` };
  });
}

function weightWarnings(tests: BackTests, runs: MemberRun[], ids: string[]): Warning[] {
  if (tests.count > 0 || runs.length === 0 || ids.length === 1) return [];
  const message = 'The series is too short for a back-test of all the members, so their weights are equal.';
  return [{ code: 'WEIGHTS_NOT_TESTED', message }];
}

type FittedRates = Pick<Fit, 'years' | 'fitted'>;

/** Each ordinary year's smoothed rates. */
function smoothedHistory(
  { ordinary, observed, logStandard }: History,
  sample: Sample,
  bands: AgeBands,
): FittedRates {
  const years = sample.years.filter((year) => year >= observed[0].year);
  const toAges = ageInterpolator(bands);
  const rows = packedZeros(ordinary.length, logStandard.length);
  ordinary.forEach(({ levels }, i) => {
    addScaled(toAges(levels, rows[i]), 1, logStandard);
    exponentiate(rows[i]);
  });
  const positions = ordinary.map(({ year }) => year - years[0]);
  return { years, fitted: spreadRows(rows, positions, years.length) };
}

/** The weighted geometric mean of the parts that have a fitted value in the cell, over the first part's years. */
function meanOfFits(parts: (FittedRates & { weight: number })[]): Surface {
  if (parts.length === 1) return parts[0].fitted;
  return parts[0].years.map((year, t) =>
    parts[0].fitted[t].map((_, x) => {
      let [total, weight] = [0, 0];
      for (const part of parts) {
        const rate = part.fitted[year - part.years[0]]?.[x];
        if (!(rate > 0)) continue;
        total += part.weight * Math.log(rate);
        weight += part.weight;
      }
      return Math.exp(total / weight);
    }),
  );
}

/** The trend's figures, averaged over the last ordinary year's deaths. */
function trendConstants({ ordinary }: History, trend: Trend): Fit['constants'] {
  const { deaths } = ordinary[ordinary.length - 1];
  const overAges = (values: Float64Array): number => dot(deaths, values) / (sum(deaths) || 1);
  return [
    { name: 'ownPace', value: overAges(trend.own) },
    { name: 'groupPace', value: overAges(trend.group) },
    { name: 'credibility', value: overAges(trend.credibility) },
    { name: 'startingPace', value: overAges(trend.starting) },
  ];
}

/** One fit for each population of the group. Its constants and age profile are those of the trend. */
export function fitEnsemble(group: Sample[], ids: string[]): Fit<EnsembleState>[] {
  const completed = withBorrowedRates(group);
  const given = completed.map(({ sample }) => sample);
  const bands = ageBandsOf(given[0].ages);
  const kernel = ageKernel(bands, TREND.bandwidth);
  const toAges = ageInterpolator(bands);
  const histories = groupShocks(given).map((shocks, i) => historyOf(given[i], shocks, bands, kernel));
  const trends = fitTrends(histories, bands, kernel);
  const samples = given.map((sample, i) => memberSample(sample, histories[i].setAside, ids));
  const runs = otherMembers(ids).map((id) => runMember(id, samples));
  const tests = backTest({ samples, histories, bands, kernel }, ids);
  const weightList = weightsOf(tests, ids.length);
  const weights = Object.fromEntries(ids.map((id, member) => [id, weightList[member]]));

  return given.map((sample, i) => {
    const [history, trend] = [histories[i], trends[i]];
    const ageDetail = history.logStandard.slice();
    addScaled(ageDetail, -1, toAges(history.bandLogStandard));
    const smoothed = smoothedHistory(history, sample, bands);
    const otherFits = runs.map(({ id, fits }) => ({ ...fits[i], weight: weights[id] }));
    return {
      years: smoothed.years,
      fitted: meanOfFits([{ ...smoothed, weight: trendWeight(weights) }, ...otherFits]),
      ageProfile: toAges(trend.jumpOff).map((logRate, x) => logRate + ageDetail[x]),
      terms: [],
      constants: trendConstants(history, trend),
      diagnostics: {
        converged: otherFits.every(({ diagnostics }) => diagnostics.converged),
        observations: history.ordinary.length * sample.ages.length,
        outlierYears: history.setAside,
      },
      warnings: [
        ...completed[i].warnings,
        ...weightWarnings(tests, runs, ids),
        ...setAsideWarnings(history),
        ...memberWarnings(runs, ({ fits }) => fits[i].warnings),
      ],
      state: {
        population: sample.population,
        lastYear: sample.years[sample.years.length - 1],
        bands,
        ageDetail,
        trend,
        catchUp: fitCatchUp(history, trend, bands),
        weights,
        others: Object.fromEntries(runs.map(({ id, dynamics }) => [id, dynamics[i].parameters])),
        shock: recentShockOf(history, trend, bands, kernel),
        errors: fitErrorModel({ history, trend, bands }, tests.outcomes[i], weightList),
        forecastWarnings: [
          ...completed[i].warnings,
          ...calibrationWarnings(tests, history),
          ...memberWarnings(runs, ({ dynamics }) => dynamics[i].warnings),
        ],
      },
    };
  });
}

export function ensembleDynamics(
  state: EnsembleState,
  options: ForecastOptions,
): Dynamics<EnsembleParameters> {
  const isDefault = options.longTermImprovement === DEFAULT_ASSUMPTIONS.longTermImprovement;
  if (!isDefault && trendWeight(state.weights) === 0) {
    throw new InputError(
      'longTermImprovement acts through POOLED_TREND and CATCH_UP. Add one of them to members, or leave it out.',
    );
  }
  return { parameters: { ...state, options }, warnings: state.forecastWarnings };
}

/** The members' weighted mean of ln m, by age, in the `horizon` years after the series' last. */
function meanLogRates(parameters: EnsembleParameters, horizon: number): Surface {
  const { bands, trend, weights, others, options } = parameters;
  const years = parameters.lastYear - trend.year + horizon;
  const weight = trendWeight(weights);
  const byBand = projectTrend(trend, bands, years, options.longTermImprovement);
  for (const row of byBand) for (let band = 0; band < row.length; band++) row[band] *= weight;
  addCatchUp(byBand, parameters.catchUp, weights.CATCH_UP ?? 0);
  const toAges = ageInterpolator(bands);
  const mean = packedZeros(horizon, parameters.ageDetail.length);
  byBand
    .slice(-horizon)
    .forEach((row, step) => addScaled(toAges(row, mean[step]), weight, parameters.ageDetail));
  for (const [id, own] of Object.entries(others))
    memberLogRates(id, own, horizon).forEach((row, step) => addScaled(mean[step], weights[id], row));
  return mean;
}

export function projectEnsemble(parameters: EnsembleParameters, horizon: number): Projection {
  const { population, lastYear, bands, trend, shock, errors, options } = parameters;
  const { uncertainty, shockPersistence } = options;
  const central = meanLogRates(parameters, horizon);
  const fading = shock && fadeShock(shock, lastYear, horizon, shockPersistence);
  if (fading) central.forEach((row, step) => addScaled(row, fading.means[step], fading.excess));
  const skippedYears = lastYear - trend.year;
  return projectWithErrors(central, {
    ...errors,
    population,
    agePoints: bands.agePoints,
    skippedYears,
    uncertainty,
    shock: fading,
  });
}
