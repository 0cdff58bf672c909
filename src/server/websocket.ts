import { type IncomingMessage, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import {
  type ExecutionArgs,
  type FormattedExecutionResult,
  type GraphQLFormattedError,
  parse,
} from 'graphql';
import { CloseCode, handleProtocols, makeServer, type Server } from 'graphql-ws';
import { WebSocket, WebSocketServer } from 'ws';
import { stoppable } from '../engine/stoppable.js';
import { LIMITS, type LimitName, type Limits } from '../engine/limits.js';
import { type Client, requireReader } from './clients.js';
import { codeOf, presentError, presentErrors, RequestError } from './errors.js';
import { openResultStream } from './execution/result-stream.js';
import { Operation } from './operation.js';
import { checkHost, checkOrigin } from './origins.js';
import type { GraphQLRequest, Service } from './service.js';
import { channelOf, Payloads } from './socket-channel.js';
import { socketAuthorization } from './tokens.js';

export interface WebSockets {
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void;
  /** Tells clients that the server is going away, so that they reconnect to another. */
  close(): Promise<void>;
}

interface Connection {
  request: IncomingMessage;
  socket: WebSocket;
  payloads: Payloads;
  /** Set by the connection_init message. */
  client?: Client;
}

const [GOING_AWAY, TOO_BIG, TRY_LATER] = [1001, 1009, 1013];
const CLOSE_TIMEOUT_MS = 1000;
/** graphql-ws wants a document to choose `execute` by. The real one is read within the operation, under its limits. */
const PLACEHOLDER_DOCUMENT = parse('{ __typename }');

/** A closing reason has room for 123 bytes. */
const limitReason = (limits: Limits, name: LimitName): string =>
  `LIMIT_EXCEEDED: ${LIMITS[name].variable} is ${limits[name]}`;

/** Ends an operation with these errors and no result. */
class OperationErrors extends Error {
  constructor(readonly errors: GraphQLFormattedError[]) {
    super();
  }
}

/** Even a query is a stream here, so that graphql-ws stops it when its client completes it or goes. */
async function* runOperation(
  service: Service,
  client: Client,
  request: GraphQLRequest,
  signal: AbortSignal,
): AsyncGenerator<{ data: { json: Buffer[] } }, void> {
  const operation = new Operation(service, client, 'websocket', signal);
  try {
    await service.rateLimit.check(client);
    for await (const json of await openResultStream(service, operation, request)) yield { data: { json } };
  } catch (error) {
    if (signal.aborted) return;
    const errors = presentErrors(error, service.engine.log);
    operation.log.code = codeOf(errors);
    throw new OperationErrors(errors);
  } finally {
    operation.end();
  }
}

function protocolOf(service: Service): Server<Connection> {
  const { schema, engine, clients } = service;
  return makeServer<Record<string, unknown>, Connection>({
    onConnect({ connectionParams, extra }) {
      const authorization = socketAuthorization(connectionParams, extra.request.headers.authorization);
      const client = service.clientOf(extra.request, authorization);
      try {
        requireReader(client);
        extra.socket.once('close', clients.acquire(client, 'socket'));
        extra.client = client;
        return true;
      } catch (error) {
        const { code, message } = error as RequestError;
        if (client.mayRead) extra.socket.close(TRY_LATER, limitReason(engine.limits, 'subscriptions'));
        else extra.socket.close(CloseCode.Forbidden, `${code}: ${message}`);
        service.record({
          transport: 'websocket',
          client: client.address,
          code,
          startedAt: performance.now(),
        });
        return false;
      }
    },
    onSubscribe: ({ extra: { client } }, _id, request) => ({
      schema,
      document: PLACEHOLDER_DOCUMENT,
      contextValue: { client, request },
    }),
    execute({ contextValue }: ExecutionArgs) {
      const { client, request } = contextValue as { client: Client; request: GraphQLRequest };
      return stoppable((signal) => runOperation(service, client, request, signal));
    },
    onNext: ({ extra }, _id, _request, _args, { data }): FormattedExecutionResult =>
      extra.payloads.placeholderFor(data?.json as Buffer[]),
    onError: (_connection, _id, _request, [error]) =>
      error.originalError instanceof OperationErrors
        ? error.originalError.errors
        : [presentError(error, engine.log)],
  });
}

function refuseUpgrade(socket: Duplex, { status, code, message }: RequestError): void {
  const body = JSON.stringify({ errors: [{ message, extensions: { code } }] });
  const head = [
    `HTTP/1.1 ${status} ${STATUS_CODES[status]}`,
    'Connection: close',
    'Content-Type: application/json',
    `Content-Length: ${Buffer.byteLength(body)}`,
  ];
  socket.on('error', () => {}).end(`${head.join('\r\n')}\r\n\r\n${body}`, () => socket.destroy());
}

export function webSockets(service: Service): WebSockets {
  const { limits, log } = service.engine;
  const protocol = protocolOf(service);
  const server = new WebSocketServer({
    noServer: true,
    handleProtocols,
    autoPong: false,
    // Past 31 bits, ws would take it as some other number.
    maxPayload: Math.min(limits.bodyBytes, 2 ** 31 - 1),
    // One message to a turn of the event loop, so that a flood on one socket does not hold up the rest.
    allowSynchronousEvents: false,
    WebSocket: class extends WebSocket {
      /** ws gives no reason when it refuses a message for its size. */
      override close(code?: number, reason?: string | Buffer): void {
        super.close(code, code === TOO_BIG ? limitReason(limits, 'bodyBytes') : reason);
      }
    } as typeof WebSocket,
  });

  function serve(socket: WebSocket, request: IncomingMessage): void {
    const payloads = new Payloads();
    const closed = protocol.opened(channelOf(socket, payloads, log), { request, socket, payloads });
    socket.once('close', (code, reason) => {
      closed(code, String(reason)).catch((error: unknown) =>
        log.error({ err: error }, 'A WebSocket ended badly'),
      );
    });
  }

  let closing: Promise<void> | undefined;
  async function close(): Promise<void> {
    const deadline = setTimeout(
      () => server.clients.forEach((socket) => socket.terminate()),
      CLOSE_TIMEOUT_MS,
    );
    for (const socket of server.clients) socket.close(GOING_AWAY, 'The server is stopping');
    await new Promise((closed) => server.close(closed));
    clearTimeout(deadline);
  }

  return {
    upgrade(request, socket, head) {
      try {
        checkHost(request.headers, service.access);
        checkOrigin(request.headers, service.access);
      } catch (error) {
        const { status, code } = error as RequestError;
        const client = service.clientOf(request).address;
        service.record({ transport: 'websocket', client, code, status, startedAt: performance.now() });
        return refuseUpgrade(socket, error as RequestError);
      }
      server.handleUpgrade(request, socket, head, serve);
    },
    close: () => (closing ??= close()),
  };
}
