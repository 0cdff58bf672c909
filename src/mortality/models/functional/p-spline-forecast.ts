// The forecast of a P-spline surface (Currie, Durbán and Eilers 2004). Future years are cells with no weight,
// so the penalty alone sets their coefficients, and it continues them in straight lines. The coefficients are
// normal about their estimate, with precision BᵀWB + P: the information of the data plus the penalty. That
// gives bounds and paths.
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
  type FittedGrid,
  readGrid,
  tensorOf,
} from '../../series/smoothing-surface.js';

/**
 * The surface is refitted with this many years of no weight, whatever the horizon, so that a longer horizon
 * changes no earlier year. Further on only the penalty over time applies, which continues them in straight
 * lines.
 */
const REFITTED_YEARS = 20;

export interface SplineParameters {
  /** Each refitted over REFITTED_YEARS more. */
  grids: FittedGrid[];
  /** The excluded years at the end of the sample. */
  lag: number;
  /** Added to ln m, for a jump-off from other than the fitted rates. */
  offset: Float64Array;
  /** The covariance between ages of the noise that each year adds. */
  noise: Float64Array[] | null;
  randomness: Randomness;
}

/**
 * The coefficients run backward in time. This puts the future's rows in front, each continuing the line of
 * the two behind it.
 */
function extrapolated(coefficients: Float64Array, { rows, columns: { size } }: Tensor): Float64Array {
  const longer = new Float64Array(rows.size * size);
  const added = longer.length - coefficients.length;
  longer.set(coefficients, added);
  for (let i = added - 1; i >= 0; i--) longer[i] = 2 * longer[i + size] - longer[i + 2 * size];
  return longer;
}

function penaltyOver(grid: FittedGrid, tensor: Tensor, ahead: number): Band {
  const straightRows = extraIntervals(grid, ahead) - extraIntervals(grid, REFITTED_YEARS);
  return tensorPenalty(tensor, grid.surface.penalties, straightRows);
}

export function refitAhead(grid: FittedGrid, series: Series): FittedGrid {
  const tensor = tensorOf(grid, REFITTED_YEARS);
  const start = extrapolated(grid.surface.coefficients, tensor);
  const refit = fitSurface(tensor, countsOn(grid, series), penaltyOver(grid, tensor, REFITTED_YEARS), start);
  return { ...grid, surface: { ...grid.surface, ...refit } };
}

/** Each fills the grid's own ages of `into`, on the scale of ln m. */
interface GridProjection {
  mean(into: Surface): void;
  variance(into: Surface): void;
  draw(key: PathKey, into: Surface): void;
}

/**
 * The future's coefficients come first. So the leading block of the precision is that of the future given the
 * past (INNOVATION), and the rest of the covariance is the error of the fitted level and trend (DRIFT).
 */
function gridProjection(
  grid: FittedGrid,
  { lag, randomness }: SplineParameters,
  horizon: number,
): GridProjection {
  const ahead = Math.max(REFITTED_YEARS, lag + horizon);
  const tensor = tensorOf(grid, ahead);
  const coefficients = extrapolated(grid.surface.coefficients, tensor);
  const future = extraIntervals(grid, ahead) * tensor.columns.size;
  const random = new RandomStream(`surface ${grid.firstAge}`);
  const path = new Float64Array(coefficients.length);
  const line = new Float64Array(grid.shifts.length);
  let root: Band | undefined;
  const precisionRoot = (): Band =>
    (root ??= bandCholesky(
      addBands(tensorSquares(tensor, grid.surface.expected), 1, penaltyOver(grid, tensor, ahead)),
    ));
  const read = (rowAt: (row: number) => Float64Array, into: Surface): void =>
    readGrid(grid, grid.yearCount + lag, rowAt, into);

  return {
    mean: (into: Surface): void => read((row) => tensorRow(tensor, coefficients, row), into),
    variance(into: Surface): void {
      const lower = precisionRoot();
      const ofFuture = emptyBand(lower.size, lower.bandwidth);
      ofFuture.values.set(bandOfInverse({ ...lower, size: future }).values);
      const total = randomness.drift ? bandOfInverse(lower) : emptyBand(lower.size, lower.bandwidth);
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

/**
 * In place. Under a light penalty a last sharp turn, such as a pandemic's, is extrapolated until it would
 * overflow.
 */
function toRates(logRates: Float64Array): Float64Array {
  limitLink(logRates);
  fromLink('LOG', logRates);
  return logRates;
}

export function projectSplines(parameters: SplineParameters, horizon: number): Projection {
  const { offset, noise } = parameters;
  const grids = parameters.grids.map((grid) => gridProjection(grid, parameters, horizon));
  const addNoise = noise && correlatedNoise(noise);
  const noiseStream = new RandomStream('residual');
  const surfaceOf = (part: 'mean' | 'variance'): Surface => {
    const surface = zeros(horizon, offset.length);
    for (const grid of grids) grid[part](surface);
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
      for (const grid of grids) grid.draw(key, into);
      noiseStream.restart(key);
      for (let step = 0; step < horizon; step++) {
        addScaled(into[step], 1, offset);
        addNoise?.(noiseStream, 1, into[step]);
        toRates(into[step]);
      }
    },
  };
}
