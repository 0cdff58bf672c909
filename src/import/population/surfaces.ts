import type { WarningCode } from '../../common/warning-codes.js';
import { type AgeGroup, ageSpan, sameAges } from '../../mortality/ages.js';
import {
  hasData,
  type PopulationData,
  ratesFromCounts,
  type Sex,
  type Surface,
} from '../../mortality/population.js';
import { describeYears } from '../../mortality/warnings.js';
import { distinctAges, groupEnd, groupKey, type Rows, type YearRow } from '../table/table.js';
import { addInto, allGroups, canAddInto, commonAges, finestAges, pickInto, topAge } from './age-grid.js';
import { probabilitiesFromSurvivors, ratesFromProbabilities } from './probabilities.js';

export type Remark = (code: WarningCode, remark: string) => void;

const ascending = (years: Iterable<number>): number[] =>
  [...new Set(years)].sort((left, right) => left - right);

/** Keeps the years that all the tables have. Those without a figure at either end of the span go too. */
function sharedYears(tables: Rows[], remark: Remark): { years: number[]; tables: Rows[] } | undefined {
  const given = ascending(tables.flatMap((rows) => [...rows.keys()]));
  const usable = given.filter((year) =>
    tables.every((rows) => rows.has(year) && hasData(rows.get(year)!.values)),
  );
  if (usable.length === 0) return undefined;
  const [first, last] = [usable[0], usable.at(-1)!];
  const years = Array.from({ length: last - first + 1 }, (_, t) => first + t);
  const dropped = given.filter((year) => year < first || year > last);
  const lack = tables.length > 1 ? 'lack deaths or exposures' : 'have no figures';
  if (dropped.length > 0)
    remark('YEARS_DROPPED', `the years ${describeYears(dropped)} ${lack}, and were left out.`);
  const isUsable = new Set(usable);
  const gaps = years.filter((year) => !isUsable.has(year));
  if (gaps.length > 0)
    remark('YEARS_MISSING', `the years ${describeYears(gaps)} ${lack}, and are kept as missing.`);
  return { years, tables: tables.map((rows) => new Map(usable.map((year) => [year, rows.get(year)!]))) };
}

function surfaceOf(
  rows: Rows,
  years: number[],
  ages: AgeGroup[],
  read: (row: YearRow) => Float64Array,
): Surface {
  return years.map((year) =>
    rows.has(year) ? read(rows.get(year)!) : new Float64Array(ages.length).fill(NaN),
  );
}

function countSurface(rows: Rows, years: number[], ages: AgeGroup[]): Surface {
  const top = topAge(rows);
  return surfaceOf(rows, years, ages, (row) => addInto(row, ages, top));
}

/** Says where the stored ages differ from those in the files. */
function remarkOnAges(tables: Rows[], ages: AgeGroup[], areCounts: boolean, remark: Remark): void {
  if (tables.every((rows) => distinctAges(rows).every((each) => sameAges(each, ages)))) return;
  const [first, end] = [ages[0].age, groupEnd(ages.at(-1)!)];
  const stored = new Set(ages.map(groupKey));
  const others = tables.flatMap(allGroups).filter((group) => !stored.has(groupKey(group)));
  const isOutside = (group: AgeGroup): boolean => group.age >= end || groupEnd(group) <= first;
  const span = `${ageSpan(ages)} in ${ages.length} groups`;
  if (others.some(isOutside))
    remark('AGES_DROPPED', `only the ages ${ageSpan(ages)} are in all tables, so the others were left out.`);
  if (others.some((group) => !isOutside(group))) {
    if (areCounts)
      remark(
        'AGES_POOLED',
        `the age groups differ between years or tables, so the counts were added up to the ages ${span}.`,
      );
    else
      remark(
        'AGES_DROPPED',
        `the age groups differ between years. Rates for other groups than the ages ${span} were left out.`,
      );
  }
  const covered = (row: YearRow): number =>
    row.ages.reduce(
      (sum, group) => sum + Math.max(0, Math.min(groupEnd(group), end, 999) - Math.max(group.age, first)),
      0,
    );
  const short = tables.flatMap((rows) =>
    [...rows].filter(([, row]) => covered(row) < Math.min(end, 999) - first),
  );
  if (short.length > 0) {
    const years = describeYears(ascending(short.map(([year]) => year)));
    remark('ROWS_MISSING', `some ages have no row in ${years}. Check that the file is complete.`);
  }
}

export function fromCounts(
  sex: Sex,
  given: [deaths: Rows, exposures: Rows],
  remark: Remark,
): PopulationData | undefined {
  const shared = sharedYears(given, remark);
  const ages = shared ? commonAges(shared.tables) : [];
  if (!shared || ages.length === 0) return undefined;
  remarkOnAges(shared.tables, ages, true, remark);
  // A year that has only one of the two counts keeps it.
  const [deaths, exposures] = given.map((rows) => countSurface(rows, shared.years, ages));
  return { sex, years: shared.years, ages, deaths, exposures, rates: ratesFromCounts(deaths, exposures) };
}

export function fromRates(sex: Sex, given: Rows, remark: Remark): PopulationData | undefined {
  const shared = sharedYears([given], remark);
  if (!shared) return undefined;
  const ages = finestAges(shared.tables[0]);
  remarkOnAges(shared.tables, ages, false, remark);
  const rates = surfaceOf(given, shared.years, ages, (row) => pickInto(row, ages));
  return { sex, years: shared.years, ages, rates, deaths: null, exposures: null };
}

export function fromProbabilities(sex: Sex, given: Rows, remark: Remark): PopulationData | undefined {
  const data = fromRates(sex, given, remark);
  remark(
    'RATES_DERIVED',
    'death probabilities were turned into central death rates. A last probability of 1 gives no rate.',
  );
  return data && { ...data, rates: data.rates.map((qx) => ratesFromProbabilities(qx, data.ages, sex)) };
}

export function fromSurvivors(sex: Sex, given: Rows, remark: Remark): PopulationData | undefined {
  const probabilities = new Map(
    [...given].map(([year, row]) => [year, probabilitiesFromSurvivors(row, year)]),
  );
  const data = fromProbabilities(
    sex,
    probabilities,
    (code, text) => code !== 'RATES_DERIVED' && remark(code, text),
  );
  remark('RATES_DERIVED', 'death rates were computed from the survivors. The last age gets no rate.');
  return data;
}

export function fromRatesAndExposures(
  sex: Sex,
  given: [rates: Rows, exposures: Rows],
  remark: Remark,
): PopulationData | undefined {
  const shared = sharedYears(given, remark);
  const ages = shared ? finestAges(shared.tables[0]) : [];
  if (!shared || !canAddInto(shared.tables[1], ages)) return undefined;
  remarkOnAges([shared.tables[0]], ages, false, remark);
  const exposures = countSurface(given[1], shared.years, ages);
  const stated = surfaceOf(given[0], shared.years, ages, (row) => pickInto(row, ages));
  const rates = stated.map((row, t) => row.map((rate, x) => (exposures[t][x] > 0 ? rate : NaN)));
  // The HMD gives no rate where nobody was exposed. Nobody died there, which matters when ages are pooled.
  const deaths = stated.map((row, t) =>
    row.map((rate, x) => (exposures[t][x] === 0 ? 0 : rate * exposures[t][x])),
  );
  remark('DEATHS_DERIVED', 'deaths were computed as rate times exposure.');
  return { sex, years: shared.years, ages, rates, deaths, exposures };
}
