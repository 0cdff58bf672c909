// Draws from the posterior of the model of gains: runs several Markov chains (gain-chain.ts), and checks that
// they agree.
import { type ChainDiagnostics, diagnoseChains } from '../../../math/chains.js';
import { RandomStream } from '../../../math/random.js';
import { mean, median, range, vector } from '../../../math/vectors.js';
import { Chain, type Draw } from './gain-chain.js';
import { expectedGain, type Gains, type ObservedRange } from './gain-model.js';

export interface Posterior extends ChainDiagnostics {
  draws: Draw[];
  observedRange: ObservedRange;
  /** In each chain, warm-up included. */
  sweeps: number;
  acceptanceRate: number;
}

export const HIGHEST_R_HAT = 1.1;

const CHAINS = 4;
const WARM_UP = 1000;
const DRAWS_PER_CHAIN = 250;
const THINNING = 10;

/** The worst figures over the group's parameters, the members' own, and each member's next gain. */
function diagnose(runs: Draw[][], members: Gains[]): ChainDiagnostics {
  const monitored = runs.map((run) =>
    run.map(({ means, spreads, noise, curves }) => {
      const values = [...means, ...spreads.map(Math.log), ...noise];
      curves.forEach((curve, member) => values.push(...curve, expectedGain(curve, members[member].last)));
      return values;
    }),
  );
  const figures = monitored[0][0].map((_, j) =>
    diagnoseChains(monitored.map((run) => vector(DRAWS_PER_CHAIN, (i) => run[i][j]))),
  );
  return {
    rHat: Math.max(...figures.map(({ rHat }) => rHat)),
    effectiveDraws: Math.min(...figures.map(({ effectiveDraws }) => effectiveDraws)),
  };
}

/** The seeds are fixed, so the same gains give the same posterior. Chains that disagree run as long again. */
export function samplePosterior(members: Gains[]): Posterior {
  const levels = members.flatMap(({ from }) => from);
  const observedRange: ObservedRange = [Math.min(...levels), median(levels), Math.max(...levels)];
  const chains = range(1, CHAINS).map(
    (path) => new Chain(members, observedRange, new RandomStream('gain sampler', { seed: 1, path })),
  );
  const run = (chain: Chain): Draw[] => range(1, DRAWS_PER_CHAIN).map(() => chain.advance(THINNING));
  const posteriorOf = (runs: Draw[][], rounds: number): Posterior => ({
    ...diagnose(runs, members),
    draws: runs.flat(),
    observedRange,
    sweeps: WARM_UP + rounds * DRAWS_PER_CHAIN * THINNING,
    acceptanceRate: mean(chains.map(({ accepted, proposed }) => accepted / proposed)),
  });

  for (const chain of chains) chain.advance(WARM_UP);
  const runs = chains.map(run);
  const first = posteriorOf(runs, 1);
  if (first.rHat < HIGHEST_R_HAT) return first;
  return posteriorOf(
    chains.map((chain, i) => [...runs[i], ...run(chain)].filter((_, n) => n % 2 === 1)),
    2,
  );
}
