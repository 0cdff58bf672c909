// Lee and Carter (1992), fitted by singular value decomposition:
//
//   ln m(x, t) = a(x) + b(x)·k(t),   with Σb = 1, and Σk = 0 before k is adjusted
//
// In the code a is `ageProfile`, b a `response` and k an `index`. `components` adds further pairs of b and k.
// The steps: choose the years (linear-period.ts), replace zeros (../zeros.ts), decompose (decompose.ts),
// adjust k (adjust.ts).
import { InputError } from '../../../common/input-error.js';
import { describeYears, type Warning } from '../../warnings.js';
import { type Fit, type PeriodCandidate, type Sample, spreadIndex, spreadRows } from '../fit.js';
import { type LogRates, logRatesOf } from '../log-rates.js';
import type { AllModelOptions } from '../options.js';
import { decompose, type Decomposition, logRatesAt } from './decompose.js';
import { devianceWith, searchPeriods } from './linear-period.js';

export type LeeCarterOptions = Pick<AllModelOptions, 'adjust' | 'period' | 'minPeriod' | 'components'>;

function decomposeChecked(period: LogRates, { components, adjust }: LeeCarterOptions): Decomposition {
  const [years, ages] = [period.positions.length, period.series.ages.length];
  const most = Math.min(years - 1, ages);
  if (components <= most) return decompose(period, components, adjust);
  throw new InputError(
    `components is ${components}, and ${years} years of ${ages} ages allow ${most} at most.`,
  );
}

interface ChosenPeriod {
  from: number;
  periodSearch?: PeriodCandidate[];
  warnings?: Warning[];
}

function choosePeriod(sample: Sample, options: LeeCarterOptions): ChosenPeriod {
  const [first, last] = [sample.years[0], sample.years[sample.years.length - 1]];
  if (options.period === 'ALL') return { from: first };
  if (options.period === 'SINCE_1950') {
    if (last >= 1952) return { from: 1950 };
    throw new InputError(
      `period: SINCE_1950 needs at least 3 years from 1950, and the series covers ${first}-${last}. Use period: ALL.`,
    );
  }
  const periodSearch = searchPeriods(sample, options.minPeriod, (period) =>
    decomposeChecked(period, options),
  );
  if (periodSearch.length > 0) {
    return {
      from: periodSearch.reduce((best, each) => (each.ratio < best.ratio ? each : best)).firstYear,
      periodSearch,
    };
  }
  const message = `The series has no more than minPeriod (${options.minPeriod}) years, so there was no period to choose: all were used.`;
  return { from: first, periodSearch, warnings: [{ code: 'PERIOD_NOT_SEARCHED', message }] };
}

function adjustmentWarnings(
  { unmetYears, farMovedYears }: Decomposition,
  { adjust }: LeeCarterOptions,
): Warning[] {
  const warnings: Warning[] = [];
  if (unmetYears.length > 0) {
    const message = `No value of the index meets the ${adjust} adjustment in ${describeYears(unmetYears)}, so the closest was taken.`;
    warnings.push({ code: 'ADJUSTMENT_NOT_MET', message });
  }
  if (farMovedYears.length > 0) {
    const message = `The ${adjust} adjustment moves the index far from the observed rates in ${describeYears(farMovedYears)}: one age pattern does not describe these years. Use fewer years, or another adjust.`;
    warnings.push({ code: 'ADJUSTMENT_STRAINED', message });
  }
  return warnings;
}

export function fitLeeCarter(sample: Sample, options: LeeCarterOptions, original?: Fit): Fit<null> {
  const chosen = original ? { from: original.years[0] } : choosePeriod(sample, options);
  const period = logRatesOf(sample, chosen.from);
  const model = decomposeChecked(period, options);
  const { positions, series } = period;
  const { years, ages } = series;

  const fitted = positions.map((_, i) => logRatesAt(model, i, model.indexes[0][i]).map(Math.exp));
  const observations = positions.length * ages.length;
  const count = options.components;
  // a, each b and each k, less the constraints: two on each pair, and those that keep the pairs orthogonal.
  const parameters = ages.length + count * (ages.length + positions.length - count - 1);
  const deviance = series.exposures ? devianceWith(period, model, model.indexes[0]) : undefined;
  return {
    years,
    fitted: spreadRows(fitted, positions, years.length),
    ageProfile: model.ageProfile,
    terms: model.responses.map((ageResponse, j) => ({
      name: count === 1 ? 'k' : `k${j + 1}`,
      kind: 'PERIOD',
      ageResponse,
      years,
      index: spreadIndex(model.indexes[j], positions, years.length),
    })),
    constants: [],
    diagnostics: {
      converged: model.unmetYears.length === 0,
      observations,
      parameters,
      deviance,
      dispersion: deviance === undefined ? undefined : deviance / Math.max(1, observations - parameters),
      varianceExplained: model.varianceExplained,
      periodSearch: chosen.periodSearch,
    },
    warnings: [...(chosen.warnings ?? []), ...period.warnings, ...adjustmentWarnings(model, options)],
    state: null,
  };
}
