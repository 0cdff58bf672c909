import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { connect } from 'node:net';

const PREFIX = '/some/prefix';

/** A proxy that adds a path prefix, and whose network can be cut. */
export async function startProxy(origin, { passesWebSockets = true } = {}) {
  const { hostname, port } = new URL(origin);
  const sockets = new Set();
  let isCut = false;

  const proxy = createServer((incoming, outgoing) => {
    if (!incoming.url.startsWith(PREFIX)) return outgoing.writeHead(404).end();
    const { method, headers } = incoming;
    const onward = request(origin + incoming.url.slice(PREFIX.length), { method, headers, agent: false });
    onward.on('response', (answer) => answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers)));
    incoming.pipe(onward).on('error', () => outgoing.destroy());
    outgoing.on('close', () => onward.destroy());
  });
  proxy.on('upgrade', ({ url, headers }, socket) => {
    if (!url.startsWith(PREFIX) || !passesWebSockets) return socket.destroy();
    const onward = connect(port, hostname).on('error', () => socket.destroy());
    const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`);
    onward.write(`GET ${url.slice(PREFIX.length)} HTTP/1.1\r\n${lines.join('')}\r\n`);
    socket.pipe(onward).pipe(socket);
    socket.on('error', () => {}).on('close', () => onward.destroy());
  });
  proxy.on('connection', (socket) => (isCut ? socket.destroy() : sockets.add(socket)));
  await once(proxy.listen(0, '127.0.0.1'), 'listening');

  function cut() {
    isCut = true;
    for (const socket of sockets) socket.destroy();
  }
  return {
    url: `http://127.0.0.1:${proxy.address().port}${PREFIX}/`,
    cut,
    mend: () => (isCut = false),
    close() {
      cut();
      proxy.close();
    },
  };
}
