import { createHash, timingSafeEqual } from 'node:crypto';

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** The token in the value of an Authorization header. */
export const bearerToken = (authorization: unknown): string | undefined =>
  typeof authorization === 'string' ? /^Bearer +(\S+)$/i.exec(authorization.trim())?.[1] : undefined;

/** Compares digests, so that the time taken tells nothing of the token, not even its length. */
export function tokenMatcher(token: string): (offered: string) => boolean {
  const expected = digest(token);
  return (offered) => timingSafeEqual(digest(offered), expected);
}

const propertyOf = (object: unknown, name: string): unknown =>
  typeof object === 'object' && object !== null
    ? Object.entries(object).find(([key]) => key.toLowerCase() === name)?.[1]
    : undefined;

const firstText = (values: unknown[]): string | undefined =>
  values.find((value): value is string => typeof value === 'string' && value !== '');

/**
 * The Authorization header of a WebSocket. A browser cannot set one, so it may come in connectionParams, which guides
 * spell in many ways: `authorization` and `headers.authorization` hold the header's value, and `authToken`,
 * `accessToken` and `token` hold the token, with or without "Bearer". Names are read in any letter case.
 */
export function socketAuthorization(
  connectionParams: unknown,
  header: string | undefined,
): string | undefined {
  const token = firstText(
    ['authtoken', 'accesstoken', 'token'].map((name) => propertyOf(connectionParams, name)),
  );
  return firstText([
    propertyOf(connectionParams, 'authorization'),
    propertyOf(propertyOf(connectionParams, 'headers'), 'authorization'),
    bearerToken(header) && header,
    token && `Bearer ${bearerToken(token) ?? token}`,
  ]);
}
