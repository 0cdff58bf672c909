// Turns an estimate into the Fit that the rest of the product reads: one for each stratum.
import { evaluate } from '../../../math/bilinear/model.js';
import { addScaled, sum, vector } from '../../../math/vectors.js';
import { fromLink } from '../../forecast/link.js';
import type { Surface } from '../../population.js';
import { informationCriteria } from '../criteria.js';
import type { Diagnostics, Fit, Term } from '../fit.js';
import type { ErrorDistribution } from '../options.js';
import { type Axis, type Cells, cohortPosition } from './cells.js';
import { type Likelihood, likelihoodOf, linkOf } from './distributions.js';
import type { Estimate, Solution } from './estimate.js';
import { bilinearModel, type TermValues } from './parameters.js';

export interface LikelihoodState extends Solution {
  errors: ErrorDistribution;
}

function termsOf({ parameters: { periods, cohort }, cells }: Estimate): Term[] {
  const known = (
    { response, index }: TermValues,
    { weighted }: Axis,
  ): Pick<Term, 'ageResponse' | 'index'> => {
    const masked = new Float64Array(index.length).fill(NaN);
    for (const position of weighted) masked[position] = index[position];
    return { ageResponse: response, index: masked };
  };
  const terms = periods.map((term, j): Term => {
    const name = periods.length === 1 ? 'k' : `k${j + 1}`;
    return { name, kind: 'PERIOD', years: cells.years, ...known(term, cells.year) };
  });
  if (cohort) terms.push({ name: 'g', kind: 'COHORT', years: cells.cohorts, ...known(cohort, cells.cohort) });
  return terms;
}

function fittedRates(cells: Cells, offset: Float64Array, terms: Term[], errors: ErrorDistribution): Surface {
  return cells.years.map((_, t) => {
    if (!cells.year.weighted.includes(t)) return offset.map(() => NaN);
    const row = offset.slice();
    for (const { kind, ageResponse, index } of terms) {
      if (kind === 'PERIOD') addScaled(row, index[t], ageResponse);
      else for (let x = 0; x < row.length; x++) row[x] += ageResponse[x] * index[cohortPosition(cells, t, x)];
    }
    fromLink(linkOf(errors), row);
    return row;
  });
}

function diagnosticsOf(
  { converged, iterations, parameterCount: parameters, cells }: Estimate,
  likelihood: Likelihood,
  deviance: number,
): Diagnostics & { dispersion: number } {
  const observations = cells.deaths.length;
  const dispersion = deviance / Math.max(1, observations - parameters);
  const figures = { converged, iterations, observations, parameters, deviance, dispersion };
  const logLikelihood = likelihood.logLikelihood(deviance);
  // Least squares that fit exactly have no finite likelihood.
  if (!Number.isFinite(logLikelihood)) return figures;
  return {
    ...figures,
    ...informationCriteria(logLikelihood, parameters + likelihood.ownParameters, observations),
  };
}

function spreadCells(cells: Cells, stratum: number, values: Float64Array): Surface {
  const surface = cells.years.map(() => new Float64Array(cells.age.length).fill(NaN));
  for (let n = 0; n < values.length; n++) {
    if (cells.stratum.at[n] === stratum) surface[cells.year.at[n]][cells.age.at[n]] = values[n];
  }
  return surface;
}

function constantsOf({ pivotAge, parameters, cells }: Estimate): Fit['constants'] {
  if (pivotAge !== undefined) return [{ name: 'pivotAge', value: pivotAge }];
  if (cells.populations.length === 1) return [];
  return cells.populations.map((id, s) => ({ name: `effect of ${id}`, value: parameters.strata[s] }));
}

/** The diagnostics are those of all the strata together. */
export function reportFits(estimate: Estimate, errors: ErrorDistribution): Fit<LikelihoodState>[] {
  const { structure, cells, parameters, pivotAge, warnings } = estimate;
  const likelihood = likelihoodOf(cells, errors);
  const { predictors, score, weight } = evaluate(
    bilinearModel(structure, cells, parameters).products,
    likelihood.loss,
  );
  const deviances = vector(score.length, (n) => Math.max(0, likelihood.cellDeviance(n, predictors[n])));
  const diagnostics = diagnosticsOf(estimate, likelihood, sum(deviances));
  const scale = diagnostics.dispersion || 1;
  const devianceResiduals = vector(
    score.length,
    (n) => Math.sign(score[n]) * Math.sqrt(deviances[n] / scale),
  );
  const pearsonResiduals = vector(score.length, (n) => score[n] / Math.sqrt(weight[n] || 1));
  const terms = termsOf(estimate);

  return Array.from(parameters.strata, (effect, stratum) => ({
    years: cells.years,
    fitted: fittedRates(
      cells,
      parameters.profile.map((value) => value + effect),
      terms,
      errors,
    ),
    ageProfile: structure.hasAgeProfile ? parameters.profile : null,
    terms,
    constants: constantsOf(estimate),
    diagnostics,
    residuals: {
      DEVIANCE: spreadCells(cells, stratum, devianceResiduals),
      PEARSON: spreadCells(cells, stratum, pearsonResiduals),
    },
    applied: pivotAge === undefined ? undefined : { pivotAge },
    warnings,
    state: { parameters, pivotAge, errors },
  }));
}
