// Finds rates that look like mistakes in the data. A cell's `gap` is its ln m less what its neighbours predict.
// There are three predictions: the median of the nearby years at that age, as it is, and shifted by that year's
// change at the ages just below and just above. The gap is the smallest of the three, and 0 if their signs differ,
// so a war or an epidemic, which moves many ages, leaves none.
//
// A cell is an outlier if it is off by a factor of 1.6 and by five standard deviations: by its Poisson deviance, or
// with rates alone by the median absolute deviation (MAD). The rule is Graunt's own.
import { poissonDeviance } from '../../math/special.js';
import { median, range, vector } from '../../math/vectors.js';
import type { Surface } from '../population.js';
import { type CellPosition, describeCells, plural } from '../warnings.js';
import { includedPositions, type Series, withRates } from './series.js';

/** Years, and years of age, on each side of a cell. */
const NEIGHBOURS_EACH_SIDE = 3;
/** Real shocks and cohort effects at a single age stay below this ratio, however many deaths there are. */
const MIN_RATIO = 1.6;
const MIN_DEVIATIONS = 5;
/** The prediction is noisy too, so a gap's variance is this many times the cell's own. */
const VARIANCE_INFLATION = 1.5;
const MAD_TO_STANDARD_DEVIATION = 1.4826;

function medianOfKnown(values: number[]): number {
  const known = values.filter(Number.isFinite);
  return known.length > 0 ? median(known) : NaN;
}

/** Half a death is added, so that a cell with none still has a logarithm. */
function logRates({ rates, exposures }: Series): Surface {
  return rates.map((row, t) =>
    row.map((rate, x) => {
      const exposure = exposures ? exposures[t][x] : NaN;
      if (exposure > 0) return Math.log(rate + 0.5 / exposure);
      return rate > 0 ? Math.log(rate) : NaN;
    }),
  );
}

/** Each cell less the median of the nearest included years at its age. Null for a year that stands alone. */
function departuresFromYears(series: Series, logs: Surface): (Float64Array | null)[] {
  const included = includedPositions(series);
  return logs.map((row, t) => {
    const nearby = included
      .filter((other) => other !== t)
      .sort((a, b) => Math.abs(a - t) - Math.abs(b - t))
      .slice(0, 2 * NEIGHBOURS_EACH_SIDE);
    if (nearby.length < 2) return null;
    return row.map((value, x) => value - medianOfKnown(nearby.map((other) => logs[other][x])));
  });
}

/** The positions of the groups just below and just above each group. */
function ageNeighbours({ ages }: Series): number[][][] {
  return ages.map(({ age }, x) =>
    [range(x - NEIGHBOURS_EACH_SIDE, x - 1), range(x + 1, x + NEIGHBOURS_EACH_SIDE)].map((side) =>
      side.filter(
        (other) =>
          ages[other] &&
          (Math.abs(other - x) === 1 || Math.abs(ages[other].age - age) <= NEIGHBOURS_EACH_SIDE),
      ),
    ),
  );
}

/** The gap nearest to zero where all have one sign, else zero. */
const smallestGap = (gaps: number[]): number =>
  Math.max(0, Math.min(...gaps)) + Math.min(0, Math.max(...gaps));

function gapsFromNeighbours(series: Series, logs: Surface, departures: (Float64Array | null)[]): Surface {
  const neighbours = ageNeighbours(series);
  return logs.map((own, t) => {
    const row = departures[t] ?? own;
    const sideGaps = (values: Float64Array, x: number): number[] =>
      neighbours[x].map((side) => values[x] - medianOfKnown(side.map((other) => values[other])));
    return row.map((value, x) => {
      if (departures[t] && Math.abs(value) < Math.log(MIN_RATIO)) return 0;
      const gaps = [...sideGaps(row, x), departures[t] ? value : NaN].filter(Number.isFinite);
      const gap = gaps.length >= 2 ? smallestGap(gaps) : 0;
      // The age at which a war's losses begin moves from year to year, but it is a step and not a spike.
      const isStep = series.ages[x].age >= 5 && sideGaps(own, x).some((side) => side * gap < 0);
      return isStep ? 0 : gap;
    });
  });
}

/**
 * The standard deviation of ln m at each age, for rates alone: from year-to-year changes, or with under three
 * years from second differences over age.
 */
function noiseByAge(series: Series, logs: Surface): Float64Array {
  const rows = includedPositions(series).map((t) => logs[t]);
  return vector(series.ages.length, (x) => {
    const near = range(x - NEIGHBOURS_EACH_SIDE, x + NEIGHBOURS_EACH_SIDE).filter(
      (other) => series.ages[other],
    );
    const changes = near.flatMap((other) => rows.slice(1).map((row, i) => row[other] - rows[i][other]));
    const secondDifferences = near.flatMap((other) =>
      rows.map((row) => row[other] - (row[other - 1] + row[other + 1]) / 2),
    );
    const typical = (values: number[]): number =>
      MAD_TO_STANDARD_DEVIATION * medianOfKnown(values.map(Math.abs));
    return rows.length > 2 ? typical(changes) / Math.SQRT2 : typical(secondDifferences) / Math.sqrt(1.5);
  });
}

/** Makes missing the cells that lie far from both their neighbouring years and ages. Age 0 is never touched. */
export function dropOutliers(series: Series): Series {
  const logs = logRates(series);
  const gaps = gapsFromNeighbours(series, logs, departuresFromYears(series, logs));
  const noise = series.deaths ? null : noiseByAge(series, logs);

  const isOutlier = (t: number, x: number): boolean => {
    const gap = gaps[t][x];
    if (series.ages[x].age === 0 || Math.abs(gap) < Math.log(MIN_RATIO)) return false;
    const deaths = series.deaths?.[t][x] ?? NaN;
    const misfit = noise ? (gap / noise[x]) ** 2 : poissonDeviance(deaths, (deaths + 0.5) * Math.exp(-gap));
    return misfit > VARIANCE_INFLATION * MIN_DEVIATIONS ** 2;
  };

  const dropped = series.years.flatMap((_, t) =>
    series.ages.flatMap((_, x): CellPosition[] => (isOutlier(t, x) ? [[t, x]] : [])),
  );
  if (dropped.length === 0) return series;
  const rates = series.rates.map((row) => row.slice());
  for (const [t, x] of dropped) rates[t][x] = NaN;
  return withRates(series, rates, {
    code: 'OUTLIERS_DROPPED',
    message:
      `${plural(dropped.length, 'rate')} far from the neighbouring years and ages became missing: ` +
      `${describeCells(dropped, series)}.`,
  });
}
