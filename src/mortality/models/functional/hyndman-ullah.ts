// Hyndman and Ullah (2007). Each year's rates are smoothed over age (curves.ts), and then
//
//   ln m(x, t) = μ(x) + Σ φ_j(x)·k_j(t) + e(x, t)
//
// where the φ are principal components of length 1 (decompose.ts). In the Fit, μ is `ageProfile`, each φ an
// `ageResponse` and each k an `index`, which is forecast by an ARIMA model of its own. The three methods
// differ in the years' weights: equal, zero for outliers (outlying-curves.ts), or falling geometrically into
// the past (Hyndman and Shang 2009).
import { dot, sum, vector } from '../../../math/vectors.js';
import { estimateTermDynamics, type TermParameters } from '../../forecast/term-dynamics.js';
import { fitIndexModels } from '../../forecast/term-indexes.js';
import { projectTerms } from '../../forecast/term-projection.js';
import { describeYears } from '../../warnings.js';
import { FEWEST_YEARS, type Fit, type Sample, spreadRows } from '../fit.js';
import type { Dynamics, SingleMethod } from '../method.js';
import { type AllModelOptions, type ForecastOptions, UNCERTAINTIES } from '../options.js';
import {
  componentsFor,
  type Curves,
  curvesOf,
  DEFAULT_COMPONENTS,
  observationVariance,
  termsOf,
} from './curves.js';
import { estimateDecay } from './decay.js';
import { decomposeByAgeWeight, geometricWeights, unexplainedCovariance, weighAges } from './decompose.js';
import { outlyingCurves } from './outlying-curves.js';

type Options = Pick<AllModelOptions, 'components'>;
type WeightedOptions = Pick<AllModelOptions, 'components' | 'decay'>;

interface State {
  /**
   * The covariance between ages of e: the components' residuals, and the observed rates' scatter about the
   * curves.
   */
  noise: Float64Array[];
}

const curveYears = ({ years, positions }: Curves): number[] => positions.map((t) => years[t]);

function fitCurves(curves: Curves, weights: Float64Array, components: number): Fit<State> {
  const { years, positions, logRates, observed } = curves;
  const counted = <Row>(rows: Row[]): Row[] => rows.filter((_, i) => weights[i] > 0);
  const [length, ages] = [counted(positions).length, logRates[0].length];
  const { count, warnings } = componentsFor(components, length, ages);
  const model = decomposeByAgeWeight(logRates, weights, curves.ageWeights, count);
  const noise = unexplainedCovariance(model);
  const withMean = 1 + dot(model.weights, model.weights);
  observationVariance({ logRates: counted(logRates), observed: counted(observed) }).forEach(
    (variance, x) => (noise[x][x] += withMean * variance),
  );
  const fitted = logRates.map((row, i) => row.map((value, x) => Math.exp(value - model.residuals[i][x])));
  return {
    years,
    fitted: spreadRows(fitted, positions, years.length),
    ageProfile: model.mean,
    terms: termsOf(model, curves, 'k'),
    constants: [],
    diagnostics: {
      converged: true,
      observations: sum(counted(observed).map((row) => row.filter((rate) => rate > 0).length)),
      varianceExplained: model.varianceExplained,
    },
    applied: { components: count },
    warnings: [...curves.warnings, ...warnings],
    state: { noise },
  };
}

function fitPlain(sample: Sample, { components }: Options): Fit<State> {
  const curves = curvesOf(sample);
  return fitCurves(curves, new Float64Array(curves.positions.length).fill(1), components);
}

function fitRobust(sample: Sample, { components }: Options, original?: Fit<State>): Fit<State> {
  const curves = curvesOf(sample);
  const years = curveYears(curves);
  const findOutliers = (): number[] => {
    const isOutlier = outlyingCurves(weighAges(curves.logRates, curves.ageWeights), sample.ages, components);
    const found = years.filter((_, i) => isOutlier[i]);
    return years.length - found.length >= FEWEST_YEARS ? found : [];
  };
  const outlierYears = original?.diagnostics.outlierYears ?? findOutliers();
  const weights = vector(years.length, (i) => (outlierYears.includes(years[i]) ? 0 : 1));
  const fit = fitCurves(curves, weights, components);
  const message = `The model does not learn from ${describeYears(outlierYears)}, whose age pattern is unlike the other years'.`;
  return {
    ...fit,
    diagnostics: { ...fit.diagnostics, outlierYears },
    warnings: outlierYears.length > 0 ? [...fit.warnings, { code: 'OUTLIER_YEARS', message }] : fit.warnings,
  };
}

function fitWeighted(sample: Sample, options: WeightedOptions, original?: Fit<State>): Fit<State> {
  const curves = curvesOf(sample);
  const years = curveYears(curves);
  const { count } = componentsFor(options.components, years.length, sample.ages.length);
  const decay =
    options.decay ??
    original?.applied?.decay ??
    estimateDecay(weighAges(curves.logRates, curves.ageWeights), years, count);
  const fit = fitCurves(curves, geometricWeights(years, decay), options.components);
  return { ...fit, constants: [{ name: 'decay', value: decay }], applied: { ...fit.applied, decay } };
}

/** An outlying year keeps its scores for the user to see, and is a missing value to their models. */
function estimateDynamics(
  fit: Fit<State>,
  sample: Sample,
  options: ForecastOptions,
): Dynamics<TermParameters> {
  const { outlierYears = [] } = fit.diagnostics;
  const terms = fit.terms.map((term) => ({
    ...term,
    index: term.index.map((score, t) => (outlierYears.includes(term.years[t]) ? NaN : score)),
  }));
  const periods = fitIndexModels(terms, options.periodIndex, 'period');
  return estimateTermDynamics(fit, sample, options, { periods, noise: fit.state.noise });
}

export const HYNDMAN_ULLAH: SingleMethod<Options, State, TermParameters> = {
  id: 'HYNDMAN_ULLAH',
  name: 'Hyndman-Ullah',
  summary:
    "Smooths each year's rates over age, describes how the curves change by several patterns, and forecasts each pattern by a time series of its own.",
  citation: 'Hyndman and Ullah (2007)',
  needsExposures: false,
  smoothsByYear: true,
  options: { components: DEFAULT_COMPONENTS },
  forecastOptions: {
    jumpOff: 'FITTED',
    periodIndex: { kind: 'AUTO_ARIMA' },
    uncertainty: ['INNOVATION', 'DRIFT', 'RESIDUAL'],
  },
  uncertainties: [...UNCERTAINTIES],
  fit: fitPlain,
  estimateDynamics,
  project: projectTerms,
};

export const HYNDMAN_ULLAH_ROBUST: SingleMethod<Options, State, TermParameters> = {
  ...HYNDMAN_ULLAH,
  id: 'HYNDMAN_ULLAH_ROBUST',
  name: 'Hyndman-Ullah, robust',
  summary: 'Hyndman-Ullah after finding unusual years, such as wars and epidemics, and setting them aside.',
  fit: fitRobust,
};

export const HYNDMAN_ULLAH_WEIGHTED: SingleMethod<WeightedOptions, State, TermParameters> = {
  ...HYNDMAN_ULLAH,
  id: 'HYNDMAN_ULLAH_WEIGHTED',
  name: 'Hyndman-Ullah, weighted',
  summary:
    'Hyndman-Ullah with more weight on recent years, so that it follows the present pattern of change.',
  citation: 'Hyndman and Shang (2009)',
  options: { components: DEFAULT_COMPONENTS, decay: null },
  fit: fitWeighted,
};
