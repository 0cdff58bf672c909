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

function isAllowed(origin: string, { host }: IncomingHttpHeaders, { corsOrigins }: OriginRules): boolean {
  if (corsOrigins.includes('*') || corsOrigins.includes(origin)) return true;
  const page = urlOf(origin);
  return page !== null && (isLoopback(page.hostname) || page.host === host?.toLowerCase());
}

/** Only browsers send an origin, and a page cannot forge it. */
export function checkOrigin(headers: IncomingHttpHeaders, rules: OriginRules): void {
  const { origin } = headers;
  if (origin === undefined || isAllowed(origin, headers, rules)) return;
  // Behind a proxy that rewrites Host, only this header shows that the page is our own.
  if (headers['sec-fetch-site'] === 'same-origin') return;
  throw new RequestError(
    403,
    'FORBIDDEN',
    `Pages at ${JSON.stringify(origin)} may not call this server. Have that origin added to GRAUNT_CORS_ORIGINS.`,
  );
}

/** Headers that a page on another site can send only with the server's leave, and then with its Origin. */
const needsPreflight = (headers: IncomingHttpHeaders): boolean =>
  /^application\/json/i.test(headers['content-type'] ?? '') ||
  /^Bearer /i.test(headers.authorization ?? '') ||
  Boolean(headers['apollo-require-preflight'] || headers['x-apollo-operation-name']);

/**
 * Keeps another site's page from starting work by a GET with no Origin, as an image, script, form or link makes it.
 * Browsers mark those with Sec-Fetch-Site, but only over HTTPS or to localhost. Over plain HTTP, a browser's request
 * must show by its Referer that it comes from an allowed page.
 */
export function checkSite(headers: IncomingHttpHeaders, rules: OriginRules): void {
  if (headers.origin !== undefined || rules.corsOrigins.includes('*') || needsPreflight(headers)) return;
  const site = headers['sec-fetch-site'];
  if (site === 'same-origin' || site === 'none') return;
  if (site === undefined) {
    const isBrowser = headers['user-agent']?.startsWith('Mozilla/');
    if (!isBrowser || isAllowed(urlOf(headers.referer ?? '')?.origin ?? 'null', headers, rules)) return;
  }
  throw new RequestError(
    403,
    'FORBIDDEN',
    'This request may come from an image, a script or a link on another site. Call with fetch from a page in GRAUNT_CORS_ORIGINS, or send the header "Content-Type: application/json".',
  );
}
