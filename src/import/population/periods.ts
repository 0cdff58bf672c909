import { hasData, type PopulationData } from '../../mortality/population.js';
import type { Notes } from '../notes.js';
import type { Table } from '../table/table.js';

export const PERIODS_CENTRED =
  'each period of several years stands at its middle year, rounded down, with its deaths and person-years divided by its length, unless the table calls them a mean. If they are yearly means and it does not say so, add "(annual average)" to their heading.';

/** Drops the periods that single years give death rates for already, such as a column of totals. */
export function withoutCoveredPeriods(
  tables: Table[],
  yearly: PopulationData | undefined,
  notes: Notes,
): Table[] {
  const years = yearly?.years.filter((_, t) => hasData(yearly.rates[t])) ?? [];
  return tables.flatMap((table) => {
    const { periods } = table;
    if (!periods) return table;
    const isCovered = (middle: number): boolean => {
      const { first, last } = periods.get(middle)!;
      return years.some((year) => year >= first && year <= last);
    };
    const rows = new Map([...table.rows].filter(([middle]) => !isCovered(middle)));
    if (rows.size < table.rows.size)
      notes.add('TOTALS_SKIPPED', table.file, 'periods that are also given by single years were left out.');
    return rows.size > 0 ? { ...table, rows } : [];
  });
}
