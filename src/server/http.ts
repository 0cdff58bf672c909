import compression from 'compression';
import cors from 'cors';
import express from 'express';
import { requireReader } from './clients.js';
import { graphqlEndpoint } from './endpoint.js';
import { checkHost, checkOrigin } from './origins.js';
import { pagesRouter } from './pages.js';
import { COMPRESSED_FROM_BYTES, sendError } from './response.js';
import type { Service } from './service.js';

const GRAPHQL_PATHS = ['/graphql', '/graphql/'];
const API_PATHS = [...GRAPHQL_PATHS, '/metrics', '/healthz', '/readyz'];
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

  // Exact routes: otherwise /Metrics and /metrics/ would get past a proxy's rule for /metrics.
  const router = express.Router({ caseSensitive: true, strict: true });
  const hostGuard = guard(({ headers }) => checkHost(headers, access));
  // Only a server of our own is known to be on loopback, and all its paths are ours.
  if (access.isOnLoopback) router.use(hostGuard);
  else router.all(API_PATHS, hostGuard);
  router.all(
    API_PATHS,
    guard(({ headers }) => checkOrigin(headers, access)),
    cors<express.Request>(({ headers: { origin = '' } }, setOptions) =>
      setOptions(null, {
        origin: true,
        // Cookies are for a proxy in front. Neither * nor localhost is enough to have them sent.
        credentials: origin !== '*' && access.corsOrigins.includes(origin),
        methods: ['GET', 'POST'],
        exposedHeaders: ['Retry-After', 'ETag'],
        maxAge: PREFLIGHT_SECONDS,
      }),
    ),
  );
  // zlib works on Node's own thread pool. On digits, higher levels take several times as long and save little.
  router.all(API_PATHS, compression({ threshold: COMPRESSED_FROM_BYTES, level: 1 }));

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
  router.all(GRAPHQL_PATHS, await graphqlEndpoint(service));
  return router;
}
