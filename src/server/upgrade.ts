// Requests with an Upgrade header. Once a server has an 'upgrade' listener, Node hands it every such request,
// whatever the protocol, and stops parsing HTTP on that socket.
import type { IncomingMessage, Server } from 'node:http';
import type { Duplex } from 'node:stream';

export const isWebSocketUpgrade = ({ headers }: IncomingMessage): boolean =>
  headers.upgrade?.toLowerCase() === 'websocket';

/** Whether the request is for `endpoint`, with or without a trailing slash or a query string. */
export const isFor = (endpoint: string, { url = '' }: IncomingMessage): boolean =>
  url.replace(/\/?(\?.*)?$/, '') === endpoint;

/**
 * Answers in HTTP/1.1 a request that offered another protocol, as Java's HttpClient and `curl --http2` offer h2c.
 * Node 20 cannot decline an upgrade, so the request is put back on the socket without its Upgrade header, and the
 * server is given the socket as a new connection.
 */
export function declineUpgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
  const { method, url, httpVersion, rawHeaders } = request;
  const headers = rawHeaders.flatMap((name, i) =>
    i % 2 === 0 && name.toLowerCase() !== 'upgrade' ? [`${name}: ${rawHeaders[i + 1]}\r\n`] : [],
  );
  const text = `${method} ${url} HTTP/${httpVersion}\r\n${headers.join('')}\r\n`;
  socket.unshift(Buffer.concat([Buffer.from(text, 'latin1'), head]));
  const { server, encrypted } = socket as Duplex & { server: Server; encrypted?: boolean };
  server.emit(encrypted ? 'secureConnection' : 'connection', socket);
}
