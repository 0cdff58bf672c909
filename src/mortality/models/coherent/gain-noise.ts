// The posterior density of the noise's three parameters (`logNoise` in gain-model.ts), and the sampler's
// steps for them.
import { dot, mean, vector } from '../../../math/vectors.js';
import { logNoise, NOISE_PARAMETERS, type ObservedRange } from './gain-model.js';

/**
 * The noise is a priori uniform up to 10 years. The floor keeps data without noise from freezing the chain.
 */
const [LOWEST, HIGHEST] = [Math.log(0.01), Math.log(10)];
/** Its slopes are a priori half-normal: it never rises with life expectancy. */
const SLOPE_DEVIATION = 0.1;
/** The longest step, in standard deviations of the posterior. */
const LONGEST_STEP = 4;

/**
 * The log of the posterior, from the squared errors of the gains that were made `from` these life
 * expectancies.
 */
export function noiseDensity(
  noise: Float64Array,
  observedRange: ObservedRange,
  from: number[],
  squares: number[],
): number {
  if (noise[0] < LOWEST || noise[0] > HIGHEST || noise[1] > 0 || noise[2] > 0) return -Infinity;
  let total = noise[0] - (noise[1] ** 2 + noise[2] ** 2) / (2 * SLOPE_DEVIATION ** 2);
  for (let i = 0; i < from.length; i++) {
    const logDeviation = logNoise(noise, observedRange, from[i]);
    total -= logDeviation + (squares[i] * Math.exp(-2 * logDeviation)) / 2;
  }
  return total;
}

/** A step for each parameter, sized by its information. A slope's keeps the mean log noise as it is. */
export function noiseSteps(observedRange: ObservedRange, from: number[]): Float64Array[] {
  const slopes = [1, 2].map((j) => {
    const step = vector(NOISE_PARAMETERS, (i) => Number(i === j));
    step[0] = -mean(from.map((expectancy) => logNoise(step, observedRange, expectancy)));
    const changes = from.map((expectancy) => logNoise(step, observedRange, expectancy));
    const size = LONGEST_STEP / Math.sqrt(2 * dot(changes, changes) + SLOPE_DEVIATION ** -2);
    return step.map((value) => value * size);
  });
  return [Float64Array.of(LONGEST_STEP / Math.sqrt(2 * from.length), 0, 0), ...slopes];
}
