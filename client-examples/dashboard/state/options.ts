// The words for each option. Which of them a method accepts comes from the server's `methods`.
import type {
  Adjustment,
  ErrorDistribution,
  FittingPeriod,
  ForecastOptions,
  JumpOff,
  ModelOptions,
  TimeSeriesInput,
  Uncertainty,
} from '../api/generated.js';
import type { Address } from './address.js';
import type { MethodInfo } from './catalog.js';

export type OptionField = { label: string } & (
  | { kind: 'choice' | 'choices' | 'process'; choices: Record<string, string> }
  | { kind: 'number'; step?: number }
  /** Typed as a percentage, and sent as a share. */
  | { kind: 'percent'; min: number; max: number; step: number }
  | { kind: 'populations' | 'methods' }
);

const ADJUSTMENTS: Record<Adjustment, string> = {
  NONE: 'Nothing',
  TOTAL_DEATHS: 'Total deaths',
  LIFE_EXPECTANCY: 'Life expectancy',
  DEATHS_BY_AGE: 'Deaths by age',
};
const PERIODS: Record<FittingPeriod, string> = {
  ALL: 'All years',
  SINCE_1950: 'Since 1950',
  LINEAR: 'Search for the most linear',
};
const ERRORS: Record<ErrorDistribution, string> = {
  POISSON: 'Poisson',
  BINOMIAL: 'Binomial',
  GAUSSIAN: 'Gaussian',
};

const MODEL_OPTIONS: Record<keyof ModelOptions, OptionField> = {
  adjust: { label: 'Adjust the index to', kind: 'choice', choices: ADJUSTMENTS },
  period: { label: 'Fitting period', kind: 'choice', choices: PERIODS },
  minPeriod: { label: 'Shortest period searched', kind: 'number' },
  components: { label: 'Components', kind: 'number' },
  errors: { label: 'Errors', kind: 'choice', choices: ERRORS },
  clipCohorts: { label: 'Cohorts left out at each end', kind: 'number' },
  pivotAge: { label: 'Pivot age', kind: 'number', step: 0.01 },
  decay: { label: 'Weight of recent years', kind: 'number', step: 0.001 },
  group: { label: 'Fit together with', kind: 'populations' },
  members: { label: 'Members', kind: 'methods' },
};

const JUMP_OFFS: Record<JumpOff, string> = { FITTED: 'Fitted rates', OBSERVED: 'Observed rates' };
const UNCERTAINTIES: Record<Uncertainty, string> = {
  INNOVATION: 'Future shocks',
  DRIFT: 'Error of the trend',
  RESIDUAL: 'Unexplained noise',
  PARAMETER: 'Error of the parameters',
};

const PROCESSES: Record<string, { label: string; input: TimeSeriesInput; stationary?: boolean }> = {
  walk: { label: 'Random walk with drift', input: { kind: 'RANDOM_WALK_WITH_DRIFT' } },
  arima: { label: 'The best ARIMA', input: { kind: 'AUTO_ARIMA' } },
  arima110: { label: 'ARIMA(1,1,0) with drift', input: { kind: 'ARIMA', p: 1, d: 1, q: 0 } },
  arima011: { label: 'ARIMA(0,1,1) with drift', input: { kind: 'ARIMA', p: 0, d: 1, q: 1 } },
  ets: { label: 'Exponential smoothing', input: { kind: 'ETS' } },
  ar1: { label: 'AR(1) about a mean', input: { kind: 'ARIMA', p: 1, d: 0, q: 0 }, stationary: true },
  arma: { label: 'The best ARMA', input: { kind: 'AUTO_ARMA' }, stationary: true },
  arfima: { label: 'ARFIMA', input: { kind: 'ARFIMA' }, stationary: true },
};

function processField(label: string, offers: (stationary: boolean) => boolean): OptionField {
  const offered = Object.entries(PROCESSES).filter(([, { stationary = false }]) => offers(stationary));
  const choices = Object.fromEntries(offered.map(([key, process]) => [key, process.label]));
  return { label, kind: 'process', choices };
}

const FORECAST_OPTIONS: Record<keyof ForecastOptions, OptionField> = {
  jumpOff: { label: 'Jump off from', kind: 'choice', choices: JUMP_OFFS },
  periodIndex: processField('Process of the period index', (stationary) => !stationary),
  cohortIndex: processField('Process of the cohort index', () => true),
  deviationIndex: processField('Process of departures from the group', (stationary) => stationary),
  uncertainty: { label: 'Sources of uncertainty', kind: 'choices', choices: UNCERTAINTIES },
  shockPersistence: { label: 'Shock left after a year, %', kind: 'percent', min: 0, max: 100, step: 1 },
  longTermImprovement: {
    label: 'Long-term improvement, % a year',
    kind: 'percent',
    min: -2,
    max: 5,
    step: 0.05,
  },
};

/** How the controls word the values that the server's messages may name. */
export const OPTION_WORDS = Object.entries({ ...ADJUSTMENTS, ...PERIODS }).filter(([value]) =>
  value.includes('_'),
);

/** Clears every option, since those of one method may be errors to the next. */
export const NO_OPTIONS = Object.fromEntries(
  Object.keys({ ...MODEL_OPTIONS, ...FORECAST_OPTIONS }).map((name) => [name, undefined]),
);

type Fields = [name: string, field: OptionField][];

const among = (all: Record<string, OptionField>, accepted: string[]): Fields =>
  Object.entries(all).filter(([name]) => accepted.includes(name));

export const optionFields = (method: MethodInfo): Fields => [
  ...among(MODEL_OPTIONS, method.options),
  ...among(FORECAST_OPTIONS, method.forecastOptions),
];

function readOption(address: Address, name: string, field: OptionField) {
  switch (field.kind) {
    case 'number':
      return address.number(name);
    case 'percent': {
      const percent = address.number(name);
      return percent && percent / 100;
    }
    case 'choice':
      return address.choice(name, field.choices);
    case 'process':
      return PROCESSES[address.choice(name, field.choices) ?? '']?.input;
    default:
      return address.list(name);
  }
}

function readOptions(address: Address, fields: Fields) {
  const read = fields.map(([name, field]) => [name, readOption(address, name, field)]);
  return read.some(([, value]) => value !== undefined) ? Object.fromEntries(read) : undefined;
}

export const modelOptions = (address: Address, method: MethodInfo): ModelOptions | undefined =>
  readOptions(address, among(MODEL_OPTIONS, method.options));

export const forecastOptions = (address: Address, method: MethodInfo): ForecastOptions | undefined =>
  readOptions(address, among(FORECAST_OPTIONS, method.forecastOptions));

/** The options that are judgments about the future. They stand in sight, and hold for every method that takes them. */
export const assumptionFields = (methods: MethodInfo[]): Fields =>
  among(
    FORECAST_OPTIONS,
    methods.flatMap((each) => each.forecastOptions),
  ).filter(([, { kind }]) => kind === 'percent');

export const assumptions = (address: Address, method: MethodInfo): ForecastOptions | undefined =>
  readOptions(address, assumptionFields([method]));
