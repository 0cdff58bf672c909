import { countryFromLabel } from '../countries.js';
import type { Description } from '../layout/layout.js';
import { MAX_NAME_LENGTH, oneLine } from '../text.js';
import { parseSex } from '../vocabulary/sexes.js';

const SEX_FILTER = /^(Gender|Sex)$/;
const NOT_A_SUBGROUP =
  /^(Title|Group By|Show|Calculate|Rate Options|Standard Pop|Include|Year|Gender|Sex)|\bAges?\b/;

/**
 * CDC WONDER states its query below the table. A query that was narrowed to a state, a race or a cause of
 * death must not pass for the whole country.
 */
export function describeWonder(footer: string[]): Description | undefined {
  const start = footer.indexOf('Query Parameters:');
  if (start < 0 || !footer.some((line) => /wonder/i.test(line))) return undefined;
  const end = footer.indexOf('---', start);
  const parameters = footer
    .slice(start + 1, end < 0 ? undefined : end)
    .flatMap((line) => [/^([^:;]+): (.+)/.exec(line) ?? []])
    .filter(([whole]) => whole);
  const filters = parameters.filter(([, name]) => !NOT_A_SUBGROUP.test(name)).map(([, , value]) => value);
  const sex = parameters.find(([, name]) => SEX_FILTER.test(name));
  const dataset = footer.find((line) => line.startsWith('Dataset: '))?.slice('Dataset: '.length);
  return {
    units: [],
    facts: {
      country: { ...countryFromLabel('USA')!, isDerived: true },
      sex: (sex && parseSex(sex[2])) ?? 'TOTAL',
      subgroup: filters.length > 0 ? oneLine(filters.join(', '), MAX_NAME_LENGTH) : undefined,
    },
    title: dataset ? `CDC WONDER, ${dataset}` : 'CDC WONDER',
  };
}
