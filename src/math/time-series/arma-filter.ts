// The innovations of a stationary ARMA process, from its Kalman filter. The state a holds the next max(p, q)
// forecasts:
//
//   v(t) = y(t) − a(t)[0],   a(t + 1) = T·a(t) + K(t)·v(t)/F(t)
//
// F is the one-step `variance` and K the `covariance` of the next state with v. T shifts the state, and its last
// row is `feedback`. F and K come from the Chandrasekhar recursions (Morf, Sidhu and Kailath 1974), which update a
// vector, `change`, where the usual recursions update a matrix.
import { fillAutocovariances } from './autoregression.js';
import type { Filter, Whitener } from './filter.js';

/** y(t) = Σ ar·y(t − i) + e(t) + Σ ma·e(t − j) */
export interface Arma {
  ar: number[];
  ma: number[];
}

/** The plain recursion for the innovations, with those before `start` taken as zero. */
export const conditionalFilter = ({ ar, ma }: Arma, start: number): Whitener => ({
  start,
  whiten(values) {
    for (let t = values.length - 1; t >= start; t--) {
      for (let i = 0; i < ar.length; i++) values[t] -= ar[i] * values[t - 1 - i];
    }
    for (let t = start; t < values.length; t++) {
      for (let j = 0; j < ma.length && t - j > start; j++) values[t] -= ma[j] * values[t - 1 - j];
    }
  },
  logDeterminant: () => 0,
});

/** An optimiser calls `set` thousands of times, so the arrays are allocated once. */
export class ArmaFilter implements Filter {
  private readonly size: number;
  /** The last row of the transition, which otherwise only shifts the state. */
  private readonly feedback: Float64Array;
  private readonly gains: Float64Array;
  /** One over each step's standard deviation. */
  private readonly precisions: Float64Array;
  private readonly state: Float64Array;
  private readonly covariance: Float64Array;
  private readonly arCovariances: Float64Array;

  constructor(
    { p, q }: { p: number; q: number },
    readonly start: number,
    length: number,
  ) {
    this.size = Math.max(p, q, 1);
    this.feedback = new Float64Array(this.size);
    this.state = new Float64Array(this.size);
    this.covariance = new Float64Array(this.size);
    this.gains = new Float64Array(length * this.size);
    this.precisions = new Float64Array(length);
    this.arCovariances = new Float64Array(this.size + q + 1);
  }

  set({ ar, ma }: Arma): this {
    const { size, feedback, gains, precisions, covariance, state: change } = this;
    for (let i = 0; i < size; i++) feedback[size - 1 - i] = i < ar.length ? ar[i] : 0;
    fillAutocovariances(ar, this.arCovariances);
    for (let i = 0; i < size; i++) change[i] = covariance[i] = this.autocovariance(ma, i + 1);
    let variance = this.autocovariance(ma, 0);

    for (let t = this.start; t < precisions.length; t++) {
      const precision = (precisions[t] = 1 / Math.sqrt(variance));
      const share = change[0] * precision * precision;
      variance -= share * change[0];
      let last = 0;
      for (let i = 0; i < size; i++) last += feedback[i] * change[i];
      for (let i = 0; i < size; i++) {
        const moved = i + 1 < size ? change[i + 1] : last;
        gains[t * size + i] = covariance[i] * precision;
        change[i] = moved - share * covariance[i];
        covariance[i] -= share * moved;
      }
    }
    return this;
  }

  whiten(values: Float64Array): void {
    const { state, precisions } = this;
    for (let i = 0; i < state.length; i++) state[i] = 0;
    for (let t = this.start; t < values.length; t++) {
      this.advance(t, (values[t] = (values[t] - state[0]) * precisions[t]));
    }
  }

  colour(innovations: Float64Array, from: number): void {
    const { state, precisions } = this;
    for (let i = 0; i < state.length; i++) state[i] = 0;
    for (let t = Math.max(from, this.start); t < innovations.length; t++) {
      const innovation = innovations[t];
      innovations[t] = state[0] + innovation / precisions[t];
      this.advance(t, innovation);
    }
  }

  logDeterminant(count: number): number {
    // The precisions tend to 1, so their product stays in range and one logarithm serves.
    let product = 1;
    for (let t = this.start; t < count; t++) product *= this.precisions[t];
    return -2 * Math.log(product);
  }

  private advance(t: number, innovation: number): void {
    const { size, state, feedback, gains } = this;
    let last = feedback[0] * state[0];
    for (let i = 1; i < size; i++) {
      last += feedback[i] * state[i];
      state[i - 1] = state[i] + gains[t * size + i - 1] * innovation;
    }
    state[size - 1] = last + gains[t * size + size - 1] * innovation;
  }

  private autocovariance(ma: number[], lag: number): number {
    let total = 0;
    for (let i = 0; i <= ma.length; i++) {
      for (let j = 0; j <= ma.length; j++) {
        total += (i ? ma[i - 1] : 1) * (j ? ma[j - 1] : 1) * this.arCovariances[Math.abs(lag + i - j)];
      }
    }
    return total;
  }
}
