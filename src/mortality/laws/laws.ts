// Laws of old-age mortality. μ is the hazard at exact age x, and G = exp(α + β·(x − 80)):
//
//   Gompertz (1825)   μ = G
//   Makeham (1860)    μ = c + G
//   Perks (1932)      μ = c + G/(1 + s·G)
//   Kannisto (1994)   μ = G/(1 + G)
//
// In the code α is `level`, β `slope`, c `constant` and s `deceleration`. Coale and Kisker's is further down.
import { logistic, logit } from '../../math/special.js';
import type { AgeGroup } from '../ages.js';
import type { Sex } from '../population.js';

/** The force of mortality at an exact age. */
export type Hazard = (age: number) => number;

export interface Law {
  /** For messages. */
  name: string;
  /** The lowest and highest value of each parameter. */
  bounds: [number, number][];
  /** The transform of the rate, log or logit, under which the law is nearly linear in age. */
  scale: (rate: number) => number;
  /** Starting values, from a line on that scale: its height at age 80 and its slope. */
  start: (level: number, slope: number) => number[];
  hazard: (parameters: number[]) => Hazard;
}

/** Ages are measured from here, which keeps the estimates of level and slope from being highly correlated. */
export const PIVOT_AGE = 80;
/** The HMD's last age. It treats an open group from here on as a single year of age. */
const OLDEST_AGE = 110;

const LEVEL: [number, number] = [-30, 10];
// Adult mortality rises by about a tenth a year. The bounds stop a handful of deaths from giving a cliff.
const SLOPE: [number, number] = [0, 0.3];
const CONSTANT: [number, number] = [0, 1];
const DECELERATION: [number, number] = [0, 3];

/** Perks's hazard, which levels off at c + 1/s. With s = 0 it is Makeham's, and with c = 0 too, Gompertz's. */
function perksHazard([level, slope, constant = 0, deceleration = 0]: number[]): Hazard {
  return (age) => constant + 1 / (Math.exp(-level - slope * (age - PIVOT_AGE)) + deceleration);
}

export const GOMPERTZ: Law = {
  name: 'Gompertz',
  bounds: [LEVEL, SLOPE],
  scale: Math.log,
  start: (level, slope) => [level, slope],
  hazard: perksHazard,
};

export const MAKEHAM: Law = {
  ...GOMPERTZ,
  name: 'Makeham',
  bounds: [LEVEL, SLOPE, CONSTANT],
  start: (level, slope) => [level, slope, 0],
};

export const PERKS: Law = {
  ...GOMPERTZ,
  name: 'Perks',
  bounds: [LEVEL, SLOPE, CONSTANT, DECELERATION],
  start: (level, slope) => [level, slope, 0, 0],
};

export const KANNISTO: Law = {
  ...GOMPERTZ,
  name: 'Kannisto',
  scale: logit,
  hazard:
    ([level, slope]) =>
    (age) =>
      logistic(level + slope * (age - PIVOT_AGE)),
};

const RATE_AT_110: Record<Sex, number> = { MALE: 1, FEMALE: 0.8, TOTAL: 0.9 };

/**
 * Coale and Kisker (1990). A rate of increase that falls linearly makes ln m a parabola, and its value at 110
 * is fixed. The parameters are ln m and its slope at 80.
 */
export function coaleKisker(sex: Sex): Law {
  const span = OLDEST_AGE + 0.5 - PIVOT_AGE;
  const last = RATE_AT_110[sex];
  const hazard = ([level, slope]: number[]): Hazard => {
    const curvature = (Math.log(last) - level - slope * span) / span ** 2;
    // Past 110 the parabola is followed only while it rises, and never steepens.
    const slopeAtEnd = Math.max(0, slope + 2 * curvature * span);
    const yearsToPeak = curvature < 0 ? slopeAtEnd / (-2 * curvature) : Infinity;
    return (age) => {
      const beyond = Math.min(age - PIVOT_AGE - span, yearsToPeak);
      if (beyond >= 0) return last * Math.exp(beyond * (slopeAtEnd + Math.min(0, curvature) * beyond));
      return Math.exp(level + (age - PIVOT_AGE) * (slope + curvature * (age - PIVOT_AGE)));
    };
  };
  return { ...GOMPERTZ, name: 'Coale-Kisker', hazard };
}

/** A group's death rate under a law: its deaths over its person-years in the law's life table. */
export function groupRate(hazard: Hazard, { age, width }: AgeGroup): number {
  if (width === 1 || (width === null && age >= OLDEST_AGE)) return hazard(age + 0.5);
  let alive = 1;
  let lived = 0;
  let rate = 0;
  for (let x = age; x < (width === null ? OLDEST_AGE + 10 : age + width); x++) {
    rate = hazard(x + 0.5);
    const dying = -alive * Math.expm1(-rate);
    lived += dying / rate;
    alive -= dying;
  }
  return width === null ? 1 / (lived + alive / rate) : (1 - alive) / lived;
}

/** The person-years lived in each of consecutive groups, for each person who enters the first. */
export function personYears(ages: AgeGroup[], rates: Float64Array): Float64Array {
  let alive = 1;
  return rates.map((rate, x) => {
    const entering = alive;
    const { width } = ages[x];
    if (!(rate > 0)) return entering * (width ?? 1);
    alive *= Math.exp(-rate * (width ?? Infinity));
    return (entering - alive) / rate;
  });
}

const TYPICAL = { level: -2.7, slope: 0.115 };

/** The exact age whose hazard is a group's rate, under typical mortality. For 85+ it is about 90. */
export function typicalAge(group: AgeGroup): number {
  if (group.width === 1) return group.age + 0.5;
  const rate = groupRate(KANNISTO.hazard([TYPICAL.level, TYPICAL.slope]), group);
  return PIVOT_AGE + (logit(rate) - TYPICAL.level) / TYPICAL.slope;
}
