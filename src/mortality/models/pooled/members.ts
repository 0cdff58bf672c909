// Which methods an ensemble may combine, and how it runs one.
import { InputError } from '../../../common/input-error.js';
import { clamp, vector } from '../../../math/vectors.js';
import type { Surface } from '../../population.js';
import { COHERENT_METHODS } from '../coherent/index.js';
import type { Fit, Sample } from '../fit.js';
import { FUNCTIONAL_METHODS } from '../functional/index.js';
import { LEE_CARTER_METHODS } from '../lee-carter/index.js';
import { LIKELIHOOD_METHODS } from '../likelihood/index.js';
import { fitMembers, estimateMemberDynamics, type Method, type Dynamics } from '../method.js';
import { RANDOM_WALK } from '../random-walk.js';
import { POOLED_TREND } from './pooled-trend.js';

// The registry imports the ensemble, so it cannot be imported here. A test holds the two lists together.
const OTHER_METHODS: Method[] = [
  ...LEE_CARTER_METHODS,
  RANDOM_WALK,
  ...LIKELIHOOD_METHODS,
  ...FUNCTIONAL_METHODS,
  ...COHERENT_METHODS,
  POOLED_TREND,
];

/**
 * The pooled trend, and a method that keeps to the series' own long-run pace, for populations far from the usual.
 * Li-Lee holds a group together, but it needs a group and its counts.
 */
export function defaultMembers(samples: Sample[]): string[] {
  const canBePooled = samples.length > 1 && samples.every(({ exposures }) => exposures);
  return ['POOLED_TREND', canBePooled ? 'LI_LEE' : 'LEE_MILLER'];
}

/** Bounds on ln m that no sound forecast reaches. A member that overflows gets no weight, and must not spoil the mean. */
const FARTHEST_LOG_RATE = 50;

function memberNamed(id: string): Method {
  const method = OTHER_METHODS.find((each) => each.id === id);
  if (method) return method;
  throw new InputError(`members: ${id} cannot be a member of an ensemble. Name other methods.`);
}

export function memberNeedsExposures(id: string): boolean {
  const method = memberNamed(id);
  return method.needsExposuresWith?.(method.options) ?? method.needsExposures;
}

export function checkMembers(ids: string[]): void {
  if (ids.length === 0) throw new InputError('members is empty. Name at least one method, or leave it out.');
  const repeated = ids.find((id, i) => ids.indexOf(id) !== i);
  if (repeated) throw new InputError(`members names ${repeated} twice. Name each method once.`);
  ids.forEach(memberNamed);
}

/** One member's results, for each population of the group. */
export interface MemberRun {
  id: string;
  fits: Fit[];
  memberDynamics: Dynamics[];
}

/** With its own defaults, the ensemble's group, and no uncertainty, since the ensemble measures its errors itself. */
export function runMember(id: string, samples: Sample[]): MemberRun {
  const method = memberNamed(id);
  if (method.group && samples.length < method.group.smallest) {
    throw new InputError(`It needs a group of at least ${method.group.smallest} populations.`);
  }
  const fits = fitMembers(method, samples, method.options);
  return {
    id,
    fits,
    memberDynamics: estimateMemberDynamics(method, fits, samples, {
      ...method.forecastOptions,
      uncertainty: [],
    }),
  };
}

/** A member's central forecast of ln m. */
export const memberForecast = (id: string, parameters: unknown, horizon: number): Surface =>
  memberNamed(id)
    .project(parameters, horizon)
    .rates.map((row) =>
      vector(row.length, (x) => clamp(Math.log(row[x] || 0), -FARTHEST_LOG_RATE, FARTHEST_LOG_RATE)),
    );
