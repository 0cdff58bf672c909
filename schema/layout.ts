// How a table is to be read, and how it was.
import { Field, Float, InputType, Int, ObjectType } from 'type-graphql';
import type { ColumnRole, Quantity } from '../src/import/types.js';
import type { Sex } from '../src/mortality/population.js';
import { ColumnRoleEnum, QuantityEnum, SexEnum } from './enums.js';
import { about, optional } from './words.js';

@InputType(about('What one column holds.'))
export class ColumnInput {
  @Field(() => String, about('Its heading, or its name in a `Reading`.')) name!: string;
  @Field(() => ColumnRoleEnum, about('What its cells are.')) role!: ColumnRole;
  @Field(() => QuantityEnum, optional('For a VALUE column.')) quantity?: Quantity;
  @Field(() => SexEnum, optional('For a VALUE column.')) sex?: Sex;
}

@InputType(about('A condition on the rows of a table.'))
export class RowFilter {
  @Field(() => String, about("The column's heading.")) column!: string;
  @Field(() => String, about('The label that it must hold, whatever its case and accents.')) equals!: string;
}

@InputType(about('A word that the importer does not know.'))
export class Synonym {
  @Field(() => String, about('The whole text of a cell.')) word!: string;
  @Field(() => String, about('A text that it knows: female, 85+, 2020, deaths, total or a country code.'))
  means!: string;
}

@InputType(about('How to read a table. What it leaves out is detected.'))
export class LayoutInput {
  @Field(() => String, optional('Only this sheet of a workbook.')) sheet?: string;
  @Field(() => Int, optional('The last row of the headings, counted from 1.')) headerRow?: number;
  @Field(() => [ColumnInput], optional('The roles of some columns, or of all.')) columns?: ColumnInput[];
  @Field(() => [RowFilter], optional('Only rows that meet all of these.')) where?: RowFilter[];
  @Field(
    () => [Synonym],
    optional('Words of the file, and what they stand for: a sex, an age group or a country code.'),
  )
  synonyms?: Synonym[];
  @Field(() => Int, optional('For a file of one year.')) year?: number;
  @Field(() => SexEnum, optional('For a file of one sex.')) sex?: Sex;
  @Field(
    () => Float,
    optional(
      'Every figure is multiplied by this, in place of any unit in the file: 1000 for thousands, 0.00001 for rates per 100,000.',
    ),
  )
  scale?: number;
  @Field(() => String, optional('A point or a comma, where the numbers do not show which.')) decimalMark?:
    '.' | ',';
}

@ObjectType('ColumnReading', about('How one column was understood.'))
export class ColumnReadingType {
  @Field(() => String, about('Its headings from the top down, or else its position: "column C".'))
  name!: string;
  @Field(() => ColumnRoleEnum, about('What its cells are.')) role!: ColumnRole;
  @Field(() => QuantityEnum, optional('What its figures are, if they are all of one quantity.'))
  quantity?: Quantity;
  @Field(() => SexEnum, optional('Whose they are, if they are all of one sex.')) sex?: Sex;
  @Field(() => String, optional('Why it was not used.')) skipped?: string;
}

@ObjectType('CellReading', about('How one figure was understood.'))
export class CellReadingType {
  @Field(() => Int, about('Its line in the file, counted from 1.')) line!: number;
  @Field(() => String, about("Its column's name.")) column!: string;
  @Field(() => Int, about('Its year. For a period, the middle one.')) year!: number;
  @Field(() => String, about('Its age, as in 0, 1-4 or 85+.')) age!: string;
  @Field(() => SexEnum, optional('Null where the file names none.')) sex?: Sex;
  @Field(() => QuantityEnum, about('What it is.')) quantity!: Quantity;
  @Field(() => Float, optional('In single persons, and for one year. Null if it is missing.')) value!:
    number | null;
}

@ObjectType('Reading', about('How one block of figures was understood. A sheet may have several.'))
export class ReadingType {
  @Field(() => String, about("The file's name, after that of any archive that holds it.")) file!: string;
  @Field(() => String, optional("The sheet's name, in a workbook.")) sheet?: string;
  @Field(() => Int, optional('The last row of the headings. Null for PC-Axis and JSON-stat.'))
  headerRow?: number;
  @Field(() => [ColumnReadingType], about('Every column, used or not.')) columns!: ColumnReadingType[];
  @Field(() => Int, about('The rows whose figures were read.')) rowsUsed!: number;
  @Field(() => Int, about('The rows of figures that were left out. The warnings say why.'))
  rowsSkipped!: number;
  @Field(() => [CellReadingType], about('Its first few figures.')) firstCells!: CellReadingType[];
}
