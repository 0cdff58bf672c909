// Special functions. φ is the standard normal density, and Φ its distribution function.

export const logit = (p: number): number => Math.log(p / (1 - p));
export const logistic = (x: number): number => 1 / (1 + Math.exp(-x));

const LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2;

export const normalDensity = (z: number): number => Math.exp(-(z * z) / 2 - LOG_ROOT_TWO_PI);

/**
 * Φ(z). For |z| ≤ 3 it is ½ + φ(z)·(z + z³/3 + z⁵/(3·5) + …) (Marsaglia 2004). Beyond, the tail is Laplace's
 * continued fraction, φ(z) / (z + 1/(z + 2/(z + …))).
 */
export function normalProbability(z: number): number {
  const distance = Math.abs(z);
  if (distance > 3) {
    let fraction = distance;
    for (let k = 60; k >= 1; k--) fraction = distance + k / fraction;
    const tail = normalDensity(z) / fraction;
    return z < 0 ? tail : 1 - tail;
  }
  let total = z;
  for (let term = z, k = 3; Math.abs(term) > 1e-17; k += 2) total += term *= (z * z) / k;
  return 0.5 + total * normalDensity(z);
}

/** Φ⁻¹(p), by Newton's method on ln Φ(z) = ln p. ln Φ is concave, so it converges from any start. */
export function normalQuantile(p: number): number {
  if (p > 0.5) return -normalQuantile(1 - p);
  if (p <= 0) return -Infinity;
  let z = -Math.sqrt(-2 * Math.log(2 * p));
  for (let step = 1; Math.abs(step) > 1e-12; z -= step) {
    const tail = normalProbability(z);
    step = (Math.log(tail / p) * tail) / normalDensity(z) || 0;
  }
  return z;
}

/**
 * ln Γ(x) for x > 0, by Stirling's series. Γ(x + 1) = x·Γ(x) first raises x to 15, where the series is exact to
 * rounding.
 */
export function logGamma(x: number): number {
  let product = 1;
  for (; x < 15; x++) product *= x;
  const r = 1 / (x * x);
  const series = (1 / 12 - r * (1 / 360 - r * (1 / 1260 - r * (1 / 1680 - r / 1188)))) / x;
  return (x - 0.5) * Math.log(x) - x + LOG_ROOT_TWO_PI + series - Math.log(product);
}

/** The Poisson deviance of one count: 2·(y·ln(y/μ) − y + μ), with y `count` and μ `expected`. */
export const poissonDeviance = (count: number, expected: number): number =>
  2 * ((count > 0 ? count * Math.log(count / expected) : 0) - count + expected);
