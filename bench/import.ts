// Times the import of a folder of HMD files by the command and by the mutation, and of ten times as many files.
// Usage: npm run bench:import -- FOLDER, where FOLDER holds files such as USA.Deaths_1x1.txt.
import { copyFileSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { readUsage, recordingUsage, timeBeside } from './measure.js';
import { scratchFolder, type ScratchServer, scratchServer, succeeded } from './server.js';

const COPIES = 10;
const TARGETS = { seconds: 5, megabytes: 500, slowestAnswerMs: 1000, growth: 1.3 * COPIES };

function upload(server: ScratchServer, folder: string): Promise<unknown> {
  const files = readdirSync(folder).map((name) => ({ name, text: readFileSync(join(folder, name), 'utf8') }));
  return server.ask('mutation ($input: ImportInput!) { importData(input: $input) { warnings { code } } }', {
    input: { files },
  });
}

/** The CPU time and memory are those of the process that imports: the command, or the whole server. */
async function measure(folder: string, way: 'command' | 'mutation') {
  const notes = scratchFolder();
  const usageFile = join(notes, 'usage.json');
  const recording = recordingUsage(usageFile);
  try {
    const server = await scratchServer(undefined, {
      GRAUNT_SAMPLE: 'false',
      ...(way === 'mutation' && recording),
    });
    const run = (): Promise<unknown> =>
      way === 'mutation' ? upload(server, folder) : succeeded(server.spawn(['import', folder], recording));
    const timing = await timeBeside(server, run).finally(server.stop);
    return { files: readdirSync(folder).length, ...timing, ...readUsage(usageFile) };
  } finally {
    rmSync(notes, { recursive: true });
  }
}

/** Each copy of a file goes under a code of its own. */
async function measureCopies(folder: string): ReturnType<typeof measure> {
  const copies = scratchFolder();
  try {
    for (const name of readdirSync(folder)) {
      for (let copy = 0; copy < COPIES; copy++)
        copyFileSync(join(folder, name), join(copies, name.replace('.', `-${copy}.`)));
    }
    return await measure(copies, 'command');
  } finally {
    rmSync(copies, { recursive: true });
  }
}

const folder = process.argv[2];
if (!folder) {
  console.error('Give a folder of HMD files: npm run bench:import -- FOLDER');
  process.exit(2);
}
const once = await measure(folder, 'command');
const uploaded = await measure(folder, 'mutation');
const tenfold = await measureCopies(folder);
const rounded = (figures: object): object =>
  Object.fromEntries(Object.entries(figures).map(([name, value]) => [name, Number(value.toPrecision(3))]));
console.table({ command: rounded(once), mutation: rounded(uploaded), 'command, tenfold': rounded(tenfold) });

const found = {
  seconds: Math.max(once.seconds, uploaded.seconds),
  megabytes: Math.max(once.megabytes, uploaded.megabytes),
  slowestAnswerMs: Math.max(once.slowestAnswerMs, uploaded.slowestAnswerMs, tenfold.slowestAnswerMs),
  growth: tenfold.seconds / once.seconds,
};
const misses = (Object.keys(TARGETS) as (keyof typeof TARGETS)[])
  .filter((name) => found[name] > TARGETS[name])
  .map((name) => `${name} is ${found[name].toPrecision(3)}, above the target of ${TARGETS[name]}.`);
if (tenfold.populations !== COPIES * once.populations) misses.push('The copies gave too few populations.');
console.log(misses.join('\n') || 'Every target is met.');
process.exitCode = misses.length > 0 ? 1 : 0;
