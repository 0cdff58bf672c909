import { InputError } from '../common/input-error.js';

/** Each limit's default, the variable that sets it, and what it counts. */
export const LIMITS = {
  bodyBytes: {
    defaultValue: 2 ** 20,
    variable: 'GRAUNT_MAX_BODY_BYTES',
    counts: 'bytes in a WebSocket message, or in a request without the admin token',
  },
  adminBodyBytes: {
    defaultValue: 500 * 2 ** 20,
    variable: 'GRAUNT_MAX_ADMIN_BODY_BYTES',
    counts: 'bytes in a request with the admin token',
  },
  unpackedBytes: {
    defaultValue: 2 ** 31,
    variable: 'GRAUNT_MAX_UNPACKED_BYTES',
    counts: 'bytes unpacked in an import',
  },
  depth: { defaultValue: 20, variable: 'GRAUNT_MAX_DEPTH', counts: 'levels of fields in a query' },
  aliases: { defaultValue: 1000, variable: 'GRAUNT_MAX_ALIASES', counts: 'aliases in a query' },
  fields: { defaultValue: 20_000, variable: 'GRAUNT_MAX_FIELDS', counts: 'fields in a query' },
  cost: { defaultValue: 2_000_000, variable: 'GRAUNT_MAX_COST', counts: 'points of cost in a query' },
  horizon: { defaultValue: 200, variable: 'GRAUNT_MAX_HORIZON', counts: 'years ahead in a forecast' },
  paths: { defaultValue: 1_000_000, variable: 'GRAUNT_MAX_PATHS', counts: 'paths in a simulation' },
  indicators: { defaultValue: 50, variable: 'GRAUNT_MAX_INDICATORS', counts: 'indicators in a simulation' },
  gridCells: {
    defaultValue: 20_000,
    variable: 'GRAUNT_MAX_GRID_CELLS',
    counts: 'cells in a validation grid, or rows in a comparison',
  },
  simulatedValues: {
    defaultValue: 1_000_000_000,
    variable: 'GRAUNT_MAX_SIMULATED_VALUES',
    counts: 'values drawn in a run (paths times years times indicators or cells)',
  },
  computationSeconds: {
    defaultValue: 120,
    variable: 'GRAUNT_MAX_COMPUTATION_SECONDS',
    counts: 'seconds for one computation',
  },
  threadMegabytes: {
    defaultValue: 2048,
    variable: 'GRAUNT_MAX_THREAD_MEGABYTES',
    counts: 'megabytes of heap for one computation',
  },
  requests: {
    defaultValue: 200,
    variable: 'GRAUNT_MAX_REQUESTS',
    counts: 'requests at once for each client',
  },
  subscriptions: {
    defaultValue: 1000,
    variable: 'GRAUNT_MAX_SUBSCRIPTIONS',
    counts: 'subscriptions, and as many WebSockets, for each client',
  },
  runs: { defaultValue: 200, variable: 'GRAUNT_MAX_RUNS', counts: 'runs at once for each client' },
  costPerMinute: {
    defaultValue: 50_000_000,
    variable: 'GRAUNT_MAX_COST_PER_MINUTE',
    counts: 'points of cost a minute for each client',
  },
  unheardSeconds: {
    defaultValue: 30,
    variable: 'GRAUNT_MAX_UNHEARD_SECONDS',
    counts: 'seconds that a run goes on with no listener',
  },
  memoBytes: { defaultValue: 2 ** 31, variable: 'GRAUNT_MAX_MEMO_BYTES', counts: 'bytes of stored results' },
  runBytes: { defaultValue: 2 ** 31, variable: 'GRAUNT_MAX_RUN_BYTES', counts: 'bytes of stored runs' },
} as const;

export type LimitName = keyof typeof LIMITS;
export type Limits = Record<LimitName, number>;

export function limitError(limits: Limits, name: LimitName, asked: number | string): InputError {
  const { variable, counts } = LIMITS[name];
  return new InputError(
    `This server allows ${limits[name]} ${counts}, and this needs ${asked}. Ask for less, or have ${variable} raised.`,
    'LIMIT_EXCEEDED',
  );
}

export function checkLimit(limits: Limits, name: LimitName, asked: number): void {
  if (asked > limits[name]) throw limitError(limits, name, asked);
}
