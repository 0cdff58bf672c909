// Chooses the build of Postgres. One that the user installed comes first, since its distributor keeps it
// patched. The npm package is a third party's build, for machines that have only Node.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, isAbsolute, join } from 'node:path';
import { packagedBinaries } from './packaged.js';

/** A data folder opens only under the major version that wrote it, whichever build that was. */
export const MAJOR_VERSION = '18';

const PROGRAMS = ['postgres', 'initdb', 'pg_ctl'];
const TIMEOUT_MS = 10_000;

export interface Account {
  uid: number;
  gid: number;
}

/** The folder of the programs, which `account` can run. */
export function findBinaries(account?: Account): string {
  const installed = (process.env.PATH ?? '')
    .split(delimiter)
    .filter((folder) => isAbsolute(folder))
    .find((folder) =>
      PROGRAMS.every((name) => majorVersionOf(join(folder, name), account) === MAJOR_VERSION),
    );
  return installed ?? packagedBinaries(account !== undefined);
}

/** Undefined for a program that is missing, broken or out of the account's reach. */
function majorVersionOf(program: string, account?: Account): string | undefined {
  if (!existsSync(process.platform === 'win32' ? `${program}.exe` : program)) return undefined;
  try {
    const output = execFileSync(program, ['--version'], {
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'ignore'],
      timeout: TIMEOUT_MS,
      windowsHide: true,
      ...account,
    });
    // The dot leaves out betas, whose data a release may not open.
    return /\(PostgreSQL\) (\d+)\./.exec(output)?.[1];
  } catch {
    return undefined;
  }
}
