// Puts a method's defaults under what the user gave, and refuses what the method would not use.
import { InputError } from '../../common/input-error.js';
import type { ProcessChoice, ProcessKind } from '../../math/time-series/process.js';
import type { Method } from '../../mortality/models/method.js';
import {
  type AllModelOptions,
  type ForecastOptions,
  type ModelOptions,
  UNCERTAINTIES,
} from '../../mortality/models/options.js';
import type { Loose } from './series.js';

export type ModelRequest = Loose<AllModelOptions & { group: string[] }>;

type ProcessRequest = { kind: ProcessKind } & Loose<{ p: number; d: number; q: number; constant: boolean }>;
const INDEX_OPTIONS = ['periodIndex', 'cohortIndex', 'deviationIndex'] as const;
type IndexOption = (typeof INDEX_OPTIONS)[number];
/** Every forecast option that is not handled by name below must be a number, with its lowest and highest value here. */
type NumberOption = Exclude<keyof ForecastOptions, IndexOption | 'jumpOff' | 'uncertainty'>;
const NUMBER_RANGES: Record<NumberOption, [low: number, high: number]> = {
  shockPersistence: [0, 1],
  longTermImprovement: [-0.02, 0.05],
};

export type ForecastRequest = Loose<Omit<ForecastOptions, IndexOption> & Record<IndexOption, ProcessRequest>>;

export const acceptedOptions = (method: Method): string[] => [
  ...Object.keys(method.options),
  ...(method.group ? ['group'] : []),
];

/** The fields that were given. Each must be among `accepted`. */
function given<Request extends object>(
  method: Method,
  request: Request,
  accepted: string[],
): Partial<Request> {
  const entries = Object.entries(request).filter(([, value]) => value !== null && value !== undefined);
  const stray = entries.find(([name]) => !accepted.includes(name));
  if (!stray) return Object.fromEntries(entries) as Partial<Request>;
  const others = accepted.length > 0 ? `It accepts ${accepted.join(', ')}` : 'It has no options';
  throw new InputError(`${method.id} has no option ${stray[0]}. ${others}; leave ${stray[0]} out.`);
}

export function checkRange(name: string, value: number | null | undefined, low: number, high: number): void {
  if (value === null || value === undefined || (value >= low && value <= high)) return;
  const allowed = high === Infinity ? `${low} or more` : `from ${low} to ${high}`;
  throw new InputError(`${name} is ${value}. Give a number ${allowed}.`);
}

export const checkLevel = (level: number): void => checkRange('level', level, 50, 99.9);

type OptionChecks = { [Name in keyof AllModelOptions]: ((value: AllModelOptions[Name]) => void) | null };

/** The range of each option, so that a new one does not compile without. Null where its type says it all. */
const MODEL_OPTION_CHECKS: OptionChecks = {
  adjust: null,
  period: null,
  errors: null,
  members: null,
  minPeriod: (value) => checkRange('minPeriod', value, 3, 1000),
  components: (value) => checkRange('components', value, 1, 20),
  clipCohorts: (value) => checkRange('clipCohorts', value, 0, 100),
  pivotAge: (value) => checkRange('pivotAge', value, -1000, 1000),
  decay(value) {
    if (value === null || (value > 0 && value < 1)) return;
    throw new InputError(`decay is ${value}. Give a number between 0 and 1, such as 0.1.`);
  },
};

function checkModelOption<Name extends keyof AllModelOptions>(
  name: Name,
  value?: AllModelOptions[Name],
): void {
  if (value !== undefined) MODEL_OPTION_CHECKS[name]?.(value);
}

export function resolveModelOptions(method: Method, request: ModelRequest): ModelOptions {
  const chosen = given(method, request, acceptedOptions(method));
  delete chosen.group;
  const options = { ...method.options, ...chosen } as ModelOptions;
  for (const name of Object.keys(options) as (keyof AllModelOptions)[]) checkModelOption(name, options[name]);
  method.checkOptions?.(options);
  return options;
}

function resolveProcess(name: IndexOption, { kind, p, d, q, constant }: ProcessRequest): ProcessChoice {
  if (kind !== 'ARIMA') {
    if ((p ?? d ?? q ?? constant ?? null) === null) return { kind };
    throw new InputError(
      `${name}: p, d, q and constant belong to ARIMA, and ${kind} has no use for them. Leave them out.`,
    );
  }
  if ((p ?? d ?? q ?? null) === null) {
    throw new InputError(`${name}: ARIMA needs its order. Give p, d and q, or let AUTO_ARIMA choose.`);
  }
  checkRange(`${name}.p`, p, 0, 10);
  checkRange(`${name}.d`, d, 0, 2);
  checkRange(`${name}.q`, q, 0, 10);
  if (d === 2 && constant)
    throw new InputError(`${name}: there is no constant where d is 2. Leave constant out.`);
  return { kind, p: p ?? 0, d: d ?? 0, q: q ?? 0, constant: constant ?? d !== 2 };
}

export function resolveForecastOptions(method: Method, request: ForecastRequest): ForecastOptions {
  const chosen = given(method, request, Object.keys(method.forecastOptions));
  const options = { ...method.forecastOptions };
  if (chosen.jumpOff) options.jumpOff = chosen.jumpOff;
  for (const name of Object.keys(NUMBER_RANGES) as NumberOption[]) {
    const value = chosen[name];
    checkRange(name, value, ...NUMBER_RANGES[name]);
    if (typeof value === 'number') options[name] = value;
  }
  for (const name of INDEX_OPTIONS) {
    const process = chosen[name] ?? options[name];
    if (process) options[name] = resolveProcess(name, process);
  }
  const sources = chosen.uncertainty ?? options.uncertainty;
  const stray = sources.find((source) => !method.uncertainties.includes(source));
  if (stray) {
    throw new InputError(
      `uncertainty: ${method.id} has no ${stray}. Choose from ${method.uncertainties.join(', ')}.`,
    );
  }
  options.uncertainty = UNCERTAINTIES.filter((source) => sources.includes(source));
  method.checkForecastOptions?.(options);
  return options;
}
