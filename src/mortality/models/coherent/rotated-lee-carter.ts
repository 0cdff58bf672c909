// Li, Lee and Gerland (2013). Life expectancy is forecast by LEE_MILLER, unchanged. The rates that give it
// are those of the last year, moved along an age pattern of decline that rotates as life expectancy rises
// (rotation.ts).
import { tableShapeOf } from '../../life-table/separation.js';
import { tabulate } from '../../../math/tabulate.js';
import { zeros } from '../../../math/vectors.js';
import type { Projection } from '../../forecast/projection.js';
import { estimateTermDynamics, type TermParameters } from '../../forecast/term-dynamics.js';
import { projectTerms } from '../../forecast/term-projection.js';
import { expectancyReader } from '../../life-table/columns.js';
import type { LeeCarterOptions } from '../lee-carter/fit.js';
import { LEE_MILLER } from '../lee-carter/index.js';
import type { SingleMethod } from '../method.js';
import {
  type AgePattern,
  checkStartsAtBirth,
  type RatesAt,
  ROTATION_START,
  rotatedRates,
} from './rotation.js';

interface RotatedParameters {
  leeMiller: TermParameters;
  /** Its offset is the jump-off, so that the rotation causes no step in the first year. */
  pattern: AgePattern;
}

function project({ leeMiller, pattern }: RotatedParameters, horizon: number): Projection {
  const { indexes, singleIndex: unrotated } = projectTerms(leeMiller, horizon);
  if (!unrotated) throw new Error('Lee-Miller has a single index');
  const { exact, tabulated } = rotatedRates(pattern);
  const expectancyOf = expectancyReader(pattern);
  const schedule = new Float64Array(pattern.ages.length);
  const path = new Float64Array(horizon);

  const expectancyAt = (k: number): number => (unrotated.ratesAt(k, schedule), expectancyOf(schedule));
  const tabulatedExpectancyAt = tabulate(expectancyAt, unrotated.step);
  // Where b changes sign, the rotated pattern may not reach the target. The unrotated one does, by
  // definition.
  const fill = (k: number, expectancy: number, rotate: RatesAt, into: Float64Array): void => {
    if (!(expectancy > ROTATION_START && rotate(expectancy, into))) unrotated.ratesAt(k, into);
  };
  const ratesAt = (k: number, into: Float64Array): void => fill(k, expectancyAt(k), exact, into);

  const rates = zeros(horizon, schedule.length);
  rates.forEach((row, step) => ratesAt(indexes[0].mean[step], row));
  return {
    rates,
    indexes,
    draw(key, into) {
      unrotated.draw(key, path);
      for (let step = 0; step < horizon; step++)
        fill(path[step], tabulatedExpectancyAt(path[step]), tabulated, into[step]);
    },
    singleIndex: { ...unrotated, ratesAt },
  };
}

type RotatedOptions = Pick<LeeCarterOptions, 'period' | 'minPeriod'>;

export const ROTATED_LEE_CARTER: SingleMethod<RotatedOptions, null, RotatedParameters> = {
  id: 'ROTATED_LEE_CARTER',
  name: 'Rotated Lee-Carter',
  summary:
    "Lee-Miller's life expectancy, with a decline that shifts from children to the old as lives lengthen. For horizons of many decades.",
  citation: 'Li, Lee and Gerland (2013)',
  needsExposures: false,
  options: { period: LEE_MILLER.options.period, minPeriod: LEE_MILLER.options.minPeriod },
  forecastOptions: LEE_MILLER.forecastOptions,
  uncertainties: ['INNOVATION', 'DRIFT', 'PARAMETER'],
  checkOptions: (options) => LEE_MILLER.checkOptions?.({ ...LEE_MILLER.options, ...options }),
  fit(sample, options, original) {
    checkStartsAtBirth('ROTATED_LEE_CARTER', sample.ages);
    return LEE_MILLER.fit(sample, { ...LEE_MILLER.options, ...options }, original);
  },
  estimateDynamics(fit, sample, options) {
    const { parameters: leeMiller, warnings } = estimateTermDynamics(fit, sample, options);
    const lastFitted = fit.fitted.findLast((row) => !Number.isNaN(row[0])) ?? fit.fitted[0];
    const offset = lastFitted.map((rate, x) => Math.log(rate * (leeMiller.jumpOffRatios?.[x] ?? 1)));
    const pattern = { ...tableShapeOf(sample), offset, response: fit.terms[0].ageResponse };
    return { parameters: { leeMiller, pattern }, warnings };
  },
  project,
};
