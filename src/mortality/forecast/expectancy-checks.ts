// Judges a forecast by its life expectancy at the first age, whatever its method.
//
// The limits are for birth and a horizon of 30 years, and shrink for later ages and shorter horizons. Record life
// expectancy has risen by a quarter of a year each year since 1840 (Oeppen and Vaupel 2002); only countries far
// behind it have kept up more.
import { clamp } from '../../math/vectors.js';
import type { Warning } from '../warnings.js';
import type { Bounds } from './central.js';

interface Observed {
  year: number;
  value: number;
}

export interface ExpectancyForecast {
  /** The age at which life expectancy is measured. */
  age: number;
  /** The last few years that the model learned from, oldest first. */
  observed: Observed[];
  /** The last ordinary year, where the series ends in a shock that the model set aside. A return to it is no gain. */
  beforeShock?: Observed;
  firstYear: number;
  values: Float64Array;
  /** The 80% interval. */
  bounds: Bounds<Float64Array>;
  /** False where the user has left sources of uncertainty out, so that the interval is meant to be narrow. */
  hasFullUncertainty: boolean;
}

const REFERENCE_HORIZON = 30;
/** Years of life gained for each calendar year. */
const FASTEST_GAIN = { doubtful: 0.295, absurd: 0.42 };
const LARGEST_LOSS = { doubtful: 0.95, absurd: 4 };
const LARGEST_STEP = 0.95;
const INTERVAL_WIDTH = { narrowest: 0.6, widest: 16 };
/** Where people die before this age on average, catching up may be quicker: twice as quick at 15 years less. */
const CATCHING_UP_BELOW = 62;

/** Gains at older ages are smaller: 0.7 times those at birth at 65, and 0.3 times at 90. */
const ageFactor = (age: number): number => clamp((110 - age) / 65, 0.2, 1);

const years = (value: number): string => value.toFixed(1);

const ADVICE = 'Try other years or other ages. Of the methods, ENSEMBLE is the safest.';

interface Recent {
  last: Observed;
  lowest: number;
  highest: number;
}

function trendWarnings(
  { age, beforeShock, firstYear, values }: ExpectancyForecast,
  { last, lowest, highest }: Recent,
): Warning[] {
  // The last year may have been a good or a bad one. That allowance fades with the horizon.
  const nearness = (year: number): number => Math.max(0, 1 - (year - last.year) / REFERENCE_HORIZON);
  function ceiling(from: Observed, year: number, gain: number): number {
    const scale = ageFactor(age) * (1 + Math.max(0, CATCHING_UP_BELOW - age - from.value) / 15);
    return (
      from.value +
      gain * scale * (year - from.year) +
      nearness(year) * (Math.max(0, highest - from.value) + 1.5)
    );
  }
  const starts = beforeShock ? [last, beforeShock] : [last];
  const firstBeyond = (level: 'doubtful' | 'absurd'): number =>
    values.findIndex((value, t) => {
      const year = firstYear + t;
      return (
        starts.every((from) => value > ceiling(from, year, FASTEST_GAIN[level])) ||
        value < last.value - LARGEST_LOSS[level] - nearness(year) * (last.value - lowest + 0.5)
      );
    });
  const [doubtful, absurd] = [firstBeyond('doubtful'), firstBeyond('absurd')];
  if (doubtful < 0) return [];
  const t = absurd < 0 ? doubtful : absurd;
  const verdict =
    values[t] < last.value
      ? 'Lasting falls have been rare'
      : `That is ${absurd < 0 ? 'more' : 'far more'} than countries at this level have kept up`;
  const end = values.length - 1;
  const further = t < end ? `, and ${years(values[end])} in ${firstYear + end}` : '';
  const message = `Life expectancy at ${age} goes from ${years(last.value)} in ${last.year} to ${years(values[t])} in ${firstYear + t}${further}. ${verdict}. ${ADVICE}`;
  return [{ code: absurd < 0 ? 'TREND_DOUBTFUL' : 'TREND_IMPLAUSIBLE', message }];
}

function stepWarnings(
  { age, beforeShock, firstYear, values }: ExpectancyForecast,
  { last, lowest, highest }: Recent,
): Warning[] {
  const allowed = LARGEST_STEP + FASTEST_GAIN.absurd * (firstYear - last.year - 1);
  if (values[0] >= lowest - allowed && values[0] <= Math.max(highest, beforeShock?.value ?? 0) + allowed)
    return [];
  const message = `The forecast begins with a step: life expectancy at ${age} is ${years(values[0])} in ${firstYear}, after ${years(lowest)} to ${years(highest)} in the last years observed. Start from an OBSERVED jump-off, or fit to fewer years.`;
  return [{ code: 'STEP_AT_JUMP_OFF', message }];
}

function intervalWarnings({
  age,
  firstYear,
  values,
  bounds,
  hasFullUncertainty,
}: ExpectancyForecast): Warning[] {
  const { lower, upper } = bounds;
  const end = values.length - 1;
  const width = upper[end] - lower[end];
  const reach = Math.sqrt(values.length / REFERENCE_HORIZON);
  const described = `The 80% interval of life expectancy at ${age} in ${firstYear + end} is ${width.toFixed(2)} years wide`;
  const warnings: Warning[] = [];
  const outside = values.findIndex((value, t) => value < lower[t] || value > upper[t]);
  if (outside >= 0 && hasFullUncertainty) {
    const message = `Life expectancy at ${age} in ${firstYear + outside}, ${values[outside].toFixed(2)}, lies outside its own 80% interval, ${lower[outside].toFixed(2)} to ${upper[outside].toFixed(2)}: chance in the rates swamps their trend. ${ADVICE}`;
    warnings.push({ code: 'OUTSIDE_OWN_INTERVAL', message });
  }
  if (hasFullUncertainty && width < INTERVAL_WIDTH.narrowest * reach * Math.min(1, values[end] / 15)) {
    const message = `${described}, far narrower than the errors of past forecasts. Do not rely on it. ${ADVICE}`;
    warnings.push({ code: 'INTERVALS_TOO_NARROW', message });
  } else if (width > INTERVAL_WIDTH.widest * Math.max(reach, 0.5)) {
    warnings.push({
      code: 'INTERVALS_TOO_WIDE',
      message: `${described}, which says next to nothing. ${ADVICE}`,
    });
  }
  return warnings;
}

export function expectancyWarnings(forecast: ExpectancyForecast): Warning[] {
  const last = forecast.observed.at(-1);
  if (!last) return intervalWarnings(forecast);
  const values = forecast.observed.map(({ value }) => value);
  const recent = { last, lowest: Math.min(...values), highest: Math.max(...values) };
  return [
    ...trendWarnings(forecast, recent),
    ...stepWarnings(forecast, recent),
    ...intervalWarnings(forecast),
  ];
}
