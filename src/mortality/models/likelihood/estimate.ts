// Fits a likelihood model: checks that the data suit it, maximises the likelihood, and applies the
// constraints.
import { evaluate } from '../../../math/bilinear/model.js';
import { InputError } from '../../../common/input-error.js';
import { sum } from '../../../math/vectors.js';
import { hasSingleAges } from '../../ages.js';
import { plural, type Warning } from '../../warnings.js';
import { includedPositions } from '../../series/series.js';
import { FEWEST_YEARS, periodLength, type Sample } from '../fit.js';
import { type Cells, cellsOf, type LikelihoodOptions } from './cells.js';
import { likelihoodOf } from './distributions.js';
import { fitWarnings } from './fit-warnings.js';
import { identify } from './identify.js';
import { maximiseFrom, type Maximum, maximise, type Problem } from './maximise.js';
import { bilinearModel, type Parameters } from './parameters.js';
import { maximiseOverPivot } from './pivot.js';
import {
  agesWithZeros,
  augmentWhereNoDeaths,
  assumedDeathsWarnings,
  vanishingAges,
  withHalfDeaths,
} from './sparse-deaths.js';
import { parameterCount, shapeOf, type Specification, type Structure } from './structure.js';

/** The parameters of a fit, from which a bootstrap refit starts. */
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

/**
 * A refit starts near its maximum. Any steps after these would only move along a flat ridge, and change no
 * rate.
 */
const REFIT_ITERATIONS = 20;

function checkCohortData({ cohort }: Structure, sample: Sample): void {
  if (!cohort) return;
  const alternative = 'a method without a cohort term, such as POISSON_LEE_CARTER or CBD';
  // With every fifth year only, an age meets every fifth cohort only, and their effects cannot be told apart.
  const length = periodLength(includedPositions(sample));
  if (length > 1) {
    throw new InputError(
      `A cohort term needs data for single years, and this series has a value only every ${length} years. Use ${alternative}.`,
    );
  }
  if (hasSingleAges(sample.ages)) return;
  throw new InputError(
    `A cohort term needs single ages, and this series has age groups. Use ageGroups: SINGLE, or ${alternative}.`,
  );
}

function checkSize({ periods, hasAgeProfile }: Structure, cells: Cells, parameters: number): void {
  const [ages, years] = [cells.age.weighted.length, cells.year.weighted.length];
  const size = `${plural(years, 'year')} of ${plural(ages, 'age')}`;
  const mostTerms = hasAgeProfile ? Math.min(ages, years - 1) : ages;
  if (years < FEWEST_YEARS || periods.length > mostTerms) {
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
    ? maximiseFrom(specification, problem, start.parameters, REFIT_ITERATIONS)
    : maximise(specification, problem);
}

export function estimate(
  specification: Specification,
  samples: Sample[],
  options: LikelihoodOptions,
  start?: Solution,
): Estimate {
  const shape = shapeOf(specification);
  checkCohortData(shape, samples[0]);
  const cells = cellsOf(samples, options);
  const count = parameterCount(specification, cells);
  // A refit has the cells of the original, and must go on even where its draw has no deaths.
  if (!start) checkSize(shape, cells, count);

  let augmented = augmentWhereNoDeaths(shape, cells);
  for (let round = 1; ; round++) {
    const likelihood = likelihoodOf(augmented.cells, options.errors);
    const found = search(specification, { cells: augmented.cells, likelihood }, start);
    const { products } = bilinearModel(found.structure, cells, found.parameters);
    const vanishing = vanishingAges(augmented, evaluate(products, likelihood.loss).predictors);
    if (vanishing.length === 0 || round === 3) {
      const warnings = [
        cells.warnings,
        assumedDeathsWarnings(augmented),
        likelihood.warnings,
        fitWarnings(found, cells),
      ];
      const parameters = identify(found.structure, cells, found.parameters);
      return { ...found, parameters, cells, parameterCount: count, warnings: warnings.flat() };
    }
    // First only the ages whose rates went to zero get half a death. If others then do, every age with a zero
    // gets one.
    augmented = withHalfDeaths(augmented, 'age', round === 1 ? vanishing : agesWithZeros(augmented));
  }
}
