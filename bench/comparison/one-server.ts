// npm run bench:comparison
// Times comparisons of 474 made-up populations on one server.
import { rmSync } from 'node:fs';
import { median } from '../../src/math/vectors.js';
import { openDatabase } from '../../src/store/database.js';
import { scratchFolder, type ScratchServer, scratchServer } from '../server.js';
import { emptyMemo } from '../speed/timing.js';
import { saveMadeUp } from './made-up.js';
import { countryCodes, forecastTo2050, timeComparison } from './timing.js';

const WORKLOADS = [
  { name: 'Observed life expectancy', input: 'years: [2023]', points: 'value rank', coldLimit: 2000 },
  { name: 'Lee-Miller to 2050, with bounds', ...forecastTo2050('LEE_MILLER'), coldLimit: 15_000 },
  { name: 'ENSEMBLE to 2050, with bounds', ...forecastTo2050('ENSEMBLE'), coldLimit: 15_000 },
];
const MEMOIZED_LIMIT = 150;

function report(name: string, times: number[], limit: number): void {
  console.log(`${name}: ${Math.round(median(times))} ms (at most ${limit})`);
  if (median(times) > limit) process.exitCode = 1;
}

const dataDir = scratchFolder();
const database = await openDatabase({ dataDir });

async function timeWorkloads(server: ScratchServer): Promise<void> {
  const countries = await countryCodes(server);
  for (const workload of WORKLOADS) {
    const [cold, memoized]: number[][] = [[], []];
    while (cold.length < 3) {
      await emptyMemo({ server, database });
      cold.push(await timeComparison(server, workload, countries));
    }
    while (memoized.length < 9) memoized.push(await timeComparison(server, workload, countries));
    console.log(`${workload.name}, each run with an empty memo: ${cold.map(Math.round).join(', ')} ms`);
    report(`${workload.name}, cold`, cold, workload.coldLimit);
    report(`${workload.name}, memoized`, memoized, MEMOIZED_LIMIT);
  }
}

try {
  await saveMadeUp(database);
  const server = await scratchServer(undefined, { GRAUNT_SAMPLE: 'false', GRAUNT_DATA_DIR: dataDir });
  await timeWorkloads(server).finally(server.stop);
} finally {
  await database.close();
  rmSync(dataDir, { recursive: true, force: true, maxRetries: 10 });
}
