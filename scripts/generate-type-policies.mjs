// Rewrites the table in the Apollo type policies from the schema. With --check, writes nothing.
import { readFileSync, writeFileSync } from 'node:fs';
import { buildSchema, getNamedType, isObjectType } from 'graphql';
import { format, resolveConfig } from 'prettier';

const OUTPUT = 'client-examples/apollo/type-policies.js';
// This list changes by itself, so two answers cannot be merged by position.
const UNMERGED = ['Query.runs'];

const schema = buildSchema(readFileSync('schema/schema.graphql', 'utf8'));
const rows = Object.values(schema.getTypeMap())
  .filter(isObjectType)
  .filter((type) => type === schema.getQueryType() || 'id' in type.getFields())
  .map((type) => ({
    type: type.name,
    fields: Object.values(type.getFields())
      .filter(
        (field) => isObjectType(getNamedType(field.type)) && !UNMERGED.includes(`${type}.${field.name}`),
      )
      .map(({ name }) => name)
      .sort(),
  }))
  .filter(({ fields }) => fields.length > 0)
  .map(({ type, fields }) => `${type}: ${JSON.stringify(fields)},`)
  .sort();

const current = readFileSync(OUTPUT, 'utf8');
const code = current.replace(/(?<=const OBJECT_FIELDS = \{)[^}]*/, `\n${rows.join('\n')}\n`);
const text = await format(code, { ...(await resolveConfig(OUTPUT)), filepath: OUTPUT });

if (!process.argv.includes('--check')) writeFileSync(OUTPUT, text);
else if (current !== text) {
  console.error(`${OUTPUT} is out of date. Run: npm run generate`);
  process.exitCode = 1;
}
