// The three pooled methods. All are fitted and projected by ensemble.ts, and differ in their members.
import type { GroupMethod, Method } from '../method.js';
import type { AllModelOptions, ModelOptions } from '../options.js';
import { DEFAULT_ASSUMPTIONS } from './constants.js';
import {
  ensembleDynamics,
  type EnsembleParameters,
  type EnsembleState,
  fitEnsemble,
  projectEnsemble,
} from './ensemble.js';
import { SOURCES } from './error-model.js';
import { checkMembers, membersNeedExposures, TREND_MEMBERS } from './members.js';

type PooledMethod<Options extends ModelOptions> = GroupMethod<Options, EnsembleState, EnsembleParameters>;

const SHARED: Omit<PooledMethod<ModelOptions>, 'id' | 'name' | 'summary' | 'options' | 'fit'> = {
  citation: 'Graunt 0.2, Pooled methods (a page of its manual)',
  needsExposures: false,
  group: { defaultGroup: 'SEXES', smallest: 1 },
  forecastOptions: { uncertainty: [...SOURCES], ...DEFAULT_ASSUMPTIONS },
  uncertainties: [...SOURCES],
  hasNormalErrors: true,
  estimateDynamics: (fits, _, options) => fits.map(({ state }) => ensembleDynamics(state, options)),
  project: projectEnsemble,
};

const POOLED_TREND: PooledMethod<ModelOptions> = {
  ...SHARED,
  id: 'POOLED_TREND',
  name: 'Pooled trend',
  summary:
    "Each age carries on at its recent rate of improvement, blended with that of a group of similar populations, and settles to a long-term rate. Its intervals come from the method's own past errors.",
  options: {},
  fit: (samples) => fitEnsemble(samples, ['POOLED_TREND']),
};

const CATCH_UP: PooledMethod<ModelOptions> = {
  ...SHARED,
  id: 'CATCH_UP',
  name: 'Catch-up',
  summary:
    'The pooled trend, but adults who lag far behind the lowest mortality improve faster, the leaders improve more slowly, and a crisis is undone. It is the bolder half of the ensemble.',
  options: {},
  fit: (samples) => fitEnsemble(samples, ['CATCH_UP']),
};

const ENSEMBLE: PooledMethod<Pick<AllModelOptions, 'members'>> = {
  ...SHARED,
  id: 'ENSEMBLE',
  name: 'Ensemble',
  summary:
    'A mean of several methods, by default POOLED_TREND and CATCH_UP, weighted by how well each would have forecast the fitting years. Its intervals come from its own past errors. The recommended method.',
  options: { members: null },
  needsExposuresWith: ({ members }) => membersNeedExposures(members ?? []),
  checkOptions({ members }) {
    if (members) checkMembers(members);
  },
  fit(samples, options) {
    const members = options.members ?? TREND_MEMBERS;
    return fitEnsemble(samples, members).map((fit) => ({
      ...fit,
      ageProfile: null,
      constants: members.map((name) => ({ name, value: fit.state.weights[name] })),
      applied: { members },
    }));
  },
};

export const POOLED_METHODS: Method[] = [POOLED_TREND, CATCH_UP, ENSEMBLE];
