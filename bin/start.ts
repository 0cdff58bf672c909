// The one place that wires everything together.
import type express from 'express';
import { buildApi } from '../resolvers/index.js';
import { Engine } from '../src/engine/engine.js';
import { keepEvicting } from '../src/engine/eviction.js';
import { httpRouter } from '../src/server/http.js';
import { listen } from '../src/server/listen.js';
import { Service } from '../src/server/service.js';
import { type WebSockets, webSockets } from '../src/server/websocket.js';
import { openDatabase } from '../src/store/database.js';
import { storedAdminToken } from './admin-token.js';
import { openLog } from './log.js';
import { loadSample } from './sample.js';
import type { Settings } from './settings.js';

export interface Running {
  close(): Promise<void>;
}

/** Runs `open`. The cleanups that it passes to `onClose` run in reverse order if it throws, or on `close()`. */
async function withCleanup<Parts>(
  open: (onClose: (close: () => Promise<void>) => void) => Promise<Parts>,
): Promise<Parts & Running> {
  const closers: (() => Promise<void>)[] = [];
  const close = async (): Promise<void> => {
    while (closers.length > 0) await closers.pop()?.();
  };
  try {
    return { ...(await open((closer) => closers.push(closer))), close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** The database and the threads. With no interactive threads, this is a worker. */
export function startEngine(settings: Settings, interactive: number): Promise<{ engine: Engine } & Running> {
  return withCleanup(async (onClose) => {
    const database = await openDatabase(settings);
    onClose(database.close);
    const threads = { interactive, background: settings.threads };
    const engine = await Engine.start({
      database,
      limits: settings.limits,
      log: openLog(settings.logLevel),
      threads,
    });
    onClose(() => engine.close());
    return { engine };
  });
}

/** Everything except the HTTP listener. Unless `isOnLoopback`, Host is checked only against `allowedHosts`. */
export function startService(
  settings: Settings,
  isOnLoopback = false,
): Promise<{ router: express.Router; sockets: WebSockets } & Running> {
  return withCleanup(async (onClose) => {
    const adminToken = settings.adminToken ?? storedAdminToken(settings.dataDir);
    const { engine, close } = await startEngine(settings, Math.max(2, settings.threads));
    onClose(close);
    // Only servers evict, so that the sizes need not be given to every command.
    const stopping = new AbortController();
    void keepEvicting(engine, stopping.signal);
    onClose(async () => stopping.abort());
    if (settings.sample) await loadSample(engine.database);
    const service = new Service(buildApi(), engine, { ...settings, adminToken, isOnLoopback });
    const webSocketServer = webSockets(service);
    const sockets = {
      upgrade: webSocketServer.upgrade,
      close(): Promise<void> {
        for (const interrupt of service.eventStreams) interrupt();
        return webSocketServer.close();
      },
    };
    onClose(sockets.close);
    return { router: await httpRouter(service), sockets };
  });
}

export async function startServer(settings: Settings): Promise<{ origin: string } & Running> {
  const listener = await listen(settings.host, settings.port);
  // The address that is printed at the start must pass the Host check.
  const ownName = listener.isOnLoopback ? [settings.host.toLowerCase()] : [];
  const allowedHosts = [...settings.allowedHosts, ...ownName];
  const service = await startService({ ...settings, allowedHosts }, listener.isOnLoopback).catch(
    async (error: unknown) => {
      await listener.close();
      throw error;
    },
  );
  listener.serve(service.router, service.sockets);
  return {
    origin: listener.origin,
    async close() {
      await Promise.all([listener.close(), service.sockets.close()]);
      await service.close();
    },
  };
}
