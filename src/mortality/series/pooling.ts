import { packedZeros } from '../../math/vectors.js';
import { type AgeGroup, sameAges } from '../ages.js';
import { columnBuilder, pooledRate } from '../life-table/columns.js';
import { completeAges } from '../life-table/complete.js';
import { type PopulationData, ratesFromCounts, type Surface } from '../population.js';
import { type CellPosition, describeCells } from '../warnings.js';
import { groupEnd, sharedAges } from './age-groups.js';
import { type Series, sliceYears } from './series.js';

export type Span = [start: number, end: number];

/** The positions in `fine` that make up each of `groups`. */
export function spansOf(fine: AgeGroup[], groups: AgeGroup[]): Span[] {
  let end = 0;
  return groups.map((group) => {
    const start = fine.findIndex(({ age }) => age === group.age);
    while (end < fine.length && fine[end].age < groupEnd(group)) end++;
    return [start, end];
  });
}

/** Where nobody was exposed, deaths that are not stated are none. Any other missing count makes the sum missing. */
export const deathsToAdd = (deaths: number, exposure: number): number =>
  Number.isNaN(deaths) && exposure === 0 ? 0 : deaths;

interface Counts {
  deaths: Surface;
  exposures: Surface;
}

function regroupCounts(
  { deaths, exposures }: Counts,
  spanAt: (t: number, x: number) => Span,
  groups: number,
): Counts {
  const pooled: Counts = {
    deaths: packedZeros(deaths.length, groups),
    exposures: packedZeros(deaths.length, groups),
  };
  deaths.forEach((row, t) => {
    const [died, exposed] = [pooled.deaths[t], pooled.exposures[t]];
    for (let x = 0; x < groups; x++) {
      const span = spanAt(t, x);
      const isSum = span[1] - span[0] > 1;
      for (let at = span[0]; at < span[1]; at++) {
        died[x] += isSum ? deathsToAdd(row[at], exposures[t][at]) : row[at];
        exposed[x] += exposures[t][at];
      }
    }
  });
  return pooled;
}

/** Adds up the deaths and exposures of populations that have them, on the same years. */
export function poolPopulations(
  populations: PopulationData[],
  ages: AgeGroup[] = sharedAges(populations.map((each) => each.ages)),
): PopulationData {
  const [first] = populations;
  if (populations.length === 1 && sameAges(first.ages, ages)) return first;
  const [deaths, exposures] = [0, 0].map(() => packedZeros(first.years.length, ages.length));
  for (const population of populations) {
    if (!population.deaths || !population.exposures)
      throw new Error('Only populations with counts can be pooled');
    const given = { deaths: population.deaths, exposures: population.exposures };
    const spans = sameAges(population.ages, ages) ? null : spansOf(population.ages, ages);
    const part = spans ? regroupCounts(given, (_, x) => spans[x], ages.length) : given;
    deaths.forEach((row, t) => {
      const [died, exposed] = [part.deaths[t], part.exposures[t]];
      for (let x = 0; x < row.length; x++) {
        row[x] += deathsToAdd(died[x], exposed[x]);
        exposures[t][x] += exposed[x];
      }
    });
  }
  const sex = populations.every((each) => each.sex === first.sex) ? first.sex : 'TOTAL';
  return { sex, years: first.years, ages, deaths, exposures, rates: ratesFromCounts(deaths, exposures) };
}

/**
 * Moves a series to coarser or fewer ages. A group's rate is its deaths over its exposure, or d/L of the life
 * table where there are only rates. An open group does without its very oldest ages where they are missing.
 */
export function regroupAges(series: Series, ages: AgeGroup[]): Series {
  if (sameAges(series.ages, ages)) return series;
  const spans = spansOf(series.ages, ages);
  const tableSpans = spansOf(completeAges(series.ages), ages);
  const shortened: CellPosition[] = [];
  const known = series.rates.map((row, t): Span => {
    const x = ages.length - 1;
    const [start, end] = spans[x];
    const reached =
      row.findLastIndex((rate, at) => at < end && (rate >= 0 || series.exposures?.[t][at] === 0)) + 1;
    if (ages[x].width !== null || reached <= start || reached === end) return spans[x];
    shortened.push([t, x]);
    return [start, reached];
  });
  const spanAt = (t: number, x: number): Span => (x === ages.length - 1 ? known[t] : spans[x]);

  const { deaths, exposures } = series;
  const counts = deaths && exposures && regroupCounts({ deaths, exposures }, spanAt, ages.length);
  const buildTable = columnBuilder(series);
  const rates = packedZeros(series.rates.length, ages.length);
  series.rates.forEach((row, t) => {
    let table: ReturnType<typeof buildTable> = null;
    const groupRate = (x: number): number => {
      const [start, end] = spanAt(t, x);
      const counted =
        counts && counts.exposures[t][x] > 0 ? counts.deaths[t][x] / counts.exposures[t][x] : NaN;
      if (!Number.isNaN(counted)) return counted;
      if (row.subarray(start, ages[x].width === null && !counts ? start + 1 : end).some(Number.isNaN))
        return NaN;
      table ??= buildTable(row);
      return table ? pooledRate(table, ...tableSpans[x]) : 0;
    };
    for (let x = 0; x < ages.length; x++) {
      const start = spans[x][0];
      rates[t][x] = tableSpans[x][1] - start === 1 ? row[start] : groupRate(x);
    }
  });

  const pooled = {
    ...series,
    ages,
    rates,
    deaths: counts && counts.deaths,
    exposures: counts && counts.exposures,
  };
  if (shortened.length === 0) return pooled;
  const message = `The open group lacks data for its oldest ages, and was pooled from the others: ${describeCells(shortened, pooled)}.`;
  return { ...pooled, warnings: [...series.warnings, { code: 'OLDEST_AGES_MISSING', message }] };
}

/** Both sexes together, on the years that they share. Null without counts, or without a shared year and age. */
export function sumOfSexes(
  female: PopulationData | null,
  male: PopulationData | null,
): PopulationData | null {
  if (!female?.exposures || !male?.exposures) return null;
  const years = female.years.filter((year) => male.years.includes(year));
  const ages = sharedAges([female.ages, male.ages]);
  if (years.length === 0 || ages.length === 0) return null;
  return poolPopulations(
    [female, male].map((data) => sliceYears(data, years[0], years[years.length - 1])),
    ages,
  );
}
