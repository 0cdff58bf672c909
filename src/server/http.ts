import cors from 'cors';
import express from 'express';
import { requireReader } from './clients.js';
import { graphqlEndpoint, sendError } from './endpoint.js';
import { checkHost, checkOrigin } from './origins.js';
import { pagesRouter } from './pages.js';
import type { Service } from './service.js';

const API_PATHS = ['/graphql', '/metrics', '/healthz', '/readyz'];
const PREFLIGHT_SECONDS = 600;

/** Within another application, requests for other paths pass through untouched. */
export async function httpRouter(service: Service): Promise<express.Router> {
  const { engine, access, metrics } = service;
  const guard =
    (check: (request: express.Request) => void): express.RequestHandler =>
    (request, response, next) => {
      try {
        check(request);
      } catch (error) {
        const code = sendError(response, error, engine.log);
        const client = service.clientOf(request).address;
        return service.record({
          transport: 'http',
          client,
          code,
          status: response.statusCode,
          startedAt: performance.now(),
        });
      }
      next();
    };

  const router = express.Router();
  const hostGuard = guard(({ headers }) => checkHost(headers, access));
  // Only a server of our own is known to be on loopback, and all its paths are ours.
  if (access.isOnLoopback) router.use(hostGuard);
  else router.all(API_PATHS, hostGuard);
  router.all(
    API_PATHS,
    guard(({ headers }) => checkOrigin(headers, access)),
    cors({ origin: true, methods: ['GET', 'POST'], maxAge: PREFLIGHT_SECONDS }),
  );

  router.get('/healthz', (_request, response) => void response.json({ status: 'ok' }));
  router.get('/readyz', async (_request, response) => {
    if (await engine.isReady()) response.json({ status: 'ready' });
    else response.status(503).json({ status: 'The database cannot be reached.' });
  });
  router.get(
    '/metrics',
    guard((request) => requireReader(service.clientOf(request))),
    async (_request, response) => {
      const text = await metrics.registry.metrics();
      response.setHeader('Content-Type', metrics.registry.contentType).end(text);
    },
  );
  router.use(pagesRouter());
  router.all('/graphql', await graphqlEndpoint(service));
  return router;
}
