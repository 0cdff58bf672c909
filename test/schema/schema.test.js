import { readFileSync } from 'node:fs';
import { buildSchema, isSpecifiedScalarType, printSchema } from 'graphql';
import { expect, it } from 'vitest';
import { buildApi } from '../../resolvers/index.js';

const emitted = readFileSync(new URL('../../schema/schema.graphql', import.meta.url), 'utf8');

it('is emitted as it stands: else run `npm run generate`', () => {
  expect(emitted).toBe(`${printSchema(buildApi())}\n`);
});

it('describes every type, field, argument and enum value', () => {
  const types = Object.values(buildSchema(emitted).getTypeMap()).filter(
    (type) => !type.name.startsWith('__') && !isSpecifiedScalarType(type),
  );
  const partsOf = (part) => [
    ...Object.values(part.getFields?.() ?? {}),
    ...(part.getValues?.() ?? []),
    ...(part.args ?? []),
  ];
  const bare = (part, path) => [
    ...(part.description ? [] : [path]),
    ...partsOf(part).flatMap((inner) => bare(inner, `${path}.${inner.name}`)),
  ];
  expect(types.flatMap((type) => bare(type, type.name))).toEqual([]);
});
