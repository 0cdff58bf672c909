import type { IncomingMessage } from 'node:http';
import { isIPv4, isIPv6 } from 'node:net';

/** One machine may hold every address of an IPv6 /64, so that counts as one client. */
function networkOf(address: string): string {
  const [head, tail = []] = address.split('::').map((half) => half.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  const network = groups.slice(0, 4).map((group) => parseInt(group, 16).toString(16));
  return `${network.join(':')}::/64`;
}

/** Some proxies add the port. */
function normalise(text: string): string | undefined {
  const address = text.trim().replace(/^\[(.*)\](:\d+)?$/, '$1');
  const ipv4 = address.replace(/^::ffff:/i, '').replace(/:\d+$/, '');
  if (isIPv4(ipv4)) return ipv4;
  return isIPv6(address) ? networkOf(address) : undefined;
}

/**
 * Each proxy appends its peer to X-Forwarded-For. Only as many entries from the right as there are `proxies` can be
 * trusted: the client wrote the rest.
 */
export function clientAddress(
  { headers, socket }: Pick<IncomingMessage, 'headers' | 'socket'>,
  proxies: number,
): string {
  const forwarded = proxies > 0 ? String(headers['x-forwarded-for'] ?? '').split(',') : [];
  return normalise(forwarded.slice(-proxies)[0] ?? '') ?? normalise(socket.remoteAddress ?? '') ?? 'unknown';
}
