import { Arg, Args, Ctx, FieldResolver, ID, Mutation, Query, Resolver, Root } from 'type-graphql';
import { populationId, type Sex } from '../src/mortality/population.js';
import type { Context } from '../src/server/context.js';
import type { Country, Population } from '../src/store/catalog.js';
import { filterCountries } from '../src/store/catalog-filter.js';
import { deleteCountry } from '../src/store/delete-country.js';
import { CountryType, PopulationType } from '../schema/data.js';
import { SexEnum } from '../schema/enums.js';
import { CountryConnection, PageArgs } from '../schema/search.js';
import { about, optional } from '../schema/words.js';
import { type Connection, pageOf } from './connection.js';

export const CODE = about("The country's code, in any letter case.");
export const STRATUM = optional('The name of a subgroup. Left out, the whole country.');

@Resolver(() => CountryType)
export class CountryResolver {
  @Query(() => [CountryType], about('The countries that have data, by code.'))
  async countries(
    @Ctx() context: Context,
    @Arg('codes', () => [String], optional('Only these, in any letter case. Default: all.'))
    codes?: string[] | null,
    @Arg(
      'iso',
      () => [String],
      optional(
        'Only those with these ISO codes, of any of the three kinds and in any case: FR finds FRATNP.',
      ),
    )
    iso?: string[] | null,
  ): Promise<Country[]> {
    return filterCountries(await context.catalog(), { codes, iso });
  }

  @Query(() => CountryConnection, about('Searches the countries, a page at a time, by code.'))
  async findCountries(
    @Ctx() context: Context,
    @Arg('search', () => String, optional('Part of a name or code, whatever its case and accents.'))
    search: string | null | undefined,
    @Args(() => PageArgs) page: PageArgs,
  ): Promise<Connection<Country>> {
    const countries = filterCountries(await context.catalog(), { search });
    return pageOf(countries, page, 'Country', ({ code }) => [code, '', 0]);
  }

  @Query(() => CountryType, optional('One country. Null where there is none.'))
  async country(
    @Ctx() context: Context,
    @Arg('code', () => String, CODE) code: string,
  ): Promise<Country | undefined> {
    return (await context.catalog()).countries.get(code.toUpperCase());
  }

  @FieldResolver(() => ID, about('Its code, for caches that know objects by `id`.'))
  id(@Root() { code }: Country): string {
    return code;
  }

  @FieldResolver(
    () => String,
    optional('Its two-letter ISO 3166-1 code. Null for a fund, a part of a country or a group of countries.'),
  )
  iso2(@Root() { iso }: Country): string | undefined {
    return iso?.iso2;
  }

  @FieldResolver(() => String, optional('Its three-letter ISO 3166-1 code: FRA for FRATNP.'))
  iso3(@Root() { iso }: Country): string | undefined {
    return iso?.iso3;
  }

  @FieldResolver(
    () => String,
    optional('Its numeric ISO 3166-1 code, in three digits as map files have it: 036.'),
  )
  isoNumeric(@Root() { iso }: Country): string | null | undefined {
    return iso?.isoNumeric;
  }

  @FieldResolver(
    () => String,
    optional("Its region in the UN's scheme, such as Northern Europe. Null where `iso3` is."),
  )
  region(@Root() { iso }: Country): string | undefined {
    return iso?.regions[0];
  }

  @FieldResolver(() => PopulationType, optional('One of its populations. Null where there is none.'))
  population(
    @Root() { code, populations }: Country,
    @Arg('sex', () => SexEnum, about('Its sex.')) sex: Sex,
    @Arg('stratum', () => String, STRATUM) stratum?: string | null,
  ): Population | undefined {
    return populations.find(({ id }) => id === populationId(code, sex, stratum ?? null));
  }

  @Mutation(
    () => Boolean,
    about(
      'Removes a country, its revisions and all that was computed from them. False where there is none. Needs the admin token.',
    ),
  )
  async deleteCountry(
    @Ctx() context: Context,
    @Arg('code', () => String, CODE) code: string,
  ): Promise<boolean> {
    context.requireAdmin();
    const country = (await context.catalog()).countries.get(code.toUpperCase());
    const wasDeleted =
      country !== undefined && (await deleteCountry(context.engine.database.source, country.code));
    await context.refreshCatalog();
    return wasDeleted;
  }
}
