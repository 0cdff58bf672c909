// Records the figures that version.test.js expects.
//   npm run figures                 after a change that alters a result
//   npm run figures -- --release    for a release: the figures of this ALGORITHM_VERSION are then final
import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { ALGORITHM_VERSION } from '../../dist/src/engine/keys.js';
import { changes, nextRecord, readRecord, RECORD_FILE } from './compare.js';
import { takeFigures } from './figures.js';

const { values } = parseArgs({ options: { release: { type: 'boolean' } } });
const [record, figures] = [readRecord(), await takeFigures()];
try {
  const next = nextRecord(record, { version: ALGORITHM_VERSION, figures, isRelease: values.release });
  writeFileSync(RECORD_FILE, `${JSON.stringify(next, null, 2)}\n`);
  for (const line of changes(record.figures, figures)) console.log(line);
  console.log(`Recorded version ${next.version}. The last released is ${next.lastReleased}.`);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
