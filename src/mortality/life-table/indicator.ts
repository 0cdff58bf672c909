import { InputError } from '../../common/input-error.js';
import { vector } from '../../math/vectors.js';
import { type AgeGroup, agePosition, hasSingleAges } from '../ages.js';
import { hasData, type Surface } from '../population.js';
import { type Measure, type MeasureInputs, MEASURES } from './measure-table.js';
import type { TableShape } from './separation.js';
import { checkStandardAge } from './standardised-rate.js';

export type { Measure };
export type LifeTableBasis = 'PERIOD' | 'COHORT';

/** One number a year, read from that year's life table. */
export interface Indicator extends MeasureInputs {
  measure: Measure;
  age: number;
  basis: LifeTableBasis;
}

export type IndicatorRequest = { [Field in keyof Indicator]?: Indicator[Field] | null };

const NO_INPUTS: Record<keyof MeasureInputs, null> = {
  toAge: null,
  interest: null,
  standard: null,
  paymentsPerYear: null,
  inArrears: null,
  deferredTo: null,
};
const OLDEST_AGE = 150;

export function checkCohortAges(ages: AgeGroup[]): void {
  if (hasSingleAges(ages)) return;
  throw new InputError(
    'basis: a COHORT table follows people year by year, so it needs single ages, and these are grouped. Use ageGroups: SINGLE, or basis: PERIOD.',
  );
}

const takes = (measure: Measure, input: string): boolean =>
  input in { ...MEASURES[measure].needs, ...MEASURES[measure].defaults };

/** The measure's own inputs, with their defaults. It refuses those that the measure lacks or has no use for. */
function resolveInputs(measure: Measure, request: IndicatorRequest): MeasureInputs {
  const { needs, defaults } = MEASURES[measure];
  const entries = (Object.keys(NO_INPUTS) as (keyof MeasureInputs)[]).map((input) => {
    const given = request[input] ?? null;
    if (given === null && needs?.[input]) throw new InputError(`${measure} needs ${input}: ${needs[input]}.`);
    if (given !== null && !takes(measure, input)) {
      const owners = (Object.keys(MEASURES) as Measure[]).filter((each) => takes(each, input)).join(' and ');
      throw new InputError(`${input} belongs to ${owners}, and ${measure} has no use for it. Leave it out.`);
    }
    return [input, given ?? defaults?.[input] ?? null];
  });
  return Object.fromEntries(entries) as MeasureInputs;
}

/** Fills in the defaults, and makes the checks that need no data. `firstAge` is the default age. */
export function checkedIndicator(request: IndicatorRequest, firstAge: number): Indicator {
  const [measure, age] = [request.measure ?? 'LIFE_EXPECTANCY', request.age ?? firstAge];
  const inputs = resolveInputs(measure, request);
  const { toAge, interest, standard, paymentsPerYear, deferredTo } = inputs;
  if (age < 0 || age > OLDEST_AGE)
    throw new InputError(`age is ${age}. Give an age from 0 to ${OLDEST_AGE}.`);
  if (toAge !== null && (toAge <= age || toAge > OLDEST_AGE)) {
    throw new InputError(`toAge is ${toAge}. Give an age above ${age}, and ${OLDEST_AGE} at most.`);
  }
  if (deferredTo !== null && (deferredTo < age || deferredTo > OLDEST_AGE)) {
    throw new InputError(`deferredTo is ${deferredTo}. Give an age from ${age} to ${OLDEST_AGE}.`);
  }
  if (interest !== null && !(interest >= -0.05 && interest < 1)) {
    throw new InputError(`interest is ${interest}. Give a yearly rate from -0.05 to below 1: 0.02 is 2%.`);
  }
  if (paymentsPerYear !== null && (paymentsPerYear < 1 || paymentsPerYear > 365)) {
    throw new InputError(
      `paymentsPerYear is ${paymentsPerYear}. Give a number from 1 to 365: 12 is monthly.`,
    );
  }
  if (standard) checkStandardAge('age', age, standard);
  if (standard && toAge !== null) checkStandardAge('toAge', toAge, standard);
  return { measure, age, ...inputs, basis: request.basis ?? 'PERIOD' };
}

/** As `checkedIndicator`, and checks the request against the ages that it will be read from. */
export function resolveIndicator(request: IndicatorRequest, ages: AgeGroup[]): Indicator {
  const position = agePosition(ages, request.age ?? ages[0].age, 'age');
  const indicator = checkedIndicator(request, ages[0].age);
  const { basis, standard, toAge } = indicator;
  if (basis === 'COHORT') checkCohortAges(ages.slice(position));
  if (standard && toAge !== null) checkStandardAge('toAge', toAge, standard, ages);
  return indicator;
}

/** How many years after its own an indicator reads. */
export function yearsBeyond({ measure, age, toAge, basis }: Indicator, ages: AgeGroup[]): number {
  if (basis === 'PERIOD' || measure === 'DEATH_RATE') return 0;
  return Math.min(ages[ages.length - 1].age, (toAge ?? Infinity) - 1) - age;
}

/** Fills `into` with age `x + k` of year `t + k`. False where one of those years is not there. */
export function readDiagonal(rates: Surface, t: number, x: number, into: Float64Array): boolean {
  if (t + into.length > rates.length) return false;
  for (let k = 0; k < into.length; k++) {
    into[k] = rates[t + k][x + k];
    if (Number.isNaN(into[k]) && !hasData(rates[t + k])) return false;
  }
  return true;
}

/** Gives the indicator of the year at position `t`, or NaN where the rates do not reach. */
export function indicatorReader(
  shape: TableShape,
  indicator: Indicator,
  exposures: Surface | null = null,
): (rates: Surface, t: number) => number {
  const x = agePosition(shape.ages, indicator.age, 'age');
  const { reader } = MEASURES[indicator.measure];
  if (indicator.basis === 'PERIOD') {
    const read = reader(shape, x, indicator);
    return (rates, t) => read(rates[t], exposures?.[t]);
  }
  const diagonal = new Float64Array(yearsBeyond(indicator, shape.ages) + 1);
  const read = reader({ ...shape, ages: shape.ages.slice(x, x + diagonal.length) }, 0, indicator);
  return (rates, t) => (readDiagonal(rates, t, x, diagonal) ? read(diagonal) : NaN);
}

/** The indicator of each of the first `years` years. Only a standardised rate reads `exposures`. */
export function indicatorValues(
  shape: TableShape,
  rates: Surface,
  indicator: Indicator,
  years: number = rates.length,
  exposures: Surface | null = null,
): Float64Array {
  const read = indicatorReader(shape, indicator, exposures);
  return vector(years, (t) => read(rates, t));
}
