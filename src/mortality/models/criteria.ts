// AIC = 2p − 2·ln L and BIC = p·ln n − 2·ln L, for p parameters and n cells.
import { logGamma } from '../../math/special.js';
import type { Diagnostics } from './fit.js';

/**
 * The Poisson log-likelihood of a cell whose expected deaths are the observed ones, which may be fractional.
 */
export const saturatedPoisson = (deaths: number): number =>
  deaths > 0 ? deaths * Math.log(deaths) - deaths - logGamma(deaths + 1) : 0;

export const informationCriteria = (
  logLikelihood: number,
  parameters: number,
  observations: number,
): Pick<Diagnostics, 'logLikelihood' | 'aic' | 'bic'> => ({
  logLikelihood,
  aic: 2 * parameters - 2 * logLikelihood,
  bic: Math.log(observations) * parameters - 2 * logLikelihood,
});
