// Builds a Method from a model's structure and error distribution, with the defaults that all likelihood
// models share.
import { estimateTermDynamics, type TermParameters } from '../../forecast/term-dynamics.js';
import { projectTerms } from '../../forecast/term-projection.js';
import type { GroupMethod, SingleMethod } from '../method.js';
import {
  type ErrorDistribution,
  type ForecastOptions,
  type ModelOptions,
  UNCERTAINTIES,
} from '../options.js';
import type { LikelihoodOptions } from './cells.js';
import { linkOf } from './distributions.js';
import { estimate } from './estimate.js';
import { type LikelihoodState, reportFits } from './report.js';
import { shapeOf, type Specification, type Structure } from './structure.js';

type Options<Own> = LikelihoodOptions & Own;
type Single<Own extends ModelOptions> = SingleMethod<Options<Own>, LikelihoodState, TermParameters>;
type MethodText = Pick<SingleMethod, 'id' | 'name' | 'summary' | 'citation'>;

interface Description<Own> extends MethodText {
  errors: ErrorDistribution;
  /** Beyond `errors` and `clipCohorts`, with their defaults. */
  options?: Own;
  checkOptions?(options: Own): void;
  structure: Structure | ((options: Own) => Specification);
}

/** The cohorts at the corners of a table are seen in too few cells to estimate. */
const CLIPPED_COHORTS = 3;

function forecastDefaults({ periods, cohort }: Structure): ForecastOptions {
  return {
    jumpOff: 'FITTED',
    ...(periods.length > 0 && { periodIndex: { kind: 'RANDOM_WALK_WITH_DRIFT' } }),
    ...(cohort && { cohortIndex: { kind: 'ARIMA', p: 1, d: 1, q: 0, constant: true } }),
    uncertainty: ['INNOVATION', 'DRIFT'],
  };
}

export function likelihoodMethod<Own extends ModelOptions>(description: Description<Own>): Single<Own> {
  const { errors, options: own = {} as Own, structure, ...text } = description;
  const specify = typeof structure === 'function' ? structure : () => structure;
  const shape = shapeOf(specify(own));
  return {
    ...text,
    needsExposures: true,
    options: { ...own, errors, clipCohorts: shape.cohort ? CLIPPED_COHORTS : 0 },
    forecastOptions: forecastDefaults(shape),
    uncertainties: [...UNCERTAINTIES],
    fit: (sample, options, original) =>
      reportFits(estimate(specify(options), [sample], options, original?.state), options.errors)[0],
    estimateDynamics: (fit, sample, options) =>
      estimateTermDynamics(fit, sample, options, { link: linkOf(fit.state.errors) }),
    project: projectTerms,
  };
}

/** The same model over a group, with a constant for each member. The members share their indexes' shocks. */
export function stratifiedMethod(
  description: Description<object> & { structure: Structure },
): GroupMethod<LikelihoodOptions, LikelihoodState, TermParameters> {
  return {
    ...likelihoodMethod(description),
    group: { defaultGroup: 'STRATA', smallest: 2, keepsOrder: true },
    fit: (samples, options, original) =>
      reportFits(estimate(description.structure, samples, options, original?.[0].state), options.errors),
    estimateDynamics: (fits, samples, options) =>
      fits.map((fit, member) => {
        const { errors, parameters } = fit.state;
        const offset = parameters.profile.map((value) => value + parameters.strata[member]);
        const noiseStream = `residual ${samples[member].population}`;
        return estimateTermDynamics(fit, samples[member], options, {
          link: linkOf(errors),
          offset,
          noiseStream,
        });
      }),
  };
}
