import { ArgsType, Field, Float, InputType, Int, ObjectType } from 'type-graphql';
import type {
  Indicator,
  IndicatorRequest,
  LifeTableBasis,
  Measure,
} from '../src/mortality/life-table/indicator.js';
import type { StandardPopulation } from '../src/mortality/life-table/standard-populations.js';
import { WarningType } from './data.js';
import { BasisEnum, MeasureEnum, StandardPopulationEnum } from './enums.js';
import { about, bulk, optional, withDefault } from './words.js';

@ObjectType('LifeTableRow', bulk('One age group of a life table. The names are those that demographers use.'))
export class LifeTableRowType {
  @Field(() => Int, about("The group's first age.")) age!: number;
  @Field(() => Int, optional('How many years it spans. Null for the last, open group.')) width!:
    number | null;
  @Field(() => Float, about('The death rate: deaths for each person-year lived.')) mx!: number;
  @Field(() => Float, about('The years lived in the group by those who die in it, on average.')) ax!: number;
  @Field(() => Float, about('The chance of dying in the group, for someone who enters it.')) qx!: number;
  @Field(() => Float, about('The number who reach it, out of the radix.')) lx!: number;
  @Field(() => Float, about('The number who die in it.')) dx!: number;
  @Field(() => Float, about('The person-years lived in it.')) Lx!: number;
  @Field(() => Float, about('The person-years lived in it and in all older groups.')) Tx!: number;
  @Field(() => Float, about('Life expectancy: the years left to someone who reaches it, on average.'))
  ex!: number;
}

@ObjectType(
  'LifeTable',
  about('Follows an imaginary group of people through life, under a set of death rates.'),
)
export class LifeTableType {
  @Field(() => BasisEnum, about('Which death rates it follows.')) basis!: string;
  @Field(
    () => Int,
    about("Its calendar year; for a cohort, the year in which it reaches the first row's age."),
  )
  year!: number;
  @Field(() => [LifeTableRowType], about('One for each age group, up to an open one.'))
  rows!: LifeTableRowType[];
  @Field(
    () => [WarningType],
    about(
      'Where it had to supply rates that the data lack, and what is doubtful about it, the gravest first.',
    ),
  )
  warnings!: WarningType[];
}

@ArgsType()
export class LifeTableArgs {
  @Field(
    () => Int,
    about('The calendar year. With basis COHORT, the year in which the cohort reaches `fromAge`.'),
  )
  year!: number;
  @Field(() => BasisEnum, withDefault('PERIOD', 'Which death rates it follows.')) basis!: LifeTableBasis;
  @Field(() => Int, optional("The first row's age. Default: the series' first.")) fromAge?: number | null;
  @Field(() => Float, withDefault(100000, 'The number alive at the first age.')) radix!: number;
}

@ArgsType()
export class YearsArgs {
  @Field(
    () => [Int],
    optional(
      'Only these years, in this order. It picks from the result, and never changes a fit. Default: all.',
    ),
  )
  years?: number[] | null;
}

@ArgsType()
export class LifeExpectancyArgs extends YearsArgs {
  @Field(() => Int, optional("The age at which it is measured. Default: the series' first, usually birth."))
  age?: number | null;
  @Field(() => BasisEnum, withDefault('PERIOD', 'Which death rates it follows.')) basis!: LifeTableBasis;
}

@InputType(about("One number a year, read from that year's life table. Left empty, it is life expectancy."))
export class IndicatorInput implements IndicatorRequest {
  @Field(() => MeasureEnum, withDefault('LIFE_EXPECTANCY', 'What is read.')) measure!: Measure;
  @Field(() => Int, optional("The age that it starts from. Default: the series' first.")) age?: number | null;
  @Field(
    () => Int,
    optional(
      'For SURVIVAL, which needs it: the age to be reached. For STANDARDISED_RATE: the first age left out, as 75 for deaths under 75.',
    ),
  )
  toAge?: number | null;
  @Field(() => Float, optional('A yearly rate: 0.02 is 2%. ANNUITY needs it, and no other measure takes it.'))
  interest?: number | null;
  @Field(() => StandardPopulationEnum, optional('For STANDARDISED_RATE. Default: WHO_2000.'))
  standard?: StandardPopulation | null;
  @Field(() => Int, optional("For ANNUITY: the year's 1 is paid in this many equal parts. Default: 1."))
  paymentsPerYear?: number | null;
  @Field(
    () => Boolean,
    optional('For ANNUITY: each part is paid at the end of its period. Default: at its start.'),
  )
  inArrears?: boolean | null;
  @Field(() => Int, optional('For ANNUITY: the age at which payments begin. It is still valued at `age`.'))
  deferredTo?: number | null;
  @Field(() => BasisEnum, withDefault('PERIOD', 'Which death rates it follows.')) basis!: LifeTableBasis;
}

export const STANDARD_INDICATOR: IndicatorInput = { measure: 'LIFE_EXPECTANCY', basis: 'PERIOD' };

@ObjectType('Indicator', about('An indicator as it was applied, defaults included.'))
export class IndicatorType implements Record<keyof Indicator, unknown> {
  @Field(() => MeasureEnum, about('What is read.')) measure!: string;
  @Field(() => Int, about('The age that it starts from.')) age!: number;
  @Field(() => Int, optional('For SURVIVAL and STANDARDISED_RATE, the age at which it ends.')) toAge!:
    number | null;
  @Field(() => Float, optional('For ANNUITY, the yearly rate of interest.')) interest!: number | null;
  @Field(() => StandardPopulationEnum, optional('For STANDARDISED_RATE, the standard population.'))
  standard!: string | null;
  @Field(() => Int, optional('For ANNUITY, the payments in a year.')) paymentsPerYear!: number | null;
  @Field(() => Boolean, optional('For ANNUITY, whether each is paid at the end of its period.')) inArrears!:
    boolean | null;
  @Field(() => Int, optional('For a deferred ANNUITY, the age at which payments begin.')) deferredTo!:
    number | null;
  @Field(() => BasisEnum, about('Which death rates it follows.')) basis!: string;
}
