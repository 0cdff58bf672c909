// Says when a forecast's starting level or its drift comes from a shock, whatever its method.
import type { Fit, Sample } from '../models/fit.js';
import type { ForecastOptions } from '../models/options.js';
import { shockYears } from '../series/shocks.js';
import { describeYears, type Warning } from '../warnings.js';

/** Smoothers and ARIMA models take their start from more than the very last year. */
const YEARS_AT_JUMP_OFF = 2;
const REMEDY = 'Use shocks: EXCLUDE or excludeYears, or ENSEMBLE, which lets a shock fade.';

/** Where one member's shocks lie in its fit. */
interface ShockPlaces {
  /** The last year, where it is a shock that the fit set aside. */
  setAside: number[];
  /** Those that the fit learnt from, in its last years and in its first. */
  atEnd: number[];
  atStart: number[];
}

function shockPlaces(fit: Fit, sample: Sample): ShockPlaces {
  const shocks = shockYears(sample);
  const years = fit.years.filter((year) => !sample.excludedYears.includes(year));
  const isSetAside = (year: number): boolean => fit.diagnostics.outlierYears?.includes(year) ?? false;
  const learnt = shocks.filter((year) => !isSetAside(year));
  const last = years[years.length - 1];
  return {
    setAside: shocks.filter((year) => year === last && isSetAside(year)),
    atEnd: learnt.filter((year) => year > last - YEARS_AT_JUMP_OFF),
    atStart: learnt.filter((year) => year === years[0]),
  };
}

function messageFor(
  own: ShockPlaces,
  group: ShockPlaces[],
  { shockPersistence }: ForecastOptions,
): string | null {
  const fading = `The forecast assumes that a share of ${shockPersistence} of it is left after each further year. Try other values of shockPersistence.`;
  const isHalf = (members: ShockPlaces[]): boolean => 2 * members.length >= group.length;
  if (own.setAside.length > 0) {
    const shock = `The series ends in a shock: mortality in ${own.setAside[0]} stood far above its trend.`;
    return shockPersistence === undefined
      ? `${shock} The method leaves that year out, so the forecast assumes that the shock ends at once. ENSEMBLE lets it fade.`
      : `${shock} ${fading}`;
  }
  if (shockPersistence !== undefined && isHalf(group.filter(({ setAside }) => setAside.length > 0))) {
    return `Half or more of the group end in a shock, so this population's last departure from its trend is taken for one too. ${fading}`;
  }
  if (own.atEnd.length > 0) {
    return `Mortality in ${describeYears(own.atEnd)} stood far above its trend. The forecast takes its start or its drift from that shock, and so carries it on for good. ${REMEDY}`;
  }
  if (own.atStart.length > 0) {
    return `Mortality in ${own.atStart[0]}, the first year fitted, stood far above its trend. The drift counts the recovery from that shock as progress. Start in another year, or use shocks: EXCLUDE.`;
  }
  const shocked = group.filter(({ atEnd }) => atEnd.length > 0);
  if (!isHalf(shocked)) return null;
  return `Half or more of the group end in a shock, as in ${describeYears(shocked[0].atEnd)}, and the forecast takes its drift from the group. ${REMEDY}`;
}

/** For each member of a group, in order. */
export function shockWarnings(fits: Fit[], samples: Sample[], options: ForecastOptions): Warning[][] {
  const group = fits.map((fit, member) => shockPlaces(fit, samples[member]));
  return group.map((own) => {
    const message = messageFor(own, group, options);
    return message ? [{ code: 'SHOCK_AT_JUMP_OFF', message }] : [];
  });
}
