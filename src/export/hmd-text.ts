import { ageLabel, hasSingleAges } from '../mortality/ages.js';
import { SEXES } from '../mortality/population.js';
import { exportMark } from '../import/formats/hmd.js';
import { guardFormula, plainWords } from '../import/text.js';
import type { ReadPopulation } from '../import/types.js';

export interface TextFile {
  name: string;
  text: string;
}

const KINDS = [
  { surface: 'deaths', file: 'Deaths', title: 'Deaths' },
  { surface: 'exposures', file: 'Exposures', title: 'Exposure to risk' },
  { surface: 'rates', file: 'Mx', title: 'Death rates' },
] as const;
const LONGEST_SUFFIX = 60;

const alignedRow = (cells: (string | number)[]): string =>
  cells.map((cell, column) => `  ${String(cell).padStart(column < 2 ? 7 : 20)}`).join('');

/** The sexes that can stand side by side in one file. */
function sharingFiles(populations: ReadPopulation[]): ReadPopulation[][] {
  const groups = new Map<string, ReadPopulation[]>();
  for (const population of populations) {
    const { country, stratum, data } = population;
    const key = JSON.stringify([country, stratum, data.years, data.ages, data.deaths === null]);
    groups.set(key, [...(groups.get(key) ?? []), population]);
  }
  return [...groups.values()];
}

function fileText(group: ReadPopulation[], kind: (typeof KINDS)[number], grid: string): string {
  const [{ country, name, stratum, source, data }] = group;
  const surfaces = SEXES.map((sex) => group.find((each) => each.data.sex === sex)?.data[kind.surface]);
  const rows = data.years.flatMap((year, t) =>
    data.ages.map((ages, x) => {
      const figures = surfaces.map((surface) => surface?.[t][x] ?? NaN);
      return alignedRow([
        year,
        ageLabel(ages),
        ...figures.map((figure) => (Number.isNaN(figure) ? '.' : figure)),
      ]);
    }),
  );
  const title = `${guardFormula(name ?? country)}, ${kind.title} (period ${grid}), \t${exportMark(country, stratum)}`;
  return [
    title,
    `Source: ${source}`,
    alignedRow(['Year', 'Age', 'Female', 'Male', 'Total']),
    ...rows,
    '',
  ].join('\n');
}

/** Files in the HMD's layout: two lines to skip, then Year, Age, Female, Male and Total, with "." for missing. */
export function hmdFiles(populations: ReadPopulation[]): TextFile[] {
  const taken = new Set<string>();
  return sharingFiles(populations).flatMap((group) => {
    const [{ country, stratum, data }] = group;
    const grid = hasSingleAges(data.ages) ? '1x1' : '5x1';
    const words = plainWords(`${group.length === 1 ? data.sex : ''} ${stratum ?? ''}`);
    const stem = words.replaceAll(' ', '-').slice(0, LONGEST_SUFFIX);
    let suffix = stem;
    for (let copy = 2; taken.has(`${country} ${suffix}`); copy++) suffix = `${stem}${copy}`;
    taken.add(`${country} ${suffix}`);
    return KINDS.filter(({ surface }) => data[surface]).map((kind) => ({
      name: [country, `${kind.file}_${grid}`, suffix, 'txt'].filter(Boolean).join('.'),
      text: fileText(group, kind, grid),
    }));
  });
}
