// A member of a group may have no deaths at all, as the sexes of a tiny country have once its counts are rounded. It
// then has no trend of its own, and takes the rates of a member that has one, so that the others can still be fitted.
import { InputError } from '../../../common/input-error.js';
import { includedPositions, withRates } from '../../series/series.js';
import { firstFew, type Warning } from '../../warnings.js';
import type { Sample } from '../fit.js';
import { YEARS_READ } from './history.js';

const yearsRead = (sample: Sample): number[] => includedPositions(sample).slice(-YEARS_READ);

const hasDeaths = (sample: Sample): boolean =>
  yearsRead(sample).some((t) => sample.rates[t].some((rate) => rate > 0));

export interface Member {
  sample: Sample;
  warnings: Warning[];
}

export function withBorrowedRates(samples: Sample[]): Member[] {
  const lender = samples.find(hasDeaths);
  if (!lender && samples.length > 1) {
    throw new InputError(
      `There are no deaths in the years fitted for ${firstFew(samples.map(({ population }) => population))}. Choose wider years or ages, pool populations, or forecast their TOTAL.`,
    );
  }
  return samples.map((sample) => {
    if (!lender || hasDeaths(sample)) return { sample, warnings: [] };
    const message = `${sample.population} has no deaths in the years fitted, so its forecast is made from the rates of ${lender.population}, and says nothing about itself. Choose wider years or ages, or pool populations.`;
    return {
      sample: { ...sample, ...withRates(sample, lender.rates) },
      warnings: [{ code: 'VERY_FEW_DEATHS', message }],
    };
  });
}
