// Li and Lee (2005), the augmented common factor model. For each member of a group:
//
//   ln m(x, t) = a(x) + B(x)·K(t) + b(x)·k(t),   ΣB = Σb = 1
//
// B and K (`trend`) are the Lee-Carter fit to the pooled group, with K adjusted to life expectancy. a
// (`ageProfile`) is the member's mean ln m, and b and k (`deviation`) are the first singular pair of what is
// left. K walks with drift, and k follows an AR(1), so a member's departure from the group levels off.
import { InputError } from '../../../common/input-error.js';
import { leadingComponents } from '../../../math/svd.js';
import {
  addScaled,
  centredOn,
  columnMeans,
  dot,
  packedZeros,
  sum,
  unitSumDivisor,
} from '../../../math/vectors.js';
import { estimateTermDynamics, type TermParameters } from '../../forecast/term-dynamics.js';
import { fitFirstOrder, fitIndexModels, isFirstOrder } from '../../forecast/term-indexes.js';
import { projectTerms } from '../../forecast/term-projection.js';
import type { Surface } from '../../population.js';
import { poolPopulations } from '../../series/pooling.js';
import { firstFew } from '../../warnings.js';
import { type Fit, type Sample, spreadIndex, spreadRows, type Term } from '../fit.js';
import { fitLeeCarter } from '../lee-carter/fit.js';
import { LEE_MILLER } from '../lee-carter/index.js';
import { logRatesOf } from '../log-rates.js';
import type { GroupMethod } from '../method.js';
import { type ModelOptions, UNCERTAINTIES } from '../options.js';
import { checkStationaryDeviations, forMember } from './group.js';

function fitCommonFactor(members: Sample[]): Fit {
  const ratesOnly = members.filter(({ exposures }) => !exposures).map(({ population }) => population);
  if (ratesOnly.length > 0) {
    throw new InputError(
      `LI_LEE adds up the group's deaths and exposures, and there are only rates for ${firstFew(ratesOnly)}. Import the exposures, or use PRODUCT_RATIO.`,
    );
  }
  const pooled = { ...members[0], ...poolPopulations(members) };
  const fit = fitLeeCarter(pooled, { ...LEE_MILLER.options, period: 'ALL' });
  const warnings = fit.warnings.map(({ code, message }) => ({
    code,
    message: `In the pooled group: ${message}`,
  }));
  return { ...fit, warnings };
}

const squaresOf = (rows: Surface): number => sum(rows.map((row) => dot(row, row)));

function fitMember(sample: Sample, common: Fit): Fit<null> {
  const { years } = common;
  const [trend] = common.terms;
  const { positions, logRates, warnings } = logRatesOf(sample, years[0]);
  const ageProfile = columnMeans(logRates);
  const rest = centredOn(ageProfile, logRates);
  const total = squaresOf(rest);
  rest.forEach((row, i) => addScaled(row, -trend.index[positions[i]], trend.ageResponse));
  const afterTrend = squaresOf(rest);

  const [{ pattern, scores, share }] = leadingComponents(rest, 1);
  const size = unitSumDivisor(pattern);
  const deviation: Term = {
    name: 'k',
    kind: 'PERIOD',
    ageResponse: pattern.map((value) => value / size),
    years,
    index: spreadIndex(
      scores.map((score) => score * size),
      positions,
      years.length,
    ),
  };
  const fitted = packedZeros(logRates.length, ageProfile.length);
  fitted.forEach((row, i) => {
    for (let x = 0; x < row.length; x++)
      row[x] = Math.exp(logRates[i][x] - rest[i][x] + scores[i] * pattern[x]);
  });
  // Li and Lee's explanation ratios. The first is negative for a member that the group's trend does not suit.
  const [ofTrend, ofBoth] = [afterTrend, afterTrend * (1 - share)].map((left) =>
    total > 0 ? 1 - left / total : 0,
  );
  return {
    years,
    fitted: spreadRows(fitted, positions, years.length),
    ageProfile,
    terms: [{ ...trend, name: 'K' }, deviation],
    constants: [
      { name: 'commonExplanationRatio', value: ofTrend },
      { name: 'augmentedExplanationRatio', value: ofBoth },
    ],
    diagnostics: {
      converged: common.diagnostics.converged,
      observations: positions.length * ageProfile.length,
      parameters: 2 * ageProfile.length + positions.length - 1,
      varianceExplained: [Math.max(0, ofTrend), Math.max(0, ofBoth - Math.max(0, ofTrend))],
    },
    warnings: [...common.warnings, ...warnings],
    state: null,
  };
}

function fit(samples: Sample[]): Fit<null>[] {
  const common = fitCommonFactor(samples);
  return samples.map((member) => forMember(member, () => fitMember(member, common)));
}

export const LI_LEE: GroupMethod<ModelOptions, null, TermParameters> = {
  id: 'LI_LEE',
  name: 'Li-Lee',
  summary:
    "Several populations follow their group's common trend, each with a departure from it that levels off, so they do not drift apart.",
  citation: 'Li and Lee (2005)',
  needsExposures: true,
  group: { defaultGroup: 'SEXES', smallest: 2 },
  options: {},
  forecastOptions: {
    jumpOff: 'OBSERVED',
    periodIndex: { kind: 'RANDOM_WALK_WITH_DRIFT' },
    deviationIndex: { kind: 'ARIMA', p: 1, d: 0, q: 0, constant: true },
    uncertainty: ['INNOVATION', 'DRIFT'],
  },
  uncertainties: [...UNCERTAINTIES],
  checkForecastOptions: checkStationaryDeviations,
  fit,
  estimateDynamics(fits, samples, options) {
    const common = fitIndexModels([fits[0].terms[0]], options.periodIndex, 'period');
    return samples.map((member, i) => {
      const [deviation, stream] = [fits[i].terms[1], `deviation ${member.population}`];
      // The paper's own choice is fitted as there, by least squares.
      const own = isFirstOrder(options.deviationIndex)
        ? [fitFirstOrder(deviation, stream)]
        : fitIndexModels([deviation], options.deviationIndex, stream);
      const overrides = { periods: [...common, ...own], noiseStream: `residual ${member.population}` };
      return estimateTermDynamics(fits[i], member, options, overrides);
    });
  },
  project: projectTerms,
};
