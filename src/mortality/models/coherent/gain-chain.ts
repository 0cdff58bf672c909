// One Markov chain for the model of gains (gain-model.ts), by Metropolis within Gibbs. A sweep updates each
// member's curve in three ways (one parameter at a time, two Δ against each other, and all afresh), and then
// the group's means and spreads.
import type { RandomStream } from '../../../math/random.js';
import { normalProbability } from '../../../math/special.js';
import { addScaled, vector } from '../../../math/vectors.js';
import { heightsGivenDeltas } from './gain-heights.js';
import {
  CURVE_PARAMETERS,
  DELTAS,
  expectedGain,
  type Gains,
  logNoise,
  type ObservedRange,
} from './gain-model.js';
import { noiseDensity, noiseSteps } from './gain-noise.js';

export interface Draw {
  /** One for each member. */
  curves: Float64Array[];
  /** The centres and the standard deviations of the members' truncated normals. */
  means: Float64Array;
  spreads: Float64Array;
  noise: Float64Array;
}

/**
 * In each sweep: the steps on a parameter's mean and spread together, and the proposals of a whole new curve
 * for a member.
 */
const GROUP_STEPS = 12;
const REDRAWS = 2;

const logNormalKernel = (value: number, centre: number, deviation: number): number =>
  -((value - centre) * (value - centre)) / (2 * deviation * deviation);

function isInBounds(curve: Float64Array): boolean {
  for (let j = 0; j < curve.length; j++)
    if (!(curve[j] > 0 && curve[j] < CURVE_PARAMETERS[j].upper)) return false;
  return true;
}

export class Chain {
  private readonly state: Draw;
  accepted = 0;
  proposed = 0;
  /** One over the variance of each gain, and each member's weighted sum of squared errors. */
  private readonly weights: Float64Array[];
  private readonly squaredErrors: Float64Array;
  /** The life expectancies from which all members' gains were made. */
  private readonly starts: number[];
  private readonly noiseSteps: Float64Array[];
  private readonly trial = new Float64Array(CURVE_PARAMETERS.length);

  /** Starts from the priors, so that chains which agree at the end did not start together. */
  constructor(
    private readonly members: Gains[],
    private readonly observedRange: ObservedRange,
    private readonly random: RandomStream,
  ) {
    const means = Float64Array.from(CURVE_PARAMETERS, (each) =>
      this.truncatedNormal(each.priorMean, each.priorDeviation, each.upper),
    );
    const spreads = Float64Array.from(
      CURVE_PARAMETERS,
      (each) => each.priorSpread * (0.3 + random.uniform()),
    );
    const curves = members.map(() =>
      means.map((centre, j) => this.truncatedNormal(centre, spreads[j], CURVE_PARAMETERS[j].upper)),
    );
    this.state = { curves, means, spreads, noise: Float64Array.of(2 * random.uniform() - 1, 0, 0) };
    this.weights = members.map(({ gain }) => new Float64Array(gain.length));
    this.squaredErrors = new Float64Array(members.length);
    this.starts = members.flatMap(({ from }) => from);
    this.noiseSteps = noiseSteps(observedRange, this.starts);
  }

  /**
   * A copy of the state after some more sweeps. The noise mixes quickly, so it is updated in every fourth
   * only.
   */
  advance(sweeps: number): Draw {
    for (let i = 0; i < sweeps; i++) {
      if (i % 4 === 0) this.moveNoise();
      this.sweep();
    }
    const { curves, means, spreads, noise } = this.state;
    return {
      curves: curves.map((curve) => curve.slice()),
      means: means.slice(),
      spreads: spreads.slice(),
      noise: noise.slice(),
    };
  }

  private sweep(): void {
    for (let member = 0; member < this.members.length; member++) {
      for (let j = 0; j < CURVE_PARAMETERS.length; j++) this.moveParameter(member, j);
      this.shiftBetweenDeltas(member);
      this.redrawCurve(member);
    }
    for (let j = 0; j < CURVE_PARAMETERS.length; j++) this.moveGroup(j);
  }

  /** Steps of mixed lengths, from 1 down to 1/20, suit wide and narrow posteriors without any tuning. */
  private stepSize(): number {
    return Math.exp(-3 * this.random.uniform() ** 2);
  }

  private truncatedNormal(centre: number, deviation: number, upper: number): number {
    const value = centre + deviation * this.random.normal();
    return value > 0 && value < upper ? value : this.truncatedNormal(centre, deviation, upper);
  }

  private accepts(logRatio: number): boolean {
    const accepted = logRatio >= 0 || this.random.uniform() < Math.exp(logRatio);
    this.proposed++;
    if (accepted) this.accepted++;
    return accepted;
  }

  private squaredErrorOf(member: number): number {
    const { from, gain } = this.members[member];
    const curve = this.state.curves[member];
    const weights = this.weights[member];
    let squaredError = 0;
    for (let i = 0; i < gain.length; i++)
      squaredError += weights[i] * (gain[i] - expectedGain(curve, from[i])) ** 2;
    return squaredError;
  }

  /**
   * The Metropolis test of a member's curve, which the caller has just changed, against its stored squared
   * error.
   */
  private acceptsCurve(member: number, logPriorRatio: number): boolean {
    const curve = this.state.curves[member];
    if (!isInBounds(curve)) return this.accepts(-Infinity);
    const squaredError = this.squaredErrorOf(member);
    if (!this.accepts(logPriorRatio + (this.squaredErrors[member] - squaredError) / 2)) return false;
    this.squaredErrors[member] = squaredError;
    return true;
  }

  /**
   * A preconditioned Crank-Nicolson step: it preserves the normal prior, so the likelihood ratio alone
   * decides.
   */
  private moveParameter(member: number, j: number): void {
    const { curves, means, spreads } = this.state;
    const before = curves[member][j];
    const stepSize = this.stepSize();
    const kept = Math.sqrt(1 - stepSize * stepSize) * (before - means[j]);
    curves[member][j] = means[j] + kept + stepSize * spreads[j] * this.random.normal();
    if (!this.acceptsCurve(member, 0)) curves[member][j] = before;
  }

  /** The data tell little more than the sum of the Δ. This moves along that ridge. */
  private shiftBetweenDeltas(member: number): void {
    const { curves, means, spreads } = this.state;
    const curve = curves[member];
    const i = this.random.below(DELTAS);
    const j = (i + 1 + this.random.below(DELTAS - 1)) % DELTAS;
    const logPrior = (): number =>
      logNormalKernel(curve[i], means[i], spreads[i]) + logNormalKernel(curve[j], means[j], spreads[j]);
    const [first, second, before] = [curve[i], curve[j], logPrior()];
    const amount = this.stepSize() * (spreads[i] + spreads[j]) * this.random.normal();
    curve[i] += amount;
    curve[j] -= amount;
    if (!this.acceptsCurve(member, logPrior() - before)) [curve[i], curve[j]] = [first, second];
  }

  /**
   * Quite different curves can fit a member's few gains, and small steps seldom get from one to another. This
   * independence proposal draws the Δ from the group's distribution, and k and z given them.
   */
  private redrawCurve(member: number): void {
    const { state, trial } = this;
    const curve = state.curves[member];
    const [gains, weights] = [this.members[member], this.weights[member]];
    let { logEvidence } = heightsGivenDeltas(curve, gains, weights, state);
    for (let tries = 0; tries < REDRAWS; tries++) {
      for (let j = 0; j < DELTAS; j++) {
        trial[j] = this.truncatedNormal(state.means[j], state.spreads[j], CURVE_PARAMETERS[j].upper);
      }
      const proposal = heightsGivenDeltas(trial, gains, weights, state);
      proposal.draw(this.random, trial);
      if (!this.accepts(isInBounds(trial) ? proposal.logEvidence - logEvidence : -Infinity)) continue;
      curve.set(trial);
      logEvidence = proposal.logEvidence;
    }
    this.squaredErrors[member] = this.squaredErrorOf(member);
  }

  /**
   * The truncation's share depends on the mean and the spread, so neither has a standard conditional. Their
   * steps cost little beside the members', so several are taken.
   */
  private moveGroup(j: number): void {
    const { curves, means, spreads } = this.state;
    const { upper, priorMean, priorDeviation, priorSpread } = CURVE_PARAMETERS[j];
    const logDensity = (centre: number, spread: number): number => {
      if (!(centre > 0 && centre < upper && spread > 0)) return -Infinity;
      const share = normalProbability((upper - centre) / spread) - normalProbability(-centre / spread);
      let total =
        logNormalKernel(centre, priorMean, priorDeviation) -
        5 * Math.log(spread) -
        (priorSpread / spread) ** 2;
      for (const curve of curves) total += logNormalKernel(curve[j], centre, spread);
      return total - curves.length * Math.log(spread * share);
    };
    const scale = (3 * priorSpread) / Math.sqrt(curves.length + 4);
    let density = logDensity(means[j], spreads[j]);
    for (let step = 0; step < GROUP_STEPS; step++) {
      const moved = step % 2 === 0 ? means : spreads;
      const before = moved[j];
      moved[j] += scale * this.stepSize() * this.random.normal();
      const next = logDensity(means[j], spreads[j]);
      if (this.accepts(next - density)) density = next;
      else moved[j] = before;
    }
  }

  /** Also recomputes the weights and squared errors, which depend on the noise. */
  private moveNoise(): void {
    const { members, observedRange, starts, state } = this;
    const squares = members.flatMap(({ from, gain }, member) =>
      gain.map((value, i) => (value - expectedGain(state.curves[member], from[i])) ** 2),
    );
    let density = noiseDensity(state.noise, observedRange, starts, squares);
    for (const step of [...this.noiseSteps, ...this.noiseSteps]) {
      const noise = state.noise.slice();
      addScaled(noise, this.stepSize() * this.random.normal(), step);
      const next = noiseDensity(noise, observedRange, starts, squares);
      if (this.accepts(next - density)) [state.noise, density] = [noise, next];
    }
    members.forEach(({ from }, member) => {
      this.weights[member] = vector(from.length, (i) =>
        Math.exp(-2 * logNoise(state.noise, observedRange, from[i])),
      );
      this.squaredErrors[member] = this.squaredErrorOf(member);
    });
  }
}
