import { describe, expect, it } from 'vitest';
import { file, lines, read, readTable, refusalOf } from './support.js';

describe('a unit', () => {
  it.each([
    ['rate (%)', 0.005],
    ['Rate in percent', 0.005],
    ['mx (‰)', 0.0005],
    ['rate per 100', 0.005],
    ['Deaths per 1,000 population', 0.0005],
    ['rate_per_100000', 0.000005],
    ['rate per 100k', 0.000005],
  ])('in the heading %s is applied, with a warning', async (heading, rate) => {
    const { first, codes } = await readTable(`year;age;sex;${heading}\n2000;20;m;0.5\n`);
    expect([first.rates, codes]).toEqual([[[rate]], ['FIGURES_SCALED']]);
  });

  it.each(['(thousands)', 'in thousands', "('000)", '(000s)', 'x 1,000'])(
    'of thousands is applied to a column headed "exposure %s"',
    async (unit) => {
      const { first } = await readTable(`year;age;deaths;exposure ${unit}\n2000;20;3;60.5\n`);
      expect([first.deaths, first.exposures]).toEqual([[[3]], [[60_500]]]);
    },
  );

  it('of thousands in any line of the title is applied to the one thing that the table holds', async () => {
    const people = lines('Mid-year population', 'Unit: thousands', 'age,2000', '20,60.5');
    const files = [file('d.csv', 'year,age,deaths\n2000,20,3\n'), file('p.csv', people)];
    const { first, codes } = await read(files, { country: 'X' });
    expect(first.exposures).toEqual([[60_500]]);
    expect(codes).toContain('FIGURES_SCALED');
  });

  it("of thousands is known of the UN's counts", async () => {
    const { first } = await readTable(
      'LocID,Variant,Time,AgeGrp,DeathMale,PopMale\n392,Medium,2000,0,2.5,600\n',
    );
    expect([first.deaths, first.exposures]).toEqual([[[2500]], [[600_000]]]);
  });

  it.each(['Rounded to the nearest thousand', 'A cohort of thousands of nurses', 'With 95% intervals'])(
    'is not seen in the title "%s"',
    async (title) => {
      const counts = await readTable(`${title}\nyear,age,deaths,exposure\n2000,20,3,6000\n`);
      const rates = await readTable(`${title}\nyear,age,rate\n2000,20,0.0005\n`);
      expect([counts.first.exposures, rates.first.rates]).toEqual([[[6000]], [[0.0005]]]);
    },
  );

  it("in a life table's title is its radix", async () => {
    const { first } = await readTable('Life table per 100000 born\nyear,age,mx,lx\n2000,0,0.004,100000\n');
    expect(first.rates).toEqual([[0.004]]);
  });

  it.each([
    ['Mortality, with migrants per 1,000\nyear,age,rate\n2000,5,0.2\n', /Give the layout's scale/],
    ['In thousands\nyear,age,deaths,population\n2000,5,2,60\n', /Say which in their headings/],
    ['year,age,unit,deaths,population\n2000,5,THS,2,60\n', /line 2: the unit is "THS"/],
    ['year,age,deaths,population (%)\n2000,5,2,60\n', /"population \(%\)" was not used/],
    ['year,age,rate (thousands)\n2000,5,0.2\n', /does not suit/],
  ])('that leaves doubt is refused: %j', async (text, message) => {
    expect(await refusalOf(readTable(text))).toMatch(message);
  });

  it('that is not stated is suspected from the rates of the young', async () => {
    const codesOf = async (rate) => (await readTable(`year,age,sex,rate\n2000,20,m,${rate}\n`)).codes;
    expect([await codesOf(0.5), await codesOf(0.0005)]).toEqual([['RATES_DOUBTFUL'], []]);
  });
});
