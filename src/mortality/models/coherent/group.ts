// What the methods that fit a group have in common.
import { InputError } from '../../../common/input-error.js';
import type { Sample } from '../fit.js';
import type { ForecastOptions } from '../options.js';

/** Names the member in an error about its data, since the user may have asked about another one. */
export function forMember<Result>({ population }: Sample, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${population}: ${error.message}`, error.code) : error;
  }
}

export function checkStationaryDeviations({ deviationIndex: choice }: ForecastOptions): void {
  if (!choice || choice.kind === 'AUTO_ARMA' || choice.kind === 'ARFIMA') return;
  if (choice.kind === 'ARIMA' && choice.d === 0) return;
  const asked = choice.kind === 'ARIMA' ? `ARIMA with d: ${choice.d}` : choice.kind;
  throw new InputError(
    `deviationIndex must be stationary, or the members drift apart, and ${asked} is not. Use AUTO_ARMA, ARFIMA, or ARIMA with d: 0.`,
  );
}
