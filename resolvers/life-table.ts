import { Arg, FieldResolver, Float, Int, Resolver, Root } from 'type-graphql';
import { csvText } from '../src/export/csv.js';
import { agePosition } from '../src/mortality/ages.js';
import type { LifeTable } from '../src/mortality/life-table/table.js';
import { LifeTableType } from '../schema/life-table.js';
import { about, optional } from '../schema/words.js';

const COLUMNS = ['age', 'width', 'mx', 'ax', 'qx', 'lx', 'dx', 'Lx', 'Tx', 'ex'] as const;

@Resolver(() => LifeTableType)
export class LifeTableResolver {
  @FieldResolver(() => Float, about('The years left to someone of this age, on average.'))
  lifeExpectancy(
    @Root() { rows }: LifeTable,
    @Arg('age', () => Int, optional("One of the rows' ages. Default: the first.")) age?: number | null,
  ): number {
    return rows[agePosition(rows, age ?? rows[0].age, 'age')].ex;
  }

  @FieldResolver(() => String, about('The rows as CSV, under the names of their fields.'))
  csv(@Root() { rows }: LifeTable): string {
    return csvText(
      [...COLUMNS],
      rows.map((row) => COLUMNS.map((column) => row[column])),
    );
  }
}
