import { describe, expect, it } from 'vitest';
import { downloadEurostat } from '../../../src/import/download/eurostat.js';
import { startEurostatSite } from './eurostat-site.js';
import { byId, optionsFor } from './site.js';

const download = async (codes, behaviour, groups = false) =>
  downloadEurostat({ codes, groups }, optionsFor(await startEurostatSite(behaviour)));
const countriesOf = ({ populations }) => [...new Set(populations.map(({ country }) => country))].sort();
const messagesOf = ({ warnings }, code) =>
  warnings.filter((each) => each.code === code).map(({ message }) => message);

describe("Eurostat's tables", () => {
  it('give deaths, and the mean of two Januaries, pooled at the lowest open age', async () => {
    const reading = await download(['swe']);
    const { name, source, data } = byId(reading)['SWE:FEMALE'];
    expect([name, source]).toEqual(['Sweden', 'Eurostat (demo_magec, demo_pjan)']);
    expect([data.years, data.ages.at(-1)]).toEqual([[1989, 1990, 1991], { age: 85, width: null }]);
    expect(data.deaths.map((row) => [row[0], row[84], row[85]])).toEqual(Array(3).fill([10, 10, 160]));
    expect(data.exposures.map((row) => [row[0], row[85]])).toEqual(
      [1050, 1150, 1250].map((each) => [each, 16 * each]),
    );
    expect(reading.warnings.map(({ code }) => code)).toEqual(['AGES_POOLED', 'YEARS_DROPPED']);
  });

  it('lose an early year with few ages, and not the old ages of all years', async () => {
    const reading = await download(['GR']);
    const { years, ages } = byId(reading)['GRC:MALE'].data;
    expect([years, ages.length]).toEqual([[1990, 1991], 101]);
    expect(messagesOf(reading, 'YEARS_DROPPED')).toContainEqual(expect.stringContaining('below 80'));
  });

  it('never set West Germany beside all Germany', async () => {
    const { deaths, exposures } = byId(await download(['DEUTNP']))['DEU:MALE'].data;
    expect(deaths.map((row) => row[0])).toEqual([40, 40, 30]);
    expect(exposures[0][0]).toBe(4 * 1050);
  });

  it('take an absent open group from the total, and leave an absent age missing', async () => {
    const edit = (text, dataSet) =>
      dataSet === 'demo_pjan'
        ? text
        : text.replace(/(F,Y_OPEN,SE)\t\d+ /, '$1\t: ').replace(/(M,Y40,SE)\t\d+ /, '$1\t: c');
    const populations = byId(await download(['SE'], { edit }));
    expect(populations['SWE:FEMALE'].data.deaths[0][85]).toBe(160);
    expect(populations['SWE:MALE'].data.rates[0][40]).toBeNaN();
  });

  it('warn of unknown ages, and of ages that miss the total', async () => {
    const reading = await download(['SE'], { edit: (text) => text.replace('F,UNK,SE\t0 ', 'F,UNK,SE\t50 ') });
    expect(reading.warnings.map(({ code }) => code)).toEqual(
      expect.arrayContaining(['UNKNOWN_AGES_SKIPPED', 'RATES_DOUBTFUL']),
    );
  });

  it('give countries, and groups and variants only when asked', async () => {
    const all = await download([]);
    expect(countriesOf(all)).toEqual(['DEU', 'GRC', 'SWE']);
    expect(messagesOf(all, 'POPULATIONS_SKIPPED')).toEqual([expect.stringMatching(/^AND:/)]);
    expect(countriesOf(await download(['SE'], {}, true))).toEqual(['EU27_2020', 'SWE']);
    expect(countriesOf(await download(['fx', 'EU27_2020']))).toEqual(['EU27_2020', 'FX']);
  });

  it.each([
    [['KE'], {}, /no deaths and populations by single age for KE/],
    [['../x'], {}, /not a country's code/],
    [['SE'], { edit: (text) => text.slice(0, -12) }, /line 310: the row is cut off.*Nothing was stored/],
    [['SE'], { edit: (text) => text.replace('\t10 e', '\t-10') }, /"-10" is not a count/],
    [['SE'], { edit: (text) => text.replace('Y40', 'Y40-44') }, /does not know the key/],
    [['SE'], { edit: () => '<html>Maintenance</html>' }, /not a table by sex/],
    [['SE'], { statuses: ['PROCESSING', 'EXPIRED'] }, /ended as EXPIRED/],
  ])('are refused: %j %#', async (codes, behaviour, message) => {
    await expect(download(codes, behaviour)).rejects.toThrow(message);
  });
});

describe("Eurostat's API", () => {
  it('is polled while a request is queued, and not asked twice', async () => {
    const site = await startEurostatSite({ statuses: ['SUBMITTED', 'PROCESSING', 'AVAILABLE'] });
    const options = optionsFor(site);
    const selection = { codes: ['SE'], groups: false };
    expect(await downloadEurostat(selection, options)).toEqual(await download(['SE']));
    await downloadEurostat(selection, options);
    expect(site.requests).toHaveLength(2 * (1 + 3 + 1));
  });

  it('is asked country by country where all at once are too many', async () => {
    expect(byId(await download([], { refusesAll: true }))).toEqual(byId(await download([])));
  });
});
