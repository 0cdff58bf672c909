// Rates above zero for the methods that take logs, with each year's life expectancy left where it was.
//
// A zero is an observation. Raising it adds deaths that never happened, unless they come from the ages that had
// more than their share by chance. So in a year with zeros, neighbouring ages with few deaths are joined into bands,
// and each band's deaths are spread over its ages by indirect standardisation:
//
//   m(x) = c · standard(x),  with one level c for the band
//
// c is solved, from the oldest band down, so that life expectancy at the band's first age is the observed one. The
// standard comes from expected-deaths.ts. Years with no zeros and ages with enough deaths are left as they are.
import { InputError } from '../../common/input-error.js';
import { findRoot } from '../../math/roots.js';
import { sum, vector } from '../../math/vectors.js';
import { type AgeGroup, ageSpan } from '../ages.js';
import { columnBuilder } from '../life-table/columns.js';
import { fillRates } from '../series/fill.js';
import { includedPositions, type Series, withRates } from '../series/series.js';
import { hasManyZeros } from '../series/smoothing-by-year.js';
import { type CellPosition, describeCells, describeYears, plural, type Warning } from '../warnings.js';
import { type Standard, standardOf } from './expected-deaths.js';

/** A rate from fewer deaths has a standard error of over 22%, the usual limit for publishing one. */
const ENOUGH_DEATHS = 20;
/** Where the data stop below this age, life expectancy is mostly extrapolation, so bands keep their deaths instead. */
const YOUNGEST_LAST_AGE = 80;
const RECENT_YEARS = 10;

/** The positions of neighbouring ages, from `start` up to but not including `end`. */
interface Band {
  start: number;
  end: number;
}

/** Marks each unbroken run of ages with few expected deaths, if one of them has no rate above zero. */
function agesToJoin(rates: Float64Array, expected: Float64Array): boolean[] {
  const hasFew = (x: number): boolean => rates[x] === 0 || expected[x] < ENOUGH_DEATHS;
  const marks = Array.from(rates, (rate, x) => !(rate > 0) && hasFew(x));
  for (let x = 1; x < marks.length; x++) marks[x] ||= marks[x - 1] && hasFew(x);
  for (let x = marks.length - 2; x >= 0; x--) marks[x] ||= marks[x + 1] && hasFew(x);
  return marks;
}

/** A band ends once it expects enough deaths, or its run ends. Until it holds a death it takes in further ages. */
function bandsOf(isJoined: boolean[], expected: Float64Array, hasDeaths: (band: Band) => boolean): Band[] {
  const expectedIn = ({ start, end }: Band): number =>
    sum(expected.subarray(start, end).map((count) => count || 0));
  const bands: Band[] = [];
  for (
    let start = isJoined.indexOf(true);
    start >= 0;
    start = isJoined.indexOf(true, bands[bands.length - 1].end)
  ) {
    const band = { start, end: start + 1 };
    const isComplete = (): boolean =>
      hasDeaths(band) && (!isJoined[band.end] || expectedIn(band) >= ENOUGH_DEATHS);
    while (band.end < isJoined.length && !isComplete()) band.end++;
    // The oldest band has no older age to take in, so it takes in younger ones.
    const followsBand = (): boolean => bands.at(-1)?.end === band.start;
    while (!hasDeaths(band) || (followsBand() && expectedIn(band) < ENOUGH_DEATHS / 2)) {
      band.start = (followsBand() ? bands.pop()?.start : undefined) ?? band.start - 1;
    }
    bands.push(band);
  }
  return bands;
}

function reachesOldAge(ages: AgeGroup[]): boolean {
  const last = ages[ages.length - 1];
  return last.width === null || last.age >= YOUNGEST_LAST_AGE;
}

/** Gives the rates of the year at position `t` with no zeros, or null where the year has no deaths to spread. */
function deathSpreader(series: Series, standardAt: Standard): (t: number) => Float64Array | null {
  const lifeTable = columnBuilder(series);
  const keepsExpectancy = reachesOldAge(series.ages);

  return (t) => {
    const table = series.rates[t].some((rate) => rate > 0) && lifeTable(series.rates[t]);
    if (!table) return null;
    // The table's own rates, which bridge a missing rate and a zero in the open group.
    const [observed, expectancies] = [table.mx.slice(), table.ex.slice()];
    const { rates: standard, exposures } = standardAt(t);
    const expected = standard.map((rate, x) => rate * exposures[x]);
    const rates = series.rates[t].slice();
    const hasDeaths = ({ start, end }: Band): boolean =>
      observed.subarray(start, end).some((rate) => rate > 0);

    for (const { start, end } of bandsOf(agesToJoin(rates, expected), expected, hasDeaths).reverse()) {
      const setLevel = (logLevel: number): void => {
        const level = Math.exp(logLevel);
        for (let x = start; x < end; x++) rates[x] = level * standard[x];
      };
      const deathsAt = (schedule: Float64Array): number =>
        sum(vector(end - start, (i) => schedule[start + i] * exposures[start + i] || 0));
      const sameDeaths = Math.log(deathsAt(observed) / deathsAt(standard) || 1);
      // One age lower, because a wide group's a(x) can depend on the rate of the group above it.
      const matched = Math.max(0, start - 1);
      const gap = (logLevel: number): number => {
        setLevel(logLevel);
        return (lifeTable(rates)?.ex[matched] ?? NaN) - expectancies[matched];
      };
      setLevel((keepsExpectancy ? findRoot(gap, sameDeaths, 0.5) : null) ?? sameDeaths);
    }
    return rates;
  };
}

/** The posterior mean after seeing no deaths, under a gamma prior of shape ½ about the standard: under half a death. */
function ratesWithoutDeaths({ rates, exposures }: ReturnType<Standard>): Float64Array {
  const expected = sum(rates.map((rate, x) => rate * exposures[x] || 0));
  return rates.map((rate) => rate / (1 + 2 * expected));
}

/** Whether zeros are the rule and not the exception: most of the last ten years have them at many ages. */
export function isSparse(series: Series): boolean {
  const recent = includedPositions(series).slice(-RECENT_YEARS);
  return recent.filter((t) => hasManyZeros(series.ages, series.rates[t])).length > recent.length / 2;
}

/** Replaces the zeros of the years that are not excluded. Excluded years become missing. */
export function replaceZeros(whole: Series): Series {
  const included = new Set(includedPositions(whole));
  const series = {
    ...whole,
    rates: whole.rates.map((row, t) => (included.has(t) ? row : row.map(() => NaN))),
  };
  const cells: CellPosition[] = [];
  series.rates.forEach((row, t) => {
    for (let x = row.indexOf(0); x >= 0; x = row.indexOf(0, x + 1)) cells.push([t, x]);
  });
  if (cells.length === 0) return series;
  const standardAt = standardOf(series);
  if (!standardAt) {
    throw new InputError(
      `There are no deaths at ages ${ageSpan(series.ages)} in ${series.years[0]}-${series.years.at(-1)}. Choose wider years or ages, or pool populations.`,
    );
  }
  const spreadDeaths = deathSpreader(series, standardAt);
  const spread = series.rates.map((row, t) => (row.includes(0) ? spreadDeaths(t) : row));
  const rates = spread.map((row, t) => row ?? ratesWithoutDeaths(standardAt(t)));

  const kept = reachesOldAge(series.ages) ? 'life expectancy' : 'deaths';
  const warnings: Warning[] = [
    {
      code: 'RATES_FILLED',
      message: `A rate of zero has no logarithm, and ${plural(cells.length, 'cell')} (${describeCells(cells, series)}) had no deaths. In those years the deaths at ages with fewer than ${ENOUGH_DEATHS} were spread over the neighbouring ages, keeping each year's ${kept}.`,
    },
  ];
  const deathless = series.years.filter((_, t) => !spread[t]);
  if (deathless.length > 0) {
    const message = `There are no deaths at all in ${describeYears(deathless)}, so under half a death was assumed in each such year. Pool populations, or choose wider ages.`;
    warnings.push({ code: 'YEARS_WITHOUT_DEATHS', message });
  }
  return withRates(series, rates, ...warnings);
}

/** Zeros as above, and then missing rates by INTERPOLATE. The result's `warnings` say what was done, and no more. */
export const withPositiveRates = (series: Series): Series =>
  fillRates(replaceZeros({ ...series, warnings: [] }), 'INTERPOLATE');
