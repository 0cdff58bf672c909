import type { Basis, IndicatorInput, Measure, StandardPopulation } from '../api/generated.js';
import { type Axis, fixed, percent, precise, significant } from '../charts/format.js';
import type { Address } from './address.js';

export const MEASURES: Record<Measure, string> = {
  LIFE_EXPECTANCY: 'Life expectancy',
  DEATH_RATE: 'Death rate',
  STANDARDISED_RATE: 'Age-standardised death rate',
  SURVIVAL: 'Chance of survival',
  ANNUITY: 'Value of an annuity',
  MEDIAN_AGE_AT_DEATH: 'Median age at death',
  MODAL_AGE_AT_DEATH: 'Modal age at death',
  LIFE_DISPARITY: 'Life disparity',
  LIFESPAN_STANDARD_DEVIATION: 'Standard deviation of lifespans',
  LIFESPAN_GINI: 'Gini coefficient of lifespans',
};
export const BASES: Record<Basis, string> = { PERIOD: 'Period', COHORT: 'Cohort' };
export const STANDARDS: Record<StandardPopulation, string> = {
  WHO_2000: 'WHO world standard',
  EUROPE_2013: 'European standard of 2013',
  USA_2000: 'US standard of 2000',
};
export const PAYMENTS: Record<string, string> = {
  1: 'Yearly',
  2: 'Half-yearly',
  4: 'Quarterly',
  12: 'Monthly',
};
export const DEFAULT_INTEREST_PERCENT = 2;

const RISE_WITH_SURVIVAL: Measure[] = [
  'LIFE_EXPECTANCY',
  'SURVIVAL',
  'ANNUITY',
  'MEDIAN_AGE_AT_DEATH',
  'MODAL_AGE_AT_DEATH',
];
const PENSION_AGE = 65;
const YEARS: Axis = { label: 'Years', format: fixed(2), unit: 'years' };
const PER_100_000: Axis = {
  label: 'Deaths per 100,000',
  column: 'Deaths per person-year',
  unit: 'per 100,000',
  format: (rate) => fixed(1)(rate * 1e5),
  tick: (rate) => precise(rate * 1e5),
};

export interface Indicator {
  input: IndicatorInput & { measure: Measure; age: number; basis: Basis };
  title: string;
  explanation: string;
  axis: Axis;
  yearLabel: string;
  /** Whether lower mortality tends to raise it. */
  isHigherBetter: boolean;
}

interface Description {
  title: string;
  explanation: string;
  axis: Axis;
  /** What the measure takes besides an age and a basis. */
  input?: IndicatorInput;
}

function annuity(address: Address, start: string): Description {
  const interest = address.number('interest') ?? DEFAULT_INTEREST_PERCENT;
  const payments = address.choice('payments', PAYMENTS);
  const deferredTo = address.number('deferredTo');
  const inArrears = address.text('inArrears') ? true : undefined;
  const paid = `${PAYMENTS[payments ?? 1].toLowerCase()} in ${inArrears ? 'arrears' : 'advance'}`;
  return {
    title: `value of an annuity ${deferredTo === undefined ? `from ${start}` : `at ${start}, deferred to age ${deferredTo}`}`,
    explanation: `What 1 a year for life, paid ${paid}, is worth at ${interest}% interest`,
    axis: { label: 'Present value', format: fixed(2) },
    input: {
      interest: interest / 100,
      paymentsPerYear: Number(payments) || undefined,
      inArrears,
      deferredTo,
    },
  };
}

function standardisedRate(address: Address, age: number): Description {
  const standard = address.choice('standard', STANDARDS) ?? 'WHO_2000';
  const toAge = address.number('toAge');
  const ages = toAge !== undefined ? ` at ages ${age}–${toAge - 1}` : age > 0 ? ` from age ${age}` : '';
  return {
    title: `age-standardised death rate${ages}`,
    explanation: `Deaths in a population with the ages of the ${STANDARDS[standard]}`,
    axis: PER_100_000,
    input: { standard, toAge },
  };
}

function describeMeasures(address: Address, age: number): Record<Measure, Description> {
  const start = age === 0 ? 'birth' : `age ${age}`;
  const from = age === 0 ? '' : ` from age ${age}`;
  const toAge = address.number('toAge') ?? (age < PENSION_AGE ? PENSION_AGE : age + 20);
  return {
    LIFE_EXPECTANCY: {
      title: `life expectancy at ${start}`,
      explanation: 'The years left to live, on average',
      axis: YEARS,
    },
    DEATH_RATE: {
      title: `death rate at age ${age}`,
      explanation: 'Deaths for each year lived at that age',
      axis: { label: 'Deaths per person-year (log scale)', format: significant, log: true },
    },
    STANDARDISED_RATE: standardisedRate(address, age),
    SURVIVAL: {
      title: `chance of living from ${start} to age ${toAge}`,
      explanation: 'The share who survive',
      axis: { label: 'Share surviving', format: percent(1), tick: percent() },
      input: { toAge },
    },
    ANNUITY: annuity(address, start),
    MEDIAN_AGE_AT_DEATH: {
      title: `median age at death${from}`,
      explanation: 'The age by which half have died',
      axis: YEARS,
    },
    MODAL_AGE_AT_DEATH: {
      title: `modal age at death${from}`,
      explanation: 'The age at which most adults die',
      axis: YEARS,
    },
    LIFE_DISPARITY: {
      title: `life disparity at ${start}`,
      explanation: 'The years of life lost for each death',
      axis: YEARS,
    },
    LIFESPAN_STANDARD_DEVIATION: {
      title: `standard deviation of lifespans${from}`,
      explanation: 'How widely the ages at death are spread',
      axis: YEARS,
    },
    LIFESPAN_GINI: {
      title: `Gini coefficient of lifespans${from}`,
      explanation: 'How unequal the ages at death are, from 0 to 1',
      axis: { label: 'Gini coefficient', format: fixed(3) },
    },
  };
}

export function readIndicator(address: Address, firstAge: number): Indicator {
  const measure = address.choice('measure', MEASURES) ?? 'LIFE_EXPECTANCY';
  const basis = address.choice('basis', BASES) ?? 'PERIOD';
  const age = address.number('age') ?? (measure === 'ANNUITY' ? Math.max(PENSION_AGE, firstAge) : firstAge);
  const { title, explanation, axis, input } = describeMeasures(address, age)[measure];
  const isCohort = basis === 'COHORT' && measure !== 'DEATH_RATE';
  const assumption = isCohort
    ? ', as death rates change over each generation’s life'
    : measure.endsWith('_RATE')
      ? ''
      : ', if the death rates of that year were to hold';
  return {
    input: { ...input, measure, age, basis },
    title: isCohort ? `Cohort ${title}` : title[0].toUpperCase() + title.slice(1),
    explanation: `${explanation}${assumption}.`,
    // In a CSV file, “Years” would stand next to “Year”.
    axis: axis === YEARS ? { ...axis, column: `${MEASURES[measure]} in years` } : axis,
    isHigherBetter: RISE_WITH_SURVIVAL.includes(measure),
    yearLabel: isCohort ? (age === 0 ? 'Year of birth' : `Year of reaching age ${age}`) : 'Year',
  };
}
