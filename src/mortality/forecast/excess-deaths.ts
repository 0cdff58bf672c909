// Deaths observed after a forecast was made, against those that it expected:
//
//   expected(t) = Σ m̂(x,t)·E(x,t),   excess(t) = Σ D(x,t) − expected(t)
//
// The interval comes from the forecast's paths, each with Poisson chance in its total.
import { RandomStream } from '../../math/random.js';
import { dot, sortedQuantile, sum, vector, zeros } from '../../math/vectors.js';
import type { Surface } from '../population.js';
import { groupEnd } from '../series/age-groups.js';
import type { Series } from '../series/series.js';
import { type Bounds, tails } from './central.js';
import { checkFinite, projectModel } from './forecast-model.js';
import { byPath, type Paths } from './paths.js';

/** A year since the forecast's start in which every age asked for was observed. */
export interface YearSince {
  year: number;
  observed: number;
  /** At each of the forecast's ages. Zero outside those asked for. */
  exposures: Float64Array;
}

/** The exact ages from `from` up to `to`. */
export interface AgeRange {
  from: number;
  to: number;
}

/** The deaths of year `t` in the range. NaN where one is missing, or where the range splits a group. */
function deathsIn({ ages, deaths, exposures }: Series, t: number, { from, to }: AgeRange): number {
  const inside = [...ages.keys()].filter((x) => ages[x].age < to && groupEnd(ages[x]) > from);
  if (!deaths || !exposures || inside.some((x) => ages[x].age < from || groupEnd(ages[x]) > to)) return NaN;
  return sum(inside.map((x) => (exposures[t][x] === 0 ? deaths[t][x] || 0 : deaths[t][x])));
}

/**
 * `series` has the forecast's ages. A closing replaces the oldest ages' deaths by a law's, so they are counted in
 * `unclosed` where its groups allow.
 */
export function yearsSince(series: Series, unclosed: Series, range: AgeRange): YearSince[] {
  const endOfData = groupEnd(unclosed.ages[unclosed.ages.length - 1]);
  return series.years.flatMap((year, t) => {
    const counted = deathsIn(unclosed, t, range);
    const observed = Number.isNaN(counted) ? deathsIn(series, t, range) : counted;
    const exposures = vector(series.ages.length, (x) => {
      const { age } = series.ages[x];
      return age >= range.from && age < Math.min(range.to, endOfData) ? (series.exposures?.[t][x] ?? NaN) : 0;
    });
    return observed >= 0 && sum(exposures) > 0 ? { year, observed, exposures } : [];
  });
}

/** `rates[0]` belongs to the year after `lastYear`. */
export const expectedDeaths = (rates: Surface, lastYear: number, { year, exposures }: YearSince): number =>
  dot(rates[year - lastYear - 1], exposures);

/** The bounds of the excess, for each of `years`. */
export function excessDeathBounds(paths: Paths, years: YearSince[], level: number): Bounds<Float64Array> {
  const { forecastModel, seed, from, to } = paths;
  const horizon = years[years.length - 1].year - forecastModel.lastYear;
  const projectionOf = byPath(paths, (each) => projectModel(each, horizon));
  const rates = zeros(horizon, forecastModel.ages.length);
  const excesses = zeros(years.length, to - from);
  const random = new RandomStream('deaths');
  for (let path = from; path < to; path++) {
    projectionOf(path).draw({ seed, path }, rates);
    const expected = vector(years.length, (i) => expectedDeaths(rates, forecastModel.lastYear, years[i]));
    random.restart({ seed, path });
    checkFinite(expected, forecastModel).forEach((mean, i) => {
      excesses[i][path - from] = years[i].observed - random.poisson(mean);
    });
  }
  const sorted = excesses.map((row) => row.sort());
  const quantiles = (p: number): Float64Array => vector(years.length, (i) => sortedQuantile(sorted[i], p));
  return { lower: quantiles(tails(level).lower), upper: quantiles(tails(level).upper) };
}
