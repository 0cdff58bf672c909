import type { RunKind } from '../../store/runs/run.js';
import { COMPARISON } from './comparison.js';
import type { RunHandler } from './handler.js';
import { SIMULATION } from './simulation.js';
import { VALIDATION } from './validation.js';

/** The type demands a handler for every kind, each under its own name. */
export const HANDLERS: { [Kind in RunKind]: RunHandler<object, unknown, Kind> } = {
  SIMULATION,
  VALIDATION,
  COMPARISON,
};
