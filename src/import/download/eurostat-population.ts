// One population from Eurostat's counts. The exposure of year t at age x is the mean of two Januaries:
//   E(x, t) = (P(x, t) + P(x, t + 1)) / 2
// The open age group begins at an age that differs by year, so all years are pooled at the lowest of them.
import { range, sum } from '../../math/vectors.js';
import { singleAgesTo } from '../../mortality/ages.js';
import { type PopulationData, ratesFromCounts, type Sex } from '../../mortality/population.js';
import type { WarningCode } from '../../common/warning-codes.js';
import type { AgeCounts } from './eurostat-file.js';

/** An early year that is open at 70 would cost all the others their ages above 70, so it is left out instead. */
const LOWEST_OPEN_AGE = 80;
/** The share by which the ages may miss Eurostat's own total without a warning. */
const TOTAL_TOLERANCE = 0.01;
/** Fewer of unknown age than this share change no figure that is shown. */
const NOTABLE_UNKNOWN_SHARE = 0.001;

const givenSum = ({ singles, open = 0, unknown = 0 }: AgeCounts): number =>
  sum(singles.filter((count) => count !== undefined)) + open + unknown;

/** By age, the open group last. The total tells what an absent figure is, where it can. */
function byAge(counts: AgeCounts): number[] {
  const rest = (counts.total ?? NaN) - givenSum(counts);
  const singles = Array.from(counts.singles, (count) => count ?? (rest === 0 ? 0 : NaN));
  return [...singles, counts.open ?? (rest >= 0 && !singles.includes(NaN) ? rest : NaN)];
}

/** Deaths, and the populations on 1 January of this year and the next. */
type Year = { year: number; counts: [deaths: AgeCounts, start: AgeCounts, end: AgeCounts] };

/** The highest age at which these counts can be pooled. Nobody is in an empty open group, so it sets no limit. */
const openAgeOf = (counts: AgeCounts): number =>
  byAge(counts).at(-1) === 0 ? Infinity : counts.singles.length;

const lowestOpenAge = (years: Year[]): number =>
  Math.min(...years.flatMap(({ counts }) => counts.map(openAgeOf)));

function pooledAt(openAge: number, counts: AgeCounts): Float64Array {
  const values = byAge(counts);
  return Float64Array.from({ length: openAge + 1 }, (_, age) =>
    age < openAge ? (values[age] ?? 0) : sum(values.slice(age)),
  );
}

export type OnWarning = (code: WarningCode, remark: string) => void;

function warnOfCounts(counts: AgeCounts[], warn: OnWarning): void {
  if (counts.some((each) => (each.unknown ?? 0) > NOTABLE_UNKNOWN_SHARE * givenSum(each))) {
    warn(
      'UNKNOWN_AGES_SKIPPED',
      'in some years over 0.1% of the deaths or of the people are of unknown age, and were left out.',
    );
  }
  if (
    counts.some(
      (each) =>
        each.total !== undefined && Math.abs(each.total - givenSum(each)) > TOTAL_TOLERANCE * each.total,
    )
  ) {
    warn('RATES_DOUBTFUL', "in some years the ages miss Eurostat's own total by over 1%. They were kept.");
  }
}

/** Undefined where no year has deaths and both its Januaries by single age. */
export function eurostatPopulation(
  sex: Sex,
  deathsByYear: Map<number, AgeCounts>,
  januaries: Map<number, AgeCounts>,
  warn: OnWarning,
): PopulationData | undefined {
  const withDeaths = [...deathsByYear.keys()]
    .filter((year) => deathsByYear.get(year)!.singles.length > 0)
    .sort((a, b) => a - b);
  const complete = withDeaths.flatMap((year): Year[] => {
    const [start, end] = [januaries.get(year), januaries.get(year + 1)];
    return start?.singles.length && end?.singles.length
      ? [{ year, counts: [deathsByYear.get(year)!, start, end] }]
      : [];
  });
  if (complete.length === 0) return undefined;
  if (complete.length < withDeaths.length) {
    warn(
      'YEARS_DROPPED',
      'years that lack the population by age on their own 1 January or the next were left out.',
    );
  }
  const floor = Math.min(LOWEST_OPEN_AGE, Math.max(...complete.map((year) => lowestOpenAge([year]))));
  const kept = complete.filter((year) => lowestOpenAge([year]) >= floor);
  if (kept.length < complete.length)
    warn('YEARS_DROPPED', `years whose single ages stop below ${floor} were left out.`);

  const allCounts = kept.flatMap(({ counts }) => counts);
  const highestAge = Math.max(...allCounts.map(({ singles }) => singles.length));
  const openAge = Math.min(lowestOpenAge(kept), highestAge);
  if (openAge < highestAge)
    warn('AGES_POOLED', `ages from ${openAge} were pooled, since some years give them only as one group.`);
  warnOfCounts(allCounts, warn);

  const years = range(kept[0].year, kept.at(-1)!.year);
  const missing = new Float64Array(openAge + 1).fill(NaN);
  const rows = years.map(
    (year) =>
      kept.find((each) => each.year === year)?.counts.map((counts) => pooledAt(openAge, counts)) ?? [
        missing,
        missing,
        missing,
      ],
  );
  const deaths = rows.map(([died]) => died);
  const exposures = rows.map(([, start, end]) => start.map((people, age) => (people + end[age]) / 2));
  return {
    sex,
    years,
    ages: singleAgesTo(openAge),
    deaths,
    exposures,
    rates: ratesFromCounts(deaths, exposures),
  };
}
