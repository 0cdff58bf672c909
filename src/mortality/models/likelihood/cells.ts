// The cells that have weight in a fit, as flat arrays: cell n has `deaths[n]`, `exposures[n]`, and a position
// on each axis.
import { InputError } from '../../../common/input-error.js';
import { range, vector } from '../../../math/vectors.js';
import { type AgeGroup, hasSingleAges, midAge } from '../../ages.js';
import { includedPositions, type Series, sliceYears } from '../../series/series.js';
import { type CellPosition, describeCells, plural, type Warning } from '../../warnings.js';
import { learningPositions, type Sample } from '../fit.js';
import { logRatesOf } from '../log-rates.js';
import type { AllModelOptions } from '../options.js';

export type LikelihoodOptions = Pick<AllModelOptions, 'errors' | 'clipCohorts'>;

/** Age, year, cohort or stratum. */
export interface Axis {
  /** Each cell's position. */
  at: Int32Array;
  length: number;
  /** The positions at which some cell has weight. */
  weighted: number[];
}

export interface Cells {
  /** One for each stratum. */
  populations: string[];
  years: number[];
  ages: AgeGroup[];
  /** The ages that formulas use: a single age itself, and the mean of the ages in a group. */
  x: Float64Array;
  /** Years of birth. */
  cohorts: number[];
  age: Axis;
  year: Axis;
  cohort: Axis;
  stratum: Axis;
  deaths: Float64Array;
  exposures: Float64Array;
  warnings: Warning[];
}

function axisOf(at: Int32Array, length: number): Axis {
  const isUsed = new Uint8Array(length);
  for (let n = 0; n < at.length; n++) isUsed[at[n]] = 1;
  return { at, length, weighted: range(0, length - 1).filter((position) => isUsed[position]) };
}

/** Position 0 is the oldest cohort: the last age in the first year. */
export const cohortPosition = ({ ages }: Pick<Cells, 'ages'>, t: number, x: number): number =>
  t + ages[ages.length - 1].age - ages[x].age;

/** "3 cells (age 9 in 1990, ...)" */
export function listCells(cells: Cells, chosen: number[]): string {
  const positions = chosen.map((n): CellPosition => [cells.year.at[n], cells.age.at[n]]);
  return `${plural(chosen.length, 'cell')} (${describeCells(positions, cells)})`;
}

function checkClipping(clipCohorts: number, ages: AgeGroup[], years: number): void {
  if (clipCohorts > 0 && !hasSingleAges(ages)) {
    throw new InputError(
      'clipCohorts needs single ages, and this series has age groups. Leave it out, or use ageGroups: SINGLE.',
    );
  }
  const most = Math.min(years, ages.length) - 1;
  if (clipCohorts <= most) return;
  throw new InputError(
    `clipCohorts is ${clipCohorts}, which leaves a whole age or year without weight: ${plural(years, 'year')} of ${plural(ages.length, 'age')} allow ${most} at most. Lower it, or widen the years and ages.`,
  );
}

/** Least squares takes logs, so its zero and missing rates are replaced, as for the SVD. */
function asLeastSquares(sample: Sample, isOneOfSeveral: boolean): Series {
  const { series, warnings } = logRatesOf(sample, sample.years[0]);
  const prefix = isOneOfSeveral ? `${sample.population}: ` : '';
  return {
    ...series,
    deaths: series.rates,
    exposures: series.rates.map((row) => row.map(() => 1)),
    warnings: warnings.map(({ code, message }) => ({ code, message: prefix + message })),
  };
}

/** Several samples are strata, on the same years and ages. */
export function cellsOf(samples: Sample[], { errors, clipCohorts }: LikelihoodOptions): Cells {
  const learned = samples.flatMap((sample) => learningPositions(sample).map((t) => sample.years[t]));
  const first = learned.reduce((earliest, year) => Math.min(earliest, year));
  const span = learned.reduce((latest, year) => Math.max(latest, year)) - first + 1;
  const { years, ages } = sliceYears(samples[0], first, Infinity);
  checkClipping(clipCohorts, ages, span);
  const youngest = cohortPosition({ ages }, span - 1, 0);

  const most = learned.length * ages.length;
  const [age, year, cohort, stratum] = [0, 1, 2, 3].map(() => new Int32Array(most));
  const [deaths, exposures] = [0, 1].map(() => new Float64Array(most));
  const warnings: Warning[] = [];
  let count = 0;
  samples.forEach((sample, s) => {
    const series = errors === 'GAUSSIAN' ? asLeastSquares(sample, samples.length > 1) : sample;
    if (series !== sample) warnings.push(...series.warnings);
    if (!series.deaths || !series.exposures) {
      throw new InputError(
        `This model needs deaths and exposures, and ${sample.population} has rates only. Use LEE_MILLER or LEE_CARTER_UNADJUSTED, or import its exposures.`,
      );
    }
    for (const row of includedPositions(series)) {
      const t = series.years[row] - first;
      for (let x = 0; x < ages.length; x++) {
        const c = cohortPosition({ ages }, t, x);
        const isKnown =
          series.rates[row][x] >= 0 && series.deaths[row][x] >= 0 && series.exposures[row][x] > 0;
        if (!isKnown || c < clipCohorts || c > youngest - clipCohorts) continue;
        age[count] = x;
        year[count] = t;
        cohort[count] = c;
        stratum[count] = s;
        deaths[count] = series.deaths[row][x];
        exposures[count++] = series.exposures[row][x];
      }
    }
  });

  const cohorts = range(first - ages[ages.length - 1].age, years[years.length - 1] - ages[0].age);
  return {
    populations: samples.map(({ population }) => population),
    years,
    ages,
    x: vector(ages.length, (x) => midAge(ages[x]) - 0.5),
    cohorts,
    age: axisOf(age.subarray(0, count), ages.length),
    year: axisOf(year.subarray(0, count), years.length),
    cohort: axisOf(cohort.subarray(0, count), cohorts.length),
    stratum: axisOf(stratum.subarray(0, count), samples.length),
    deaths: deaths.subarray(0, count),
    exposures: exposures.subarray(0, count),
    warnings,
  };
}
