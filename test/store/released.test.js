// What a released version stored must open in every later one. Add files for each release, and change none.
// VERSION.sql.gz is `pg_dump --inserts --no-owner --no-privileges`, without its backslash and pg_attver lines, of a
// database with the sample and a finished run.
// VERSION.json holds a query on ids made there, and the answer that it gave.
// VERSION.unfinished.sql.gz, if any, adds the rows of two detached runs whose worker was killed: UNFINISHED has their requests.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import pg from 'pg';
import { expect, it, onTestFinished } from 'vitest';
import { openEmbeddedPostgres } from '../../src/store/embedded/index.js';
import { eventually } from '../support/client.js';
import { removeFolder, scratchFolder, startServer } from '../support/server.js';
import { danishAs } from '../support/tables.js';

const FOLDER = new URL('released/', import.meta.url);
const VERSIONS = readdirSync(FOLDER).flatMap((name) => /(.+)\.json$/.exec(name)?.[1] ?? []);

/** An id of version 0.1.0 has no `separation`, and means FIXED. */
const UNFINISHED = {
  SIMULATION: (forecast) =>
    `{ forecast(id: "${forecast}") { simulation(input: { paths: 1000, seed: 7 }) { paths } } }`,
  VALIDATION:
    () => `{ validation(input: { populations: ["DNK:FEMALE"], series: { ageGroups: ABRIDGED, separation: FIXED },
    models: [{ method: LEE_CARTER }], horizon: 3, paths: 50, firstJumpOff: 2000, lastJumpOff: 2003 }) { cells { failure } } }`,
};

const readDump = (name) => gunzipSync(readFileSync(new URL(`${name}.sql.gz`, FOLDER))).toString();

const nearly = (answer) =>
  JSON.parse(JSON.stringify(answer), (_, value) =>
    typeof value === 'number' ? expect.closeTo(value, 6) : value,
  );

it.each(VERSIONS)(
  'opens a database of version %s whole, with its ids and its runs',
  { timeout: 300_000 },
  async (version) => {
    const { embeddedPostgres, query, ids, answer } = JSON.parse(
      readFileSync(new URL(`${version}.json`, FOLDER)),
    );
    const dataDir = scratchFolder();
    const postgres = await openEmbeddedPostgres(dataDir);
    onTestFinished(() => postgres.close().then(() => removeFolder(dataDir)));
    const client = new pg.Client(postgres.url);
    await client.connect();
    await client.query(readDump(version));
    const hasUnfinished = existsSync(new URL(`${version}.unfinished.sql.gz`, FOLDER));
    if (hasUnfinished) await client.query(readDump(`${version}.unfinished`));
    const unfinished = await client.query(
      `SELECT id, kind, total FROM graunt.run WHERE state = 'RUNNING' AND done > 0`,
    );
    expect(unfinished.rowCount).toBe(hasUnfinished ? 2 : 0);
    const { rows } = await client.query(`SELECT current_setting('server_version_num')::int / 10000 AS major`);
    await client.end();
    // Another major version could not open that release's data folder.
    expect(rows[0].major).toBe(embeddedPostgres);

    const server = await startServer({ dataDir, env: { GRAUNT_THREADS: '1' } });
    try {
      expect(await server.data(query, ids)).toEqual({
        ...nearly(answer),
        runs: expect.arrayContaining(answer.runs),
      });
      for (const { id, kind, total } of unfinished.rows) {
        const read = async () => (await server.data(`{ run(id: "${id}") { id state done error } }`)).run;
        await eventually(async () => !['QUEUED', 'RUNNING'].includes((await read()).state), 120_000);
        expect(await read()).toEqual({ id, state: 'DONE', done: total, error: null });
        // The same request finds it finished, so it is a run of this version, with none of the old version's parts.
        const { errors, extensions } = await server.ask(UNFINISHED[kind](ids.forecast));
        expect([errors, extensions.memo.misses]).toEqual([undefined, 0]);
      }
      expect((await server.data('{ runs { state } }')).runs).toEqual(
        Array(1 + unfinished.rowCount).fill({ state: 'DONE' }),
      );

      const { data } = await server.upload(danishAs('DNK'));
      expect(data.importData.populations.map(({ change }) => change)).toEqual(Array(3).fill('UNCHANGED'));
      const { forecast } = await server.data(
        'query ($forecast: ID!) { forecast(id: $forecast) { simulation { paths } } }',
        ids,
      );
      expect(forecast.simulation.paths).toBe(2000);
    } finally {
      await server.stop();
    }
  },
);
