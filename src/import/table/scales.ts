import type { Notes } from '../notes.js';
import { quoted, refusal } from '../refusal.js';
import type { ValueColumn } from './columns.js';
import type { Header } from './header.js';
import { isCount } from './table.js';
import { NOT_A_UNIT, takeUnit, THOUSANDS } from './units.js';

/** The header's columns of figures, with the units that the titles above them state. */
export function withUnits(file: string, header: Header, titles: string[], notes: Notes): ValueColumn[] {
  const remark = (text: string): void => notes.add('FIGURES_SCALED', file, text);
  const { values, keys, isLifeTable } = header;
  for (const { heading, per, measure } of values) {
    if (per === undefined) continue;
    if (measure && isCount(measure) !== (per === THOUSANDS)) {
      throw refusal(
        file,
        header.line,
        `the unit of the column ${quoted(heading)} does not suit its figures. Give counts in persons, and rates per person-year.`,
      );
    }
    remark(`the column ${quoted(heading)} was scaled to single persons, as its heading asks.`);
  }
  if (values.some(({ per }) => per)) return values;

  const areCounts = values.map(({ measure }) => measure !== undefined && isCount(measure));
  const rateTitle = titles.find((title) => (takeUnit(title)[0] ?? 0) > 1);
  // A life table's "per 100,000" is its radix.
  if (rateTitle && !isLifeTable && !areCounts.includes(true)) {
    throw refusal(
      file,
      undefined,
      `by its title ${quoted(rateTitle)}, the figures are per ${takeUnit(rateTitle)[0]}. Rates must be per person-year: divide them, and correct the title.`,
    );
  }
  const countTitle = titles.find((title) => takeUnit(title)[0] === THOUSANDS && !NOT_A_UNIT.test(title));
  // The UN's World Population Prospects give every count in thousands, and do not say so.
  const isUn = keys.locationId !== undefined && keys.variant !== undefined;
  if (!(countTitle || isUn) || !areCounts.includes(true)) return values;
  if (countTitle && !isUn && new Set(values.map(({ measure }) => measure)).size > 1) {
    throw refusal(
      file,
      header.line,
      `by its title ${quoted(countTitle)}, some counts are in thousands. Say which in their headings, as in "population (thousands)".`,
    );
  }
  remark(`the counts were read as thousands, ${countTitle ? 'as the title says' : 'as the UN gives them'}.`);
  return values.map((column, position) => (areCounts[position] ? { ...column, per: THOUSANDS } : column));
}
