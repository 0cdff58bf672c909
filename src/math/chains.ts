// Convergence diagnostics for Markov chains (Gelman et al. 2013, Bayesian Data Analysis, sections 11.4 and 11.5).
// Each chain is split in two, which gives m sequences of n draws.
//
//   V = W·(n − 1)/n + B/n      R̂ = √(V/W)      effective draws = m·n / (1 + 2·Σ ρ(lag))
//
// W is the mean variance within a sequence (`within`), B/n the variance of their means, V `overall`, and ρ
// `correlation`. The sum is cut by Geyer's (1992) initial positive sequence.
import { dot, mean, sum } from './vectors.js';

function variance(values: ArrayLike<number>): number {
  const centre = mean(values);
  return sum(Float64Array.from(values, (value) => (value - centre) ** 2)) / (values.length - 1);
}

export interface ChainDiagnostics {
  /** Split R-hat: near 1 once the halves of all chains agree. */
  rHat: number;
  /** The number of independent draws that would give the mean as precisely. */
  effectiveDraws: number;
}

/** For one quantity, from chains of equal length. */
export function diagnoseChains(chains: Float64Array[]): ChainDiagnostics {
  const length = Math.floor(chains[0].length / 2);
  const halves = chains.flatMap((chain) => [chain.subarray(0, length), chain.subarray(-length)]);
  const means = halves.map(mean);
  const within = mean(halves.map(variance));
  const overall = (within * (length - 1)) / length + variance(means);
  const draws = halves.length * length;
  if (!(overall > 0)) return { rHat: 1, effectiveDraws: draws };

  const centred = halves.map((half, i) => half.map((value) => value - means[i]));
  const correlation = (lag: number): number =>
    1 - (within - mean(centred.map((half) => dot(half.subarray(lag), half))) / (length - 1)) / overall;
  // Sums of neighbouring correlations are positive for a reversible chain, so the first that is not is noise.
  let autocorrelationTime = -1;
  for (let lag = 0; lag + 1 < length; lag += 2) {
    const pair = correlation(lag) + correlation(lag + 1);
    if (pair <= 0) break;
    autocorrelationTime += 2 * pair;
  }
  return { rHat: Math.sqrt(overall / within), effectiveDraws: draws / Math.max(1, autocorrelationTime) };
}
