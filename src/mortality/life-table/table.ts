import { InputError } from '../../common/input-error.js';
import { type AgeGroup, ageLabel, agePosition } from '../ages.js';
import { hasData, type Surface } from '../population.js';
import { firstFew, plural, type Warning } from '../warnings.js';
import { columnBuilder } from './columns.js';
import { isUnusable } from './complete.js';
import { type LifeTableBasis, checkCohortAges, readDiagonal } from './indicator.js';
import type { TableShape } from './separation.js';

export interface LifeTableRequest {
  year: number;
  basis: LifeTableBasis;
  fromAge: number;
  radix: number;
}

export interface LifeTableRow extends AgeGroup {
  mx: number;
  ax: number;
  qx: number;
  lx: number;
  dx: number;
  Lx: number;
  Tx: number;
  ex: number;
}

export interface LifeTable {
  basis: LifeTableBasis;
  year: number;
  rows: LifeTableRow[];
  warnings: Warning[];
}

/** Fills in the first age, and checks the request against the years and ages that it may be read from. */
export function resolveLifeTable(
  asked: Omit<LifeTableRequest, 'fromAge'> & { fromAge?: number | null },
  ages: AgeGroup[],
  [from, to]: [number, number],
): LifeTableRequest {
  const { year, basis, radix } = asked;
  const fromAge = asked.fromAge ?? ages[0].age;
  if (year < from || year > to) {
    throw new InputError(`year ${year} is outside the years ${from}-${to}. Choose one of those.`);
  }
  const position = agePosition(ages, fromAge, 'fromAge');
  if (basis === 'COHORT') checkCohortAges(ages.slice(position));
  if (!(radix > 0 && radix <= 1e15)) {
    throw new InputError(
      `radix is ${radix}. Give the number alive at the first age: above 0, and 1e15 at most.`,
    );
  }
  return { year, basis, fromAge, radix };
}

const YOUNGEST_TO_EXTEND_FROM = 60;

export function extensionWarnings(ages: AgeGroup[]): Warning[] {
  const last = ages[ages.length - 1];
  if (last.width === null) return [];
  const message = `The last age, ${ageLabel(last)}, is not an open group, so life tables carry on to 110+ along a line through the logits of the last ten ages' rates.`;
  const doubt =
    last.age < YOUNGEST_TO_EXTEND_FROM
      ? ' From so young an age that line is no guide: rely only on death rates and survival within the ages.'
      : '';
  return [{ code: 'TABLE_EXTENDED', message: message + doubt }];
}

function bridgeWarnings(ages: AgeGroup[], rates: Float64Array): Warning[] {
  const bridged = ages.filter((group, x) => isUnusable(rates[x], group)).map(ageLabel);
  if (bridged.length === 0) return [];
  const message = `No usable rate at ${plural(bridged.length, 'age')} (${firstFew(bridged)}): the table bridges from the neighbouring ages.`;
  return [{ code: 'RATES_BRIDGED', message }];
}

function cohortRates(rates: Surface, t: number, x: number, request: LifeTableRequest): Float64Array {
  const diagonal = new Float64Array(rates[t].length - x);
  if (readDiagonal(rates, t, x, diagonal)) return diagonal;
  const { year, fromAge } = request;
  const lacking = year + diagonal.findIndex((_, k) => t + k >= rates.length || !hasData(rates[t + k]));
  throw new InputError(
    `The cohort aged ${fromAge} in ${year} needs the years ${year}-${year + diagonal.length - 1}, and ${lacking} has no data. Choose another year or a later fromAge, or ask a forecast, which projects as far as needed.`,
  );
}

/** `rates[0]` belongs to `firstYear`. */
export function lifeTable(
  shape: TableShape,
  firstYear: number,
  rates: Surface,
  request: LifeTableRequest,
): LifeTable {
  const { year, basis, fromAge, radix } = request;
  const x = agePosition(shape.ages, fromAge, 'fromAge');
  const isCohort = basis === 'COHORT';
  const schedule = isCohort ? cohortRates(rates, year - firstYear, x, request) : rates[year - firstYear];
  const columns = columnBuilder(isCohort ? { ...shape, ages: shape.ages.slice(x) } : shape)(schedule);
  if (!columns) throw new InputError(`year ${year} has no deaths to make a life table from. Choose another.`);

  const first = isCohort ? 0 : x;
  let lx = radix;
  const rows = columns.ages.slice(first).map(({ age, width }, k): LifeTableRow => {
    const [mx, ax, qx, ex] = [columns.mx, columns.ax, columns.qx, columns.ex].map(
      (column) => column[first + k],
    );
    const dx = lx * qx;
    const row = { age, width, mx, ax, qx, lx, dx, Lx: (width ?? 0) * (lx - dx) + ax * dx, Tx: lx * ex, ex };
    lx -= dx;
    return row;
  });
  const warnings = [
    ...bridgeWarnings(shape.ages.slice(x), schedule.subarray(first)),
    ...extensionWarnings(shape.ages),
  ];
  return { basis, year, rows, warnings };
}
