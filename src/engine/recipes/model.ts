import { InputError } from '../../common/input-error.js';
import type { Method } from '../../mortality/models/method.js';
import type { ModelOptions } from '../../mortality/models/options.js';
import { methodNamed } from '../../mortality/models/registry.js';
import type { Warning } from '../../mortality/warnings.js';
import type { Catalog } from '../../store/catalog.js';
import { keyOf } from '../keys.js';
import { groupSeries } from './group.js';
import { chooseMembers, type LeftOut } from './group-members.js';
import { type ModelRequest, resolveModelOptions } from './options.js';
import { ownRevision, type SeriesRecipe, snapshotFor } from './series.js';
import type { Snapshot } from './revisions.js';

/** The inputs of a fit, with every default resolved. It holds no estimates. */
export interface ModelRecipe {
  /** The same for every member of a group, which is fitted once. */
  key: string;
  method: Method;
  options: ModelOptions;
  /** The series fitted together, and the position of this model's own. */
  members: SeriesRecipe[];
  member: number;
  /** Its own series, before any cut to what the group shares. */
  given: SeriesRecipe;
  /** The populations that did not fit into the default group. */
  leftOut: LeftOut | null;
  /** In a validation cell, the only years that the fit may see. */
  window: [from: number, to: number] | null;
  countries: string[];
  warnings: Warning[];
}

export const ownSeries = ({ members, member }: ModelRecipe): SeriesRecipe => members[member];
export const memberIds = ({ members }: ModelRecipe): string[] =>
  members.map((each) => ownRevision(each).population.id);

export function checkExposures(members: SeriesRecipe[], needer: string, otherwise: string): void {
  const bare = members.map(ownRevision).find(({ hasExposures }) => !hasExposures);
  if (!bare) return;
  throw new InputError(
    `${needer} needs deaths and exposures, and ${bare.population.id} has rates only. Import its exposures, or ${otherwise}.`,
  );
}

/** Years that share their deaths with their neighbours would pass for a smooth trend, with far too narrow intervals. */
export function checkUnpooledYears(poolYears: number | null | undefined): void {
  if ((poolYears ?? 1) === 1) return;
  throw new InputError(
    'poolYears: pooled years are not independent of each other, so no model can be fitted to them. Leave poolYears out; for a small population, use ENSEMBLE or POISSON_LEE_CARTER, or pooledWith.',
  );
}

export function resolveModel(
  catalog: Catalog,
  series: SeriesRecipe,
  methodId: string,
  request: ModelRequest,
  snapshot: Snapshot = snapshotFor(catalog, series),
): ModelRecipe {
  checkUnpooledYears(series.settings.poolYears);
  const method = methodNamed(methodId);
  const options = resolveModelOptions(method, request);
  const own = ownRevision(series).population;
  const { populations, leftOut } = method.group
    ? chooseMembers(catalog, series, method.group, request.group ?? null)
    : { populations: [own], leftOut: null };
  const { series: members, warnings } = groupSeries(snapshot, series, populations);
  if (method.needsExposuresWith?.(options) ?? method.needsExposures) {
    const needer = method.needsExposures ? method.id : `${method.id} with these options`;
    checkExposures(members, needer, 'choose a method that needs none, such as LEE_MILLER');
  }
  return {
    key: keyOf(
      members.map(({ key }) => key),
      method.id,
      options,
    ),
    method,
    options,
    members,
    member: populations.findIndex(({ id }) => id === own.id),
    given: series,
    leftOut,
    window: null,
    countries: [...new Set(members.flatMap(({ countries }) => countries))],
    warnings,
  };
}
