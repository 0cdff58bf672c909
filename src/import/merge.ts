import { InputError } from '../common/input-error.js';
import { ageSpan, sameAges } from '../mortality/ages.js';
import { hasData, type PopulationData, type Surface } from '../mortality/population.js';
import { plural } from '../mortality/warnings.js';

const describeAges = ({ ages }: PopulationData): string =>
  `${ageSpan(ages)} in ${plural(ages.length, 'group')}`;
const describeKind = ({ exposures }: PopulationData): string =>
  exposures ? 'deaths and exposures' : 'only rates';

/** The incoming years replace the stored ones whole. A gap in the incoming years replaces nothing. */
export function mergeYears(stored: PopulationData, incoming: PopulationData, id: string): PopulationData {
  const advice = 'Import without merge to replace the stored data.';
  if (!sameAges(stored.ages, incoming.ages)) {
    throw new InputError(
      `${id} cannot be merged: its stored ages are ${describeAges(stored)}, and the files have ` +
        `${describeAges(incoming)}. ${advice}`,
    );
  }
  if ((stored.exposures === null) !== (incoming.exposures === null)) {
    throw new InputError(
      `${id} cannot be merged: it has ${describeKind(stored)}, and the files have ${describeKind(incoming)}. ${advice}`,
    );
  }
  const first = Math.min(stored.years[0], incoming.years[0]);
  const last = Math.max(...stored.years, ...incoming.years);
  const years = Array.from({ length: last - first + 1 }, (_, t) => first + t);

  const merged = (old: Surface, fresh: Surface): Surface =>
    years.map((year) => {
      const t = year - incoming.years[0];
      if (fresh[t] && hasData(incoming.rates[t])) return fresh[t];
      return old[year - stored.years[0]] ?? fresh[t] ?? new Float64Array(stored.ages.length).fill(NaN);
    });
  return {
    sex: incoming.sex,
    years,
    ages: incoming.ages,
    rates: merged(stored.rates, incoming.rates),
    deaths: stored.deaths && incoming.deaths && merged(stored.deaths, incoming.deaths),
    exposures: stored.exposures && incoming.exposures && merged(stored.exposures, incoming.exposures),
  };
}
