// Reads DATABASE_URL, and explains why a connection to it failed.
import type pg from 'pg';
import { InputError } from '../common/input-error.js';
import { DISK_FULL_MESSAGE, isDiskFull } from './errors.js';

/**
 * pg 8 checks the certificate and the host's name under every sslmode that libpq would check less under, and warns
 * that pg 9 will follow libpq. Spelling out verify-full keeps the check whatever pg does, and drops the warning.
 * With `uselibpqcompat=true` the user has asked for libpq's meanings.
 */
export function withExplicitTls(url: string): string {
  // Not parsed as a URL, since pg accepts some that are none, such as postgres://user@/database?host=/run/postgresql.
  const [, address, query] = /^([^?]*)\?(.*)$/s.exec(url) ?? [];
  if (query === undefined) return url;
  const parameters = new Map(new URLSearchParams(query));
  const mode = parameters.get('sslmode') ?? '';
  const without = (...names: string[]): string[] =>
    query.split('&').filter((parameter) => !names.includes(parameter.split('=')[0]));
  const verifyingFully = (others: string[]): string =>
    `${address}?${[...others, 'sslmode=verify-full'].join('&')}`;
  // libpq's word for the usual authorities, which it allows with verify-full only. pg would take it for a file.
  if (parameters.get('sslrootcert') === 'system') return verifyingFully(without('sslrootcert', 'sslmode'));
  if (parameters.get('uselibpqcompat') === 'true') return url;
  return ['allow', 'prefer', 'require', 'verify-ca'].includes(mode)
    ? verifyingFully(without('sslmode'))
    : url;
}

/** Never shows the password. */
export function describeAddress(url: string): string {
  const { hostname, port, pathname } = URL.canParse(url)
    ? new URL(url)
    : { hostname: '', port: '', pathname: '' };
  return `${hostname || 'localhost'}:${port || 5432}${pathname}`;
}

/** The first whose pattern matches the error's code or message applies. */
const ADVICE: [RegExp, string][] = [
  [
    /^(SELF_SIGNED_CERT_IN_CHAIN|DEPTH_ZERO_SELF_SIGNED_CERT|UNABLE_TO_(VERIFY_LEAF_SIGNATURE|GET_ISSUER_CERT))/,
    "Unlike psql, Graunt checks the server's certificate under sslmode=require too. Add sslrootcert=FILE to DATABASE_URL, with your provider's CA certificate. To encrypt without the check, use sslmode=require&uselibpqcompat=true.",
  ],
  [
    /^ERR_TLS_CERT_ALTNAME_INVALID/,
    'In DATABASE_URL, give the host by a name that is in its certificate. To check the CA alone, use sslmode=verify-ca&uselibpqcompat=true.',
  ],
  [/^CERT_HAS_EXPIRED/, "Renew the server's certificate."],
  [/does not support SSL/, 'Turn on TLS in Postgres, or set sslmode=disable in DATABASE_URL.'],
  [
    /no encryption|SSL off|SSL connection is required|connection is insecure/,
    'If it demands TLS, add sslmode=verify-full to DATABASE_URL.',
  ],
  [
    /^E(NOENT|ACCES|ISDIR) .*\b(open|read)\b/,
    'Check the files that sslrootcert, sslcert and sslkey name in DATABASE_URL.',
  ],
  [
    /^28P01/,
    'Check the user and the password in DATABASE_URL. Characters such as @ and # must be percent-encoded.',
  ],
  [/^3D000/, 'Create that database, or name another in DATABASE_URL.'],
];

/** For the first connection of a process, whose failure is most likely a wrong setting. */
export async function connectOrExplain(pool: pg.Pool, url: string): Promise<pg.PoolClient> {
  try {
    return await pool.connect();
  } catch (error) {
    if (isDiskFull(error)) throw new InputError(DISK_FULL_MESSAGE);
    const { message, code = '' } = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
    const advice =
      ADVICE.find(([pattern]) => pattern.test(`${code} ${message}`))?.[1] ??
      'Check DATABASE_URL, or unset it to use the embedded Postgres.';
    const reason = (message || code).replace(/\.$/, '');
    throw new InputError(`Cannot reach the database at ${describeAddress(url)}: ${reason}. ${advice}`);
  }
}
