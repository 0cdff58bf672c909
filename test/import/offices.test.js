// Made-up figures, laid out as statistical offices lay out theirs.
import { describe, expect, it } from 'vitest';
import { readPopulations } from '../../src/import/index.js';
import { file, lines, read, readTable, refusalOf, workbook, zip } from './support.js';

const ratesBySex = (result) => result.ids.map((id) => result[id].rates);
const EXPECTED = [[[0.04, 0.1]], [[0.06, 0.2]]];
const withLayout = (text, layout) => read({ ...file('t.csv', text), layout }, { country: 'X' });

const odsCell = (value) =>
  typeof value === 'number'
    ? `<table:table-cell office:value="${value}"/>`
    : `<table:table-cell><text:p>${value}</text:p></table:table-cell>`;
const ods = (rows) =>
  zip({
    mimetype: 'application/vnd.oasis.opendocument.spreadsheet',
    'content.xml': `<office:body><table:table table:name="2020">${rows.map((row) => `<table:table-row>${row.map(odsCell).join('')}<table:table-cell table:number-columns-repeated="16000"/></table:table-row>`).join('')}<table:table-row table:number-rows-repeated="1000000"/></table:table></office:body>`,
  });
const category = (...labels) => ({
  category: {
    index: Object.fromEntries(labels.map((_, at) => [`c${at}`, at])),
    label: Object.fromEntries(labels.map((label, at) => [`c${at}`, label])),
  },
});
const eurostatSheet = (sex, age, rate) => [
  ['Dataset:', 'Death rates'],
  [],
  ['Sex', null, sex],
  ['Age class', null, age],
  [],
  ['TIME', '2020', null],
  ['GEO (Labels)'],
  ['Malta', rate, 'p'],
  [],
  ['Special value'],
  [':', 'not available'],
];

describe('the same rates are read', () => {
  it.each([
    ['from ods', ods([['Death rates'], ['Age', 'Women', 'Men'], [80, 0.04, 0.06], ['81+', 0.1, 0.2]])],
    [
      'from PC-Axis',
      'TITLE="Death "\n"rates";\nUNITS="per 1,000";\nSTUB="sex","age";\nHEADING="year";\nVALUES("sex")="women","men";\nVALUES("age")="80 years","81+ years";\nVALUES("year")="2020";\nDATA=\n40 100\n60 200;\n',
    ],
    [
      'from JSON-stat',
      JSON.stringify({
        version: '2.0',
        class: 'dataset',
        label: 'Death rates',
        id: ['sex', 'age', 'time'],
        size: [2, 2, 1],
        dimension: {
          sex: category('Females', 'Males'),
          age: category('80 years', 'Open-ended age class'),
          time: category('2020'),
        },
        value: { 0: 0.04, 1: 0.1, 2: 0.06, 3: 0.2 },
      }),
    ],
    [
      'from a sheet for each sex and age',
      workbook({
        'Sheet 1': eurostatSheet('Females', '80 years', 0.04),
        'Sheet 2': eurostatSheet('Females', 'Open-ended age class', 0.1),
        'Sheet 3': eurostatSheet('Males', '80 years', 0.06),
        'Sheet 4': eurostatSheet('Males', 'Open-ended age class', 0.2),
        'Sheet 5': eurostatSheet('Males', 'Total', 0.01),
      }),
    ],
    [
      'from tables side by side',
      lines(
        'Life tables 2019-2021',
        'Females,,,,Males,,',
        'age,mx,lx,,age,mx,lx',
        '80,0.04,9,,80,0.06,9',
        '81+,0.1,8,,81+,0.2,8',
      ),
    ],
    [
      'with each sex beside its total',
      lines(
        'Death rates',
        'Age,2020',
        'Females,0.01',
        '80,0.04',
        '81+,0.1',
        'Males,0.02',
        '80,0.06',
        '81+,0.2',
      ),
    ],
    [
      'with H and M for the sexes',
      lines(
        'Año;Edad;Sexo;Tasa de mortalidad',
        '2020;80;H;0,06',
        '2020;81+;H;0,2',
        '2020;80;M;0,04',
        '2020;81+;M;0,1',
      ),
    ],
  ])('%s', async (_, content) => {
    const result = await readTable(content);
    expect([result.ids, result.first.years, result.first.ages]).toEqual([
      ['X:FEMALE', 'X:MALE'],
      [2020],
      ['80', '81+'],
    ]);
    expect(ratesBySex(result)).toEqual(EXPECTED);
  });
});

describe('a period', () => {
  it.each([
    ['2001-2003', 'exposure', 2002, 1000],
    ['1950-1955', 'exposure', 1952, 600],
    ['2001-2003', 'mean population', 2002, 3000],
  ])('%s with its %s stands at %i', async (period, heading, year, exposure) => {
    const { first, codes } = await readTable(`year,age,sex,deaths,${heading}\n${period},80,m,30,3000\n`);
    expect(first).toMatchObject({
      years: [year],
      exposures: [[exposure]],
      deaths: [[year === 1952 ? 6 : 10]],
    });
    expect(codes).toEqual(['PERIODS_CENTRED']);
  });

  it('gives way to its single years', async () => {
    const { first } = await readTable('Death rates\nage,2000,2001,2000-2001\n80,0.04,0.06,0.05\n');
    expect(first.rates).toEqual([[0.04], [0.06]]);
  });
});

describe('a layout', () => {
  const TEXT = lines(
    'Kor;Nem;Terület;Arány',
    '80;Nő;Összes;40',
    '81+;Nő;Összes;100',
    '80;Férfi;Összes;60',
    '81+;Férfi;Összes;200',
    '80;Nő;Pest;1',
  );
  const LAYOUT = {
    year: 2020,
    scale: 0.001,
    columns: [
      { name: 'Nem', role: 'SEX' },
      { name: 'Arány', role: 'VALUE', quantity: 'RATES' },
    ],
    where: [{ column: 'Terület', equals: 'Összes' }],
    synonyms: [
      { word: 'Nő', means: 'female' },
      { word: 'Férfi', means: 'male' },
    ],
  };

  it('reads a table in an unknown language, and the reading shows how', async () => {
    expect(ratesBySex(await withLayout(TEXT, LAYOUT))).toEqual(EXPECTED);
    const { readings } = await readPopulations([{ ...file('t.csv', TEXT), layout: LAYOUT }], {
      country: 'X',
    });
    expect(readings).toMatchObject([{ headerRow: 1, rowsUsed: 4, rowsSkipped: 1 }]);
    expect(readings[0].columns.map(({ role }) => role)).toEqual(['AGE', 'SEX', 'IGNORED', 'VALUE']);
    expect(readings[0].firstCells[0]).toMatchObject({ line: 2, age: '80', sex: 'FEMALE', value: 0.04 });
  });

  it.each([
    [{ synonyms: [] }, /line 2: "Nő" is not a sex.*\{"word": "Nő"/],
    [{ columns: [...LAYOUT.columns, { name: 'Év', role: 'YEAR' }] }, /names the column "Év"/],
    [{ where: [{ column: 'Megye', equals: 'Pest' }] }, /no column "Megye"/],
    [{ sheet: 'Data' }, /no workbook/],
    [{ scale: 0 }, /layout.scale is not valid/],
    [{ sex: 'MALE' }, /two sexes/],
  ])('is refused with %j', async (change, message) => {
    expect(await refusalOf(withLayout(TEXT, { ...LAYOUT, ...change }))).toMatch(message);
  });
});

describe('the result is checked', () => {
  const schedule = (factor) =>
    lines(
      'year,age,sex,rate',
      Array.from(
        { length: 91 },
        (_, age) => `2020,${age}${age === 90 ? '+' : ''},f,${factor * Math.exp(-10 + 0.09 * age)}`,
      ),
    );

  it('for a life expectancy that no population has', async () => {
    expect((await readTable(schedule(1))).codes).toEqual([]);
    expect((await readTable(schedule(0.01))).codes).toEqual(['IMPLAUSIBLE_LIFE_EXPECTANCY']);
  });

  it('for a sex that is named and not stored', async () => {
    const { codes } = await readTable('year,age,male deaths,female deaths,male exposure\n2020,80,6,4,100\n');
    expect(codes[0]).toBe('SEX_NOT_STORED');
  });
});

it('a population under 2021-01-01 is that of 1 January', async () => {
  const files = [
    file('d.csv', 'year,age,deaths\n2020,80,6\n'),
    file('p.csv', 'Population\nage,2020-01-01,2021-01-01\n80,100,200\n'),
  ];
  expect((await read(files, { country: 'X' })).first.exposures).toEqual([[150]]);
});

it('survivors give the rates of their life table', async () => {
  const { first } = await readTable('year,age,lx\n2020,80,1000\n2020,81,600\n');
  expect(first.rates).toEqual([[expect.closeTo(0.5, 12), NaN]]);
});

it.each([
  ['<?xml version="1.0"?><a/>', /is XML/],
  ['year,week,age,deaths\n2020,1,80,6\n', /weekly/],
  [
    'year,age,cohort,population,deaths\n2020,80,1940,100,3\n2020,80,1939,90,3\n',
    /population for each Lexis triangle/,
  ],
  ['Deaths\nyear,80,81,82 éves\n2020,1,2,3\n', /"82 éves" is not an age/],
])('%j is refused for its true cause', async (text, message) => {
  expect(await refusalOf(readTable(text))).toMatch(message);
});
