// A stand-in for Eurostat's API, with made-up figures.
import { gzipSync } from 'node:zlib';
import { startSite } from './site.js';

const YEARS = [1989, 1990, 1991, 1992];
/** Each place's size, and the age at which Y_OPEN begins in each year. Null for a year without figures. */
const PLACES = {
  SE: { size: 1, openAges: [100, 85, 100, 100] },
  EL: { size: 2, openAges: [70, 100, 100, 100] },
  DE: { size: 3, openAges: [100, 100, 100, 100] },
  DE_TOT: { size: 4, openAges: [100, 100, 100, 100] },
  FX: { size: 5, openAges: [100, 100, 100, 100] },
  EU27_2020: { size: 6, openAges: [100, 100, 100, 100] },
  AD: { size: 7, openAges: [null, null, null, 100] },
};
const AGE_CODES = [
  'TOTAL',
  'UNK',
  'Y_LT1',
  ...Array.from({ length: 99 }, (_, i) => `Y${i + 1}`),
  'Y_OPEN',
].sort();

/** At each age from 0 to 100, a sex has 10 deaths a year, and 1000 people in 1989 who grow by 100 a year; times the size. */
function cell(dataSet, { size, openAges }, sex, ageCode, position) {
  const openAge = openAges[position];
  const age = ageCode === 'Y_LT1' ? 0 : Number(ageCode.slice(1));
  if (openAge === null || age >= openAge) return ': ';
  const each = size * (sex === 'T' ? 2 : 1) * (dataSet === 'demo_magec' ? 10 : 1000 + 100 * position);
  const count = each * ({ TOTAL: 101, UNK: 0, Y_OPEN: 101 - openAge }[ageCode] ?? 1);
  return [`${count} `, `${count} e`, `${count}.0`, `${count} bp`][position];
}

export function eurostatText(dataSet, geos = Object.keys(PLACES)) {
  const inOrder = (sex, age) => (dataSet === 'demo_magec' ? `${sex},${age}` : `${age},${sex}`);
  const rows = ['F', 'M', 'T'].flatMap((sex) =>
    AGE_CODES.flatMap((age) =>
      geos.map((geo) =>
        [
          `A,NR,${inOrder(sex, age)},${geo}`,
          ...YEARS.map((_, position) => cell(dataSet, PLACES[geo], sex, age, position)),
        ].join('\t'),
      ),
    ),
  );
  return [
    `freq,unit,${inOrder('sex', 'age')},geo\\TIME_PERIOD\t${YEARS.map((year) => `${year} `).join('\t')}`,
    ...rows,
    '',
  ].join('\r\n');
}

const envelope = (body) =>
  `<?xml version="1.0"?><env:Envelope xmlns:env="urn:soap"><env:Body>${body}</env:Body></env:Envelope>`;

/** With `statuses`, every request is queued, and its status is each of them in turn. `edit` changes a table's text. */
export function startEurostatSite({ statuses, refusesAll = false, edit = (text) => text } = {}) {
  const jobs = [];
  return startSite(({ url }, response) => {
    const [, step, id] = /^\/1\.0\/async\/(status|data)\/job-(\d+)$/.exec(url) ?? [];
    if (step === 'data') return response.end(jobs[id].body);
    if (step === 'status') {
      const status = `<ns1:key>job-${id}</ns1:key><ns1:status>${jobs[id].statuses.shift()}</ns1:status>`;
      return response.end(
        envelope(`<ns0:asyncResponse><ns1:status>${status}</ns1:status></ns0:asyncResponse>`),
      );
    }
    const [, dataSet, geo] =
      /^\/sdmx\/2\.1\/data\/(demo_magec|demo_pjan)(?:\/A\.NR\.\.\.(\w+))?\?format=TSV&compressed=true$/.exec(
        url,
      ) ?? [];
    if (!dataSet) return response.writeHead(404).end();
    if (geo && !PLACES[geo]) return response.writeHead(400).end();
    if (!geo && refusesAll) return response.writeHead(413).end();
    const body = gzipSync(edit(eurostatText(dataSet, geo && [geo]), dataSet));
    if (!statuses) return response.end(body);
    const queued = `<id>job-${jobs.push({ body, statuses: [...statuses] }) - 1}</id><status>SUBMITTED</status>`;
    response.end(envelope(`<ns0:syncResponse><queued>${queued}</queued></ns0:syncResponse>`));
  });
}
