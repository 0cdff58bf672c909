import fc from 'fast-check';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { Scheduler } from '../../src/engine/scheduler.js';
import { AbandonedError } from '../../src/engine/threads.js';

const GRACE_MS = 400;

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** A scheduler whose threads compute by sleeping for as long as their input says. */
function schedulerWith(threads) {
  const executor = () => {
    let isBusy = false;
    return {
      perform({ inputs: [milliseconds] }, signal) {
        expect(isBusy).toBe(false);
        isBusy = true;
        const stopped = new Promise((_, reject) =>
          signal.addEventListener('abort', () => reject(new AbandonedError())),
        );
        return Promise.race([sleep(milliseconds), stopped]).finally(() => (isBusy = false));
      },
    };
  };
  return new Scheduler(Array.from({ length: threads }, executor), GRACE_MS);
}

/** Five computations of 10 ms, with a database read of 5 ms before each. Resolves to the time that they waited. */
async function smallQuery(scheduler, client) {
  const [start, ended] = [performance.now(), new AbortController()];
  const requester = scheduler.requester(client, ended.signal);
  for (let step = 0; step < 5; step++) await sleep(5).then(() => requester.run('step', 10));
  ended.abort();
  return performance.now() - start - 75;
}

it.each([
  ['one request of another client', 1, 'small'],
  ['one request of the same client', 1, 'heavy'],
  ['many requests of another client', 64, 'small'],
])('a small query waits for one fit at most, beside 64 fits in %s', async (_, requests, client) => {
  const scheduler = schedulerWith(2);
  const requesters = Array.from({ length: requests }, () => scheduler.requester('heavy'));
  const fits = Array.from({ length: 64 }, (_, i) => requesters[i % requests].run('fit', 1000 + i));
  const waited = sleep(1500).then(() => smallQuery(scheduler, client));
  await vi.runAllTimersAsync();
  await Promise.all(fits);
  expect(await waited).toBeLessThan(1000);
});

it.each([
  ['its own client', () => 'portal'],
  ['ever new clients', () => String(performance.now())],
])('a heavy request is not starved by small ones from %s that fill the threads', async (_, nextClient) => {
  const scheduler = schedulerWith(2);
  const heavy = scheduler.requester('portal');
  let isDone = false;
  void Promise.all(Array.from({ length: 4 }, () => heavy.run('fit', 200))).then(() => (isDone = true));
  for (let visitor = 0; visitor < 8; visitor++) {
    void (async () => {
      while (!isDone) await smallQuery(scheduler, nextClient());
    })();
  }
  await vi.advanceTimersByTimeAsync(2500);
  expect(isDone).toBe(true);
});

it('finishes the work of every request that stays, whoever comes and goes', async () => {
  const request = fc.record({
    client: fc.constantFrom('a', 'b', 'c'),
    arrival: fc.nat(2000),
    departure: fc.option(fc.nat(2000)),
    computations: fc.array(fc.nat(1500), { maxLength: 5 }),
  });
  const property = fc.asyncProperty(
    fc.integer({ min: 1, max: 3 }),
    fc.array(request),
    async (threads, requests) => {
      const scheduler = schedulerWith(threads);
      let settled = 0;
      const all = requests.map(async ({ client, arrival, departure, computations }) => {
        await sleep(arrival);
        const leaving = new AbortController();
        if (departure !== null) setTimeout(() => leaving.abort(), departure);
        const requester = scheduler.requester(client, leaving.signal);
        const outcomes = await Promise.allSettled(computations.map((time) => requester.run('fit', time)));
        settled++;
        return outcomes.filter(
          ({ reason }) => reason && !(leaving.signal.aborted && reason instanceof AbandonedError),
        );
      });
      await vi.runAllTimersAsync();
      expect([settled, scheduler.waiting]).toEqual([requests.length, 0]);
      expect((await Promise.all(all)).flat()).toEqual([]);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 50 });
});
