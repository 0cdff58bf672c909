import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import express from 'express';
import { InputError } from '../common/input-error.js';
import { isLoopback } from './origins.js';
import { declineUpgrade, isFor, isWebSocketUpgrade } from './upgrade.js';
import type { WebSockets } from './websocket.js';

export interface Listener {
  /** Such as http://127.0.0.1:4000. */
  origin: string;
  isOnLoopback: boolean;
  /** Until this is called, every request gets 503. */
  serve(router: express.Router, sockets: WebSockets): void;
  /** Takes no new connection, and gives running requests some time to end. */
  close(): Promise<void>;
}

const DRAIN_MS = 5000;
/** Longer than a proxy's usual minute, so that it never sends a request down a connection that is just closing. */
const KEEP_ALIVE_MS = 65_000;

/** Express would answer these with a page of HTML, and the second with a stack trace. */
const notFound: express.RequestHandler = (_request, response) =>
  void response.status(404).json({
    errors: [
      { message: 'There is nothing here. The API is at /graphql.', extensions: { code: 'BAD_REQUEST' } },
    ],
  });
const failed: express.ErrorRequestHandler = (
  { status = 500 }: { status?: number },
  _request,
  response,
  next,
) => (response.headersSent ? next() : void response.sendStatus(status));

function explain({ code, message }: NodeJS.ErrnoException, host: string, port: number): InputError {
  if (code === 'EADDRINUSE')
    return new InputError(
      `Port ${port} on ${host} is taken. Stop what uses it, or choose another with PORT or --port.`,
    );
  if (code === 'EACCES')
    return new InputError(
      `This user may not listen on port ${port}. Choose one above 1023 with PORT or --port.`,
    );
  return new InputError(
    `Cannot listen on ${host}:${port} (${code ?? message}). Set HOST or --host to an address of this machine.`,
  );
}

/** The port is claimed first of all, so that a taken one is reported before a database is started. */
export async function listen(host: string, port: number): Promise<Listener> {
  let handle: express.RequestHandler = (request, response) =>
    void response.status(request.path === '/healthz' ? 200 : 503).json({ status: 'Starting.' });
  const app = express().disable('x-powered-by').disable('etag');
  app.use((request, response, next) => handle(request, response, next)).use(notFound, failed);
  const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MS }, app);
  await once(server.listen(port, host), 'listening').catch((error: NodeJS.ErrnoException) => {
    throw explain(error, host, port);
  });

  const { address, port: bound } = server.address() as AddressInfo;
  return {
    origin: `http://${host.includes(':') ? `[${host}]` : host}:${bound}`,
    isOnLoopback: isLoopback(address),
    serve(router, sockets) {
      handle = router;
      server.on('upgrade', (request, socket, head) => {
        if (isWebSocketUpgrade(request) && isFor('/graphql', request)) sockets.upgrade(request, socket, head);
        else declineUpgrade(request, socket, head);
      });
    },
    async close() {
      const idle = setInterval(() => server.closeIdleConnections(), 20);
      const deadline = setTimeout(() => server.closeAllConnections(), DRAIN_MS);
      await new Promise((closed) => server.close(closed));
      clearInterval(idle);
      clearTimeout(deadline);
    },
  };
}
