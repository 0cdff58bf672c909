import { deflateSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { packId, unpackId } from '../../src/engine/recipes/id-format.js';
import { askModel, askSeries, codesOf, refusalOf } from '../support/selections.js';
import { startServer } from '../support/server.js';
import { danishAs } from '../support/tables.js';

let server;
beforeAll(async () => {
  server = await startServer({ env: { GRAUNT_THREADS: '1' } });
  await server.upload(danishAs('SHORT', (row) => (row.year >= 1980 && row.year <= 2010 ? row : null)));
  await server.upload(danishAs('YOUNG', (row) => (parseInt(row.age) < 65 ? row : null)));
  // A century, from one year of the sample in every three of its own.
  const text = danishAs('OLD', (row) => (row.sex === 'male' ? row : null)).files[0].text.split('\n');
  const rows = text
    .slice(1)
    .flatMap((line) => [0, 1, 2].map((k) => `${3 * line.slice(0, 4) - 4026 + k}${line.slice(4)}`));
  await server.upload({ country: 'OLD', files: [{ name: 'old.csv', text: [text[0], ...rows].join('\n') }] });
});
afterAll(() => server.stop());

const open = async (kind, id, fields) =>
  (await server.data(`query ($id: ID!) { ${kind}(id: $id) { ${fields} } }`, { id }))[kind];
const WARNINGS = 'id warnings { code message }';

describe('an id', () => {
  it.each([
    '',
    'from: 1900',
    'maxAge: 120',
    'excludeYears: [1918]',
    'pooledWith: ["SHORT:MALE", "YOUNG:MALE"]',
  ])('gives the warnings of the series(%s) that it came from', async (settings) => {
    const series = await askSeries(server, 'DNK:MALE', settings, WARNINGS);
    expect(series.warnings.length > 0).toBe(settings !== '');
    expect(await open('series', series.id, WARNINGS)).toEqual(series);
  });

  it.each([
    ['DNK:MALE', 'LI_LEE, options: {group: ["SHORT:MALE"]}', 'GROUP_CUT'],
    ['DNK:MALE', 'BAYESIAN_LIFE_EXPECTANCY', 'POPULATIONS_LEFT_OUT'],
    ['OLD:MALE', 'LEE_CARTER', 'LONG_HISTORY'],
  ])('gives the warnings of the model of %s by %s', async (population, method, code) => {
    const model = await askModel(server, population, 'ageGroups: ABRIDGED', method, WARNINGS);
    expect(codesOf(model)).toContain(code);
    expect(await open('model', model.id, WARNINGS)).toEqual(model);
  });

  it('is refused after any change of one character', async () => {
    const { forecast } = await askModel(server, 'DNK:MALE', '', 'LEE_MILLER', 'forecast { id }');
    const edits = [...forecast.id].flatMap((original, at) =>
      [...'1Aam_']
        .filter((each) => each !== original)
        .map((each) => forecast.id.slice(0, at) + each + forecast.id.slice(at + 1)),
    );
    expect(unpackId('forecast', forecast.id)).toMatchObject({ method: 'LEE_MILLER' });
    expect(
      [...edits, forecast.id.slice(0, -1), `${forecast.id}A`].filter((id) => unpackId('forecast', id)),
    ).toEqual([]);
    expect(await open('forecast', edits.at(-1), 'id')).toBeNull();
  });

  it('of version 1 keeps the fixed separation, and its own spelling', async () => {
    const fields = 'id lifeExpectancy(age: 90) { value }';
    const [fixed, graded] = await Promise.all(
      ['FIXED', 'GRADED'].map((rule) =>
        askSeries(server, 'DNK:MALE', `ageGroups: ABRIDGED, separation: ${rule}`, fields),
      ),
    );
    const { data, series } = unpackId('series', graded.id);
    const contents = JSON.stringify({ data, series: { ...series, separation: undefined } });
    const id = `s1-${Buffer.from(deflateSync(Buffer.from(contents))).toString('base64url')}`;
    expect(await open('series', id, fields)).toEqual({ ...fixed, id });
    expect(await open('series', graded.id, fields)).toEqual(graded);
    expect(graded.lifeExpectancy).not.toEqual(fixed.lifeExpectancy);
  });

  it('reads other populations as they stood', async () => {
    await server.upload(danishAs('OTHER'));
    const ratio = 'ratioTo(population: "OTHER:MALE", ages: [70], years: [YEAR]) { values }';
    const [observed, projected] = [2012, 2020].map((year) => ratio.replace('YEAR', year));
    const group = 'group: model(method: BAYESIAN_LIFE_EXPECTANCY) { id }';
    const fields = `id ${observed} ${group} model(method: LEE_MILLER) { forecast { id ${projected} } }`;
    const before = await askSeries(server, 'DNK:MALE', '', fields);

    await server.upload(danishAs('OTHER', (row) => ({ ...row, deaths: 2 * row.deaths })));
    await server.upload(danishAs('NEWCOMER'));
    const after = await askSeries(server, 'DNK:MALE', '', fields);
    expect([before, after].map(({ ratioTo }) => ratioTo.values)).toEqual([[[1]], [[0.5]]]);
    for (const series of [before, after]) {
      expect(await open('series', series.id, fields)).toEqual(series);
      expect(await open('forecast', series.model.forecast.id, `id ${projected}`)).toEqual(
        series.model.forecast,
      );
    }
  });
});

describe('pooling', () => {
  it.each(['DNK:TOTAL', 'dnk:total'])('refuses a sex with %s', async (total) => {
    expect(await refusalOf(askSeries(server, 'DNK:MALE', `pooledWith: ["${total}"]`, 'years'))).toMatch(
      /BAD_USER_INPUT: pooledWith: DNK:MALE and DNK:TOTAL hold some of the same people/,
    );
  });

  it('opens an id that holds an overlap, with a severe warning', async () => {
    const { id } = await askSeries(server, 'DNK:MALE', 'pooledWith: ["DNK:FEMALE"]', 'id');
    const total = unpackId('series', (await askSeries(server, 'DNK:TOTAL', '', 'id')).id);
    const { data, series } = unpackId('series', id);
    const twice = packId('series', {
      data: [...data, ...total.data],
      series: { ...series, pooledWith: ['DNK:TOTAL'] },
    });
    expect(await open('series', twice, 'warnings { code severity }')).toEqual({
      warnings: [{ code: 'PEOPLE_COUNTED_TWICE', severity: 'SEVERE' }],
    });
  });

  it('says which ages are dropped', async () => {
    const { warnings } = await askSeries(
      server,
      'DNK:MALE',
      'pooledWith: ["YOUNG:MALE"]',
      'warnings { code severity message }',
    );
    expect(warnings).toContainEqual({
      code: 'AGES_DROPPED',
      severity: 'CAUTION',
      message: expect.stringMatching(/0 to 99\+\. With YOUNG:MALE .* 0 to 64/),
    });
  });
});

it('gives no caution about a long history where from is given, or the method starts later', async () => {
  for (const [settings, method] of [
    ['from: 1896', 'LEE_CARTER'],
    ['', 'LEE_MILLER'],
  ])
    expect(codesOf(await askModel(server, 'OLD:MALE', settings, method, 'warnings { code }'))).not.toContain(
      'LONG_HISTORY',
    );
});
