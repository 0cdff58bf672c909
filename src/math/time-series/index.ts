// Fits the time-series process that a user chose to the indexes of a model, and projects it. Where the choice
// cannot be fitted, a simpler process takes its place, and `fallbacks` says so.
import { InputError } from '../../common/input-error.js';
import { fitArfima, summariseArfima } from './arfima.js';
import {
  type Arima,
  arimaName,
  arimaRegression,
  coefficientCount,
  filteredArima,
  fitArima,
  type Order,
  summariseArima,
} from './arima.js';
import { searchArima } from './auto-arima.js';
import { rootsBeyond } from './autoregression.js';
import { type Ets, filteredEts, fitEts, summariseEts } from './ets.js';
import { projectFiltered } from './filtered-projection.js';
import { type FirstOrder, projectFirstOrder } from './first-order.js';
import { differencesNeeded } from './kpss.js';
import type { Randomness, ProcessChoice, ProcessKind, ProcessProjection, ProcessSummary } from './process.js';
import { fitJointWalk, type JointWalk, projectJointWalk, summariseWalk } from './random-walk.js';
import { type History, historyOf } from './regression.js';

/** Plain data, so that it can cross threads and be stored. */
export interface FittedProcess {
  /** One for each series that it projects. */
  summaries: ProcessSummary[];
  /** Sentences for the user, where something simpler than the choice had to be fitted. */
  fallbacks: string[];
  state: JointWalk | Arima | Ets | FirstOrder;
}

/** With fewer values than this, neither the KPSS test nor AICc can tell models apart. */
const MIN_VALUES_FOR_SELECTION = 10;
/** An AR root nearer the unit circle than this takes centuries to fade, so it counts as on the circle. */
const UNIT_ROOT = 1.001;

const WHITE_NOISE: Order = { p: 0, d: 0, q: 0, constant: true };
const STRAIGHT_LINE: Order = { p: 0, d: 1, q: 0, constant: true };

const fitted = <State extends Arima | Ets>(
  state: State,
  summarise: (state: State) => ProcessSummary,
): FittedProcess => ({ summaries: [summarise(state)], fallbacks: [], state });

function fitWalk(series: Float64Array[]): FittedProcess {
  const state = fitJointWalk(series);
  return { summaries: series.map((_, i) => summariseWalk(state, i)), fallbacks: [], state };
}

function withFallback(wanted: string, reason: string, simpler: FittedProcess): FittedProcess {
  const fallback = `${wanted} was replaced by ${simpler.summaries[0].process}, because ${reason}.`;
  return { ...simpler, fallbacks: [fallback] };
}

const fitsExactly = (history: History, order: Order): boolean =>
  arimaRegression(history, order)({ ar: [], ma: [] }).fitsExactly();

/** If the trend alone fits exactly, the likelihood is unbounded, so there is no AIC or BIC. */
function fitWithoutArma(history: History, order: Order): FittedProcess {
  const process = fitted(fitArima(history, order), summariseArima);
  if (!fitsExactly(history, order)) return process;
  return { ...process, summaries: [{ ...process.summaries[0], aic: null, bic: null }] };
}

/** Drops one AR term. If the unit root is at 1, a difference replaces it. */
function withoutUnitRoot({ p, d, q, constant, ar }: Arima): Order {
  const atOne = ar.reduce((rest, value, i) => rest - value * UNIT_ROOT ** (i + 1), 1) <= 0;
  return atOne && d < 2 ? { p: p - 1, d: d + 1, q, constant: false } : { p: p - 1, d, q, constant };
}

function fitOrder(history: History, order: Order): FittedProcess {
  const name = arimaName(order);
  const orderWithoutArma = { ...order, p: 0, q: 0 };
  if (order.p + order.q === 0) return fitWithoutArma(history, order);
  if (fitsExactly(history, orderWithoutArma)) {
    return withFallback(name, 'that fits the index exactly', fitWithoutArma(history, orderWithoutArma));
  }
  const fit = fitArima(history, order);
  if (!rootsBeyond(fit.ar, UNIT_ROOT)) {
    return withFallback(name, 'its AR part was not stationary', fitOrder(history, withoutUnitRoot(fit)));
  }
  if (fit.converged) return fitted(fit, summariseArima);
  const shorter = order.p > order.q ? { ...order, p: order.p - 1 } : { ...order, q: order.q - 1 };
  return withFallback(name, 'its fit did not converge', fitOrder(history, shorter));
}

function fitGivenOrder(series: Float64Array, { p, d, q, constant }: Order): FittedProcess {
  const history = historyOf(series);
  const order = { p, d, q, constant: constant && d < 2 };
  const needed = d + coefficientCount(order) + 1;
  if (history.known < needed) {
    throw new InputError(
      `${arimaName(order)} needs an index of at least ${needed} values, and this one has ${history.known}. ` +
        'Choose a lower order, or fit more years.',
    );
  }
  return fitOrder(history, order);
}

type AutomaticKind = Exclude<ProcessKind, 'ARIMA' | 'RANDOM_WALK_WITH_DRIFT'>;

const AUTOMATIC: Record<AutomaticKind, { stationary: boolean; fit(history: History): FittedProcess }> = {
  AUTO_ARIMA: {
    stationary: false,
    fit: (history) => fitted(searchArima(history, differencesNeeded(history.values)), summariseArima),
  },
  ETS: { stationary: false, fit: (history) => fitted(fitEts(history), summariseEts) },
  AUTO_ARMA: { stationary: true, fit: (history) => fitted(searchArima(history, 0), summariseArima) },
  ARFIMA: { stationary: true, fit: (history) => fitted(fitArfima(history), summariseArfima) },
};

function fitAutomatic(series: Float64Array, kind: AutomaticKind): FittedProcess {
  const { stationary, fit } = AUTOMATIC[kind];
  const history = historyOf(series);
  const simplest = (): FittedProcess =>
    stationary ? fitWithoutArma(history, WHITE_NOISE) : fitWalk([series]);
  if (history.known < MIN_VALUES_FOR_SELECTION) {
    const reason = `it needs ${MIN_VALUES_FOR_SELECTION} values and the index has ${history.known}`;
    return withFallback(kind, reason, simplest());
  }
  if (fitsExactly(history, stationary ? WHITE_NOISE : STRAIGHT_LINE)) {
    return withFallback(kind, 'that fits the index exactly', simplest());
  }
  return fit(history);
}

/**
 * Fits series in which NaN is a missing value. Random walks move together and give one process; every other
 * choice gives one for each series, in their order.
 */
export function fitProcesses(series: Float64Array[], choice: ProcessChoice): FittedProcess[] {
  if (choice.kind === 'ARIMA') return series.map((each) => fitGivenOrder(each, choice));
  const { kind } = choice;
  return kind === 'RANDOM_WALK_WITH_DRIFT'
    ? [fitWalk(series)]
    : series.map((each) => fitAutomatic(each, kind));
}

export function projectProcess(
  { state }: FittedProcess,
  steps: number,
  randomness: Randomness,
): ProcessProjection {
  if (!('kind' in state)) return projectJointWalk(state, steps, randomness);
  if (state.kind === 'FIRST_ORDER') return projectFirstOrder(state, steps, randomness);
  return projectFiltered(state.kind === 'ETS' ? filteredEts(state) : filteredArima(state), steps, randomness);
}
