// Creates and checks a cluster, which is Postgres's word for the data directory of one server.
import { execFile, execFileSync, type SpawnOptions } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { type Account, findBinaries, MAJOR_VERSION } from './binaries.js';
import { isOpenToOthers } from './packaged.js';

export const USER = 'graunt';
const DRAFT_PREFIX = 'draft-';

export interface Cluster {
  home: string;
  data: string;
  password: string;
  binaries: string;
  /** Set when we are root: Postgres refuses to run as root, so it runs as this user. */
  account?: Account;
}

export async function prepareCluster(home: string): Promise<Cluster> {
  const data = join(home, 'data');
  const account = process.getuid?.() === 0 ? accountFor(data) : undefined;
  if (account && process.platform !== 'linux') {
    fs.chmodSync(home, 0o711);
    if (!isOpenToOthers(fs.realpathSync(home))) {
      throw new Error('Postgres refuses to run as root, and no other user can reach this folder');
    }
  }
  const binaries = findBinaries(account);
  const passwordFile = join(home, 'password');
  const isNew = !fs.existsSync(data);
  if (isNew) fs.writeFileSync(passwordFile, randomBytes(24).toString('hex'), { mode: 0o600, flush: true });
  else checkVersion(data);
  if (!fs.existsSync(passwordFile)) throw new Error(`${passwordFile} is missing; restore it from a backup`);

  const password = fs.readFileSync(passwordFile, 'utf8').trim();
  const cluster = { home, data, password, binaries, account };
  await removeDrafts(home);
  if (isNew) await initialise(cluster);
  // A restored backup has the owner and the modes of whoever unpacked it.
  if (account && fs.statSync(data).uid !== account.uid) chownTree(data, account);
  fs.chmodSync(data, 0o700);
  fs.chmodSync(passwordFile, 0o600);
  return cluster;
}

/** How to run one of Postgres's programs in `folder`, and the path by which it can name that folder. */
export function workingIn(folder: string, { account }: Cluster): { path: string; options: SpawnOptions } {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(PG|LC_|LANG|GRAUNT_)/.test(name));
  const env = { ...Object.fromEntries(inherited), LC_ALL: 'C', TZ: 'UTC' };
  // A child enters its folder before it gives up root. Linux then lets it in by this name, even when a folder
  // further up, such as /root, is closed to it.
  const path = account && process.platform === 'linux' ? '/proc/self/cwd' : folder;
  return { path, options: { cwd: folder, env, windowsHide: true, ...account } };
}

/** The line of a program's output that says why it gave up. */
export function causeIn(output: string): string | undefined {
  const lines = output.trim().split(/\r?\n/);
  const causes = lines.flatMap((line) => /(?:FATAL|PANIC|error): +(.*)/.exec(line)?.slice(1) ?? []);
  return causes[0] ?? (lines.at(-1) || undefined);
}

function accountFor(data: string): Account {
  const owner = fs.statSync(data, { throwIfNoEntry: false });
  if (owner && owner.uid !== 0) return { uid: owner.uid, gid: owner.gid };
  const idOfNobody = (flag: string) => {
    try {
      // macOS gives nobody a negative id, and spawn takes only 32-bit signed ones.
      return Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' })) | 0;
    } catch {
      return 65534;
    }
  };
  return { uid: idOfNobody('-u'), gid: idOfNobody('-g') };
}

function chownTree(path: string, account: Account): void {
  if (fs.lstatSync(path).isDirectory()) {
    for (const name of fs.readdirSync(path)) chownTree(join(path, name), account);
  }
  fs.lchownSync(path, account.uid, account.gid);
}

function checkVersion(data: string): void {
  const file = join(data, 'PG_VERSION');
  if (!fs.existsSync(file)) throw new Error(`${data} does not hold a Postgres database`);
  const theirs = fs.readFileSync(file, 'utf8').trim();
  if (theirs !== MAJOR_VERSION) {
    throw new Error(
      `its data was written by Postgres ${theirs}, and this version of Graunt has Postgres ${MAJOR_VERSION}; ` +
        `move it with pg_dump from Postgres ${theirs} into a new folder`,
    );
  }
}

async function removeDrafts(home: string): Promise<void> {
  for (const name of fs.readdirSync(home).filter((each) => each.startsWith(DRAFT_PREFIX))) {
    // An orphaned initdb may still be writing there; then the next start removes it.
    await fs.promises.rm(join(home, name), { recursive: true, force: true }).catch(() => {});
  }
}

/** Works in a draft folder, so that a crash leaves no half-made database under the real name. */
async function initialise(cluster: Cluster): Promise<void> {
  const draft = fs.mkdtempSync(join(cluster.home, DRAFT_PREFIX));
  fs.writeFileSync(join(draft, 'password'), cluster.password, { mode: 0o600 });
  fs.mkdirSync(join(draft, 'data'), { mode: 0o700 });
  if (cluster.account) chownTree(draft, cluster.account);
  const { path, options } = workingIn(join(draft, 'data'), cluster);
  const flags = [
    `--pgdata=${path}`,
    `--pwfile=${join('..', 'password')}`,
    `--username=${USER}`,
    '--auth=scram-sha-256',
    '--encoding=UTF8',
    '--locale=C',
    '--locale-provider=builtin',
    '--builtin-locale=C.UTF-8',
  ];
  try {
    await promisify(execFile)(join(cluster.binaries, 'initdb'), flags, options);
    fs.renameSync(join(draft, 'data'), cluster.data);
  } catch (error) {
    const { stderr = '', message } = error as Error & { stderr?: string };
    throw new Error(`initdb failed: ${causeIn(stderr) ?? message}`, { cause: error });
  } finally {
    await removeDrafts(cluster.home);
  }
}
