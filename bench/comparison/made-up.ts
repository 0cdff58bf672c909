// 474 made-up populations, of the size of the UN's: 74 years of 101 ages.
import type { ReadPopulation } from '../../src/import/types.js';
import { RandomStream } from '../../src/math/random.js';
import { range, vector } from '../../src/math/vectors.js';
import { singleAgesTo } from '../../src/mortality/ages.js';
import type { Database } from '../../src/store/database.js';
import { saveImport } from '../../src/store/save-import.js';
import { madeUpPopulation } from '../world/made-up.js';

const COUNTRIES = 237;
const YEARS = range(1950, 2023);
const AGES = singleAgesTo(100);

/** Infant and old-age mortality that falls at the country's own rate, with Poisson deaths. */
function madeUp(number: number, sex: 'FEMALE' | 'MALE'): ReadPopulation {
  const random = new RandomStream(sex, { seed: 1, path: number });
  const [level, fall, births] = [
    1 + 3 * random.uniform(),
    0.008 + 0.012 * random.uniform(),
    1e4 * 100 ** random.uniform(),
  ];
  const hazard = (age: number): number =>
    0.05 * Math.exp(-2 * age) + 0.0008 + 1 / (1 + Math.exp(2.6 - 0.1 * (age - 80)));
  const exposures = YEARS.map(() => vector(AGES.length, (age) => births * Math.exp(-((age / 75) ** 5))));
  const deaths = exposures.map((row, t) => {
    const factor = level * Math.exp(-fall * t + 0.02 * random.normal());
    return row.map((exposure, age) => random.poisson(exposure * hazard(age) * factor ** (1 - age / 110)));
  });
  return madeUpPopulation(`C${number}`, null, { sex, years: YEARS, ages: AGES, deaths, exposures });
}

export async function saveMadeUp({ source }: Database): Promise<void> {
  const populations = range(1, COUNTRIES).flatMap((number) => [
    madeUp(number, 'FEMALE'),
    madeUp(number, 'MALE'),
  ]);
  await saveImport(source, { populations, warnings: [] }, { merge: false, dryRun: false });
}
