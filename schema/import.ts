import { Field, Float, ID, InputType, Int, ObjectType } from 'type-graphql';
import type { Quantity } from '../src/import/types.js';
import type { Sex } from '../src/mortality/population.js';
import { WarningType } from './data.js';
import { ImportChangeEnum, QuantityEnum, SexEnum } from './enums.js';
import { LayoutInput, ReadingType } from './layout.js';
import { about, optional, withDefault } from './words.js';

@InputType(about('One file. Give `text` or `base64`.'))
export class FileInput {
  @Field(() => String, about('Its name, which may tell its country and what it holds: NLD.Deaths_1x1.txt.'))
  name!: string;
  @Field(() => String, optional('Its contents as text.')) text?: string | null;
  @Field(() => String, optional('Its bytes in Base64, for any encoding, archive or spreadsheet.')) base64?:
    string | null;
  @Field(() => QuantityEnum, optional('For a table that does not say what its numbers are.'))
  quantity?: Quantity | null;
  @Field(
    () => LayoutInput,
    optional('How to read a table that is not understood unaided. What it leaves out is detected.'),
  )
  layout?: LayoutInput | null;
}

@InputType(
  about('Files to import. The optional fields fill in, or override, what the files say of themselves.'),
)
export class ImportInput {
  @Field(
    () => [FileInput],
    about('Files that belong together, such as deaths and exposures, must come in one import.'),
  )
  files!: FileInput[];
  @Field(() => String, optional("The country's code.")) country?: string | null;
  @Field(() => String, optional("The country's name.")) name?: string | null;
  @Field(() => SexEnum, optional('The sex of the data.')) sex?: Sex | null;
  @Field(() => String, optional('The subgroup that the data describe.')) stratum?: string | null;
  @Field(() => String, optional('Who to credit.')) source?: string | null;
  @Field(
    () => Boolean,
    withDefault(
      false,
      "False replaces a population's data. True keeps its other years; the ages must then match.",
    ),
  )
  merge!: boolean;
  @Field(() => Boolean, withDefault(false, 'True reports what would change, and stores nothing.'))
  dryRun!: boolean;
}

@ObjectType('ImportedLifeExpectancy', about('A life expectancy by which to judge an import.'))
export class ImportedLifeExpectancyType {
  @Field(() => Int, about('Its year.')) year!: number;
  @Field(() => Int, about('The first age of the data.')) age!: number;
  @Field(() => Float, about('In years, with the default settings.')) value!: number;
}

@ObjectType('ImportedPopulation', about('One population that an import held.'))
export class ImportedPopulationType {
  @Field(() => ID, about("The population's id.")) populationId!: string;
  @Field(() => ID, {
    description: "The population's id.",
    deprecationReason:
      "Use `populationId`. Caches take an `id` for this object's own, and overwrite the population with it.",
  })
  id!: string;
  @Field(() => ImportChangeEnum, about('What the import did to it.')) change!: string;
  @Field(() => Int, about('Its first year, after the import.')) firstYear!: number;
  @Field(() => Int, about('Its last year, after the import.')) lastYear!: number;
  @Field(() => Int, about('The cells, by year and age, that have no death rate.')) missingCells!: number;
  @Field(
    () => [ImportedLifeExpectancyType],
    about('In its first and last year. Empty if it has too few ages, or they end below 60.'),
  )
  lifeExpectancies!: ImportedLifeExpectancyType[];
}

@ObjectType('ImportReport', about('What an import did, or in a dry run would do.'))
export class ImportReportType {
  @Field(() => [ImportedPopulationType], about('Each population that the files held.'))
  populations!: ImportedPopulationType[];
  @Field(() => [WarningType], about('What was skipped, assumed or changed.')) warnings!: WarningType[];
  @Field(() => [ReadingType], about('How each table was understood.')) readings!: ReadingType[];
}
