import { Field, Float, ID, InputType, Int, ObjectType } from 'type-graphql';
import { PopulationType, WarningType } from './data.js';
import { IndicatorInput, STANDARD_INDICATOR } from './life-table.js';
import { RunType } from './run.js';
import { PopulationFilterInput } from './search.js';
import { SeriesInput } from './series.js';
import { ModelInput } from './validation.js';
import { about, bulk, optional, withDefault } from './words.js';

@InputType(about('One indicator for many populations, in chosen years. Give `populations` or `where`.'))
export class ComparisonInput {
  @Field(() => [ID], optional('The ids of the populations, such as DNK:FEMALE.')) populations?:
    string[] | null;
  @Field(() => PopulationFilterInput, optional('Picks the populations. Left empty, it takes all.'))
  where?: PopulationFilterInput | null;
  @Field(() => SeriesInput, optional("How each population's data are prepared.")) series?: SeriesInput | null;
  @Field(
    () => ModelInput,
    optional(
      "Serves the years after each population's last. Left out, those are null. Its label names it in the CSV.",
    ),
  )
  model?: ModelInput | null;
  @Field(() => IndicatorInput, withDefault(STANDARD_INDICATOR, 'What is compared.'))
  indicator!: IndicatorInput;
  @Field(() => [Int], about('Observed or future calendar years.')) years!: number[];
}

@ObjectType('ComparisonPoint', bulk("One population's figure in one year."))
export class ComparisonPointType {
  @Field(() => Int, about('The calendar year.')) year!: number;
  @Field(
    () => Float,
    optional("Null where there are neither data nor a forecast. The row's warnings say so."),
  )
  value!: number | null;
  @Field(() => Boolean, about('Whether it comes from the model.')) isForecast!: boolean;
  @Field(
    () => Int,
    optional(
      "1 for the year's highest value. Ties share a rank. While a run goes on, it is among the rows so far.",
    ),
  )
  rank!: number | null;
}

@ObjectType('ComparisonRow', bulk('One population in a comparison.'))
export class ComparisonRowType {
  @Field(() => PopulationType, about('Whose figures it holds.')) population!: object;
  @Field(() => String, optional('Why it has no points. The other rows go on.')) failure!: string | null;
  @Field(
    () => [WarningType],
    about(
      'Those of its observed figures, and of its forecast with its model and series. The gravest come first.',
    ),
  )
  warnings!: WarningType[];
}

@ObjectType('Comparison', about('One figure for many populations.'))
export class ComparisonType {}

@ObjectType('ComparisonUpdate', about('A comparison as it stands.'))
export class ComparisonUpdateType {
  @Field(() => RunType, about('Its progress.')) run!: RunType;
  @Field(
    () => [ComparisonRowType],
    about('The rows that this listener has not had yet. Each arrives exactly once.'),
  )
  rows!: ComparisonRowType[];
  @Field(() => ComparisonType, about('All rows so far.')) comparison!: ComparisonType;
}
