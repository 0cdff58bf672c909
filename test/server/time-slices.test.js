import fc from 'fast-check';
import { buildSchema, execute, parse } from 'graphql';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { InputError } from '../../src/common/input-error.js';
import { Context } from '../../src/server/context.js';
import { jsonChunks, jsonPieces } from '../../src/server/execution/json.js';
import { sliceResolvers } from '../../src/server/execution/sliced-resolvers.js';

// Series.rates is in the table of costs, and so counts as a field that computes.
const TYPES = `
  type Query { series(count: Int!): [Series!]!, matrix: [[Int]!]! }
  type Series { id: Int!, slow: Int!, rates: Int!, odd: Int, firstOnly: Int!, failsLater: Int!, children: [Series!]! }`;

let work = 0;
/** At least a millisecond, so that a busy machine can only make the slices hold less. */
function workOneMillisecond() {
  const until = performance.now() + 1;
  while (performance.now() < until);
  return ++work && 1;
}

function schemaOf(isSliced) {
  const schema = buildSchema(TYPES);
  const list = (count) => Array.from({ length: count }, (_, id) => ({ id }));
  const resolvers = {
    Query: { series: async (_, { count }) => list(count), matrix: () => [[1, null], [], [3]] },
    Series: {
      slow: workOneMillisecond,
      rates: () => Promise.resolve().then(workOneMillisecond),
      firstOnly: ({ id }) => (id === 0 ? 1 : NaN),
      failsLater: () => new Promise((_, reject) => setImmediate(reject, new Error('Late.'))),
      children: () => list(3),
      odd({ id }) {
        if (id % 2 === 0) throw new InputError('Even.');
        return id;
      },
    },
  };
  for (const [type, fields] of Object.entries(resolvers))
    for (const [name, resolve] of Object.entries(fields))
      schema.getType(type).getFields()[name].resolve = resolve;
  if (isSliced) sliceResolvers(schema);
  return schema;
}

const [plain, sliced] = [schemaOf(false), schemaOf(true)];
const contextOf = (signal = new AbortController().signal) => new Context({ calculator() {} }, {}, signal);
const ask = async (schema, query, signal) =>
  execute({ schema, document: parse(query), contextValue: contextOf(signal) });

/** The most work done in one turn of the event loop, while `promise` is pending. */
async function mostWorkInOneTurn(start) {
  let [most, last, isDone] = [0, work, false];
  void start().finally(() => (isDone = true));
  while (!isDone) {
    await new Promise(setImmediate);
    [most, last] = [Math.max(most, work - last), work];
  }
  return most;
}

describe('execution in time slices', () => {
  it.each(['slow', 'rates', 'children { slow }'])(
    'lets the event loop turn within a list of { %s }',
    async (fields) => {
      const query = `{ series(count: 60) { ${fields} } }`;
      expect(await mostWorkInOneTurn(() => ask(plain, query))).toBeGreaterThanOrEqual(60);
      expect(await mostWorkInOneTurn(() => ask(sliced, query))).toBeLessThan(25);
    },
  );

  it('gives the same answer and errors', async () => {
    const query =
      '{ matrix series(count: 40) { id slow odd children { id odd } } __schema { types { name } } }';
    const [expected, actual] = [await ask(plain, query), await ask(sliced, query)];
    expect(JSON.stringify(actual.data)).toBe(JSON.stringify(expected.data));
    const paths = ({ errors }) => errors.map(({ path }) => path.join()).sort();
    expect(paths(actual)).toEqual(paths(expected));
  });

  it('answers a small query before a large one that came first', async () => {
    const order = [];
    await Promise.all(
      [100, 1].map((count) =>
        ask(sliced, `{ series(count: ${count}) { rates } }`).then(() => order.push(count)),
      ),
    );
    expect(order).toEqual([1, 100]);
  });

  it('stops when the client has gone', async () => {
    const client = new AbortController();
    const before = work;
    const answer = ask(sliced, '{ series(count: 2000) { slow } }', client.signal);
    while (work === before) await new Promise(setImmediate);
    client.abort();
    expect((await answer).data).toBeNull();
    expect(work - before).toBeLessThan(100);
  });

  it('leaves no rejection unhandled when one item fails at once and an earlier one later', async () => {
    const unhandled = vi.fn();
    process.on('unhandledRejection', unhandled);
    onTestFinished(() => process.off('unhandledRejection', unhandled));
    // Several times, since a slice that runs out hides the fault.
    for (let i = 0; i < 20; i++) {
      expect((await ask(sliced, '{ series(count: 2) { firstOnly failsLater } }')).data).toBeNull();
      await new Promise(setImmediate);
    }
    expect(unhandled).not.toHaveBeenCalled();
  });

  it('stops after thousands of errors, and gives no partial list', async () => {
    const { data, errors } = await ask(sliced, '{ series(count: 40000) { odd } }');
    expect([data, errors.at(-1).originalError.code]).toEqual([null, 'LIMIT_EXCEEDED']);
    expect(errors.length).toBeLessThan(10_000);
  });
});

describe('JSON in pieces', () => {
  it('is read back as JSON.stringify is, wherever it is cut', () => {
    const long = fc.string({ unit: 'binary', minLength: 30, maxLength: 80 });
    const values = fc.oneof(
      fc.jsonValue(),
      fc.array(long),
      fc.record({ a: fc.constant(undefined), b: long }),
    );
    fc.assert(
      fc.property(values, fc.integer({ min: 1, max: 6 }), (value, pieceSize) => {
        const bytes = Buffer.concat([...jsonPieces(value, pieceSize)].map((piece) => Buffer.from(piece)));
        expect(JSON.parse(bytes)).toEqual(JSON.parse(JSON.stringify(value)));
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  it('has no large chunk', async () => {
    const value = {
      csv: 'é,'.repeat(500_000),
      rows: Array.from({ length: 50_000 }, (_, year) => ({ year })),
    };
    const chunks = await jsonChunks(value, contextOf().tasks);
    expect(Buffer.concat(chunks).toString()).toBe(JSON.stringify(value));
    expect(Math.max(...chunks.map(({ length }) => length))).toBeLessThan(400_000);
  });
});
