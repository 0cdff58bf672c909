// Life expectancy straight from log death rates, for simulations, which spend most of their time on that step.
// The work is done by expectancy-kernel.wat, which the build assembles. It is in single precision, and agrees with
// `expectancyReader` to 0.0001 years.
// eslint-disable-next-line no-restricted-imports -- It reads its own compiled code, and no data.
import { existsSync, readFileSync } from 'node:fs';
import type { Surface } from '../population.js';
import { expectancyReader } from './columns.js';
import { separationFactors, type TableShape } from './separation.js';

/** The layout of the kernel's memory. */
const [LANES, ROW_LENGTH] = [4, 256];

interface Kernel {
  rows: Float32Array[];
  results: Float32Array;
  expectancies(from: number, open: number): void;
}

// Node's types leave WebAssembly to the DOM's, which the server does not load.
declare const WebAssembly:
  | {
      validate(bytes: Uint8Array): boolean;
      Module: new (bytes: Uint8Array) => object;
      Instance: new (module: object) => {
        exports: Pick<Kernel, 'expectancies'> & { memory: { buffer: ArrayBuffer } };
      };
    }
  | undefined;

/** Null without WebAssembly (`node --jitless`), on a processor without SIMD, or where a bundler left the file behind. */
function loadKernel(): Kernel | null {
  const file = new URL('./expectancy-kernel.wasm', import.meta.url);
  if (typeof WebAssembly === 'undefined' || !existsSync(file)) return null;
  const bytes = readFileSync(file);
  if (!WebAssembly.validate(bytes)) return null;
  try {
    const { memory, expectancies } = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports;
    const floats = new Float32Array(memory.buffer);
    const rowAt = (lane: number): Float32Array => floats.subarray(lane * ROW_LENGTH, (lane + 1) * ROW_LENGTH);
    return {
      rows: Array.from({ length: LANES }, (_, lane) => rowAt(lane)),
      results: rowAt(LANES),
      expectancies,
    };
  } catch (error) {
    // Its memory reserves gigabytes of addresses, which `ulimit -v` may refuse.
    if (error instanceof RangeError) return null;
    throw error;
  }
}

let loaded: Kernel | null | undefined;

/** Fills `into` with the life expectancy of as many rows of ln m. */
export type ExpectancyKernel = (logRates: Surface, into: Float64Array) => void;

/** For the age in position `from`. Null where the scalar code must serve: it takes single ages up to an open group. */
export function expectancyKernel(shape: TableShape, from: number): ExpectancyKernel | null {
  const { ages } = shape;
  const open = ages.length - 1;
  const isSuited = ages.every(({ width }, x) => width === (x === open ? null : 1));
  if (!isSuited || from === open || ages.length > ROW_LENGTH) return null;
  const kernel = loaded === undefined ? (loaded = loadKernel()) : loaded;
  if (!kernel) return null;
  const { rows, results, expectancies } = kernel;
  const scalar = expectancyReader(shape, from);

  // The infants' a(0) has rules of its own, so their year is added here.
  const hasInfants = ages[from].age === 0;
  const separate = separationFactors(shape);
  const infantRate = new Float64Array(1);
  const fromBirth = (logRate: number, atOne: number): number => {
    const m = (infantRate[0] = Math.exp(logRate));
    const a = separate(infantRate).ax[0];
    return a * m < 1 ? (1 + (1 - a * m) * atOne) / (1 + (1 - a) * m) : NaN;
  };

  return (logRates, into) => {
    for (let first = 0; first < into.length; first += LANES) {
      const lanes = Math.min(LANES, into.length - first);
      for (let lane = 0; lane < lanes; lane++) rows[lane].set(logRates[first + lane]);
      expectancies(hasInfants ? 1 : from, open);
      for (let lane = 0; lane < lanes; lane++) {
        const row = logRates[first + lane];
        const value = hasInfants ? fromBirth(row[0], results[lane]) : results[lane];
        into[first + lane] = Number.isFinite(value) ? value : scalar(row.map(Math.exp));
      }
    }
  };
}
