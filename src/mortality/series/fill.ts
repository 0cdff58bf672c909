// The `fill` setting: replaces zero and missing rates by positive ones, from other years or other ages.
//
// INTERPOLATE is the rule of the R package demography. Any fill adds deaths where there were none, which
// lowers a small population's life expectancy. So models use it only for missing rates, and handle zeros as
// in models/zeros.ts.
import { fitLaw } from '../laws/fit-law.js';
import { groupRate, PERKS } from '../laws/laws.js';
import { hasData, type PopulationData, type Surface } from '../population.js';
import { type CellPosition, describeCells, plural, type Warning } from '../warnings.js';
import { type Fill, includedPositions, type Series, withRates } from './series.js';
import { monotoneSpline } from './smoothing-by-year.js';

/** The Perks law knows nothing of childhood or of the accident hump. */
const FIRST_ADULT_AGE = 30;

/** A source of rates. It gives NaN for a cell that it cannot fill. */
interface Filler {
  /** For the warning, after the words "replaced by". */
  description: string;
  rateAt: (t: number, x: number) => number;
}

/** The zero and missing rates of the years that have any data. */
export function unusableCells({ rates }: PopulationData): CellPosition[] {
  const cells: CellPosition[] = [];
  rates.forEach((row, t) => {
    if (!hasData(row)) return;
    for (let x = 0; x < row.length; x++) if (!(row[x] > 0)) cells.push([t, x]);
  });
  return cells;
}

function memoize<Value>(compute: (position: number) => Value): (position: number) => Value {
  const known = new Map<number, Value>();
  return (position) => {
    if (!known.has(position)) known.set(position, compute(position));
    return known.get(position) as Value;
  };
}

function neighbouringYears(series: Series): Filler {
  const { rates } = series;
  const included = includedPositions(series);
  const usableYearsAt = memoize((x) => included.filter((t) => rates[t][x] > 0));
  return {
    description: 'the mean of the nearest earlier and later rates at the same age',
    rateAt(t, x) {
      const usable = usableYearsAt(x);
      if (usable.length === 0) return NaN;
      const earlier = usable.findLast((other) => other < t) ?? usable[0];
      const later = usable.find((other) => other > t) ?? earlier;
      return (rates[earlier][x] + rates[later][x]) / 2;
    },
  };
}

function perksLaw(series: Series): Filler {
  const lawOf = memoize((t) => fitLaw(PERKS, series, t, FIRST_ADULT_AGE));
  return {
    description: `the Perks law, fitted to the same year from age ${Math.max(FIRST_ADULT_AGE, series.ages[0].age)}`,
    rateAt(t, x) {
      const law = series.ages[x].age >= FIRST_ADULT_AGE && lawOf(t);
      return law ? groupRate(law.hazard, series.ages[x]) : NaN;
    },
  };
}

function spline({ ages, rates, exposures }: Series): Filler {
  const smoothYear = monotoneSpline(ages);
  const curveOf = memoize((t) => smoothYear(rates[t], exposures && exposures[t]));
  return {
    description: "a spline through the same year's other ages",
    rateAt: (t, x) => curveOf(t)?.[x] ?? NaN,
  };
}

/** For a year with no deaths at all, at an age that has none in any year. */
function nearestAge(_: Series, filled: Surface): Filler {
  const rows = filled.map((row) => row.slice());
  return {
    description: 'the rate of the nearest age',
    rateAt(t, x) {
      for (let distance = 1; distance < rows[t].length; distance++) {
        const rate = [rows[t][x - distance], rows[t][x + distance]].find((each) => each > 0);
        if (rate) return rate;
      }
      return NaN;
    },
  };
}

/** Each source takes the cells that those before it could not fill. */
const FILLERS: Record<Exclude<Fill, 'NONE'>, ((series: Series, filled: Surface) => Filler)[]> = {
  INTERPOLATE: [neighbouringYears, perksLaw, spline, nearestAge],
  PERKS: [perksLaw, spline, neighbouringYears, nearestAge],
  SPLINE: [spline, neighbouringYears, nearestAge],
};

/**
 * Replaces zero and missing rates. Excluded years are not used as a source, and a year with no data stays
 * without.
 */
export function fillRates(series: Series, fill: Exclude<Fill, 'NONE'>): Series {
  let left = unusableCells(series);
  if (left.length === 0) return series;
  const rates = series.rates.map((row) => row.slice());
  const warnings: Warning[] = [];
  const describe = (cells: CellPosition[]): string =>
    `${plural(cells.length, 'zero or missing rate')} (${describeCells(cells, series)})`;

  for (const source of FILLERS[fill]) {
    if (left.length === 0) break;
    const { description, rateAt } = source(series, rates);
    const filled: CellPosition[] = [];
    for (const [t, x] of left) {
      const rate = rateAt(t, x);
      if (!(rate > 0)) continue;
      rates[t][x] = rate;
      filled.push([t, x]);
    }
    if (filled.length === 0) continue;
    const verb = filled.length === 1 ? 'was' : 'were';
    warnings.push({
      code: 'RATES_FILLED',
      message: `${describe(filled)} ${verb} replaced by ${description}.`,
    });
    left = left.filter(([t, x]) => !(rates[t][x] > 0));
  }
  if (left.length > 0) {
    warnings.push({
      code: 'NOT_FILLED',
      message: `There are no deaths from which to fill ${describe(left)}.`,
    });
  }
  return withRates(series, rates, ...warnings);
}
