import { ageLabel } from '../../mortality/ages.js';
import type { Notes } from '../notes.js';
import { place, refusal } from '../refusal.js';
import {
  groupEnd,
  groupKey,
  isCount,
  QUANTITY_NAMES,
  type Rows,
  type Table,
  type YearRow,
} from '../table/table.js';
import {
  type Cell,
  cellsOfRow,
  finestCells,
  placeRemainingAges,
  rowOfCells,
  sameFigure,
} from '../table/cells.js';
import { REMAINING_AGES } from '../vocabulary/ages.js';

const ageCount = ({ rows }: Table): number =>
  Math.max(0, ...[...rows.values()].map(({ ages }) => ages.length));

/** Whether a table of rates has all that another has, in finer ages: a complete life table beside an abridged one. */
const supersedes = (fine: Table, coarse: Table): boolean =>
  ageCount(fine) > ageCount(coarse) &&
  [...coarse.rows].every(([year, { ages }]) => {
    const finer = fine.rows.get(year)?.ages;
    return finer && finer[0].age <= ages[0].age && groupEnd(finer.at(-1)!) >= groupEnd(ages.at(-1)!);
  });

/** The HMD gives the same figures in several layouts, rounded differently. The finest plain one stands for all. */
export function bestTables(tables: Table[]): Table[] {
  const merit = (table: Table): number =>
    2 * ageCount(table) - Number(table.isIndirect) + (table.periods ? table.rows.size / 1000 : 0);
  const best = Math.max(...tables.filter(({ isHmd }) => isHmd).map(merit));
  const kept = tables.filter((table) => !table.isHmd || merit(table) === best);
  const lifeTables = kept.filter(({ isIndirect, quantity }) => isIndirect && !isCount(quantity));
  return kept.filter(
    (table) => !(lifeTables.includes(table) && lifeTables.some((other) => supersedes(other, table))),
  );
}

function joinRows(rows: YearRow[], year: number, what: string, notes: Notes): YearRow {
  const cells = new Map<number, Cell & { file: string }>();
  for (const { file, ...cell } of rows.flatMap((row) =>
    cellsOfRow(row).map((each) => ({ ...each, file: row.file })),
  )) {
    const other = cells.get(groupKey(cell.group));
    if (!other || Number.isNaN(other.value)) cells.set(groupKey(cell.group), { ...cell, file });
    else if (Number.isNaN(cell.value)) continue;
    else if (sameFigure(cell.value, other.value)) {
      notes.add('DUPLICATES_SKIPPED', file, 'some figures are given twice, and were counted once.');
    } else {
      throw refusal(
        file,
        cell.line,
        `conflicting duplicate: the ${what} at age ${ageLabel(cell.group)} in ${year} are ${cell.value} here and ` +
          `${other.value} in ${place(other.file, other.line)}. Import one of the files or sheets, or each with its own country, sex or stratum.`,
      );
    }
  }
  const sorted = [...cells].sort(([one], [other]) => one - other).map(([, cell]) => cell);
  return rowOfCells(rows[0].file, finestCells(placeRemainingAges(sorted), rows.at(-1)!.file, year, notes));
}

/** Joins tables of one quantity, such as a file for each decade or a sheet for each age. */
export function combineTables(tables: Table[], notes: Notes): Rows {
  const byYear = new Map<number, YearRow[]>();
  for (const { rows } of tables) {
    for (const [year, row] of rows) (byYear.get(year) ?? byYear.set(year, []).get(year)!).push(row);
  }
  const joined: Rows = new Map();
  for (const [year, rows] of byYear) {
    const row = rows.length === 1 ? rows[0] : joinRows(rows, year, QUANTITY_NAMES[tables[0].quantity], notes);
    // Eurostat's open group has no first age without the ages below it.
    if (row.ages[0].age !== REMAINING_AGES.age) joined.set(year, row);
  }
  return joined;
}
