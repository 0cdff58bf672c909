// The `errors` option: how deaths D scatter around the model, for exposure E.
//
//   POISSON   D ~ Poisson(E·m), with the log link (Brouhns, Denuit and Vermunt 2002)
//   BINOMIAL  D ~ Binomial(E + D/2, q), with the logit link (Cairns, Blake and Dowd 2006)
//   GAUSSIAN  least squares on ln m
//
// A `predictor` is the model's value for a cell on the link's scale. `saturated` is the part of a cell's
// log-likelihood that a perfect fit would have, from which the deviance is measured.
import type { Loss } from '../../../math/bilinear/model.js';
import { logGamma } from '../../../math/special.js';
import { sum, vector } from '../../../math/vectors.js';
import type { Link } from '../../forecast/link.js';
import type { Warning } from '../../warnings.js';
import { saturatedPoisson } from '../criteria.js';
import type { ErrorDistribution } from '../options.js';
import { type Cells, listCells } from './cells.js';

/** Every link is canonical, so a cell's weight in a Newton step is its variance. */
export interface Likelihood {
  loss: Loss;
  /** Weighted least squares on the observed link values. Its minimum gives starting values for `loss`. */
  startingLoss: Loss;
  cellDeviance(n: number, predictor: number): number;
  logLikelihood(deviance: number): number;
  /** What it estimates beside the model's parameters, for AIC and BIC. */
  ownParameters: number;
  warnings: Warning[];
}

export const linkOf = (errors: ErrorDistribution): Link => (errors === 'BINOMIAL' ? 'LOGIT' : 'LOG');

/** count · ln(count / whole), which is 0 for no count. */
const logShare = (count: number, whole: number): number => (count > 0 ? count * Math.log(count / whole) : 0);

function leastSquares(targets: Float64Array, weights: Float64Array): Loss {
  return (evaluation) => {
    const { predictors, score, weight } = evaluation;
    weight.set(weights);
    let deviance = 0;
    for (let n = 0; n < targets.length; n++) {
      score[n] = weights[n] * (targets[n] - predictors[n]);
      deviance += score[n] * (targets[n] - predictors[n]);
    }
    evaluation.deviance = deviance;
  };
}

/**
 * Added to the counts behind the starting values, so that their logs are finite where there are no deaths.
 */
const PSEUDO_COUNT = 0.1;

function poisson({ deaths, exposures }: Cells): Likelihood {
  const cells = deaths.length;
  const saturated = vector(cells, (n) => logShare(deaths[n], exposures[n]) - deaths[n]);
  const devianceOf = (n: number, predictor: number, expected: number): number =>
    2 * (saturated[n] - deaths[n] * predictor + expected);
  const padded = vector(cells, (n) => deaths[n] + PSEUDO_COUNT);
  return {
    loss(evaluation) {
      const { predictors, score, weight } = evaluation;
      let deviance = 0;
      for (let n = 0; n < cells; n++) {
        weight[n] = exposures[n] * Math.exp(predictors[n]);
        score[n] = deaths[n] - weight[n];
        deviance += devianceOf(n, predictors[n], weight[n]);
      }
      evaluation.deviance = deviance;
    },
    startingLoss: leastSquares(
      vector(cells, (n) => Math.log(padded[n] / (exposures[n] + PSEUDO_COUNT))),
      padded,
    ),
    cellDeviance: (n, predictor) => devianceOf(n, predictor, exposures[n] * Math.exp(predictor)),
    logLikelihood: (deviance) => sum(deaths.map(saturatedPoisson)) - deviance / 2,
    ownParameters: 0,
    warnings: [],
  };
}

function binomial(cells: Cells): Likelihood {
  const { deaths, exposures } = cells;
  const count = deaths.length;
  const withoutSurvivors: number[] = [];
  const survivors = vector(count, (n) => {
    if (exposures[n] > deaths[n] / 2) return exposures[n] - deaths[n] / 2;
    withoutSurvivors.push(n);
    return 0.5;
  });
  const lives = vector(count, (n) => deaths[n] + survivors[n]);
  const saturated = vector(count, (n) => logShare(deaths[n], lives[n]) + logShare(survivors[n], lives[n]));
  const devianceOf = (n: number, predictor: number, odds: number): number =>
    2 * (saturated[n] - deaths[n] * predictor + lives[n] * Math.log1p(odds));
  const logChoices = (n: number): number =>
    logGamma(lives[n] + 1) - logGamma(deaths[n] + 1) - logGamma(survivors[n] + 1);
  const message = `A death rate of 2 or more leaves BINOMIAL errors no survivors, so half a survivor was assumed in ${listCells(cells, withoutSurvivors)}. Lower maxAge, or use errors: POISSON.`;
  return {
    loss(evaluation) {
      const { predictors, score, weight } = evaluation;
      let deviance = 0;
      for (let n = 0; n < count; n++) {
        const odds = Math.exp(predictors[n]);
        const expected = (lives[n] * odds) / (1 + odds);
        weight[n] = expected / (1 + odds);
        score[n] = deaths[n] - expected;
        deviance += devianceOf(n, predictors[n], odds);
      }
      evaluation.deviance = deviance;
    },
    startingLoss: leastSquares(
      vector(count, (n) => Math.log((deaths[n] + PSEUDO_COUNT) / (survivors[n] + PSEUDO_COUNT))),
      vector(count, (n) => 1 / (1 / (deaths[n] + PSEUDO_COUNT) + 1 / (survivors[n] + PSEUDO_COUNT))),
    ),
    cellDeviance: (n, predictor) => devianceOf(n, predictor, Math.exp(predictor)),
    logLikelihood: (deviance) =>
      saturated.reduce((total, best, n) => total + best + logChoices(n), -deviance / 2),
    ownParameters: 0,
    warnings: withoutSurvivors.length > 0 ? [{ code: 'SURVIVORS_ASSUMED', message }] : [],
  };
}

function gaussian({ deaths, exposures }: Cells): Likelihood {
  const count = deaths.length;
  const logRates = vector(count, (n) => Math.log(deaths[n] / exposures[n]));
  const loss = leastSquares(logRates, new Float64Array(count).fill(1));
  return {
    loss,
    startingLoss: loss,
    cellDeviance: (n, predictor) => (logRates[n] - predictor) ** 2,
    logLikelihood: (deviance) => (-count / 2) * (Math.log((2 * Math.PI * deviance) / count) + 1),
    ownParameters: 1,
    warnings: [],
  };
}

export const likelihoodOf = (cells: Cells, errors: ErrorDistribution): Likelihood =>
  ({ POISSON: poisson, BINOMIAL: binomial, GAUSSIAN: gaussian })[errors](cells);
