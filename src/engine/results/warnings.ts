// The warnings of a series, of a model and of a forecast.
import { InputError } from '../../common/input-error.js';
import { unWarnings } from '../../import/download/un-warnings.js';
import { publisherOf } from '../../import/publishers.js';
import { expectancyWarnings } from '../../mortality/forecast/expectancy-checks.js';
import { resolveIndicator } from '../../mortality/life-table/indicator.js';
import { describeYears, gravestFirst, type Warning } from '../../mortality/warnings.js';
import { decodeData } from '../../store/surfaces.js';
import type { Calculator } from '../calculator.js';
import { type ForecastRecipe, lastObservedYear, withoutBootstrap } from '../recipes/forecast.js';
import { leftOutWarnings } from '../recipes/group-members.js';
import { type ModelRecipe, ownSeries } from '../recipes/model.js';
import { LONG_HISTORY_YEARS, ownRevision, type SeriesRecipe, unaltered } from '../recipes/series.js';
import { indicatorBounds } from './bounds.js';
import { centralOf, forecastIndicator } from './forecast.js';
import { fitOf } from './model.js';
import { observedIndicator, seriesOf } from './series.js';

/** Few who read a figure saw the import, so what it said of the UN's data is said again. */
export async function publisherWarnings(
  { datasets }: Calculator,
  { sources }: SeriesRecipe,
): Promise<Warning[]> {
  const fromUn = sources.map(({ data }) => data).filter(({ source }) => publisherOf(source) === 'UN');
  if (fromUn.length === 0) return [];
  const data = await Promise.all(fromUn.map((revision) => datasets.data(revision)));
  return unWarnings(
    fromUn.map(({ population }, i) => ({
      subject: population.id,
      deaths: decodeData(data[i], data[i].lastYear).deaths,
    })),
  );
}

export async function seriesWarnings(calculator: Calculator, recipe: SeriesRecipe): Promise<Warning[]> {
  const { warnings } = await seriesOf(calculator, recipe);
  return [...recipe.warnings, ...warnings, ...(await publisherWarnings(calculator, recipe))];
}

function historyWarnings({ given: { asked } }: ModelRecipe, years: number[]): Warning[] {
  if (asked?.from !== null || years.length <= LONG_HISTORY_YEARS) return [];
  const message = `No first year was given, so the model is fitted to all ${years.length} years from ${years[0]}. Mortality then changed at other ages and for other reasons than it does today. Set from, to 1950 or later for most purposes.`;
  return [{ code: 'LONG_HISTORY', message }];
}

export async function modelWarnings(calculator: Calculator, recipe: ModelRecipe): Promise<Warning[]> {
  const { warnings, years } = await fitOf(calculator, recipe);
  const members = await Promise.all(recipe.members.map((member) => seriesOf(calculator, member)));
  const gaps = members.flatMap(({ excludedYears }, i): Warning[] => {
    const lacking = excludedYears.filter((year) => !members[recipe.member].excludedYears.includes(year));
    const { id } = ownRevision(recipe.members[i]).population;
    const message = `${id} has no data for ${describeYears(lacking)}, so the whole group leaves those years out.`;
    return lacking.length > 0 ? [{ code: 'GROUP_CUT', message }] : [];
  });
  return [
    ...recipe.warnings,
    ...leftOutWarnings(recipe.leftOut),
    ...(recipe.method.group?.allowsOwnGaps ? [] : gaps),
    ...historyWarnings(recipe, years),
    ...warnings,
  ];
}

/** How many of the last observed years a forecast is held against. */
const RECENT_YEARS = 3;

/** The check of the forecast's own result, which is the same for every method. */
async function resultWarnings(calculator: Calculator, recipe: ForecastRecipe): Promise<Warning[]> {
  const own = ownSeries(recipe.model);
  const indicator = resolveIndicator({}, own.ages);
  const [{ years, excludedYears }, { diagnostics }, observed, values, bounds] = await Promise.all([
    seriesOf(calculator, own),
    fitOf(calculator, recipe.model),
    observedIndicator(calculator, unaltered(own), indicator),
    forecastIndicator(calculator, recipe, indicator),
    // A hundred refits would take far longer than all the rest.
    indicatorBounds(calculator, withoutBootstrap(recipe), indicator, 80),
  ]);
  const usual = recipe.model.method.forecastOptions.uncertainty;
  const learned = years
    .map((year, t) => ({ year, value: observed.values[t] }))
    .filter(({ year, value }) => Number.isFinite(value) && !excludedYears.includes(year));
  const ordinary = learned.findLast(({ year }) => !diagnostics.outlierYears?.includes(year));
  return expectancyWarnings({
    age: indicator.age,
    observed: learned.slice(-RECENT_YEARS),
    beforeShock: ordinary === learned.at(-1) ? undefined : ordinary,
    firstYear: lastObservedYear(recipe.model) + 1,
    values,
    bounds,
    hasFullUncertainty: usual.every((source) => recipe.options.uncertainty.includes(source)),
  });
}

export async function forecastWarnings(calculator: Calculator, recipe: ForecastRecipe): Promise<Warning[]> {
  const judging = resultWarnings(calculator, recipe).catch((error: unknown): Warning[] => {
    // Any other refusal of the forecast also comes from `centralOf`, so this one is that it overflows.
    if (!(error instanceof InputError && error.code === 'BAD_USER_INPUT')) throw error;
    return [{ code: 'IMPLAUSIBLE_RATES', message: error.message }];
  });
  const [{ warnings }, judged] = await Promise.all([centralOf(calculator, recipe), judging]);
  return gravestFirst([...warnings, ...judged]);
}

/** Those of the forecast, its model and its series: each once, the gravest first. */
export async function inheritedWarnings(calculator: Calculator, recipe: ForecastRecipe): Promise<Warning[]> {
  const { model } = recipe;
  const levels = await Promise.all([
    forecastWarnings(calculator, recipe),
    modelWarnings(calculator, model),
    seriesWarnings(calculator, ownSeries(model)),
  ]);
  return gravestFirst([...levels.flat(), ...model.given.warnings]);
}
