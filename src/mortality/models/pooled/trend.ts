// The central forecast of POOLED_TREND. A pace is a yearly fall in ln m.
import { addScaled, columnMeans, dot, range, sum, vector } from '../../../math/vectors.js';
import type { AgeGroup } from '../../ages.js';
import type { Surface } from '../../population.js';
import { type AgeKernel, ageKernel, agePoints, interpolate } from './age-weights.js';
import { type Year, YEARS_READ } from './history.js';
import { DEFAULT_ASSUMPTIONS, TREND } from './tuning.js';

/** From this age on, a generation takes its departure from the long-term pace along as it ages. */
const ADULT_AGE = 15;
/** Keeps the jump-off near the fitted line at ages with next to no deaths. */
const STEADYING_DEATHS = 5;
const YEARS_OF_SIZE = 5;

/** One population's trend, by age. */
export interface Trend {
  /** The last year that it learned from, which is that of `jumpOff`. */
  year: number;
  points: Float64Array;
  /** The first age of the open group, where there is one. */
  openAge: number | null;
  /** ln m. */
  jumpOff: Float64Array;
  ownPace: Float64Array;
  groupPace: Float64Array;
  /** The weight, 0 to 1, of its own pace against the group's. */
  credibility: Float64Array;
}

const longTermPace = (age: number): number => interpolate(TREND.longTerm.ages, TREND.longTerm.paces, age);

export const startingPace = ({ ownPace, groupPace, credibility }: Omit<Trend, 'jumpOff'>): Float64Array =>
  groupPace.map((pace, x) => pace + credibility[x] * (ownPace[x] - pace));

/**
 * The weighted mean of the yearly falls. The very last weigh less, since one year's level is partly chance. The
 * years that a short series lacks count as having had the long-term pace.
 */
function recentPace(history: Year[], points: Float64Array): Float64Array {
  const last = history[history.length - 1].year;
  const weightOf = (year: number): number =>
    Math.exp((year - last) / TREND.memory) * (1 - 0.5 ** (last - year + 1));
  let total = sum(range(last - YEARS_READ, history[0].year).map(weightOf));
  const falls = points.map((age) => total * longTermPace(age));
  for (let i = 1; i < history.length; i++) {
    // The change over a gap is spread evenly over its years.
    const years = range(history[i - 1].year + 1, history[i].year);
    const weight = sum(years.map(weightOf));
    addScaled(falls, weight / years.length, history[i - 1].logRates);
    addScaled(falls, -weight / years.length, history[i].logRates);
    total += weight;
  }
  return falls.map((fall) => fall / total);
}

function credibilityOf(history: Year[], ages: AgeGroup[], kernel: AgeKernel): Float64Array {
  const deaths = kernel.total(columnMeans(history.slice(-YEARS_OF_SIZE).map((each) => each.deaths)));
  const widths = kernel.total(vector(ages.length, (x) => ages[x].width ?? 1));
  return deaths.map((count, x) => count / (count + TREND.credibleDeaths * widths[x]));
}

/**
 * The age pattern comes from many years, each carried forward at `pace`. It is then scaled, around each age, to
 * the deaths of the last two years or so. Counts serve there since smoothed logs run high where zeros are common.
 */
function jumpOffOf(history: Year[], pace: Float64Array, kernel: AgeKernel): Float64Array {
  const lags = history.map(({ year }) => history[history.length - 1].year - year);
  const weights = lags.map((lag) => Math.exp(-lag / TREND.memory));
  const total = sum(weights);
  const line = pace.map((fall) => (-fall * dot(weights, lags)) / total);
  history.forEach(({ logRates }, i) => addScaled(line, weights[i] / total, logRates));

  const [observed, expected] = [new Float64Array(pace.length), new Float64Array(pace.length)];
  history.forEach(({ deaths, exposures }, i) => {
    if (lags[i] > TREND.memory) return;
    const weight = Math.exp(-lags[i]);
    addScaled(observed, weight, deaths);
    for (let x = 0; x < line.length; x++)
      expected[x] += weight * exposures[x] * Math.exp(line[x] + lags[i] * pace[x]);
  });
  const [above, below] = [kernel.total(observed), kernel.total(expected)];
  return line.map(
    (level, x) => level + Math.log((above[x] + STEADYING_DEATHS) / (below[x] + STEADYING_DEATHS)),
  );
}

/** One trend for each of a group's histories. */
export function fitTrends(histories: Year[][], ages: AgeGroup[]): Trend[] {
  const points = agePoints(ages);
  const openAge = ages.find(({ width }) => width === null)?.age ?? null;
  const kernel = ageKernel(ages, TREND.bandwidth);
  const members = histories.map((history) => ({
    year: history[history.length - 1].year,
    ownPace: kernel.average(recentPace(history, points)),
    credibility: credibilityOf(history, ages, kernel),
  }));
  // The long-term pace counts as one more member, which steadies a group that is small or has few deaths.
  const groupPace = points.map(
    (age, x) =>
      members.reduce((total, each) => total + each.credibility[x] * each.ownPace[x], longTermPace(age)) /
      members.reduce((total, each) => total + each.credibility[x], 1),
  );
  return members.map((member, i) => {
    const paces = { ...member, points, openAge, groupPace };
    return { ...paces, jumpOff: jumpOffOf(histories[i], startingPace(paces), kernel) };
  });
}

/** ln m in the `horizon` years after `lastYear`. */
export function projectTrend(
  trend: Trend,
  lastYear: number,
  horizon: number,
  longTermImprovement: number = DEFAULT_ASSUMPTIONS.longTermImprovement,
): Surface {
  const scale = longTermImprovement / DEFAULT_ASSUMPTIONS.longTermImprovement;
  const { points, openAge, groupPace } = trend;
  const longTerm = points.map((age) => scale * longTermPace(age));
  const ofGroup = groupPace.map((pace, x) => pace - longTerm[x]);
  const ofOwn = startingPace(trend).map((pace, x) => pace - groupPace[x]);
  const level = trend.jumpOff.slice();
  const top = level.length - 1;
  const rows = range(1, lastYear + horizon - trend.year).map((ahead) => {
    const [groupLeft, ownLeft] = [TREND.groupFade ** ahead, TREND.ownFade ** ahead];
    const departures = vector(level.length, (x) => groupLeft * ofGroup[x] + ownLeft * ofOwn[x]);
    // The open group's people die 1/m years into it. As that age rises their pace slows, or 85+ would live for ever.
    if (openAge !== null) longTerm[top] = scale * longTermPace(openAge + Math.exp(-level[top]));
    for (let x = 0; x < level.length; x++) {
      const ageAtJumpOff = Math.max(Math.min(points[x], ADULT_AGE), points[x] - ahead);
      level[x] -= longTerm[x] + interpolate(points, departures, ageAtJumpOff);
    }
    return level.slice();
  });
  return rows.slice(lastYear - trend.year);
}
