// a(x): the years that those who die in an age group have lived in it, on average.
import { clamp, vector } from '../../math/vectors.js';
import { type AgeGroup, midAge } from '../ages.js';
import type { Sex } from '../population.js';
import type { InfantRule, Separation } from '../series/series.js';
import { gradedSeparation, STEEPEST_RISE } from './graded-hazard.js';

type BySex = Record<'FEMALE' | 'MALE', (m0: number) => number>;

const INFANT: Record<InfantRule, BySex> = {
  COALE_DEMENY: {
    FEMALE: (m0) => (m0 < 0.107 ? 0.053 + 2.8 * m0 : 0.35),
    MALE: (m0) => (m0 < 0.107 ? 0.045 + 2.684 * m0 : 0.33),
  },
  // Andreev and Kingkade (2015), as in version 6 of the HMD's methods protocol.
  ANDREEV_KINGKADE: {
    FEMALE: (m0) => (m0 < 0.01724 ? 0.14903 - 2.05527 * m0 : m0 < 0.06891 ? 0.04667 + 3.88089 * m0 : 0.31411),
    MALE: (m0) => (m0 < 0.023 ? 0.14929 - 1.99545 * m0 : m0 < 0.08307 ? 0.02832 + 3.26021 * m0 : 0.29915),
  },
};

// Coale and Demeny's, under either rule.
const AGES_1_TO_4: BySex = {
  FEMALE: (m0) => (m0 < 0.107 ? 1.522 - 1.518 * m0 : 1.361),
  MALE: (m0) => (m0 < 0.107 ? 1.651 - 2.816 * m0 : 1.352),
};

const forSex = (rule: BySex, sex: Sex): ((m0: number) => number) =>
  sex === 'TOTAL' ? (m0) => (rule.FEMALE(m0) + rule.MALE(m0)) / 2 : rule[sex];

/** Half of a single year. In a wider group 2.6 of every 5 years, as in R's demography, unless it holds the infants. */
function fixedSeparation({ age, width }: AgeGroup): number {
  if (width === null || width === 1) return 0.5;
  return age === 0 ? width / 5 : (2.6 * width) / 5;
}

/** What a life table needs beside the rates. */
export interface TableShape {
  ages: AgeGroup[];
  sex: Sex;
  infantRule: InfantRule;
  separation: Separation;
}

/** Only the shape's own fields, so that a series' numbers are not copied along with it. */
export const tableShapeOf = ({ ages, sex, infantRule, separation }: TableShape): TableShape => ({
  ages,
  sex,
  infantRule,
  separation,
});

/** Slopes of ln m for each year of age. The usual one of adults serves where a neighbour has no deaths. */
const [USUAL_SLOPE, STEEPEST_SLOPE] = [0.09, 0.25];

/**
 * Gives the change in the log hazard across the group at position `x`, from the closed groups on either side.
 * The last closed group is compared with the one below it, and the first takes the slope of the next two.
 */
function riseReader(ages: AgeGroup[], x: number): (rates: Float64Array) => number {
  const lastClosed = ages.findLastIndex(({ width }) => width !== null);
  const above = Math.min(lastClosed, x === 0 ? 2 : x + 1);
  const below = x === 0 ? Math.max(0, above - 1) : x - 1;
  const distance = midAge(ages[above]) - midAge(ages[below]);
  const width = ages[x].width ?? 0;
  // The infants' rate says nothing about the slope at later ages.
  const hasSlope = distance > 0 && ages[below].age > 0;
  const steepest = Math.min(STEEPEST_RISE, STEEPEST_SLOPE * width);
  return (rates) => {
    const isKnown = hasSlope && rates[above] > 0 && rates[below] > 0;
    const slope = isKnown ? Math.log(rates[above] / rates[below]) / distance : USUAL_SLOPE;
    return clamp(slope * width, -steepest, steepest);
  };
}

export interface SeparationFactors {
  ax: Float64Array;
  /** The change in the log hazard across each group. Zero where the hazard counts as constant. */
  rises: Float64Array;
}

/** Gives a(x) for the closed groups. The arrays are reused from call to call. */
export function separationFactors(shape: TableShape): (rates: Float64Array) => SeparationFactors {
  const { ages, sex, infantRule, separation } = shape;
  const ax = vector(ages.length, (x) => fixedSeparation(ages[x]));
  const factors = { ax, rises: new Float64Array(ages.length) };
  const hasInfants = ages[0].age === 0 && ages[0].width === 1;
  const childhood = ages.findIndex(({ age, width }) => age === 1 && width === 4);
  const [infant, child] = [forSex(INFANT[infantRule], sex), forSex(AGES_1_TO_4, sex)];
  const graded = ages.flatMap(({ age, width }, x) =>
    separation !== 'FIXED' && age >= 5 && width !== null && width > 1
      ? { x, width, riseOf: riseReader(ages, x) }
      : [],
  );
  return (rates) => {
    if (hasInfants) ax[0] = infant(rates[0]);
    if (childhood >= 0) ax[childhood] = child(hasInfants ? rates[0] : 0);
    for (const { x, width, riseOf } of graded) {
      factors.rises[x] = riseOf(rates);
      ax[x] = width * gradedSeparation(width * rates[x], factors.rises[x]);
    }
    return factors;
  };
}
