// `graunt import --un` and `--eurostat` beside a running server. The tests build on each other's data.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { startEurostatSite } from '../import/download/eurostat-site.js';
import { startUnSite, unText } from '../import/download/un-site.js';
import { graunt, startServer } from '../support/server.js';
import { danishAs } from '../support/tables.js';

const UN = 'United Nations, World Population Prospects 2024';
const ownData = (country) => danishAs(country, (row) => (row.year === 2000 ? row : null));

let server;
beforeAll(async () => (server = await startServer({ env: { GRAUNT_THREADS: '0' } })));
afterAll(() => server.stop());

const run = ({ url }, ...args) =>
  graunt(['import', ...args], { GRAUNT_DATA_DIR: server.dataDir, UN_URL: url, EUROSTAT_URL: url }).ended;

/** The source of each stored country that has one of these ISO codes. */
async function sourcesOf(...iso) {
  const query =
    'query ($iso: [String!]) { countries(iso: $iso) { code population(sex: MALE) { revision { source } } } }';
  const { countries } = await server.data(query, { iso });
  return Object.fromEntries(countries.map(({ code, population }) => [code, population.revision.source]));
}

it('is named when the server starts', () => expect(server.output.stdout).toContain('graunt import --un'));

it("replaces the sample, and leaves alone another source's country under any code", async () => {
  await server.upload({ ...ownData('FRATNP'), source: 'INSEE' });
  const { code, stdout, stderr } = await run(await startUnSite(), '--un');
  expect([code, stdout]).toEqual([0, expect.stringContaining('15 populations: 12 created, 3 updated.')]);
  expect(stderr).toMatch(/FRATNP: left alone.*--replace.*--suffix _UN/);
  expect(await sourcesOf('DK', 'FR', 'NA')).toEqual({ DNK: UN, FRATNP: 'INSEE', NAM: UN });
});

it("repeats the UN's caveats on every series of its data", async () => {
  const codesOf = async (country) => {
    const query = `{ population(country: "${country}", sex: MALE) { series { warnings { code } } } }`;
    return (await server.data(query)).population.series.warnings.map(({ code }) => code);
  };
  expect(await codesOf('NAM')).toEqual(['FIGURES_MODELLED']);
  expect(await codesOf('TKL')).toContain('COUNTS_ROUNDED');
  expect(await codesOf('FRATNP')).not.toContain('FIGURES_MODELLED');
});

it('keeps both with --suffix, and replaces with --replace', async () => {
  const site = await startUnSite();
  await run(site, '--un', 'FR', '--suffix', '_un');
  expect(await sourcesOf('FR')).toEqual({ FRATNP: 'INSEE', FRA_UN: UN });
  const { stderr } = await run(site, '--un', 'FR', '--replace');
  expect(stderr).toContain(`the source changes from "INSEE" to "${UN}"`);
  expect(await sourcesOf('FR')).toEqual({ FRATNP: UN, FRA_UN: UN });
  expect(site.requests).toHaveLength(2);
});

it('lets a file replace a download, with a warning', async () => {
  const { data } = await server.upload(ownData('NAM'));
  expect(data.importData.warnings.map(({ code }) => code)).toContain('SOURCE_CHANGED');
  expect(await sourcesOf('NA')).toEqual({ NAM: 'table.csv' });
});

it("reads the UN's files from disk, under any names", async () => {
  const site = await startUnSite();
  const paths = ['Pop', 'Death'].map((kind, position) => {
    const path = join(server.dataDir, `${position}.csv.gz`);
    writeFileSync(path, gzipSync(unText(kind)));
    return path;
  });
  expect((await run(site, ...paths)).stdout).toContain('18 populations: 3 created, 12 unchanged, 3 updated.');
  expect(await sourcesOf('NA')).toEqual({ NAM: UN });
  expect(site.requests).toEqual([]);
});

it("stores Eurostat's countries", async () => {
  await server.upload(ownData('GRC'));
  expect((await run(await startEurostatSite(), '--eurostat', 'SE,EL')).code).toBe(0);
  expect(await sourcesOf('SE', 'GR')).toEqual({ GRC: 'table.csv', SWE: 'Eurostat (demo_magec, demo_pjan)' });
});

it('refuses flags that do not fit, before it downloads', async () => {
  const site = await startUnSite();
  const refusals = await Promise.all([
    run(site, '--un', '--suffix', ':x'),
    run(site, '--un', '--country', 'DNK'),
    run(site, 'a.csv', '--groups'),
  ]);
  expect(refusals.map(({ code, stderr }) => [code, /--suffix|--country|--groups/.exec(stderr)?.[0]])).toEqual(
    [
      [1, '--suffix'],
      [1, '--country'],
      [1, '--groups'],
    ],
  );
  expect(site.requests).toEqual([]);
});
