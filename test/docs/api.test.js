import { buildSchema } from 'graphql';
import { expect, it } from 'vitest';
import { apiReference } from '../../scripts/api-reference.mjs';
import { ERROR_CODES } from '../../src/common/error-codes.js';
import { WARNING_CODES } from '../../src/common/warning-codes.js';
import { textOf } from './pages.js';

it('docs/api.md is up to date: else run `npm run generate`', () => {
  const schema = buildSchema(textOf('schema/schema.graphql'));
  expect(textOf('docs/api.md')).toBe(apiReference(schema, { warnings: WARNING_CODES, errors: ERROR_CODES }));
});

it('shows arguments, defaults, deprecations and codes, and keeps Markdown out of descriptions', () => {
  const schema = buildSchema(`
    type Query { "Finds one." thing("|a| < 2*b, or \`a<b\`" sizes: [Size!]! = [SMALL]): Thing }
    type Mutation { "Removes all." clear: Boolean! }
    type Thing { "Its name." id: ID! @deprecated(reason: "Use \`name\`.") }
    enum Size { "Little." SMALL }`);
  const codes = { warnings: { ODD: ['NOTE', 'It is odd.'] }, errors: { BROKEN: 'It broke.' } };
  expect(apiReference(schema, codes).split('\n')).toEqual(
    expect.arrayContaining([
      'Finds one. Returns [`Thing`](#thing).',
      '| `sizes` | [`[Size!]!`](#size) | `[SMALL]` | \\|a\\| \\< 2\\*b, or `a<b` |',
      '### Mutation.clear',
      '| `id` | `ID!` | Its name. **Deprecated.** Use `name`. |',
      '| `SMALL` | Little. |',
      '| `ODD` | NOTE | It is odd. |',
      '| `BROKEN` | It broke. |',
    ]),
  );
});
