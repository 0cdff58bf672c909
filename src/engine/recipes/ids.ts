// Turns recipes into ids, and back. Every field under an id depends on that id alone, so it also holds whatever a
// warning depends on.
import { z } from 'zod';
import { PROCESS_KINDS } from '../../math/time-series/process.js';
import * as model from '../../mortality/models/options.js';
import * as series from '../../mortality/series/series.js';
import type { Catalog, Revision } from '../../store/catalog.js';
import type { Limits } from '../limits.js';
import { type ForecastRecipe, resolveForecast } from './forecast.js';
import { type IdKind, packId, unpackId } from './id-format.js';
import { memberIds, type ModelRecipe, resolveModel } from './model.js';
import type { AskedRange } from './requests.js';
import { lastVersionWith, type Snapshot, snapshotOf } from './revisions.js';
import { requestOf, revisionsOf, seriesRecipe, type SeriesRecipe } from './series.js';

/** A schema for each field, so that a setting that an id would lose does not compile. */
type SchemasFor<Fields> = { [Field in keyof Fields]-?: z.ZodType<Fields[Field]> };

const whole = z.int32();
const ids = z.array(z.string());
const process = z
  .object({ kind: z.enum(PROCESS_KINDS), p: whole, d: whole, q: whole, constant: z.boolean() })
  .partial()
  .required({ kind: true });

const SERIES = {
  from: whole,
  to: whole,
  excludeYears: z.array(whole),
  minAge: whole,
  maxAge: whole,
  openAge: z.boolean(),
  ageGroups: z.enum(series.AGE_GROUPINGS),
  outliers: z.enum(series.OUTLIER_RULES),
  fill: z.enum(series.FILLS),
  closing: z
    .object({
      law: z.enum(series.MORTALITY_LAWS),
      fitFrom: whole,
      replaceFrom: whole.nullable(),
    } satisfies SchemasFor<series.Closing>)
    .nullable(),
  smoothing: z.enum(series.SMOOTHINGS),
  infantRule: z.enum(series.INFANT_RULES),
  // A setting that older ids lack has as its default what held when they were made.
  separation: z.enum(series.SEPARATIONS).default('FIXED'),
  shocks: z.enum(series.SHOCK_RULES).default('KEEP'),
  poolYears: whole.default(1),
} satisfies SchemasFor<series.SeriesSettings>;

const ASKED_RANGE = {
  from: whole.nullable(),
  to: whole.nullable(),
  minAge: whole.nullable(),
  maxAge: whole.nullable(),
  excludeYears: z.array(whole).nullable(),
} satisfies SchemasFor<AskedRange>;

const MODEL_OPTIONS = {
  adjust: z.enum(model.ADJUSTMENTS),
  period: z.enum(model.FITTING_PERIODS),
  minPeriod: whole,
  components: whole,
  errors: z.enum(model.ERROR_DISTRIBUTIONS),
  clipCohorts: whole,
  pivotAge: z.number().nullable(),
  decay: z.number().nullable(),
  members: ids.nullable(),
} satisfies SchemasFor<model.AllModelOptions>;

const FORECAST_OPTIONS = {
  jumpOff: z.enum(model.JUMP_OFFS),
  periodIndex: process,
  cohortIndex: process,
  deviationIndex: process,
  shockPersistence: z.number(),
  longTermImprovement: z.number(),
  uncertainty: z.array(z.enum(model.UNCERTAINTIES)),
} satisfies Record<keyof model.ForecastOptions, z.ZodType>;

/** Released ids must keep opening: a field may be added if it is optional, and none may change its meaning. */
const Contents = z.object({
  /** Population, revision, and the start of its checksum. The series' own comes first. */
  data: z.array(z.tuple([z.string(), whole, z.string()])).min(1),
  catalogVersion: whole.optional(),
  series: z.object({ ...SERIES, pooledWith: ids }),
  asked: z.object(ASKED_RANGE).optional(),
  method: z.string().optional(),
  options: z
    .object({ ...MODEL_OPTIONS, group: ids })
    .partial()
    .optional(),
  leftOut: z.object({ count: whole, first: z.array(z.string().regex(/^\S{1,80}$/)).max(3) }).optional(),
  horizon: whole.optional(),
  forecast: z.object(FORECAST_OPTIONS).partial().optional(),
});
type Contents = z.infer<typeof Contents>;

const CHECKSUM_LENGTH = 12;

function seriesContents(own: SeriesRecipe, others: SeriesRecipe[]): object {
  const revisions = new Map([own, ...others].flatMap(revisionsOf).map((each) => [each.population.id, each]));
  const data = [...revisions].map(([id, { number, checksum }]) => [
    id,
    number,
    checksum.slice(0, CHECKSUM_LENGTH),
  ]);
  return { data, catalogVersion: own.catalogVersion, series: requestOf(own), asked: own.asked ?? undefined };
}

const modelContents = (recipe: ModelRecipe): object => ({
  ...seriesContents(recipe.given, recipe.members),
  method: recipe.method.id,
  options: { ...recipe.options, group: recipe.method.group && memberIds(recipe) },
  leftOut: recipe.leftOut ?? undefined,
});

/** A recipe that was opened from an id answers with that same id, of whichever version it is. */
const openedFrom = new WeakMap<object, string>();

function remembering<Recipe extends object>(id: string, recipe: Recipe): Recipe {
  openedFrom.set(recipe, id);
  return recipe;
}

export const seriesId = (recipe: SeriesRecipe): string =>
  openedFrom.get(recipe) ?? packId('series', seriesContents(recipe, []));

export const modelId = (recipe: ModelRecipe): string =>
  openedFrom.get(recipe) ?? packId('model', modelContents(recipe));

export const forecastId = (recipe: ForecastRecipe): string =>
  openedFrom.get(recipe) ??
  packId('forecast', { ...modelContents(recipe.model), horizon: recipe.horizon, forecast: recipe.options });

interface OpenedId {
  contents: Contents;
  snapshot: Snapshot;
  own: SeriesRecipe;
}

/** Null where the id is not one of ours, or its data are gone. */
function open(kind: IdKind, catalog: Catalog, id: string): OpenedId | null {
  const contents = Contents.safeParse(unpackId(kind, id)).data;
  if (!contents) return null;
  const pinned: Revision[] = [];
  for (const [population, number, checksum] of contents.data) {
    const revision = catalog.populations.get(population)?.revisions.find((each) => each.number === number);
    if (revision?.checksum.slice(0, CHECKSUM_LENGTH) !== checksum) return null;
    pinned.push(revision);
  }
  // An id of version 1 does not say when it was made. One from another database may name too early a version.
  const version = contents.catalogVersion ?? lastVersionWith(catalog, pinned[0]);
  const snapshot = snapshotOf(pinned, Math.max(version, pinned[0].catalogVersion));
  const own = seriesRecipe(snapshot, pinned[0], { ...contents.series, ...contents.asked });
  return { contents, snapshot, own };
}

const openModel = (catalog: Catalog, { contents, snapshot, own }: OpenedId): ModelRecipe => ({
  ...resolveModel(catalog, own, contents.method ?? '', contents.options ?? {}, snapshot),
  leftOut: contents.leftOut ?? null,
});

export function seriesFromId(catalog: Catalog, id: string): SeriesRecipe | null {
  const opened = open('series', catalog, id);
  return opened && remembering(id, opened.own);
}

export function modelFromId(catalog: Catalog, id: string): ModelRecipe | null {
  const opened = open('model', catalog, id);
  return opened && remembering(id, openModel(catalog, opened));
}

export function forecastFromId(catalog: Catalog, id: string, limits: Limits): ForecastRecipe | null {
  const opened = open('forecast', catalog, id);
  if (!opened) return null;
  const { horizon = 0, forecast = {} } = opened.contents;
  return remembering(id, resolveForecast(openModel(catalog, opened), horizon, forecast, limits));
}
