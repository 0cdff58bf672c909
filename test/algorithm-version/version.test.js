// A result that changes under the same ALGORITHM_VERSION would be mixed with those that users have stored.
import { expect, it } from 'vitest';
import { ALGORITHM_VERSION } from '../../src/engine/keys.js';
import { changes, nextRecord, readRecord } from './compare.js';
import { takeFigures } from './figures.js';

it('computes the figures that are recorded for this ALGORITHM_VERSION', { timeout: 300_000 }, async () => {
  const { version, lastReleased, figures } = readRecord();
  const raise = ALGORITHM_VERSION <= lastReleased ? 'raise ALGORITHM_VERSION in src/engine/keys.ts, ' : '';
  const advice = `If the change is meant, ${raise}run "npm run figures" and tell users in the changelog`;
  expect(ALGORITHM_VERSION, advice).toBe(version);
  expect(changes(figures, await takeFigures()), advice).toEqual([]);
});

it('records a change only under a version that has not been released', () => {
  const draft = { version: 2, lastReleased: 1, figures: { e0: 80 } };
  const released = nextRecord(draft, { version: 2, figures: { e0: 81 }, isRelease: true });
  expect(released).toEqual({ version: 2, lastReleased: 2, figures: { e0: 81 } });
  expect(nextRecord(released, { version: 2, figures: { e0: 81.00001 } })).toEqual(released);
  for (const figures of [{ e0: 81.001 }, { e0: 81, e65: 20 }, {}])
    expect(() => nextRecord(released, { version: 2, figures })).toThrow('Raise it to 3');
  expect(nextRecord(released, { version: 3, figures: { e0: 82 } })).toMatchObject({
    version: 3,
    lastReleased: 2,
  });
});
