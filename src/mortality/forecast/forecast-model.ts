import { InputError } from '../../common/input-error.js';
import type { TableShape } from '../life-table/separation.js';
import type { Dynamics } from '../models/method.js';
import { methodNamed } from '../models/registry.js';
import type { Projection } from './projection.js';

/** One population's forecast as plain data: all that is needed to read rates, indicators and paths from it. */
export interface ForecastModel extends TableShape, Dynamics {
  method: string;
  /** The series' last year. The forecast begins after it. */
  lastYear: number;
}

export const projectModel = ({ method, parameters }: ForecastModel, horizon: number): Projection =>
  methodNamed(method).project(parameters, horizon);

/** A forecast that runs away can overflow. That is said, rather than sent as a number. */
export function checkFinite<Values extends Float64Array>(values: Values, { method }: ForecastModel): Values {
  for (let i = 0; i < values.length; i++) {
    if (Number.isFinite(values[i])) continue;
    throw new InputError(
      `This ${method} forecast runs away to rates that give no finite result. Shorten the horizon, narrow the ages, or choose a simpler method or index process.`,
    );
  }
  return values;
}
