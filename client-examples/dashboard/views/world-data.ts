// What the World view asks for, and its rows in one year.
import { type PopulationFilter, type Sex, WorldExtentDocument } from '../api/generated.js';
import { type Row, type Rows, useComparison, yearsFrom } from '../api/use-comparison.js';
import { type Answer, useQuery } from '../api/use-query.js';
import type { LiveRun } from '../api/use-run.js';
import type { Flag } from '../charts/world-map.js';
import { MODERN_ERA } from '../controls/history.js';
import type { Changes } from '../state/address.js';
import { type Population, SEXES } from '../state/catalog.js';
import { type Continent, CONTINENTS } from '../state/continents.js';
import { type Indicator, readIndicator } from '../state/indicator.js';
import { spanOf, usualUntil, useSelection } from '../state/selection.js';

export const EXTENTS = { forecast: 'With a forecast', observed: 'Observed only' };

/** Above this many populations, forecasts wait to be asked for. */
const MOST_FORECAST_UNASKED = 500;
/** Above this many figures, the slider skips years. */
const MOST_POINTS = 30_000;

const compareNames = new Intl.Collator('en', { numeric: true }).compare;

export interface World {
  sex: Sex;
  continent?: Continent;
  strata: boolean;
  extent: keyof typeof EXTENTS;
  /** Undefined until the server has told. */
  count?: number;
  /** The first few populations, which stand for all in the controls. */
  examples: Population[];
  indicator: Indicator;
  years: number[];
  /** The latest year that at least half of the populations have observed. */
  lastObserved: number;
  /** The last year that needs no forecast. */
  observedByAll: number;
  lastYearOfData: number;
  until: number;
  poolYears?: number;
  answers: Answer[];
  past: LiveRun<Rows>;
  future?: LiveRun<Rows>;
}

/** One population in one year. */
export interface Entry extends Omit<Row['points'][number], 'year'> {
  population: Row['population'];
  name: string;
  rank?: number;
  flag?: Flag;
  reasons: string[];
}

/** Every year if they are few enough, or else round ones. The years in `kept` always stay. */
function thinned(years: number[], count: number, kept: number[]): number[] {
  const step = [1, 2, 5, 10].find((each) => (years.length * count) / each <= MOST_POINTS) ?? 20;
  return years.filter((year) => year % step === 0 || kept.includes(year));
}

export function useWorld(): World {
  const selection = useSelection();
  const { address, population, range, model, forecastOptions } = selection;
  const sex = address.choice('sex', SEXES) ?? population.sex;
  const continent = CONTINENTS.find((each) => each === address.text('region'));
  // A fund may have groups and no total.
  const strata = address.text('strata') ? address.text('strata') === 'yes' : population.stratum !== null;
  const where: PopulationFilter = { sexes: [sex], regions: continent && [continent], strata };
  const extentAnswer = useQuery(WorldExtentDocument, { where });
  const { all, first } = extentAnswer.data ?? {};
  const count = all?.totalCount;
  const examples = first?.nodes.length ? first.nodes : [population];
  const spans = all?.nodes.length ? all.nodes : examples;

  const extent =
    address.choice('extent', EXTENTS) ?? ((count ?? 0) > MOST_FORECAST_UNASKED ? 'observed' : 'forecast');
  const poolYears = extent === 'observed' ? selection.poolYears : undefined;
  const halfWindow = ((poolYears ?? 1) - 1) / 2;
  const ends = spans
    .map(({ lastYear }) => Math.min(lastYear, range.to ?? Infinity) - halfWindow)
    .sort((a, b) => a - b);
  const [earliestEnd, lastObserved, latestEnd] = [ends[0], ends[ends.length >> 1], ends.at(-1)!];
  const start = Math.min(...spans.map(({ firstYear }) => firstYear));
  const firstYear = Math.min(
    latestEnd,
    Math.max(start, range.from ?? (lastObserved > MODERN_ERA ? MODERN_ERA : start)) + halfWindow,
  );
  const until = address.number('until') ?? usualUntil(latestEnd);
  const lastYear = extent === 'forecast' ? Math.max(until, latestEnd) : latestEnd;
  const years = thinned(yearsFrom(firstYear, lastYear), count ?? 1, [
    firstYear,
    lastObserved,
    latestEnd,
    lastYear,
  ]);
  const forecastYears = years.filter((year) => year > earliestEnd);
  const indicator = readIndicator(
    address,
    Math.min(...examples.map((each) => spanOf(selection, [each]).firstAge)),
  );

  const { past, futures } = useComparison(
    count
      ? {
          input: { where, series: { ...range, poolYears }, indicator: indicator.input },
          observedYears: years.filter((year) => year <= latestEnd),
          withChance: true,
          models:
            extent === 'forecast' && forecastYears.length > 0
              ? [{ ...model, forecast: forecastOptions }]
              : [],
          forecastYears,
        }
      : undefined,
  );
  // Data by periods of several years leave the years between empty, and the slider passes over those.
  const rows = [...(past.data?.byId.values() ?? [])];
  const filled = new Set(
    rows.flatMap(({ points }) => points.flatMap(({ year, value }) => (value === null ? [] : year))),
  );
  const sliderYears = years.filter((year) => filled.size === 0 || filled.has(year) || year > earliestEnd);
  const answers = [...futures, past, { ...extentAnswer, asked: undefined }];
  return {
    sex,
    continent,
    strata,
    extent,
    count,
    examples,
    indicator,
    years: sliderYears,
    lastObserved,
    observedByAll: earliestEnd,
    lastYearOfData: latestEnd + halfWindow,
    until,
    poolYears,
    answers,
    past,
    future: futures[0],
  };
}

export function flagOf({ failure, warnings }: Row): Flag | undefined {
  if (failure) return 'failed';
  if (warnings.some(({ severity }) => severity === 'SEVERE')) return 'severe';
  return warnings.some(({ severity }) => severity === 'CAUTION') ? 'caution' : undefined;
}

/** Highest first. Ties share a rank. Those with no figure, or with a severe warning, have none and come last. */
export function entriesIn(year: number, { past, future }: World): Entry[] {
  const pointOf = (row?: Row) => row?.points.find((point) => point.year === year);
  const ids = new Set([past, future].flatMap((run) => [...(run?.data?.byId.keys() ?? [])]));
  const entries = [...ids].map((id): Entry => {
    const [observed, forecast] = [past, future].map((run) => run?.data?.byId.get(id));
    const lastKnown = observed?.points.findLast(({ value }) => value !== null)?.year ?? -Infinity;
    const row = (year > lastKnown ? (forecast ?? observed) : observed)!;
    const { value = null, isForecast = false, lower, upper } = pointOf(row) ?? {};
    const grave = value === null ? [] : row.warnings.filter(({ severity }) => severity !== 'NOTE');
    const { population, failure } = row;
    return {
      population,
      name: [population.country.name, population.stratum].filter(Boolean).join(', '),
      value,
      isForecast,
      lower,
      upper,
      flag: failure || value !== null ? flagOf(row) : undefined,
      reasons: failure ? [failure] : grave.map(({ message }) => message),
    };
  });
  entries.sort((a, b) => compareNames(a.name, b.name));
  const isRanked = ({ value, flag }: Entry) => value !== null && flag !== 'severe';
  const ranked = entries.filter(isRanked).sort((a, b) => b.value! - a.value!);
  ranked.forEach(
    (entry, i) => (entry.rank = entry.value === ranked[i - 1]?.value ? ranked[i - 1].rank : i + 1),
  );
  return [...ranked, ...entries.filter((entry) => !isRanked(entry))];
}

export const linkTo = ({ population }: Entry): Changes => ({
  view: 'forecast',
  population: population.id,
  chart: undefined,
});
