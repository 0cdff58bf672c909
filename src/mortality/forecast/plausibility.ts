// Judges a forecast by its death rates, whatever its method.
import { range } from '../../math/vectors.js';
import { type AgeGroup, ageLabel } from '../ages.js';
import { columnBuilder } from '../life-table/columns.js';
import { survival } from '../life-table/measures.js';
import { USUAL_OPEN_AGE } from '../life-table/reliability.js';
import type { TableShape } from '../life-table/separation.js';
import type { Surface } from '../population.js';
import { type CellPosition, describeCells, type Warning } from '../warnings.js';
import type { Projection } from './projection.js';

// No population has been seen near these.
const LOWEST_RATE = 1e-7;
const highestRate = ({ age }: AgeGroup): number => (age < 100 ? 1 : 2);
const STEEPEST_RISE = 3;
const STEEPEST_YEARLY_FALL = 0.1;
/** How many times its central value a rate may be, one standard deviation up. */
const WIDEST_SPREAD = 10;

/** For each age, the first year in which `isFaulty` holds. */
function firstFaults(rates: Surface, isFaulty: (t: number, x: number) => boolean): CellPosition[] {
  return [...rates[0].keys()]
    .map((x): CellPosition => [rates.findIndex((_, t) => isFaulty(t, x)), x])
    .filter(([t]) => t >= 0);
}

/** Says where a forecast, which starts after `lastYear`, leaves what could happen. */
export function plausibilityWarnings(projection: Projection, ages: AgeGroup[], lastYear: number): Warning[] {
  const { rates } = projection;
  const axes = { ages, years: range(lastYear + 1, lastYear + rates.length) };
  const impossible = firstFaults(
    rates,
    (t, x) => !(rates[t][x] >= LOWEST_RATE && rates[t][x] <= highestRate(ages[x])),
  );
  const runaway = firstFaults(rates, (t, x) => {
    const change = rates[t][x] / rates[0][x];
    return change > STEEPEST_RISE || change < Math.exp(-STEEPEST_YEARLY_FALL * Math.max(t, 20));
  });
  const advice = 'Do not rely on those ages; try other years, fewer ages or another method.';
  const warnings: Warning[] = [];
  if (impossible.length > 0) {
    const message = `The forecast reaches death rates that no population could have, from ${describeCells(impossible, axes)}. ${advice}`;
    warnings.push({ code: 'IMPLAUSIBLE_RATES', message });
  }
  if (runaway.length > 0) {
    const message = `The forecast runs away: rates triple, or fall by over 10% a year for decades, from ${describeCells(runaway, axes)}. ${advice}`;
    warnings.push({ code: 'FORECAST_RUNS_AWAY', message });
  }
  const upper = projection.bound?.(1);
  const vague = upper ? firstFaults(rates, (t, x) => upper[t][x] > WIDEST_SPREAD * rates[t][x]) : [];
  if (vague.length > 0) {
    const message = `The intervals say next to nothing: a rate may well be ${WIDEST_SPREAD} times its forecast, from ${describeCells(vague, axes)}. ${advice}`;
    warnings.push({ code: 'INTERVALS_TOO_WIDE', message });
  }
  return warnings;
}

/** Gains in an open group's rate add years without limit, since e = 1/m there. `rates` are the last year's. */
export function openGroupWarnings(shape: TableShape, rates: Float64Array, year: number): Warning[] {
  const last = shape.ages[shape.ages.length - 1];
  const table = last.width === null && last.age < USUAL_OPEN_AGE ? columnBuilder(shape)(rates) : null;
  const alive = table ? survival(table, 0, last.age) : 0;
  if (!(alive > 1 / 2)) return [];
  const message = `By ${year}, ${Math.round(100 * alive)}% of those aged ${shape.ages[0].age} reach the open group ${ageLabel(last)}. Its one rate then drives life expectancy, whose gains come out too large. Raise maxAge, or where the data end there use closing or ageGroups: SINGLE.`;
  return [{ code: alive > 3 / 4 ? 'OPEN_GROUP_DOMINATES' : 'OPEN_GROUP_WIDE', message }];
}
