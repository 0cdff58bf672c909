// The rates that a small population would have but for chance, as a standard to spread its deaths by
// (zeros.ts).
//
// Deaths D and exposures E are added up over stretches of years. In each stretch a generic human age pattern
// h is scaled to the population, age by age, over the fewest neighbouring ages that hold enough deaths:
//
//   standard(x) = h(x) · ΣD / Σ(E·h)
//
// So the standard is the population's own rate where it has deaths, and takes its shape from h where it has
// few. Between the middles of the stretches it is interpolated log-linearly.
import { logistic } from '../../math/special.js';
import { mean, median, range, sum, vector, zeros } from '../../math/vectors.js';
import { personYears, typicalAge } from '../laws/laws.js';
import type { Surface } from '../population.js';
import { includedPositions, type Series } from '../series/series.js';

/** A stretch is at least this long and has about this many deaths, so that its age pattern is not noise. */
const STRETCH_YEARS = 15;
const STRETCH_DEATHS = 2000;
/** The deaths behind each age's standard. They give it a standard error of 14%. */
const WINDOW_DEATHS = 50;

/**
 * h: infant, background and old-age mortality, as in Siler (1979) but with a logistic in old age. Round
 * figures.
 */
const genericRate = (age: number): number =>
  0.015 * Math.exp(-2.6 * age) + 0.0002 + logistic(0.105 * (age - 80) - 2.7);

/** One year's. Its expected deaths are `rates` times `exposures`. */
export interface Standard {
  rates: Float64Array;
  exposures: Float64Array;
}

/** By age. */
interface Totals {
  deaths: Float64Array;
  lived: Float64Array;
}

function totalsOver(positions: number[], rates: Surface, exposures: Surface): Totals {
  const [deaths, lived] = zeros(2, rates[0].length);
  for (const t of positions) {
    for (let x = 0; x < lived.length; x++) {
      if (!(rates[t][x] >= 0 && exposures[t][x] > 0)) continue;
      deaths[x] += rates[t][x] * exposures[t][x];
      lived[x] += exposures[t][x];
    }
  }
  return { deaths, lived };
}

function scaledToDeaths(generic: Float64Array, { deaths, lived }: Totals): Float64Array {
  return vector(generic.length, (x) => {
    let observed = deaths[x];
    let expected = lived[x] * generic[x];
    for (let distance = 1; observed < WINDOW_DEATHS && distance < generic.length; distance++) {
      for (let other = x - distance; other <= x + distance; other += 2 * distance) {
        if (other < 0 || other >= generic.length) continue;
        observed += deaths[other];
        expected += lived[other] * generic[other];
      }
    }
    return (generic[x] * observed) / expected;
  });
}

/**
 * Stands in for the exposures where only rates are known: a stationary population, whose size is told by the
 * ages that have zeros. At such an age the lowest rate above zero is almost surely that of a single death.
 */
function exposuresFromZeros({ ages, rates }: Series, positions: number[]): Surface {
  const byAge = ages.map((_, x) => positions.map((t) => rates[t][x]).filter((rate) => rate >= 0));
  const lived = personYears(
    ages,
    vector(ages.length, (x) => mean(byAge[x])),
  );
  const sizes = byAge.map((own, x) => 1 / (lived[x] * Math.min(...own.filter((rate) => rate > 0))));
  const isKnown = (size: number): boolean => size > 0 && size < Infinity;
  const withZeros = sizes.filter((size, x) => isKnown(size) && byAge[x].includes(0));
  const size = withZeros.length > 0 ? median(withZeros) : Math.max(1, ...sizes.filter(isKnown));
  const exposures = lived.map((years) => years * size);
  return rates.map(() => exposures);
}

/**
 * Gives the standard of the year at position `t`, from the years that are not excluded. Null where they have
 * no deaths.
 */
export function standardsOf(series: Series): ((t: number) => Standard) | null {
  const positions = includedPositions(series);
  const exposures = series.exposures ?? exposuresFromZeros(series, positions);
  const generic = Float64Array.from(series.ages, (group) => genericRate(typicalAge(group)));
  const deaths = sum(totalsOver(positions, series.rates, exposures).deaths);
  if (!(deaths > 0)) return null;

  const count = Math.max(1, Math.floor(Math.min(positions.length / STRETCH_YEARS, deaths / STRETCH_DEATHS)));
  const stretches = range(0, count - 1).flatMap((i) => {
    const own = positions.filter((_, n) => Math.floor((n * count) / positions.length) === i);
    const totals = totalsOver(own, series.rates, exposures);
    if (sum(totals.deaths) === 0) return [];
    return [{ middle: mean(own), logRates: scaledToDeaths(generic, totals).map(Math.log) }];
  });

  return (t) => {
    const before = stretches.findLast(({ middle }) => middle <= t) ?? stretches[0];
    const after = stretches.find(({ middle }) => middle > t) ?? before;
    const share = after === before ? 0 : (t - before.middle) / (after.middle - before.middle);
    const rates = vector(generic.length, (x) =>
      Math.exp((1 - share) * before.logRates[x] + share * after.logRates[x]),
    );
    return { rates, exposures: exposures[t] };
  };
}
