import { correlatedNoise } from '../../../math/correlated-noise.js';
import { type PathKey, RandomStream } from '../../../math/random.js';
import {
  addBands,
  type Band,
  bandCholesky,
  bandOfInverse,
  emptyBand,
  solveUpper,
} from '../../../math/splines/banded.js';
import { fitSurface } from '../../../math/splines/poisson-surface.js';
import {
  type Tensor,
  tensorPenalty,
  tensorRow,
  tensorSquares,
  tensorVariance,
} from '../../../math/splines/tensor.js';
import type { Randomness } from '../../../math/time-series/process.js';
import { addScaled, zeros } from '../../../math/vectors.js';
import { fromLink, limitLink } from '../../forecast/link.js';
import type { Projection } from '../../forecast/projection.js';
import type { Surface } from '../../population.js';
import type { Series } from '../../series/series.js';
import {
  countsOn,
  extraIntervals,
  type FittedSheet,
  readSheet,
  tensorOf,
} from '../../series/smoothing-surface.js';

/**
 * The surface is refitted with this many years of no weight, whatever the horizon, so that a longer horizon
 * changes no earlier year. Further on only the penalty over time applies, which carries on in straight lines.
 */
const REFITTED_YEARS = 20;

export interface SplineParameters {
  /** Each refitted over REFITTED_YEARS more. */
  sheets: FittedSheet[];
  /** The excluded years at the end of the sample. */
  lag: number;
  /** Added to ln m, for a jump-off from other than the fitted rates. */
  offset: Float64Array;
  /** The covariance between ages of the noise that each year adds. */
  noise: Float64Array[] | null;
  randomness: Randomness;
}

/** Puts new rows of coefficients in front, each continuing the line of the two behind it. */
function carriedOn(coefficients: Float64Array, { rows, columns: { size } }: Tensor): Float64Array {
  const longer = new Float64Array(rows.size * size);
  const added = longer.length - coefficients.length;
  longer.set(coefficients, added);
  for (let i = added - 1; i >= 0; i--) longer[i] = 2 * longer[i + size] - longer[i + 2 * size];
  return longer;
}

function penaltyOver(sheet: FittedSheet, tensor: Tensor, ahead: number): Band {
  const straightRows = extraIntervals(sheet, ahead) - extraIntervals(sheet, REFITTED_YEARS);
  return tensorPenalty(tensor, sheet.surface.penalties, straightRows);
}

export function refitAhead(sheet: FittedSheet, series: Series): FittedSheet {
  const tensor = tensorOf(sheet, REFITTED_YEARS);
  const start = carriedOn(sheet.surface.coefficients, tensor);
  const refit = fitSurface(
    tensor,
    countsOn(sheet, series),
    penaltyOver(sheet, tensor, REFITTED_YEARS),
    start,
  );
  return { ...sheet, surface: { ...sheet.surface, ...refit } };
}

/**
 * The future's coefficients come first. So the leading block of the precision is that of the future given the
 * past (INNOVATION), and the rest of the covariance is the error of the fitted level and trend (DRIFT).
 */
function sheetProjection(sheet: FittedSheet, { lag, randomness }: SplineParameters, horizon: number) {
  const ahead = Math.max(REFITTED_YEARS, lag + horizon);
  const tensor = tensorOf(sheet, ahead);
  const coefficients = carriedOn(sheet.surface.coefficients, tensor);
  const future = extraIntervals(sheet, ahead) * tensor.columns.size;
  const random = new RandomStream(`surface ${sheet.firstAge}`);
  const path = new Float64Array(coefficients.length);
  const line = new Float64Array(sheet.shifts.length);
  let root: Band | undefined;
  const precisionRoot = (): Band =>
    (root ??= bandCholesky(
      addBands(tensorSquares(tensor, sheet.surface.expected), 1, penaltyOver(sheet, tensor, ahead)),
    ));
  const read = (rowAt: (row: number) => Float64Array, into: Surface): void =>
    readSheet(sheet, sheet.yearCount + lag, rowAt, into);

  return {
    mean: (into: Surface): void => read((row) => tensorRow(tensor, coefficients, row), into),
    variance(into: Surface): void {
      const lower = precisionRoot();
      const ofFuture = emptyBand(lower.size, lower.reach);
      ofFuture.values.set(bandOfInverse({ ...lower, size: future }).values);
      const total = randomness.drift ? bandOfInverse(lower) : emptyBand(lower.size, lower.reach);
      const covariance = addBands(total, Number(randomness.innovation) - Number(randomness.drift), ofFuture);
      read((row) => tensorVariance(tensor, covariance, row), into);
    },
    draw(key: PathKey, into: Surface): void {
      random.restart(key);
      for (let i = path.length - 1; i >= 0; i--) {
        path[i] = random.normal() * Number(i < future ? randomness.innovation : randomness.drift);
      }
      addScaled(solveUpper(precisionRoot(), path), 1, coefficients);
      read((row) => tensorRow(tensor, path, row, line), into);
    },
  };
}

/** In place. A light penalty carries a last sharp turn, such as a pandemic's, on until it would overflow. */
function toRates(logRates: Float64Array): Float64Array {
  limitLink(logRates);
  fromLink('LOG', logRates);
  return logRates;
}

export function projectSplines(parameters: SplineParameters, horizon: number): Projection {
  const { offset, noise } = parameters;
  const sheets = parameters.sheets.map((sheet) => sheetProjection(sheet, parameters, horizon));
  const addNoise = noise && correlatedNoise(noise);
  const noiseStream = new RandomStream('residual');
  const surfaceOf = (part: 'mean' | 'variance'): Surface => {
    const surface = zeros(horizon, offset.length);
    for (const sheet of sheets) sheet[part](surface);
    return surface;
  };
  const logRates = surfaceOf('mean');
  for (const row of logRates) addScaled(row, 1, offset);
  let variances: Surface | undefined;

  return {
    rates: logRates.map((row) => toRates(row.slice())),
    indexes: [],
    bound: (z) =>
      (variances ??= surfaceOf('variance')).map((row, step) =>
        toRates(
          row.map(
            (variance, x) => logRates[step][x] + z * Math.sqrt(Math.max(0, variance) + (noise?.[x][x] ?? 0)),
          ),
        ),
      ),
    draw(key, into) {
      for (const sheet of sheets) sheet.draw(key, into);
      noiseStream.restart(key);
      for (let step = 0; step < horizon; step++) {
        addScaled(into[step], 1, offset);
        addNoise?.(noiseStream, 1, into[step]);
        toRates(into[step]);
      }
    },
  };
}
