import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import {
  buildSchema,
  getIntrospectionQuery,
  getNamedType,
  getNullableType,
  isListType,
  isObjectType,
} from 'graphql';
import { getMetadataStorage } from 'type-graphql';
import { describe, expect, it } from 'vitest';
import { buildApi } from '../../dist/resolvers/index.js';
import { LIMITS } from '../../src/engine/limits.js';
import { costOf } from '../../src/server/query/cost.js';
import { DocumentCache } from '../../src/server/query/documents.js';
import { CHEAP_FIELDS, FIELD_COSTS, USUAL_LENGTHS } from '../../src/server/query/field-costs.js';
import { ROOT } from '../support/server.js';

const schema = buildSchema(readFileSync(join(ROOT, 'schema/schema.graphql'), 'utf8'));
const limits = Object.fromEntries(
  Object.entries(LIMITS).map(([name, { defaultValue }]) => [name, defaultValue]),
);
const documents = new DocumentCache(schema, limits);

function catalogOf(count) {
  const countries = Array.from({ length: count }, (_, i) => ({
    code: `C${i}`,
    populations: ['FEMALE', 'MALE', 'TOTAL'].map((sex) => ({
      id: `C${i}:${sex}`,
      sex,
      revisions: [{ firstYear: 1920, lastYear: 2020 }],
    })),
  }));
  return {
    version: count,
    countries: new Map(countries.map((country) => [country.code, country])),
    populations: new Map(countries.flatMap(({ populations }) => populations.map((each) => [each.id, each]))),
  };
}

function cost(query, { countries = 50, ...rest } = {}) {
  const parsed = documents.read(query);
  expect(parsed.validationErrors()).toEqual([]);
  return costOf({ schema, parsed, limits, catalog: async () => catalogOf(countries), ...rest });
}

const times = (count, write) => Array.from({ length: count }, (_, i) => write(i)).join(' ');
const BOUNDS = 'lifeExpectancy { year value lower upper } rates { values lower upper }';

const cheap = Object.entries(CHEAP_FIELDS).flatMap(([type, fields]) =>
  fields.map((name) => `${type}.${name}`),
);

/** The coordinates of the fields that have a resolver method, as opposed to being read from a property. */
function resolvedFields() {
  buildApi();
  const { queries, subscriptions, objectTypes, fieldResolvers } = getMetadataStorage();
  const nameOf = (target) => objectTypes.find((type) => type.target === target).name;
  return [
    ...queries.map(({ schemaName }) => `Query.${schemaName}`),
    ...subscriptions.map(({ schemaName }) => `Subscription.${schemaName}`),
    ...fieldResolvers.map(({ getObjectType, schemaName }) => `${nameOf(getObjectType())}.${schemaName}`),
  ];
}

describe('the cost', () => {
  it('is stated for every field that has a resolver', () => {
    const fields = resolvedFields();
    expect(fields).toContain('Series.model');
    const missing = fields.filter((field) => !(field in FIELD_COSTS) && !cheap.includes(field));
    expect(missing, 'Add these to FIELD_COSTS or CHEAP_FIELDS').toEqual([]);
  });

  it('has a length for every list of objects', () => {
    const types = Object.values(schema.getTypeMap()).filter(
      (type) => isObjectType(type) && !type.name.startsWith('__'),
    );
    const missing = types.flatMap((parent) =>
      Object.values(parent.getFields())
        .filter(({ type }) => isListType(getNullableType(type)) && isObjectType(getNamedType(type)))
        .filter(({ type }) => !(getNamedType(type).name in USUAL_LENGTHS))
        .map(({ name }) => `${parent.name}.${name}`)
        .filter((field) => typeof FIELD_COSTS[field] !== 'function' && !FIELD_COSTS[field]?.length),
    );
    expect(missing, 'Give these a length in FIELD_COSTS, or their type one in USUAL_LENGTHS').toEqual([]);
  });

  it('names only fields and types that exist', () => {
    for (const coordinate of Object.keys(FIELD_COSTS).concat(cheap)) {
      const [type, field] = coordinate.split('.');
      expect(schema.getType(type).getFields()[field], coordinate).toBeDefined();
    }
    for (const type of Object.keys(USUAL_LENGTHS)) expect(schema.getType(type), type).toBeDefined();
  });

  it('multiplies through lists, by the data that are stored', async () => {
    const query = '{ populations { id country { populations { id } } } }';
    expect(await cost(query, { countries: 2 })).toBe(1 + 6 * (3 + 3));
    expect(await cost(query, { countries: 50 })).toBe(1 + 150 * (3 + 3));
    expect(await cost('{ countries { populations { id } } }')).toBe(1 + 50 * (1 + 3));
  });

  it('reads variables, their defaults, and a lone value for a list', async () => {
    const query =
      'query ($codes: [String!] = ["c1", "C2"]) { populations(countries: $codes, sexes: MALE) { id } }';
    const costs = [undefined, { codes: 'C1' }, { codes: null }].map((variables) =>
      cost(query, { variables }),
    );
    expect(await Promise.all(costs)).toEqual([3, 2, 51]);
  });

  it('is the same however a query is cut into fragments', async () => {
    const fields = fc.shuffledSubarray(['id', 'sex', 'ages { age }', 'ages { width }', 'series { years }'], {
      minLength: 2,
    });
    await fc.assert(
      fc.asyncProperty(fields, async ([first, ...rest]) => {
        const plain = `{ populations { ${first} ${rest.join(' ')} } }`;
        const cut = `{ populations { ...A ... { ${first} } ...A } } fragment A on Population { ${rest.join(' ')} }`;
        expect(await cost(cut)).toBe(await cost(plain));
      }),
      { seed: 1, numRuns: 30 },
    );
  });
});

describe('the standard limits allow, with 150 populations stored,', () => {
  const populations = JSON.stringify([...catalogOf(33).populations.keys()]);
  it.each([
    [
      'all forecast with bounds',
      `{ populations { series { model(method: LEE_CARTER) { forecast { ${BOUNDS} } } } } }`,
    ],
    [
      '100 forecast with a bootstrap',
      `{ populations(sexes: [FEMALE, MALE]) { series { model(method: LEE_CARTER) { forecast(options: { uncertainty: [PARAMETER] }) { ${BOUNDS} } } } } }`,
    ],
    [
      'all simulated',
      '{ populations { series { model(method: LEE_CARTER) { forecast { simulation(input: { paths: 10000 }) { fans { points { year median lower upper } } } } } } } }',
    ],
    [
      'each forecast under an alias',
      `{ ${times(150, (i) => `p${i}: population(country: "C${i}", sex: MALE) { series { model(method: LEE_CARTER) { forecast { ${BOUNDS} } } } }`)} }`,
    ],
    ['all their rates', '{ populations { series { rates { years ages values csv } } } }'],
    [
      'a grid of 20,000 cells, with scores and CSV',
      `{ validation(input: { populations: ${populations}, models: [${times(4, (i) => `{ method: LEE_CARTER, label: "${i}" }`)}], baseLength: 20, horizon: 30 }) { csv cells { jumpOff failure } scores(by: [MODEL, HORIZON]) { meanError } } }`,
    ],
    [
      'introspection',
      getIntrospectionQuery({ inputValueDeprecation: true, schemaDescription: true, specifiedByUrl: true }),
    ],
  ])('%s', async (_, query) => {
    const points = await cost(query);
    expect(points).toBeGreaterThan(10_000);
    expect(points).toBeLessThan(limits.cost);
  });

  it('every example', async () => {
    const folder = join(ROOT, 'client-examples/queries');
    const files = readdirSync(folder).filter((name) => name.endsWith('.graphql'));
    expect(files.length).toBeGreaterThan(5);
    for (const name of files)
      expect(await cost(readFileSync(join(folder, name), 'utf8')), name).toBeLessThan(limits.cost / 10);
  });
});

describe('a document is refused', () => {
  it.each([
    ['GRAUNT_MAX_DEPTH', `{ ${'a { '.repeat(21)} b ${'}'.repeat(21)} }`],
    ['GRAUNT_MAX_DEPTH', `{ a(b: ${'['.repeat(40_000)}) }`],
    ['GRAUNT_MAX_ALIASES', `{ ${times(1001, (i) => `a${i}: __typename`)} }`],
    ['GRAUNT_MAX_FIELDS', `{ ${'__typename '.repeat(300)} }`],
    ['GRAUNT_MAX_FIELDS', `{ __typename } fragment Unused on Query { ${'__typename '.repeat(300)} }`],
    ['GRAUNT_MAX_FIELDS', `{ countries(codes: [${'"" '.repeat(200_000)}]) { code } }`],
    [
      'GRAUNT_MAX_FIELDS',
      `{ ...F0 } ${times(19, (i) => `fragment F${i} on Query { a { ...F${i + 1} } b { ...F${i + 1} } }`)}`,
    ],
    [
      'GRAUNT_MAX_FIELDS',
      `${times(100, (i) => `query Q${i}($v: String!) { ...F }`)} fragment F on Query { countries(codes: [${'$v '.repeat(5000)}]) { code } }`,
    ],
  ])('past %s (%#)', (variable, query) => {
    expect(() => documents.read(query)).toThrow(variable);
  });

  it.each([
    [3, [{ line: 4, column: 3 }]],
    [100_000, undefined],
  ])('for an unknown field after %i lines, with the locations %j', (lines, locations) => {
    const errors = documents.read(`${'\n'.repeat(lines)}{ nothing }`).validationErrors();
    expect(errors.map((error) => error.locations)).toEqual([locations]);
  });

  it('by the last of the rules, though it is long enough to be validated in steps', () => {
    const parsed = documents.read(
      `{ findPopulations(where: { search: "a", search: "b" }) { totalCount } } #${'x'.repeat(40_000)}`,
    );
    expect(parsed.validateStep()).toBe(false);
    expect(parsed.validationErrors()[0].message).toContain('only one input field named "search"');
  });

  it('for a fragment within itself', () => {
    const query = '{ countries { ...A } } fragment A on Country { populations { country { ...A } } }';
    expect(() => documents.read(query)).toThrow('Cannot spread fragment "A" within itself');
  });
});
