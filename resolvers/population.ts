import { Arg, Args, Ctx, FieldResolver, Int, Query, Resolver, Root, Subscription } from 'type-graphql';
import { InputError } from '../src/common/input-error.js';
import { stoppable } from '../src/engine/stoppable.js';
import { resolveSeries, type SeriesRecipe } from '../src/engine/recipes/series.js';
import { updatedPopulations } from '../src/engine/updates.js';
import { type AgeGroup, ageLabel } from '../src/mortality/ages.js';
import { populationId, type Sex } from '../src/mortality/population.js';
import type { Context } from '../src/server/context.js';
import { type Population, type Revision, sortKey } from '../src/store/catalog.js';
import { codeFilter, filterPopulations } from '../src/store/catalog-filter.js';
import { AgeGroupType, PopulationType, RevisionType } from '../schema/data.js';
import { SexEnum } from '../schema/enums.js';
import { PageArgs, PopulationConnection, PopulationFilterInput } from '../schema/search.js';
import { SeriesInput, SeriesType } from '../schema/series.js';
import { about, optional } from '../schema/words.js';
import { type Connection, pageOf } from './connection.js';
import { CODE, STRATUM } from './country.js';

const COUNTRIES = optional('Only those of these countries, by code in any letter case. Default: all.');

const SINCE = optional(
  'A `dataVersion`. The imports made after it are reported first, so none is missed while a client reconnects. Default: from now on.',
);

async function subscribe({
  args,
  context,
}: {
  args: { countries?: string[] | null; since?: number | null };
  context: Context;
}) {
  const { version } = await context.catalog();
  const since = args.since ?? version;
  if (since < 0 || since > version) {
    throw new InputError(
      `since is ${since}, and this server's dataVersion is ${version}. Query dataVersion and the data again, and subscribe from there.`,
    );
  }
  const isWanted = codeFilter(args.countries);
  return stoppable(async function* (signal) {
    for await (const population of updatedPopulations(context.engine, since, signal)) {
      if (!isWanted(population.country)) continue;
      // The event's own fields must see the import that it tells of.
      await context.refreshCatalog();
      yield population;
    }
  });
}

@Resolver(() => PopulationType)
export class PopulationResolver {
  @Query(() => PopulationType, optional('One population. Null where there is none.'))
  async population(
    @Ctx() context: Context,
    @Arg('country', () => String, CODE) country: string,
    @Arg('sex', () => SexEnum, about('Its sex.')) sex: Sex,
    @Arg('stratum', () => String, STRATUM) stratum?: string | null,
  ): Promise<Population | undefined> {
    return (await context.catalog()).populations.get(
      populationId(country.toUpperCase(), sex, stratum ?? null),
    );
  }

  @Query(() => [PopulationType], about('The populations that have data, by country, stratum and sex.'))
  async populations(
    @Ctx() context: Context,
    @Arg('countries', () => [String], COUNTRIES) countries?: string[] | null,
    @Arg('sexes', () => [SexEnum], optional('Only those of these sexes. Default: all.')) sexes?: Sex[] | null,
  ): Promise<Population[]> {
    return filterPopulations(await context.catalog(), { countries, sexes });
  }

  @Query(
    () => PopulationConnection,
    about('Searches the populations, a page at a time, by country, stratum and sex.'),
  )
  async findPopulations(
    @Ctx() context: Context,
    @Arg('where', () => PopulationFilterInput, optional('Default: all.'))
    where: PopulationFilterInput | null | undefined,
    @Args(() => PageArgs) page: PageArgs,
  ): Promise<Connection<Population>> {
    const populations = filterPopulations(await context.catalog(), where ?? {});
    return pageOf(populations, page, 'Population', ({ country, stratum, sex }) =>
      sortKey(country.code, stratum, sex),
    );
  }

  @Query(
    () => Int,
    about(
      'Rises with each import that changes something, and with each deletion. `populationUpdated` takes it as `since`.',
    ),
  )
  async dataVersion(@Ctx() context: Context): Promise<number> {
    return (await context.catalog()).version;
  }

  @Subscription(() => PopulationType, {
    ...about('One event for each population that an import changes, on whichever server.'),
    subscribe,
  })
  populationUpdated(
    @Root() population: Population,
    @Arg('countries', () => [String], COUNTRIES) _countries?: string[] | null,
    @Arg('since', () => Int, SINCE) _since?: number | null,
  ): Population {
    return population;
  }

  @FieldResolver(() => Int, about('The first year with data.'))
  firstYear(@Root() { revisions }: Population): number {
    return revisions[0].firstYear;
  }

  @FieldResolver(() => Int, about('The last year with data.'))
  lastYear(@Root() { revisions }: Population): number {
    return revisions[0].lastYear;
  }

  @FieldResolver(() => [AgeGroupType], about('Its age groups as imported, youngest first.'))
  ages(@Root() { revisions }: Population): AgeGroup[] {
    return revisions[0].ages;
  }

  @FieldResolver(
    () => Boolean,
    about('False where only death rates were imported, and no counts. Methods that need counts then say so.'),
  )
  hasExposures(@Root() { revisions }: Population): boolean {
    return revisions[0].hasExposures;
  }

  @FieldResolver(() => RevisionType, about('The newest state of its data.'))
  revision(@Root() { revisions }: Population): Revision {
    return revisions[0];
  }

  @FieldResolver(
    () => SeriesType,
    about('Its data, prepared for life tables and models. The arguments are the fields of SeriesInput.'),
  )
  async series(
    @Root() population: Population,
    @Ctx() context: Context,
    @Args(() => SeriesInput) request: SeriesInput,
  ): Promise<SeriesRecipe> {
    return resolveSeries(await context.catalog(), population, request);
  }
}

@Resolver(() => AgeGroupType)
export class AgeGroupResolver {
  @FieldResolver(() => String, about('For display: 0, 1-4, 95+.'))
  label(@Root() group: AgeGroup): string {
    return ageLabel(group);
  }
}
