// The methods that an ensemble may combine beside POOLED_TREND and CATCH_UP, and how it runs one.
import { InputError } from '../../../common/input-error.js';
import { clamp, vector } from '../../../math/vectors.js';
import type { Surface } from '../../population.js';
import { sliceYears } from '../../series/series.js';
import { smoothRates } from '../../series/smoothing.js';
import { COHERENT_METHODS } from '../coherent/index.js';
import type { Fit, Sample } from '../fit.js';
import { FUNCTIONAL_METHODS } from '../functional/index.js';
import { LEE_CARTER_METHODS } from '../lee-carter/index.js';
import { LIKELIHOOD_METHODS } from '../likelihood/index.js';
import { type Dynamics, estimateGroupDynamics, fitPopulations, type Method } from '../method.js';
import { RANDOM_WALK } from '../random-walk.js';

/** The default members. Both come from one fit of the trend. */
export const TREND_MEMBERS = ['POOLED_TREND', 'CATCH_UP'];

// The registry imports the ensemble, so it cannot be imported here. A test holds the two lists together.
const OTHER_METHODS: Method[] = [
  ...LEE_CARTER_METHODS,
  RANDOM_WALK,
  ...LIKELIHOOD_METHODS,
  ...FUNCTIONAL_METHODS,
  ...COHERENT_METHODS,
];

/** Bounds on ln m that no sound forecast reaches. A member that overflows gets no weight, and must not spoil the mean. */
const FARTHEST_LOG_RATE = 50;

export const otherMembers = (ids: string[]): string[] => ids.filter((id) => !TREND_MEMBERS.includes(id));

function memberNamed(id: string): Method {
  const method = OTHER_METHODS.find((each) => each.id === id);
  if (method) return method;
  throw new InputError(`members: ${id} cannot be a member of an ensemble. Name other methods.`);
}

export const membersNeedExposures = (ids: string[]): boolean =>
  otherMembers(ids)
    .map(memberNamed)
    .some((method) => method.needsExposuresWith?.(method.options) ?? method.needsExposures);

export function checkMembers(ids: string[]): void {
  if (ids.length === 0) throw new InputError('members is empty. Name at least one method, or leave it out.');
  const repeated = ids.find((id, i) => ids.indexOf(id) !== i);
  if (repeated) throw new InputError(`members names ${repeated} twice. Name each method once.`);
  otherMembers(ids).forEach(memberNamed);
}

/** A sample as the members `ids` get it: without the years set aside, and smoothed once for all their back-tests. */
export function memberSample(sample: Sample, setAside: number[], ids: string[]): Sample {
  const needsSmoothing = otherMembers(ids).some((id) => memberNamed(id).smoothsByYear);
  return {
    ...sample,
    excludedYears: [...sample.excludedYears, ...setAside].sort((a, b) => a - b),
    smoothed: needsSmoothing ? smoothRates(sample, 'MONOTONE_SPLINE').rates : null,
  };
}

export const sampleUpTo = (sample: Sample, lastYear: number): Sample => ({
  ...sliceYears(sample, sample.years[0], lastYear),
  smoothed: sample.smoothed?.slice(0, lastYear - sample.years[0] + 1) ?? null,
});

/** One member's results, for each population of the group. */
export interface MemberRun {
  id: string;
  fits: Fit[];
  dynamics: Dynamics[];
}

/** With its own defaults, the ensemble's group, and no uncertainty, since the ensemble measures its errors itself. */
export function runMember(id: string, samples: Sample[]): MemberRun {
  const method = memberNamed(id);
  try {
    if (method.group && samples.length < method.group.smallest) {
      throw new InputError(`It needs a group of at least ${method.group.smallest} populations.`);
    }
    const fits = fitPopulations(method, samples, method.options);
    const options = { ...method.forecastOptions, uncertainty: [] };
    return { id, fits, dynamics: estimateGroupDynamics(method, fits, samples, options) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`members: ${id} cannot be fitted here. ${error.message} Or name other members.`);
  }
}

/** A member's central forecast of ln m, by age. */
export const memberLogRates = (id: string, parameters: unknown, horizon: number): Surface =>
  memberNamed(id)
    .project(parameters, horizon)
    .rates.map((row) =>
      vector(row.length, (x) => clamp(Math.log(row[x] || 0), -FARTHEST_LOG_RATE, FARTHEST_LOG_RATE)),
    );
