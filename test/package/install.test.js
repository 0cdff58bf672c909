// Installs the last commit outside the checkout, as a user would, and runs the main job there.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { clientOf, eventually } from '../support/client.js';
import { removeFolder, ROOT, scratchFolder } from '../support/server.js';

const run = async (cwd, command, ...args) => (await promisify(execFile)(command, args, { cwd })).stdout;
const NOBODY = 65534;
const USERS = [
  ['this user', {}],
  ...(process.getuid?.() === 0 ? [['an ordinary user', { uid: NOBODY, gid: NOBODY }]] : []),
];

const SOURCES = {
  async 'the tarball'(folder) {
    const [{ filename }] = JSON.parse(await run(ROOT, 'npm', 'pack', '--json', '--pack-destination', folder));
    return join(folder, filename);
  },
  'a git URL': async () =>
    `git+${pathToFileURL(ROOT)}#${(await run(ROOT, 'git', 'rev-parse', 'HEAD')).trim()}`,
};

async function checkMainJob(origin) {
  const client = clientOf(origin);
  const { population } =
    await client.data(`{ population(country: "DNK", sex: MALE) { series(fill: INTERPOLATE) {
    model(method: LEE_MILLER) { forecast(horizon: 30) { id lifeExpectancy { value } } } } } }`);
  const { id, lifeExpectancy } = population.series.model.forecast;
  // From the R package demography.
  expect(lifeExpectancy.at(-1).value).toBeCloseTo(82.270013, 3);
  const updates = await client.collect(`subscription { simulation(forecast: "${id}") { run { state } } }`);
  expect(updates.at(-1).data.simulation.run.state).toBe('DONE');
  client.disconnect();
  for (const page of [`${origin}/`, `${origin}/graphql`]) {
    const html = await (await fetch(page, { headers: { accept: 'text/html' } })).text();
    const script = await fetch(new URL(/src="([^"]+)"/.exec(html)[1], page));
    expect((await script.text()).length).toBeGreaterThan(100_000);
  }
}

describe.each(Object.keys(SOURCES))('installed from %s', (source) => {
  const folder = scratchFolder();
  beforeAll(async () => {
    writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
    await run(
      folder,
      'npm',
      'install',
      '--no-audit',
      '--no-fund',
      '--prefer-offline',
      await SOURCES[source](folder),
    );
  });
  afterAll(() => removeFolder(folder));

  it.each(USERS)('runs the main job as %s', async (name, user) => {
    const home = join(folder, name);
    mkdirSync(home);
    chmodSync(home, 0o777);
    const env = { PATH: process.env.PATH, HOME: home, PORT: '0', npm_config_update_notifier: 'false' };
    // In a group of its own, as under a terminal, since npx does not pass a signal through its shell.
    const child = spawn('npx', ['--no', 'graunt', 'serve'], { cwd: home, env, detached: true, ...user });
    const closed = once(child, 'close');
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
    try {
      await eventually(() => child.exitCode !== null || /\/graphql/.test(output), 60_000);
      expect(output).toMatch('Graunt is ready');
      await checkMainJob(/(http:\/\/\S+?)\/graphql/.exec(output)[1]);
    } finally {
      if (child.exitCode === null) process.kill(-child.pid, 'SIGINT');
      await closed;
    }
  });

  it('exports a typed way to start it, and its schema', async () => {
    writeFileSync(
      join(folder, 'use.ts'),
      `import { createServer } from 'node:http';
       import express from 'express';
       import { mount, serve } from 'graunt';
       export const origin: string = (await serve({ port: 0, maxPaths: 10 })).origin;
       await mount(express(), createServer(), { path: '/mortality' });
       // @ts-expect-error: a port is a number
       await serve({ port: 'any' });`,
    );
    const types = join(ROOT, 'node_modules/@types');
    const compilerOptions = {
      strict: true,
      noEmit: true,
      module: 'nodenext',
      typeRoots: [types],
      types: ['node'],
      paths: { express: [join(types, 'express/index.d.ts')] },
    };
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['use.ts'] }));
    expect(await run(folder, join(ROOT, 'node_modules/.bin/tsc'))).toBe('');

    writeFileSync(
      join(folder, 'use.js'),
      `console.log(Object.keys(await import('graunt')).join());
       console.log(import.meta.resolve('graunt/schema.graphql'));`,
    );
    const [names, schema] = (await run(folder, process.execPath, 'use.js')).split('\n');
    expect(names).toBe('mount,serve');
    expect(readFileSync(new URL(schema), 'utf8')).toContain('type Forecast {');
  });
});
