// Raftery et al. (2013): forecasts life expectancy itself, by a hierarchical model of its five-year gains,
// and then finds the rates that give it.
//
//   gain-members.ts     each member's life expectancies and gains
//   gain-model.ts       the formula and the priors
//   gain-sampler.ts     the posterior, by Markov chain Monte Carlo
//   gain-projection.ts  paths of life expectancy from the posterior
//   rotation.ts         the rates for a life expectancy
import { InputError } from '../../../common/input-error.js';
import { columnMeans, mean, zeros } from '../../../math/vectors.js';
import { observedJumpOff } from '../../forecast/jump-off.js';
import { randomnessOf } from '../../forecast/projection.js';
import { tableShapeOf } from '../../life-table/separation.js';
import type { Warning } from '../../warnings.js';
import { type Fit, type Sample, spreadRows } from '../fit.js';
import type { Dynamics, GroupMethod } from '../method.js';
import type { ForecastOptions, ModelOptions } from '../options.js';
import { commonResponse, groupOf, isUsable, type Member, type Unusable } from './gain-members.js';
import { CURVE_PARAMETERS, expectedGain, type Gains, logNoise } from './gain-model.js';
import { type GainParameters, type MemberPosterior, projectGains } from './gain-projection.js';
import { HIGHEST_R_HAT, type Posterior, samplePosterior } from './gain-sampler.js';
import { type AgePattern, checkStartsAtBirth, rotatedRates } from './rotation.js';

const ID = 'BAYESIAN_LIFE_EXPECTANCY';

type State = { posterior: MemberPosterior; pattern: AgePattern } | Unusable;
type Constant = Fit['constants'][number];

const posteriorMeans = (rows: Float64Array[], suffix: string): Constant[] =>
  Array.from(columnMeans(rows), (value, j) => ({ name: CURVE_PARAMETERS[j].name + suffix, value }));

/** `position` is the member's place in the posterior's draws. */
function fitMember(
  member: Member,
  position: number,
  { draws, observedRange }: Posterior,
  response: Float64Array,
): Omit<Fit<State>, 'diagnostics' | 'warnings'> {
  const { series, positions, logRates, expectancies, scatter } = member;
  const { years, ages } = series;
  const pattern = { ...tableShapeOf(series), offset: columnMeans(logRates), response };
  const { exact } = rotatedRates(pattern);
  const fitted = zeros(positions.length, ages.length);
  fitted.forEach((row, i) => exact(expectancies[positions[i]], row));

  const lag = years.length - 1 - positions[positions.length - 1];
  const { last } = member.gains;
  const curves = draws.map((draw) => draw.curves[position]);
  const rows = Float64Array.from(draws.flatMap(({ noise }, i) => [...curves[i], ...noise]));
  const constants = [
    ...posteriorMeans(curves, ''),
    { name: 'nextGain', value: mean(curves.map((curve) => expectedGain(curve, last))) },
    {
      name: 'gainDeviation',
      value: mean(draws.map(({ noise }) => Math.exp(logNoise(noise, observedRange, last)))),
    },
    { name: 'yearlyScatter', value: scatter },
  ];
  return {
    years,
    fitted: spreadRows(fitted, positions, years.length),
    ageProfile: pattern.offset,
    terms: [],
    constants,
    state: { posterior: { draws: rows, observedRange, scatter, last, lag }, pattern },
  };
}

/**
 * The whole group is fitted at once, so this member's error has to wait until its own forecast is asked for.
 */
const emptyFit = ({ years, ages }: Sample, state: Unusable): Fit<State> => ({
  years,
  fitted: years.map(() => new Float64Array(ages.length).fill(NaN)),
  ageProfile: null,
  terms: [],
  constants: [],
  diagnostics: { converged: false, observations: 0 },
  warnings: [{ code: 'NOT_FITTED', message: state.failure }],
  state,
});

function fit(samples: Sample[]): Fit<State>[] {
  checkStartsAtBirth(ID, samples[0].ages);
  const group = groupOf(samples);
  const usable = group.members.filter(isUsable);
  const gainsOf = (member: Member): Gains =>
    group.informative.includes(member) ? member.gains : { ...member.gains, from: [], gain: [] };
  const response = commonResponse(group.informative);
  const posterior = samplePosterior(usable.map(gainsOf));

  const { draws, rHat, effectiveDraws } = posterior;
  const converged = rHat < HIGHEST_R_HAT;
  const message = `The Markov chains disagree (split R-hat ${rHat.toFixed(2)}, where below ${HIGHEST_R_HAT} is wanted), so the forecast and its intervals are rough. Try a group whose members are more alike.`;
  const warnings: Warning[] = converged ? [] : [{ code: 'NOT_CONVERGED', message }];
  const groupConstants = [
    ...posteriorMeans(
      draws.map(({ means }) => means),
      'OfGroup',
    ),
    { name: 'rHat', value: rHat },
    { name: 'effectiveDraws', value: effectiveDraws },
    { name: 'acceptanceRate', value: posterior.acceptanceRate },
  ];
  return group.members.map((member, i) => {
    if (!isUsable(member)) return emptyFit(samples[i], member);
    const own = fitMember(member, usable.indexOf(member), posterior, response);
    return {
      ...own,
      constants: [...own.constants, ...groupConstants],
      diagnostics: { converged, observations: gainsOf(member).gain.length, iterations: posterior.sweeps },
      warnings: [...warnings, ...group.warnings, ...member.warnings],
    };
  });
}

function estimateDynamics(
  { state, fitted, years }: Fit<State>,
  sample: Sample,
  options: ForecastOptions,
): Dynamics<GainParameters | Unusable> {
  if ('failure' in state) return { parameters: state, warnings: [] };
  const { rates, warnings } =
    options.jumpOff === 'OBSERVED'
      ? observedJumpOff(sample, years[0])
      : { rates: fitted[years.length - 1 - state.posterior.lag], warnings: [] };
  const parameters = {
    ...state.posterior,
    scatter: options.uncertainty.includes('RESIDUAL') ? state.posterior.scatter : 0,
    population: sample.population,
    pattern: { ...state.pattern, offset: rates.map(Math.log) },
    randomness: randomnessOf(options),
  };
  return { parameters, warnings };
}

export const BAYESIAN_LIFE_EXPECTANCY: GroupMethod<ModelOptions, State, GainParameters | Unusable> = {
  id: ID,
  name: 'Bayesian life expectancy',
  summary:
    "The United Nations' kind of model: gains in life expectancy slow as it rises, along a curve that each population learns partly from the others.",
  citation: 'Raftery et al. (2013)',
  needsExposures: false,
  group: { defaultGroup: 'SAME_SEX', smallest: 1, allowsOwnGaps: true },
  options: {},
  forecastOptions: { jumpOff: 'OBSERVED', uncertainty: ['INNOVATION', 'DRIFT', 'RESIDUAL'] },
  uncertainties: ['INNOVATION', 'DRIFT', 'RESIDUAL'],
  fit,
  estimateDynamics: (fits, samples, options) =>
    fits.map((own, i) => estimateDynamics(own, samples[i], options)),
  project(parameters, horizon) {
    if ('failure' in parameters) throw new InputError(parameters.failure);
    return projectGains(parameters, horizon);
  },
};
