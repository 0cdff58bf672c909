// Sorts the test files by what they import, so that nobody has to keep a list of the quick ones.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, posix } from 'node:path';

const STARTS_POSTGRES = /^(test\/support\/(server|folders)|src\/store\/embedded\/index|bin\/index)\.js$/;

function importsOf(file) {
  const specifiers = [...readFileSync(file, 'utf8').matchAll(/(?:from |import\()'(\.[^']+)'/g)];
  return specifiers.map(([, specifier]) => posix.join(dirname(file), specifier));
}

/** Whether a test, or a helper that it imports, starts a database. `file` is a path from the root. */
export function needsPostgres(file, seen = new Set()) {
  if (STARTS_POSTGRES.test(file)) return true;
  if (seen.has(file) || !file.startsWith('test/') || !existsSync(file)) return false;
  seen.add(file);
  return importsOf(file).some((imported) => needsPostgres(imported, seen));
}
