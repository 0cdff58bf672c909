import { InputError } from '../../common/input-error.js';
import type { ForecastOptions } from '../../mortality/models/options.js';
import type { Catalog, Population } from '../../store/catalog.js';
import { keyOf } from '../keys.js';
import { checkLimit, type Limits } from '../limits.js';
import { defaultMembers } from './group-members.js';
import { checkExposures, memberIds, type ModelRecipe, ownSeries, resolveModel } from './model.js';
import { checkRange, type ForecastRequest, resolveForecastOptions } from './options.js';
import { type Loose, sameSeriesFor, snapshotFor } from './series.js';

/** The inputs of a forecast, with every default resolved. It holds no rates. */
export interface ForecastRecipe {
  key: string;
  /** Names what is estimated, which is the same for any horizon and for every member of a group. */
  dynamicsKey: string;
  model: ModelRecipe;
  options: ForecastOptions;
  horizon: number;
}

const DEFAULT_HORIZON = 50;

export const lastObservedYear = (model: ModelRecipe): number =>
  model.window?.[1] ?? ownSeries(model).settings.to;

export const isBootstrapped = ({ options }: ForecastRecipe): boolean =>
  options.uncertainty.includes('PARAMETER');

function recipeOf(model: ModelRecipe, options: ForecastOptions, horizon: number): ForecastRecipe {
  const dynamicsKey = keyOf(model.key, options);
  return { key: keyOf(dynamicsKey, model.member, horizon), dynamicsKey, model, options, horizon };
}

/** The same forecast without PARAMETER uncertainty. */
export function withoutBootstrap(recipe: ForecastRecipe): ForecastRecipe {
  if (!isBootstrapped(recipe)) return recipe;
  const uncertainty = recipe.options.uncertainty.filter((source) => source !== 'PARAMETER');
  return recipeOf(recipe.model, { ...recipe.options, uncertainty }, recipe.horizon);
}

export function resolveHorizon(
  model: ModelRecipe,
  { horizon, to }: Loose<{ horizon: number; to: number }>,
): number {
  const last = lastObservedYear(model);
  if (typeof to !== 'number') return horizon ?? DEFAULT_HORIZON;
  if (typeof horizon === 'number') throw new InputError('Give a forecast either horizon or to, not both.');
  if (to > last) return to - last;
  throw new InputError(`to is ${to}, and the series ends in ${last}. Give a later year.`);
}

export function resolveForecast(
  model: ModelRecipe,
  horizon: number,
  request: ForecastRequest,
  limits: Limits,
): ForecastRecipe {
  checkRange('horizon', horizon, 1, Infinity);
  checkLimit(limits, 'horizon', horizon);
  const recipe = recipeOf(model, resolveForecastOptions(model.method, request), horizon);
  if (isBootstrapped(recipe))
    checkExposures(model.members, 'PARAMETER uncertainty', 'leave it out of uncertainty');
  return recipe;
}

/** The same forecast, made from the years `from` to `to` alone. */
export function withinYears(
  { model, options, horizon }: ForecastRecipe,
  from: number,
  to: number,
): ForecastRecipe {
  return recipeOf({ ...model, window: [from, to], key: keyOf(model.key, from, to) }, options, horizon);
}

/** Another population, forecast in the same way and to the same last year. */
export function sameForecastFor(
  catalog: Catalog,
  { model, options, horizon }: ForecastRecipe,
  other: Population,
): ForecastRecipe {
  const ids = memberIds(model);
  const member = ids.indexOf(other.id);
  if (member >= 0) return recipeOf({ ...model, member, given: model.members[member] }, options, horizon);

  // A group that the user named takes the other population in. Otherwise that has its own default group.
  const own = ownSeries(model);
  const rule = model.method.group;
  const usual = rule && defaultMembers(catalog, model.given, rule).populations;
  const isDefault = !usual || (usual.length === ids.length && usual.every(({ id }) => ids.includes(id)));
  const series = sameSeriesFor(snapshotFor(catalog, own), own, other);
  const same = resolveModel(catalog, series, model.method.id, {
    ...model.options,
    group: isDefault ? null : ids,
  });
  return recipeOf(same, options, lastObservedYear(model) + horizon - lastObservedYear(same));
}
