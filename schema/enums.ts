import './words.js';
import { registerEnumType } from 'type-graphql';
import type { Severity } from '../src/common/warning-codes.js';
import type { ColumnRole, Quantity } from '../src/import/types.js';
import type { ProcessKind } from '../src/math/time-series/process.js';
import type { LifeTableBasis, Measure } from '../src/mortality/life-table/indicator.js';
import type { StandardPopulation } from '../src/mortality/life-table/standard-populations.js';
import type { Term } from '../src/mortality/models/fit.js';
import type {
  Adjustment,
  ErrorDistribution,
  FittingPeriod,
  JumpOff,
  Uncertainty,
} from '../src/mortality/models/options.js';
import { METHODS } from '../src/mortality/models/registry.js';
import type { ResidualKind } from '../src/mortality/models/residuals.js';
import type { Sex } from '../src/mortality/population.js';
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
import type { ScoreKey } from '../src/mortality/validation/scores.js';
import type { RunKind, RunState } from '../src/store/runs/run.js';
import type { ImportedPopulation } from '../src/store/save-import.js';

/** The compiler checks that `values` describes each of the engine's values, and no other. */
function enumOf<Value extends string>(
  name: string,
  description: string,
  values: Record<Value, string>,
): object {
  const entries = Object.entries<string>(values);
  const members = Object.fromEntries(entries.map(([value]) => [value, value]));
  const valuesConfig = Object.fromEntries(entries.map(([value, words]) => [value, { description: words }]));
  registerEnumType(members, { name, description, valuesConfig });
  return members;
}

export const SexEnum = enumOf<Sex>('Sex', 'Whose deaths a population counts.', {
  FEMALE: 'Women and girls.',
  MALE: 'Men and boys.',
  TOTAL: "Both together: the file's own total, or else the sum of the two.",
});

export const AgeGroupingEnum = enumOf<AgeGrouping>('AgeGrouping', 'How ages are grouped.', {
  AS_STORED: 'As imported, which is usually by single year of age.',
  ABRIDGED: '0, 1-4, 5-9, and so on by five years.',
  SINGLE:
    'Single years of age up to `maxAge`. Wider groups, the open one too, are split smoothly, and keep their deaths.',
});

export const OutlierRuleEnum = enumOf<OutlierRule>(
  'OutlierRule',
  'What to do with rates that look like mistakes.',
  {
    KEEP: 'Leave them as they are.',
    DROP: 'Make missing the cells that lie far from their neighbours, beyond chance. War years and infants are spared.',
  },
);

export const FillEnum = enumOf<Fill>('Fill', 'How zero and missing death rates are replaced.', {
  NONE: 'They stay.',
  INTERPOLATE: 'By the mean of the nearest earlier and later rates at that age.',
  PERKS: "By the Perks law of mortality, fitted to that year's other ages.",
  SPLINE: "By a smooth curve through that year's other ages.",
});

export const SmoothingEnum = enumOf<Smoothing>('Smoothing', 'How random noise is taken out of death rates.', {
  NONE: 'It stays.',
  MONOTONE_SPLINE: 'A smooth curve over age for each year alone, never falling above age 65.',
  P_SPLINE: 'One smooth surface over age and year together.',
});

export const InfantRuleEnum = enumOf<InfantRule>(
  'InfantRule',
  'How early in the first year of life infants are taken to die.',
  {
    COALE_DEMENY: "The classic rule, which R's demography package uses.",
    ANDREEV_KINGKADE: "The rule of the Human Mortality Database's protocol, version 6.",
  },
);

export const SeparationEnum = enumOf<Separation>(
  'Separation',
  'Where in an age group of several years its deaths are taken to fall. Single ages are the same under both.',
  {
    GRADED: 'As the rise of the rates around it implies.',
    FIXED: "2.6 years into every five-year group, as in R's demography package. It is too late above age 85.",
  },
);

export const ShockRuleEnum = enumOf<ShockRule>(
  'ShockRule',
  'What to do with the years in `Series.shockYears`.',
  {
    KEEP: 'Models learn from them as from any other.',
    EXCLUDE: 'As if they were listed in `excludeYears`.',
  },
);

export const MortalityLawEnum = enumOf<MortalityLaw>(
  'MortalityLaw',
  'A formula for how death rates rise in old age.',
  {
    KANNISTO: "Rates level off towards 1. The Human Mortality Database's choice.",
    COALE_KISKER: 'The rise slows steadily from 85, to reach a fixed rate at 110.',
    GOMPERTZ: 'Rates rise by the same percentage with each year of age.',
    MAKEHAM: 'Gompertz, plus a risk that is the same at every age.',
    PERKS: 'Rates level off at a fitted height, plus a risk that is the same at every age.',
  },
);

export const BasisEnum = enumOf<LifeTableBasis>('Basis', 'Which death rates a life table follows.', {
  PERIOD: 'Those of one calendar year, as if they held for a whole life. This is the figure usually quoted.',
  COHORT:
    'Those that real people meet as they age: one year older in each following year. Needs single ages.',
});

export const MeasureEnum = enumOf<Measure>('Measure', 'What an indicator reads from a life table.', {
  LIFE_EXPECTANCY: 'The years that someone of `age` has left to live, on average.',
  DEATH_RATE: 'Deaths at `age` for each person-year lived.',
  SURVIVAL: 'The chance, from 0 to 1, of living from `age` to `toAge`.',
  ANNUITY:
    'The present value, at `interest`, of 1 a year for life from `age`. By default it is paid at the start of each year.',
  LIFE_DISPARITY:
    'The years of life lost for each death (e-dagger). Lower means that people die at more equal ages.',
  MEDIAN_AGE_AT_DEATH: 'The age by which half of those alive at `age` have died.',
  MODAL_AGE_AT_DEATH: 'The age at which most die, from `age` on and leaving out children under 10.',
  LIFESPAN_STANDARD_DEVIATION: 'The standard deviation of the ages at death, in years, from `age` on.',
  LIFESPAN_GINI: 'The Gini coefficient of the ages at death from `age` on. 0 means that all die at one age.',
  STANDARDISED_RATE:
    'Deaths for each person-year, in a standard population. From `age` up to `toAge`, if given.',
});

export const StandardPopulationEnum = enumOf<StandardPopulation>(
  'StandardPopulation',
  'The age structure behind a standardised rate.',
  {
    EUROPE_2013: "Eurostat's European Standard Population of 2013, up to 90+.",
    WHO_2000: "The World Health Organization's World Standard for 2000-2025, up to 100+.",
    USA_2000: "The United States' standard of 2000, up to 85+.",
  },
);

export const MethodEnum = enumOf<string>(
  'Method',
  'A way to model and forecast death rates. The `methods` query says what each needs and accepts.',
  Object.fromEntries(METHODS.map(({ id, summary }) => [id, summary])),
);

export const AdjustmentEnum = enumOf<Adjustment>(
  'Adjustment',
  "What each year's index is tuned to match, in the Lee-Carter family.",
  {
    NONE: 'Nothing: it stays as the decomposition gives it.',
    TOTAL_DEATHS: "That year's number of deaths. Needs exposures.",
    LIFE_EXPECTANCY: "That year's life expectancy at the first age.",
    DEATHS_BY_AGE: "That year's deaths at each age, by Poisson likelihood. Needs exposures.",
  },
);

export const FittingPeriodEnum = enumOf<FittingPeriod>(
  'FittingPeriod',
  "Which of a series' years a model learns from.",
  {
    ALL: 'All of them.',
    SINCE_1950: 'Those from 1950 on.',
    LINEAR: 'The recent stretch in which the decline is most nearly a straight line. Needs exposures.',
  },
);

export const ErrorDistributionEnum = enumOf<ErrorDistribution>(
  'ErrorDistribution',
  'How deaths are taken to scatter around a model.',
  {
    POISSON: 'As counts of rare events; the model describes the log of the death rate.',
    BINOMIAL:
      'As deaths among those alive at the start of the year; the model describes the log odds of dying.',
    GAUSSIAN: 'Evenly on the log scale, so that every cell weighs the same: least squares.',
  },
);

export const TermKindEnum = enumOf<Term['kind']>('TermKind', "What a term's index runs over.", {
  PERIOD: 'Calendar years.',
  COHORT: 'Years of birth.',
});

export const ResidualKindEnum = enumOf<ResidualKind>(
  'ResidualKind',
  'How the gap between observed and fitted is measured.',
  {
    LOG_RATE: 'The log of observed over fitted: 0.1 is about 10% above the model.',
    DEVIANCE: "The signed root of the cell's deviance, scaled by the dispersion. Needs exposures.",
    PEARSON: 'Observed minus expected deaths, in standard deviations. Needs exposures.',
  },
);

export const JumpOffEnum = enumOf<JumpOff>('JumpOff', 'The rates that a forecast starts from.', {
  FITTED: "The model's own for the last year: smooth, but the forecast may begin with a step.",
  OBSERVED: "Those observed in the last year: no step, but that year's noise is carried on.",
});

export const UncertaintyEnum = enumOf<Uncertainty>(
  'Uncertainty',
  'A reason why the future may differ from the central forecast.',
  {
    INNOVATION: "The indexes' future shocks.",
    DRIFT: 'The error in the estimated pace of change.',
    RESIDUAL: "What the model's terms leave unexplained.",
    PARAMETER:
      'The error in the fitted parameters, found by refitting the model to resampled deaths. Needs exposures.',
  },
);

export const TimeSeriesKindEnum = enumOf<ProcessKind>(
  'TimeSeriesKind',
  'How an index is carried into the future.',
  {
    RANDOM_WALK_WITH_DRIFT: 'It keeps its average yearly change, with independent shocks.',
    ARIMA: 'An ARIMA process of the order that you give.',
    AUTO_ARIMA: 'The ARIMA process that fits best.',
    ETS: 'Exponential smoothing, with no trend, a straight one or a fading one, whichever fits best.',
    AUTO_ARMA: 'The best-fitting process that returns to a fixed mean.',
    ARFIMA: 'A process that returns to a fixed mean, but slowly.',
  },
);

export const RunKindEnum = enumOf<RunKind>('RunKind', 'What a run computes.', {
  SIMULATION: 'Many possible futures of one forecast.',
  VALIDATION: 'A grid of forecasts made from past years, held against what happened.',
  COMPARISON: 'One figure for many populations.',
});

export const RunStateEnum = enumOf<RunState>(
  'RunState',
  'Where a run stands. Asking again resumes one that is not DONE.',
  {
    QUEUED: 'Waiting for a worker.',
    RUNNING: 'Under way.',
    PAUSED: 'Stopped because nobody listened for 30 seconds. Its finished work is kept.',
    DONE: 'Complete.',
    FAILED: 'Stopped by an error, which `Run.error` gives.',
    CANCELLED: 'Stopped by `cancelRun`. Its finished work is kept.',
  },
);

export const ScoreKeyEnum = enumOf<ScoreKey>('ScoreKey', 'What scores are grouped by.', {
  MODEL: "The model's label.",
  POPULATION: 'The population.',
  HORIZON: 'The number of years ahead.',
  JUMP_OFF: 'The last year that the forecast learned from.',
});

export const QuantityEnum = enumOf<Quantity>('Quantity', "What a table's numbers are.", {
  DEATHS: 'Numbers of deaths.',
  EXPOSURES: 'Person-years lived, or the mean population of the year.',
  POPULATION: 'People alive on 1 January.',
  RATES: 'Deaths for each person-year lived.',
  DEATH_PROBABILITIES: 'Chances of dying before the next age.',
  POPULATION_AT_YEAR_END: 'People alive on 31 December.',
  SURVIVORS: "A life table's number alive at each age.",
});

export const ColumnRoleEnum = enumOf<ColumnRole>('ColumnRole', "What a table's column holds.", {
  YEAR: 'Years, periods or dates.',
  AGE: 'Ages or age groups.',
  SEX: 'Sexes.',
  COUNTRY: 'Countries, by code or by name.',
  STRATUM: 'Subgroups, such as regions.',
  VALUE: 'Figures.',
  IGNORED: 'Nothing that is used.',
  QUANTITY: 'What each row counts, or its unit.',
});

export const ImportChangeEnum = enumOf<ImportedPopulation['change']>(
  'ImportChange',
  'What an import did to a population.',
  {
    CREATED: 'It is new.',
    UPDATED: 'It has a new revision.',
    UNCHANGED: 'It held these values already.',
  },
);

export const SeverityEnum = enumOf<Severity>('Severity', 'How far a warning bears on the result.', {
  NOTE: 'Routine: the result is sound.',
  CAUTION: 'Show it beside the result.',
  SEVERE: 'Do not publish the result as it stands.',
});
