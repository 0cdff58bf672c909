// The methods that are fitted to counts of deaths by maximum likelihood. Each is a case of the model in
// structure.ts. Above each stand its formula and constraints: c is a year of birth, t − x, and x̄ the mean
// age.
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
  // ln m = a(x) + Σ b_j(x)·k_j(t).  Σb = 1, Σk = 0.
  likelihoodMethod({
    id: 'POISSON_LEE_CARTER',
    name: 'Poisson Lee-Carter',
    summary:
      'Lee-Carter fitted to the counts of deaths, so that ages with many deaths count most, and cells with no deaths count too.',
    citation: 'Brouhns, Denuit and Vermunt (2002)',
    errors: 'POISSON',
    options: { components: 1 },
    checkOptions: checkComponents,
    structure: ({ components }) => ({ hasAgeProfile: true, periods: Array(components).fill('FREE') }),
  }),
  // ln m = a(x) + b(x)·k(t) + b0(x)·g(c).  Σb = Σb0 = 1, Σk = Σg = 0.
  likelihoodMethod({
    id: 'RENSHAW_HABERMAN',
    name: 'Renshaw-Haberman',
    summary:
      'Lee-Carter plus an effect of the year of birth, to which each age responds by its own amount. Fits closely, but its two trends are hard to tell apart.',
    citation: 'Renshaw and Haberman (2006)',
    errors: 'POISSON',
    structure: { hasAgeProfile: true, periods: ['FREE'], cohort: { pattern: 'FREE', zeroMoments: 1 } },
  }),
  // ln m = a(x) + b(x)·k(t) + g(c).  Σb = 1, Σk = Σg = Σcg = 0. The last restricts the model, and removes its
  // flat ridge.
  likelihoodMethod({
    id: 'RENSHAW_HABERMAN_H1',
    name: 'Renshaw-Haberman H1',
    summary:
      'Lee-Carter plus an effect of the year of birth that is the same at every age. The steadiest of the Renshaw-Haberman models.',
    citation: 'Renshaw and Haberman (2006); Hunt and Villegas (2015)',
    errors: 'POISSON',
    structure: { hasAgeProfile: true, periods: ['FREE'], cohort: { pattern: level, zeroMoments: 2 } },
  }),
  // ln m = a(x) + k(t) + b0(x)·g(c).  Σb0 = 1, Σk = Σg = 0.
  likelihoodMethod({
    id: 'RENSHAW_HABERMAN_H2',
    name: 'Renshaw-Haberman H2',
    summary:
      'An effect of the calendar year that is the same at every age, plus one of the year of birth to which each age responds by its own amount.',
    citation: 'Renshaw and Haberman (2006)',
    errors: 'POISSON',
    structure: { hasAgeProfile: true, periods: [level], cohort: { pattern: 'FREE', zeroMoments: 1 } },
  }),
  // ln m = a(x) + k(t) + g(c).  Σk = Σg = Σcg = 0.
  likelihoodMethod({
    id: 'AGE_PERIOD_COHORT',
    name: 'Age-period-cohort',
    summary: 'One effect each for age, calendar year and year of birth. Every age improves at the same rate.',
    citation: 'Renshaw and Haberman (2006), model H0',
    errors: 'POISSON',
    structure: { hasAgeProfile: true, periods: [level], cohort: { pattern: level, zeroMoments: 2 } },
  }),
  // ln m = a(x) + b0(x)·g(c).  Σb0 = 1, Σg = 0.
  likelihoodMethod({
    id: 'AGE_COHORT',
    name: 'Age-cohort',
    summary: 'Lee-Carter by year of birth instead of calendar year: all change comes with new generations.',
    citation: 'Renshaw and Haberman (2006)',
    errors: 'POISSON',
    structure: { hasAgeProfile: true, periods: [], cohort: { pattern: 'FREE', zeroMoments: 1 } },
  }),
  // logit q = k1(t) + (x − x̄)·k2(t).  It needs no constraints.
  likelihoodMethod({
    id: 'CBD',
    name: 'Cairns-Blake-Dowd',
    summary:
      'Each year, the log odds of dying rise along a straight line with age; its level and slope are forecast. For pension ages, from about 50.',
    citation: 'Cairns, Blake and Dowd (2006)',
    errors: 'BINOMIAL',
    structure: { hasAgeProfile: false, periods: [level, aboveMean] },
  }),
  // logit q = k1(t) + (x − x̄)·k2(t) + g(c).  Σg = Σcg = 0.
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
  // logit q = k1(t) + (x − x̄)·k2(t) + ((x − x̄)² − its mean)·k3(t) + g(c).  Σg = Σcg = Σc²g = 0.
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
  // logit q = k1(t) + (x − x̄)·k2(t) + (pivotAge − x)·g(c).  Σg = 0.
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
  // ln m = a(x) + k1(t) + (x̄ − x)·k2(t) + max(x̄ − x, 0)·k3(t) + g(c).
  // Each Σk = 0, and Σg = Σcg = Σc²g = 0.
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
  // ln m = a(x) + α(stratum) + b(x)·k(t).  Σb = 1, Σk = 0, and α = 0 for the first stratum.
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
