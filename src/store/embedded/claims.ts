// Elects one supervisor for a folder. Node has no file lock that dies with its holder, and deleting a stale
// lock file is a race. So claims are numbered: whoever finds claim n dead may make claim n + 1, which only
// one process can do, and the latest claim is never deleted.
import {
  chownSync,
  linkSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';

export interface Claim {
  pid: number;
  /** Where the supervisor listens, on loopback. */
  port: number;
  /** Random secrets: a process sends `challenge`, and only this supervisor can reply with `response`. */
  challenge: string;
  response: string;
}

const claimFile = (home: string, generation: number) => join(home, `supervisor.${generation}`);

const generations = (home: string) =>
  readdirSync(home).flatMap((name) => /^supervisor\.(\d+)$/.exec(name)?.slice(1).map(Number) ?? []);

/** Tells a folder from a copy of it, which must not follow the original's claim. */
function identity(home: string): string {
  const { dev, ino } = statSync(home, { bigint: true });
  return `${dev}:${ino}`;
}

const latestGeneration = (home: string) => Math.max(0, ...generations(home));

export function latestClaim(home: string): { generation: number; claim?: Claim } {
  const generation = latestGeneration(home);
  try {
    const { folder, ...claim } = JSON.parse(readFileSync(claimFile(home, generation), 'utf8'));
    return { generation, claim: folder === identity(home) ? claim : undefined };
  } catch (error) {
    const withdrawn = error instanceof SyntaxError || (error as NodeJS.ErrnoException).code === 'ENOENT';
    if (withdrawn) return { generation };
    throw error;
  }
}

/** False if another supervisor was first. */
export function makeClaim(home: string, generation: number, claim: Claim): boolean {
  const draft = join(home, `claim-of-${claim.pid}`);
  writeFileSync(draft, JSON.stringify({ ...claim, folder: identity(home) }), { mode: 0o600 });
  // After a start under sudo, the folder's owner must still be able to read it.
  if (process.getuid?.() === 0) chownSync(draft, statSync(home).uid, -1);
  try {
    // A link appears whole or not at all, and fails if the name is taken.
    linkSync(draft, claimFile(home, generation));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  } finally {
    rmSync(draft);
  }
  if (latestGeneration(home) !== generation) return false;
  for (const older of generations(home).filter((each) => each < generation)) {
    rmSync(claimFile(home, older), { force: true });
  }
  return true;
}

export function withdrawClaim(home: string, generation: number): void {
  truncateSync(claimFile(home, generation));
}

export function isRunning(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
