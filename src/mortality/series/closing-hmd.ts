// What the Human Mortality Database's methods protocol, version 6, adds to the Kannisto law: the age from which the
// law replaces the observed rates, and the rates for both sexes together,
//
//   μ(x) = w(x)·μ female(x) + (1 − w(x))·μ male(x),   logit w(x) = a quadratic in x
//
// w is the women's share of the exposure, `femaleShare`.
import { cholesky, choleskySolve } from '../../math/cholesky.js';
import { logistic } from '../../math/special.js';
import { addScaled, dot, zeros } from '../../math/vectors.js';
import { fitLaw } from '../laws/fit-law.js';
import { type Hazard, KANNISTO, typicalAge } from '../laws/laws.js';
import { hasData, type PopulationData } from '../population.js';
import type { Sexes } from './series.js';

const MIN_REPLACEMENT_AGE = 80;
const MAX_REPLACEMENT_AGE = 95;
const FEW_DEATHS = 100;

/** The lowest age from 80 to 95 at which either sex has at most 100 deaths for each year of age, else 95. */
export function hmdReplacementAge(own: PopulationData, { female, male }: Sexes, t: number): number {
  const countsOf = (populations: (PopulationData | null)[]): Float64Array[] =>
    populations.flatMap((data) => (data?.deaths && hasData(data.rates[t]) ? [data.deaths[t]] : []));
  const counts = countsOf([own, female, male]);
  const first = own.ages.find(
    ({ age, width }, x) =>
      age >= MIN_REPLACEMENT_AGE &&
      age < MAX_REPLACEMENT_AGE &&
      counts.some((deaths) => !(deaths[x] > FEW_DEATHS * (width ?? 1))),
  );
  return first?.age ?? MAX_REPLACEMENT_AGE;
}

/** w as a function of age, by least squares weighted by exposure. Null without exposures for both sexes. */
function femaleShare(female: PopulationData, male: PopulationData, t: number, fromAge: number) {
  if (!female.exposures || !male.exposures) return null;
  const [women, men] = [female.exposures[t], male.exposures[t]];
  const shared = female.ages.flatMap((_, x) => (women[x] > 0 && men[x] > 0 ? [x] : []));
  if (shared.length === 0) return null;
  const old = shared.filter((x) => female.ages[x].age >= fromAge);
  const powers = (age: number): number[] => [1, age - fromAge, (age - fromAge) ** 2];
  const normalMatrix = zeros(3, 3);
  const rightSide = new Float64Array(3);
  for (const x of old.length >= 3 ? old : shared.slice(-3)) {
    const row = powers(typicalAge(female.ages[x]));
    const weight = women[x] + men[x];
    row.forEach((power, i) => addScaled(normalMatrix[i], weight * power, row));
    addScaled(rightSide, weight * Math.log(women[x] / men[x]), row);
  }
  const coefficients = choleskySolve(cholesky(normalMatrix), rightSide);
  return (age: number): number => logistic(dot(coefficients, powers(age)));
}

/** The hazard of both sexes together. Null without counts for both. */
export function blendOfSexes(
  { female, male }: Sexes,
  t: number,
  fitFrom: number,
  fromAge: number,
): Hazard | null {
  if (!female || !male) return null;
  const share = femaleShare(female, male, t, fromAge);
  const [women, men] = [female, male].map((data) => share && fitLaw(KANNISTO, data, t, fitFrom));
  if (!share || !women || !men) return null;
  return (age) => share(age) * women.hazard(age) + (1 - share(age)) * men.hazard(age);
}
