// The local level model with drift (Harvey 1989), by maximum likelihood with a Kalman filter:
//
//   value(t) = k(t) + noise,   k(t) = k(t − 1) + drift + step
//
// The drift and the noise's variance have closed forms, so only the ratio of the two variances is searched
// for.
import { minimiseBetween } from '../../../math/optimise/minimise-between.js';
import { range } from '../../../math/vectors.js';

export interface NoisyWalk {
  drift: number;
  driftVariance: number;
  stepVariance: number;
  noiseVariance: number;
  /** Given the first value, since the walk's start is unknown. */
  logLikelihood: number;
  /** The walk's expected values, given all that was seen. */
  smoothed: Float64Array;
}

/** Further draws of the same noise, which help to estimate its variance. */
export interface PureNoise {
  count: number;
  squares: number;
}

/** The natural logarithms of the least and the greatest ratio of step variance to noise variance. */
const [LOWEST_RATIO, HIGHEST_RATIO] = [-12, 25];

/**
 * The Kalman filter and smoother, with variances in units of the noise's. The times go through the same
 * filter as the values, which gives the drift by least squares on the two sets of innovations.
 */
function walkAt(ratio: number, values: Float64Array, times: number[], noise: PureNoise): NoisyWalk {
  const [levels, filteredTimes, variances] = [[values[0]], [times[0]], [1]];
  const predicted = (i: number): number => variances[i - 1] + ratio * (times[i] - times[i - 1]);
  let [squares, cross, information, logDeterminant] = [0, 0, 0, 0];
  for (let i = 1; i < values.length; i++) {
    const total = predicted(i) + 1;
    const gain = predicted(i) / total;
    const [innovation, elapsed] = [values[i] - levels[i - 1], times[i] - filteredTimes[i - 1]];
    levels.push(levels[i - 1] + gain * innovation);
    filteredTimes.push(filteredTimes[i - 1] + gain * elapsed);
    variances.push(gain);
    squares += (innovation * innovation) / total;
    cross += (innovation * elapsed) / total;
    information += (elapsed * elapsed) / total;
    logDeterminant += Math.log(total);
  }
  const drift = cross / information;
  const count = values.length - 1 + noise.count;
  const noiseVariance = Math.max(1e-20, (squares - drift * cross + noise.squares) / count);

  const detrended = Float64Array.from(levels, (level, i) => level - drift * filteredTimes[i]);
  for (let i = values.length - 2; i >= 0; i--) {
    detrended[i] += (variances[i] / predicted(i + 1)) * (detrended[i + 1] - detrended[i]);
  }
  return {
    drift,
    driftVariance: noiseVariance / information,
    stepVariance: ratio * noiseVariance,
    noiseVariance,
    logLikelihood: -(count * (Math.log(2 * Math.PI * noiseVariance) + 1) + logDeterminant) / 2,
    smoothed: detrended.map((level, i) => level + drift * times[i]),
  };
}

/** `times` ascend, and may have gaps. */
export function fitNoisyWalk(values: Float64Array, times: number[], noise: PureNoise): NoisyWalk {
  const at = (logRatio: number): NoisyWalk => walkAt(Math.exp(logRatio), values, times, noise);
  const misfit = (logRatio: number): number => -at(logRatio).logLikelihood;
  // The likelihood is flat toward a ratio of zero, so a coarse search brackets its maximum first.
  const grid = range(LOWEST_RATIO, HIGHEST_RATIO).filter((logRatio) => logRatio % 2 === 0);
  const misfits = grid.map(misfit);
  const best = grid[misfits.indexOf(Math.min(...misfits))];
  return at(minimiseBetween(misfit, best - 2, best + 2).point);
}
