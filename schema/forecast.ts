import { ArgsType, Field, Float, InputType, Int, ObjectType } from 'type-graphql';
import type { ProcessKind } from '../src/math/time-series/process.js';
import type { JumpOff, Uncertainty } from '../src/mortality/models/options.js';
import { JumpOffEnum, TimeSeriesKindEnum, UncertaintyEnum } from './enums.js';
import { ModelType } from './model.js';
import { about, bulk, optional, withDefault } from './words.js';

@InputType(about('How an index is carried into the future.'))
export class TimeSeriesInput {
  @Field(() => TimeSeriesKindEnum, about('The kind of process.')) kind!: ProcessKind;
  @Field(() => Int, optional('For ARIMA: how many past values it remembers, up to 10. Default: 0.')) p?:
    number | null;
  @Field(
    () => Int,
    optional('For ARIMA: 0 models the index, 1 its changes, 2 the changes of those. Default: 0.'),
  )
  d?: number | null;
  @Field(() => Int, optional('For ARIMA: how many past shocks it remembers, up to 10. Default: 0.')) q?:
    number | null;
  @Field(
    () => Boolean,
    optional('For ARIMA: whether it has a mean, where d is 0, or a drift, where d is 1. Default: true.'),
  )
  constant?: boolean | null;
}

@InputType(
  about("Each is left out for the method's own default. One that the method does not accept is an error."),
)
export class ForecastOptions {
  @Field(() => JumpOffEnum, optional('The rates that the forecast starts from.')) jumpOff?: JumpOff | null;
  @Field(() => TimeSeriesInput, optional('How the indexes over calendar years are carried on.'))
  periodIndex?: TimeSeriesInput | null;
  @Field(() => TimeSeriesInput, optional('How the index over years of birth is carried on.'))
  cohortIndex?: TimeSeriesInput | null;
  @Field(
    () => TimeSeriesInput,
    optional("How a population's departures from its group are carried on. It must return to a mean."),
  )
  deviationIndex?: TimeSeriesInput | null;
  @Field(
    () => [UncertaintyEnum],
    optional('The sources of uncertainty that intervals and simulations include.'),
  )
  uncertainty?: Uncertainty[] | null;
  @Field(
    () => Float,
    optional(
      'Where the series ends in a shock, the share of it that is left after each further year: 0 ends it at once, 1 keeps it for good.',
    ),
  )
  shockPersistence?: number | null;
  @Field(
    () => Float,
    optional(
      'The yearly fall in death rates at ages 25-75 that the forecast tends to, from -0.02 to 0.05: 0.015 is 1.5%. Other ages keep their proportion to it.',
    ),
  )
  longTermImprovement?: number | null;
}

@ArgsType()
export class ForecastArgs {
  @Field(() => Int, optional('How many years ahead. Default: 50. Give this or `to`.')) horizon?:
    number | null;
  @Field(() => Int, optional('The last year to forecast.')) to?: number | null;
  @Field(() => ForecastOptions, optional("Left out, the method's own defaults."))
  options?: ForecastOptions | null;
}

@ArgsType()
export class LevelArgs {
  @Field(
    () => Float,
    withDefault(80, 'The chance that the interval holds the outcome, as a percentage from 50 to 99.9.'),
  )
  level!: number;
}

@ObjectType('Forecast', about('A model carried into the future. Nothing is computed until a field needs it.'))
export class ForecastType {
  @Field(() => ModelType, about('The model that it comes from.')) model!: ModelType;
}

@ObjectType(
  'Estimate',
  bulk(
    "One year's forecast. Bounds cost nothing until selected; those with no formula come from the default simulation.",
  ),
)
export class EstimateType {
  @Field(() => Int, about('The calendar year, or for a cohort term the year of birth.')) year!: number;
  @Field(() => Float, about('The central forecast.')) value!: number;
}

@ObjectType('Coefficient', about("One estimated number of an index's process."))
export class CoefficientType {
  @Field(() => String, about('Such as drift, mean, ar1, ma1, d or alpha.')) name!: string;
  @Field(() => Float, about('The estimate.')) value!: number;
  @Field(() => Float, optional('Its likely error. Null where that cannot be told.')) standardError!:
    number | null;
}

@ObjectType('IndexForecast', about("A term's index, carried into the future."))
export class IndexForecastType {
  @Field(() => String, about("The term's name.")) name!: string;
  @Field(() => String, about('The process that carries it on, such as ARIMA(1,1,0) with drift.'))
  process!: string;
  @Field(() => [CoefficientType], about("The process's estimated numbers.")) coefficients!: CoefficientType[];
  @Field(() => Float, about("The variance of one year's shock.")) innovationVariance!: number;
  @Field(() => Float, optional("Akaike's criterion, for comparing processes on one index. Lower is better."))
  aic!: number | null;
  @Field(
    () => Float,
    optional('The Bayesian criterion, which charges more for each coefficient. Lower is better.'),
  )
  bic!: number | null;
  @Field(() => [EstimateType], about('Its future values.')) points!: EstimateType[];
}
