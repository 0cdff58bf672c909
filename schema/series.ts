import { ArgsType, Field, ID, InputType, Int, ObjectType } from 'type-graphql';
import type {
  AgeGrouping,
  Fill,
  InfantRule,
  MortalityLaw,
  OutlierRule,
  Separation,
  ShockRule,
  Smoothing,
} from '../src/mortality/series/series.js';
import { AgeGroupType } from './data.js';
import {
  AgeGroupingEnum,
  FillEnum,
  InfantRuleEnum,
  MortalityLawEnum,
  OutlierRuleEnum,
  SeparationEnum,
  ShockRuleEnum,
  SmoothingEnum,
} from './enums.js';
import { about, optional, withDefault } from './words.js';

@InputType(about("Replaces the oldest ages' death rates, which rest on few people, by a fitted formula."))
export class ClosingInput {
  @Field(() => MortalityLawEnum, about('The formula.')) law!: MortalityLaw;
  @Field(() => Int, withDefault(80, 'The youngest age that it is fitted to.')) fitFrom!: number;
  @Field(
    () => Int,
    optional(
      'The youngest age that it replaces. Default: the first from 80 to 95 with 100 deaths or fewer, as at the Human Mortality Database.',
    ),
  )
  replaceFrom?: number | null;
}

@ArgsType()
@InputType(
  about(
    'How data are prepared. The steps apply in this order: years, pooling, closing, ages, shocks, outliers, fill, smoothing.',
  ),
)
export class SeriesInput {
  @Field(
    () => Int,
    optional(
      'The first year. Default: the first with data. Years and ages beyond the data are cut, with a warning.',
    ),
  )
  from?: number | null;
  @Field(() => Int, optional('The last year. Default: the last with data.')) to?: number | null;
  @Field(() => Int, optional('The youngest age. Default: the youngest with data.')) minAge?: number | null;
  @Field(
    () => Int,
    optional(
      "The oldest age. Default: 100, or the data's last if that is lower. With `closing`: 110, and up to 130.",
    ),
  )
  maxAge?: number | null;
  @Field(
    () => Boolean,
    withDefault(true, 'True pools all ages above `maxAge` into the last group; false drops them.'),
  )
  openAge!: boolean;
  @Field(() => AgeGroupingEnum, withDefault('AS_STORED', 'How ages are grouped.')) ageGroups!: AgeGrouping;
  @Field(() => [ID], optional('The ids of further populations whose deaths and exposures are added.'))
  pooledWith?: string[] | null;
  @Field(
    () => [Int],
    optional('Years, such as those of a war or a pandemic, that stay visible but that no model learns from.'),
  )
  excludeYears?: number[] | null;
  @Field(() => OutlierRuleEnum, withDefault('KEEP', 'What to do with rates that look like mistakes.'))
  outliers!: OutlierRule;
  @Field(() => FillEnum, withDefault('NONE', 'How zero and missing rates are replaced.')) fill!: Fill;
  @Field(() => ClosingInput, optional("Replaces the oldest ages' rates by a fitted formula."))
  closing?: ClosingInput | null;
  @Field(() => SmoothingEnum, withDefault('NONE', 'How random noise is taken out.')) smoothing!: Smoothing;
  @Field(
    () => InfantRuleEnum,
    withDefault('COALE_DEMENY', 'Holds for every life table of this series, its models and its forecasts.'),
  )
  infantRule!: InfantRule;
  @Field(
    () => SeparationEnum,
    withDefault(
      'GRADED',
      'For grouped ages. Holds for every life table of this series, its models and its forecasts.',
    ),
  )
  separation!: Separation;
  @Field(() => ShockRuleEnum, withDefault('KEEP', 'What to do with the years in `Series.shockYears`.'))
  shocks!: ShockRule;
  @Field(
    () => Int,
    withDefault(
      1,
      "An odd number. Each year's deaths and exposures are added to its neighbours', as offices do for small areas. The first and last years, whose window is incomplete, are null. Such a series has no model.",
    ),
  )
  poolYears!: number;
  @Field(
    () => Int,
    optional(
      'The number of the revision to use. Default: the newest. Other populations are then read as they stood at that time.',
    ),
  )
  revision?: number | null;
}

@ObjectType(
  'Series',
  about("A population's data by year and age, prepared for use. Nothing is computed until a field needs it."),
)
export class SeriesType {
  @Field(() => [AgeGroupType], about('Its age groups, youngest first.')) ages!: AgeGroupType[];
}
