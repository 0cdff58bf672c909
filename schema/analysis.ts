// Why two figures differ, and how many more died than were expected.
import { ArgsType, Field, Float, ID, Int, ObjectType } from 'type-graphql';
import { WarningType } from './data.js';
import { about, bulk, optional } from './words.js';

@ArgsType()
export class DecompositionArgs {
  @Field(() => Int, about('The calendar year.')) year!: number;
  @Field(
    () => ID,
    optional('The id of the other population, which gets the same settings, unpooled. Default: this one.'),
  )
  against?: string | null;
  @Field(() => Int, optional('The other year. Default: the same.')) againstYear?: number | null;
  @Field(() => Int, optional("The age at which life expectancy is measured. Default: the series' first."))
  age?: number | null;
}

@ObjectType('Contribution', bulk("One age group's part in a difference of life expectancy."))
export class ContributionType {
  @Field(() => Int, about("The group's first age.")) age!: number;
  @Field(() => Int, optional('How many years it spans. Null for the last, open group.')) width!:
    number | null;
  @Field(() => Float, about('In years. Above zero where this side has the lower death rate.')) value!: number;
}

@ObjectType('Decomposition', about('A difference of period life expectancy, split by age.'))
export class DecompositionType {
  @Field(() => Float, about('This life expectancy minus the other.')) difference!: number;
  @Field(
    () => [ContributionType],
    about('For the age groups that both sides have. They add up to the difference.'),
  )
  contributions!: ContributionType[];
  @Field(
    () => [WarningType],
    about('What is doubtful about either life table, or about its series or forecast. The gravest first.'),
  )
  warnings!: WarningType[];
}

@ArgsType()
export class ExcessDeathsArgs {
  @Field(() => Int, optional("The first age of the youngest group to count. Default: the series' first."))
  minAge?: number | null;
  @Field(
    () => Int,
    optional("The first or last age of the oldest group to count. Default: the series' last."),
  )
  maxAge?: number | null;
}

@ObjectType('ExcessDeaths', about("One year's deaths, against those that a forecast expected."))
export class ExcessDeathsType {
  @Field(() => Int, about('The calendar year.')) year!: number;
  @Field(() => Float, about('The deaths that were counted.')) observed!: number;
  @Field(() => Float, about("The forecast's rates times the exposures that were observed."))
  expected!: number;
  @Field(() => Float, about('Observed minus expected.')) excess!: number;
  @Field(() => Float, about('The excess in percent of the expected: the P-score.')) percent!: number;
}
