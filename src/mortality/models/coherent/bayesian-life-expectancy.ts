// Forecasts life expectancy itself, from what the whole group's gains say, and then the rates that give it.
import { tableShapeOf } from '../../life-table/separation.js';
import { leadingComponents } from '../../../math/svd.js';
import { centredOn, columnMeans, mean, sum, zeros } from '../../../math/vectors.js';
import { randomnessOf } from '../../forecast/projection.js';
import { observedJumpOff } from '../../forecast/term-dynamics.js';
import { expectancyReader } from '../../life-table/columns.js';
import { type Fit, type Sample, spreadIndex, spreadRows } from '../fit.js';
import { type LogRates, logRatesOf } from '../log-rates.js';
import type { Warning } from '../../warnings.js';
import type { GroupMethod } from '../method.js';
import type { ModelOptions } from '../options.js';
import { fiveYearGains, yearlyScatter } from './five-year-gains.js';
import { CURVE_PARAMETERS, expectedGain, type Gains, logNoise } from './gain-model.js';
import { type GainParameters, type MemberPosterior, projectGains } from './gain-projection.js';
import { HIGHEST_R_HAT, type Posterior, samplePosterior } from './gain-sampler.js';
import { forMember } from './group.js';
import { type AgePattern, checkStartsAtBirth, rotatedRates } from './rotation.js';

const ID = 'BAYESIAN_LIFE_EXPECTANCY';

interface Member extends LogRates {
  /** For each year of `series`; NaN where it is excluded. */
  expectancies: Float64Array;
  gains: Gains;
}

function memberOf(sample: Sample): Member {
  const period = forMember(sample, () => logRatesOf(sample, sample.years[0]));
  const { positions, series } = period;
  const expectancyOf = expectancyReader(sample);
  const known = positions.map((t) => expectancyOf(series.rates[t]));
  const expectancies = spreadIndex(known, positions, series.years.length);
  return { ...period, expectancies, gains: fiveYearGains(expectancies, positions) };
}

/**
 * The Lee-Carter b of the members' mean log rates. A member's own can be noise where its life expectancy has
 * stood still. No age is let rise, so that one k gives each life expectancy.
 */
function commonResponse(members: Member[]): Float64Array {
  const logRates = members[0].positions.map((_, i) =>
    columnMeans(members.map((member) => member.logRates[i])),
  );
  const [{ pattern }] = leadingComponents(centredOn(columnMeans(logRates), logRates), 1);
  const floor = Math.max(...pattern) / 100;
  const falling = pattern.map((value) => Math.max(floor, value));
  const total = sum(falling);
  return falling.map((value) => value / total);
}

type Constant = Fit['constants'][number];

const posteriorMeans = (rows: Float64Array[], suffix: string): Constant[] =>
  Array.from(columnMeans(rows), (value, j) => ({ name: CURVE_PARAMETERS[j].name + suffix, value }));

interface BayesianState {
  posterior: MemberPosterior;
  pattern: AgePattern;
}

function fitMember(
  member: Member,
  position: number,
  { draws, seen }: Posterior,
  response: Float64Array,
): Omit<Fit<BayesianState>, 'diagnostics' | 'warnings'> {
  const { series, positions, logRates, expectancies } = member;
  const { years, ages } = series;
  const pattern = { ...tableShapeOf(series), offset: columnMeans(logRates), response };
  const { exact } = rotatedRates(pattern);
  const fitted = zeros(positions.length, ages.length);
  fitted.forEach((row, i) => exact(expectancies[positions[i]], row));

  const end = positions[positions.length - 1];
  const { last } = member.gains;
  const scatter = yearlyScatter(expectancies);
  const curves = draws.map((draw) => draw.curves[position]);
  const rows = Float64Array.from(draws.flatMap(({ noise }, i) => [...curves[i], ...noise]));
  const constants = [
    ...posteriorMeans(curves, ''),
    { name: 'nextGain', value: mean(curves.map((curve) => expectedGain(curve, last))) },
    { name: 'gainDeviation', value: mean(draws.map(({ noise }) => Math.exp(logNoise(noise, seen, last)))) },
    { name: 'yearlyScatter', value: scatter },
  ];
  return {
    years,
    fitted: spreadRows(fitted, positions, years.length),
    ageProfile: pattern.offset,
    terms: [],
    constants,
    state: { posterior: { draws: rows, seen, scatter, last, lag: years.length - 1 - end }, pattern },
  };
}

function fit(samples: Sample[]): Fit<BayesianState>[] {
  checkStartsAtBirth(ID, samples[0].ages);
  const members = samples.map(memberOf);
  const response = commonResponse(members);
  const posterior = samplePosterior(members.map(({ gains }) => gains));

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
  return members.map((member, i) => {
    const own = fitMember(member, i, posterior, response);
    return {
      ...own,
      constants: [...own.constants, ...groupConstants],
      diagnostics: { converged, observations: member.gains.gain.length, iterations: posterior.sweeps },
      warnings: [...warnings, ...member.warnings],
    };
  });
}

export const BAYESIAN_LIFE_EXPECTANCY: GroupMethod<ModelOptions, BayesianState, GainParameters> = {
  id: ID,
  name: 'Bayesian life expectancy',
  summary:
    "The United Nations' kind of model: gains in life expectancy slow as it rises, at a pace that each population learns partly from the others.",
  citation: 'Raftery et al. (2013)',
  needsExposures: false,
  group: { defaultGroup: 'SAME_SEX', smallest: 1 },
  options: {},
  forecastOptions: { jumpOff: 'OBSERVED', uncertainty: ['INNOVATION', 'DRIFT', 'RESIDUAL'] },
  uncertainties: ['INNOVATION', 'DRIFT', 'RESIDUAL'],
  fit,
  estimateDynamics: (fits, samples, options) =>
    samples.map((member, i) => {
      const { state, fitted, years } = fits[i];
      const { rates, warnings } =
        options.jumpOff === 'OBSERVED'
          ? observedJumpOff(member, years[0])
          : { rates: fitted[years.length - 1 - state.posterior.lag], warnings: [] };
      const pattern = { ...state.pattern, offset: rates.map(Math.log) };
      const scatter = options.uncertainty.includes('RESIDUAL') ? state.posterior.scatter : 0;
      const parameters = {
        ...state.posterior,
        scatter,
        population: member.population,
        pattern,
        randomness: randomnessOf(options),
      };
      return { parameters, warnings };
    }),
  project: projectGains,
};
