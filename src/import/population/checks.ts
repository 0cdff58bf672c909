// Checks of a whole import, for the kinds of misreading that leave every single figure believable.
import { indicatorValues, resolveIndicator } from '../../mortality/life-table/indicator.js';
import { hasData, type PopulationData, type Sex } from '../../mortality/population.js';
import { describeYears } from '../../mortality/warnings.js';
import type { Notes } from '../notes.js';
import type { Bundle } from './identity.js';

/** A table that ends younger says too little about the length of life. */
const LOWEST_LAST_AGE = 60;
/** Without an open group, a life table is carried on from its last ten ages. */
const FEWEST_AGES_TO_EXTEND = 10;
/** With fewer person-years, one year's life expectancy is mostly chance. */
const FEWEST_EXPOSED = 100_000;

export interface LifeExpectancy {
  year: number;
  /** The first age of the data. */
  age: number;
  value: number;
}

/** In those of the years with data that `pick` chooses. */
export function lifeExpectancies(
  data: PopulationData,
  pick: (positions: number[]) => number[],
): LifeExpectancy[] {
  const { ages, sex, years, rates } = data;
  const last = ages.at(-1)!;
  if (last.age < LOWEST_LAST_AGE || (last.width !== null && ages.length < FEWEST_AGES_TO_EXTEND)) return [];
  const positions = [...new Set(pick(years.flatMap((_, t) => (hasData(rates[t]) ? [t] : []))))];
  const shape = { ages, sex, infantRule: 'COALE_DEMENY', separation: 'GRADED' } as const;
  const values = indicatorValues(
    shape,
    positions.map((t) => rates[t]),
    resolveIndicator({}, ages),
  );
  return positions
    .map((t, at) => ({ year: years[t], age: ages[0].age, value: values[at] }))
    .filter(({ value }) => Number.isFinite(value));
}

export const firstAndLast = (positions: number[]): number[] => [
  ...positions.slice(0, 1),
  ...positions.slice(-1),
];

/**
 * At birth, no population has usually lived less than 20 years or more than 95. In one year of famine or
 * genocide it has fallen to about 7. The bounds shrink with the years that are left at a later age.
 */
function bounds(age: number, isOneYear: boolean): [number, number] {
  const lowest = Math.max(0, 100 - age) * (isOneYear ? 0.05 : age < 50 ? 0.2 : 0.1);
  return [lowest, Math.max((isOneYear ? 100 : 95) - age, isOneYear ? 20 : 15)];
}

/** Nine months' deaths against a whole year's people raise life expectancy at birth by about three years. */
const LARGEST_LAST_RISE = { years: 2, perYearBetween: 0.5 };
const YEARS_BEFORE_LAST = 5;

function checkLastYear(id: string, all: LifeExpectancy[], notes: Notes): void {
  const [last, before] = [all[all.length - 1], all.slice(-YEARS_BEFORE_LAST - 1, -1)];
  if (before.length === 0) return;
  const rise = last.value - Math.max(...before.map(({ value }) => value));
  const between = last.year - before[before.length - 1].year - 1;
  if (rise <= LARGEST_LAST_RISE.years + LARGEST_LAST_RISE.perYearBetween * between) return;
  notes.add(
    'RATES_DOUBTFUL',
    id,
    `life expectancy in ${last.year} is ${rise.toFixed(1)} years above that of any recent year. If that year's deaths are incomplete, leave it out.`,
  );
}

export function checkLifeExpectancy({ id, tables }: Bundle, data: PopulationData, notes: Notes): void {
  // One of the HMD's files is read in one way throughout. A workbook's sheets each have their own.
  const areHmdFiles = tables.every(({ isHmd }) => isHmd);
  const all = lifeExpectancies(data, areHmdFiles ? firstAndLast : (positions) => positions);
  const isOutside = ({ age, value }: LifeExpectancy, isOneYear: boolean): boolean => {
    const [lowest, highest] = bounds(age, isOneYear);
    return value < lowest || value > highest;
  };
  const isLarge = ({ year }: LifeExpectancy): boolean =>
    !data.exposures ||
    data.exposures[year - data.years[0]].reduce((sum, each) => sum + (each || 0), 0) >= FEWEST_EXPOSED;
  if (!areHmdFiles && all.slice(-1).some(isLarge)) checkLastYear(id, all, notes);
  const unusual = all.filter((each) => isOutside(each, false));
  const wrong =
    2 * unusual.length > all.length ? unusual : all.filter((each) => isOutside(each, true) && isLarge(each));
  if (wrong.length === 0) return;
  const [{ age, year, value }] = wrong;
  const others =
    wrong.length > 1 ? ` The years ${describeYears(wrong.map((each) => each.year))} are all like it.` : '';
  notes.add(
    'IMPLAUSIBLE_LIFE_EXPECTANCY',
    id,
    `life expectancy at age ${age} is ${value.toFixed(1)} in ${year}, which is hard to believe.${others} Check the unit and the quantity of each column.`,
  );
}

/** `unread` has, for each file, the sexes in headings that were not understood. */
export function checkSexes(
  bundles: Bundle[],
  stored: Bundle[],
  unread: Map<string, Sex[]>,
  notes: Notes,
): void {
  const placeOf = ({ country, stratum }: Bundle): string => `${country}:${stratum ?? ''}`;
  const sexesAt = new Map<string, Sex[]>();
  for (const bundle of stored)
    sexesAt.set(placeOf(bundle), [...(sexesAt.get(placeOf(bundle)) ?? []), bundle.sex]);
  for (const bundle of bundles) {
    const sexes = sexesAt.get(placeOf(bundle));
    for (const { file, sex: own } of sexes ? bundle.tables : []) {
      // A total is made from its sexes.
      for (const sex of [own ?? 'TOTAL', ...(unread.get(file) ?? [])].filter(
        (each) => each !== 'TOTAL' && !sexes!.includes(each),
      ))
        notes.add('SEX_NOT_STORED', file, `it has figures for ${sex}, and no such population was stored.`);
    }
  }
}
