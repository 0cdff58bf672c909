import { Args, FieldResolver, Float, Resolver, Root } from 'type-graphql';
import { csvText } from '../src/export/csv.js';
import type { Bounds } from '../src/mortality/forecast/central.js';
import type { Surface } from '../src/mortality/population.js';
import { LevelArgs } from '../schema/forecast.js';
import { CellType, SurfaceEstimateType, SurfaceType } from '../schema/surface.js';
import { about } from '../schema/words.js';
import type { Selection } from './present.js';

type Matrix = (number | null)[][];
export type EstimateSelection = Selection & { bounds(level: number): Promise<Bounds<Surface>> };

const matrix = (description: string) => ({ description, nullable: 'items' as const });
const VALUES = matrix('values[i][j] belongs to years[i] and ages[j]. Null where missing.');
const CELLS = about('The same values as one flat list, year by year, as charting libraries like them.');
const CSV = about('The same values as CSV, with the columns year, age and value.');

const valuesOf = async ({ pick, whole }: Selection): Promise<Matrix> => pick(await whole());

async function cellsOf(selection: Selection): Promise<CellType[]> {
  const { years, ages } = selection;
  return (await valuesOf(selection)).flatMap((row, t) =>
    row.map((value, x) => ({ year: years[t], age: ages[x], value })),
  );
}

const csvOf = async (selection: Selection): Promise<string> =>
  csvText(
    ['year', 'age', 'value'],
    (await cellsOf(selection)).map(({ year, age, value }) => [year, age, value]),
  );

@Resolver(() => SurfaceType)
export class SurfaceResolver {
  @FieldResolver(() => [[Float]], VALUES)
  values(@Root() selection: Selection): Promise<Matrix> {
    return valuesOf(selection);
  }

  @FieldResolver(() => [CellType], CELLS)
  cells(@Root() selection: Selection): Promise<CellType[]> {
    return cellsOf(selection);
  }

  @FieldResolver(() => String, CSV)
  csv(@Root() selection: Selection): Promise<string> {
    return csvOf(selection);
  }
}

/** Its values, cells and CSV are those of the Surface that its type extends. */
@Resolver(() => SurfaceEstimateType)
export class SurfaceEstimateResolver {
  @FieldResolver(() => [[Float]], matrix("The lower end of each value's interval, laid out as `values`."))
  async lower(
    @Root() { pick, bounds }: EstimateSelection,
    @Args(() => LevelArgs) { level }: LevelArgs,
  ): Promise<Matrix> {
    return pick((await bounds(level)).lower);
  }

  @FieldResolver(() => [[Float]], matrix("The upper end of each value's interval, laid out as `values`."))
  async upper(
    @Root() { pick, bounds }: EstimateSelection,
    @Args(() => LevelArgs) { level }: LevelArgs,
  ): Promise<Matrix> {
    return pick((await bounds(level)).upper);
  }
}
