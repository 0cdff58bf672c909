// Checks of the Origin and Host headers, which keep other sites' pages from using the server.
import type { IncomingHttpHeaders } from 'node:http';
import { isIP } from 'node:net';
import { RequestError } from './errors.js';

export interface OriginRules {
  /** Origins beside localhost and the server's own. * stands for any. */
  corsOrigins: string[];
  /** Names beside localhost. * stands for any. */
  allowedHosts: string[];
  /** Whether the server listens on loopback only. False when mounted in another application, where that is unknown. */
  isOnLoopback: boolean;
}

const urlOf = (text: string): URL | null => (URL.canParse(text) ? new URL(text) : null);
const bare = (hostname: string): string => hostname.replace(/^\[|[\].]$/g, '');

export const isLoopback = (hostname: string): boolean =>
  /^((.+\.)?localhost|(::ffff:)?127(\.\d+){3}|::1)$/.test(bare(hostname));

/** Stops DNS rebinding: a site that points its own name at this machine passes the origin check, but not this one. */
export function checkHost({ host }: IncomingHttpHeaders, { allowedHosts, isOnLoopback }: OriginRules): void {
  if (host === undefined || allowedHosts.includes('*') || (!isOnLoopback && allowedHosts.length === 0))
    return;
  const name = bare(host.toLowerCase().replace(/:\d*$/, ''));
  if (isLoopback(name) || isIP(name) || allowedHosts.includes(name)) return;
  throw new RequestError(
    403,
    'FORBIDDEN',
    `This server does not answer to the name ${JSON.stringify(name)}. Use localhost, or have the name added to GRAUNT_ALLOWED_HOSTS.`,
  );
}

/** Only browsers send an origin, and a page cannot forge it. */
export function checkOrigin(headers: IncomingHttpHeaders, { corsOrigins }: OriginRules): void {
  const { origin, host } = headers;
  if (origin === undefined || corsOrigins.includes('*') || corsOrigins.includes(origin)) return;
  const page = urlOf(origin);
  if (page && (isLoopback(page.hostname) || page.host === host?.toLowerCase())) return;
  // Behind a proxy that rewrites Host, only this header shows that the page is our own.
  if (headers['sec-fetch-site'] === 'same-origin') return;
  throw new RequestError(
    403,
    'FORBIDDEN',
    `Pages at ${JSON.stringify(origin)} may not call this server. Have that origin added to GRAUNT_CORS_ORIGINS.`,
  );
}
