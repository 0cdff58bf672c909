import { Field, Float, ID, InputType, Int, ObjectType } from 'type-graphql';
import type { ModelRequest } from '../src/engine/recipes/options.js';
import type { Adjustment, ErrorDistribution, FittingPeriod } from '../src/mortality/models/options.js';
import {
  AdjustmentEnum,
  ErrorDistributionEnum,
  FittingPeriodEnum,
  MethodEnum,
  TermKindEnum,
} from './enums.js';
import { PointType } from './surface.js';
import { about, optional } from './words.js';

@ObjectType('MethodInfo', about('What a method is, needs and accepts: enough to build a method picker.'))
export class MethodInfoType {
  @Field(() => MethodEnum, about('The value to ask for it by.')) method!: string;
  @Field(() => String, about('Its name in print.')) name!: string;
  @Field(() => String, about('What it does, in a sentence or two.')) summary!: string;
  @Field(() => String, about('Where it was published.')) citation!: string;
  @Field(
    () => Boolean,
    about('Whether, with its default options, it needs counts of deaths and people, and not only rates.'),
  )
  needsExposures!: boolean;
  @Field(() => [String], about('The fields of ModelOptions that it accepts.')) options!: string[];
  @Field(() => [String], about('The fields of ForecastOptions that it accepts.')) forecastOptions!: string[];
}

/** Makes the compiler ask for a field for each option. One that a request leaves out is undefined. */
type EveryOption = { [Name in keyof Required<ModelRequest>]: ModelRequest[Name] };

@InputType(
  about("Each is left out for the method's own default. One that the method does not accept is an error."),
)
export class ModelOptions implements EveryOption {
  @Field(() => AdjustmentEnum, optional("What each year's index is tuned to match."))
  adjust!: Adjustment | null | undefined;
  @Field(() => FittingPeriodEnum, optional('Which years the model learns from.'))
  period!: FittingPeriod | null | undefined;
  @Field(
    () => Int,
    optional('With period LINEAR, the chosen period is longer than this many years. Default: 20.'),
  )
  minPeriod!: number | null | undefined;
  @Field(() => Int, optional('The number of terms that pair an age pattern with an index over years.'))
  components!: number | null | undefined;
  @Field(() => ErrorDistributionEnum, optional('How deaths are taken to scatter around the model.'))
  errors!: ErrorDistribution | null | undefined;
  @Field(
    () => Int,
    optional(
      'Gives no weight to this many of the earliest and of the latest years of birth, which have few cells.',
    ),
  )
  clipCohorts!: number | null | undefined;
  @Field(
    () => Float,
    optional('For CBD_M8, the age at which the year of birth has no effect. Default: estimated.'),
  )
  pivotAge!: number | null | undefined;
  @Field(() => Float, optional('How much less each year weighs than the one after it, between 0 and 1.'))
  decay!: number | null | undefined;
  @Field(
    () => [ID],
    optional(
      "The populations fitted together with this one, which is always among them. Default: the country's two sexes, or its strata.",
    ),
  )
  group!: string[] | null | undefined;
  @Field(() => [MethodEnum], optional('The methods that ENSEMBLE combines.')) members!:
    string[] | null | undefined;
}

@ObjectType('Model', about('A method fitted to a series. Nothing is computed until a field needs it.'))
export class ModelType {}

@ObjectType(
  'Term',
  about('An age pattern b(x) times an index k(t) over years, or g(t-x) over years of birth.'),
)
export class TermType {
  @Field(() => String, about('Its symbol, such as k.')) name!: string;
  @Field(() => TermKindEnum, about('What its index runs over.')) kind!: string;
  @Field(() => [Float], about('How strongly each age of the series responds to the index.'))
  ageResponse!: number[];
  @Field(() => [PointType], about('Its value in each year, or year of birth. Null where that had no weight.'))
  index!: PointType[];
}

@ObjectType('Setting', about('An option as it was applied.'))
export class SettingType {
  @Field(() => String, about("The option's name.")) name!: string;
  @Field(() => String, about('Its value as text. A list is joined by commas.')) value!: string;
}

@ObjectType('Constant', about('A single fitted number.'))
export class ConstantType {
  @Field(() => String, about('What it is.')) name!: string;
  @Field(() => Float, about('Its value.')) value!: number;
}

@ObjectType('PeriodCandidate', about('One first year that the search for a fitting period tried.'))
export class PeriodCandidateType {
  @Field(() => Int, about('The first year of the period.')) firstYear!: number;
  @Field(() => Float, about("The model's mean deviance, or lack of fit, over that period."))
  baseDeviance!: number;
  @Field(() => Float, about('The same, with the index replaced by a straight line.')) linearDeviance!: number;
  @Field(() => Float, about('`linearDeviance` over `baseDeviance`. The smallest wins.')) ratio!: number;
}

@ObjectType('Diagnostics', about('How well a model fits. A figure is null where the method has none.'))
export class DiagnosticsType {
  @Field(() => Boolean, about('Whether the fitting reached its answer. If not, treat the results with care.'))
  converged!: boolean;
  @Field(() => Int, optional('The steps that the fitting took.')) iterations?: number;
  @Field(() => Int, about('The cells, by year and age, that it learned from.')) observations!: number;
  @Field(() => Float, optional("The number of free parameters, or a smoother's equivalent."))
  parameters?: number;
  @Field(() => Float, optional('The total lack of fit. Lower is better.')) deviance?: number;
  @Field(() => Float, optional('The log of the chance of the data under the model. Higher is better.'))
  logLikelihood?: number;
  @Field(
    () => Float,
    optional("Akaike's criterion: lack of fit plus a charge for each parameter. Lower is better."),
  )
  aic?: number;
  @Field(() => Float, optional('The Bayesian criterion: like `aic`, with a higher charge. Lower is better.'))
  bic?: number;
  @Field(() => Float, optional('The deviance for each spare observation. Near 1 where only chance is left.'))
  dispersion?: number;
  @Field(
    () => [Float],
    optional('For each term, the share from 0 to 1 of the change in log rates that it explains.'),
  )
  varianceExplained?: number[];
  @Field(() => [Int], optional('The years that a robust method set aside.')) outlierYears?: number[];
  @Field(() => [PeriodCandidateType], optional('With period LINEAR, each first year that was tried.'))
  periodSearch?: PeriodCandidateType[];
}
