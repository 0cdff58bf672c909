import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { DownloadCache } from '../../../src/import/download/cache.js';
import { downloadUn } from '../../../src/import/download/un.js';
import { byId, optionsFor } from './site.js';
import { startUnSite } from './un-site.js';

const ALL = { codes: [], groups: false };
const download = async (selection, bodyOf) =>
  downloadUn({ ...ALL, ...selection }, optionsFor(await startUnSite(bodyOf)));
const countriesOf = ({ populations }) => [...new Set(populations.map(({ country }) => country))];

describe("the UN's files", () => {
  it('give every country by sex and single age, in people, with its name and credit', async () => {
    const reading = await download();
    expect(countriesOf(reading)).toEqual(['CIV', 'NAM', 'DNK', 'FRA', 'BES', 'TKL']);
    const populations = byId(reading);
    const { name, source, data } = populations['CIV:FEMALE'];
    expect([name, source]).toEqual(["Côte d'Ivoire", 'United Nations, World Population Prospects 2024']);
    expect([data.years, data.ages.length, data.ages.at(-1)]).toEqual([
      [2021, 2022, 2023],
      101,
      { age: 100, width: null },
    ]);
    expect([data.deaths[2][40], data.exposures[2][40], data.rates[2][40]]).toEqual([8200, 200_000, 0.041]);
    expect([populations['CIV:MALE'].data.deaths[0][0], populations['CIV:TOTAL'].data.deaths[0][0]]).toEqual([
      100, 300,
    ]);
    expect(populations['BES:MALE'].name).toBe('Bonaire, Sint Eustatius and Saba');
    expect(reading.warnings).toEqual([
      { code: 'FIGURES_MODELLED', message: expect.any(String) },
      { code: 'COUNTS_ROUNDED', message: expect.stringMatching(/^TKL:/) },
    ]);
  });

  it.each([
    [{ codes: ['na', 'FRATNP', '208', 'cote d’ivoire'] }, ['CIV', 'NAM', 'DNK', 'FRA']],
    [{ codes: ['world', 'TKL'] }, ['UN_900', 'TKL']],
    [{ codes: ['DK'], groups: true }, ['UN_5507', 'UN_900', 'DNK']],
  ])('give what is asked for: %j', async (selection, codes) => {
    expect(countriesOf(await download(selection))).toEqual(codes);
  });

  it.each([
    ['unpacked, with Windows line ends', (text) => text.replaceAll('\n', '\r\n')],
    ['with another prefix for exposures', (text) => gzipSync(text.replaceAll(',Pop', ',Exposure'))],
    [
      'with the rows in another order',
      (text) =>
        gzipSync(
          [
            text.split('\n')[0],
            ...text
              .split('\n')
              .slice(1)
              .sort((a, b) => a.length - b.length),
            '',
          ].join('\n'),
        ),
    ],
  ])('are read %s', async (_, bodyOf) => {
    expect(byId(await download({}, bodyOf))).toEqual(byId(await download()));
  });

  it('are read by the names of their columns', async () => {
    const swapped = byId(await download({}, (text) => text.replace(/(\w+Male),(\w+Female)/, '$2,$1')));
    expect(swapped['CIV:MALE'].data.deaths[0][0]).toBe(200);
  });

  it.each([
    ['cut off', (text) => gzipSync(text).subarray(0, 3000), /cut off or damaged/],
    ['cut within a number', (text) => text.slice(0, -2), /middle of a line/],
    ['cut after a country', (text) => text.slice(0, text.indexOf('7,772')), /no row for Tokelau in 2021/],
    [
      'without one row',
      (text) => text.replace(/^.*Namibia,2,Medium,2022,2022.5,7,.*\n/m, ''),
      /Namibia in 2022 at age 7/,
    ],
    ['a web page', () => '<html>\nMoved\n</html>\n', /line 1: it lacks the columns/],
    ['empty', () => '', /no rows/],
    ['renamed', (text) => text.replace('AgeGrpStart', 'Start'), /lacks the columns/],
    ['of wider ages', (text) => text.replaceAll(',5,5,1,', ',5-9,5,5,'), /not a single age/],
    ['of words', (text) => text.replace(/,100.000,/, ',many,'), /"many" is not a count/],
    [
      'of two variants',
      (text) => `${text}3,516,,NAM,NA,516,4,Country/Area,913,Namibia,3,High,2023,2023.5,0,0,1,1,1,2\n`,
      /another figure/,
    ],
  ])('are refused, and fetched anew, if one is %s', async (_, damage, message) => {
    let isDamaged = true;
    const site = await startUnSite((text, kind) =>
      isDamaged && kind === 'Pop' ? damage(text) : gzipSync(text),
    );
    const options = optionsFor(site);
    const refusal = await downloadUn(ALL, options).catch((error) => error.message);
    expect(refusal).toMatch(message);
    expect(refusal).toMatch(/^WPP2024_PopulationExposure.*Nothing was stored.*Try again/);
    isDamaged = false;
    expect(countriesOf(await downloadUn(ALL, options))).toHaveLength(6);
    expect(site.requests).toHaveLength(3);
  });
});

describe('the download', () => {
  it('is kept, through a mistake too, until a refresh', async () => {
    const site = await startUnSite();
    const options = optionsFor(site);
    await expect(downloadUn({ ...ALL, codes: ['XYZ'] }, options)).rejects.toThrow(/lists no "XYZ"/);
    expect(site.requests).toHaveLength(0);
    await expect(downloadUn({ ...ALL, codes: ['DNK', 'Atlantis'] }, options)).rejects.toThrow(
      /lists no "Atlantis"/,
    );
    await downloadUn(ALL, options);
    expect(site.requests).toHaveLength(2);
    await downloadUn(ALL, { ...options, cache: new DownloadCache(options.folder, true) });
    expect(site.requests).toHaveLength(4);
  });

  it('says what to do when the files have moved', async () => {
    const options = optionsFor(await startUnSite());
    await expect(downloadUn(ALL, { ...options, address: `${options.address}/old` })).rejects.toThrow(
      /status 404.*UN_URL/,
    );
  });
});
