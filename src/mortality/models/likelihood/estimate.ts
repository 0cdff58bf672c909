// From cells to identified parameters.
import { evaluate } from '../../../math/bilinear/model.js';
import { InputError } from '../../../common/input-error.js';
import { sum } from '../../../math/vectors.js';
import { hasSingleAges } from '../../ages.js';
import { plural, type Warning } from '../../warnings.js';
import type { Sample } from '../fit.js';
import { type Cells, cellsOf, type LikelihoodOptions } from './cells.js';
import { likelihoodOf } from './distributions.js';
import { doubtsAbout } from './doubts.js';
import { identify } from './identify.js';
import { climb, type Maximum, maximise, type Problem } from './maximise.js';
import { bilinearModel, type Parameters } from './parameters.js';
import { maximiseOverPivot } from './pivot.js';
import {
  agesWithZeros,
  supportEmptyLines,
  supportWarnings,
  vanishingAges,
  withHalfDeaths,
} from './sparse-deaths.js';
import { parameterCount, shapeOf, type Specification, type Structure } from './structure.js';

/** What a refit starts from. */
export interface Solution {
  parameters: Parameters;
  pivotAge?: number;
}

export interface Estimate extends Maximum, Solution {
  /** As observed. */
  cells: Cells;
  parameterCount: number;
  warnings: Warning[];
}

/** A refit starts so close that what it has not gained by then lies along a ridge, and moves no rate. */
const REFIT_ITERATIONS = 20;

function checkAges({ cohort }: Structure, { ages }: Sample): void {
  if (!cohort || hasSingleAges(ages)) return;
  throw new InputError(
    'A cohort term needs single ages, and this series has age groups. Use data by single age with ageGroups: AS_STORED, or a method without a cohort term, such as POISSON_LEE_CARTER or CBD.',
  );
}

function checkSize({ periods, hasAgeProfile }: Structure, cells: Cells, parameters: number): void {
  const [ages, years] = [cells.age.weighted.length, cells.year.weighted.length];
  const size = `${plural(years, 'year')} of ${plural(ages, 'age')}`;
  const mostTerms = hasAgeProfile ? Math.min(ages, years - 1) : ages;
  if (years < 3 || periods.length > mostTerms) {
    throw new InputError(
      `${size} with data are too few for a model with ${plural(periods.length, 'period term')}. Widen the years and ages, or choose fewer components or a simpler method.`,
    );
  }
  if (parameters > cells.deaths.length) {
    throw new InputError(
      `This model has ${parameters} parameters, and ${size} give only ${plural(cells.deaths.length, 'cell')} with weight. Widen the years and ages, lower clipCohorts, or choose a simpler method.`,
    );
  }
  if (sum(cells.deaths) > 0) return;
  throw new InputError(
    `There are no deaths in these ${size}. Widen the years and ages, or pool populations.`,
  );
}

function search(specification: Specification, problem: Problem, start?: Solution): Maximum & Solution {
  if (typeof specification === 'function') return maximiseOverPivot(specification, problem, start?.pivotAge);
  return start
    ? climb(specification, problem, start.parameters, REFIT_ITERATIONS)
    : maximise(specification, problem);
}

export function estimate(
  specification: Specification,
  samples: Sample[],
  options: LikelihoodOptions,
  start?: Solution,
): Estimate {
  const shape = shapeOf(specification);
  checkAges(shape, samples[0]);
  const cells = cellsOf(samples, options);
  const count = parameterCount(specification, cells);
  // A refit has the cells of the original, and must go on even where its draw has no deaths.
  if (!start) checkSize(shape, cells, count);

  let support = supportEmptyLines(shape, cells);
  for (let round = 1; ; round++) {
    const likelihood = likelihoodOf(support.cells, options.errors);
    const found = search(specification, { cells: support.cells, likelihood }, start);
    const { products } = bilinearModel(found.structure, cells, found.parameters);
    const vanishing = vanishingAges(support, evaluate(products, likelihood.loss).predictors);
    if (vanishing.length === 0 || round === 3) {
      const warnings = [
        cells.warnings,
        supportWarnings(support),
        likelihood.warnings,
        doubtsAbout(found, cells),
      ];
      const parameters = identify(found.structure, cells, found.parameters);
      return { ...found, parameters, cells, parameterCount: count, warnings: warnings.flat() };
    }
    // Where holding some ages up only lets others fall, all are held, and then none can vanish.
    support = withHalfDeaths(support, 'age', round === 1 ? vanishing : agesWithZeros(support));
  }
}
