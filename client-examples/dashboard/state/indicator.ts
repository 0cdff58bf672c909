import type { Basis, IndicatorInput, Measure } from '../api/generated.js';
import { type Axis, fixed, percent, significant } from '../charts/format.js';
import type { Address } from './address.js';

export const MEASURES: Record<Measure, string> = {
  LIFE_EXPECTANCY: 'Life expectancy',
  DEATH_RATE: 'Death rate',
  SURVIVAL: 'Chance of survival',
  ANNUITY: 'Value of an annuity',
  LIFE_DISPARITY: 'Life disparity',
  MEDIAN_AGE_AT_DEATH: 'Median age at death',
  MODAL_AGE_AT_DEATH: 'Modal age at death',
  LIFESPAN_STANDARD_DEVIATION: 'Spread of lifespans',
  LIFESPAN_GINI: 'Gini coefficient of lifespans',
  STANDARDISED_RATE: 'Age-standardised death rate',
};
export const BASES: Record<Basis, string> = { PERIOD: 'Period', COHORT: 'Cohort' };
export const DEFAULT_INTEREST_PERCENT = 2;

export interface Indicator {
  input: IndicatorInput & { measure: Measure; age: number; basis: Basis };
  title: string;
  explanation: string;
  axis: Axis;
  yearLabel: string;
}

export function readIndicator(address: Address, firstAge: number): Indicator {
  const measure = address.choice('measure', MEASURES) ?? 'LIFE_EXPECTANCY';
  const basis = address.choice('basis', BASES) ?? 'PERIOD';
  const age = address.number('age') ?? (measure === 'ANNUITY' ? Math.max(65, firstAge) : firstAge);
  const toAge = address.number('toAge') ?? (age < 65 ? 65 : age + 20);
  const interest = address.number('interest') ?? DEFAULT_INTEREST_PERCENT;
  const start = age === 0 ? 'birth' : `age ${age}`;
  const years = { label: 'Years', format: fixed(2), unit: 'years' };

  const described: Record<Measure, [title: string, explanation: string, axis: Axis]> = {
    LIFE_EXPECTANCY: [`life expectancy at ${start}`, 'The years left to live, on average', years],
    DEATH_RATE: [
      `death rate at age ${age}`,
      'Deaths for each year lived at that age',
      { label: 'Deaths per person-year (log scale)', format: significant, log: true },
    ],
    SURVIVAL: [
      `chance of living from ${start} to age ${toAge}`,
      'The share who survive',
      { label: 'Share surviving', format: percent(1), tick: percent() },
    ],
    ANNUITY: [
      `value of an annuity from ${start}`,
      `What 1 a year for life is worth at ${interest}% interest`,
      { label: 'Present value', format: fixed(2) },
    ],
    LIFE_DISPARITY: [`life disparity at ${start}`, 'The years of life lost for each death', years],
    MEDIAN_AGE_AT_DEATH: [`median age at death from ${start}`, 'The age by which half have died', years],
    MODAL_AGE_AT_DEATH: [`modal age at death from ${start}`, 'The most common age of adult deaths', years],
    LIFESPAN_STANDARD_DEVIATION: [
      `spread of lifespans from ${start}`,
      'The standard deviation of the ages at death',
      years,
    ],
    LIFESPAN_GINI: [
      `Gini coefficient of lifespans from ${start}`,
      'How unequal lifespans are, from 0 to 1',
      { label: 'Gini coefficient', format: fixed(3) },
    ],
    STANDARDISED_RATE: [
      `age-standardised death rate from ${start}`,
      'Deaths for each year lived in the WHO’s standard population',
      { label: 'Deaths per person-year (log scale)', format: significant, log: true },
    ],
  };
  const [title, explanation, axis] = described[measure];
  const isCohort = basis === 'COHORT' && measure !== 'DEATH_RATE';
  const assumption = isCohort
    ? ', as death rates change over each generation’s life'
    : ', if the death rates of that year were to hold';
  return {
    input: {
      measure,
      age,
      basis,
      toAge: measure === 'SURVIVAL' ? toAge : undefined,
      interest: measure === 'ANNUITY' ? interest / 100 : undefined,
    },
    title: isCohort ? `Cohort ${title}` : title[0].toUpperCase() + title.slice(1),
    explanation: `${explanation}${measure === 'DEATH_RATE' ? '' : assumption}.`,
    axis,
    yearLabel: isCohort ? (age === 0 ? 'Year of birth' : `Year of reaching age ${age}`) : 'Year',
  };
}
