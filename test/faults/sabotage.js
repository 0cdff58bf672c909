// Loaded into a process by NODE_OPTIONS. It makes some computations in its threads go wrong, from outside the product.
import { appendFileSync, existsSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

const sleep = (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);

const FAULTS = {
  throw() {
    throw new Error('sabotaged');
  },
  spin() {
    for (;;);
  },
  /** Until the test makes the file named by SABOTAGE_RECORD and the fit's last year. */
  wait(year) {
    while (!existsSync(`${process.env.SABOTAGE_RECORD}-${year}`)) sleep(10);
  },
  exit: () => process.exit(1),
  hoard() {
    for (const hoard = []; ;) hoard.push(Array(10_000).fill(0.5));
  },
};

if (!isMainThread) {
  const { OPERATIONS } = await import('../../dist/src/engine/operations.js');
  const { fitModel, simulate } = OPERATIONS;
  const { SABOTAGE_FITS = '{}', SABOTAGE_RECORD, SABOTAGE_CHUNK_MS = 0 } = process.env;

  // SABOTAGE_FITS names a fault for each last year of a fit. Each attempt adds a line to SABOTAGE_RECORD.
  OPERATIONS.fitModel = (method, samples, ...rest) => {
    const year = samples[0].years.at(-1);
    const fault = JSON.parse(SABOTAGE_FITS)[year];
    if (fault) appendFileSync(SABOTAGE_RECORD, `${fault === 'wait' ? year : fault}\n`);
    FAULTS[fault]?.(year);
    return fitModel(method, samples, ...rest);
  };

  // Delays each chunk after the first, so that a run is caught in the middle however fast the machine is.
  let chunks = 0;
  OPERATIONS.simulate = (paths, request, milliseconds, ...rest) => {
    if (Number.isFinite(milliseconds) && ++chunks > 1) sleep(Number(SABOTAGE_CHUNK_MS));
    return simulate(paths, request, milliseconds, ...rest);
  };
}
