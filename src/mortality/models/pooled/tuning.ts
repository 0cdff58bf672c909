// The constants that decide how accurate the pooled methods are. docs/accuracy.md says on which data they were set.

export const TREND = {
  /** Years back at which a year's weight has fallen by a factor of e. */
  memory: 5,
  /** The standard deviation, in years of age, of the weights that smooth over age. */
  bandwidth: 3,
  /** The yearly deaths at one year of age at which a population's own pace is half believed. */
  credibleDeaths: 100,
  /** What is left, a year later, of a population's departure from its group's pace. */
  ownFade: 0.85,
  /** What is left, a year later, of the group's departure from the long-term pace. */
  groupFade: 0.92,
  /** The yearly fall in ln m that every forecast tends to. It runs straight between these ages. */
  longTerm: { ages: [0, 25, 75, 110], paces: [0.035, 0.018, 0.018, 0] },
};

/** The defaults of the forecast options. Both are hindsight. */
export const DEFAULT_ASSUMPTIONS = { shockPersistence: 0.65, longTermImprovement: 0.018 };

export const ERRORS = {
  /** Standard deviations of ln m that hold until back-tests say otherwise. */
  usual: { RESIDUAL: 0.02, INNOVATION: 0.015, DRIFT: 0.008 },
  /** How many back-tested forecasts of one year those count as. */
  usualWeight: 5,
  /** As TREND.bandwidth, for the sizes of errors. */
  bandwidth: 5,
  /** The years of age over which the correlation of errors falls by a factor of e. */
  ageReach: 30,
  /** What is left, a year later, of an error in the pace. */
  driftFade: 0.9,
  /** The share of the variance, beyond that of the counts, that cancels out over ages. */
  cancelling: 0.3,
  /** The share of the error's variance that the members of a group have in common. */
  commonShare: 0.6,
};

export const WEIGHTS = {
  /** A member's weight is its back-tested error to the power of minus this. */
  sharpness: 20,
};
