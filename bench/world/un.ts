// Times `graunt import --un` at full size beside a running server, and the server's start with and without the data.
// Usage: npm run bench:un [-- FOLDER], where FOLDER holds the UN's two files. Without it, it makes up its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { join, resolve } from 'node:path';
import express from 'express';
import { UN_FILE_NAMES } from '../../src/import/download/un.js';
import { median } from '../../src/math/vectors.js';
import { readUsage, recordingUsage, reportTargets, timeBeside, timed } from '../measure.js';
import { scratchFolder, scratchServer, succeeded } from '../server.js';
import { writeUnFiles } from './un-files.js';

const TARGETS = { timesGunzip: 20, megabytes: 600, slowestAnswerMs: 1000, startRatio: 1.15 };
const STARTS = 5;

const gunzip = (paths: string[]): Promise<void> =>
  succeeded(spawn('gunzip', ['--test', ...paths], { stdio: 'inherit' }));

async function importWorld(files: string, dataDir: string) {
  const site = express().use(express.static(files)).listen(0, '127.0.0.1');
  await once(site, 'listening');
  const usageFile = join(dataDir, 'usage.json');
  const env = {
    ...recordingUsage(usageFile),
    UN_URL: `http://127.0.0.1:${(site.address() as AddressInfo).port}/`,
    no_proxy: '127.0.0.1',
  };
  const server = await scratchServer(undefined, { GRAUNT_DATA_DIR: dataDir });
  try {
    return {
      ...(await timeBeside(server, () => succeeded(server.spawn(['import', '--un'], env)))),
      ...readUsage(usageFile),
    };
  } finally {
    site.close();
    await server.stop();
  }
}

/** Until the first answer, which needs the whole catalog. */
async function startMs(dataDir: string): Promise<number> {
  const start = performance.now();
  const server = await scratchServer(undefined, { GRAUNT_DATA_DIR: dataDir });
  await server.ask('{ country(code: "DNK") { name } }');
  const elapsed = performance.now() - start;
  await server.stop();
  return elapsed;
}

const scratch = [scratchFolder(), scratchFolder(), scratchFolder()];
try {
  const [madeUp, world, sample] = scratch;
  const files = process.argv[2] ? resolve(process.argv[2]) : madeUp;
  if (files === madeUp) await writeUnFiles(madeUp);
  const gunzipSeconds =
    (await timed(() => gunzip(Object.values(UN_FILE_NAMES).map((name) => join(files, name))))) / 1000;
  const imported = await importWorld(files, world);

  // The first start makes the database. The others alternate, so that a busy moment slows both.
  await startMs(sample);
  const starts: number[][] = [];
  while (starts.length < STARTS) starts.push([await startMs(sample), await startMs(world)]);
  const [sampleStartMs, worldStartMs] = [0, 1].map((side) => median(starts.map((pair) => pair[side])));
  const ratios = { timesGunzip: imported.seconds / gunzipSeconds, startRatio: worldStartMs / sampleStartMs };
  reportTargets({ gunzipSeconds, ...imported, sampleStartMs, worldStartMs, ...ratios }, TARGETS);
} finally {
  for (const folder of scratch) rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
}
