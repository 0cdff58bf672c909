// Adds each year's deaths and exposures to its neighbours', as statistical offices do for small areas.
import { addScaled } from '../../math/vectors.js';
import { hasData, type PopulationData, ratesFromCounts, type Surface } from '../population.js';
import { deathsToAdd } from './pooling.js';

/** A window of `length` years is centred on each year. Where it lacks a year, the result is missing. */
export function poolYears<Data extends PopulationData>(data: Data, length: number): Data {
  const { deaths, exposures, rates } = data;
  if (!deaths || !exposures) throw new Error('Only years with counts can be pooled');
  const reach = (length - 1) / 2;
  const summed = (counts: Surface): Surface =>
    counts.map((row, t) => {
      const total = new Float64Array(row.length);
      for (let at = t - reach; at <= t + reach; at++) {
        if (!rates[at] || !hasData(rates[at])) return total.fill(NaN);
        addScaled(total, 1, counts[at]);
      }
      return total;
    });
  const died = summed(deaths.map((row, t) => row.map((count, x) => deathsToAdd(count, exposures[t][x]))));
  const exposed = summed(exposures);
  return { ...data, deaths: died, exposures: exposed, rates: ratesFromCounts(died, exposed) };
}
