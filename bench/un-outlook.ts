// ENSEMBLE's life expectancy in 2050, from the UN's rates, beside the UN's own forecast.
import type { ReadPopulation } from '../src/import/types.js';
import { mean, median } from '../src/math/vectors.js';
import { centralIndicator } from '../src/mortality/forecast/central.js';
import { indicatorValues, resolveIndicator } from '../src/mortality/life-table/indicator.js';
import type { UnCountry } from './accuracy-grids.js';
import { defaultForecasts, printRow, sampleWithin } from './hmd-samples.js';

const YEAR = 2050;
const LARGEST_GAPS = 10;
const EXTENT = { from: 1950, to: YEAR, minAge: 0, maxAge: 100, openAge: true };

interface Outlook {
  name: string;
  isLarge: boolean;
  latest: number;
  ours: number;
  theirs: number;
}

function outlooksOf(country: UnCountry, populations: ReadPopulation[]): Outlook[] {
  const samples = populations
    .filter((each) => each.country === country.iso3)
    .flatMap((each) => sampleWithin(each, EXTENT));
  if (samples.length === 0) return [];
  return defaultForecasts('ENSEMBLE', samples).map((model, i) => {
    const indicator = resolveIndicator({}, model.ages);
    const horizon = YEAR - model.lastYear;
    return {
      name: `${country.name}, ${model.sex.toLowerCase()}`,
      isLarge: country.thousands2024 > 1000,
      latest: indicatorValues(model, samples[i].rates.slice(-1), indicator)[0],
      ours: centralIndicator(model, horizon, indicator)[horizon - 1],
      theirs: model.sex === 'FEMALE' ? country.e0female2050 : country.e0male2050,
    };
  });
}

export function printUnOutlook(countries: UnCountry[], populations: ReadPopulation[]): void {
  const outlooks = countries.flatMap((country) => outlooksOf(country, populations));
  const gapOf = ({ ours, theirs }: Outlook): number => ours - theirs;
  const gaps = outlooks.map(gapOf);
  const sizes = gaps.map(Math.abs);
  console.log(
    `\nLife expectancy in ${YEAR}, ENSEMBLE less the UN, over ${gaps.length} populations: mean ${mean(gaps).toFixed(2)}, mean size ${mean(sizes).toFixed(2)}, median size ${median(sizes).toFixed(2)}.\n`,
  );
  printRow(['population', 'over a million', 'latest', 'ENSEMBLE', 'UN', 'gap']);
  printRow(['---', '---', '--:', '--:', '--:', '--:']);
  const largest = outlooks.sort((a, b) => Math.abs(gapOf(b)) - Math.abs(gapOf(a))).slice(0, LARGEST_GAPS);
  for (const each of largest) {
    const figures = [each.latest, each.ours, each.theirs, gapOf(each)].map((value) => value.toFixed(1));
    printRow([each.name, each.isLarge ? 'yes' : 'no', ...figures]);
  }
}
