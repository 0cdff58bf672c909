// The dashboard, GraphiQL, and their files.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import compression from 'compression';
import express from 'express';

// This file runs as dist/src/server/pages.js, and the built pages are in dist/pages.
const PAGES = fileURLToPath(new URL('../../pages', import.meta.url));

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "worker-src 'self'",
  "connect-src 'self'",
  "img-src 'self' data:",
  "font-src 'self' data:",
  "base-uri 'none'",
  "form-action 'none'",
];
const NO_FRAMING = "frame-ancestors 'none'";

/** Each page's file, and what it adds to the policy. */
const PAGE_FILES = {
  dashboard: { file: 'dashboard/index.html', policy: [NO_FRAMING, "style-src 'self'"] },
  // The only page that other sites may frame. It shows one figure, holds no token and can change nothing.
  embed: { file: 'dashboard/embed.html', policy: ["style-src 'self'"] },
  // GraphiQL's editor writes its own style elements.
  graphiql: { file: 'graphiql/index.html', policy: [NO_FRAMING, "style-src 'self' 'unsafe-inline'"] },
};

const ASSET_LINK = /(?<="assets\/)[\w/-]+\.\w+(?=")/g;
/** Such as /dashboard/main.0123456789ab.js. */
const HASHED_NAME = /^\/([\w/-]+)\.[0-9a-f]{12}(\.\w+)$/;
const FOREVER = 'public, max-age=31536000, immutable';

const compress = compression();
const hashedNames = new Map<string, { modified: number; name: string }>();

/** dashboard/main.js with a hash of its content in the name. Files are hashed again when they have been rebuilt. */
async function hashedName(file: string): Promise<string> {
  const { mtimeMs: modified } = await stat(join(PAGES, file));
  const known = hashedNames.get(file);
  if (known?.modified === modified) return known.name;
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(join(PAGES, file))) hash.update(chunk);
  const name = file.replace(/\.\w+$/, `.${hash.digest('hex').slice(0, 12)}$&`);
  hashedNames.set(file, { modified, name });
  return name;
}

/** The page links to its files by their hashed names, so browsers may keep those for ever. */
async function sendPage(response: express.Response, page: keyof typeof PAGE_FILES): Promise<void> {
  let html = await readFile(join(PAGES, PAGE_FILES[page].file), 'utf8');
  for (const file of html.match(ASSET_LINK) ?? [])
    html = html.replace(`"assets/${file}"`, `"assets/${await hashedName(file)}"`);
  response.set({
    'Content-Security-Policy': [...POLICY, ...PAGE_FILES[page].policy].join('; '),
    'X-Content-Type-Options': 'nosniff',
    'Referrer-Policy': 'same-origin',
    'Cache-Control': 'public, max-age=0, must-revalidate',
    ETag: `W/"${createHash('sha256').update(html).digest('base64url')}"`,
  });
  response.type('html').send(html);
}

/** Serves a hashed name from its file. A hash of other content is not found: it belongs to another version. */
const resolveHashedName: express.RequestHandler = async (request, response, next) => {
  const [, stem, extension] = HASHED_NAME.exec(request.path) ?? [];
  const current = stem && (await hashedName(stem + extension).catch(() => null));
  if (`/${current}` === request.path) {
    request.url = `/${stem}${extension}`;
    response.set('Cache-Control', FOREVER);
  }
  next();
};

/** A client that accepts anything, as curl does, gets the first of these. */
const prefersHtml = (request: express.Request) =>
  request.accepts(['application/json', 'application/graphql-response+json', 'text/html']) === 'text/html';

const searchOf = (request: express.Request) => /\?.*/.exec(request.url)?.[0] ?? '';

/** The dashboard at `/` and `/embed`, GraphiQL for a browser at `/graphql`, and their assets. All else passes through. */
export function pagesRouter(): express.Router {
  const router = express.Router({ caseSensitive: true, strict: true });
  router.get('/', compress, (request, response) => {
    // Mounted at /prefix, relative addresses resolve only from /prefix/.
    const lastSegment = request.originalUrl.replace(/\?.*/, '').split('/').at(-1);
    if (lastSegment) return response.redirect(`./${lastSegment}/${searchOf(request)}`);
    return sendPage(response, 'dashboard');
  });
  // Without a figure, the path is left to an application that mounts Graunt.
  router.get(
    '/embed',
    (request, _response, next) => next(/[?&]figure=/.test(request.url) ? undefined : 'route'),
    compress,
    (_request, response) => sendPage(response, 'embed'),
  );
  router.get(['/graphql', '/graphql/'], (request, response, next) => {
    response.vary('Accept');
    if (!prefersHtml(request)) return next();
    // Addresses are relative, so that a proxy may add a prefix; a trailing slash would shift them all.
    if (request.path.endsWith('/')) return response.redirect(`../graphql${searchOf(request)}`);
    return sendPage(response, 'graphiql');
  });
  router.use(
    '/assets',
    resolveHashedName,
    express.static(PAGES, {
      index: false,
      redirect: false,
      setHeaders(response) {
        response.setHeader('Content-Security-Policy', [...POLICY, NO_FRAMING].join('; '));
        response.setHeader('X-Content-Type-Options', 'nosniff');
        // Set up only now that the file is known to be ours: under `mount`, the application may have its own /assets.
        compress(response.req, response, () => {});
      },
    }),
  );
  return router;
}
