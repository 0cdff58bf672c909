// The constants that decide how accurate the pooled methods are. docs/accuracy.md says which were tuned, and on
// which data. An improvement is a yearly fall in ln m. A table gives `values` at the points `at`, and runs straight between them.

/** The defaults of the forecast options. Both were chosen knowing the years on which accuracy is measured. */
export const DEFAULT_ASSUMPTIONS = { shockPersistence: 0.65, longTermImprovement: 0.018 };

/** The long-term improvement at each age, as a multiple of `longTermImprovement`. */
export const LONG_TERM_BY_AGE = { at: [0, 25, 75, 110], values: [1.95, 1, 1, 0] };

export const TREND = {
  /** Years back at which a yearly fall's weight has dropped by a factor of e. */
  memory: 3.25,
  /** The same for the deaths that set the jump-off's level, and its age pattern. */
  levelMemory: 2,
  patternMemory: 5,
  /** The standard deviation, in years of age, of the weights that smooth over age. */
  bandwidth: 4,
  /** The yearly deaths at one year of age at which a population's own improvement has a credibility of a half. */
  credibleDeaths: 100,
  /** How many members of a group the long-term improvement counts as. */
  longTermWeight: 0.5,
  /** What is left, a year later, of a departure from the long-term improvement. */
  fade: 0.9,
};

export const CATCH_UP_CONSTANTS = {
  /** Death rates, rounded, of women with a life expectancy of about 85. */
  benchmark: {
    at: [0.5, 3, 10, 20, 35, 50, 65, 80, 100],
    values: [0.002, 0.0002, 0.0001, 0.00025, 0.0005, 0.0015, 0.006, 0.03, 0.25].map(Math.log),
  },
  /** In years of long-term improvement behind the benchmark: where there is no catching up, and where it is fastest. */
  usualYearsBehind: 33,
  mostYearsBehind: 67,
  /** The share that each further year behind adds to the long-term improvement. */
  gainPerYearBehind: 0.0144,
  fade: 0.96,
  /** The group's improvement over the long-term one, below which nobody catches up and above which all do. */
  progress: { at: [0.2, 0.6], values: [0, 1] },
  /** A rise in ln m over the best recent year, below which none is undone and above which all is. */
  crisis: { at: [0.45, 0.75], values: [0, 1] },
  crisisYears: 30,
  /** What is left of such a rise a year later. */
  crisisFade: 0.8,
};

export const ERRORS = {
  /** Standard deviations of ln m, at a scale of 1. */
  sources: { RESIDUAL: 0.028, INNOVATION: 0.014, DRIFT: 0.008 },
  /** What is left, a year later, of an error in the improvement. */
  driftFade: 0.9,
  /** The scale that holds until back-tests say otherwise, and how much it grows for each unit of ln m above the benchmark. */
  usualScale: { at: [30, 60], values: [1.4, 0.85] },
  scalePerGap: 0.4,
  /** The share of the variance that all ages have in common, until back-tests say otherwise. */
  usualShareOfAllAges: 0.5,
  /** How many back-tested years those usual values count as. */
  usualWeight: 8,
  /** However well the back-tests did, the scale keeps this share of the usual one. */
  smallestScale: 0.3,
  /** An error counts as at most this many times its expected square, so that one wild year does not set the scale. */
  largestSquare: 25,
  /** As TREND.bandwidth, for the scale. */
  bandwidth: 10,
  /** Errors that not all ages share are correlated over about this many years of age. */
  ageReach: 15,
  /** The share of the variance that the members of a group have in common. */
  shareOfGroup: 0.6,
  /** The standard deviation of ln m at one age in one year, beyond chance in the count of deaths. */
  roughness: 0.02,
};

/** A member's weight is its back-tested error to the power of minus this. */
export const WEIGHTS = { sharpness: 2 };
