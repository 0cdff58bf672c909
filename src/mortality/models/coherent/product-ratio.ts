// Hyndman, Booth and Yasmeen (2013). Each member's rates are smoothed, and split into two factors:
//
//   m(x, t) = product(x, t) · ratio(x, t)
//
// The product is the group's geometric mean, so the members' ratios multiply to 1. The logs of the product
// and of each ratio are modelled as in HYNDMAN_ULLAH_WEIGHTED. The ratios' scores follow stationary
// processes, which keeps the members from drifting apart.
import { projectProcess } from '../../../math/time-series/index.js';
import { addScaled, columnMeans, sum, zeros } from '../../../math/vectors.js';
import type { Projection } from '../../forecast/projection.js';
import { estimateTermDynamics, type TermParameters } from '../../forecast/term-dynamics.js';
import { fitIndexModels, type IndexModel } from '../../forecast/term-indexes.js';
import { projectTerms } from '../../forecast/term-projection.js';
import type { Surface } from '../../population.js';
import { describeYears, type Warning } from '../../warnings.js';
import { type Fit, type Sample, spreadRows } from '../fit.js';
import {
  componentsFor,
  curvesOf,
  deathlessYears,
  DEFAULT_COMPONENTS,
  observationVariance,
  termsOf,
} from '../functional/curves.js';
import {
  decomposeByAgeWeight,
  type Decomposition,
  geometricWeights,
  unexplainedCovariance,
} from '../functional/decompose.js';
import type { GroupMethod, Dynamics } from '../method.js';
import { type AllModelOptions, type ForecastOptions, UNCERTAINTIES } from '../options.js';
import { checkStationaryDeviations, forMember } from './group.js';

type Options = Pick<AllModelOptions, 'components' | 'decay'>;

interface State {
  /** The covariance between ages of the components' residuals, and of the observed rates about the curves. */
  noise: Float64Array[];
}

interface ForecastParameters {
  terms: TermParameters;
  /**
   * For each year ahead, the factors that bring the product of the members' ratios back to 1. Later years
   * take the last row.
   */
  rescaling: Surface | null;
}

const DEFAULT_DECAY = 0.05;
/** By then the ratios have settled. */
const RESCALED_YEARS = 200;

const negated = (values: Float64Array): Float64Array => values.map((value) => -value);

/**
 * A pair's log ratios are each other's negatives, so they share scores, and their shocks cancel on every
 * path.
 */
const mirrored = (ratio: Decomposition): Decomposition => ({
  ...ratio,
  mean: negated(ratio.mean),
  patterns: ratio.patterns.map(negated),
  residuals: ratio.residuals.map(negated),
});

/** A year in which one member has no deaths has no curve, so it is left out for all. */
function membersOf(samples: Sample[]): { members: Sample[]; warnings: Warning[] } {
  const deathless = samples.map(deathlessYears);
  const excludedYears = samples[0].years.filter(
    (year) => samples[0].excludedYears.includes(year) || deathless.some((years) => years.includes(year)),
  );
  const warnings = samples.flatMap(({ population }, i) => {
    const message = `${population} has no deaths to smooth in ${describeYears(deathless[i])}, so the whole group leaves those years out.`;
    return deathless[i].length > 0 ? [{ code: 'YEARS_WITHOUT_DEATHS' as const, message }] : [];
  });
  return { members: samples.map((sample) => ({ ...sample, excludedYears })), warnings };
}

function fit(samples: Sample[], options: Options): Fit<State>[] {
  const group = membersOf(samples);
  const members = group.members.map((member) => forMember(member, () => curvesOf(member)));
  const [{ years, positions }] = members;
  const decay = options.decay ?? DEFAULT_DECAY;
  const weights = geometricWeights(positions, decay);
  const { count, warnings } = componentsFor(options.components, positions.length, samples[0].ages.length);

  const logProducts = positions.map((_, i) => columnMeans(members.map(({ logRates }) => logRates[i])));
  const sparse = members.flatMap(({ ageWeights }) => (ageWeights ? [ageWeights] : []));
  // A few small members add little noise to the mean of a large group.
  const ageWeights = 2 * sparse.length >= members.length ? columnMeans(sparse) : null;
  const product = decomposeByAgeWeight(logProducts, weights, ageWeights, count);
  const productNoise = unexplainedCovariance(product);
  const ratios = members.slice(0, members.length === 2 ? 1 : undefined).map((curves) => {
    const logRatios = curves.logRates.map((row, i) => row.map((value, x) => value - logProducts[i][x]));
    return decomposeByAgeWeight(logRatios, weights, ageWeights ?? curves.ageWeights, count);
  });

  return members.map((curves, member) => {
    const ratio = ratios[member] ?? mirrored(ratios[0]);
    const noise = unexplainedCovariance(ratio);
    noise.forEach((row, x) => addScaled(row, 1, productNoise[x]));
    observationVariance(curves).forEach((variance, x) => (noise[x][x] += variance));
    const fitted = curves.logRates.map((row, i) =>
      row.map((value, x) => Math.exp(value - product.residuals[i][x] - ratio.residuals[i][x])),
    );
    return {
      years,
      fitted: spreadRows(fitted, positions, years.length),
      ageProfile: product.mean.map((level, x) => level + ratio.mean[x]),
      terms: [...termsOf(product, curves, 'product'), ...termsOf(ratio, curves, 'ratio')],
      constants: [{ name: 'decay', value: decay }],
      diagnostics: {
        converged: true,
        observations: sum(curves.observed.map((row) => row.filter((rate) => rate > 0).length)),
        varianceExplained: [...product.varianceExplained, ...ratio.varianceExplained],
      },
      applied: { components: count },
      warnings: [...group.warnings, ...curves.warnings, ...warnings],
      state: { noise },
    };
  });
}

/** From an OBSERVED jump-off the ratios start with a product of 1, so only their changes need rescaling. */
function rescalingOf(fits: Fit[], ratios: IndexModel[][], { jumpOff }: ForecastOptions): Surface {
  const logFactors = zeros(RESCALED_YEARS, fits[0].fitted[0].length);
  ratios.forEach((models, member) => {
    for (const { names, responses, process } of models) {
      const [scores] = projectProcess(process, RESCALED_YEARS, { innovation: false, drift: false }).mean;
      const last = fits[member].terms.find(({ name }) => name === names[0])?.index.findLast(Number.isFinite);
      const start = jumpOff === 'OBSERVED' ? (last ?? 0) : 0;
      logFactors.forEach((row, step) => addScaled(row, (start - scores[step]) / fits.length, responses[0]));
    }
  });
  return logFactors.map((row) => row.map(Math.exp));
}

function estimateDynamics(
  fits: Fit<State>[],
  samples: Sample[],
  options: ForecastOptions,
): Dynamics<ForecastParameters>[] {
  const { members } = membersOf(samples);
  const count = fits[0].terms.length / 2;
  const product = fitIndexModels(fits[0].terms.slice(0, count), options.periodIndex, 'period');
  const ratioModels = (member: number): IndexModel[] =>
    fitIndexModels(
      fits[member].terms.slice(count),
      options.deviationIndex,
      `ratio ${members[member].population}`,
    );
  const isPair = members.length === 2;
  const ratios = (isPair ? [0] : [...members.keys()]).map(ratioModels);
  if (isPair) ratios.push(ratios[0].map((model) => ({ ...model, responses: model.responses.map(negated) })));
  const rescaling = isPair ? null : rescalingOf(fits, ratios, options);

  return members.map((member, i) => {
    const { parameters, warnings } = estimateTermDynamics(fits[i], member, options, {
      periods: [...product, ...ratios[i]],
      noise: fits[i].state.noise,
      noiseStream: `residual ${member.population}`,
    });
    return { parameters: { terms: parameters, rescaling }, warnings };
  });
}

function project({ terms, rescaling }: ForecastParameters, horizon: number): Projection {
  const projection = projectTerms(terms, horizon);
  if (!rescaling) return projection;
  const rescale = (rates: Surface): Surface => {
    for (let step = 0; step < horizon; step++) {
      const factors = rescaling[Math.min(step, rescaling.length - 1)];
      for (let x = 0; x < factors.length; x++) rates[step][x] *= factors[x];
    }
    return rates;
  };
  const { rates, indexes, bound, draw } = projection;
  return {
    rates: rescale(rates),
    indexes,
    bound: bound && ((z) => rescale(bound(z))),
    draw(key, into) {
      draw(key, into);
      rescale(into);
    },
  };
}

export const PRODUCT_RATIO: GroupMethod<Options, State, ForecastParameters> = {
  id: 'PRODUCT_RATIO',
  name: 'Product-ratio',
  summary:
    "Forecasts a group's average mortality, and each population's ratio to it as something that settles, so the sexes or regions keep their distance.",
  citation: 'Hyndman, Booth and Yasmeen (2013)',
  needsExposures: false,
  smoothsByYear: true,
  group: { defaultGroup: 'SEXES', smallest: 2 },
  options: { components: DEFAULT_COMPONENTS, decay: DEFAULT_DECAY },
  forecastOptions: {
    jumpOff: 'FITTED',
    periodIndex: { kind: 'AUTO_ARIMA' },
    deviationIndex: { kind: 'ARFIMA' },
    uncertainty: ['INNOVATION', 'DRIFT', 'RESIDUAL'],
  },
  uncertainties: [...UNCERTAINTIES],
  checkForecastOptions: checkStationaryDeviations,
  fit,
  estimateDynamics,
  project,
};
