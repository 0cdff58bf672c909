import { describe, expect, it } from 'vitest';
import { DEATH_ROWS, DEATHS, EXPOSURE_ROWS, EXPOSURES, FEMALE_RATES } from './support.js';
import { file, hmdText, lines, read, refusalOf, workbook, zip } from './support.js';

const deaths = file('Deaths_1x1.txt', DEATHS);
const exposures = file('Exposures_1x1.txt', EXPOSURES);
const RATE_ROWS = ['2000 0 0.011 0.01 0.01', '2000 1 0.002 0.003 0.0025', '2000 2+ 0.1 0.15 .'];
const RATES = hmdText('Sweden, Death rates (period 1x1), ', RATE_ROWS);
const LIFE_TABLE = hmdText(
  'Sweden, Life tables (period 1x1), Females',
  [
    '2000 0 0.01200 0.01187 0.09 100000 1187 98920 592980 5.93',
    '2000 1+ 0.20000 1.00000 5.00 98813 98813 494060 494060 5.00',
  ],
  'Year Age mx qx ax lx dx Lx Tx ex',
);
const COHORT = hmdText('Sweden, Death rates (cohort 1x1), ', RATE_ROWS);
const PERIODS = hmdText('Sweden, Deaths (period 1x5), ', ['2000-2004 0 1 2 3']);

describe("the HMD's period files", () => {
  it('give three populations, with the code from the title and the title as source', async () => {
    const result = await read([exposures, deaths]);
    expect(result.ids).toEqual(['SWE:FEMALE', 'SWE:MALE', 'SWE:TOTAL']);
    expect(result.first).toMatchObject({
      name: 'Sweden',
      years: [2000, 2001],
      ages: ['0', '1', '2+'],
      rates: FEMALE_RATES,
    });
    expect(result.first.source).toMatch(/^Sweden, Deaths \(period 1x1\), Last modified: 01 Jan 2020/);
    expect(result['SWE:TOTAL'].deaths[1]).toEqual([17, 5, 121]);
    expect(result.warnings).toEqual([]);
  });

  it.each([
    ['Mx_1x1.txt', 'France, Civilian Population', 'FRACNP'],
    ['Mx_1x1.txt', 'England and Wales, Total Population', 'GBRTENW'],
    ['Mx_1x1.txt', 'New Zealand -- Non-Maori', 'NZL_NM'],
    ['Mx_1x1.txt', 'Canada-Ontario', 'CANADA-ONTARIO'],
    ['Mx_1x1.txt', 'CA: California', 'CA'],
    ['GBR_NP.Mx_1x1.txt', 'Somewhere', 'GBR_NP'],
    ['downloads/NOR/STATS/Mx_1x1.txt', 'Somewhere', 'NOR'],
    ['renamed.txt', 'The United States of America', 'USA'],
  ])('named %s and titled %s are filed under %s', async (name, place, code) => {
    const text = hmdText(`${place}, Death rates (period 1x1), `, RATE_ROWS);
    expect((await read(file(name, text))).ids[0]).toBe(`${code}:FEMALE`);
  });

  it('warn where name and title are of different countries', async () => {
    expect((await read(file('NOR.Mx_1x1.txt', RATES))).codes).toEqual(['COUNTRY_DOUBTFUL']);
  });

  it('keep the stated rate beside exposures, and derive the deaths', async () => {
    const { first, codes } = await read([file('Mx_1x1.txt', RATES), exposures]);
    expect(first).toMatchObject({ years: [2000], rates: [[0.011, 0.002, 0.1]], deaths: [[11, 2, 50]] });
    expect(codes).toEqual(['DEATHS_DERIVED', 'YEARS_DROPPED']);
  });

  it('count no deaths where a rate is missing because nobody was exposed', async () => {
    const none = hmdText('Sweden, Exposure to risk (period 1x1), ', [
      '2000 0 1 1 2',
      '2000 1 1 1 2',
      '2000 2+ 0 0 0',
    ]);
    const total = (await read([file('Mx_1x1.txt', RATES), file('Exposures_1x1.txt', none)]))['SWE:TOTAL'];
    expect([total.deaths[0][2], total.rates[0][2]]).toEqual([0, NaN]);
  });

  it('take mx from a life table, and never its dx as deaths', async () => {
    const result = await read(file('table.txt', LIFE_TABLE));
    expect(result.ids).toEqual(['SWE:FEMALE']);
    expect(result.first).toMatchObject({ rates: [[0.012, 0.2]], deaths: null });
  });

  it('add up Lexis triangles', async () => {
    const rows = [
      '2000 0 2000 7 8 15',
      '2000 0 1999 3 4 7',
      '2000 1 1999 1 1 2',
      '2000 1 1998 1 2 3',
      '2000 2+ . 50 60 110',
    ];
    const lexis = hmdText('Sweden,  Deaths (Lexis triangle)', rows, 'Year Age Cohort Female Male Total');
    expect((await read([file('Deaths_lexis.txt', lexis), exposures])).first.deaths).toEqual([[10, 2, 50]]);
  });

  it('close a year with the January marked -, and open one with the January marked +', async () => {
    const januaries = Object.entries({ 2000: 100, '2001-': 200, '2001+': 1000, 2002: 3000 });
    const rows = januaries.flatMap(([year, size]) =>
      ['0', '1', '2+'].map((age) => `${year} ${age} ${size} ${size} ${2 * size}`),
    );
    const { first } = await read([
      deaths,
      file('Population.txt', hmdText('Sweden, Population size (abridged)', rows)),
    ]);
    expect(first.exposures.map(([infants]) => infants)).toEqual([150, 2000]);
  });

  it('may be stacked, with a PopName', async () => {
    const rows = ['DNK', 'NOR'].flatMap((code) => RATE_ROWS.map((row) => `${code} ${row}`));
    const stacked = hmdText('Death rates (period 1x1)', rows, 'PopName Year Age Female Male Total');
    const result = await read(file('all.txt', stacked), { sex: 'MALE' });
    expect(result.ids).toEqual(['DNK:MALE', 'NOR:MALE']);
    expect(result['NOR:MALE']).toMatchObject({ name: 'Norway', rates: [[0.01, 0.003, 0.15]] });
  });

  it('come as a bulk zip, where the finest win and the rest are skipped', async () => {
    const coarse = (title) => hmdText(title, ['2000 0 1 1 2', '2000 1+ 9 9 18']);
    const bulk = zip({
      'SWE/STATS/Deaths_1x1.txt': DEATHS,
      'SWE/STATS/Exposures_1x1.txt': EXPOSURES,
      'SWE/STATS/Deaths_5x1.txt': coarse('Sweden, Deaths (period 5x1), '),
      'SWE/STATS/Deaths_1x5.txt': PERIODS,
      'SWE/STATS/Mx_1x1.txt': RATES,
      'SWE/STATS/cMx_1x1.txt': COHORT,
      'SWE/STATS/fltper_1x1.txt': LIFE_TABLE,
      'SWE/InputDB/SWEdeath.txt': 'PopName,Year,Age,Deaths\nSWE,2000,0,-1\n',
      'SWE/DOCS/ref.pdf': '%PDF',
      'NOR/STATS/Mx_1x1.txt': RATES.replace('Sweden', 'Norway'),
    });
    const result = await read(file('hmd.zip', bulk));
    expect(result.ids).toHaveLength(6);
    expect(result['SWE:FEMALE'].rates).toEqual(FEMALE_RATES);
    expect(new Set(result.codes)).toEqual(new Set(['FILES_SKIPPED']));
  });

  const cells = (row) => row.split(' ');
  it.each([
    ['without a title', lines('Year Age Female Male Total', DEATH_ROWS)],
    [
      'with tabs and a stump of a title',
      lines(
        '"Sweden,"\t\t\t\t',
        '\t\t\t\t',
        ['Year Age Female Male Total', ...DEATH_ROWS].map((row) => cells(row).join('\t')),
      ),
    ],
    [
      'with semicolons and decimal commas',
      lines(
        ['Year Age Female Male Total', ...DEATH_ROWS].map(
          (row) => `;${cells(row.replaceAll('.', ',')).join(';')}`,
        ),
      ),
    ],
    ['with its rows reversed', hmdText('Sweden, Deaths (period 1x1), ', DEATH_ROWS.toReversed())],
    [
      'as a workbook with each line in one cell',
      workbook({
        Sheet1: DEATHS.trimEnd()
          .split('\n')
          .map((line) => line.split('\t')),
      }),
    ],
  ])('are read %s', async (_, content) => {
    expect((await read([file('SWE.Deaths_1x1.txt', content), exposures])).first.rates).toEqual(FEMALE_RATES);
  });
});

describe('an HMD download is refused', () => {
  it.each([
    ['for deaths alone', [deaths], /Deaths_1x1.txt: .* no exposures/],
    ['for exposures alone', [exposures], /no deaths/],
    ['for cohort rates, whatever the name', [file('Mx_1x1.txt', COHORT)], /Mx_1x1.txt, line 1: .*cohort/],
    [
      'for cohort rates without a title',
      [file('SWE.cMx_1x1.txt', lines('Year Age Female Male Total', RATE_ROWS))],
      /cohort/,
    ],
    ['if cut inside a row', [file('Deaths_1x1.txt', DEATHS.slice(0, -20)), exposures], /line 9: .*cut off/],
    [
      'if cut between rows',
      [file('Deaths_1x1.txt', DEATHS.replace(/.*\n$/, '')), exposures],
      /line 8: .*cut off/,
    ],
    ['if it is the login page', [file('Deaths_1x1.txt', '\n<!DOCTYPE html><html>'), exposures], /HTML page/],
    [
      'if the exposures are of another country',
      [deaths, file('Exposures_1x1.txt', EXPOSURES.replace('Sweden', 'Norway'))],
      /NOR:FEMALE .* no deaths/,
    ],
    [
      'if its quantity contradicts its title',
      [{ ...deaths, quantity: 'EXPOSURES' }],
      /says that it holds deaths/,
    ],
    [
      'if two releases disagree',
      [deaths, exposures, file('new/Deaths_1x1.txt', DEATHS.replace('55.00', '56.00'))],
      /line 9: conflicting duplicate.* 56 here and 55 in Deaths_1x1.txt, line 9/,
    ],
  ])('%s', async (_, files, message) => {
    expect(await refusalOf(read(files))).toMatch(message);
  });

  it('if cut inside its last number', async () => {
    const rows = Array.from({ length: 20 }, (_, t) =>
      EXPOSURE_ROWS.slice(0, 3).map((row) => row.replace('2000 ', `${1981 + t} `)),
    );
    const text = hmdText('Sweden, Exposure to risk (period 1x1), ', rows.flat());
    expect((await read([deaths, file('e.txt', text.trimEnd())])).first.years).toEqual([2000]);
    expect(await refusalOf(read([deaths, file('e.txt', text.slice(0, -5))]))).toMatch(/line 63: .*cut off/);
  });

  it("if one code is given for two countries' files", async () => {
    const files = [deaths, file('Exposures_1x1.txt', EXPOSURES.replace('Sweden', 'Norway'))];
    expect(await refusalOf(read(files, { country: 'X' }))).toMatch(/several: NOR, SWE/);
  });
});
