import { describe, expect, it } from 'vitest';
import { DEATHS, EXPOSURES, file, lines, read, readTable, refusalOf } from './support.js';

describe('headings in two rows', () => {
  it.each([
    ['year,age,Deaths,,Exposure,', ',,Male,Female,Male,Female', '2000,0,10,8,1000,2000'],
    ['year,age,Male,,Female,', ',,Deaths,Exposure,Deaths,Exposure', '2000,0,10,1000,8,2000'],
    ['year,age,Death rate', ',,Males,Females', '2000,0,0.01,0.004'],
    ['Death rates\nAge,2000,,2001,', ',Men,Women,Men,Women', '0,0.01,0.004,0.5,0.5'],
  ])('keep the sexes apart: %j above %j', async (...rows) => {
    const result = await readTable(lines(rows));
    expect(result.ids).toEqual(['X:FEMALE', 'X:MALE']);
    expect(result.ids.map((id) => result[id].rates[0][0])).toEqual([0.004, 0.01]);
  });
});

describe('a table', () => {
  it('whose last age is not understood is refused, though its counts look like years', async () => {
    const rows = ['80;1900;2031', '81;1917;2048', '82 és több;1951;2082'];
    const refusal = await refusalOf(readTable(lines('Deaths', 'Age;2019;2020', rows)));
    expect(refusal).toContain('"82 és több" is not an age');
  });

  it.each([' ', ','])("from NumPy's savetxt, parted by %j, is read", async (separator) => {
    const rows = ['2.000e+03 0.000e+00 1.0e-02', '2.000e+03 1.000e+00 2.0e-03'];
    const { first } = await readTable(`# ${lines('year age rate', rows).replaceAll(' ', separator)}`);
    expect(first).toMatchObject({ years: [2000], ages: ['0', '1'], rates: [[0.01, 0.002]] });
  });

  it('may name its sex in a later line of its title', async () => {
    expect((await readTable('Death rates\nSex: Males\nage,2000,2001\n0,0.01,0.01\n')).ids).toEqual([
      'X:MALE',
    ]);
  });

  it('with an unknown heading does not have its first figures taken for ages', async () => {
    const deaths = file('d.csv', 'year,age,antal\n2000,0,10\n2000,1,2\n', 'DEATHS');
    const exposures = file('e.csv', 'year,age,exposure\n2000,0,1000\n2000,1,1000\n');
    expect((await read([deaths, exposures], { country: 'X' })).first.deaths).toEqual([[10, 2]]);
  });

  it('with commutation columns does not have M(x) taken for the death rate', async () => {
    const { first } = await readTable(
      'Year,x,q(x),l(x),D(x),M(x),N(x)\n2000,50,0.4,9,8,7,6\n2000,51,0.4,9,8,7,6\n',
    );
    expect(first.rates[0][0]).toBeCloseTo(0.5, 12);
  });

  it('warns of figures that were withheld', async () => {
    const { first, codes } = await readTable(
      'year,age,sex,deaths,exposure\n2000,0,m,Suppressed,90\n2000,1,m,1,100\n',
    );
    expect([first.rates, codes]).toEqual([[[NaN, 0.01]], ['CELLS_SKIPPED']]);
  });

  it.each([
    ['year,age,rate\n#REF!,0,0.01\n2000,1,0.001\n', /line 2: "#REF!" is not a year/],
    ['year,age,log_mx\n2000,0,-4.1\n2000,1,-6\n', /line 1: .*"log_mx"/],
    ['year,age,deaths,initial exposure\n2000,84,1,20\n', /no exposures.*"initial exposure" was not used/],
  ])('is refused for its true cause: %j', async (text, message) => {
    expect(await refusalOf(readTable(text))).toMatch(message);
  });
});

it('a complete life table wins over the abridged one beside it', async () => {
  const table = (...rows) =>
    lines(
      'year,age,sex,mx,lx',
      rows.map((row) => `2000,${row.replace(' ', ',m,')},1`),
    );
  const files = [
    file('abridged.csv', table('0-1 0.006', '2+ 0.051')),
    file('complete.csv', table('0 0.01', '1 0.002', '2+ 0.05')),
  ];
  const { first, codes } = await read(files, { country: 'X' });
  expect([first.rates, codes]).toEqual([[[0.01, 0.002, 0.05]], ['FILES_SKIPPED']]);
});

describe("a path's own words", () => {
  it.each([
    ['2023_', 'SWE'],
    ['home/DATA/STATS/', 'SWE'],
    ['SWE-2023.', 'SWE-2023'],
  ])('file %sDeaths_1x1.txt under %s', async (prefix, code) => {
    const { ids } = await read([
      file(`${prefix}Deaths_1x1.txt`, DEATHS),
      file(`${prefix}Exposures_1x1.txt`, EXPOSURES),
    ]);
    expect(ids[0]).toBe(`${code}:FEMALE`);
  });

  it("do not make one of Eurostat's data sets pass for another", async () => {
    const tsv = (cells) => `sex,age,geo\\time\t2000\t2001\nF,Y1,AT\t${cells}\n`;
    const files = [
      file('demo_magec/demo_pjan.tsv', tsv('100\t300')),
      file('demo_magec/demo_magec.tsv', tsv('1\t:')),
    ];
    expect((await read(files)).first.rates).toEqual([[0.005]]);
  });
});
