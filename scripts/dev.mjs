// `npm run dev`: runs `graunt serve`, restarts it when its sources change, and reloads the open dashboards.
// Arguments go to `graunt serve`, as in `npm run dev -- --port 4100`.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { watch } from 'chokidar';
import { Command } from 'commander';
import { buildPages, reloadPages } from './build-pages.mjs';
import { buildServer } from './build-server.mjs';
import { importBuilt } from './dist.mjs';
import { PAGE_FOLDERS, SERVER_FOLDERS } from './fingerprint.mjs';

/** An editor or git writes several files at once. */
const DEBOUNCE_MS = 50;
/** A busy server would drain its work for seconds. It loses nothing by being killed. */
const STOP_TIMEOUT_MS = 300;

const serveArguments = process.argv.slice(2);

/**
 * The embedded Postgres stops when its last user does. This process uses it too, so it outlives each server.
 * @returns {Promise<{ close(): Promise<void> } | undefined>}
 */
async function keepPostgresRunning() {
  const { addAllSettings, readSettings } = await importBuilt('bin/settings.js');
  const { openEmbeddedPostgres } = await importBuilt('src/store/embedded/index.js');
  const command = addAllSettings(new Command('npm run dev --')).parse(serveArguments, { from: 'user' });
  const { databaseUrl, dataDir } = readSettings(command.opts());
  return databaseUrl ? undefined : openEmbeddedPostgres(dataDir);
}

/** A server process that waits to be started. See dev-server.mjs. */
function prepareServer() {
  const child = fork('scripts/dev-server.mjs', ['serve', ...serveArguments], {
    stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
  });
  child.stdout?.pipe(process.stdout);
  // Its first output is the message that it is ready.
  const ready = new Promise((resolve) => child.stdout?.once('data', resolve)).then(reloadPages);
  const exited = once(child, 'exit').then(([code]) => {
    if (code) console.error('The server has stopped. It starts again at the next change.');
  });
  return {
    /** Settles when the server is ready, or has failed. */
    start(/** @type {string} */ build) {
      child.send(build, () => {});
      return Promise.race([ready, exited]);
    },
    isRunning: () => child.exitCode === null && child.signalCode === null,
    async stop() {
      child.kill('SIGTERM');
      await Promise.race([exited, sleep(STOP_TIMEOUT_MS)]);
      child.kill('SIGKILL');
      await exited;
    },
  };
}

/** @type {ReturnType<typeof prepareServer> | undefined} */
let server;
/** @type {typeof server} */
let spare;
let isStopping = false;
let runningVersion = '';

async function update() {
  const version = await buildServer();
  if (version !== runningVersion || !server?.isRunning()) {
    await server?.stop();
    [server, spare] = [spare ?? prepareServer(), undefined];
    // The next spare would compete for the processor with this start.
    void server.start(version).then(() => isStopping || (spare ??= prepareServer()));
    runningVersion = version;
  }
  if (await buildPages({ isDevelopment: true })) reloadPages();
}

/** @type {(error: Error) => void} */
function reportFailedBuild(error) {
  // esbuild has printed its own errors, with their places.
  console.error('errors' in error ? 'The build failed. It is tried again at the next change.' : error);
}

await buildServer();
await buildPages({ isDevelopment: true });
const postgres = await keepPostgresRunning().catch((/** @type {Error} */ error) => {
  console.error(`graunt: ${error.message}`);
  process.exit(1);
});

// Updates run one after another.
let updates = update().catch(reportFailedBuild);
/** @type {NodeJS.Timeout | undefined} */
let debounce;
// On Linux, the recursive fs.watch of Node 20 loses a file once an editor has replaced it.
const watcher = watch([...SERVER_FOLDERS, ...PAGE_FOLDERS], { ignoreInitial: true }).on('all', () => {
  clearTimeout(debounce);
  debounce = setTimeout(() => (updates = updates.then(update).catch(reportFailedBuild)), DEBOUNCE_MS);
});

const { stopSignal } = await importBuilt('bin/signals.js');
await stopSignal();
isStopping = true;
clearTimeout(debounce);
await watcher.close();
await updates;
await Promise.all([server?.stop(), spare?.stop()]);
await postgres?.close();
