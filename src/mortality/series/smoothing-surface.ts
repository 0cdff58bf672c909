// Poisson P-splines over age and year, or age and year of birth (Currie, Durbán and Eilers 2004):
//
//   ln m(x, t) = Σ_ij θ_ij·B_i(x)·C_j(t)
//
// B and C are cubic B-splines on equal intervals, and the coefficients θ have a penalty on their second differences.
// This file lays a series out for math/splines/poisson-surface.ts, which fits it.
import { InputError } from '../../common/input-error.js';
import { type SplineBasis, bSplines, knotsAround } from '../../math/splines/b-spline.js';
import { type Counts, type SmoothSurface, smoothSurface } from '../../math/splines/poisson-surface.js';
import { type Penalties, type Tensor, tensorRow } from '../../math/splines/tensor.js';
import { clamp, median, range, zeros } from '../../math/vectors.js';
import { ageSpan } from '../ages.js';
import { personYears, typicalAge } from '../laws/laws.js';
import type { Surface } from '../population.js';
import { includedPositions, type Series } from './series.js';
import { exposuresBehind } from './smoothing-by-year.js';

const YEARS_PER_INTERVAL = 5;
const PADDING = 0.01;
/** In a region with no deaths the fitted log rates head for minus infinity. Beyond this size they count as doing so. */
const LARGEST_LOG_RATE = 20;

/**
 * Some ages of a series, laid on a grid whose columns are ages and whose rows are years or years of birth. Cell
 * (t, x) lies in row `t + shifts[x]`.
 */
export interface Grid {
  /** The position of its first age in the series. */
  firstAge: number;
  /** Where each of its groups lies on the age axis. */
  agePoints: number[];
  shifts: number[];
  /** From the first year that has weight to the last. */
  yearCount: number;
}

export interface FittedGrid extends Grid {
  surface: SmoothSurface;
}

/** Equal intervals over a padded range. */
function intervalsOver(span: number, count: number): { start: number; width: number } {
  return { start: -PADDING * span, width: ((1 + 2 * PADDING) * span) / count };
}

/** Cubic splines at distances from the start of a range, with `extra` intervals added before that start. */
function axis(distances: number[], span: number, count: number, extra: number = 0): SplineBasis {
  if (span === 0) return bSplines(distances, [0, 1], 0);
  const { start, width } = intervalsOver(span, count);
  const breaks = range(-extra, count).map((i) => start + i * width);
  return bSplines(distances, knotsAround(breaks, 3), 3);
}

const rowCount = ({ yearCount, shifts }: Grid): number => yearCount + shifts[0];
const rowIntervals = (grid: Grid): number => Math.max(1, Math.floor(rowCount(grid) / YEARS_PER_INTERVAL));

/** The intervals to add for the knots to reach `years` past the data. */
export function extraIntervals(grid: Grid, years: number): number {
  const { start, width } = intervalsOver(rowCount(grid) - 1, rowIntervals(grid));
  return years > 0 ? Math.max(0, Math.ceil((years + start) / width)) : 0;
}

/** The grid's splines, over its own years and `ahead` more. The coefficients run backward in time. */
export function tensorOf(grid: Grid, ahead: number = 0): Tensor {
  const { agePoints } = grid;
  const last = rowCount(grid) - 1;
  const span = agePoints[agePoints.length - 1] - agePoints[0];
  // Grouped ages get as many knots as the single ages that they cover, as far as the groups can carry them.
  const ageIntervals = clamp(
    Math.floor((span + 1) / YEARS_PER_INTERVAL),
    1,
    Math.max(1, agePoints.length - 3),
  );
  const yearsBack = range(0, last + ahead).map((row) => last - row);
  return {
    rows: axis(yearsBack, last, rowIntervals(grid), extraIntervals(grid, ahead)),
    columns: axis(
      agePoints.map((point) => point - agePoints[0]),
      span,
      ageIntervals,
    ),
  };
}

/** Writes a grid's cells from its year `from` on into their places in `into`, one row of it for each year. */
export function readGrid(
  grid: Grid,
  from: number,
  rowAt: (row: number) => Float64Array,
  into: Surface,
): void {
  const { shifts, firstAge } = grid;
  for (let row = 0; row < into.length + shifts[0]; row++) {
    const values = rowAt(from + row);
    for (let x = 0; x < shifts.length; x++) {
      const t = row - shifts[x];
      if (t >= 0 && t < into.length) into[t][firstAge + x] = values[x];
    }
  }
}

/** With rates alone: life table populations, of the size whose Poisson noise matches the yearly changes. */
function impliedExposures(series: Series): Surface {
  const { ages, rates } = series;
  const lived = rates.map((row) => personYears(ages, row));
  const included = includedPositions(series);
  const noise = included.slice(1).flatMap((t, i) =>
    ages.map((_, x) => {
      const [now, before] = [rates[t][x], rates[included[i]][x]];
      return Math.log(now / before) ** 2 / (1 / (now * lived[t][x]) + 1 / (before * lived[included[i]][x]));
    }),
  );
  const medianOfSquaredNormal = 0.455;
  const byNoise = medianOfSquaredNormal / median(noise.filter(Number.isFinite)) || 1e5;
  // Where some cells have no deaths, the fewest in any other are about one.
  const deaths = included.flatMap((t) => [...rates[t].map((rate, x) => rate * lived[t][x])]);
  const fewest = deaths.reduce((least, each) => (each > 0 ? Math.min(least, each) : least), Infinity);
  const births = clamp(deaths.includes(0) ? Math.min(byNoise, 1 / fewest) : byNoise, 1, 1e7);
  return lived.map((row) => row.map((years) => years * births));
}

export function countsOn(grid: Grid, series: Series): Counts {
  const exposed = series.exposures ?? impliedExposures(series);
  const [events, exposures] = [0, 1].map(() => zeros(rowCount(grid), grid.shifts.length));
  const included = includedPositions(series);
  for (const t of included) {
    const lived = exposuresBehind(series.rates[t], exposed[t]);
    grid.shifts.forEach((shift, column) => {
      const [row, x] = [t - included[0] + shift, grid.firstAge + column];
      events[row][column] = series.rates[t][x] * lived[x] || 0;
      exposures[row][column] = lived[x];
    });
  }
  return { events, exposures };
}

const hasDeaths = ({ events }: Counts): boolean => events.some((row) => row.some((count) => count > 0));

/** Age 0 gets a second grid, or the surface would smear the infant rate into childhood. */
function gridsOf(series: Series, byCohort: boolean): Grid[] {
  const { ages } = series;
  const included = includedPositions(series);
  const grid = (firstAge: number, end: number): Grid => ({
    firstAge,
    agePoints: ages.slice(firstAge, end).map(typicalAge),
    shifts: range(firstAge, end - 1).map((x) => (byCohort ? end - 1 - x : 0)),
    yearCount: included[included.length - 1] - included[0] + 1,
  });
  if (ages[0].age > 0 || ages.length === 1) return [grid(0, ages.length)];
  const apart = [grid(1, ages.length), grid(0, 1)];
  return apart.every((each) => hasDeaths(countsOn(each, series))) ? apart : [grid(0, ages.length)];
}

/** Raises the penalties until no log rate heads for minus infinity. */
function boundedSurface(grid: Grid, series: Series, penalties?: Penalties): SmoothSurface {
  const [tensor, counts] = [tensorOf(grid), countsOn(grid, series)];
  const isBounded = ({ coefficients }: SmoothSurface): boolean => {
    const logRates = zeros(grid.yearCount, series.ages.length);
    readGrid(grid, 0, (row) => tensorRow(tensor, coefficients, row), logRates);
    return logRates.every((row) => row.every((value) => Math.abs(value) < LARGEST_LOG_RATE));
  };
  for (let tries = hasDeaths(counts) ? 8 : 0; tries > 0; tries--) {
    const surface = smoothSurface(tensor, counts, penalties);
    if (isBounded(surface)) return surface;
    const { rows, columns } = surface.penalties;
    const floor = 10 * Math.min(rows, columns);
    penalties = { rows: Math.max(rows, floor), columns: Math.max(columns, floor) };
  }
  throw new InputError(
    `There are too few deaths at ages ${ageSpan(series.ages)} for P-splines to smooth. Choose other years or ages, or pool populations.`,
  );
}

/** Poisson P-splines over the included years, of which there must be one. A refit keeps the `original` penalties. */
export function fitGrids(series: Series, byCohort: boolean, original?: FittedGrid[]): FittedGrid[] {
  const [main, infants] = gridsOf(series, byCohort);
  const surface = boundedSurface(main, series, original?.[0].surface.penalties);
  if (!infants) return [{ ...main, surface }];
  return [
    { ...main, surface },
    { ...infants, surface: boundedSurface(infants, series, surface.penalties) },
  ];
}

/** The smooth rates, from the first included year to the last. */
export function gridRates(grids: FittedGrid[], { ages }: Series): Surface {
  const logRates = zeros(grids[0].yearCount, ages.length);
  for (const grid of grids) {
    const tensor = tensorOf(grid);
    const own = grid.surface.coefficients.slice(-tensor.rows.size * tensor.columns.size);
    readGrid(grid, 0, (row) => tensorRow(tensor, own, row), logRates);
  }
  return logRates.map((row) => row.map(Math.exp));
}
