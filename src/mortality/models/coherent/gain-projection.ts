// Paths of life expectancy from the posterior of the model of gains, and the rates that give them.
import { type PathKey, RandomStream } from '../../../math/random.js';
import type { Randomness } from '../../../math/time-series/process.js';
import { clamp, median, vector, zeros } from '../../../math/vectors.js';
import type { Projection } from '../../forecast/projection.js';
import {
  CURVE_PARAMETERS,
  expectedGain,
  logNoise,
  NOISE_PARAMETERS,
  PERIOD_YEARS,
  type ObservedRange,
} from './gain-model.js';
import { type AgePattern, EXPECTANCY_STEP, rotatedRates } from './rotation.js';

/** Keeps to the life expectancies that rates can be found for. */
const clampExpectancy = (expectancy: number): number => clamp(expectancy, 5, 150);

/** One member's part of the posterior. */
export interface MemberPosterior {
  /** A row for each draw: the parameters of the curve, then those of the noise. */
  draws: Float64Array;
  observedRange: ObservedRange;
  /** The standard deviation of a single year around the path. */
  scatter: number;
  /** The last known life expectancy, and the excluded years that follow it. */
  last: number;
  lag: number;
}
const CURVE_WIDTH = CURVE_PARAMETERS.length;
const DRAW_WIDTH = CURVE_WIDTH + NOISE_PARAMETERS;

export interface GainParameters extends MemberPosterior {
  population: string;
  pattern: AgePattern;
  randomness: Randomness;
}

/** Fills `into` from the year after the last known one. `shock` gives standard normal numbers, or zeros. */
type PathSimulator = (draw: number, shock: () => number, into: Float64Array, meanPath?: Float64Array) => void;

/**
 * Every five years are one step of the model. In between, the gain comes evenly and the noise as a random
 * walk. A `meanPath` takes the place of the draw's own curve.
 */
function pathSimulator({ draws, observedRange, last }: MemberPosterior): PathSimulator {
  const curve = new Float64Array(CURVE_WIDTH);
  const noise = new Float64Array(NOISE_PARAMETERS);
  return (draw, shock, into, meanPath) => {
    for (let j = 0; j < curve.length; j++) curve[j] = draws[draw * DRAW_WIDTH + j];
    for (let j = 0; j < noise.length; j++) noise[j] = draws[draw * DRAW_WIDTH + CURVE_WIDTH + j];
    for (let year = 0, expectancy = last, gain = 0, deviation = 0; year < into.length; year++) {
      if (year % PERIOD_YEARS === 0) {
        gain = expectedGain(curve, expectancy) / PERIOD_YEARS;
        deviation = Math.exp(logNoise(noise, observedRange, expectancy)) / Math.sqrt(PERIOD_YEARS);
      }
      if (meanPath) gain = meanPath[year] - (year > 0 ? meanPath[year - 1] : last);
      into[year] = expectancy = clampExpectancy(expectancy + gain + deviation * shock());
    }
  };
}

/** The median of two paths for each draw, with opposite shocks. They are the same for every seed. */
function medianPath(posterior: MemberPosterior, years: number): Float64Array {
  const count = posterior.draws.length / DRAW_WIDTH;
  const simulatePath = pathSimulator(posterior);
  const random = new RandomStream('median life expectancy');
  const path = new Float64Array(years);
  const byYear = zeros(years, 2 * count);
  for (let i = 0; i < 2 * count; i++) {
    random.restart({ seed: 0, path: i >> 1 });
    simulatePath(i >> 1, () => (i & 1 ? 1 : -1) * random.normal(), path);
    for (let year = 0; year < years; year++) byYear[year][i] = path[year];
  }
  return vector(years, (year) => median(byYear[year]));
}

export function projectGains(parameters: GainParameters, horizon: number): Projection {
  const { lag, randomness, pattern, scatter } = parameters;
  const central = medianPath(parameters, lag + horizon);
  const { exact, tabulated } = rotatedRates(pattern);
  const simulatePath = pathSimulator(parameters);
  // On one path all members use the same draw of the posterior. Their shocks are their own.
  const [shared, own] = [new RandomStream('posterior'), new RandomStream(`gains ${parameters.population}`)];
  const yearly = new RandomStream(`residual ${parameters.population}`);
  const shock = (): number => (randomness.innovation ? own.normal() : 0);
  const path = new Float64Array(lag + horizon);
  const ahead = path.subarray(lag);

  function drawPath(key: PathKey): void {
    own.restart(key);
    const draw = shared.restart(key).below(parameters.draws.length / DRAW_WIDTH);
    simulatePath(draw, shock, path, randomness.drift ? undefined : central);
    // The jump-off year has its own scatter, which shifts the whole path.
    const atJumpOff = yearly.restart(key).normal();
    for (let step = 0; step < horizon; step++)
      ahead[step] = clampExpectancy(ahead[step] + scatter * (yearly.normal() - atJumpOff));
  }

  const rates = zeros(horizon, pattern.ages.length);
  rates.forEach((row, step) => exact(central[lag + step], row));
  return {
    rates,
    indexes: [],
    draw(key, into) {
      drawPath(key);
      for (let step = 0; step < horizon; step++) tabulated(ahead[step], into[step]);
    },
    singleIndex: {
      step: EXPECTANCY_STEP,
      draw(key, into) {
        drawPath(key);
        into.set(ahead);
      },
      ratesAt: exact,
    },
  };
}
