import type { ReadPopulation } from '../../src/import/types.js';
import { type PopulationData, ratesFromCounts, type Surface } from '../../src/mortality/population.js';

/** Gompertz mortality that falls by 1.5% a year, with a ripple that differs by place. */
export const madeUpRate = (place: number, year: number, age: number): number =>
  Math.exp(-9.5 + 0.085 * age - 0.015 * (year - 2000) + 0.03 * Math.sin((place + 1) * (year + age * age)));

export const madeUpPopulation = (
  country: string,
  name: string | null,
  counts: Pick<PopulationData, 'sex' | 'years' | 'ages'> & { deaths: Surface; exposures: Surface },
): ReadPopulation => ({
  country,
  name,
  stratum: null,
  source: 'Made up',
  data: { ...counts, rates: ratesFromCounts(counts.deaths, counts.exposures) },
});
