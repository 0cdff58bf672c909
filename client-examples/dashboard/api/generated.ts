// Written by `npm run generate` from the schema and operations/*.graphql. Do not edit.
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
export type Maybe<T> = T | null;
export type InputMaybe<T> = Maybe<T>;
export type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
export type MakeOptional<T, K extends keyof T> = Omit<T, K> & { [SubKey in K]?: Maybe<T[SubKey]> };
export type MakeMaybe<T, K extends keyof T> = Omit<T, K> & { [SubKey in K]: Maybe<T[SubKey]> };
export type MakeEmpty<T extends { [key: string]: unknown }, K extends keyof T> = { [_ in K]?: never };
export type Incremental<T> =
  T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
/** All built-in and custom scalars, mapped to their actual values */
export type Scalars = {
  ID: { input: string; output: string };
  String: { input: string; output: string };
  Boolean: { input: boolean; output: boolean };
  Int: { input: number; output: number };
  Float: { input: number; output: number };
};

export type RunKind = 'SIMULATION' | 'VALIDATION' | 'COMPARISON';

export type RunState = 'QUEUED' | 'RUNNING' | 'PAUSED' | 'DONE' | 'FAILED' | 'CANCELLED';

export type Sex = 'FEMALE' | 'MALE' | 'TOTAL';

export type Severity = 'NOTE' | 'CAUTION' | 'SEVERE';

export type Basis = 'PERIOD' | 'COHORT';

export type IndicatorInput = {
  measure?: Measure;
  age?: InputMaybe<Scalars['Int']['input']>;
  toAge?: InputMaybe<Scalars['Int']['input']>;
  interest?: InputMaybe<Scalars['Float']['input']>;
  standard?: InputMaybe<StandardPopulation>;
  paymentsPerYear?: InputMaybe<Scalars['Int']['input']>;
  inArrears?: InputMaybe<Scalars['Boolean']['input']>;
  deferredTo?: InputMaybe<Scalars['Int']['input']>;
  basis?: Basis;
};

export type Measure =
  | 'LIFE_EXPECTANCY'
  | 'DEATH_RATE'
  | 'SURVIVAL'
  | 'ANNUITY'
  | 'LIFE_DISPARITY'
  | 'MEDIAN_AGE_AT_DEATH'
  | 'MODAL_AGE_AT_DEATH'
  | 'LIFESPAN_STANDARD_DEVIATION'
  | 'LIFESPAN_GINI'
  | 'STANDARDISED_RATE';

export type StandardPopulation = 'EUROPE_2013' | 'WHO_2000' | 'USA_2000';

export type Method =
  | 'LEE_CARTER'
  | 'LEE_CARTER_UNADJUSTED'
  | 'LEE_MILLER'
  | 'BOOTH_MAINDONALD_SMITH'
  | 'RANDOM_WALK'
  | 'POISSON_LEE_CARTER'
  | 'RENSHAW_HABERMAN'
  | 'RENSHAW_HABERMAN_H1'
  | 'RENSHAW_HABERMAN_H2'
  | 'AGE_PERIOD_COHORT'
  | 'AGE_COHORT'
  | 'CBD'
  | 'CBD_M6'
  | 'CBD_M7'
  | 'CBD_M8'
  | 'PLAT'
  | 'STRATIFIED_LEE_CARTER'
  | 'HYNDMAN_ULLAH'
  | 'HYNDMAN_ULLAH_ROBUST'
  | 'HYNDMAN_ULLAH_WEIGHTED'
  | 'P_SPLINE'
  | 'P_SPLINE_COHORT'
  | 'DE_JONG_TICKLE'
  | 'ROTATED_LEE_CARTER'
  | 'LI_LEE'
  | 'PRODUCT_RATIO'
  | 'BAYESIAN_LIFE_EXPECTANCY'
  | 'POOLED_TREND'
  | 'CATCH_UP'
  | 'ENSEMBLE';

export type TermKind = 'PERIOD' | 'COHORT';

export type ResidualKind = 'LOG_RATE' | 'DEVIANCE' | 'PEARSON';

export type SimulationInput = {
  paths?: Scalars['Int']['input'];
  seed?: Scalars['Int']['input'];
  indicators?: Array<IndicatorInput>;
  samplePaths?: Scalars['Int']['input'];
};

export type ForecastOptions = {
  jumpOff?: InputMaybe<JumpOff>;
  periodIndex?: InputMaybe<TimeSeriesInput>;
  cohortIndex?: InputMaybe<TimeSeriesInput>;
  deviationIndex?: InputMaybe<TimeSeriesInput>;
  uncertainty?: InputMaybe<Array<Uncertainty>>;
  shockPersistence?: InputMaybe<Scalars['Float']['input']>;
  longTermImprovement?: InputMaybe<Scalars['Float']['input']>;
};

export type JumpOff = 'FITTED' | 'OBSERVED';

export type TimeSeriesInput = {
  kind: TimeSeriesKind;
  p?: InputMaybe<Scalars['Int']['input']>;
  d?: InputMaybe<Scalars['Int']['input']>;
  q?: InputMaybe<Scalars['Int']['input']>;
  constant?: InputMaybe<Scalars['Boolean']['input']>;
};

export type TimeSeriesKind =
  'RANDOM_WALK_WITH_DRIFT' | 'ARIMA' | 'AUTO_ARIMA' | 'ETS' | 'AUTO_ARMA' | 'ARFIMA';

export type Uncertainty = 'INNOVATION' | 'DRIFT' | 'RESIDUAL' | 'PARAMETER';

export type ModelOptions = {
  adjust?: InputMaybe<Adjustment>;
  period?: InputMaybe<FittingPeriod>;
  minPeriod?: InputMaybe<Scalars['Int']['input']>;
  components?: InputMaybe<Scalars['Int']['input']>;
  errors?: InputMaybe<ErrorDistribution>;
  clipCohorts?: InputMaybe<Scalars['Int']['input']>;
  pivotAge?: InputMaybe<Scalars['Float']['input']>;
  decay?: InputMaybe<Scalars['Float']['input']>;
  group?: InputMaybe<Array<Scalars['ID']['input']>>;
  members?: InputMaybe<Array<Method>>;
};

export type Adjustment = 'NONE' | 'TOTAL_DEATHS' | 'LIFE_EXPECTANCY' | 'DEATHS_BY_AGE';

export type FittingPeriod = 'ALL' | 'SINCE_1950' | 'LINEAR';

export type ErrorDistribution = 'POISSON' | 'BINOMIAL' | 'GAUSSIAN';

export type AgeGrouping = 'AS_STORED' | 'ABRIDGED' | 'SINGLE';

export type OutlierRule = 'KEEP' | 'DROP';

export type Fill = 'NONE' | 'INTERPOLATE' | 'PERKS' | 'SPLINE';

export type ClosingInput = {
  law: MortalityLaw;
  fitFrom?: Scalars['Int']['input'];
  replaceFrom?: InputMaybe<Scalars['Int']['input']>;
};

export type MortalityLaw = 'KANNISTO' | 'COALE_KISKER' | 'GOMPERTZ' | 'MAKEHAM' | 'PERKS';

export type Smoothing = 'NONE' | 'MONOTONE_SPLINE' | 'P_SPLINE';

export type InfantRule = 'COALE_DEMENY' | 'ANDREEV_KINGKADE';

export type Separation = 'GRADED' | 'FIXED';

export type ShockRule = 'KEEP' | 'EXCLUDE';

export type ComparisonInput = {
  populations?: InputMaybe<Array<Scalars['ID']['input']>>;
  where?: InputMaybe<PopulationFilter>;
  series?: InputMaybe<SeriesInput>;
  model?: InputMaybe<ModelInput>;
  indicator?: IndicatorInput;
  years: Array<Scalars['Int']['input']>;
};

export type PopulationFilter = {
  ids?: InputMaybe<Array<Scalars['ID']['input']>>;
  countries?: InputMaybe<Array<Scalars['String']['input']>>;
  sexes?: InputMaybe<Array<Sex>>;
  regions?: InputMaybe<Array<Scalars['String']['input']>>;
  search?: InputMaybe<Scalars['String']['input']>;
  strata?: Scalars['Boolean']['input'];
};

export type SeriesInput = {
  from?: InputMaybe<Scalars['Int']['input']>;
  to?: InputMaybe<Scalars['Int']['input']>;
  minAge?: InputMaybe<Scalars['Int']['input']>;
  maxAge?: InputMaybe<Scalars['Int']['input']>;
  openAge?: Scalars['Boolean']['input'];
  ageGroups?: AgeGrouping;
  pooledWith?: InputMaybe<Array<Scalars['ID']['input']>>;
  excludeYears?: InputMaybe<Array<Scalars['Int']['input']>>;
  outliers?: OutlierRule;
  fill?: Fill;
  closing?: InputMaybe<ClosingInput>;
  smoothing?: Smoothing;
  infantRule?: InfantRule;
  separation?: Separation;
  shocks?: ShockRule;
  poolYears?: Scalars['Int']['input'];
  revision?: InputMaybe<Scalars['Int']['input']>;
};

export type ModelInput = {
  method: Method;
  options?: InputMaybe<ModelOptions>;
  forecast?: InputMaybe<ForecastOptions>;
  label?: InputMaybe<Scalars['String']['input']>;
};

export type ScoreKey = 'MODEL' | 'POPULATION' | 'HORIZON' | 'JUMP_OFF';

export type ValidationInput = {
  populations: Array<Scalars['ID']['input']>;
  series?: InputMaybe<SeriesInput>;
  models: Array<ModelInput>;
  baseLength?: InputMaybe<Scalars['Int']['input']>;
  horizon: Scalars['Int']['input'];
  firstJumpOff?: InputMaybe<Scalars['Int']['input']>;
  lastJumpOff?: InputMaybe<Scalars['Int']['input']>;
  step?: Scalars['Int']['input'];
  indicator?: IndicatorInput;
  level?: Scalars['Float']['input'];
  paths?: Scalars['Int']['input'];
  seed?: Scalars['Int']['input'];
};

export type ImportChange = 'CREATED' | 'UPDATED' | 'UNCHANGED';

export type ColumnRole = 'YEAR' | 'AGE' | 'SEX' | 'COUNTRY' | 'STRATUM' | 'VALUE' | 'IGNORED' | 'QUANTITY';

export type Quantity =
  | 'DEATHS'
  | 'EXPOSURES'
  | 'POPULATION'
  | 'RATES'
  | 'DEATH_PROBABILITIES'
  | 'POPULATION_AT_YEAR_END'
  | 'SURVIVORS';

export type ImportInput = {
  files: Array<FileInput>;
  country?: InputMaybe<Scalars['String']['input']>;
  name?: InputMaybe<Scalars['String']['input']>;
  sex?: InputMaybe<Sex>;
  stratum?: InputMaybe<Scalars['String']['input']>;
  source?: InputMaybe<Scalars['String']['input']>;
  merge?: Scalars['Boolean']['input'];
  dryRun?: Scalars['Boolean']['input'];
};

export type FileInput = {
  name: Scalars['String']['input'];
  text?: InputMaybe<Scalars['String']['input']>;
  base64?: InputMaybe<Scalars['String']['input']>;
  quantity?: InputMaybe<Quantity>;
  layout?: InputMaybe<LayoutInput>;
};

export type LayoutInput = {
  sheet?: InputMaybe<Scalars['String']['input']>;
  headerRow?: InputMaybe<Scalars['Int']['input']>;
  columns?: InputMaybe<Array<ColumnInput>>;
  where?: InputMaybe<Array<RowFilter>>;
  synonyms?: InputMaybe<Array<Synonym>>;
  year?: InputMaybe<Scalars['Int']['input']>;
  sex?: InputMaybe<Sex>;
  scale?: InputMaybe<Scalars['Float']['input']>;
  decimalMark?: InputMaybe<Scalars['String']['input']>;
};

export type ColumnInput = {
  name: Scalars['String']['input'];
  role: ColumnRole;
  quantity?: InputMaybe<Quantity>;
  sex?: InputMaybe<Sex>;
};

export type RowFilter = {
  column: Scalars['String']['input'];
  equals: Scalars['String']['input'];
};

export type Synonym = {
  word: Scalars['String']['input'];
  means: Scalars['String']['input'];
};

export type PopulationNameFragment = {
  id: string;
  sex: Sex;
  stratum: string | null;
  country: { code: string; name: string };
};

export type PopulationSummaryFragment = {
  firstYear: number;
  lastYear: number;
  hasExposures: boolean;
  id: string;
  sex: Sex;
  stratum: string | null;
  revision: { source: string };
  country: { code: string; name: string };
};

export type CreditFragment = { revisions: Array<{ number: number; importedAt: string; source: string }> };

export type PopulationDetailsFragment = {
  firstYear: number;
  lastYear: number;
  hasExposures: boolean;
  id: string;
  sex: Sex;
  stratum: string | null;
  ages: Array<{ age: number; width: number | null }>;
  revision: { source: string };
  revisions: Array<{ number: number; importedAt: string; source: string }>;
  country: { code: string; name: string };
};

export type ServerQueryVariables = Exact<{
  preferred: Scalars['ID']['input'];
}>;

export type ServerQuery = {
  dataVersion: number;
  preferred: { nodes: Array<{ id: string }> };
  first: { totalCount: number; nodes: Array<{ id: string; revision: { source: string } }> };
  methods: Array<{
    method: Method;
    name: string;
    summary: string;
    citation: string;
    needsExposures: boolean;
    options: Array<string>;
    forecastOptions: Array<string>;
  }>;
};

export type ShownPopulationsQueryVariables = Exact<{
  ids: Array<Scalars['ID']['input']> | Scalars['ID']['input'];
  count: Scalars['Int']['input'];
  peers?: InputMaybe<PopulationFilter>;
}>;

export type ShownPopulationsQuery = {
  named: {
    nodes: Array<{
      firstYear: number;
      lastYear: number;
      hasExposures: boolean;
      id: string;
      sex: Sex;
      stratum: string | null;
      ages: Array<{ age: number; width: number | null }>;
      revision: { source: string };
      revisions: Array<{ number: number; importedAt: string; source: string }>;
      country: { code: string; name: string };
    }>;
  };
  firstPeers: {
    nodes: Array<{
      firstYear: number;
      lastYear: number;
      hasExposures: boolean;
      id: string;
      sex: Sex;
      stratum: string | null;
      ages: Array<{ age: number; width: number | null }>;
      revision: { source: string };
      revisions: Array<{ number: number; importedAt: string; source: string }>;
      country: { code: string; name: string };
    }>;
  };
  peers: { totalCount: number; nodes: Array<{ id: string }> };
};

export type CountrySearchQueryVariables = Exact<{
  search: Scalars['String']['input'];
  first: Scalars['Int']['input'];
}>;

export type CountrySearchQuery = {
  findCountries: { totalCount: number; nodes: Array<{ code: string; name: string }> };
};

export type PopulationSearchQueryVariables = Exact<{
  where: PopulationFilter;
  first: Scalars['Int']['input'];
}>;

export type PopulationSearchQuery = {
  findPopulations: {
    totalCount: number;
    nodes: Array<{ id: string; sex: Sex; stratum: string | null; country: { code: string; name: string } }>;
  };
};

export type ClosestPopulationQueryVariables = Exact<{
  country: Scalars['String']['input'];
  sex: Sex;
  id: Scalars['ID']['input'];
}>;

export type ClosestPopulationQuery = {
  same: { nodes: Array<{ id: string }> };
  sameSex: { nodes: Array<{ id: string }> };
  any: { nodes: Array<{ id: string }> };
};

export type StoredPopulationsQueryVariables = Exact<{
  search: Scalars['String']['input'];
  after?: InputMaybe<Scalars['String']['input']>;
}>;

export type StoredPopulationsQuery = {
  findPopulations: {
    totalCount: number;
    pageInfo: { hasNextPage: boolean; endCursor: string | null };
    nodes: Array<{
      firstYear: number;
      lastYear: number;
      hasExposures: boolean;
      id: string;
      sex: Sex;
      stratum: string | null;
      revision: { source: string };
      country: { code: string; name: string };
    }>;
  };
};

export type PopulationUpdatedSubscriptionVariables = Exact<{ [key: string]: never }>;

export type PopulationUpdatedSubscription = { populationUpdated: { id: string } };

export type ComparisonSubscriptionVariables = Exact<{
  input: ComparisonInput;
  bounds: Scalars['Boolean']['input'];
}>;

export type ComparisonSubscription = {
  comparison: {
    run: {
      id: string;
      state: RunState;
      done: number;
      total: number;
      secondsLeft: number | null;
      error: string | null;
    };
    rows: Array<{
      failure: string | null;
      population: {
        id: string;
        sex: Sex;
        stratum: string | null;
        country: { iso3: string | null; isoNumeric: string | null; code: string; name: string };
        revisions: Array<{ number: number; importedAt: string; source: string }>;
      };
      points: Array<{
        year: number;
        value: number | null;
        isForecast: boolean;
        lower?: number | null;
        upper?: number | null;
      }>;
      warnings: Array<{ code: string; severity: Severity; message: string }>;
    }>;
  };
};

export type WorldExtentQueryVariables = Exact<{
  where: PopulationFilter;
}>;

export type WorldExtentQuery = {
  all: { totalCount: number; nodes: Array<{ firstYear: number; lastYear: number }> };
  first: {
    nodes: Array<{
      firstYear: number;
      lastYear: number;
      hasExposures: boolean;
      id: string;
      sex: Sex;
      stratum: string | null;
      ages: Array<{ age: number; width: number | null }>;
      revision: { source: string };
      revisions: Array<{ number: number; importedAt: string; source: string }>;
      country: { code: string; name: string };
    }>;
  };
};

export type ShockYearsQueryVariables = Exact<{
  ids: Array<Scalars['ID']['input']> | Scalars['ID']['input'];
  from?: InputMaybe<Scalars['Int']['input']>;
  to?: InputMaybe<Scalars['Int']['input']>;
  minAge?: InputMaybe<Scalars['Int']['input']>;
  maxAge?: InputMaybe<Scalars['Int']['input']>;
  openAge?: Scalars['Boolean']['input'];
  excludeYears?: InputMaybe<Array<Scalars['Int']['input']> | Scalars['Int']['input']>;
  ageGroups?: AgeGrouping;
  separation?: Separation;
  shocks?: ShockRule;
  revision?: InputMaybe<Scalars['Int']['input']>;
}>;

export type ShockYearsQuery = {
  findPopulations: { nodes: Array<{ id: string; series: { shockYears: Array<number> } }> };
};

export type ObservedGapQueryVariables = Exact<{
  country: Scalars['String']['input'];
  sex: Sex;
  stratum?: InputMaybe<Scalars['String']['input']>;
  from?: InputMaybe<Scalars['Int']['input']>;
  to?: InputMaybe<Scalars['Int']['input']>;
  minAge?: InputMaybe<Scalars['Int']['input']>;
  maxAge?: InputMaybe<Scalars['Int']['input']>;
  openAge?: Scalars['Boolean']['input'];
  excludeYears?: InputMaybe<Array<Scalars['Int']['input']> | Scalars['Int']['input']>;
  ageGroups?: AgeGrouping;
  separation?: Separation;
  shocks?: ShockRule;
  revision?: InputMaybe<Scalars['Int']['input']>;
  year: Scalars['Int']['input'];
  age?: InputMaybe<Scalars['Int']['input']>;
}>;

export type ObservedGapQuery = {
  population: {
    series: {
      lifeTable: {
        rows: Array<{ age: number; lx: number; ex: number }>;
        warnings: Array<{ code: string; severity: Severity; message: string }>;
      };
    };
  } | null;
};

export type ForecastGapQueryVariables = Exact<{
  country: Scalars['String']['input'];
  sex: Sex;
  stratum?: InputMaybe<Scalars['String']['input']>;
  from?: InputMaybe<Scalars['Int']['input']>;
  to?: InputMaybe<Scalars['Int']['input']>;
  minAge?: InputMaybe<Scalars['Int']['input']>;
  maxAge?: InputMaybe<Scalars['Int']['input']>;
  openAge?: Scalars['Boolean']['input'];
  excludeYears?: InputMaybe<Array<Scalars['Int']['input']> | Scalars['Int']['input']>;
  ageGroups?: AgeGrouping;
  separation?: Separation;
  shocks?: ShockRule;
  revision?: InputMaybe<Scalars['Int']['input']>;
  method: Method;
  options?: InputMaybe<ModelOptions>;
  until: Scalars['Int']['input'];
  forecastOptions?: InputMaybe<ForecastOptions>;
  age?: InputMaybe<Scalars['Int']['input']>;
}>;

export type ForecastGapQuery = {
  population: {
    series: {
      model: {
        forecast: {
          warnings: Array<{ code: string; severity: Severity; message: string }>;
          lifeTable: {
            rows: Array<{ age: number; lx: number; ex: number }>;
            warnings: Array<{ code: string; severity: Severity; message: string }>;
          };
        };
      };
    };
  } | null;
};

export type GapTableFragment = {
  rows: Array<{ age: number; lx: number; ex: number }>;
  warnings: Array<{ code: string; severity: Severity; message: string }>;
};

export type RatesQueryVariables = Exact<{
  country: Scalars['String']['input'];
  sex: Sex;
  stratum?: InputMaybe<Scalars['String']['input']>;
  from?: InputMaybe<Scalars['Int']['input']>;
  to?: InputMaybe<Scalars['Int']['input']>;
  minAge?: InputMaybe<Scalars['Int']['input']>;
  maxAge?: InputMaybe<Scalars['Int']['input']>;
  openAge?: Scalars['Boolean']['input'];
  excludeYears?: InputMaybe<Array<Scalars['Int']['input']> | Scalars['Int']['input']>;
  ageGroups?: AgeGrouping;
  separation?: Separation;
  shocks?: ShockRule;
  revision?: InputMaybe<Scalars['Int']['input']>;
  poolYears?: Scalars['Int']['input'];
  smoothing?: Smoothing;
  years?: InputMaybe<Array<Scalars['Int']['input']> | Scalars['Int']['input']>;
}>;

export type RatesQuery = {
  population: {
    series: {
      shockYears: Array<number>;
      ages: Array<{ age: number; width: number | null; label: string }>;
      rates: { years: Array<number>; values: Array<Array<number | null>> };
      warnings: Array<{ code: string; severity: Severity; message: string }>;
    };
  } | null;
};

export type CountsQueryVariables = Exact<{
  country: Scalars['String']['input'];
  sex: Sex;
  stratum?: InputMaybe<Scalars['String']['input']>;
  from?: InputMaybe<Scalars['Int']['input']>;
  to?: InputMaybe<Scalars['Int']['input']>;
  minAge?: InputMaybe<Scalars['Int']['input']>;
  maxAge?: InputMaybe<Scalars['Int']['input']>;
  openAge?: Scalars['Boolean']['input'];
  excludeYears?: InputMaybe<Array<Scalars['Int']['input']> | Scalars['Int']['input']>;
  ageGroups?: AgeGrouping;
  separation?: Separation;
  shocks?: ShockRule;
  revision?: InputMaybe<Scalars['Int']['input']>;
  poolYears?: Scalars['Int']['input'];
}>;

export type CountsQuery = {
  population: {
    series: {
      ages: Array<{ age: number; width: number | null; label: string }>;
      warnings: Array<{ code: string; severity: Severity; message: string }>;
      deaths: { years: Array<number>; values: Array<Array<number | null>> } | null;
      exposures: { years: Array<number>; values: Array<Array<number | null>> } | null;
    };
  } | null;
};

export type SexRatioQueryVariables = Exact<{
  country: Scalars['String']['input'];
  sex: Sex;
  stratum?: InputMaybe<Scalars['String']['input']>;
  from?: InputMaybe<Scalars['Int']['input']>;
  to?: InputMaybe<Scalars['Int']['input']>;
  minAge?: InputMaybe<Scalars['Int']['input']>;
  maxAge?: InputMaybe<Scalars['Int']['input']>;
  openAge?: Scalars['Boolean']['input'];
  excludeYears?: InputMaybe<Array<Scalars['Int']['input']> | Scalars['Int']['input']>;
  ageGroups?: AgeGrouping;
  separation?: Separation;
  shocks?: ShockRule;
  revision?: InputMaybe<Scalars['Int']['input']>;
  poolYears?: Scalars['Int']['input'];
  women: Scalars['ID']['input'];
}>;

export type SexRatioQuery = {
  population: {
    series: {
      ages: Array<{ age: number; width: number | null; label: string }>;
      warnings: Array<{ code: string; severity: Severity; message: string }>;
      ratioTo: { years: Array<number>; values: Array<Array<number | null>> };
    };
  } | null;
};

export type ObservedQueryVariables = Exact<{
  country: Scalars['String']['input'];
  sex: Sex;
  stratum?: InputMaybe<Scalars['String']['input']>;
  from?: InputMaybe<Scalars['Int']['input']>;
  to?: InputMaybe<Scalars['Int']['input']>;
  minAge?: InputMaybe<Scalars['Int']['input']>;
  maxAge?: InputMaybe<Scalars['Int']['input']>;
  openAge?: Scalars['Boolean']['input'];
  excludeYears?: InputMaybe<Array<Scalars['Int']['input']> | Scalars['Int']['input']>;
  ageGroups?: AgeGrouping;
  separation?: Separation;
  shocks?: ShockRule;
  revision?: InputMaybe<Scalars['Int']['input']>;
  poolYears?: Scalars['Int']['input'];
  indicator: IndicatorInput;
}>;

export type ObservedQuery = {
  population: {
    series: {
      shockYears: Array<number>;
      indicator: Array<{
        year: number;
        value: number | null;
        lower: number | null;
        upper: number | null;
        warnings: Array<{ code: string; severity: Severity; message: string }>;
      }>;
      warnings: Array<{ code: string; severity: Severity; message: string }>;
    };
  } | null;
};

export type ForecastQueryVariables = Exact<{
  country: Scalars['String']['input'];
  sex: Sex;
  stratum?: InputMaybe<Scalars['String']['input']>;
  from?: InputMaybe<Scalars['Int']['input']>;
  to?: InputMaybe<Scalars['Int']['input']>;
  minAge?: InputMaybe<Scalars['Int']['input']>;
  maxAge?: InputMaybe<Scalars['Int']['input']>;
  openAge?: Scalars['Boolean']['input'];
  excludeYears?: InputMaybe<Array<Scalars['Int']['input']> | Scalars['Int']['input']>;
  ageGroups?: AgeGrouping;
  separation?: Separation;
  shocks?: ShockRule;
  revision?: InputMaybe<Scalars['Int']['input']>;
  method: Method;
  options?: InputMaybe<ModelOptions>;
  until: Scalars['Int']['input'];
  forecastOptions?: InputMaybe<ForecastOptions>;
  indicator: IndicatorInput;
}>;

export type ForecastQuery = {
  population: {
    series: {
      model: {
        firstYear: number;
        lastYear: number;
        forecast: {
          id: string;
          indicator: Array<{
            year: number;
            value: number;
            warnings: Array<{ code: string; severity: Severity; message: string }>;
          }>;
          warnings: Array<{ code: string; severity: Severity; message: string }>;
        };
      };
    };
  } | null;
};

export type FanSubscriptionVariables = Exact<{
  forecast: Scalars['ID']['input'];
  input: SimulationInput;
}>;

export type FanSubscription = {
  simulation: {
    run: {
      id: string;
      state: RunState;
      done: number;
      total: number;
      secondsLeft: number | null;
      error: string | null;
    };
    simulation: {
      paths: number;
      fans: Array<{
        samples: Array<Array<number>>;
        points: Array<{ year: number; lower80: number; upper80: number; lower95: number; upper95: number }>;
      }>;
    } | null;
  };
};

export type ForecastDefaultsQueryVariables = Exact<{
  country: Scalars['String']['input'];
  sex: Sex;
  stratum?: InputMaybe<Scalars['String']['input']>;
  method: Method;
}>;

export type ForecastDefaultsQuery = {
  population: {
    series: { model: { forecast: { settings: Array<{ name: string; value: string }> } } };
  } | null;
};

export type AgeCurvesQueryVariables = Exact<{
  country: Scalars['String']['input'];
  sex: Sex;
  stratum?: InputMaybe<Scalars['String']['input']>;
  from?: InputMaybe<Scalars['Int']['input']>;
  to?: InputMaybe<Scalars['Int']['input']>;
  minAge?: InputMaybe<Scalars['Int']['input']>;
  maxAge?: InputMaybe<Scalars['Int']['input']>;
  openAge?: Scalars['Boolean']['input'];
  excludeYears?: InputMaybe<Array<Scalars['Int']['input']> | Scalars['Int']['input']>;
  ageGroups?: AgeGrouping;
  separation?: Separation;
  shocks?: ShockRule;
  revision?: InputMaybe<Scalars['Int']['input']>;
  method: Method;
  options?: InputMaybe<ModelOptions>;
  until: Scalars['Int']['input'];
  forecastOptions?: InputMaybe<ForecastOptions>;
}>;

export type AgeCurvesQuery = {
  population: {
    series: {
      ages: Array<{ age: number; width: number | null }>;
      rates: { years: Array<number>; values: Array<Array<number | null>> };
      model: {
        forecast: {
          rates: { ages: Array<number>; years: Array<number>; values: Array<Array<number | null>> };
          warnings: Array<{ code: string; severity: Severity; message: string }>;
        };
      };
    };
  } | null;
};

export type ExcessDeathsQueryVariables = Exact<{
  country: Scalars['String']['input'];
  sex: Sex;
  stratum?: InputMaybe<Scalars['String']['input']>;
  from?: InputMaybe<Scalars['Int']['input']>;
  to?: InputMaybe<Scalars['Int']['input']>;
  minAge?: InputMaybe<Scalars['Int']['input']>;
  maxAge?: InputMaybe<Scalars['Int']['input']>;
  openAge?: Scalars['Boolean']['input'];
  excludeYears?: InputMaybe<Array<Scalars['Int']['input']> | Scalars['Int']['input']>;
  ageGroups?: AgeGrouping;
  separation?: Separation;
  shocks?: ShockRule;
  revision?: InputMaybe<Scalars['Int']['input']>;
  method: Method;
  options?: InputMaybe<ModelOptions>;
  until: Scalars['Int']['input'];
  forecastOptions?: InputMaybe<ForecastOptions>;
}>;

export type ExcessDeathsQuery = {
  population: {
    series: {
      model: {
        firstYear: number;
        forecast: {
          excessDeaths: Array<{
            year: number;
            observed: number;
            expected: number;
            excess: number;
            percent: number;
            lower: number;
            upper: number;
          }>;
          warnings: Array<{ code: string; severity: Severity; message: string }>;
        };
      };
    };
  } | null;
};

export type RegionQueryVariables = Exact<{
  country: Scalars['String']['input'];
}>;

export type RegionQuery = { country: { region: string | null } | null };

export type MembersQueryVariables = Exact<{
  where: PopulationFilter;
}>;

export type MembersQuery = {
  findPopulations: {
    totalCount: number;
    nodes: Array<{
      id: string;
      hasExposures: boolean;
      revisions: Array<{ number: number; importedAt: string; source: string }>;
    }>;
  };
};

export type ImportDataMutationVariables = Exact<{
  input: ImportInput;
}>;

export type ImportDataMutation = {
  importData: {
    populations: Array<{
      populationId: string;
      change: ImportChange;
      firstYear: number;
      lastYear: number;
      missingCells: number;
      lifeExpectancies: Array<{ year: number; age: number; value: number }>;
    }>;
    readings: Array<{
      file: string;
      sheet: string | null;
      headerRow: number | null;
      rowsUsed: number;
      rowsSkipped: number;
      columns: Array<{
        name: string;
        role: ColumnRole;
        quantity: Quantity | null;
        sex: Sex | null;
        skipped: string | null;
      }>;
      firstCells: Array<{
        line: number;
        column: string;
        year: number;
        age: string;
        sex: Sex | null;
        quantity: Quantity;
        value: number | null;
      }>;
    }>;
    warnings: Array<{ code: string; severity: Severity; message: string }>;
  };
};

export type ObservedLifeTableQueryVariables = Exact<{
  country: Scalars['String']['input'];
  sex: Sex;
  stratum?: InputMaybe<Scalars['String']['input']>;
  from?: InputMaybe<Scalars['Int']['input']>;
  to?: InputMaybe<Scalars['Int']['input']>;
  minAge?: InputMaybe<Scalars['Int']['input']>;
  maxAge?: InputMaybe<Scalars['Int']['input']>;
  openAge?: Scalars['Boolean']['input'];
  excludeYears?: InputMaybe<Array<Scalars['Int']['input']> | Scalars['Int']['input']>;
  ageGroups?: AgeGrouping;
  separation?: Separation;
  shocks?: ShockRule;
  revision?: InputMaybe<Scalars['Int']['input']>;
  poolYears?: Scalars['Int']['input'];
  year: Scalars['Int']['input'];
  basis: Basis;
  fromAge?: InputMaybe<Scalars['Int']['input']>;
}>;

export type ObservedLifeTableQuery = {
  population: {
    series: {
      warnings: Array<{ code: string; severity: Severity; message: string }>;
      lifeTable: {
        csv: string;
        rows: Array<{
          age: number;
          width: number | null;
          mx: number;
          ax: number;
          qx: number;
          lx: number;
          dx: number;
          Lx: number;
          Tx: number;
          ex: number;
        }>;
        warnings: Array<{ code: string; severity: Severity; message: string }>;
      };
    };
  } | null;
};

export type ForecastLifeTableQueryVariables = Exact<{
  country: Scalars['String']['input'];
  sex: Sex;
  stratum?: InputMaybe<Scalars['String']['input']>;
  from?: InputMaybe<Scalars['Int']['input']>;
  to?: InputMaybe<Scalars['Int']['input']>;
  minAge?: InputMaybe<Scalars['Int']['input']>;
  maxAge?: InputMaybe<Scalars['Int']['input']>;
  openAge?: Scalars['Boolean']['input'];
  excludeYears?: InputMaybe<Array<Scalars['Int']['input']> | Scalars['Int']['input']>;
  ageGroups?: AgeGrouping;
  separation?: Separation;
  shocks?: ShockRule;
  revision?: InputMaybe<Scalars['Int']['input']>;
  method: Method;
  options?: InputMaybe<ModelOptions>;
  until: Scalars['Int']['input'];
  forecastOptions?: InputMaybe<ForecastOptions>;
  year: Scalars['Int']['input'];
  basis: Basis;
  fromAge?: InputMaybe<Scalars['Int']['input']>;
}>;

export type ForecastLifeTableQuery = {
  population: {
    series: {
      model: {
        forecast: {
          warnings: Array<{ code: string; severity: Severity; message: string }>;
          lifeTable: {
            csv: string;
            rows: Array<{
              age: number;
              width: number | null;
              mx: number;
              ax: number;
              qx: number;
              lx: number;
              dx: number;
              Lx: number;
              Tx: number;
              ex: number;
            }>;
            warnings: Array<{ code: string; severity: Severity; message: string }>;
          };
        };
      };
    };
  } | null;
};

export type TableFragment = {
  csv: string;
  rows: Array<{
    age: number;
    width: number | null;
    mx: number;
    ax: number;
    qx: number;
    lx: number;
    dx: number;
    Lx: number;
    Tx: number;
    ex: number;
  }>;
  warnings: Array<{ code: string; severity: Severity; message: string }>;
};

export type ModelQueryVariables = Exact<{
  country: Scalars['String']['input'];
  sex: Sex;
  stratum?: InputMaybe<Scalars['String']['input']>;
  from?: InputMaybe<Scalars['Int']['input']>;
  to?: InputMaybe<Scalars['Int']['input']>;
  minAge?: InputMaybe<Scalars['Int']['input']>;
  maxAge?: InputMaybe<Scalars['Int']['input']>;
  openAge?: Scalars['Boolean']['input'];
  excludeYears?: InputMaybe<Array<Scalars['Int']['input']> | Scalars['Int']['input']>;
  ageGroups?: AgeGrouping;
  separation?: Separation;
  shocks?: ShockRule;
  revision?: InputMaybe<Scalars['Int']['input']>;
  method: Method;
  options?: InputMaybe<ModelOptions>;
}>;

export type ModelQuery = {
  population: {
    series: {
      shockYears: Array<number>;
      ages: Array<{ age: number; width: number | null; label: string }>;
      warnings: Array<{ code: string; severity: Severity; message: string }>;
      model: {
        firstYear: number;
        lastYear: number;
        ageProfile: Array<number> | null;
        settings: Array<{ name: string; value: string }>;
        constants: Array<{ name: string; value: number }>;
        terms: Array<{
          name: string;
          kind: TermKind;
          ageResponse: Array<number>;
          index: Array<{ year: number; value: number | null }>;
        }>;
        diagnostics: {
          converged: boolean;
          iterations: number | null;
          observations: number;
          parameters: number | null;
          deviance: number | null;
          logLikelihood: number | null;
          aic: number | null;
          bic: number | null;
          dispersion: number | null;
          varianceExplained: Array<number> | null;
          outlierYears: Array<number> | null;
          periodSearch: Array<{ firstYear: number; ratio: number }> | null;
        };
        warnings: Array<{ code: string; severity: Severity; message: string }>;
      };
    };
  } | null;
};

export type IndexesQueryVariables = Exact<{
  country: Scalars['String']['input'];
  sex: Sex;
  stratum?: InputMaybe<Scalars['String']['input']>;
  from?: InputMaybe<Scalars['Int']['input']>;
  to?: InputMaybe<Scalars['Int']['input']>;
  minAge?: InputMaybe<Scalars['Int']['input']>;
  maxAge?: InputMaybe<Scalars['Int']['input']>;
  openAge?: Scalars['Boolean']['input'];
  excludeYears?: InputMaybe<Array<Scalars['Int']['input']> | Scalars['Int']['input']>;
  ageGroups?: AgeGrouping;
  separation?: Separation;
  shocks?: ShockRule;
  revision?: InputMaybe<Scalars['Int']['input']>;
  method: Method;
  options?: InputMaybe<ModelOptions>;
  until: Scalars['Int']['input'];
  forecastOptions?: InputMaybe<ForecastOptions>;
}>;

export type IndexesQuery = {
  population: {
    series: {
      model: {
        forecast: {
          indexes: Array<{
            process: string;
            points: Array<{
              year: number;
              value: number;
              lower80: number;
              upper80: number;
              lower95: number;
              upper95: number;
            }>;
          }>;
          warnings: Array<{ code: string; severity: Severity; message: string }>;
        };
      };
    };
  } | null;
};

export type ResidualsQueryVariables = Exact<{
  country: Scalars['String']['input'];
  sex: Sex;
  stratum?: InputMaybe<Scalars['String']['input']>;
  from?: InputMaybe<Scalars['Int']['input']>;
  to?: InputMaybe<Scalars['Int']['input']>;
  minAge?: InputMaybe<Scalars['Int']['input']>;
  maxAge?: InputMaybe<Scalars['Int']['input']>;
  openAge?: Scalars['Boolean']['input'];
  excludeYears?: InputMaybe<Array<Scalars['Int']['input']> | Scalars['Int']['input']>;
  ageGroups?: AgeGrouping;
  separation?: Separation;
  shocks?: ShockRule;
  revision?: InputMaybe<Scalars['Int']['input']>;
  method: Method;
  options?: InputMaybe<ModelOptions>;
  kind: ResidualKind;
}>;

export type ResidualsQuery = {
  population: {
    series: {
      ages: Array<{ age: number; width: number | null; label: string }>;
      model: { residuals: { years: Array<number>; values: Array<Array<number | null>> } };
    };
  } | null;
};

export type GroupRatesQueryVariables = Exact<{
  ids: Array<Scalars['ID']['input']> | Scalars['ID']['input'];
  count: Scalars['Int']['input'];
  from?: InputMaybe<Scalars['Int']['input']>;
  to?: InputMaybe<Scalars['Int']['input']>;
  minAge?: InputMaybe<Scalars['Int']['input']>;
  maxAge?: InputMaybe<Scalars['Int']['input']>;
  openAge?: Scalars['Boolean']['input'];
  excludeYears?: InputMaybe<Array<Scalars['Int']['input']> | Scalars['Int']['input']>;
  ageGroups?: AgeGrouping;
  separation?: Separation;
  shocks?: ShockRule;
  revision?: InputMaybe<Scalars['Int']['input']>;
  method: Method;
  options?: InputMaybe<ModelOptions>;
  until: Scalars['Int']['input'];
  forecastOptions?: InputMaybe<ForecastOptions>;
  fittedYears: Array<Scalars['Int']['input']> | Scalars['Int']['input'];
  forecastYears: Array<Scalars['Int']['input']> | Scalars['Int']['input'];
}>;

export type GroupRatesQuery = {
  findPopulations: {
    nodes: Array<{
      id: string;
      series: {
        model: {
          fitted: { ages: Array<number>; years: Array<number>; values: Array<Array<number | null>> };
          forecast: { rates: { years: Array<number>; values: Array<Array<number | null>> } };
        };
      };
      revisions: Array<{ number: number; importedAt: string; source: string }>;
    }>;
  };
};

export type CancelRunMutationVariables = Exact<{
  id: Scalars['ID']['input'];
}>;

export type CancelRunMutation = { cancelRun: { state: RunState } };

export type ProgressFragment = {
  id: string;
  state: RunState;
  done: number;
  total: number;
  secondsLeft: number | null;
  error: string | null;
};

export type ValidationSubscriptionVariables = Exact<{
  input: ValidationInput;
}>;

export type ValidationSubscription = {
  validation: {
    run: {
      id: string;
      state: RunState;
      done: number;
      total: number;
      secondsLeft: number | null;
      error: string | null;
    };
    cells: Array<{
      model: string;
      firstYear: number;
      jumpOff: number;
      failure: string | null;
      population: { id: string };
      points: Array<{ horizon: number; error: number }>;
    }>;
    validation: {
      scores: Array<{
        model: string | null;
        count: number;
        failedCells: number;
        meanError: number | null;
        meanAbsoluteError: number | null;
        rootMeanSquaredError: number | null;
        coverage: number | null;
        intervalScore: number | null;
        logRateMeanAbsoluteError: number | null;
        population: { id: string } | null;
      }>;
    };
  };
};

export type NoticeFragment = { code: string; severity: Severity; message: string };

export class TypedDocumentString<TResult, TVariables>
  extends String
  implements DocumentTypeDecoration<TResult, TVariables>
{
  __apiType?: NonNullable<DocumentTypeDecoration<TResult, TVariables>['__apiType']>;
  private value: string;
  public __meta__?: Record<string, any> | undefined;

  constructor(value: string, __meta__?: Record<string, any> | undefined) {
    super(value);
    this.value = value;
    this.__meta__ = __meta__;
  }

  override toString(): string & DocumentTypeDecoration<TResult, TVariables> {
    return this.value;
  }
}
export const PopulationNameFragmentDoc = new TypedDocumentString(
  `
    fragment PopulationName on Population {
  id
  sex
  stratum
  country {
    code
    name
  }
}
    `,
  { fragmentName: 'PopulationName' },
) as unknown as TypedDocumentString<PopulationNameFragment, unknown>;
export const PopulationSummaryFragmentDoc = new TypedDocumentString(
  `
    fragment PopulationSummary on Population {
  ...PopulationName
  firstYear
  lastYear
  hasExposures
  revision {
    source
  }
}
    fragment PopulationName on Population {
  id
  sex
  stratum
  country {
    code
    name
  }
}`,
  { fragmentName: 'PopulationSummary' },
) as unknown as TypedDocumentString<PopulationSummaryFragment, unknown>;
export const CreditFragmentDoc = new TypedDocumentString(
  `
    fragment Credit on Population {
  revisions {
    number
    importedAt
    source
  }
}
    `,
  { fragmentName: 'Credit' },
) as unknown as TypedDocumentString<CreditFragment, unknown>;
export const PopulationDetailsFragmentDoc = new TypedDocumentString(
  `
    fragment PopulationDetails on Population {
  ...PopulationSummary
  ...Credit
  ages {
    age
    width
  }
}
    fragment PopulationName on Population {
  id
  sex
  stratum
  country {
    code
    name
  }
}
fragment PopulationSummary on Population {
  ...PopulationName
  firstYear
  lastYear
  hasExposures
  revision {
    source
  }
}
fragment Credit on Population {
  revisions {
    number
    importedAt
    source
  }
}`,
  { fragmentName: 'PopulationDetails' },
) as unknown as TypedDocumentString<PopulationDetailsFragment, unknown>;
export const NoticeFragmentDoc = new TypedDocumentString(
  `
    fragment Notice on Warning {
  code
  severity
  message
}
    `,
  { fragmentName: 'Notice' },
) as unknown as TypedDocumentString<NoticeFragment, unknown>;
export const GapTableFragmentDoc = new TypedDocumentString(
  `
    fragment GapTable on LifeTable {
  rows {
    age
    lx
    ex
  }
  warnings {
    ...Notice
  }
}
    fragment Notice on Warning {
  code
  severity
  message
}`,
  { fragmentName: 'GapTable' },
) as unknown as TypedDocumentString<GapTableFragment, unknown>;
export const TableFragmentDoc = new TypedDocumentString(
  `
    fragment Table on LifeTable {
  rows {
    age
    width
    mx
    ax
    qx
    lx
    dx
    Lx
    Tx
    ex
  }
  csv
  warnings {
    ...Notice
  }
}
    fragment Notice on Warning {
  code
  severity
  message
}`,
  { fragmentName: 'Table' },
) as unknown as TypedDocumentString<TableFragment, unknown>;
export const ProgressFragmentDoc = new TypedDocumentString(
  `
    fragment Progress on Run {
  id
  state
  done
  total
  secondsLeft
  error
}
    `,
  { fragmentName: 'Progress' },
) as unknown as TypedDocumentString<ProgressFragment, unknown>;
export const ServerDocument = new TypedDocumentString(`
    query Server($preferred: ID!) {
  dataVersion
  preferred: findPopulations(where: {ids: [$preferred]}) {
    nodes {
      id
    }
  }
  first: findPopulations(first: 7) {
    totalCount
    nodes {
      id
      revision {
        source
      }
    }
  }
  methods {
    method
    name
    summary
    citation
    needsExposures
    options
    forecastOptions
  }
}
    `) as unknown as TypedDocumentString<ServerQuery, ServerQueryVariables>;
export const ShownPopulationsDocument = new TypedDocumentString(`
    query ShownPopulations($ids: [ID!]!, $count: Int!, $peers: PopulationFilter) {
  named: findPopulations(where: {ids: $ids}, first: $count) {
    nodes {
      ...PopulationDetails
    }
  }
  firstPeers: findPopulations(where: $peers, first: 6) {
    nodes {
      ...PopulationDetails
    }
  }
  peers: findPopulations(where: $peers, first: 100) {
    totalCount
    nodes {
      id
    }
  }
}
    fragment PopulationName on Population {
  id
  sex
  stratum
  country {
    code
    name
  }
}
fragment PopulationSummary on Population {
  ...PopulationName
  firstYear
  lastYear
  hasExposures
  revision {
    source
  }
}
fragment Credit on Population {
  revisions {
    number
    importedAt
    source
  }
}
fragment PopulationDetails on Population {
  ...PopulationSummary
  ...Credit
  ages {
    age
    width
  }
}`) as unknown as TypedDocumentString<ShownPopulationsQuery, ShownPopulationsQueryVariables>;
export const CountrySearchDocument = new TypedDocumentString(`
    query CountrySearch($search: String!, $first: Int!) {
  findCountries(search: $search, first: $first) {
    totalCount
    nodes {
      code
      name
    }
  }
}
    `) as unknown as TypedDocumentString<CountrySearchQuery, CountrySearchQueryVariables>;
export const PopulationSearchDocument = new TypedDocumentString(`
    query PopulationSearch($where: PopulationFilter!, $first: Int!) {
  findPopulations(where: $where, first: $first) {
    totalCount
    nodes {
      ...PopulationName
    }
  }
}
    fragment PopulationName on Population {
  id
  sex
  stratum
  country {
    code
    name
  }
}`) as unknown as TypedDocumentString<PopulationSearchQuery, PopulationSearchQueryVariables>;
export const ClosestPopulationDocument = new TypedDocumentString(`
    query ClosestPopulation($country: String!, $sex: Sex!, $id: ID!) {
  same: findPopulations(where: {ids: [$id]}) {
    nodes {
      id
    }
  }
  sameSex: findPopulations(
    where: {countries: [$country], sexes: [$sex]}
    first: 1
  ) {
    nodes {
      id
    }
  }
  any: findPopulations(where: {countries: [$country]}, first: 1) {
    nodes {
      id
    }
  }
}
    `) as unknown as TypedDocumentString<ClosestPopulationQuery, ClosestPopulationQueryVariables>;
export const StoredPopulationsDocument = new TypedDocumentString(`
    query StoredPopulations($search: String!, $after: String) {
  findPopulations(where: {search: $search}, after: $after) {
    totalCount
    pageInfo {
      hasNextPage
      endCursor
    }
    nodes {
      ...PopulationSummary
    }
  }
}
    fragment PopulationName on Population {
  id
  sex
  stratum
  country {
    code
    name
  }
}
fragment PopulationSummary on Population {
  ...PopulationName
  firstYear
  lastYear
  hasExposures
  revision {
    source
  }
}`) as unknown as TypedDocumentString<StoredPopulationsQuery, StoredPopulationsQueryVariables>;
export const PopulationUpdatedDocument = new TypedDocumentString(`
    subscription PopulationUpdated {
  populationUpdated {
    id
  }
}
    `) as unknown as TypedDocumentString<
  PopulationUpdatedSubscription,
  PopulationUpdatedSubscriptionVariables
>;
export const ComparisonDocument = new TypedDocumentString(`
    subscription Comparison($input: ComparisonInput!, $bounds: Boolean!) {
  comparison(input: $input) {
    run {
      ...Progress
    }
    rows {
      population {
        ...PopulationName
        ...Credit
        country {
          iso3
          isoNumeric
        }
      }
      failure
      points {
        year
        value
        isForecast
        lower @include(if: $bounds)
        upper @include(if: $bounds)
      }
      warnings {
        ...Notice
      }
    }
  }
}
    fragment PopulationName on Population {
  id
  sex
  stratum
  country {
    code
    name
  }
}
fragment Credit on Population {
  revisions {
    number
    importedAt
    source
  }
}
fragment Progress on Run {
  id
  state
  done
  total
  secondsLeft
  error
}
fragment Notice on Warning {
  code
  severity
  message
}`) as unknown as TypedDocumentString<ComparisonSubscription, ComparisonSubscriptionVariables>;
export const WorldExtentDocument = new TypedDocumentString(`
    query WorldExtent($where: PopulationFilter!) {
  all: findPopulations(where: $where, first: 500) {
    totalCount
    nodes {
      firstYear
      lastYear
    }
  }
  first: findPopulations(where: $where, first: 6) {
    nodes {
      ...PopulationDetails
    }
  }
}
    fragment PopulationName on Population {
  id
  sex
  stratum
  country {
    code
    name
  }
}
fragment PopulationSummary on Population {
  ...PopulationName
  firstYear
  lastYear
  hasExposures
  revision {
    source
  }
}
fragment Credit on Population {
  revisions {
    number
    importedAt
    source
  }
}
fragment PopulationDetails on Population {
  ...PopulationSummary
  ...Credit
  ages {
    age
    width
  }
}`) as unknown as TypedDocumentString<WorldExtentQuery, WorldExtentQueryVariables>;
export const ShockYearsDocument = new TypedDocumentString(`
    query ShockYears($ids: [ID!]!, $from: Int, $to: Int, $minAge: Int, $maxAge: Int, $openAge: Boolean! = true, $excludeYears: [Int!], $ageGroups: AgeGrouping! = AS_STORED, $separation: Separation! = GRADED, $shocks: ShockRule! = KEEP, $revision: Int) {
  findPopulations(where: {ids: $ids}) {
    nodes {
      id
      series(
        from: $from
        to: $to
        minAge: $minAge
        maxAge: $maxAge
        openAge: $openAge
        excludeYears: $excludeYears
        ageGroups: $ageGroups
        separation: $separation
        shocks: $shocks
        revision: $revision
      ) {
        shockYears
      }
    }
  }
}
    `) as unknown as TypedDocumentString<ShockYearsQuery, ShockYearsQueryVariables>;
export const ObservedGapDocument = new TypedDocumentString(`
    query ObservedGap($country: String!, $sex: Sex!, $stratum: String, $from: Int, $to: Int, $minAge: Int, $maxAge: Int, $openAge: Boolean! = true, $excludeYears: [Int!], $ageGroups: AgeGrouping! = AS_STORED, $separation: Separation! = GRADED, $shocks: ShockRule! = KEEP, $revision: Int, $year: Int!, $age: Int) {
  population(country: $country, sex: $sex, stratum: $stratum) {
    series(
      from: $from
      to: $to
      minAge: $minAge
      maxAge: $maxAge
      openAge: $openAge
      excludeYears: $excludeYears
      ageGroups: $ageGroups
      separation: $separation
      shocks: $shocks
      revision: $revision
    ) {
      lifeTable(year: $year, fromAge: $age) {
        ...GapTable
      }
    }
  }
}
    fragment GapTable on LifeTable {
  rows {
    age
    lx
    ex
  }
  warnings {
    ...Notice
  }
}
fragment Notice on Warning {
  code
  severity
  message
}`) as unknown as TypedDocumentString<ObservedGapQuery, ObservedGapQueryVariables>;
export const ForecastGapDocument = new TypedDocumentString(`
    query ForecastGap($country: String!, $sex: Sex!, $stratum: String, $from: Int, $to: Int, $minAge: Int, $maxAge: Int, $openAge: Boolean! = true, $excludeYears: [Int!], $ageGroups: AgeGrouping! = AS_STORED, $separation: Separation! = GRADED, $shocks: ShockRule! = KEEP, $revision: Int, $method: Method!, $options: ModelOptions, $until: Int!, $forecastOptions: ForecastOptions, $age: Int) {
  population(country: $country, sex: $sex, stratum: $stratum) {
    series(
      from: $from
      to: $to
      minAge: $minAge
      maxAge: $maxAge
      openAge: $openAge
      excludeYears: $excludeYears
      ageGroups: $ageGroups
      separation: $separation
      shocks: $shocks
      revision: $revision
    ) {
      model(method: $method, options: $options) {
        forecast(to: $until, options: $forecastOptions) {
          warnings(inherited: true) {
            ...Notice
          }
          lifeTable(year: $until, fromAge: $age) {
            ...GapTable
          }
        }
      }
    }
  }
}
    fragment GapTable on LifeTable {
  rows {
    age
    lx
    ex
  }
  warnings {
    ...Notice
  }
}
fragment Notice on Warning {
  code
  severity
  message
}`) as unknown as TypedDocumentString<ForecastGapQuery, ForecastGapQueryVariables>;
export const RatesDocument = new TypedDocumentString(`
    query Rates($country: String!, $sex: Sex!, $stratum: String, $from: Int, $to: Int, $minAge: Int, $maxAge: Int, $openAge: Boolean! = true, $excludeYears: [Int!], $ageGroups: AgeGrouping! = AS_STORED, $separation: Separation! = GRADED, $shocks: ShockRule! = KEEP, $revision: Int, $poolYears: Int! = 1, $smoothing: Smoothing! = NONE, $years: [Int!]) {
  population(country: $country, sex: $sex, stratum: $stratum) {
    series(
      from: $from
      to: $to
      minAge: $minAge
      maxAge: $maxAge
      openAge: $openAge
      excludeYears: $excludeYears
      ageGroups: $ageGroups
      separation: $separation
      shocks: $shocks
      revision: $revision
      poolYears: $poolYears
      smoothing: $smoothing
    ) {
      ages {
        age
        width
        label
      }
      shockYears
      rates(years: $years) {
        years
        values
      }
      warnings {
        ...Notice
      }
    }
  }
}
    fragment Notice on Warning {
  code
  severity
  message
}`) as unknown as TypedDocumentString<RatesQuery, RatesQueryVariables>;
export const CountsDocument = new TypedDocumentString(`
    query Counts($country: String!, $sex: Sex!, $stratum: String, $from: Int, $to: Int, $minAge: Int, $maxAge: Int, $openAge: Boolean! = true, $excludeYears: [Int!], $ageGroups: AgeGrouping! = AS_STORED, $separation: Separation! = GRADED, $shocks: ShockRule! = KEEP, $revision: Int, $poolYears: Int! = 1) {
  population(country: $country, sex: $sex, stratum: $stratum) {
    series(
      from: $from
      to: $to
      minAge: $minAge
      maxAge: $maxAge
      openAge: $openAge
      excludeYears: $excludeYears
      ageGroups: $ageGroups
      separation: $separation
      shocks: $shocks
      revision: $revision
      poolYears: $poolYears
    ) {
      ages {
        age
        width
        label
      }
      warnings {
        ...Notice
      }
      deaths {
        years
        values
      }
      exposures {
        years
        values
      }
    }
  }
}
    fragment Notice on Warning {
  code
  severity
  message
}`) as unknown as TypedDocumentString<CountsQuery, CountsQueryVariables>;
export const SexRatioDocument = new TypedDocumentString(`
    query SexRatio($country: String!, $sex: Sex!, $stratum: String, $from: Int, $to: Int, $minAge: Int, $maxAge: Int, $openAge: Boolean! = true, $excludeYears: [Int!], $ageGroups: AgeGrouping! = AS_STORED, $separation: Separation! = GRADED, $shocks: ShockRule! = KEEP, $revision: Int, $poolYears: Int! = 1, $women: ID!) {
  population(country: $country, sex: $sex, stratum: $stratum) {
    series(
      from: $from
      to: $to
      minAge: $minAge
      maxAge: $maxAge
      openAge: $openAge
      excludeYears: $excludeYears
      ageGroups: $ageGroups
      separation: $separation
      shocks: $shocks
      revision: $revision
      poolYears: $poolYears
    ) {
      ages {
        age
        width
        label
      }
      warnings {
        ...Notice
      }
      ratioTo(population: $women) {
        years
        values
      }
    }
  }
}
    fragment Notice on Warning {
  code
  severity
  message
}`) as unknown as TypedDocumentString<SexRatioQuery, SexRatioQueryVariables>;
export const ObservedDocument = new TypedDocumentString(`
    query Observed($country: String!, $sex: Sex!, $stratum: String, $from: Int, $to: Int, $minAge: Int, $maxAge: Int, $openAge: Boolean! = true, $excludeYears: [Int!], $ageGroups: AgeGrouping! = AS_STORED, $separation: Separation! = GRADED, $shocks: ShockRule! = KEEP, $revision: Int, $poolYears: Int! = 1, $indicator: IndicatorInput!) {
  population(country: $country, sex: $sex, stratum: $stratum) {
    series(
      from: $from
      to: $to
      minAge: $minAge
      maxAge: $maxAge
      openAge: $openAge
      excludeYears: $excludeYears
      ageGroups: $ageGroups
      separation: $separation
      shocks: $shocks
      revision: $revision
      poolYears: $poolYears
    ) {
      shockYears
      indicator(input: $indicator) {
        year
        value
        lower(level: 95)
        upper(level: 95)
        warnings {
          ...Notice
        }
      }
      warnings {
        ...Notice
      }
    }
  }
}
    fragment Notice on Warning {
  code
  severity
  message
}`) as unknown as TypedDocumentString<ObservedQuery, ObservedQueryVariables>;
export const ForecastDocument = new TypedDocumentString(`
    query Forecast($country: String!, $sex: Sex!, $stratum: String, $from: Int, $to: Int, $minAge: Int, $maxAge: Int, $openAge: Boolean! = true, $excludeYears: [Int!], $ageGroups: AgeGrouping! = AS_STORED, $separation: Separation! = GRADED, $shocks: ShockRule! = KEEP, $revision: Int, $method: Method!, $options: ModelOptions, $until: Int!, $forecastOptions: ForecastOptions, $indicator: IndicatorInput!) {
  population(country: $country, sex: $sex, stratum: $stratum) {
    series(
      from: $from
      to: $to
      minAge: $minAge
      maxAge: $maxAge
      openAge: $openAge
      excludeYears: $excludeYears
      ageGroups: $ageGroups
      separation: $separation
      shocks: $shocks
      revision: $revision
    ) {
      model(method: $method, options: $options) {
        firstYear
        lastYear
        forecast(to: $until, options: $forecastOptions) {
          id
          indicator(input: $indicator) {
            year
            value
            warnings {
              ...Notice
            }
          }
          warnings(inherited: true) {
            ...Notice
          }
        }
      }
    }
  }
}
    fragment Notice on Warning {
  code
  severity
  message
}`) as unknown as TypedDocumentString<ForecastQuery, ForecastQueryVariables>;
export const FanDocument = new TypedDocumentString(`
    subscription Fan($forecast: ID!, $input: SimulationInput!) {
  simulation(forecast: $forecast, input: $input) {
    run {
      ...Progress
    }
    simulation {
      paths
      fans {
        points {
          year
          lower80: lower(level: 80)
          upper80: upper(level: 80)
          lower95: lower(level: 95)
          upper95: upper(level: 95)
        }
        samples
      }
    }
  }
}
    fragment Progress on Run {
  id
  state
  done
  total
  secondsLeft
  error
}`) as unknown as TypedDocumentString<FanSubscription, FanSubscriptionVariables>;
export const ForecastDefaultsDocument = new TypedDocumentString(`
    query ForecastDefaults($country: String!, $sex: Sex!, $stratum: String, $method: Method!) {
  population(country: $country, sex: $sex, stratum: $stratum) {
    series {
      model(method: $method) {
        forecast {
          settings {
            name
            value
          }
        }
      }
    }
  }
}
    `) as unknown as TypedDocumentString<ForecastDefaultsQuery, ForecastDefaultsQueryVariables>;
export const AgeCurvesDocument = new TypedDocumentString(`
    query AgeCurves($country: String!, $sex: Sex!, $stratum: String, $from: Int, $to: Int, $minAge: Int, $maxAge: Int, $openAge: Boolean! = true, $excludeYears: [Int!], $ageGroups: AgeGrouping! = AS_STORED, $separation: Separation! = GRADED, $shocks: ShockRule! = KEEP, $revision: Int, $method: Method!, $options: ModelOptions, $until: Int!, $forecastOptions: ForecastOptions) {
  population(country: $country, sex: $sex, stratum: $stratum) {
    series(
      from: $from
      to: $to
      minAge: $minAge
      maxAge: $maxAge
      openAge: $openAge
      excludeYears: $excludeYears
      ageGroups: $ageGroups
      separation: $separation
      shocks: $shocks
      revision: $revision
    ) {
      ages {
        age
        width
      }
      rates {
        years
        values
      }
      model(method: $method, options: $options) {
        forecast(to: $until, options: $forecastOptions) {
          rates {
            ages
            years
            values
          }
          warnings(inherited: true) {
            ...Notice
          }
        }
      }
    }
  }
}
    fragment Notice on Warning {
  code
  severity
  message
}`) as unknown as TypedDocumentString<AgeCurvesQuery, AgeCurvesQueryVariables>;
export const ExcessDeathsDocument = new TypedDocumentString(`
    query ExcessDeaths($country: String!, $sex: Sex!, $stratum: String, $from: Int, $to: Int, $minAge: Int, $maxAge: Int, $openAge: Boolean! = true, $excludeYears: [Int!], $ageGroups: AgeGrouping! = AS_STORED, $separation: Separation! = GRADED, $shocks: ShockRule! = KEEP, $revision: Int, $method: Method!, $options: ModelOptions, $until: Int!, $forecastOptions: ForecastOptions) {
  population(country: $country, sex: $sex, stratum: $stratum) {
    series(
      from: $from
      to: $to
      minAge: $minAge
      maxAge: $maxAge
      openAge: $openAge
      excludeYears: $excludeYears
      ageGroups: $ageGroups
      separation: $separation
      shocks: $shocks
      revision: $revision
    ) {
      model(method: $method, options: $options) {
        firstYear
        forecast(to: $until, options: $forecastOptions) {
          excessDeaths {
            year
            observed
            expected
            excess
            percent
            lower(level: 95)
            upper(level: 95)
          }
          warnings(inherited: true) {
            ...Notice
          }
        }
      }
    }
  }
}
    fragment Notice on Warning {
  code
  severity
  message
}`) as unknown as TypedDocumentString<ExcessDeathsQuery, ExcessDeathsQueryVariables>;
export const RegionDocument = new TypedDocumentString(`
    query Region($country: String!) {
  country(code: $country) {
    region
  }
}
    `) as unknown as TypedDocumentString<RegionQuery, RegionQueryVariables>;
export const MembersDocument = new TypedDocumentString(`
    query Members($where: PopulationFilter!) {
  findPopulations(where: $where, first: 100) {
    totalCount
    nodes {
      id
      hasExposures
      ...Credit
    }
  }
}
    fragment Credit on Population {
  revisions {
    number
    importedAt
    source
  }
}`) as unknown as TypedDocumentString<MembersQuery, MembersQueryVariables>;
export const ImportDataDocument = new TypedDocumentString(`
    mutation ImportData($input: ImportInput!) {
  importData(input: $input) {
    populations {
      populationId
      change
      firstYear
      lastYear
      missingCells
      lifeExpectancies {
        year
        age
        value
      }
    }
    readings {
      file
      sheet
      headerRow
      rowsUsed
      rowsSkipped
      columns {
        name
        role
        quantity
        sex
        skipped
      }
      firstCells {
        line
        column
        year
        age
        sex
        quantity
        value
      }
    }
    warnings {
      code
      severity
      message
    }
  }
}
    `) as unknown as TypedDocumentString<ImportDataMutation, ImportDataMutationVariables>;
export const ObservedLifeTableDocument = new TypedDocumentString(`
    query ObservedLifeTable($country: String!, $sex: Sex!, $stratum: String, $from: Int, $to: Int, $minAge: Int, $maxAge: Int, $openAge: Boolean! = true, $excludeYears: [Int!], $ageGroups: AgeGrouping! = AS_STORED, $separation: Separation! = GRADED, $shocks: ShockRule! = KEEP, $revision: Int, $poolYears: Int! = 1, $year: Int!, $basis: Basis!, $fromAge: Int) {
  population(country: $country, sex: $sex, stratum: $stratum) {
    series(
      from: $from
      to: $to
      minAge: $minAge
      maxAge: $maxAge
      openAge: $openAge
      excludeYears: $excludeYears
      ageGroups: $ageGroups
      separation: $separation
      shocks: $shocks
      revision: $revision
      poolYears: $poolYears
    ) {
      warnings {
        ...Notice
      }
      lifeTable(year: $year, basis: $basis, fromAge: $fromAge) {
        ...Table
      }
    }
  }
}
    fragment Table on LifeTable {
  rows {
    age
    width
    mx
    ax
    qx
    lx
    dx
    Lx
    Tx
    ex
  }
  csv
  warnings {
    ...Notice
  }
}
fragment Notice on Warning {
  code
  severity
  message
}`) as unknown as TypedDocumentString<ObservedLifeTableQuery, ObservedLifeTableQueryVariables>;
export const ForecastLifeTableDocument = new TypedDocumentString(`
    query ForecastLifeTable($country: String!, $sex: Sex!, $stratum: String, $from: Int, $to: Int, $minAge: Int, $maxAge: Int, $openAge: Boolean! = true, $excludeYears: [Int!], $ageGroups: AgeGrouping! = AS_STORED, $separation: Separation! = GRADED, $shocks: ShockRule! = KEEP, $revision: Int, $method: Method!, $options: ModelOptions, $until: Int!, $forecastOptions: ForecastOptions, $year: Int!, $basis: Basis!, $fromAge: Int) {
  population(country: $country, sex: $sex, stratum: $stratum) {
    series(
      from: $from
      to: $to
      minAge: $minAge
      maxAge: $maxAge
      openAge: $openAge
      excludeYears: $excludeYears
      ageGroups: $ageGroups
      separation: $separation
      shocks: $shocks
      revision: $revision
    ) {
      model(method: $method, options: $options) {
        forecast(to: $until, options: $forecastOptions) {
          warnings(inherited: true) {
            ...Notice
          }
          lifeTable(year: $year, basis: $basis, fromAge: $fromAge) {
            ...Table
          }
        }
      }
    }
  }
}
    fragment Table on LifeTable {
  rows {
    age
    width
    mx
    ax
    qx
    lx
    dx
    Lx
    Tx
    ex
  }
  csv
  warnings {
    ...Notice
  }
}
fragment Notice on Warning {
  code
  severity
  message
}`) as unknown as TypedDocumentString<ForecastLifeTableQuery, ForecastLifeTableQueryVariables>;
export const ModelDocument = new TypedDocumentString(`
    query Model($country: String!, $sex: Sex!, $stratum: String, $from: Int, $to: Int, $minAge: Int, $maxAge: Int, $openAge: Boolean! = true, $excludeYears: [Int!], $ageGroups: AgeGrouping! = AS_STORED, $separation: Separation! = GRADED, $shocks: ShockRule! = KEEP, $revision: Int, $method: Method!, $options: ModelOptions) {
  population(country: $country, sex: $sex, stratum: $stratum) {
    series(
      from: $from
      to: $to
      minAge: $minAge
      maxAge: $maxAge
      openAge: $openAge
      excludeYears: $excludeYears
      ageGroups: $ageGroups
      separation: $separation
      shocks: $shocks
      revision: $revision
    ) {
      ages {
        age
        width
        label
      }
      shockYears
      warnings {
        ...Notice
      }
      model(method: $method, options: $options) {
        firstYear
        lastYear
        settings {
          name
          value
        }
        constants {
          name
          value
        }
        ageProfile
        terms {
          name
          kind
          ageResponse
          index {
            year
            value
          }
        }
        diagnostics {
          converged
          iterations
          observations
          parameters
          deviance
          logLikelihood
          aic
          bic
          dispersion
          varianceExplained
          outlierYears
          periodSearch {
            firstYear
            ratio
          }
        }
        warnings {
          ...Notice
        }
      }
    }
  }
}
    fragment Notice on Warning {
  code
  severity
  message
}`) as unknown as TypedDocumentString<ModelQuery, ModelQueryVariables>;
export const IndexesDocument = new TypedDocumentString(`
    query Indexes($country: String!, $sex: Sex!, $stratum: String, $from: Int, $to: Int, $minAge: Int, $maxAge: Int, $openAge: Boolean! = true, $excludeYears: [Int!], $ageGroups: AgeGrouping! = AS_STORED, $separation: Separation! = GRADED, $shocks: ShockRule! = KEEP, $revision: Int, $method: Method!, $options: ModelOptions, $until: Int!, $forecastOptions: ForecastOptions) {
  population(country: $country, sex: $sex, stratum: $stratum) {
    series(
      from: $from
      to: $to
      minAge: $minAge
      maxAge: $maxAge
      openAge: $openAge
      excludeYears: $excludeYears
      ageGroups: $ageGroups
      separation: $separation
      shocks: $shocks
      revision: $revision
    ) {
      model(method: $method, options: $options) {
        forecast(to: $until, options: $forecastOptions) {
          indexes {
            process
            points {
              year
              value
              lower80: lower(level: 80)
              upper80: upper(level: 80)
              lower95: lower(level: 95)
              upper95: upper(level: 95)
            }
          }
          warnings(inherited: true) {
            ...Notice
          }
        }
      }
    }
  }
}
    fragment Notice on Warning {
  code
  severity
  message
}`) as unknown as TypedDocumentString<IndexesQuery, IndexesQueryVariables>;
export const ResidualsDocument = new TypedDocumentString(`
    query Residuals($country: String!, $sex: Sex!, $stratum: String, $from: Int, $to: Int, $minAge: Int, $maxAge: Int, $openAge: Boolean! = true, $excludeYears: [Int!], $ageGroups: AgeGrouping! = AS_STORED, $separation: Separation! = GRADED, $shocks: ShockRule! = KEEP, $revision: Int, $method: Method!, $options: ModelOptions, $kind: ResidualKind!) {
  population(country: $country, sex: $sex, stratum: $stratum) {
    series(
      from: $from
      to: $to
      minAge: $minAge
      maxAge: $maxAge
      openAge: $openAge
      excludeYears: $excludeYears
      ageGroups: $ageGroups
      separation: $separation
      shocks: $shocks
      revision: $revision
    ) {
      ages {
        age
        width
        label
      }
      model(method: $method, options: $options) {
        residuals(kind: $kind) {
          years
          values
        }
      }
    }
  }
}
    `) as unknown as TypedDocumentString<ResidualsQuery, ResidualsQueryVariables>;
export const GroupRatesDocument = new TypedDocumentString(`
    query GroupRates($ids: [ID!]!, $count: Int!, $from: Int, $to: Int, $minAge: Int, $maxAge: Int, $openAge: Boolean! = true, $excludeYears: [Int!], $ageGroups: AgeGrouping! = AS_STORED, $separation: Separation! = GRADED, $shocks: ShockRule! = KEEP, $revision: Int, $method: Method!, $options: ModelOptions, $until: Int!, $forecastOptions: ForecastOptions, $fittedYears: [Int!]!, $forecastYears: [Int!]!) {
  findPopulations(where: {ids: $ids}, first: $count) {
    nodes {
      id
      ...Credit
      series(
        from: $from
        to: $to
        minAge: $minAge
        maxAge: $maxAge
        openAge: $openAge
        excludeYears: $excludeYears
        ageGroups: $ageGroups
        separation: $separation
        shocks: $shocks
        revision: $revision
      ) {
        model(method: $method, options: $options) {
          fitted(years: $fittedYears) {
            ages
            years
            values
          }
          forecast(to: $until, options: $forecastOptions) {
            rates(years: $forecastYears) {
              years
              values
            }
          }
        }
      }
    }
  }
}
    fragment Credit on Population {
  revisions {
    number
    importedAt
    source
  }
}`) as unknown as TypedDocumentString<GroupRatesQuery, GroupRatesQueryVariables>;
export const CancelRunDocument = new TypedDocumentString(`
    mutation CancelRun($id: ID!) {
  cancelRun(id: $id) {
    state
  }
}
    `) as unknown as TypedDocumentString<CancelRunMutation, CancelRunMutationVariables>;
export const ValidationDocument = new TypedDocumentString(`
    subscription Validation($input: ValidationInput!) {
  validation(input: $input) {
    run {
      ...Progress
    }
    cells {
      population {
        id
      }
      model
      firstYear
      jumpOff
      failure
      points {
        horizon
        error
      }
    }
    validation {
      scores(by: [POPULATION, MODEL]) {
        population {
          id
        }
        model
        count
        failedCells
        meanError
        meanAbsoluteError
        rootMeanSquaredError
        coverage
        intervalScore
        logRateMeanAbsoluteError
      }
    }
  }
}
    fragment Progress on Run {
  id
  state
  done
  total
  secondsLeft
  error
}`) as unknown as TypedDocumentString<ValidationSubscription, ValidationSubscriptionVariables>;
