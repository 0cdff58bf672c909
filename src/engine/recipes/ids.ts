// An id is its recipe, packed. So making one stores nothing, and it opens on any server for as long as its data exist.
import { inflateRawSync } from 'node:zlib';
import { deflateSync } from 'fflate';
import { z } from 'zod';
import { PROCESS_KINDS } from '../../math/time-series/process.js';
import * as model from '../../mortality/models/options.js';
import * as series from '../../mortality/series/series.js';
import type { Catalog, Revision } from '../../store/catalog.js';
import type { Limits } from '../limits.js';
import { type ForecastRecipe, resolveForecast } from './forecast.js';
import { memberIds, type ModelRecipe, ownSeries, resolveModel } from './model.js';
import { requestOf, revisionsOf, seriesRecipe, type SeriesRecipe } from './series.js';
import type { RevisionLookup } from './revisions.js';

const whole = z.int32();
const ids = z.array(z.string());
const process = z
  .object({ kind: z.enum(PROCESS_KINDS), p: whole, d: whole, q: whole, constant: z.boolean() })
  .partial()
  .required({ kind: true });

/** Released ids must keep opening: a field may be added if it is optional, and none may change its meaning. */
const Contents = z.object({
  /** Population, revision, and the start of its checksum. The series' own comes first. */
  data: z.array(z.tuple([z.string(), whole, z.string()])).min(1),
  series: z.object({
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
      .object({ law: z.enum(series.MORTALITY_LAWS), fitFrom: whole, replaceFrom: whole.nullable() })
      .nullable(),
    smoothing: z.enum(series.SMOOTHINGS),
    infantRule: z.enum(series.INFANT_RULES),
    pooledWith: ids,
  }),
  method: z.string().optional(),
  options: z
    .object({
      adjust: z.enum(model.ADJUSTMENTS),
      period: z.enum(model.FITTING_PERIODS),
      minPeriod: whole,
      components: whole,
      errors: z.enum(model.ERROR_DISTRIBUTIONS),
      clipCohorts: whole,
      pivotAge: z.number().nullable(),
      decay: z.number().nullable(),
      members: ids.nullable(),
      group: ids,
    })
    .partial()
    .optional(),
  horizon: whole.optional(),
  forecast: z
    .object({
      jumpOff: z.enum(model.JUMP_OFFS),
      periodIndex: process,
      cohortIndex: process,
      deviationIndex: process,
      uncertainty: z.array(z.enum(model.UNCERTAINTIES)),
    })
    .partial()
    .optional(),
});
type Contents = z.infer<typeof Contents>;
type Kind = 'series' | 'model' | 'forecast';

const CHECKSUM_LENGTH = 12;
const LONGEST_CONTENTS = 2 ** 17;
const prefixOf = (kind: Kind): string => `${kind[0]}1-`;

// fflate's output, unlike zlib's, is the same under every Node.
const packId = (kind: Kind, contents: object): string =>
  prefixOf(kind) +
  Buffer.from(deflateSync(Buffer.from(JSON.stringify(contents)), { mem: 4 })).toString('base64url');

function unpackId(kind: Kind, id: string): Contents | null {
  if (!id.startsWith(prefixOf(kind))) return null;
  try {
    const packed = Buffer.from(id.slice(prefixOf(kind).length), 'base64url');
    return Contents.parse(
      JSON.parse(inflateRawSync(packed, { maxOutputLength: LONGEST_CONTENTS }).toString()),
    );
  } catch {
    return null;
  }
}

function seriesContents(own: SeriesRecipe, others: SeriesRecipe[]): object {
  const revisions = new Map([own, ...others].flatMap(revisionsOf).map((each) => [each.population.id, each]));
  const data = [...revisions].map(([id, { number, checksum }]) => [
    id,
    number,
    checksum.slice(0, CHECKSUM_LENGTH),
  ]);
  return { data, series: requestOf(own) };
}

const modelContents = (recipe: ModelRecipe): object => ({
  ...seriesContents(ownSeries(recipe), recipe.members),
  method: recipe.method.id,
  options: { ...recipe.options, group: recipe.method.group && memberIds(recipe) },
});

export const seriesId = (recipe: SeriesRecipe): string => packId('series', seriesContents(recipe, []));
export const modelId = (recipe: ModelRecipe): string => packId('model', modelContents(recipe));
export const forecastId = ({ model: fit, horizon, options }: ForecastRecipe): string =>
  packId('forecast', { ...modelContents(fit), horizon, forecast: options });

/** Null where the id is not one of ours, or its data are gone. */
function open(
  kind: Kind,
  catalog: Catalog,
  id: string,
): { contents: Contents; revisionOf: RevisionLookup; own: SeriesRecipe } | null {
  const contents = unpackId(kind, id);
  if (!contents) return null;
  const pinned = new Map<string, Revision>();
  for (const [population, number, checksum] of contents.data) {
    const revision = catalog.populations.get(population)?.revisions.find((each) => each.number === number);
    if (revision?.checksum.slice(0, CHECKSUM_LENGTH) !== checksum) return null;
    pinned.set(population, revision);
  }
  const revisionOf: RevisionLookup = (population) => pinned.get(population);
  return { contents, revisionOf, own: seriesRecipe(revisionOf, [...pinned.values()][0], contents.series) };
}

function openModel(
  catalog: Catalog,
  { contents, revisionOf, own }: NonNullable<ReturnType<typeof open>>,
): ModelRecipe {
  return resolveModel(catalog, own, contents.method ?? '', contents.options ?? {}, revisionOf);
}

export const seriesFromId = (catalog: Catalog, id: string): SeriesRecipe | null =>
  open('series', catalog, id)?.own ?? null;

export function modelFromId(catalog: Catalog, id: string): ModelRecipe | null {
  const opened = open('model', catalog, id);
  return opened && openModel(catalog, opened);
}

export function forecastFromId(catalog: Catalog, id: string, limits: Limits): ForecastRecipe | null {
  const opened = open('forecast', catalog, id);
  if (!opened) return null;
  return resolveForecast(
    openModel(catalog, opened),
    opened.contents.horizon ?? 0,
    opened.contents.forecast ?? {},
    limits,
  );
}
