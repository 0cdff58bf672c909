// Whether two populations hold some of the same people, so that adding them up would count those twice.
import type { Country, Population } from '../../store/catalog.js';

/** The Human Mortality Database's parts of countries, each with the areas that it lies in. */
const LIES_IN: Record<string, string[]> = {
  FRACNP: ['FRA'],
  DEUTE: ['DEU'],
  DEUTW: ['DEU'],
  GBRTENW: ['GBR'],
  GBRCENW: ['GBR', 'GBRTENW'],
  GBR_SCO: ['GBR'],
  GBR_NIR: ['GBR'],
  NZL_MA: ['NZL'],
  NZL_NM: ['NZL'],
};

const areaOf = ({ iso, code }: Country): string => iso?.iso3 ?? code;

/** Two strata of one area, or two parts of one country, are taken to be apart. */
function covers(whole: Population, part: Population): boolean {
  if (whole.country === part.country && whole.stratum === part.stratum) return true;
  const areas = [
    areaOf(part.country),
    ...(Object.hasOwn(LIES_IN, part.country.code) ? LIES_IN[part.country.code] : []),
  ];
  return whole.stratum === null && areas.includes(areaOf(whole.country));
}

const overlap = (a: Population, b: Population): boolean =>
  (a.sex === b.sex || a.sex === 'TOTAL' || b.sex === 'TOTAL') && (covers(a, b) || covers(b, a));

/** A sentence that names the first two populations that overlap, or null. */
export function findOverlap(populations: Population[]): string | null {
  for (const [position, later] of populations.entries()) {
    const earlier = populations.find((each, at) => at < position && overlap(each, later));
    if (earlier)
      return `${earlier.id} and ${later.id} hold some of the same people, who are counted twice when the two are pooled.`;
  }
  return null;
}
