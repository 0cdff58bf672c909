// The grids of `npm run bench:accuracy`, and the split of their countries. The pooled methods' constants were tuned
// on the tuning countries alone, and the others were scored only afterwards.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { readPopulations } from '../src/import/index.js';
import type { ReadPopulation } from '../src/import/types.js';
import { range } from '../src/math/vectors.js';

export interface Grid {
  name: string;
  tuning: string[];
  heldOut: string[];
  from: number;
  /** The last year that is scored. */
  to: number;
  openAge: number;
  jumpOffs: number[];
  horizon: number;
}

const codes = (list: string): string[] => list.split(' ');

export const everyNth = (first: number, last: number, step: number): number[] =>
  range(first, last).filter((year) => (year - first) % step === 0);

const BEFORE_PANDEMIC = { from: 1960, to: 2019, openAge: 95, jumpOffs: everyNth(1984, 2004, 5), horizon: 15 };

export const HMD_GRIDS: Grid[] = [
  {
    ...BEFORE_PANDEMIC,
    name: 'standard',
    tuning: codes('AUS BEL CHE CZE DNK GBRTENW HUN JPN NOR PRT USA'),
    heldOut: codes('AUT CAN ESP FIN FRATNP IRL ITA NLD POL SWE'),
  },
  { ...BEFORE_PANDEMIC, name: 'small', tuning: codes('EST LUX'), heldOut: codes('ISL LVA') },
  {
    ...BEFORE_PANDEMIC,
    name: 'east',
    tuning: codes('BGR CZE HUN LTU UKR'),
    heldOut: codes('BLR POL RUS SVK'),
  },
];

export const PANDEMIC_GRID: Grid = {
  ...BEFORE_PANDEMIC,
  name: 'pandemic',
  tuning: codes('CHE DNK JPN LTU USA'),
  heldOut: codes('ESP NLD POL SWE'),
  to: 2024,
  jumpOffs: range(2020, 2023),
  horizon: 4,
};

export interface UnCountry {
  iso3: string;
  name: string;
  thousands2024: number;
  e0female2050: number;
  e0male2050: number;
}

/** From a folder with the UN's `five-year-rates.csv.gz` and `countries.csv`. */
export async function readUn(
  folder: string,
): Promise<{ countries: UnCountry[]; populations: ReadPopulation[] }> {
  const name = 'five-year-rates.csv.gz';
  const { populations } = await readPopulations([{ name, bytes: readFileSync(join(folder, name)) }], {});
  return {
    countries: parse<UnCountry>(readFileSync(join(folder, 'countries.csv')), { columns: true, cast: true }),
    populations: populations.filter(({ data }) => data.sex !== 'TOTAL'),
  };
}

/** The countries of over a million people. Every second one is for tuning, unless another grid holds it out. */
export function unGrid(countries: UnCountry[]): Grid {
  const large = countries.filter(({ thousands2024 }) => thousands2024 > 1000).map(({ iso3 }) => iso3);
  const heldOutElsewhere = HMD_GRIDS.flatMap(({ heldOut }) => heldOut.map((code) => code.slice(0, 3)));
  const tuning = large.sort().filter((code, i) => i % 2 === 0 && !heldOutElsewhere.includes(code));
  const heldOut = large.filter((code) => !tuning.includes(code));
  // A period of five years stands at its middle year: 1990-1995 at 1992.
  const jumpOffs = everyNth(1992, 2007, 5);
  return { ...BEFORE_PANDEMIC, name: 'un', tuning, heldOut, from: 1950, openAge: 100, jumpOffs };
}
