// Bounds and whole paths around a central forecast. A path's error in ln m(x), h years ahead, is
//
//   Σ loading_k(x)·w_k(h)  +  excess(x)·u(h)  +  √noise(x)·z(x, h) − noise(x)/2
//
// One loading covers all ages, and the others each cover some thirty years of age; their squares add up to scale(x)².
// Each w_k is a process over the years with the variance of error-model.ts. u is the error in a shock's share
// (shocks.ts). z is independent from cell to cell, and the last term leaves the mean rate as it was.
import { correlatedNoise } from '../../../math/correlated-noise.js';
import { exponentiate } from '../../../math/exponential.js';
import { type PathKey, RandomStream } from '../../../math/random.js';
import { addScaled, packedCopy, range, vector, zeros } from '../../../math/vectors.js';
import type { NormalErrors, Projection } from '../../forecast/projection.js';
import type { Surface } from '../../population.js';
import type { Uncertainty } from '../options.js';
import { ERRORS } from './constants.js';
import { deviationsOf, type ErrorModel, unitVariances } from './error-model.js';
import type { FadingShock } from './shocks.js';

export interface ForecastErrors extends ErrorModel {
  /** Names the random numbers that it shares with no other member of its group. */
  population: string;
  agePoints: Float64Array;
  /** The excluded years and shocks at the end of the series, over which errors have already grown. */
  skippedYears: number;
  uncertainty: Uncertainty[];
  shock: FadingShock | null;
}

function loadingsOf({ scale, shareOfAllAges, agePoints }: ForecastErrors): Float64Array[] {
  const { ageReach } = ERRORS;
  const [first, last] = [agePoints[0] / ageReach, agePoints[agePoints.length - 1] / ageReach];
  // At each age the two nearest knots have the sine and the cosine of one angle, whose squares add up to 1.
  const local = range(Math.floor(first), Math.ceil(last)).map((knot) =>
    vector(scale.length, (x) => {
      const distance = Math.abs(agePoints[x] / ageReach - knot);
      return distance < 1 ? scale[x] * Math.sqrt(1 - shareOfAllAges) * Math.cos((distance * Math.PI) / 2) : 0;
    }),
  );
  return [scale.map((value) => value * Math.sqrt(shareOfAllAges)), ...local];
}

const diagonal = (variances: Float64Array): Float64Array[] =>
  Array.from(variances, (variance, x) => vector(variances.length, (y) => (x === y ? variance : 0)));

/** All that decides the errors over one horizon. */
interface ErrorTerms {
  loadings: Float64Array[];
  /** By year: the standard deviation of each w_k, and of the share of a shock that is left. */
  deviations: Float64Array;
  shockDeviations: Float64Array;
  /** By age. */
  excess: Float64Array;
  noiseVariances: Float64Array;
}

function termsOf(errors: ForecastErrors, horizon: number): ErrorTerms {
  const { skippedYears, uncertainty, shock } = errors;
  const none = new Float64Array(errors.scale.length);
  return {
    loadings: loadingsOf(errors),
    deviations: unitVariances(skippedYears + horizon, uncertainty)
      .slice(skippedYears)
      .map(Math.sqrt),
    shockDeviations:
      shock && uncertainty.includes('INNOVATION') ? shock.deviations : new Float64Array(horizon),
    excess: shock?.excess ?? none,
    noiseVariances: uncertainty.includes('RESIDUAL') ? errors.noiseVariances : none,
  };
}

/** Gives a function that fills a surface with one path of ln m. */
function pathDrawer(
  central: Surface,
  errors: ForecastErrors,
  terms: ErrorTerms,
): (key: PathKey, into: Surface) => void {
  const { loadings, shockDeviations, excess, noiseVariances } = terms;
  const { shareOfGroup, driftFade } = ERRORS;
  const { RESIDUAL, INNOVATION, DRIFT } = deviationsOf(errors.uncertainty);
  const centres = central.map((row) => row.map((logRate, x) => logRate - noiseVariances[x] / 2));
  const addNormals = correlatedNoise(diagonal(new Float64Array(loadings.length).fill(1)));
  const addNoise = correlatedNoise(diagonal(noiseVariances));
  // A local loading is zero at most ages, which a path need not visit.
  const spans = loadings.map((row) => [row.findIndex(Boolean), row.findLastIndex(Boolean) + 1]);
  // Every population that draws from a stream of one name gets the same numbers.
  const [common, own] = [
    new RandomStream('pooled errors'),
    new RandomStream(`errors of ${errors.population}`),
  ];
  const addDraw = (deviation: number, into: Float64Array): void => {
    addNormals(common, deviation * Math.sqrt(shareOfGroup), into);
    addNormals(own, deviation * Math.sqrt(1 - shareOfGroup), into);
  };

  const [level, drift, factors] = zeros(3, loadings.length);
  return (key, into) => {
    own.restart(key);
    const lasting = common.restart(key).normal();
    level.fill(0);
    addDraw(DRIFT, drift.fill(0));
    for (let step = -errors.skippedYears; step < central.length; step++) {
      addDraw(INNOVATION, level);
      for (let k = 0; k < level.length; k++) {
        level[k] += drift[k];
        drift[k] *= driftFade;
      }
      addDraw(DRIFT * Math.sqrt(1 - driftFade ** 2), drift);
      if (step < 0) continue;
      factors.set(level);
      addDraw(RESIDUAL, factors);
      const row = into[step];
      row.set(centres[step]);
      for (let k = 0; k < loadings.length; k++) {
        const loading = loadings[k];
        const factor = factors[k];
        for (let x = Math.max(0, spans[k][0]), end = spans[k][1]; x < end; x++) row[x] += factor * loading[x];
      }
      if (shockDeviations[step] > 0) addScaled(row, lasting * shockDeviations[step], excess);
      addNoise(own, 1, row);
    }
  };
}

/** `central` is ln m, one row a year. */
export function projectWithErrors(central: Surface, errors: ForecastErrors): Projection {
  const terms = termsOf(errors, central.length);
  const { loadings, deviations, shockDeviations, excess, noiseVariances } = terms;
  const exponentiated = (row: Float64Array): Float64Array => {
    exponentiate(row);
    return row;
  };
  const [allLoadings, rates] = [[...loadings, excess], packedCopy(central)];
  rates.forEach(exponentiate);
  let drawer: ReturnType<typeof pathDrawer> | undefined;
  const drawLogRates = (key: PathKey, into: Surface): void =>
    (drawer ??= pathDrawer(central, errors, terms))(key, into);
  return {
    rates,
    indexes: [],
    bound: (z) =>
      central.map((row, step) =>
        exponentiated(
          vector(row.length, (x) => {
            const variance =
              (errors.scale[x] * deviations[step]) ** 2 + (excess[x] * shockDeviations[step]) ** 2;
            return row[x] - noiseVariances[x] / 2 + z * Math.sqrt(variance + noiseVariances[x]);
          }),
        ),
      ),
    normalErrors: (step): NormalErrors => ({
      medians: vector(central[step].length, (x) => central[step][x] - noiseVariances[x] / 2),
      loadings: allLoadings,
      deviations: [...loadings.map(() => deviations[step]), shockDeviations[step]],
      noiseVariances,
    }),
    drawLogRates,
    draw(key, into) {
      drawLogRates(key, into);
      for (let step = 0; step < central.length; step++) exponentiate(into[step]);
    },
  };
}
