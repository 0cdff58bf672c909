import type { ScratchServer } from '../server.js';
import { milliseconds } from '../speed/timing.js';

export interface Comparison {
  input: string;
  points: string;
}

export const forecastTo2050 = (method: string): Comparison => ({
  input: `model: {method: ${method}}, years: [2050]`,
  points: 'value lower upper rank',
});

/** A few of the UN's smallest countries have no deaths to fit. */
const MOST_FAILED = 0.05;

export async function countryCodes(server: ScratchServer): Promise<string[]> {
  const { countries } = await server.ask<{ countries: { code: string }[] }>('{ countries { code } }');
  return countries.map(({ code }) => code);
}

/** For the females and males of `countries`. */
export function timeComparison(
  server: ScratchServer,
  { input, points }: Comparison,
  countries: string[],
): Promise<number> {
  const query = `{ comparison(input: {where: {countries: ${JSON.stringify(countries)}, sexes: [FEMALE, MALE]}, ${input}}) {
    rows { population { id } failure points { ${points} } warnings { code severity } } } }`;
  return milliseconds(async () => {
    const { rows } = (await server.ask<{ comparison: { rows: { failure: string | null }[] } }>(query))
      .comparison;
    const computed = rows.filter(({ failure }) => failure === null).length;
    if (computed < (1 - MOST_FAILED) * 2 * countries.length) throw new Error('Too many rows failed');
  });
}
