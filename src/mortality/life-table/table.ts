import { InputError } from '../../common/input-error.js';
import { range, vector } from '../../math/vectors.js';
import { type AgeGroup, ageLabel, agePosition } from '../ages.js';
import { hasData, type PopulationData, type Surface } from '../population.js';
import { firstFew, gravestFirst, plural, type Warning } from '../warnings.js';
import { columnBuilder } from './columns.js';
import { isUnusable } from './complete.js';
import { type LifeTableBasis, checkCohortAges } from './indicator.js';
import {
  findingReader,
  findingWarnings,
  type JudgedShape,
  type Schedule,
  thinRowWarnings,
} from './reliability.js';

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

function checkCohortYears(rates: Surface, t: number, x: number, { year, fromAge }: LifeTableRequest): void {
  const length = rates[t].length - x;
  const gap = range(0, length - 1).find((k) => t + k >= rates.length || !hasData(rates[t + k]));
  if (gap === undefined) return;
  throw new InputError(
    `The cohort aged ${fromAge} in ${year} needs the years ${year}-${year + length - 1}, and ${year + gap} has no data. Choose another year or a later fromAge, or ask a forecast, which projects as far as needed.`,
  );
}

/** Rates by year and age. `deaths` may end before `rates` do, as where a forecast follows the observed years. */
export type TableSource = JudgedShape & Pick<PopulationData, 'years' | 'rates' | 'deaths'>;

/** The year at position `t`, or with a `cohortStart` the `length` cells of the diagonal from that age's position. */
export function scheduleOf(
  { rates, deaths }: TableSource,
  t: number,
  cohortStart: number | null,
  length: number,
): Schedule {
  if (cohortStart === null) return { rates: rates[t], deaths: deaths?.[t] ?? null };
  const diagonal = (surface: Surface): Float64Array => vector(length, (k) => surface[t + k][cohortStart + k]);
  return { rates: diagonal(rates), deaths: deaths && t + length <= deaths.length ? diagonal(deaths) : null };
}

export function lifeTable(source: TableSource, request: LifeTableRequest): LifeTable {
  const { year, basis, fromAge, radix } = request;
  const [t, x] = [year - source.years[0], agePosition(source.ages, fromAge, 'fromAge')];
  const isCohort = basis === 'COHORT';
  if (isCohort) checkCohortYears(source.rates, t, x, request);
  const [shape, first] = isCohort ? [{ ...source, ages: source.ages.slice(x) }, 0] : [source, x];
  const schedule = scheduleOf(source, t, isCohort ? x : null, shape.ages.length);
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
    ...findingWarnings([year], [findingReader(shape, first)(schedule)]),
    ...thinRowWarnings(shape.ages.slice(first), schedule.deaths?.subarray(first) ?? null),
  ]);
  return { basis, year, rows, warnings };
}
