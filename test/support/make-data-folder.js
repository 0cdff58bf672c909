// Usage: node make-data-folder.js FOLDER sample|empty. It makes the templates of folders.js.
import { appendFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { loadSample } from '../../dist/bin/sample.js';
import { openDatabase } from '../../dist/src/store/database.js';

const [dataDir, contents] = process.argv.slice(2);
const database = await openDatabase({ dataDir });
try {
  if (contents === 'sample') await loadSample(database);
} finally {
  await database.close();
}

// Otherwise every copy would ask for the same port.
rmSync(join(dataDir, 'postgres/port'));
// Tests kill processes, never the machine, so nothing is lost by not waiting for the disk.
appendFileSync(join(dataDir, 'postgres/data/postgresql.auto.conf'), 'fsync = off\n');
