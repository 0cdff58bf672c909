// Joins a WebSocket to graphql-ws, with back-pressure, and notices when its peer is gone.
import type { Logger } from 'pino';
import { CloseCode, type WebSocket as Channel } from 'graphql-ws';
import type { WebSocket } from 'ws';

/** While more than this waits to be sent, nothing is read, so a client that only writes cannot fill the memory. */
const MAX_BUFFERED_BYTES = 256 * 1024;
/** Well under the 60 s after which proxies usually drop an idle connection. */
const PING_MS = 15_000;
const MAX_MISSED_PINGS = 2;

export function channelOf(socket: WebSocket, log: Logger): Channel {
  let missedPings = 0;
  const pings = setInterval(() => {
    if (missedPings++ < MAX_MISSED_PINGS) socket.ping();
    else socket.terminate();
  }, PING_MS);

  /** Resolves when the bytes are flushed to the kernel, or the socket has closed. */
  const write = (put: (done: () => void) => void): Promise<void> =>
    new Promise((resolve) => {
      if (socket.readyState !== socket.OPEN) return resolve();
      put(() => {
        if (socket.isPaused && socket.bufferedAmount <= MAX_BUFFERED_BYTES) {
          // While paused, the socket could not receive pongs.
          missedPings = 0;
          socket.resume();
        }
        resolve();
      });
      if (socket.bufferedAmount > MAX_BUFFERED_BYTES) socket.pause();
    });

  socket
    .on('ping', (data) => void write((done) => socket.pong(data, false, done)))
    .on('pong', () => (missedPings = 0))
    // A frame that breaks the protocol. ws has closed the socket already.
    .on('error', (error) => log.debug({ err: error }, 'A WebSocket failed'))
    .once('close', () => clearInterval(pings));

  return {
    protocol: socket.protocol,
    send: (text) => write((done) => socket.send(text, done)),
    close: (code, reason) => socket.close(code, reason),
    onMessage: (handle) =>
      socket.on('message', (data) => {
        if (socket.readyState !== socket.OPEN) return;
        handle(String(data)).catch((error: unknown) => {
          log.debug({ err: error }, 'A WebSocket message could not be handled');
          socket.close(CloseCode.BadRequest, 'Invalid message received');
        });
      }),
  };
}
