// npm run bench:grouped -- FOLDER
// Groups single ages by five years up to an open group, and holds each remedy's life expectancy against theirs.
import { Command } from 'commander';
import { mean } from '../src/math/vectors.js';
import { expectancyReader } from '../src/mortality/life-table/columns.js';
import type { PopulationData } from '../src/mortality/population.js';
import { prepareSeries } from '../src/mortality/series/prepare.js';
import type { Series, SeriesSettings } from '../src/mortality/series/series.js';
import { PLAIN_SETTINGS, printRow, readFolder, runCommand } from './hmd-samples.js';

const YEARS = [1970, 1995, 2013, 2019];
const OPEN_AGES = [75, 80, 85, 90];
const REMEDIES: Record<string, Partial<SeriesSettings>> = {
  'as it stands': {},
  closing: { maxAge: 110, closing: { law: 'KANNISTO', fitFrom: 80, replaceFrom: null } },
  SINGLE: { ageGroups: 'SINGLE' },
};

function oneYear(data: PopulationData, year: number, settings: Partial<SeriesSettings>): Series {
  const maxAge = settings.ageGroups === 'SINGLE' ? 100 : Math.min(100, data.ages[data.ages.length - 1].age);
  const extent = { from: year, to: year, minAge: 0, maxAge, openAge: true };
  return prepareSeries([{ data, female: null, male: null }], { ...PLAIN_SETTINGS, ...extent, ...settings });
}

const expectancyOf = (series: Series): number => expectancyReader(series)(series.rates[0]);

async function compare(folder: string): Promise<void> {
  const singles = (await readFolder(folder)).flatMap(({ data }) =>
    YEARS.filter((year) => data.years.includes(year)).map((year) => oneYear(data, year, {})),
  );
  console.log(
    `The mean absolute error of life expectancy at birth in ${singles.length} life tables, and the largest.\n`,
  );
  printRow(['open group', ...Object.keys(REMEDIES)]);
  for (const maxAge of OPEN_AGES) {
    const cells = Object.values(REMEDIES).map((remedy) => {
      const errors = singles.map((single) => {
        const grouped = oneYear(single, single.years[0], { ageGroups: 'ABRIDGED', maxAge });
        return Math.abs(expectancyOf(oneYear(grouped, single.years[0], remedy)) - expectancyOf(single));
      });
      return `${mean(errors).toFixed(2)} (${Math.max(...errors).toFixed(2)})`;
    });
    printRow([`${maxAge}+`, ...cells]);
  }
}

await runCommand(
  new Command('bench:grouped').argument('<folder>', 'files of the Human Mortality Database').action(compare),
);
