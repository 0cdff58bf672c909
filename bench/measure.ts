// Measurements that several benchmarks take.
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ScratchServer } from './server.js';

/** In milliseconds. */
export async function timed(run: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await run();
  return performance.now() - start;
}

/** Settings that make a Node process leave behind, in `file`, what it used. */
export function recordingUsage(file: string): NodeJS.ProcessEnv {
  const hook = `import { writeFileSync } from 'node:fs';
    process.on('exit', () => writeFileSync(${JSON.stringify(file)}, JSON.stringify(process.resourceUsage())));`;
  return { NODE_OPTIONS: `--import data:text/javascript;base64,${Buffer.from(hook).toString('base64')}` };
}

async function slowestAnswer(server: ScratchServer, isDone: () => boolean): Promise<number> {
  let slowest = 0;
  while (!isDone()) {
    const start = performance.now();
    await server.ask('{ countries { code } }');
    slowest = Math.max(slowest, performance.now() - start);
    await sleep(100);
  }
  return slowest;
}

/** Runs an import while a client asks small queries. */
export async function timeBeside(
  server: ScratchServer,
  run: () => Promise<unknown>,
): Promise<{ populations: number; seconds: number; slowestAnswerMs: number }> {
  await server.ask('{ countries { code } }');
  // The server's threads are still loading when it first answers.
  await sleep(2000);
  const start = performance.now();
  let seconds = 0;
  const importing = run().finally(() => (seconds = (performance.now() - start) / 1000));
  const [slowestAnswerMs] = await Promise.all([slowestAnswer(server, () => seconds > 0), importing]);
  const { populations } = await server.ask<{ populations: unknown[] }>('{ populations { id } }');
  return { populations: populations.length, seconds, slowestAnswerMs };
}

/** What a process under `recordingUsage` left in `file`. */
export function readUsage(file: string): { cpuSeconds: number; megabytes: number } {
  const usage: NodeJS.ResourceUsage = JSON.parse(readFileSync(file, 'utf8'));
  return { cpuSeconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6, megabytes: usage.maxRSS / 1024 };
}

/** Prints the figures, and fails the process if one is above its target. */
export function reportTargets<Name extends string>(
  figures: Record<Name, number>,
  targets: Partial<Record<NoInfer<Name>, number>>,
): void {
  const rows = (Object.keys(figures) as Name[]).map((name) => ({
    name,
    found: Number(figures[name].toPrecision(3)),
    target: targets[name] ?? '',
  }));
  console.table(rows);
  const misses = rows
    .filter(({ name }) => figures[name] > (targets[name] ?? Infinity))
    .map(({ name }) => name);
  console.log(misses.length > 0 ? `Above the target: ${misses.join(', ')}.` : 'Every target is met.');
  process.exitCode = misses.length > 0 ? 1 : 0;
}
