// Currie, Durbán and Eilers (2004). Deaths are Poisson, and ln m is a surface of cubic B-splines B and C:
//
//   ln m(x, t) = Σ_ij θ_ij·B_i(x)·C_j(t),   or C_j(t − x) for P_SPLINE_COHORT
//
// The `coefficients` θ maximise the likelihood less a penalty on their second differences in each direction.
// BIC chooses the two penalties. series/smoothing-surface.ts fits the surface, and p-spline-forecast.ts
// extends it.
import { InputError } from '../../../common/input-error.js';
import { sum } from '../../../math/vectors.js';
import { ageSpan, hasSingleAges } from '../../ages.js';
import { observedJumpOff } from '../../forecast/jump-off.js';
import { randomnessOf } from '../../forecast/projection.js';
import { includedPositions, sliceYears } from '../../series/series.js';
import { countsOn, type FittedGrid, fitGrids, gridRates } from '../../series/smoothing-surface.js';
import type { Warning } from '../../warnings.js';
import { informationCriteria, saturatedPoisson } from '../criteria.js';
import { type Diagnostics, type Fit, learningPositions, type Sample, spreadRows } from '../fit.js';
import type { Dynamics, SingleMethod } from '../method.js';
import { type ForecastOptions, type ModelOptions, UNCERTAINTIES } from '../options.js';
import { fittedYears, residualCovariance } from '../residuals.js';
import { projectSplines, refitAhead, type SplineParameters } from './p-spline-forecast.js';

/** The log-likelihood of a model that matches every cell's deaths. */
const saturatedLikelihood = (grid: FittedGrid, sample: Sample): number =>
  sum(countsOn(grid, sample).events.map((row) => sum(row.map(saturatedPoisson))));

function diagnosticsOf(grids: FittedGrid[], sample: Sample): Diagnostics {
  const total = (figure: 'cells' | 'dimension' | 'deviance' | 'iterations'): number =>
    sum(grids.map(({ surface }) => surface[figure]));
  const [observations, parameters, deviance] = [total('cells'), total('dimension'), total('deviance')];
  const logLikelihood = sum(grids.map((grid) => saturatedLikelihood(grid, sample))) - deviance / 2;
  return {
    converged: grids.every(({ surface }) => surface.converged),
    iterations: total('iterations'),
    observations,
    parameters,
    deviance,
    ...informationCriteria(logLikelihood, parameters, observations),
    dispersion: deviance / Math.max(1, observations - parameters),
  };
}

function penaltyConstants(grids: FittedGrid[], byCohort: boolean): Fit['constants'] {
  const { surface, agePoints } = grids[0];
  return [
    ...(agePoints.length > 1 ? [{ name: 'agePenalty', value: surface.penalties.columns }] : []),
    { name: byCohort ? 'cohortPenalty' : 'yearPenalty', value: surface.penalties.rows },
  ];
}

function fitSplines(sample: Sample, byCohort: boolean, original?: Fit<FittedGrid[]>): Fit<FittedGrid[]> {
  const { ages, population, exposures } = sample;
  if (!exposures) {
    throw new InputError(
      `P-splines need deaths and exposures, and ${population} has rates only. Use HYNDMAN_ULLAH, or import its exposures.`,
    );
  }
  if (byCohort && !hasSingleAges(ages)) {
    throw new InputError(
      `P_SPLINE_COHORT needs single ages to follow a cohort, and the ages ${ageSpan(ages)} are grouped. Use ageGroups: SINGLE, or P_SPLINE.`,
    );
  }
  const learned = learningPositions(sample);
  const { years } = sliceYears(sample, sample.years[learned[0]], Infinity);
  const positions = learned.map((t) => t - learned[0]);
  const grids = fitGrids(sample, byCohort, original?.state);
  const rates = gridRates(grids, sample);
  const diagnostics = diagnosticsOf(grids, sample);
  const warnings: Warning[] = [];
  if (grids.length > 1) {
    const message =
      'The youngest age was smoothed apart, over years only, so that it does not raise the rates of children.';
    warnings.push({ code: 'INFANTS_APART', message });
  }
  if (!diagnostics.converged) {
    const message = 'The fit did not converge, as happens with very few deaths. Do not rely on it.';
    warnings.push({ code: 'NOT_CONVERGED', message });
  }
  return {
    years,
    fitted: spreadRows(
      positions.map((t) => rates[t]),
      positions,
      years.length,
    ),
    ageProfile: null,
    terms: [],
    constants: penaltyConstants(grids, byCohort),
    diagnostics,
    warnings,
    state: grids,
  };
}

function estimateDynamics(
  fit: Fit<FittedGrid[]>,
  sample: Sample,
  options: ForecastOptions,
): Dynamics<SplineParameters> {
  const grids = fit.state.map((grid) => refitAhead(grid, sample));
  const last = includedPositions(fittedYears(sample, fit)).at(-1) ?? 0;
  const start = options.jumpOff === 'OBSERVED' ? observedJumpOff(sample, fit.years[0]) : null;
  const refitted = gridRates(grids, sample)[last];
  const parameters: SplineParameters = {
    grids,
    lag: fit.years.length - 1 - last,
    offset: refitted.map((rate, x) => (start ? Math.log(start.rates[x] / rate) : 0)),
    noise: options.uncertainty.includes('RESIDUAL') ? residualCovariance(fit, sample, 'LOG') : null,
    randomness: randomnessOf(options),
  };
  return { parameters, warnings: start?.warnings ?? [] };
}

export const P_SPLINE: SingleMethod<ModelOptions, FittedGrid[], SplineParameters> = {
  id: 'P_SPLINE',
  name: 'P-splines',
  summary:
    'Lays one smooth surface over age and year, and extends it. It follows the latest trend closely, so it suits short horizons.',
  citation: 'Currie, Durbán and Eilers (2004)',
  needsExposures: true,
  options: {},
  forecastOptions: { jumpOff: 'FITTED', uncertainty: ['INNOVATION', 'DRIFT'] },
  uncertainties: [...UNCERTAINTIES],
  fit: (sample, _, original) => fitSplines(sample, false, original),
  estimateDynamics,
  project: projectSplines,
};

export const P_SPLINE_COHORT: typeof P_SPLINE = {
  ...P_SPLINE,
  id: 'P_SPLINE_COHORT',
  name: 'P-splines by cohort',
  summary:
    'Lays one smooth surface over age and year of birth, and extends it, so that a generation keeps its advantage as it ages.',
  fit: (sample, _, original) => fitSplines(sample, true, original),
};
