// Rates above zero for the methods that take logs, with each year's life expectancy left where it was.
//
// A zero is an observation. Raising it adds deaths that never happened, unless they come from the ages that
// had more than their share by chance. So in a year with zeros, neighbouring ages with few deaths are joined
// into bands, and each band's deaths are spread over its ages by indirect standardisation:
//
//   m(x) = c · standard(x),  with one level c for the band
//
// c is solved, from the oldest band down, so that life expectancy at the band's first age is the observed
// one. The standard comes from standard-rates.ts. Years with no zeros and ages with enough deaths are left as
// they are.
import { InputError } from '../../common/input-error.js';
import { findRoot } from '../../math/roots.js';
import { sum, vector } from '../../math/vectors.js';
import { type AgeGroup, ageSpan } from '../ages.js';
import { columnBuilder } from '../life-table/columns.js';
import { fillRates } from '../series/fill.js';
import { includedPositions, type Series, withRates } from '../series/series.js';
import { hasManyZeros } from '../series/smoothing-by-year.js';
import { type CellPosition, describeCells, describeYears, plural, type Warning } from '../warnings.js';
import { type Standard, standardsOf } from './standard-rates.js';

/** A rate from fewer deaths has a standard error of over 22%, the usual limit for publishing one. */
const ENOUGH_DEATHS = 20;
/**
 * Where the data stop below this age, life expectancy is mostly extrapolation, so bands keep their deaths
 * instead.
 */
const YOUNGEST_LAST_AGE = 80;
const FEW_SURVIVORS = 0.01;
const RECENT_YEARS = 10;

/** The positions of neighbouring ages, from `start` up to but not including `end`. */
interface Band {
  start: number;
  end: number;
}

/** Σ rate · exposure. A missing value counts as none. */
function deathsIn({ start, end }: Band, rates: Float64Array, exposures: Float64Array): number {
  let deaths = 0;
  for (let x = start; x < end; x++) deaths += rates[x] * exposures[x] || 0;
  return deaths;
}

/** Marks each unbroken run of ages with few expected deaths, if one of them has no rate above zero. */
function agesToJoin(observed: Float64Array, { rates, exposures }: Standard): Uint8Array {
  const hasFew = (x: number): boolean => observed[x] === 0 || rates[x] * exposures[x] < ENOUGH_DEATHS;
  const marks = new Uint8Array(observed.length);
  for (let x = 0; x < marks.length; x++) {
    if (hasFew(x) && (!(observed[x] > 0) || (x > 0 && marks[x - 1]))) marks[x] = 1;
  }
  for (let x = marks.length - 2; x >= 0; x--) if (marks[x + 1] && hasFew(x)) marks[x] = 1;
  return marks;
}

/** A band ends once it expects enough deaths or its run ends, but not before it holds a death. */
function bandsOf(marks: Uint8Array, standard: Standard, observed: Float64Array): Band[] {
  const expectedIn = (band: Band): number => deathsIn(band, standard.rates, standard.exposures);
  const hasDeaths = ({ start, end }: Band): boolean => {
    for (let x = start; x < end; x++) if (observed[x] > 0) return true;
    return false;
  };
  const isComplete = (band: Band): boolean =>
    hasDeaths(band) && (!marks[band.end] || expectedIn(band) >= ENOUGH_DEATHS);

  const bands: Band[] = [];
  for (let start = marks.indexOf(1); start >= 0;) {
    const band = { start, end: start + 1 };
    while (band.end < marks.length && !isComplete(band)) band.end++;
    // What is left over at the end of a run joins the band below it. The oldest ages may have to look lower
    // for a death.
    const followsBand = (): boolean => bands.at(-1)?.end === band.start;
    while (!hasDeaths(band) || (followsBand() && expectedIn(band) < ENOUGH_DEATHS / 2)) {
      band.start = (followsBand() ? bands.pop()?.start : undefined) ?? band.start - 1;
    }
    bands.push(band);
    start = marks.indexOf(1, band.end);
  }
  return bands;
}

function reachesOldAge(ages: AgeGroup[]): boolean {
  const last = ages[ages.length - 1];
  return last.width === null || last.age >= YOUNGEST_LAST_AGE;
}

/** Gives a year's rates with no zeros. The year must have some deaths. */
function deathSpreader(series: Series): (observed: Float64Array, standard: Standard) => Float64Array {
  const lifeTable = columnBuilder(series);
  const keepsExpectancy = reachesOldAge(series.ages);

  return (observed, standard) => {
    const table = lifeTable(observed);
    if (!table) throw new Error('A year with deaths has a life table');
    // The table's own rates bridge a missing rate, and a zero in the open group.
    const [bridged, expectancies] = [table.mx.slice(), table.ex.slice()];
    const rates = observed.slice();

    for (const band of bandsOf(agesToJoin(observed, standard), standard, bridged).reverse()) {
      const setLevel = (logLevel: number): void => {
        const level = Math.exp(logLevel);
        for (let x = band.start; x < band.end; x++) rates[x] = level * standard.rates[x];
      };
      const [deaths, expected] = [bridged, standard.rates].map((each) =>
        deathsIn(band, each, standard.exposures),
      );
      const withSameDeaths = Math.log(deaths / expected || 1);
      // One age lower, because a wide group's a(x) depends on the rate of the group above it.
      const matched = Math.max(0, band.start - 1);
      const gap = (logLevel: number): number => {
        setLevel(logLevel);
        return (lifeTable(rates)?.ex[matched] ?? NaN) - expectancies[matched];
      };
      setLevel((keepsExpectancy ? findRoot(gap, withSameDeaths, 0.5) : null) ?? withSameDeaths);
    }
    return rates;
  };
}

/**
 * The posterior mean after seeing no deaths, under a gamma prior of shape ½ about the standard: under half a
 * death.
 */
function ratesWithoutDeaths({ rates, exposures }: Standard): Float64Array {
  const expected = sum(vector(rates.length, (x) => rates[x] * exposures[x] || 0));
  return rates.map((rate) => rate / (1 + 2 * expected));
}

/**
 * Whether a year's only zero is in an open group that hardly anyone reaches. A life table cannot use that zero either,
 * and life expectancy barely depends on it, so it counts as a missing rate and the other ages stay as they are.
 */
function isZeroOnlyAtTop(ages: AgeGroup[], rates: Float64Array): boolean {
  const open = ages.length - 1;
  if (ages[open].width !== null || rates.indexOf(0) !== open) return false;
  const hazard = sum(vector(open, (x) => rates[x] * (ages[x].width ?? 0) || 0));
  return Math.exp(-hazard) < FEW_SURVIVORS;
}

const hasAnyDeaths = (rates: Float64Array): boolean => rates.some((rate) => rate > 0);

function zeroWarnings(series: Series, cells: CellPosition[]): Warning[] {
  const kept = reachesOldAge(series.ages) ? 'life expectancy' : 'deaths';
  const filled: Warning = {
    code: 'RATES_FILLED',
    message: `A rate of zero has no logarithm, and ${plural(cells.length, 'cell')} (${describeCells(cells, series)}) had no deaths. In those years, ages with fewer than ${ENOUGH_DEATHS} deaths shared them with their neighbours, keeping each year's ${kept}.`,
  };
  const deathless = series.years.filter(
    (_, t) => series.rates[t].includes(0) && !hasAnyDeaths(series.rates[t]),
  );
  if (deathless.length === 0) return [filled];
  const message = `There are no deaths at all in ${describeYears(deathless)}, so under half a death was assumed in each such year. Pool populations, or choose wider ages.`;
  return [filled, { code: 'YEARS_WITHOUT_DEATHS', message }];
}

/** Whether zeros are the rule and not the exception: most of the last ten years have them at many ages. */
export function isSparse(series: Series): boolean {
  const recent = includedPositions(series).slice(-RECENT_YEARS);
  return recent.filter((t) => hasManyZeros(series.ages, series.rates[t])).length > recent.length / 2;
}

/**
 * Replaces the zeros of the years that are not excluded, from the year `from` on. The other years become
 * missing.
 */
export function replaceZeros(whole: Series, from: number = whole.years[0]): Series {
  const isWanted = (year: number): boolean => year >= from && !whole.excludedYears.includes(year);
  const missing = new Float64Array(whole.ages.length).fill(NaN);
  const usable = whole.rates.map((row, t) => {
    if (!isWanted(whole.years[t])) return missing;
    return isZeroOnlyAtTop(whole.ages, row) ? row.with(-1, NaN) : row;
  });
  const series = { ...whole, rates: usable };
  const cells: CellPosition[] = [];
  series.rates.forEach((row, t) => {
    for (let x = 0; x < row.length; x++) if (row[x] === 0) cells.push([t, x]);
  });
  if (cells.length === 0) return series;

  const standardAt = standardsOf(whole);
  if (!standardAt) {
    throw new InputError(
      `There are no deaths at ages ${ageSpan(series.ages)} in ${series.years[0]}-${series.years.at(-1)}. Choose wider years or ages, or pool populations.`,
    );
  }
  const spreadDeaths = deathSpreader(series);
  const rates = series.rates.slice();
  for (const t of new Set(cells.map(([position]) => position))) {
    rates[t] = hasAnyDeaths(rates[t])
      ? spreadDeaths(rates[t], standardAt(t))
      : ratesWithoutDeaths(standardAt(t));
  }
  return withRates(series, rates, ...zeroWarnings(series, cells));
}

/** Zeros as above, then missing rates by INTERPOLATE. The result's `warnings` are only those of these steps. */
export const withPositiveRates = (series: Series): Series =>
  fillRates(replaceZeros({ ...series, warnings: [] }), 'INTERPOLATE');
