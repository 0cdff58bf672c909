import { InputError } from '../../common/input-error.js';
import type { Method } from '../../mortality/models/method.js';
import type { ModelOptions } from '../../mortality/models/options.js';
import { methodNamed } from '../../mortality/models/registry.js';
import type { Warning } from '../../mortality/warnings.js';
import type { Catalog } from '../../store/catalog.js';
import { keyOf } from '../keys.js';
import { groupMembers, groupSeries } from './group.js';
import { type ModelRequest, resolveModelOptions } from './options.js';
import { ownRevision, type SeriesRecipe, revisionsForSeries } from './series.js';
import type { RevisionLookup } from './revisions.js';

/** All that decides a fit, with nothing computed. */
export interface ModelRecipe {
  /** The same for every member of a group, which is fitted once. */
  key: string;
  method: Method;
  options: ModelOptions;
  /** The series fitted together, and the position of this model's own. */
  members: SeriesRecipe[];
  member: number;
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

export function resolveModel(
  catalog: Catalog,
  series: SeriesRecipe,
  methodId: string,
  request: ModelRequest,
  revisionOf: RevisionLookup = revisionsForSeries(catalog, series),
): ModelRecipe {
  const method = methodNamed(methodId);
  const options = resolveModelOptions(method, request);
  const own = ownRevision(series).population;
  const populations = method.group ? groupMembers(catalog, own, method.group, request.group ?? null) : [own];
  const { series: members, warnings } = groupSeries(revisionOf, series, populations);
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
    window: null,
    countries: [...new Set(members.flatMap(({ countries }) => countries))],
    warnings,
  };
}
