// Bounds on an indicator without simulating, where a year's log death rates are jointly normal.
//
// The indicator is then a smooth function f(z) of independent standard normal numbers. Moving one of them at a time
// to ±√3, the nodes of Gauss-Hermite quadrature, gives its slope g and curvature c. With u = g/|g|, the direction in
// which f changes fastest, and g(u), c(u) those along it, the quantile at the normal deviate q is
//
//   f(s·q·u) + (Σc − c(u))/2,   s² = Σ(g² + c²/2) / (g(u)² + c(u)²/2), and at least 1
//
// So f is followed exactly along u, and the other directions add their mean and their variance. The method is Graunt's
// own, and akin to engineers' second-order reliability method.
// It takes about 30 life tables a year for life expectancy in single ages, and else 200, where paths take 2,000.
import { exponentiate } from '../../math/exponential.js';
import { normalQuantile } from '../../math/special.js';
import { addScaled, vector } from '../../math/vectors.js';
import { agePosition } from '../ages.js';
import type { Indicator } from '../life-table/indicator.js';
import { type Measure, MEASURES } from '../life-table/measure-table.js';
import { oneAgeExpectancyReader, type OneAgeReader, oneAgeReader } from '../life-table/one-age.js';
import type { Method } from '../models/method.js';
import { type Bounds, tails } from './central.js';
import { checkFinite, type ForecastModel, projectModel } from './forecast-model.js';
import type { NormalErrors } from './projection.js';

/** These fall steadily as any rate rises, and have no limit to run into. */
const SMOOTH_MEASURES: Measure[] = ['LIFE_EXPECTANCY', 'ANNUITY'];

/**
 * Where the formula is trusted: the largest s, and the largest curvature of one number over |g|. The second fails where
 * a handful of deaths in the open group, whose life expectancy is 1/m, give the indicator a long tail.
 */
const TRUSTED = { stretch: 1.25, bend: 0.15 };
/** Further out, the tails depend on more than slope and curvature. */
const HIGHEST_LEVEL = 95;
const NODE = Math.sqrt(3);
const slopeOf = (up: number, down: number): number => (up - down) / (2 * NODE);

interface Readers {
  read(rates: Float64Array): number;
  withOneAge: OneAgeReader;
}

function readersOf(forecastModel: ForecastModel, indicator: Indicator): Readers {
  const from = agePosition(forecastModel.ages, indicator.age, 'age');
  const read = MEASURES[indicator.measure].reader(forecastModel, from, indicator);
  const isExpectancy = indicator.measure === 'LIFE_EXPECTANCY';
  return {
    read,
    withOneAge: isExpectancy ? oneAgeExpectancyReader(forecastModel, from, read) : oneAgeReader(read),
  };
}

/** One year's quantiles, by their normal deviate. */
function quantiles(
  { read, withOneAge }: Readers,
  { medians, loadings, deviations, noiseVariances }: NormalErrors,
): { at(deviate: number): number; isTrusted: boolean } {
  const rates = new Float64Array(medians.length);
  const valueAlong = (direction: Float64Array, distance: number): number => {
    for (let x = 0; x < rates.length; x++) rates[x] = medians[x] + distance * direction[x];
    exponentiate(rates);
    return read(rates);
  };
  const steepest = new Float64Array(medians.length);
  const centre = valueAlong(steepest, 0);
  const curvatureOf = (up: number, down: number): number => (up + down - 2 * centre) / NODE ** 2;
  const sums = { squaredSlopes: 0, curvatures: 0, squaredCurvatures: 0 };
  let largestCurvature = 0;
  /** Counts one normal number, from f at its two nodes, and gives its slope. */
  const add = (up: number, down: number): number => {
    const slope = slopeOf(up, down);
    const curvature = curvatureOf(up, down);
    sums.squaredSlopes += slope ** 2;
    sums.curvatures += curvature;
    sums.squaredCurvatures += curvature ** 2;
    largestCurvature = Math.max(largestCurvature, Math.abs(curvature));
    return slope;
  };

  // `rates` still holds the medians, and the noise moves one age at a time.
  const withRate = withOneAge(rates);
  for (let x = 0; x < rates.length; x++) {
    if (noiseVariances[x] === 0) continue;
    const deviation = Math.sqrt(noiseVariances[x]);
    const factor = Math.exp(NODE * deviation);
    steepest[x] = deviation * add(withRate(x, rates[x] * factor), withRate(x, rates[x] / factor));
  }
  loadings.forEach((loading, k) => {
    if (deviations[k] === 0) return;
    const node = NODE * deviations[k];
    addScaled(steepest, deviations[k] * add(valueAlong(loading, node), valueAlong(loading, -node)), loading);
  });
  if (sums.squaredSlopes === 0) return { at: () => centre, isTrusted: true };

  const unit = 1 / Math.sqrt(sums.squaredSlopes);
  const [up, down] = [valueAlong(steepest, NODE * unit), valueAlong(steepest, -NODE * unit)];
  const [slope, curvature] = [slopeOf(up, down), curvatureOf(up, down)];
  const shift = (sums.curvatures - curvature) / 2;
  const ratio = (sums.squaredSlopes + sums.squaredCurvatures / 2) / (slope ** 2 + curvature ** 2 / 2);
  // The sums miss how the numbers act together, which u does not. So they may fall short of it, but f cannot.
  const stretch = Math.sqrt(Math.max(1, ratio));
  return {
    at: (deviate) => valueAlong(steepest, stretch * deviate * unit) + shift,
    isTrusted: stretch <= TRUSTED.stretch && largestCurvature * unit <= TRUSTED.bend,
  };
}

export const canApproximateBounds = (method: Method, { measure, basis }: Indicator, level: number): boolean =>
  method.hasNormalErrors === true &&
  level <= HIGHEST_LEVEL &&
  basis === 'PERIOD' &&
  SMOOTH_MEASURES.includes(measure);

/** For each of `levels`. Null where so few deaths leave the indicator far from normal, and paths are needed. */
export function approximateBounds(
  forecastModel: ForecastModel,
  horizon: number,
  indicator: Indicator,
  levels: number[],
): Bounds<Float64Array>[] | null {
  const { normalErrors } = projectModel(forecastModel, horizon);
  if (!normalErrors) throw new Error(`${forecastModel.method} has no normal errors`);
  const readers = readersOf(forecastModel, indicator);
  // Chance in the counts matters most in the first year. Judging by it alone keeps the choice free of the horizon.
  const years = [quantiles(readers, normalErrors(0))];
  if (!years[0].isTrusted) return null;
  for (let step = 1; step < horizon; step++) years.push(quantiles(readers, normalErrors(step)));
  const at = (deviate: number): Float64Array =>
    checkFinite(
      vector(horizon, (step) => years[step].at(deviate)),
      forecastModel,
    );
  return levels.map((level) => {
    const deviate = normalQuantile(tails(level).upper);
    return { lower: at(-deviate), upper: at(deviate) };
  });
}
