import { packedZeros } from '../math/vectors.js';
import type { AgeGroup } from './ages.js';

export const SEXES = ['FEMALE', 'MALE', 'TOTAL'] as const;
export type Sex = (typeof SEXES)[number];

/** `surface[year][age]`, by position. NaN is a missing value. */
export type Surface = Float64Array[];

/** One population's mortality by year and age. */
export interface PopulationData {
  sex: Sex;
  /** Consecutive. A year with no data is a row of NaN. */
  years: number[];
  /** Ascending, with no gap. Only the last may be open. */
  ages: AgeGroup[];
  /** Central death rates. NaN where a count is missing or nobody was exposed. */
  rates: Surface;
  /** Both null where only rates are known. */
  deaths: Surface | null;
  exposures: Surface | null;
}

export function ratesFromCounts(deaths: Surface, exposures: Surface): Surface {
  const rates = packedZeros(deaths.length, deaths[0]?.length ?? 0);
  rates.forEach((row, t) => {
    const [died, exposed] = [deaths[t], exposures[t]];
    for (let x = 0; x < row.length; x++) row[x] = exposed[x] > 0 ? died[x] / exposed[x] : NaN;
  });
  return rates;
}

export const hasData = (rates: Float64Array): boolean => rates.some((rate) => !Number.isNaN(rate));

export function populationId(country: string, sex: Sex, stratum: string | null): string {
  return stratum === null ? `${country}:${sex}` : `${country}:${sex}:${stratum}`;
}
