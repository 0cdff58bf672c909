// The pooled methods estimate by bands of age (0, 1-4, 5-9, ..., the open group) and interpolate to the series' own
// ages at the end. Bands hold enough deaths to take logs, and make a fit five times quicker.
import { dot, sum, type Vector, vector } from '../../../math/vectors.js';
import type { AgeGroup } from '../../ages.js';
import { typicalAge } from '../../laws/laws.js';

const BAND_WIDTH = 5;
/** Beyond this many standard deviations a weight is too small to matter. */
const KERNEL_REACH = 3;

export interface AgeBands {
  /** The typical age of each of the series' own groups, and the position of its band. */
  agePoints: Float64Array;
  bandOf: number[];
  /** By band: its typical age, and its years of age. An open group counts as five. */
  points: Float64Array;
  widths: Float64Array;
  /** Infants die of causes of their own, so nothing is smoothed or interpolated between them and other ages. */
  hasInfants: boolean;
  /** The first age of the open group, where there is one. */
  openAge: number | null;
}

/** A function that runs straight between the ascending points `at`, and is level beyond the ends. */
export interface Table {
  at: Vector;
  values: Vector;
}

export function interpolate({ at, values }: Table, point: number): number {
  let below = 0;
  let above = at.length - 1;
  if (point <= at[below]) return values[below];
  if (point >= at[above]) return values[above];
  while (above - below > 1) {
    const middle = (below + above) >> 1;
    if (at[middle] <= point) below = middle;
    else above = middle;
  }
  const share = (point - at[below]) / (at[above] - at[below]);
  return (1 - share) * values[below] + share * values[above];
}

/** Adds up `values`, which are by age, in each band. `sums` starts at zero. */
export function bandSums(
  { bandOf }: Pick<AgeBands, 'bandOf'>,
  values: Vector,
  sums: Float64Array = new Float64Array(bandOf[bandOf.length - 1] + 1),
): Float64Array {
  for (let x = 0; x < bandOf.length; x++) sums[bandOf[x]] += values[x];
  return sums;
}

export function bandMeans(bands: Pick<AgeBands, 'bandOf'>, values: Vector): Float64Array {
  const counts = bandSums(bands, new Float64Array(values.length).fill(1));
  return bandSums(bands, values).map((total, band) => total / counts[band]);
}

export function ageBandsOf(ages: AgeGroup[]): AgeBands {
  let band = -1;
  const bandOf = ages.map(({ age, width }, x) => {
    const startsBand =
      x === 0 ||
      age === 1 ||
      width === null ||
      Math.floor(age / BAND_WIDTH) > Math.floor(ages[x - 1].age / BAND_WIDTH);
    return startsBand ? ++band : band;
  });
  const agePoints = vector(ages.length, (x) => typicalAge(ages[x]));
  const widths = ages.map(({ width }) => width ?? BAND_WIDTH);
  return {
    agePoints,
    bandOf,
    points: bandMeans({ bandOf }, agePoints),
    widths: bandSums({ bandOf }, widths),
    hasInfants: ages[0].age === 0 && ages[0].width === 1,
    openAge: ages.find(({ width }) => width === null)?.age ?? null,
  };
}

/** Gives a function that interpolates values by band to the series' own ages. It fills `byAge` if that is given. */
export function ageInterpolator(
  bands: AgeBands,
): (byBand: Float64Array, byAge?: Float64Array) => Float64Array {
  const { agePoints, points, hasInfants } = bands;
  const positions = { at: points, values: vector(points.length, (band) => band) };
  const places = agePoints.map((age, x) =>
    Math.max(hasInfants && x > 0 ? 1 : 0, interpolate(positions, age)),
  );
  return (byBand, byAge = new Float64Array(places.length)) => {
    for (let x = 0; x < places.length; x++) {
      const below = Math.floor(places[x]);
      const share = places[x] - below;
      byAge[x] = share > 0 ? byBand[below] + share * (byBand[below + 1] - byBand[below]) : byBand[below];
    }
    return byAge;
  };
}

export interface AgeKernel {
  /** The weighted sum around each band, in which the band itself has weight 1. */
  total(byBand: Float64Array): Float64Array;
  /** It fills `into` if that is given. */
  average(byBand: Float64Array, into?: Float64Array): Float64Array;
}

/** Normal weights, with a standard deviation of `bandwidth` years of age. */
export function ageKernel({ points, hasInfants }: AgeBands, bandwidth: number): AgeKernel {
  const weights = Array.from(points, (centre, own) =>
    vector(points.length, (other) => {
      const distance = Math.abs(points[other] - centre) / bandwidth;
      const isApart = distance > KERNEL_REACH || (hasInfants && (own === 0) !== (other === 0));
      return isApart ? 0 : Math.exp(-(distance ** 2) / 2);
    }),
  );
  const sums = weights.map(sum);
  return {
    total: (byBand) => vector(points.length, (band) => dot(weights[band], byBand)),
    average(byBand, into = new Float64Array(points.length)) {
      for (let band = 0; band < into.length; band++) into[band] = dot(weights[band], byBand) / sums[band];
      return into;
    },
  };
}
