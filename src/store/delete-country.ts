import type { DataSource } from 'typeorm';
import { changeData } from './change-data.js';
import { CountryRow } from './entities.js';
import { CATALOG_CHANNEL } from './session.js';

/** Removes the country, its revisions, and all that was computed from them. False where there is none. */
export function deleteCountry(source: DataSource, code: string): Promise<boolean> {
  return changeData(source, async (manager) => {
    const { affected } = await manager.delete(CountryRow, { code });
    if (!affected) return false;
    await manager.query('DELETE FROM graunt.memo WHERE $1 = ANY (countries)', [code]);
    await manager.query('DELETE FROM graunt.run WHERE $1 = ANY (countries)', [code]);
    await manager.query('UPDATE graunt.catalog_state SET version = version + 1, deletions = deletions + 1');
    await manager.query(`NOTIFY ${CATALOG_CHANNEL}`);
    return true;
  });
}
