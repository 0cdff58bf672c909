import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { columnBuilder } from '../../src/mortality/life-table/columns.js';
import { file, lines, read, readTable, refusalOf, workbook, zip } from './support.js';

const HEADER = 'year,age,sex,deaths,exposure';
const ROWS = [
  '2000,0,female,10,1000',
  '2000,1+,female,50,2500.5',
  '2001,0,female,8,1000',
  '2001,1+,female,55,1100',
];
const TIDY = lines(HEADER, ROWS);
const EXPECTED = {
  years: [2000, 2001],
  ages: ['0', '1+'],
  deaths: [
    [10, 50],
    [8, 55],
  ],
  exposures: [
    [1000, 2500.5],
    [1000, 1100],
  ],
};
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('the sample', () => {
  it('has counts for Denmark and rates for Finland, and no total', async () => {
    const result = await read(
      ['denmark.csv', 'finland.csv'].map((name) => file(name, readFileSync(`data/${name}`))),
    );
    expect(result.ids).toEqual(['DNK:FEMALE', 'DNK:MALE', 'FIN:FEMALE', 'FIN:MALE']);
    // The first row of each file.
    expect(result['DNK:FEMALE'].rates[0][0]).toBe(303 / 34382.83);
    expect(result['FIN:FEMALE'].rates[0][0]).toBe(0.0286567);
    expect([result['DNK:MALE'].ages.at(-1), result['FIN:MALE'].ages.at(-1)]).toEqual(['99+', '99']);
    expect(result['FIN:MALE']).toMatchObject({ deaths: null, source: 'finland.csv' });
    expect(result.warnings).toEqual([]);
  });
});

describe('one table is read alike', () => {
  it.each([
    ['as tidy CSV', TIDY],
    ['in any row order', lines(HEADER, ROWS.toReversed())],
    ['with a repeated row and header', lines(HEADER, ROWS, HEADER, ROWS[0])],
    ['with a byte-order mark and CRLF', `\uFEFF${TIDY.replaceAll('\n', '\r\n')}`],
    ['with CR alone', TIDY.replaceAll('\n', '\r')],
    ['in UTF-16', utf16(`\uFEFF${TIDY.replaceAll(',', '\t')}`)],
    ['in big-endian UTF-16 with no mark', utf16(TIDY).swap16()],
    ['in gzip', gzipSync(TIDY)],
    ['in a zip from a Mac', zip({ 'a.csv': TIDY, '__MACOSX/._a.csv': '\0\0', 'README.txt': 'Hello' })],
    ['in gzip in a zip that is not compressed', zip({ 'a.csv.gz': gzipSync(TIDY) }, { level: 0 })],
    [
      'with semicolons, decimal commas and grouped thousands',
      lines(
        'sep=;',
        'Jahr;Alter;Geschlecht;Gestorbene;Exposure',
        '2000;0;weiblich;10;1.000',
        '2000;1+;weiblich;50;2.500,5',
        '2001;0;weiblich;8;1 000',
        '2001;1+;weiblich;55;1.100',
      ),
    ],
    [
      'with thousands grouped inside quotes',
      TIDY.replaceAll(',1000', ',"1,000"').replace('2500.5', '"2,500.5"'),
    ],
    [
      'under a title and above footnotes',
      lines(
        'Deaths, by year, age, sex,,',
        ',,,,',
        HEADER,
        ROWS,
        '',
        'Source: an office, 2020',
        '"1) Provisional',
      ),
    ],
    [
      'with rows of totals',
      lines(HEADER, ROWS, '2000,Total,female,60,3500.5', 'Total,,,123,5600.5', '2001,0+,female,63,2100'),
    ],
    [
      "with R's row names and OpenInterval",
      lines(
        '"","Year","Age","Sex","Dx","Ex","OpenInterval"',
        ROWS.map((row, i) => `"${i + 1}",${row.replace('+', '')},${row.includes('+') ? 'TRUE' : 'FALSE'}`),
      ),
    ],
    [
      "from R's write.table",
      lines(
        '"year" "age" "sex" "deaths" "person years"',
        ROWS.map((row, i) => `"${i + 1}" ${row.replaceAll(',', ' ')}`),
      ),
    ],
    [
      'with the sex in the headings',
      lines(
        'Year,Age,Deaths (women),exposure_f',
        ROWS.map((row) => row.replace('female,', '')),
      ),
    ],
    [
      'with the measure in a column',
      lines(
        'variable,sex,age,2000,2001',
        'deaths,F,0,10,8',
        'deaths,F,1+,50,55',
        'exposure,F,0,1000,1000',
        'exposure,F,1+,2500.5,1100',
      ),
    ],
    [
      'with the year and the sex given once',
      lines(HEADER, ROWS[0], ',1+,,50,2500.5', '2001,0,,8,1000', ',1+,,55,1100'),
    ],
    [
      'with headings in two rows',
      lines(
        'Age,Female deaths,,Female exposure,',
        ',2000,2001,2000,2001',
        '0,10,8,1000,1000',
        '1+,50,55,2500.5,1100',
      ),
    ],
    [
      'from a workbook with a sheet for each measure',
      workbook({
        Notes: [['Made up']],
        'Deaths, females': [
          [null, 2000, 2001],
          [0, 10, 8],
          ['1+', 50, 55],
        ],
        Exposures: [['Females'], [], ['Year', 0, '1+'], [2000, 1000, 2500.5], [2001, 1000, 1100]],
      }),
    ],
  ])('%s', async (_, content) => {
    const result = await readTable(content);
    expect(result.ids).toEqual(['X:FEMALE']);
    expect(result.first).toMatchObject(EXPECTED);
  });

  it('from one long file and one wide, each with its quantity', async () => {
    const long = lines(
      'Year;Municipality;Age;Females',
      '2000;Total;On 1st year;10',
      '2000;Total;1 year and over;50',
      '2001;Total;On 1st year;8',
      '2001;Total;1 year and over;55',
    );
    const wide = lines(
      'Age;Sex;Total 2000;Total 2001',
      'In 1st year;Females;1000.0;1000.0',
      '1+;Females;2500.5;1100.0',
    );
    const result = await read([file('a.csv', long, 'DEATHS'), file('b.csv', wide, 'EXPOSURES')], {
      country: 'x',
    });
    expect(result['X:FEMALE']).toMatchObject(EXPECTED);
  });

  it('from a file for each year', async () => {
    const files = [
      file('b.csv', lines(HEADER, ROWS.slice(0, 2))),
      file('a.csv', lines(HEADER, ROWS.slice(2))),
    ];
    expect((await read(files, { country: 'X' })).first).toMatchObject({
      ...EXPECTED,
      source: 'a.csv, b.csv',
    });
  });
});

describe('populations', () => {
  const MANY = lines(
    'country,region,year,age,F,M',
    ['Denmark,Total', 'Denmark,Sjælland – øst', 'nor,Total'].map(
      (place, i) => `${place},2000,0,0.${i + 1},0.5`,
    ),
  );
  const many = file('t.csv', Buffer.from(MANY.replace('–', '\x96'), 'latin1'), 'RATES');

  it('are told apart by country, sex and stratum, also in Windows-1252', async () => {
    const result = await read(many, { sex: 'FEMALE' });
    expect(result.ids).toEqual(['DNK:FEMALE', 'DNK:FEMALE:Sjælland – øst', 'NOR:FEMALE']);
    expect(result.ids.map((id) => result[id].rates[0][0])).toEqual([0.1, 0.2, 0.3]);
    expect(result.codes).toContain('ENCODING_ASSUMED');
  });

  it('are picked by an override where there are several', async () => {
    expect((await read(many, { country: 'nor' })).ids).toEqual(['NOR:FEMALE', 'NOR:MALE']);
    expect(await refusalOf(read(many, { country: 'SWE' }))).toMatch(/several: DNK, NOR/);
    expect(await refusalOf(read(many, { name: 'North' }))).toMatch(/several countries/);
  });

  it('are renamed by the overrides where there is one', async () => {
    const result = await read(file('t.csv', TIDY), {
      country: 'x1',
      name: 'Ex',
      sex: 'MALE',
      stratum: 'smokers',
      source: 'Us',
    });
    expect(result['X1:MALE:smokers']).toMatchObject({ name: 'Ex', source: 'Us' });
    expect(result.codes).toEqual(['SEX_OVERRIDDEN']);
  });

  it('count as both sexes, with a warning, where none is named', async () => {
    expect(await readTable('year,age,mx\n2000,0,0.1')).toMatchObject({
      ids: ['X:TOTAL'],
      codes: ['SEX_ASSUMED'],
    });
  });

  it.each([
    [{}, /t.csv: .*which country/],
    [{ country: 'A:B' }, /"A:B" is not valid/],
    [{ country: 'X', name: 'a\0b' }, /control character/],
    [{ country: 'X', stratum: 'a'.repeat(201) }, /longer than 200/],
    [{ country: 'X', source: ' ' }, /source is empty/],
  ])('are refused with the overrides %j', async (overrides, message) => {
    expect(await refusalOf(read(file('t.csv', TIDY), overrides))).toMatch(message);
  });
});

describe('figures', () => {
  const byAge = (heading, cells, separator = ',') =>
    lines(
      [
        `year,sex,age,${heading}`,
        ...Object.entries(cells)
          .map(([age]) => `2000,m,${age},`)
          .map((row) => row.replaceAll(',', separator)),
      ].map((row, i) => (i === 0 ? row.replaceAll(',', separator) : row + Object.values(cells)[i - 1])),
    );

  it('that are missing stay apart from zeros', async () => {
    const { first } = await readTable(byAge('rate', ['0', '', 'NA', '.', ':', '..', '1e-3']));
    expect(first.rates).toEqual([[0, NaN, NaN, NaN, NaN, NaN, 0.001]]);
  });

  it('give no rate where nobody was exposed, and read a dash among counts as none', async () => {
    const { first, codes } = await readTable(byAge('deaths,exposure', [',0', '0,0', '-,10']));
    expect(first).toMatchObject({ deaths: [[NaN, 0, 0]], rates: [[NaN, NaN, 0]] });
    expect(codes).toEqual(['DASHES_ASSUMED']);
  });

  it('are never closed up over a missing year or age', async () => {
    const { first, codes } = await readTable(
      'year,age,sex,rate\n2000,0,m,0.1\n2000,3,m,0.2\n2002,0,m,0.3\n2002,3,m,0.4\n',
    );
    expect(first).toMatchObject({ years: [2000, 2001, 2002], ages: ['0', '1', '2', '3'] });
    expect(first.rates[2]).toEqual([0.3, NaN, NaN, 0.4]);
    expect(codes).toEqual(['ROWS_MISSING', 'YEARS_MISSING']);
  });

  it.each([
    [
      ['0', '1', '5', '10'],
      ['0', '1-4', '5-9', '10-14'],
    ],
    [
      ['0-1', '1-5', '5-10', '10+'],
      ['0', '1-4', '5-9', '10+'],
    ],
    [
      ['0', '1', '2', '0-2', '3+'],
      ['0', '1', '2', '3+'],
    ],
  ])('at the ages %j are for the groups %j', async (labels, ages) => {
    expect(
      (await readTable(byAge('rate', Object.fromEntries(labels.map((age) => [age, '0.1']))))).first.ages,
    ).toEqual(ages);
  });

  it('are scaled where the heading gives the unit', async () => {
    const { first, codes } = await readTable(byAge('"Deaths per 100,000"', ['450']));
    expect([first.rates, codes]).toEqual([[[0.0045]], ['FIGURES_SCALED']]);
  });

  it('with a point before three digits are thousands where the rest of the column says so', async () => {
    const cells = Array.from({ length: 25 }, (_, x) => (x < 24 ? '1;2.000' : '1;500'));
    const { first, codes } = await readTable(byAge('deaths,exposure', cells, ';'));
    expect([first.exposures[0][0], codes]).toEqual([2000, ['NUMBERS_ASSUMED']]);
    expect(await refusalOf(readTable(byAge('deaths,exposure', ['1;2.000'], ';')))).toMatch(
      /line 2: "2.000" is ambiguous/,
    );
  });

  it('that are probabilities become the rates whose life table has them', async () => {
    const { first } = await readTable(byAge('qx', { 0: '0.05', '1-4': '0.02', '5-9': '0.01', '10+': '1' }));
    const ages = [
      [0, 1],
      [1, 4],
      [5, 5],
      [10, null],
    ].map(([age, width]) => ({ age, width }));
    const table = columnBuilder({ ages, sex: 'MALE', infantRule: 'COALE_DEMENY' })(
      Float64Array.from(first.rates[0]).with(3, 0.1),
    );
    [0.05, 0.02, 0.01].forEach((q, x) => expect(table.qx[x]).toBeCloseTo(q, 14));
    expect(first.rates[0][3]).toBeNaN();
    expect((await readTable(byAge('q', { 65: '0.4' }))).first.rates).toEqual([[0.5]]);
  });

  it.each([
    ['population', undefined, [100, 300]],
    ['population', 'POPULATION', [200]],
    ['Population on 1 January', undefined, [200]],
  ])('headed %s with the quantity %s give the exposures %j', async (heading, quantity, exposures) => {
    const { first } = await readTable(
      `year,age,sex,deaths,${heading}\n2000,0,m,1,100\n2001,0,m,1,300\n`,
      quantity,
    );
    expect(first.exposures.flat()).toEqual(exposures);
  });

  it('on 31 December close their own year and open the next', async () => {
    const { first } = await readTable(
      'year,age,sex,deaths,Population 31 December\n2000,0,m,1,100\n2001,0,m,1,300\n',
    );
    expect(first).toMatchObject({ years: [2001], exposures: [[200]] });
  });
});

describe('a table is refused, with file, line and cause,', () => {
  const withRow = (row) => lines(HEADER, ROWS.slice(0, 2), row, ROWS.slice(2));
  it.each([
    [withRow('2000,0,female,11,1000'), /line 4: conflicting duplicate.* 11 here and 10 on line 2/],
    [withRow('2002,0,female,-1,1000'), /line 4: -1 .*negative/],
    [withRow('2002,0,female,ten,1000'), /line 4: "ten" .*not a number/],
    [withRow('2002,0,female,1e999,1000'), /line 4: .*too large/],
    [withRow('2002,0,female,"1,5",1000'), /line 4: "1,5" .*decimal mark/],
    [withRow('2002,0,female,1,1000,5'), /line 4: the row has 6 cells/],
    [withRow('2002,0,female,1'), /line 4: the row has 4 cells/],
    [withRow('20020,0,female,1,1000'), /line 4: "20020" is not a year/],
    [withRow('2002,999,female,1,1000'), /line 4: "999" is not an age/],
    [withRow('2002,0,2,1,1000'), /line 4: "2" is not a sex/],
    [withRow('Hungarians'), /line 4: "Hungarians" stands among the figures.*synonyms/],
    [withRow('Males'), /line 5: .*two sexes, FEMALE and MALE/],
    [lines(HEADER, '2000,0-4,f,1,10', '2000,3-9,f,1,10'), /line 3: the ages 3-9 and 0-4 \(line 2\) overlap/],
    [TIDY.slice(0, -9), /line 5: .*cut off/],
    [lines(HEADER, ROWS.slice(0, 3)).slice(0, -2), /line 4: .*cut off/],
    ['year,age,rate\n2000,0,448.7\n2000,1,32.5\n', /line 2: .*448.7.*per 100,000/],
    ['year,age,qx\n2000,0,4.5\n', /line 2: .*not a probability/],
    ['year,age,deaths,exposure\n2000,0,1000,10\n', /line 2: .*swapped/],
    ['year,age,cause,rate\n2000,0,a,0.1\n2000,0,b,0.2\n', /line 3: .*"cause" tells them apart/],
    ['cohort,age,rate\n1900,0,0.1\n', /line 1: .*cohort/],
    ['age,deaths,population\n0,1,10\n', /line 1: .*no year/],
    ['age,2000,2001\n0,0.1,0.2\n', /line 2: .*does not say what its numbers are/],
    ['year,age,deaths,population\n1990-1994,0,1,20\n', /line 2: .*a mean or a sum/],
    ['year,age,weight,height\n2000,0,1,2\n', /line 1: .*no column of deaths/],
    [lines(HEADER), /line 1: .*no rows/],
    ['Dear reader', /line 1: no header/],
    [workbook({ Data: [[], ['year', 'age', 'rate'], [], [2000, 0, -1]] }), /line 4: -1/],
  ])('case %#', async (content, message) => {
    expect(await refusalOf(readTable(content))).toMatch(new RegExp(`^t.csv, ${message.source}`));
  });

  it('together with the sound files beside it', async () => {
    const files = [file('good.csv', TIDY), file('bad.csv', 'nothing here')];
    expect(await refusalOf(read(files, { country: 'X' }))).toMatch(/^bad.csv/);
  });

  it('if a few rows would spread over huge grids', async () => {
    const rows = Array.from({ length: 100 }, (_, i) => [`1500,0,s${i},0.1`, `2300,130,s${i},0.1`]);
    expect(await refusalOf(readTable(lines('year,age,stratum,rate', rows.flat())))).toMatch(/scattered/);
  });
});
