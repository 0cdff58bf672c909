// Seeded random numbers: the generator xoshiro128** (Blackman and Vigna 2021), and normal and Poisson variates.
import { logGamma } from './special.js';

/** Identifies one simulated path. Its random numbers depend on this and on the name of the stream alone. */
export interface PathKey {
  seed: number;
  path: number;
}

/** MurmurHash3's finaliser: a bijection that spreads every bit over the word. */
function mixBits(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

const rotateLeft = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

/**
 * A stream that is reseeded for each path, without allocating. Each source of uncertainty has a stream with its
 * own name. So adding a source or lengthening the horizon leaves the other draws as they were, and two forecasts
 * that use one name get the same draws.
 */
export class RandomStream {
  private readonly state = new Int32Array(4);
  private readonly nameHash: number;
  private spareNormal = NaN;

  constructor(name: string, key: PathKey = { seed: 1, path: 0 }) {
    this.nameHash = [...name].reduce((hash, letter) => mixBits(hash + letter.charCodeAt(0)), 0x243f6a88);
    this.restart(key);
  }

  restart({ seed, path }: PathKey): this {
    const { state } = this;
    state[0] = mixBits(seed + 0x9e3779b9);
    state[1] = mixBits(path + 0x3c6ef372);
    state[2] = this.nameHash;
    state[3] = 0x1715609d;
    for (let i = 0; i < 8; i++) state[i & 3] ^= mixBits(state[(i + 3) & 3] + i + 1);
    this.spareNormal = NaN;
    return this;
  }

  /** Strictly between 0 and 1. */
  uniform(): number {
    const { state } = this;
    const word = Math.imul(rotateLeft(Math.imul(state[1], 5), 7), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotateLeft(state[3], 11);
    return ((word >>> 0) + 0.5) / 2 ** 32;
  }

  /** One of 0 to `count` - 1. */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** Marsaglia's polar method, which gives two at a time. */
  normal(): number {
    const spare = this.spareNormal;
    if (!Number.isNaN(spare)) {
      this.spareNormal = NaN;
      return spare;
    }
    for (;;) {
      const u = 2 * this.uniform() - 1;
      const v = 2 * this.uniform() - 1;
      const squaredRadius = u * u + v * v;
      if (squaredRadius >= 1) continue;
      const scale = Math.sqrt((-2 * Math.log(squaredRadius)) / squaredRadius);
      this.spareNormal = v * scale;
      return u * scale;
    }
  }

  /**
   * For a small mean, by multiplying uniforms (Knuth). Else by Hörmann's (1993) transformed rejection, PTRS,
   * with his constants; `edge` is his u_s.
   */
  poisson(mean: number): number {
    if (mean < 10) {
      let count = 0;
      for (let left = this.uniform() * Math.exp(mean); left > 1; left *= this.uniform()) count++;
      return count;
    }
    const b = 0.931 + 2.53 * Math.sqrt(mean);
    const a = -0.059 + 0.02483 * b;
    for (;;) {
      const u = this.uniform() - 0.5;
      const v = this.uniform();
      const edge = 0.5 - Math.abs(u);
      const count = Math.floor(((2 * a) / edge + b) * u + mean + 0.43);
      if (edge >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2)) return count;
      if (count < 0 || (edge < 0.013 && v > edge)) continue;
      const height = (v * (1.1239 + 1.1328 / (b - 3.4))) / (a / (edge * edge) + b);
      if (Math.log(height) <= count * Math.log(mean) - mean - logGamma(count + 1)) return count;
    }
  }
}
