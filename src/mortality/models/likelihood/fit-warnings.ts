// The warnings about a likelihood model that does not suit its data, or did not converge.
import { ageLabel } from '../../ages.js';
import { firstFew, plural, type Warning } from '../../warnings.js';
import type { Cells } from './cells.js';
import type { Maximum } from './maximise.js';

/** Below this age, log rates are far from a line or a parabola. */
const YOUNGEST_FOR_FORMULAS = 30;
/** From this age, an open group's rate is near that of its first age. */
const YOUNGEST_OPEN_AGE = 99;
const OLDEST_AGE = 130;

export function fitWarnings(
  { structure, converged, iterations, pivotAge }: Maximum & { pivotAge?: number },
  { ages, age }: Cells,
): Warning[] {
  const warnings: Warning[] = [];
  const empty = ages.filter((_, x) => !age.weighted.includes(x)).map(ageLabel);
  if (structure.hasAgeProfile && empty.length > 0) {
    const message = `No cell has weight at age ${firstFew(empty)}: the parameters there are those of the nearest age that has some. Lower maxAge, or use closing.`;
    warnings.push({ code: 'AGES_WITHOUT_DATA', message });
  }
  if (!structure.hasAgeProfile && ages[0].age < YOUNGEST_FOR_FORMULAS) {
    const message = `This model describes older ages, and cannot follow the rates from age ${ages[0].age}. Set minAge to about 50, or use a method with an age profile, such as PLAT.`;
    warnings.push({ code: 'AGES_TOO_YOUNG', message });
  }
  const last = ages[ages.length - 1];
  if (!structure.hasAgeProfile && last.width === null && last.age < YOUNGEST_OPEN_AGE) {
    const message = `This model takes the open group ${ageLabel(last)} for age ${last.age}, though its rate is that of much older people, which distorts the fit. Use openAge: false.`;
    warnings.push({ code: 'OPEN_GROUP_FITTED', message });
  }
  if (pivotAge !== undefined && (pivotAge < 0 || pivotAge > OLDEST_AGE)) {
    const message = `The pivot that fits best, ${pivotAge.toFixed(0)}, is no human age: the cohort term is fitting the curvature of the age pattern, which spoils its forecast. Give a pivotAge near the oldest age, or use CBD_M7.`;
    warnings.push({ code: 'PIVOT_IMPLAUSIBLE', message });
  }
  if (!converged) {
    const message = `The fit had not converged after ${plural(iterations, 'iteration')}: the data cannot tell its terms apart, so they and their forecast are unreliable. Try other years or ages, or a simpler method.`;
    warnings.push({ code: 'NOT_CONVERGED', message });
  }
  return warnings;
}
