import { InputError } from '../../../common/input-error.js';
import type { Method } from '../method.js';
import type { AllModelOptions } from '../options.js';
import { likelihoodMethod, stratifiedMethod } from './methods.js';
import {
  aboveMean,
  belowMean,
  belowPivot,
  curvature,
  level,
  type Structure,
  youngerHalf,
} from './structure.js';

/** The work grows with the cube of their number, and the later ones are noise. */
const MOST_COMPONENTS = 6;

function checkComponents({ components }: Pick<AllModelOptions, 'components'>): void {
  if (components <= MOST_COMPONENTS) return;
  throw new InputError(
    `components is ${components}, and POISSON_LEE_CARTER fits ${MOST_COMPONENTS} at most. Choose fewer, or use LEE_CARTER.`,
  );
}

const cbdM8 = (pivotAge: number): Structure => ({
  hasAgeProfile: false,
  periods: [level, aboveMean],
  cohort: { pattern: belowPivot(pivotAge), zeroMoments: 1 },
});

export const LIKELIHOOD_METHODS: Method[] = [
  likelihoodMethod({
    id: 'POISSON_LEE_CARTER',
    name: 'Poisson Lee-Carter',
    summary:
      'Lee-Carter fitted to the counts of deaths, so that ages with many deaths count most and zeros do no harm. Suits small populations.',
    citation: 'Brouhns, Denuit and Vermunt (2002)',
    errors: 'POISSON',
    options: { components: 1 },
    checkOptions: checkComponents,
    structure: ({ components }) => ({ hasAgeProfile: true, periods: Array(components).fill('FREE') }),
  }),
  likelihoodMethod({
    id: 'RENSHAW_HABERMAN',
    name: 'Renshaw-Haberman',
    summary:
      'Lee-Carter plus an effect of the year of birth, to which each age responds at its own pace. Fits closely, but its two trends are hard to tell apart.',
    citation: 'Renshaw and Haberman (2006)',
    errors: 'POISSON',
    structure: { hasAgeProfile: true, periods: ['FREE'], cohort: { pattern: 'FREE', zeroMoments: 1 } },
  }),
  likelihoodMethod({
    id: 'RENSHAW_HABERMAN_H1',
    name: 'Renshaw-Haberman H1',
    summary:
      'Lee-Carter plus an effect of the year of birth that is the same at every age. The steadiest of the Renshaw-Haberman models.',
    citation: 'Renshaw and Haberman (2006); Hunt and Villegas (2015)',
    errors: 'POISSON',
    structure: { hasAgeProfile: true, periods: ['FREE'], cohort: { pattern: level, zeroMoments: 2 } },
  }),
  likelihoodMethod({
    id: 'RENSHAW_HABERMAN_H2',
    name: 'Renshaw-Haberman H2',
    summary:
      'An effect of the calendar year that is the same at every age, plus one of the year of birth to which each age responds at its own pace.',
    citation: 'Renshaw and Haberman (2006)',
    errors: 'POISSON',
    structure: { hasAgeProfile: true, periods: [level], cohort: { pattern: 'FREE', zeroMoments: 1 } },
  }),
  likelihoodMethod({
    id: 'AGE_PERIOD_COHORT',
    name: 'Age-period-cohort',
    summary: 'One effect each for age, calendar year and year of birth. Every age improves at the same pace.',
    citation: 'Renshaw and Haberman (2006), model H0',
    errors: 'POISSON',
    structure: { hasAgeProfile: true, periods: [level], cohort: { pattern: level, zeroMoments: 2 } },
  }),
  likelihoodMethod({
    id: 'AGE_COHORT',
    name: 'Age-cohort',
    summary: 'Lee-Carter by year of birth instead of calendar year: all change comes with new generations.',
    citation: 'Renshaw and Haberman (2006)',
    errors: 'POISSON',
    structure: { hasAgeProfile: true, periods: [], cohort: { pattern: 'FREE', zeroMoments: 1 } },
  }),
  likelihoodMethod({
    id: 'CBD',
    name: 'Cairns-Blake-Dowd',
    summary:
      'Each year, the log odds of dying rise along a straight line with age; its level and slope are forecast. For pension ages, from about 50.',
    citation: 'Cairns, Blake and Dowd (2006)',
    errors: 'BINOMIAL',
    structure: { hasAgeProfile: false, periods: [level, aboveMean] },
  }),
  likelihoodMethod({
    id: 'CBD_M6',
    name: 'Cairns-Blake-Dowd M6',
    summary: 'Cairns-Blake-Dowd plus an effect of the year of birth. For pension ages, from about 50.',
    citation: 'Cairns et al. (2009)',
    errors: 'BINOMIAL',
    structure: {
      hasAgeProfile: false,
      periods: [level, aboveMean],
      cohort: { pattern: level, zeroMoments: 2 },
    },
  }),
  likelihoodMethod({
    id: 'CBD_M7',
    name: 'Cairns-Blake-Dowd M7',
    summary:
      'Cairns-Blake-Dowd with a bend in the line and an effect of the year of birth. For pension ages, from about 50.',
    citation: 'Cairns et al. (2009)',
    errors: 'BINOMIAL',
    structure: {
      hasAgeProfile: false,
      periods: [level, aboveMean, curvature],
      cohort: { pattern: level, zeroMoments: 3 },
    },
  }),
  likelihoodMethod<Pick<AllModelOptions, 'pivotAge'>>({
    id: 'CBD_M8',
    name: 'Cairns-Blake-Dowd M8',
    summary:
      'Cairns-Blake-Dowd plus an effect of the year of birth that fades to nothing at a pivot age. For pension ages, from about 50.',
    citation: 'Cairns et al. (2009)',
    errors: 'BINOMIAL',
    options: { pivotAge: null },
    structure: ({ pivotAge }) => (pivotAge === null ? cbdM8 : cbdM8(pivotAge)),
  }),
  likelihoodMethod({
    id: 'PLAT',
    name: 'Plat',
    summary:
      'An age profile with three indexes, for the level, the slope and the younger ages, plus an effect of the year of birth. For all adult ages.',
    citation: 'Plat (2009)',
    errors: 'POISSON',
    structure: {
      hasAgeProfile: true,
      periods: [level, belowMean, youngerHalf],
      cohort: { pattern: level, zeroMoments: 3 },
    },
  }),
  stratifiedMethod({
    id: 'STRATIFIED_LEE_CARTER',
    name: 'Stratified Lee-Carter',
    summary:
      'One Lee-Carter model for several subgroups, such as smokers and non-smokers, whose rates differ by a constant factor.',
    citation: 'Butt, Haberman and Shang (2014), the R package ilc',
    errors: 'POISSON',
    structure: { hasAgeProfile: true, periods: ['FREE'] },
  }),
];
