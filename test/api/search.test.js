import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { startServer } from '../support/server.js';

const TABLE = [
  'year,age,sex,deaths,exposure',
  ...['female', 'male'].map((sex) => `2000,0,${sex},1,100\n2000,1,${sex},1,100`),
];

let server;
async function add(country, name, stratum) {
  const { errors } = await server.upload({
    country,
    name,
    stratum,
    files: [{ name: 'a.csv', text: TABLE.join('\n') }],
  });
  expect(errors).toBeUndefined();
}
beforeAll(async () => {
  server = await startServer({ env: { GRAUNT_THREADS: '0' } });
  await add('FRATNP', 'France');
  await add('FRATNP', 'France', 'Île-de-France');
  await add('CIV', 'Côte d’Ivoire');
  await add('PRI', 'Private pensions');
});
afterAll(() => server.stop());

const POPULATIONS = `query ($where: PopulationFilter, $first: Int, $after: String) {
  page: findPopulations(where: $where, first: $first, after: $after) {
    totalCount nodes { id } edges { cursor node { id } } pageInfo { hasNextPage hasPreviousPage startCursor endCursor }
  }
}`;
const pageOf = async (variables) => (await server.data(POPULATIONS, variables)).page;
const idsOf = ({ nodes }) => nodes.map(({ id }) => id);

describe('ISO codes', () => {
  it('belong to whole countries only', async () => {
    const { countries } = await server.data(
      '{ countries(codes: ["dnk", "PRI"]) { id iso2 iso3 isoNumeric region } }',
    );
    expect(countries).toEqual([
      { id: 'DNK', iso2: 'DK', iso3: 'DNK', isoNumeric: '208', region: 'Northern Europe' },
      { id: 'PRI', iso2: null, iso3: null, isoNumeric: null, region: null },
    ]);
  });

  it('find a country, whatever its own code', async () => {
    const { countries } = await server.data('{ countries(iso: ["fr", "208", "Civ", "PR", "??"]) { code } }');
    expect(countries.map(({ code }) => code)).toEqual(['CIV', 'DNK', 'FRATNP']);
  });
});

describe('a search', () => {
  it.each([
    ["COTE D'IV", ['CIV']],
    ['atnp', ['FRATNP']],
    ['dk', ['DNK']],
    ['%', []],
    ['', ['CIV', 'DNK', 'FIN', 'FRATNP', 'PRI']],
  ])('for countries takes %j', async (search, codes) => {
    const query = 'query ($search: String) { findCountries(search: $search) { totalCount nodes { id } } }';
    const { findCountries } = await server.data(query, { search });
    expect([idsOf(findCountries), findCountries.totalCount]).toEqual([codes, codes.length]);
  });

  it.each([
    [{ search: 'ile de', sexes: ['MALE'] }, ['FRATNP:MALE:Île-de-France']],
    [{ countries: ['fratnp'], sexes: ['MALE'], strata: false }, ['FRATNP:MALE']],
    [
      { regions: ['northern europe', 'Africa'], sexes: ['FEMALE'] },
      ['CIV:FEMALE', 'DNK:FEMALE', 'FIN:FEMALE'],
    ],
    [{ regions: ['Africa'], countries: ['DNK'] }, []],
    [
      { ids: ['dnk:male', 'XYZ:MALE', 'fratnp:total:Île-de-France'] },
      ['DNK:MALE', 'FRATNP:TOTAL:Île-de-France'],
    ],
    [{ countries: [] }, []],
  ])('for populations takes %j', async (where, ids) => {
    expect(idsOf(await pageOf({ where }))).toEqual(ids);
  });
});

describe('pages', () => {
  it('give each population once, in the order of the plain list', async () => {
    const pages = [await pageOf({ first: 4 })];
    while (pages.at(-1).pageInfo.hasNextPage)
      pages.push(await pageOf({ first: 4, after: pages.at(-1).pageInfo.endCursor }));
    const { populations } = await server.data('{ populations { id } }');
    expect(pages.flatMap(({ edges }) => edges.map(({ node }) => node))).toEqual(populations);
    for (const [position, { pageInfo, edges, totalCount }] of pages.entries()) {
      expect(totalCount).toBe(populations.length);
      expect(pageInfo).toMatchObject({ hasPreviousPage: position > 0, startCursor: edges[0].cursor });
    }
  });

  it('refuse a foreign cursor and an impossible size', async () => {
    const { findCountries } = await server.data('{ findCountries { pageInfo { endCursor } } }');
    for (const variables of [
      { after: 'nonsense' },
      { after: findCountries.pageInfo.endCursor },
      { first: -1 },
      { first: 1e6 },
    ]) {
      const [error] = (await server.ask(POPULATIONS, variables)).errors;
      expect(error.extensions.code).toBe('BAD_USER_INPUT');
      expect(error.message).toContain(`${Object.keys(variables)[0]}:`);
    }
  });

  it('go on from a cursor after an import, and after its own item is deleted', async () => {
    const { pageInfo } = await pageOf({ first: 2 });
    await add('AAA');
    await add('CZE');
    expect(idsOf(await pageOf({ first: 2, after: pageInfo.endCursor }))).toEqual(['CIV:TOTAL', 'CZE:FEMALE']);
    await server.data('mutation { deleteCountry(code: "CIV") }', {}, { admin: true });
    expect(idsOf(await pageOf({ first: 2, after: pageInfo.endCursor }))).toEqual(['CZE:FEMALE', 'CZE:MALE']);
  });
});
