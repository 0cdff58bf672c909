import type { DataSource, EntityManager } from 'typeorm';
import { InputError } from '../common/input-error.js';
import { lockCatalog } from './catalog.js';
import { isLockTimeout } from './errors.js';

const lastChanges = new WeakMap<DataSource, Promise<unknown>>();

async function underLock<Result>(
  source: DataSource,
  change: (manager: EntityManager) => Promise<Result>,
): Promise<Result> {
  try {
    return await source.transaction(async (manager) => {
      await lockCatalog(manager);
      return change(manager);
    });
  } catch (error) {
    if (!isLockTimeout(error)) throw error;
    throw new InputError(
      'Another import or deletion has held the data for too long, so nothing was changed. Try again when it has ended: graunt doctor shows it.',
      'CANCELLED',
    );
  }
}

/**
 * Runs an import or a deletion in a transaction, after all the others on any server. This process's changes queue
 * here first: if each waited for the lock on a connection of its own, they would leave none for reading.
 */
export function changeData<Result>(
  source: DataSource,
  change: (manager: EntityManager) => Promise<Result>,
): Promise<Result> {
  const result = (lastChanges.get(source) ?? Promise.resolve()).then(() => underLock(source, change));
  lastChanges.set(
    source,
    result.then(
      () => {},
      () => {},
    ),
  );
  return result;
}
