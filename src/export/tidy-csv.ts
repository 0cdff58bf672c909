import { ageLabel } from '../mortality/ages.js';
import type { ReadPopulation } from '../import/types.js';
import { type CsvCell, csvText } from './csv.js';

/** One row for each population, year and age. Importing it gives the same figures to the last bit. */
export function tidyCsv(populations: ReadPopulation[]): string {
  const hasStrata = populations.some(({ stratum }) => stratum !== null);
  const hasCounts = populations.some(({ data }) => data.deaths);
  const header = [
    ...['country_code', 'country', 'year', 'age', 'sex'],
    ...(hasStrata ? ['stratum'] : []),
    ...(hasCounts ? ['deaths', 'exposure', 'rate'] : ['rate']),
  ];
  const rows = populations.flatMap(({ country, name, stratum, data }) => {
    const subject = [data.sex.toLowerCase(), ...(hasStrata ? [stratum] : [])];
    const surfaces = hasCounts ? [data.deaths, data.exposures, data.rates] : [data.rates];
    return data.years.flatMap((year, t) =>
      data.ages.map((group, x): CsvCell[] => {
        const figures = surfaces.map((surface) => surface?.[t][x] ?? null);
        return [country, name, year, ageLabel(group), ...subject, ...figures];
      }),
    );
  });
  return csvText(header, rows);
}
