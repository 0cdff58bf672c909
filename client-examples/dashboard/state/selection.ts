// Reads the address as the API's inputs.
import type {
  CountsQueryVariables,
  ForecastOptions,
  Method,
  ModelOptions,
  Separation,
  SeriesInput,
} from '../api/generated.js';
import { type Address, type Changes, parseRanges, useAddress } from './address.js';
import { type MethodInfo, type Population, useCatalog } from './catalog.js';
import { type Indicator, readIndicator } from './indicator.js';
import { assumptionFields, forecastOptions, modelOptions } from './options.js';

const PREFERRED_METHOD = 'ENSEMBLE';
// The Model view opens on a method that has age patterns and indexes to show, as the ensemble has not.
const PREFERRED_MODEL = 'LEE_MILLER';
const USUAL_LAST_AGE = 100;

export const SEPARATIONS: Record<Separation, string> = {
  GRADED: 'As the rise of the rates implies',
  FIXED: '2.6 years into five',
};
export const POOLED_YEARS = {
  '1': 'Each year alone',
  '3': '3 years',
  '5': '5 years',
  '7': '7 years',
} as Record<string, string>;

export interface Span {
  firstYear: number;
  lastYear: number;
  firstAge: number;
  lastAge: number;
}

export interface Selection {
  address: Address;
  population: Population;
  method: MethodInfo;
  /** The settings of the series that every view shares. */
  range: Pick<
    SeriesInput,
    | 'from'
    | 'to'
    | 'minAge'
    | 'maxAge'
    | 'openAge'
    | 'excludeYears'
    | 'ageGroups'
    | 'separation'
    | 'shocks'
    | 'revision'
  >;
  /** No model can be fitted to pooled years, so only the views of observed data use this. */
  poolYears?: number;
  model: { method: Method; options?: ModelOptions };
  forecastOptions?: ForecastOptions;
}

export function useSelection(): Selection {
  const address = useAddress();
  const { populations, defaultPopulation, methods } = useCatalog();
  const withId = (id?: string) => populations.find((each) => each.id.toUpperCase() === id?.toUpperCase());
  const population = withId(address.text('population')) ?? defaultPopulation!;
  const named = (id?: string) => methods.find((each) => each.method === id);
  const preferred = address.text('view') === 'model' ? PREFERRED_MODEL : PREFERRED_METHOD;
  const method = named(address.text('method')) ?? named(preferred) ?? methods[0];
  return {
    address,
    population,
    method,
    range: {
      from: address.number('from'),
      to: address.number('to'),
      minAge: address.number('minAge'),
      maxAge: address.number('maxAge'),
      openAge: address.text('maxAge') && address.text('dropOlder') ? false : undefined,
      excludeYears: parseRanges(address.text('exclude')),
      ageGroups: address.text('singleAges') ? 'SINGLE' : undefined,
      separation: address.choice('separation', SEPARATIONS),
      shocks: address.text('noShocks') ? 'EXCLUDE' : undefined,
      revision: address.number('revision'),
    },
    poolYears: population.hasExposures
      ? Number(address.choice('poolYears', POOLED_YEARS)) || undefined
      : undefined,
    model: { method: method.method, options: modelOptions(address, method) },
    forecastOptions: forecastOptions(address, method),
  };
}

export const seriesOf = ({ range, population }: Selection, of = population): CountsQueryVariables => ({
  country: of.country.code,
  sex: of.sex,
  stratum: of.stratum ?? undefined,
  ...range,
});

/** As `seriesOf`, for a query without a model. */
export const pooledSeriesOf = (selection: Selection, of?: Population): CountsQueryVariables => ({
  ...seriesOf(selection, of),
  poolYears: selection.poolYears,
});

/** The last year with a full window of pooled years. */
export const lastPooledYear = (selection: Selection): number =>
  spanOf(selection).lastYear - ((selection.poolYears ?? 1) - 1) / 2;

/** The years that any of the populations has, and the ages that all have, within the chosen range. */
export function spanOf({ range, population }: Selection, populations = [population]): Span {
  // Splitting carries an open group on to any age.
  const lastAges = populations.map(({ ages }) =>
    range.ageGroups === 'SINGLE' && ages.at(-1)!.width === null ? Infinity : ages.at(-1)!.age,
  );
  return {
    firstYear: Math.max(range.from ?? 0, Math.min(...populations.map((each) => each.firstYear))),
    lastYear: Math.min(range.to ?? Infinity, Math.max(...populations.map((each) => each.lastYear))),
    firstAge: Math.max(range.minAge ?? 0, ...populations.map(({ ages }) => ages[0].age)),
    lastAge: Math.min(range.maxAge ?? USUAL_LAST_AGE, ...lastAges),
  };
}

export const indicatorOf = (selection: Selection, populations?: Population[]): Indicator =>
  readIndicator(selection.address, spanOf(selection, populations).firstAge);

/** A round year, a generation or so ahead. */
export const usualUntil = (lastYear: number): number => Math.ceil((lastYear + 35) / 10) * 10;

/** The last year forecast. */
export const untilOf = (selection: Selection, populations?: Population[]): number =>
  selection.address.number('until') ?? usualUntil(spanOf(selection, populations).lastYear);

/** The defaults that an import could change, for a permanent link to a view of one population. */
export const pinnedDefaults = (selection: Selection): Changes => ({
  population: selection.population.id,
  method: selection.method.method,
  to: String(spanOf(selection).lastYear),
});

/** What the controls have changed, for a figure that is seen without them. */
export function describeSettings(
  { address, range }: Selection,
  methods: MethodInfo[],
  poolYears = 1,
): string {
  const parts = [
    range.from != null && `data from ${range.from}`,
    range.minAge != null && `youngest age ${range.minAge}`,
    range.maxAge != null && `oldest age ${range.maxAge}${range.openAge === false ? '' : '+'}`,
    range.excludeYears && `${address.text('exclude')} left out`,
    range.shocks && 'shock years left out',
    range.ageGroups && 'split into single ages',
    poolYears > 1 && `pooled over ${poolYears} years`,
    ...assumptionFields(methods).map(
      ([name, { label }]) => address.text(name) && `${label.toLowerCase()}: ${address.text(name)}`,
    ),
  ].filter(Boolean);
  return parts.length > 0 ? `Settings: ${parts.join('; ')}` : '';
}
