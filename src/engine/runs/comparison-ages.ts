// Rows are ranked against each other, so they should be for the same ages. They may not be where the age is left to
// each series' first, or where a death rate is that of a wider group.
import { type AgeGroup, ageLabel } from '../../mortality/ages.js';
import type { IndicatorRequest } from '../../mortality/life-table/indicator.js';
import type { Warning } from '../../mortality/warnings.js';
import type { SeriesRequest } from '../recipes/requests.js';

interface Request {
  series: SeriesRequest;
  indicator: IndicatorRequest;
}

/** Such as "65", or "80-84" for a death rate. `ages` are those of the imported data. */
function agesRead({ series, indicator }: Request, ages: AgeGroup[]): string {
  const age = indicator.age ?? Math.max(series.minAge ?? 0, ages[0].age);
  const isOwnGroup = indicator.measure === 'DEATH_RATE' && (series.ageGroups ?? 'AS_STORED') === 'AS_STORED';
  const group = isOwnGroup && ages.find((each) => each.age === age);
  return group ? ageLabel(group) : String(age);
}

/** What most of the populations give. Null where all give the same. */
export function usualAgesOf(request: Request, populations: AgeGroup[][]): string | null {
  const counts = new Map<string, number>();
  for (const ages of populations) {
    const label = agesRead(request, ages);
    counts.set(label, (counts.get(label) ?? 0) + 1);
  }
  return counts.size > 1 ? [...counts].reduce((most, each) => (each[1] > most[1] ? each : most))[0] : null;
}

export function otherAgeWarnings(plan: Request & { usualAges: string | null }, ages: AgeGroup[]): Warning[] {
  const own = agesRead(plan, ages);
  if (plan.usualAges === null || own === plan.usualAges) return [];
  const message = `This row's figure is for age ${own}, and others are for age ${plan.usualAges}, so its rank means little. Give the indicator an age, or the series ageGroups, that all have.`;
  return [{ code: 'AGES_DIFFER', message }];
}
