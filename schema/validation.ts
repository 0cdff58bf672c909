import { Field, Float, ID, InputType, Int, ObjectType } from 'type-graphql';
import { MethodEnum } from './enums.js';
import { ForecastOptions } from './forecast.js';
import { IndicatorInput, STANDARD_INDICATOR } from './life-table.js';
import { ModelOptions } from './model.js';
import { RunType } from './run.js';
import { SeriesInput } from './series.js';
import { about, bulk, optional, withDefault } from './words.js';

@InputType(about('One way to forecast, to be tried in a validation.'))
export class ModelInput {
  @Field(() => MethodEnum, about('The method.')) method!: string;
  @Field(() => ModelOptions, optional('How it is fitted.')) options?: ModelOptions | null;
  @Field(() => ForecastOptions, optional('How it is carried on.')) forecast?: ForecastOptions | null;
  @Field(() => String, optional('Names it in the results, so each must differ. Default: the method.'))
  label?: string | null;
}

@InputType(
  about(
    'A grid of populations, models and jump-off years. Each cell forecasts from its jump-off year, blind to all later data.',
  ),
)
export class ValidationInput {
  @Field(() => [ID], about('The ids of the populations, such as DNK:FEMALE.')) populations!: string[];
  @Field(() => SeriesInput, optional("How each population's data are prepared.")) series?: SeriesInput | null;
  @Field(() => [ModelInput], about('The ways to forecast.')) models!: ModelInput[];
  @Field(() => Int, optional("The years in each fit. Left out, every fit starts in the series' first year."))
  baseLength?: number | null;
  @Field(() => Int, about('How many years ahead each cell forecasts.')) horizon!: number;
  @Field(
    () => Int,
    optional(
      'The earliest year to forecast from. Default: the first with `baseLength` years, or else 20, behind it.',
    ),
  )
  firstJumpOff?: number | null;
  @Field(
    () => Int,
    optional(
      'The latest. Default: the last with a whole horizon observed. A later one is scored on the years that there are.',
    ),
  )
  lastJumpOff?: number | null;
  @Field(() => Int, withDefault(1, 'The years between jump-offs.')) step!: number;
  @Field(() => IndicatorInput, withDefault(STANDARD_INDICATOR, 'What is scored.')) indicator!: IndicatorInput;
  @Field(() => Float, withDefault(80, 'The intervals to score, as a percentage from 50 to 99.9.'))
  level!: number;
  @Field(
    () => Int,
    withDefault(1000, "The paths behind each cell's intervals. 0 scores the central forecasts only."),
  )
  paths!: number;
  @Field(() => Int, withDefault(1, 'Another seed gives other random numbers.')) seed!: number;
}

@ObjectType('ValidationPoint', bulk('One forecast year, held against what happened.'))
export class ValidationPointType {
  @Field(() => Int, about('The calendar year.')) year!: number;
  @Field(() => Int, about('The years since the jump-off.')) horizon!: number;
  @Field(() => Float, about('The indicator from the observed rates, with no fill or smoothing.'))
  observed!: number;
  @Field(() => Float, about('The central forecast.')) forecast!: number;
  @Field(() => Float, optional("The interval's lower end. Null where `paths` is 0.")) lower!: number | null;
  @Field(() => Float, optional("The interval's upper end. Null where `paths` is 0.")) upper!: number | null;
}

@ObjectType('ValidationCell', bulk('One population, forecast by one model from one year.'))
export class ValidationCellType {
  @Field(() => String, about("The model's label.")) model!: string;
  @Field(() => Int, about('The first year that the model was given.')) firstYear!: number;
  @Field(() => Int, about('The last year that it was given.')) jumpOff!: number;
  @Field(() => String, optional('Why this cell could not be computed. The others go on.')) failure!:
    string | null;
  @Field(() => [ValidationPointType], about('One for each later year that was observed and is not excluded.'))
  points!: ValidationPointType[];
}

@ObjectType(
  'Score',
  bulk(
    'How good a group of forecasts was. Keys that were not grouped by are null, as are figures with no points behind them.',
  ),
)
export class ScoreType {
  @Field(() => String, optional("The model's label.")) model!: string | null;
  @Field(() => Int, optional('The years ahead.')) horizon!: number | null;
  @Field(() => Int, optional('The year forecast from.')) jumpOff!: number | null;
  @Field(() => Int, about('The points scored.')) count!: number;
  @Field(() => Int, about('The cells that could not be computed.')) failedCells!: number;
  @Field(() => Float, optional('The mean of forecast minus observed. Below 0, forecasts were too low.'))
  meanError!: number | null;
  @Field(() => Float, optional('The mean size of an error.')) meanAbsoluteError!: number | null;
  @Field(() => Float, optional('Like the mean size of an error, but large ones weigh more.'))
  rootMeanSquaredError!: number | null;
  @Field(() => Float, optional('The mean size of an error, in percent of the observed value.'))
  meanAbsolutePercentageError!: number | null;
  @Field(
    () => Float,
    optional('The share, 0 to 1, of observations inside the interval. It should be near `level`.'),
  )
  coverage!: number | null;
  @Field(
    () => Float,
    optional("Winkler's score: the interval's width, plus a penalty for each miss. Lower is better."),
  )
  intervalScore!: number | null;
  @Field(
    () => Float,
    optional(
      'The mean size of the error in log death rates, over all ages whose observed rate is above zero.',
    ),
  )
  logRateMeanAbsoluteError!: number | null;
  @Field(
    () => Float,
    optional('The share, 0 to 1, of those observed rates that lie inside their own intervals.'),
  )
  rateCoverage!: number | null;
}

@ObjectType('Validation', about('Forecasts made from past years, held against what happened.'))
export class ValidationType {}

@ObjectType('ValidationUpdate', about('A validation as it stands.'))
export class ValidationUpdateType {
  @Field(() => RunType, about('Its progress.')) run!: RunType;
  @Field(
    () => [ValidationCellType],
    about(
      'The cells that this subscription has not had yet. Each arrives exactly once. A client that reconnects has a new subscription, and gets them all again: tell them apart by `id`.',
    ),
  )
  cells!: ValidationCellType[];
  @Field(() => ValidationType, about('All cells so far.')) validation!: ValidationType;
}
