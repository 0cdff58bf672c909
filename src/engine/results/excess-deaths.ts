// The numbers behind a forecast's excess deaths.
import { InputError } from '../../common/input-error.js';
import { ageLabel, ageSpan } from '../../mortality/ages.js';
import type { Bounds } from '../../mortality/forecast/central.js';
import { type AgeRange, expectedDeaths, yearsSince } from '../../mortality/forecast/excess-deaths.js';
import { checkFinite } from '../../mortality/forecast/forecast-model.js';
import { DEFAULT_PATHS, DEFAULT_SEED } from '../../mortality/forecast/paths.js';
import { groupEnd } from '../../mortality/series/age-groups.js';
import type { AgeGroup } from '../../mortality/ages.js';
import type { Calculator } from '../calculator.js';
import { keyOf } from '../keys.js';
import { type ForecastRecipe, lastObservedYear } from '../recipes/forecast.js';
import { checkExposures, ownSeries } from '../recipes/model.js';
import type { Loose } from '../recipes/requests.js';
import { reviseSeries, type SeriesRecipe, unaltered } from '../recipes/series.js';
import { centralOf, forecastModelOf, pathsOf } from './forecast.js';
import { seriesOf } from './series.js';

export type AgeLimits = Loose<{ minAge: number; maxAge: number }>;

export interface ExcessDeaths {
  years: { year: number; observed: number; expected: number }[];
  bounds(level: number): Promise<Bounds<Float64Array>>;
}

/** `maxAge` may be the first or the last age of a group. */
function resolveAgeRange(ages: AgeGroup[], { minAge, maxAge }: AgeLimits): AgeRange {
  const first = ages.find(({ age }) => age === (minAge ?? ages[0].age));
  const last = ages.findLast((group) => [group.age, groupEnd(group) - 1].includes(maxAge ?? group.age));
  if (first && last && first.age <= last.age) return { from: first.age, to: groupEnd(last) };
  throw new InputError(
    `excessDeaths: the ages ${minAge ?? ages[0].age} to ${maxAge ?? 'the last'} are not whole groups of the series, which has ${ageSpan(ages)}. Give a group's first age as minAge, and the first or last age of the same or a later one as maxAge.`,
  );
}

/** Deaths that were split into single ages are estimates, and only their groups' sums were counted. */
function checkCounted({ sources }: SeriesRecipe, { from, to }: AgeRange): void {
  for (const { ages, population } of sources.map(({ data }) => data)) {
    const isInside = (edge: number) => (group: AgeGroup) => group.age < edge && edge < groupEnd(group);
    const split = ages.find(isInside(from)) ?? ages.find(isInside(to));
    if (!split) continue;
    throw new InputError(
      `excessDeaths: the deaths of ${population.id} were counted for the ages ${ageLabel(split)} together. Give a minAge and a maxAge that keep this group whole.`,
    );
  }
}

export async function excessDeathsOf(
  calculator: Calculator,
  recipe: ForecastRecipe,
  limits: AgeLimits,
): Promise<ExcessDeaths> {
  const own = ownSeries(recipe.model);
  checkExposures([own], 'excessDeaths', 'compare death rates instead');
  const range = resolveAgeRange(own.ages, limits);
  checkCounted(own, range);
  const lastYear = lastObservedYear(recipe.model);
  const to = Math.min(lastYear + recipe.horizon, ...own.sources.map(({ data }) => data.lastYear));
  if (to <= lastYear)
    return {
      years: [],
      bounds: () => Promise.resolve({ lower: new Float64Array(), upper: new Float64Array() }),
    };

  const since = unaltered(own, { from: lastYear + 1, to, excludeYears: [], shocks: 'KEEP' });
  const unclosed = since.settings.closing ? reviseSeries(since, { closing: null, minAge: null }) : since;
  const [series, counted, { rates }, forecastModel] = await Promise.all([
    seriesOf(calculator, since),
    seriesOf(calculator, unclosed),
    centralOf(calculator, recipe),
    forecastModelOf(calculator, recipe),
  ]);
  const years = yearsSince(series, counted, range);
  const expected = checkFinite(
    Float64Array.from(years, (each) => expectedDeaths(rates, lastYear, each)),
    forecastModel,
  );
  return {
    years: years.map(({ year, observed }, i) => ({ year, observed, expected: expected[i] })),
    bounds: (level) =>
      calculator.compute({
        operation: 'excessDeathBounds',
        key: keyOf(recipe.dynamicsKey, recipe.model.member, since.key, range, level),
        countries: recipe.model.countries,
        inputs: async () => [await pathsOf(calculator, recipe, DEFAULT_SEED, 0, DEFAULT_PATHS), years, level],
      }),
  };
}
