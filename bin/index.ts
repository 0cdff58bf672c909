// What the package exports. Its signatures name no type of ours or of Express's, so its declarations stand alone.
import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { InputError } from '../src/common/input-error.js';
import { declineUpgrade, isFor, isWebSocketUpgrade } from '../src/server/upgrade.js';
import { readSettings, type Settings } from './settings.js';
import { startServer, startService } from './start.js';

/** The flags of `graunt serve`, in camel case and with the same defaults. No environment variable is read. */
export interface Options {
  /** Your own Postgres, 15 or later, in place of the embedded one. */
  databaseUrl?: string;
  /** The folder of the embedded Postgres and the admin token. Default: .graunt */
  dataDir?: string;
  /** Whether a new database gets the sample data. Default: true. */
  sample?: boolean;
  /** What mutations need. Left out, one is made and kept in `dataDir`. */
  adminToken?: string;
  /** What every query and subscription needs. Left out, anyone may read. */
  readToken?: string;
  /** The sites whose pages may call the server, beside localhost. */
  corsOrigins?: string[];
  /** The names by which the server may be called, beside localhost. */
  allowedHosts?: string[];
  /** How many proxies stand in front and add to X-Forwarded-For. */
  trustedProxies?: number;
  /** How long a CDN may serve a public answer without asking again. Default: 0. */
  cacheSeconds?: number;
  /** How many threads work on long runs. 0 leaves them to other processes. */
  threads?: number;
  logLevel?: 'debug' | 'info' | 'warn' | 'error' | 'silent';
  /** Any limit, such as `maxPaths`. */
  [limit: `max${string}`]: number | undefined;
}

export interface ServeOptions extends Options {
  /** Default: 4000. With 0 the system chooses one. */
  port?: number;
  /** Default: 127.0.0.1. */
  host?: string;
}

export interface MountOptions extends Options {
  /** Where the dashboard is served, with the API at `<path>/graphql`. Default: / */
  path?: string;
}

export interface Graunt {
  /** Stops the threads and the embedded Postgres. */
  close(): Promise<void>;
}

interface Application {
  use(
    path: string,
    handler: (request: IncomingMessage, response: ServerResponse, next: () => void) => void,
  ): unknown;
}

function settingsOf(options: object, unused: string[] = []): Settings {
  const settings = readSettings({ ...options });
  const { limits, ...named } = settings;
  const limitNames = Object.keys(limits).map((limit) => `max${limit[0].toUpperCase()}${limit.slice(1)}`);
  const known = [...Object.keys(named), ...limitNames].filter((name) => !unused.includes(name));
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown) throw new InputError(`There is no option ${unknown}. Choose from ${known.join(', ')}.`);
  return settings;
}

/** Starts a server on a port of its own. `origin` reads like http://127.0.0.1:4000. */
export async function serve(options: ServeOptions = {}): Promise<Graunt & { origin: string }> {
  return startServer(settingsOf(options));
}

/** Adds the API and the pages to an Express application, and subscriptions to the HTTP server that serves it. */
export async function mount(
  app: Application,
  server: Pick<Server, 'on' | 'off' | 'listenerCount'>,
  options: MountOptions = {},
): Promise<Graunt> {
  const { path = '/', ...rest } = options;
  if (!/^(\/[\w.~-]+)*\/?$/.test(path)) {
    throw new InputError(`path is ${JSON.stringify(path)}. Give a plain path, such as /mortality.`);
  }
  const service = await startService(settingsOf(rest, ['port', 'host']));
  const prefix = path.replace(/\/$/, '');
  let isClosed = false;

  function upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    const isOurs = isFor(`${prefix}/graphql`, request);
    if (isOurs && isWebSocketUpgrade(request)) service.sockets.upgrade(request, socket, head);
    // Without our listener, and with no other, Node would have treated it as an ordinary request.
    else if (isOurs || server.listenerCount('upgrade') === 1) declineUpgrade(request, socket, head);
  }
  server.on('upgrade', upgrade);
  // Express has made the request its own by the time it gets here.
  const route = service.router as unknown as Parameters<Application['use']>[1];
  app.use(path || '/', (request, response, next) => {
    // Express matches the prefix in any letter case, and a proxy's rule for <prefix>/metrics would not.
    const isExact = (request as IncomingMessage & { baseUrl: string }).baseUrl.endsWith(prefix);
    return isClosed || !isExact ? next() : route(request, response, next);
  });
  return {
    close() {
      isClosed = true;
      server.off('upgrade', upgrade);
      return service.close();
    },
  };
}
