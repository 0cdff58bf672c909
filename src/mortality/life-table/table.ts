import { InputError } from '../../common/input-error.js';
import { type AgeGroup, ageLabel, agePosition } from '../ages.js';
import { hasData, type PopulationData, type Surface } from '../population.js';
import { firstFew, gravestFirst, plural, type Warning } from '../warnings.js';
import { columnBuilder } from './columns.js';
import { isUnusable } from './complete.js';
import { type LifeTableBasis, checkCohortAges, readDiagonal } from './indicator.js';
import { type JudgedShape, reliabilityWarnings, type Schedule, thinRowWarnings } from './reliability.js';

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

export function extensionWarnings(ages: AgeGroup[]): Warning[] {
  const last = ages[ages.length - 1];
  if (last.width === null) return [];
  const message = `The last age, ${ageLabel(last)}, is not an open group, so life tables carry on to 110+ along a line through the logits of the last ten ages' rates.`;
  return [{ code: 'TABLE_EXTENDED', message }];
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

/** Rates by year and age. `deaths` may end before `rates` do, as where a forecast follows the observed years. */
export type TableSource = JudgedShape & Pick<PopulationData, 'years' | 'rates' | 'deaths'>;

/** What a table is made from. A cohort's ages start at its own first. */
function scheduleOf(
  source: TableSource,
  request: LifeTableRequest,
): { shape: JudgedShape; schedule: Schedule; first: number } {
  const { ages, years, rates, deaths } = source;
  const { year, basis, fromAge } = request;
  const [t, x] = [year - years[0], agePosition(ages, fromAge, 'fromAge')];
  if (basis === 'PERIOD')
    return { shape: source, schedule: { year, rates: rates[t], deaths: deaths?.[t] ?? null }, first: x };
  const diagonal = cohortRates(rates, t, x, request);
  const counts =
    deaths && t + diagonal.length <= deaths.length ? diagonal.map((_, k) => deaths[t + k][x + k]) : null;
  return {
    shape: { ...source, ages: ages.slice(x) },
    schedule: { year, rates: diagonal, deaths: counts },
    first: 0,
  };
}

export function lifeTable(source: TableSource, request: LifeTableRequest): LifeTable {
  const { year, basis, radix } = request;
  const { shape, schedule, first } = scheduleOf(source, request);
  const columns = columnBuilder(shape)(schedule.rates);
  if (!columns) throw new InputError(`year ${year} has no deaths to make a life table from. Choose another.`);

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
  const warnings = gravestFirst([
    ...bridgeWarnings(shape.ages.slice(first), schedule.rates.subarray(first)),
    ...extensionWarnings(shape.ages),
    ...reliabilityWarnings(shape, [schedule], first),
    ...thinRowWarnings(shape.ages.slice(first), schedule.deaths?.subarray(first) ?? null),
  ]);
  return { basis, year, rows, warnings };
}
