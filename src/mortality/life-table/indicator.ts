import { InputError } from '../../common/input-error.js';
import { vector } from '../../math/vectors.js';
import { type AgeGroup, agePosition, hasSingleAges } from '../ages.js';
import { hasData, type Surface } from '../population.js';
import { columnBuilder, expectancyReader } from './columns.js';
import { annuity, lifeDisparity, survival } from './measures.js';
import type { TableShape } from './separation.js';

export const BASES = ['PERIOD', 'COHORT'] as const;
export const MEASURES = ['LIFE_EXPECTANCY', 'DEATH_RATE', 'SURVIVAL', 'ANNUITY', 'LIFE_DISPARITY'] as const;
export type LifeTableBasis = (typeof BASES)[number];
export type Measure = (typeof MEASURES)[number];

/** One number a year, read from that year's life table. */
export interface Indicator {
  measure: Measure;
  age: number;
  toAge: number | null;
  interest: number | null;
  basis: LifeTableBasis;
}

export type IndicatorRequest = { [Field in keyof Indicator]?: Indicator[Field] | null };

export function checkCohortAges(ages: AgeGroup[]): void {
  if (hasSingleAges(ages)) return;
  throw new InputError(
    'basis: a COHORT table follows people year by year, so it needs single ages, and these are grouped. Use ageGroups: SINGLE, or basis: PERIOD.',
  );
}

function checkBelongs(
  argument: string,
  value: number | null,
  owner: Measure,
  measure: Measure,
  hint: string,
): void {
  if (value === null && measure === owner) throw new InputError(`${owner} needs ${argument}: ${hint}.`);
  if (value !== null && measure !== owner) {
    throw new InputError(`${argument} belongs to ${owner}, and ${measure} has no use for it. Leave it out.`);
  }
}

/** Fills in the defaults, and checks the request against the ages that it will be read from. */
export function resolveIndicator(request: IndicatorRequest, ages: AgeGroup[]): Indicator {
  const measure = request.measure ?? 'LIFE_EXPECTANCY';
  const age = request.age ?? ages[0].age;
  const [toAge, interest, basis] = [
    request.toAge ?? null,
    request.interest ?? null,
    request.basis ?? 'PERIOD',
  ];
  const position = agePosition(ages, age, 'age');
  if (basis === 'COHORT') checkCohortAges(ages.slice(position));
  checkBelongs('toAge', toAge, 'SURVIVAL', measure, 'the age to be reached');
  checkBelongs('interest', interest, 'ANNUITY', measure, 'a yearly rate, such as 0.02 for 2%');
  if (toAge !== null && (toAge <= age || toAge > 150)) {
    throw new InputError(`toAge is ${toAge}. Give an age above ${age}, and 150 at most.`);
  }
  if (interest !== null && !(interest >= -0.05 && interest < 1)) {
    throw new InputError(`interest is ${interest}. Give a yearly rate from -0.05 to below 1: 0.02 is 2%.`);
  }
  return { measure, age, toAge, interest, basis };
}

/** How many years after its own an indicator reads. */
export function yearsBeyond({ measure, age, toAge, basis }: Indicator, ages: AgeGroup[]): number {
  if (basis === 'PERIOD' || measure === 'DEATH_RATE') return 0;
  return Math.min(ages[ages.length - 1].age, (toAge ?? Infinity) - 1) - age;
}

/** Reads the measure, at the age in position `x`, from one schedule of rates. */
function measureReader(
  shape: TableShape,
  { measure, toAge, interest }: Indicator,
  x: number,
): (rates: Float64Array) => number {
  if (measure === 'DEATH_RATE') return (rates) => rates[x];
  if (measure === 'LIFE_EXPECTANCY') return expectancyReader(shape, x);
  const build = columnBuilder(shape);
  return (rates) => {
    const table = build(rates);
    if (!table) return NaN;
    if (measure === 'SURVIVAL') return survival(table, x, toAge ?? Infinity);
    return measure === 'ANNUITY' ? annuity(table, x, interest ?? 0) : lifeDisparity(table, x);
  };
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
): (rates: Surface, t: number) => number {
  const x = agePosition(shape.ages, indicator.age, 'age');
  if (indicator.basis === 'PERIOD') {
    const read = measureReader(shape, indicator, x);
    return (rates, t) => read(rates[t]);
  }
  const diagonal = new Float64Array(yearsBeyond(indicator, shape.ages) + 1);
  const read = measureReader({ ...shape, ages: shape.ages.slice(x, x + diagonal.length) }, indicator, 0);
  return (rates, t) => (readDiagonal(rates, t, x, diagonal) ? read(diagonal) : NaN);
}

/** The indicator of each of the first `years` years. */
export function indicatorValues(
  shape: TableShape,
  rates: Surface,
  indicator: Indicator,
  years: number = rates.length,
): Float64Array {
  const read = indicatorReader(shape, indicator);
  return vector(years, (t) => read(rates, t));
}
