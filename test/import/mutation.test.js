import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { startServer } from '../support/server.js';
import { DEATHS, EXPOSURES, lines, workbook, zip } from './support.js';

let server;
beforeAll(async () => (server = await startServer({ env: { GRAUNT_SAMPLE: 'false', GRAUNT_THREADS: '0' } })));
afterAll(() => server.stop());

/** Each row is a year, a sex and the deaths at age 0. A thousand are exposed at each of two ages. */
const table = (...rows) => ({
  name: 'table.csv',
  text: lines(
    'year,age,sex,deaths,exposure',
    rows.flatMap(([year, sex, deaths]) => [`${year},0,${sex},${deaths},1000`, `${year},1+,${sex},50,1000`]),
  ),
});

async function imported(country, files, more = {}) {
  const { data, errors } = await server.upload({ country, files: [files].flat(), ...more });
  expect(errors).toBeUndefined();
  const { populations, warnings } = data.importData;
  return {
    populations,
    changes: Object.fromEntries(populations.map(({ id, change }) => [id, change])),
    codes: warnings.map(({ code }) => code),
  };
}

async function refused(input) {
  const { errors } = await server.upload(input);
  expect(errors[0].extensions.code).toBe('BAD_USER_INPUT');
  return errors[0].message;
}

const country = async (code) =>
  (
    await server.data(
      'query ($code: String!) { country(code: $code) { name populations { id revisions { number source } } } }',
      { code },
    )
  ).country;

/** The deaths at age 0, year by year. */
async function infantDeaths(id, revision) {
  const [country, sex] = id.split(':');
  const { population } = await server.data(
    `query ($country: String!, $sex: Sex!, $revision: Int) {
      population(country: $country, sex: $sex) { series(revision: $revision) { deaths { values } } }
    }`,
    { country, sex, revision },
  );
  return population.series.deaths.values.map((row) => row[0]);
}

describe('importData', () => {
  it('needs the admin token', async () => {
    const { errors } = await server.ask(
      'mutation { importData(input: { files: [] }) { warnings { code } } }',
    );
    expect(errors[0].extensions.code).toBe('UNAUTHENTICATED');
  });

  it('reads an archive sent as Base64, and finds the same values in text UNCHANGED', async () => {
    const base64 = Buffer.from(zip({ 'Deaths_1x1.txt': DEATHS, 'Exposures_1x1.txt': EXPOSURES })).toString(
      'base64',
    );
    const first = await imported(undefined, { name: 'sweden.zip', base64 });
    expect(first.populations[0]).toEqual({
      id: 'SWE:FEMALE',
      change: 'CREATED',
      firstYear: 2000,
      lastYear: 2001,
      missingCells: 0,
    });
    const files = [
      { name: 'd.txt', text: DEATHS },
      { name: 'e.txt', text: EXPOSURES },
    ];
    const again = await imported(undefined, files, { source: 'Somebody else' });
    expect(Object.values(again.changes)).toEqual(['UNCHANGED', 'UNCHANGED', 'UNCHANGED']);
    expect(again.codes).toEqual(['SOURCE_NOT_UPDATED']);
    expect((await country('SWE')).populations.map(({ revisions }) => revisions.length)).toEqual([1, 1, 1]);
  });

  it('reads every encoding and container, in Base64 with line breaks', async () => {
    const text = (stratum) => `year,age,stratum,rate\n2000,0,${stratum},0.01\n`;
    const files = [
      Buffer.from(text('à')),
      Buffer.from(text('é'), 'utf16le'),
      Buffer.from(text('ï'), 'latin1'),
      gzipSync(text('ø')),
      Buffer.from(
        workbook({
          Data: [
            ['year', 'age', 'stratum', 'rate'],
            [2000, 0, 'ü', 0.01],
          ],
        }),
      ),
    ].map((bytes) => ({ name: 't', base64: bytes.toString('base64').replace(/.{16}/g, '$&\n') }));
    const { changes } = await imported('J', files);
    expect(Object.keys(changes)).toEqual([...'àéïøü'].map((stratum) => `J:TOTAL:${stratum}`));
  });

  it('names the file, the line and the cause, and stores none of the other files', async () => {
    const broken = { ...table([2000, 'male', 5], [2001, 'male', -5]), name: 'men.csv' };
    const message = await refused({ country: 'A', files: [table([2000, 'female', 4]), broken] });
    expect(message).toMatch(/^men\.csv, line 4: -5 .* is negative/);
    expect(await country('A')).toBeNull();
  });

  it('takes back what it had stored when a later population cannot be merged', async () => {
    await imported('B', table([2000, 'male', 5]));
    const before = await country('B');
    const otherAges = { name: 'men.csv', text: 'year,age,sex,deaths,exposure\n2001,0-4,male,1,100\n' };
    const files = [table([2001, 'female', 4]), otherAges];
    expect(await refused({ country: 'B', name: 'New name', files, merge: true })).toMatch(
      /B:MALE cannot be merged/,
    );
    expect(await country('B')).toEqual(before);
  });

  it('makes a new revision, and leaves the earlier one as it was', async () => {
    await imported('C', table([2000, 'female', 4], [2001, 'female', 3]), { source: 'First' });
    const { changes, codes } = await imported('C', table([2001, 'female', 7]), { source: 'Second' });
    expect(changes).toEqual({ 'C:FEMALE': 'UPDATED' });
    expect(codes).toEqual(['SOURCE_CHANGED', 'YEARS_NOT_KEPT']);
    expect(await infantDeaths('C:FEMALE')).toEqual([7]);
    expect(await infantDeaths('C:FEMALE', 1)).toEqual([4, 3]);
    expect((await country('C')).populations[0].revisions).toEqual([
      { number: 2, source: 'Second' },
      { number: 1, source: 'First' },
    ]);
  });

  it('keeps the other years in a merge', async () => {
    await imported('D', table([2000, 'female', 4], [2001, 'female', 3]));
    const update = table([2001, 'female', 7], [2002, 'female', 2]);
    expect((await imported('D', update, { merge: true })).codes).toEqual([]);
    expect(await infantDeaths('D:FEMALE')).toEqual([4, 7, 2]);
    expect((await imported('D', update, { merge: true })).changes).toEqual({ 'D:FEMALE': 'UNCHANGED' });
  });

  it('reports in a dry run what the import then does, and stores nothing', async () => {
    await imported('E', table([2000, 'female', 4]), { name: 'Old' });
    const before = await country('E');
    const update = table([2000, 'female', 5], [2000, 'male', 6]);
    const rehearsal = await imported('E', update, { name: 'New', dryRun: true });
    expect(rehearsal.changes).toEqual({ 'E:FEMALE': 'UPDATED', 'E:MALE': 'CREATED', 'E:TOTAL': 'CREATED' });
    expect(rehearsal.codes).toEqual(['COUNTRY_RENAMED']);
    expect(await country('E')).toEqual(before);
    expect(await imported('E', update, { name: 'New' })).toEqual(rehearsal);
  });

  it('sums the sexes into TOTAL, and keeps the sum current', async () => {
    await imported('F', table([2000, 'female', 4]));
    await imported('F', table([2000, 'male', 6]));
    expect(await infantDeaths('F:TOTAL')).toEqual([10]);
    await imported('F', table([2000, 'male', 8]));
    expect(await infantDeaths('F:TOTAL')).toEqual([12]);
  });

  it("prefers a file's own TOTAL, and warns when one sex moves away from it", async () => {
    await imported('G', table([2000, 'female', 4], [2000, 'male', 6], [2000, 'total', 11]));
    expect((await imported('G', table([2000, 'male', 8]))).codes).toEqual(['TOTAL_NOT_UPDATED']);
    expect(await infantDeaths('G:TOTAL')).toEqual([11]);
  });

  it('numbers the revisions of simultaneous imports one after another', async () => {
    await Promise.all([1, 2, 3].map((deaths) => imported('H', table([2000, 'male', deaths]))));
    expect((await country('H')).populations[0].revisions.map(({ number }) => number)).toEqual([3, 2, 1]);
  });

  it('is seen by a later mutation of the same request', async () => {
    const { late } = await server.data(
      `mutation ($input: ImportInput!) {
        early: deleteCountry(code: "I")
        importData(input: $input) { warnings { code } }
        late: deleteCountry(code: "I")
      }`,
      { input: { country: 'I', files: [table([2000, 'male', 1])] } },
      { admin: true },
    );
    expect(late).toBe(true);
  });

  it.each([
    [[], /no file/],
    [[{ name: 'a.csv' }], /a\.csv: give either text or base64/],
    [[{ name: 'a.csv', base64: 'data:text/csv;base64,AAAA' }], /a\.csv: base64 holds/],
  ])('refuses the files %j', async (files, message) => {
    expect(await refused({ files })).toMatch(message);
  });
});
