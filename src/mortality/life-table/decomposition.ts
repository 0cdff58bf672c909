// Which ages make the difference between two life expectancies (Andreev, Shkolnikov and Begun 2002). Replacing one
// table's rates by the other's from the youngest age up, once in each direction, gives the group from x to x + n
//
//   c(x) = g(x) − g(x + n),   g(x) = ½·(l₁(x) + l₂(x))·(e₁(x) − e₂(x))
//
// with l = 1 at the first age. It needs l and e only where both tables begin a group, so their groups may differ.
import type { AgeGroup } from '../ages.js';
import type { LifeTable } from './table.js';

export interface Contribution extends AgeGroup {
  value: number;
}

export interface Decomposition {
  difference: number;
  contributions: Contribution[];
}

/** Both tables begin at the same age. The ages from `lastAge` on, or from the last that they share, form one group. */
export function decompose(own: LifeTable, other: LifeTable, lastAge: number): Decomposition {
  const edges = own.rows.flatMap(({ age, lx, ex }) => {
    const row = age <= lastAge && other.rows.find((each) => each.age === age);
    return row ? { age, gap: ((lx / own.rows[0].lx + row.lx / other.rows[0].lx) / 2) * (ex - row.ex) } : [];
  });
  const contributions = edges.map(({ age, gap }, i) => {
    const next = edges.at(i + 1);
    return { age, width: next ? next.age - age : null, value: gap - (next?.gap ?? 0) };
  });
  return { difference: edges[0].gap, contributions };
}
