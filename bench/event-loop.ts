// Sends the heaviest queries that the default limits allow, and times /healthz beside each. Its slowest answer shows
// how long the query held the event loop.
//   npm run bench:event-loop -- FOLDER [--only PATTERN]   (FOLDER holds HMD files)
import { once } from 'node:events';
import { request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { range } from '../src/math/vectors.js';
import { scratchServer } from './server.js';

const LONGEST_ALLOWED_MS = 200;

const { values, positionals } = parseArgs({
  options: { only: { type: 'string', default: '' } },
  allowPositionals: true,
});
if (positionals.length !== 1) throw new Error('Give a folder of HMD files.');

const aliases = (count: number, field: string): string =>
  Array.from({ length: count }, (_, i) => `a${i}: ${field}`).join(' ');

function workloads(ids: string[]): Record<string, { query: string; variables?: object; accept?: string }> {
  const [country, sex] = ids[0].split(':');
  const one = (fields: string): string =>
    `{ population(country: "${country}", sex: ${sex}) { series { ${fields} } } }`;
  const all = (fields: string): string => `{ populations(sexes: [FEMALE, MALE]) { series { ${fields} } } }`;
  /** So many aliases of a field that the populations together have `total`. */
  const inAll = (total: number, field: string): string =>
    all(aliases(Math.min(1000, Math.floor(total / ids.length)), field));
  const cells = { query: all('rates { cells { year age value } }') };
  const models = Array.from({ length: Math.floor(20_000 / ids.length) }, (_, i) => ({
    method: 'LEE_CARTER',
    label: `${i}`,
  }));
  const input = {
    populations: ids,
    models,
    horizon: 15,
    paths: 0,
    baseLength: 5,
    firstJumpOff: 2004,
    lastJumpOff: 2004,
  };
  return {
    'all cells': cells,
    'all cells, as an event': { ...cells, accept: 'text/event-stream' },
    'one list of cells, 190 aliases': { query: one(`rates { cells { ${aliases(190, 'value')} } }`) },
    '1,000 CSVs of one series': { query: one(`rates { ${aliases(1000, 'csv')} }`) },
    '3,000 matrices': { query: inAll(3000, 'rates { values }') },
    '3,000 life tables': { query: inAll(3000, 'lifeTable(year: 2005) { rows { age qx lx ex } csv }') },
    '1,800 ids of large groups': {
      query: inAll(1800, 'model(method: LI_LEE, options: { group: $ids }) { id }').replace(
        '{',
        'query ($ids: [ID!]) {',
      ),
      variables: { ids },
    },
    '15,000 errors': { query: inAll(15_000, 'deaths(years: [1]) { years }') },
    introspection: {
      query: `{ ${aliases(150, '__schema { types { fields { name type { kind name } } } }')} }`,
    },
    '19,000 fields': {
      query: `{ ${aliases(999, `population(country: "${country}", sex: ${sex}) { id sex stratum firstYear lastYear hasExposures revision { number source checksum importedAt } country { code name } ages { age width label } }`)} }`,
    },
    '39,000 values in variables': {
      query: 'query ($codes: [String!]) { countries(codes: $codes) { code } }',
      variables: { codes: Array(39_000).fill('A') },
    },
    'a comparison of 150 years': {
      query:
        'query ($input: ComparisonInput!) { comparison(input: $input) { csv rows { forecast { id } points { year value rank lower upper } } } }',
      variables: { input: { populations: ids, model: { method: 'LEE_MILLER' }, years: range(1950, 2099) } },
    },
    'a grid of 20,000 rows': {
      query:
        'query ($input: ValidationInput!) { validation(input: $input) { csv cells { id } scores(by: [POPULATION, MODEL]) { meanError } } }',
      variables: { input },
    },
  };
}

/** The answer is counted and thrown away, so that this process is never too busy to time /healthz. */
async function send(url: string, body?: object, accept = 'application/json') {
  const headers = { accept, 'content-type': 'application/json' };
  const sent = request(url, { method: body ? 'POST' : 'GET', headers }).end(body && JSON.stringify(body));
  const [response] = await once(sent, 'response');
  let [bytes, start] = [0, ''];
  for await (const chunk of response) {
    start ||= String(chunk.subarray(0, 200));
    bytes += chunk.length;
  }
  if (response.statusCode !== 200) throw new Error(`Refused: ${start}`);
  return { bytes, hasErrors: start.includes('{"errors"') };
}

const server = await scratchServer(positionals[0]);
try {
  const { populations } = await server.ask<{ populations: { id: string }[] }>(
    '{ populations(sexes: [FEMALE, MALE]) { id } }',
  );
  for (const [name, { accept, ...body }] of Object.entries(workloads(populations.map(({ id }) => id)))) {
    if (!new RegExp(values.only).test(name)) continue;
    const started = performance.now();
    let [isDone, longest] = [false, 0];
    const answer = send(`${server.origin}/graphql`, body, accept).finally(() => (isDone = true));
    answer.catch(() => {});
    while (!isDone) {
      const asked = performance.now();
      await send(`${server.origin}/healthz`);
      longest = Math.max(longest, performance.now() - asked);
      await sleep(5);
    }
    const { bytes, hasErrors } = await answer;
    const seconds = ((performance.now() - started) / 1000).toFixed(1);
    console.log(
      `${name}: ${(bytes / 1e6).toFixed(1)} MB${hasErrors ? ' with errors' : ''} in ${seconds} s; /healthz took up to ${longest.toFixed(0)} ms`,
    );
    if (longest > LONGEST_ALLOWED_MS) process.exitCode = 1;
  }
} finally {
  await server.stop();
}
