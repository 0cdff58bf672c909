import { ArgsType, Field, ID, InputType, Int, ObjectType } from 'type-graphql';
import type { Sex } from '../src/mortality/population.js';
import type { PopulationFilter } from '../src/store/catalog-filter.js';
import { CountryType, PopulationType } from './data.js';
import { SexEnum } from './enums.js';
import { about, bulk, optional, withDefault } from './words.js';

export const MAX_PAGE_SIZE = 10_000;

@InputType('PopulationFilter', about('Picks populations. All that is given must hold.'))
export class PopulationFilterInput implements PopulationFilter {
  @Field(() => [ID], optional('Only these, such as DNK:FEMALE. An id that the server lacks matches nothing.'))
  ids?: string[] | null;
  @Field(() => [String], optional("Countries' codes, in any letter case.")) countries?: string[] | null;
  @Field(() => [SexEnum], optional('Only these sexes.')) sexes?: Sex[] | null;
  @Field(
    () => [String],
    optional(
      'Regions as `Country.region` has them, or the larger ones that hold them: Europe, Sub-Saharan Africa.',
    ),
  )
  regions?: string[] | null;
  @Field(
    () => String,
    optional("Part of a country's name or code, or of a stratum, whatever its case and accents."),
  )
  search?: string | null;
  @Field(() => Boolean, withDefault(true, 'False leaves out subgroups.')) strata!: boolean;
}

@ArgsType()
export class PageArgs {
  @Field(() => Int, withDefault(50, `How many to give, up to ${MAX_PAGE_SIZE}.`)) first!: number;
  @Field(
    () => String,
    optional('A cursor from an earlier page. It stays valid through imports and deletions.'),
  )
  after?: string | null;
}

@ObjectType('PageInfo', about('Where a page lies in its list.'))
export class PageInfo {
  @Field(() => Boolean, about('Whether items follow this page.')) hasNextPage!: boolean;
  @Field(() => Boolean, about('Whether items come before this page.')) hasPreviousPage!: boolean;
  @Field(() => String, optional("The first item's cursor. Null for an empty page.")) startCursor!:
    string | null;
  @Field(() => String, optional("The last item's cursor, to give as `after` for the next page."))
  endCursor!: string | null;
}

const CURSOR = about('Give it as `after` for the items that follow.');
const PAGE_INFO = about('Whether there is more, and how to ask for it.');
const TOTAL_COUNT = about('How many match, on all pages together.');

@ObjectType('CountryEdge', bulk('A country and its place in the list.'))
export class CountryEdge {
  @Field(() => String, CURSOR) cursor!: string;
  @Field(() => CountryType, about('The country.')) node!: CountryType;
}

@ObjectType('CountryConnection', about('A page of countries, as a Relay connection.'))
export class CountryConnection {
  @Field(() => [CountryEdge], about("The page's countries, each with its cursor.")) edges!: CountryEdge[];
  @Field(() => [CountryType], about("The page's countries.")) nodes!: CountryType[];
  @Field(() => PageInfo, PAGE_INFO) pageInfo!: PageInfo;
  @Field(() => Int, TOTAL_COUNT) totalCount!: number;
}

@ObjectType('PopulationEdge', bulk('A population and its place in the list.'))
export class PopulationEdge {
  @Field(() => String, CURSOR) cursor!: string;
  @Field(() => PopulationType, about('The population.')) node!: PopulationType;
}

@ObjectType('PopulationConnection', about('A page of populations, as a Relay connection.'))
export class PopulationConnection {
  @Field(() => [PopulationEdge], about("The page's populations, each with its cursor."))
  edges!: PopulationEdge[];
  @Field(() => [PopulationType], about("The page's populations.")) nodes!: PopulationType[];
  @Field(() => PageInfo, PAGE_INFO) pageInfo!: PageInfo;
  @Field(() => Int, TOTAL_COUNT) totalCount!: number;
}
