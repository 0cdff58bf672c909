// Starts the built product as a user would, and talks to it as a client would.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { clientOf } from './client.js';
import { dataFolder, removeFolder, ROOT, scratchFolder } from './folders.js';

export { dataFolder, removeFolder, ROOT, scratchFolder };
export const TOKEN = 'token-for-tests';

// Room for the garbage that loading the packages leaves. It makes a start about a fifth cheaper.
const NODE_FLAGS = ['--min-semi-space-size=16'];

/** Runs `graunt` with none of the caller's own settings. `ended` gives its code and output. */
export function graunt(args, env = {}, options = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(GRAUNT_|HMD_|DATABASE_URL$|PORT$|HOST$)/.test(name),
  );
  const child = spawn(process.execPath, [...NODE_FLAGS, join(ROOT, 'dist/bin/graunt.js'), ...args], {
    env: { ...Object.fromEntries(inherited), ...env },
    ...options,
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (output[name] += text));
  const ended = once(child, 'close').then(([code, signal]) => ({ code, signal, ...output }));

  /** Waits until the standard output matches. */
  const printed = (pattern) =>
    new Promise((resolve, reject) => {
      const look = () => pattern.test(output.stdout) && resolve(pattern.exec(output.stdout));
      child.stdout.on('data', look);
      look();
      void ended.then(({ stderr }) => reject(new Error(`graunt ${args[0]} ended early: ${stderr}`)));
    });
  return { child, output, ended, printed };
}

/** A `dataDir` that is given outlives the server; one made here does not. */
export async function startServer({ dataDir, env = {}, args = [] } = {}) {
  const sample = env.GRAUNT_SAMPLE !== 'false';
  const folder = dataDir ?? (env.DATABASE_URL ? scratchFolder() : await dataFolder({ sample }));
  const settings = { PORT: '0', GRAUNT_DATA_DIR: folder, GRAUNT_ADMIN_TOKEN: TOKEN, ...env };
  const command = graunt(['serve', ...args], settings);
  const [, origin] = await command.printed(/(http:\/\/\S+?)\/graphql/);
  const client = clientOf(origin, TOKEN);
  return {
    ...command,
    ...client,
    origin,
    dataDir: folder,
    async stop(signal = 'SIGTERM') {
      client.disconnect();
      command.child.kill(signal);
      const ending = await command.ended;
      if (!dataDir) removeFolder(folder);
      return ending;
    },
  };
}
