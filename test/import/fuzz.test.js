import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readPopulations } from '../../src/import/index.js';
import { InputError } from '../../src/common/input-error.js';
import { DEATH_ROWS, DEATHS, EXPOSURES, file, hmdText, workbook, zip } from './support.js';

const TIDY =
  'country,year,age,sex,stratum,deaths,exposure\nSWE,2000,0,f,a,1,10.5\nSWE,2000,1-4,f,a,2,20\nSWE,2001,0,f,a,,0\nSWE,2001,1+,f,a,3,"1,000"\n';
const SEEDS = [
  file('SWE.Deaths_1x1.txt', DEATHS),
  file(
    'SWE.Population.txt',
    hmdText(
      'Sweden, Population size (abridged)',
      DEATH_ROWS.map((row) => row.replace('2001', '2001-')),
    ),
  ),
  file('SWE.Deaths_lexis.txt', 'Year Age Cohort Female\n2000 0 2000 1\n2000 0 1999 2\n2000 1+ . 3\n'),
  file('tidy.csv', TIDY),
  file(
    'wide.csv',
    'A title\n\nAge;Sex;2000;2001\n0;m;0,1;0,2\n1;m;0,3;..\n5;m;1;0,5\nTotal;m;1;1\nSource: us\n',
    'DEATH_PROBABILITIES',
  ),
  file('rates.csv', 'year,X0,X1,X2.\n2000,0.1,0.2,0.3\n2001,0.1,NA,0.3\n'),
  file(
    'demo_magec.tsv',
    'sex,age,geo\\TIME_PERIOD\t2000 \t2001 \nF,Y_LT1,SWE\t1 p\t2 \nF,Y1,SWE\t: \t2 \nF,Y_OPEN,SWE\t3 \t4 \n',
  ),
  file('tidy.zip', zip({ 'a.csv': TIDY, 'b.csv.gz': gzipSync(TIDY) }, { mtime: '2020-01-01' })),
];
const TOKENS = [
  '\n',
  '\r',
  ',',
  ';',
  '\t',
  ' ',
  '"',
  '.',
  '-',
  '+',
  '0',
  '9',
  '130',
  '2300',
  '1e308',
  '1e-320',
  'NA',
  'Total',
  'Y_OPEN',
  'age',
  'year',
  'cohort',
  'constructor',
  '\0',
  '\xff',
  '%',
  '',
];
const edits = fc.array(fc.tuple(fc.nat(9999), fc.nat(6), fc.constantFrom(...TOKENS)), {
  minLength: 1,
  maxLength: 4,
});
const options = { seed: 11, numRuns: Number(process.env.RUNS ?? 800) };

function mutated(bytes, changes) {
  const text = changes.reduce((old, [position, cut, token]) => {
    const at = (position * 7919) % (old.length + 1);
    return old.slice(0, at) + token + old.slice(at + cut);
  }, Buffer.from(bytes).toString('latin1'));
  return Buffer.from(text, 'latin1');
}

function isSound({ years, ages, rates, deaths, exposures }) {
  const isFigure = (value) => Number.isNaN(value) || (value >= 0 && value < Infinity);
  const fits = (surface) =>
    surface.length === years.length &&
    surface.every((row) => row.length === ages.length && row.every(isFigure));
  return (
    years.every((year, t) => year === years[0] + t) &&
    ages.every(({ age }, x) => x === 0 || age === ages[x - 1].age + (ages[x - 1].width ?? NaN)) &&
    (deaths ? [rates, deaths, exposures] : [rates]).every(fits) &&
    rates.some((row) => row.some((rate) => rate >= 0))
  );
}

async function expectSoundOrRefused(files) {
  const outcome = await readPopulations(files, { country: 'SWE' }, { maxUnpackedBytes: 1e6 }).catch(
    (error) => error,
  );
  if (outcome instanceof InputError) return void expect(outcome.message).not.toMatch(/undefined|NaN|\p{Cc}/u);
  if (outcome instanceof Error) throw outcome;
  expect(outcome.populations.map(({ data }) => isSound(data))).toContain(true);
  expect(outcome.populations.filter(({ data }) => !isSound(data))).toEqual([]);
}

it('a damaged file gives sound populations or a refusal, never a crash', async () => {
  const partners = (name) =>
    /Deaths|magec/.test(name) ? [file('e.txt', EXPOSURES)] : /Population/.test(name) ? [SEEDS[0]] : [];
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...SEEDS), edits, (seed, changes) =>
      expectSoundOrRefused([{ ...seed, bytes: mutated(seed.bytes, changes) }, ...partners(seed.name)]),
    ),
    options,
  );
}, 60_000);

it('so does a damaged workbook', async () => {
  const cells = (row, values) =>
    `<row r="${row}">${values.map((value, i) => `<c r="${'ABC'[i]}${row}"${row === 1 ? ' t="str"' : ''}><v>${value}</v></c>`).join('')}</row>`;
  const xml = Buffer.from(cells(1, ['year', 'age', 'rate']) + cells(2, [2000, 0, 0.1]));
  await fc.assert(
    fc.asyncProperty(edits, (changes) =>
      expectSoundOrRefused([file('t.xlsx', workbook({ Data: mutated(xml, changes).toString() }))]),
    ),
    { ...options, numRuns: options.numRuns / 20 },
  );
}, 60_000);

it.each(['"', '",', '1,', ' ', '\r', '1', '0.', 'age,', 'year age ', ', Deaths', "'"])(
  'a long run of %j does not hang the reader',
  async (unit) => {
    const run = unit.repeat(20_000);
    for (const text of [run, `${run}\n${TIDY}`, TIDY.replace('10.5', run), TIDY.replace(',a,', `,${run},`)]) {
      await expectSoundOrRefused([file('t.csv', text)]);
    }
  },
);
