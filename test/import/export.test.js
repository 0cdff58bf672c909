import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hmdFiles } from '../../src/export/hmd-text.js';
import { tidyCsv } from '../../src/export/tidy-csv.js';
import { readPopulations } from '../../src/import/index.js';
import { ratesFromCounts, SEXES } from '../../src/mortality/population.js';
import { DEATHS, EXPOSURES, file } from './support.js';

const FORMATS = {
  'tidy CSV': (populations) => [file('out.csv', tidyCsv(populations))],
  'HMD text': (populations) => hmdFiles(populations).map(({ name, text }) => file(name, text)),
};

const AWKWARD = [
  '=1+1',
  "'=1",
  '@a',
  '-',
  'Total',
  'NA',
  'a,"b"; c',
  'males',
  'x, Births (1-year)',
  'Year Age Female',
  '1,5',
  '[[',
  'é %41+ 名',
];
const text = fc.oneof(
  fc.constantFrom(...AWKWARD),
  fc.string({ minLength: 1 }).map((each) => each.trim() || 'a'),
);
const figure = (min, max) =>
  fc.oneof(
    fc.double({ min, max, noNaN: true }),
    fc.integer({ min: min * 1000, max: max * 1000 }).map((each) => each / 1000),
    fc.constantFrom(0, NaN),
  );

const population = fc
  .record({
    country: fc.constantFrom('DNK', 'UK', 'DENMARK', 'A.B-1', '7'),
    name: fc.option(text),
    stratum: fc.option(text),
    source: text,
    sex: fc.constantFrom(...SEXES),
    firstAge: fc.constantFrom(0, 60),
    widths: fc.constantFrom([1], [1, 1, 1], [1, 1, null], [1, 4, 5, 5], [5, 5, null], [1, 1, 5], [null]),
    yearCount: fc.integer({ min: 1, max: 12 }),
    hasCounts: fc.boolean(),
    cells: fc.infiniteStream(fc.tuple(figure(0, 1), figure(1, 900))),
  })
  .map(({ sex, firstAge, widths, yearCount, hasCounts, cells, ...labels }) => {
    const ages = widths.map((width, x) => ({
      age: widths.slice(0, x).reduce((sum, each) => sum + each, firstAge),
      width,
    }));
    const years = Array.from({ length: yearCount }, (_, t) => 1990 + t);
    // Stored data have a figure in their first and last year.
    const grid = years.map((_, t) =>
      ages.map((_, x) => (x === 0 && t % (yearCount - 1 || 1) === 0 ? [0.5, 2] : cells.next().value)),
    );
    const [first, second] = [0, 1].map((part) =>
      grid.map((row) => Float64Array.from(row, (cell) => cell[part])),
    );
    const surfaces = hasCounts
      ? { deaths: first, exposures: second, rates: ratesFromCounts(first, second) }
      : { deaths: null, exposures: null, rates: first };
    return { ...labels, data: { sex, years, ages, ...surfaces } };
  });

const essence = ({ country, stratum, data }) =>
  JSON.stringify([
    country,
    stratum,
    data.sex,
    data.years,
    data.ages,
    data.deaths,
    data.exposures,
    data.rates,
  ]);

describe.each(Object.entries(FORMATS))('an export as %s', (_, write) => {
  it('is imported again to the last bit', async () => {
    const populations = fc.uniqueArray(population, {
      minLength: 1,
      maxLength: 3,
      selector: ({ country, stratum, data }) => `${country} ${data.sex} ${stratum}`,
    });
    await fc.assert(
      fc.asyncProperty(populations, async (stored) => {
        const { populations: again } = await readPopulations(write(stored), {});
        expect(again.map(essence).sort()).toEqual(stored.map(essence).sort());
      }),
      { seed: 7, numRuns: Number(process.env.RUNS ?? 50) },
    );
  });
});

describe('exports', () => {
  const sweden = async (overrides) =>
    (await readPopulations([file('d.txt', DEATHS), file('e.txt', EXPOSURES)], overrides)).populations;

  it("keep a user's text from running as a formula", async () => {
    const csv = tidyCsv(await sweden({ name: '=cmd()', stratum: '+1;=2', sex: 'FEMALE' }));
    expect(csv.split('\n').slice(0, 2)).toEqual([
      'country_code,country,year,age,sex,stratum,deaths,exposure,rate',
      `SWE,'=cmd(),2000,0,female,"'+1;=2",10,1000,0.01`,
    ]);
  });

  it('in HMD text have two lines to skip and then five columns, with the sexes side by side', async () => {
    const files = hmdFiles(await sweden({}));
    expect(files.map(({ name }) => name)).toEqual([
      'SWE.Deaths_1x1.txt',
      'SWE.Exposures_1x1.txt',
      'SWE.Mx_1x1.txt',
    ]);
    const rows = files[0].text
      .split('\n')
      .slice(2, 6)
      .map((row) => row.trim().split(/ +/).join(' '));
    expect(rows).toEqual([
      'Year Age Female Male Total',
      '2000 0 10 12 22',
      '2000 1 2 3 5',
      '2000 2+ 50 60 110',
    ]);
  });

  it('never put a stratum into a path', async () => {
    expect(hmdFiles(await sweden({ stratum: '../a/b', sex: 'MALE' }))[0].name).toBe(
      'SWE.Deaths_1x1.male-a-b.txt',
    );
  });
});
