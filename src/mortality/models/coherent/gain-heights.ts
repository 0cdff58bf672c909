// The two heights of the curve of gains, k and z (gain-model.ts). Given the four Δ, a member's gains are
// linear in them, with a normal prior. So the sampler can integrate them out when it proposes new Δ, and then
// draw them from their normal conditional distribution.
import type { RandomStream } from '../../../math/random.js';
import { firstLogistic, type Gains, K, secondLogistic, Z } from './gain-model.js';

/** The normal distribution that a member's k and z come from, before its truncation. */
interface GroupNormal {
  means: Float64Array;
  spreads: Float64Array;
}

interface Heights {
  /** The log of the likelihood of the Δ, up to a constant. */
  logEvidence: number;
  /** Puts a draw of k and z into `curve`. It may lie outside their bounds. */
  draw(random: RandomStream, curve: Float64Array): void;
}

/** A weighted regression of the gains on the two shapes, with k and z in units of their spreads. */
export function heightsGivenDeltas(
  curve: Float64Array,
  { from, gain }: Gains,
  weights: Float64Array,
  { means, spreads }: GroupNormal,
): Heights {
  let [kk, kz, zz, kError, zError, squares] = [1, 0, 1, 0, 0, 0];
  for (let i = 0; i < gain.length; i++) {
    const zShape = secondLogistic(curve, from[i]);
    const kShape = firstLogistic(curve, from[i]) - zShape;
    const error = gain[i] - means[K] * kShape - means[Z] * zShape;
    const k = spreads[K] * kShape;
    const z = spreads[Z] * zShape;
    kk += weights[i] * k * k;
    kz += weights[i] * k * z;
    zz += weights[i] * z * z;
    kError += weights[i] * k * error;
    zError += weights[i] * z * error;
    squares += weights[i] * error * error;
  }
  // The Cholesky factor of the precision, and the errors solved against it.
  const kRoot = Math.sqrt(kk);
  const across = kz / kRoot;
  const zRoot = Math.sqrt(zz - across * across);
  const kSolved = kError / kRoot;
  const zSolved = (zError - across * kSolved) / zRoot;
  return {
    logEvidence: (kSolved * kSolved + zSolved * zSolved - squares) / 2 - Math.log(kRoot * zRoot),
    draw(random, into) {
      const z = (zSolved + random.normal()) / zRoot;
      const k = (kSolved + random.normal() - across * z) / kRoot;
      into[K] = means[K] + spreads[K] * k;
      into[Z] = means[Z] + spreads[Z] * z;
    },
  };
}
