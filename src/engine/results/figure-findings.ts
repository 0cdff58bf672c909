// What is doubtful about a single figure because of where it lies among the ages. Observed and forecast figures are
// judged alike, from their values alone.
import { ageLabel } from '../../mortality/ages.js';
import type { Indicator } from '../../mortality/life-table/indicator.js';
import { type Finding, USUAL_OPEN_AGE } from '../../mortality/life-table/reliability.js';
import type { SeriesRecipe } from '../recipes/series.js';

/** The first age of the imported data's open group, where a law has split that group. Else Infinity. */
function splitOpenAge({ sources, ages }: SeriesRecipe): number {
  const openAges = sources
    .map(({ data }) => data.ages[data.ages.length - 1])
    .filter(({ width }) => width === null);
  const youngest = Math.min(...openAges.map(({ age }) => age));
  return youngest < Math.min(USUAL_OPEN_AGE, ages[ages.length - 1].age) ? youngest : Infinity;
}

export function figureFindings(recipe: SeriesRecipe, { measure, age }: Indicator, value: number): Finding[] {
  const last = recipe.ages[recipe.ages.length - 1];
  const isMode = measure === 'MODAL_AGE_AT_DEATH';
  if (isMode && last.width === null && value >= last.age) {
    const text = `deaths peak in or just below the open group ${ageLabel(last)}, so the modal age cannot be found, and its first age stands in for it. Raise maxAge, or where the data end there use closing or ageGroups: SINGLE.`;
    return [{ code: 'MODE_IN_OPEN_GROUP', size: value, text }];
  }
  const openAge = splitOpenAge(recipe);
  const isRateThere = measure === 'DEATH_RATE' && age === openAge;
  if (!Number.isFinite(value) || !(isRateThere || (isMode ? value : age) > openAge)) return [];
  const younger =
    measure === 'DEATH_RATE' ? `ask for an age below ${openAge}` : `start from ${openAge} or below`;
  const remedy = isMode ? 'Import older ages.' : `Import older ages, or ${younger}.`;
  const text = `the figure lies within the data's open group ${openAge}+, whose single ages come from a law. It may be off by a tenth or more, which its bounds do not show. ${remedy}`;
  return [{ code: 'WITHIN_OPEN_GROUP', size: 0, text }];
}
