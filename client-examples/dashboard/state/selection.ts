// Reads the address as the API's inputs.
import type { CountsQueryVariables, ForecastOptions, Method, ModelOptions } from '../api/generated.js';
import { type Address, parseRanges, useAddress } from './address.js';
import { type MethodInfo, type Population, useCatalog } from './catalog.js';
import { type Indicator, readIndicator } from './indicator.js';
import { forecastOptions, modelOptions } from './options.js';

const PREFERRED_METHOD = 'ENSEMBLE';
// The Model view opens on a method that has age patterns and indexes to show, as the ensemble has not.
const PREFERRED_MODEL = 'LEE_MILLER';
const USUAL_LAST_AGE = 100;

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
  range: Pick<CountsQueryVariables, 'from' | 'to' | 'minAge' | 'maxAge'> & {
    openAge?: boolean;
    excludeYears?: number[];
  };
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
    },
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

/** The years that any of the populations has, and the ages that all have, within the chosen range. */
export function spanOf({ range, population }: Selection, populations = [population]): Span {
  const lastAges = populations.map(({ ages }) => ages.at(-1)!.age);
  return {
    firstYear: Math.max(range.from ?? 0, Math.min(...populations.map((each) => each.firstYear))),
    lastYear: Math.min(range.to ?? Infinity, Math.max(...populations.map((each) => each.lastYear))),
    firstAge: Math.max(range.minAge ?? 0, ...populations.map(({ ages }) => ages[0].age)),
    lastAge: Math.min(range.maxAge ?? USUAL_LAST_AGE, ...lastAges),
  };
}

export const indicatorOf = (selection: Selection, populations?: Population[]): Indicator =>
  readIndicator(selection.address, spanOf(selection, populations).firstAge);

/** The last year forecast: by default a round one, a generation or so ahead. */
export const untilOf = (selection: Selection, populations?: Population[]): number =>
  selection.address.number('until') ?? Math.ceil((spanOf(selection, populations).lastYear + 35) / 10) * 10;
