import type { AgeGroup } from '../ages.js';
import { isUnusable } from '../life-table/complete.js';
import { findingReader, findingWarnings } from '../life-table/reliability.js';
import { extensionWarnings } from '../life-table/table.js';
import { hasData, type PopulationData } from '../population.js';
import { type CellPosition, describeCells, describeYears, plural, type Warning } from '../warnings.js';
import { selectAges } from './age-groups.js';
import { closeOldAges } from './closing.js';
import { fillRates } from './fill.js';
import { dropOutliers } from './outliers.js';
import { poolYears } from './pool-years.js';
import { poolPopulations, regroupAges } from './pooling.js';
import { type Series, type SeriesSettings, type Sexes, sliceYears } from './series.js';
import { shockYears } from './shocks.js';
import { splitAges } from './single-ages.js';
import { smoothRates } from './smoothing.js';

/** One of the populations that a series adds up. Its sexes matter only to a closing. */
export interface Source extends Sexes {
  data: PopulationData;
}

/** The open age that a closing reaches before older ages are pooled or dropped. */
export const closingAge = (maxAge: number): number => Math.max(110, maxAge);

/** One sex of all the sources, pooled as the series itself is. */
function pooledSex(
  sources: Source[],
  sex: keyof Sexes,
  ages: AgeGroup[],
  settings: SeriesSettings,
): PopulationData | null {
  const parts = sources.flatMap((source) => source[sex] ?? []);
  if (parts.length < sources.length) return null;
  const pooled = poolPopulations(
    parts.map((part) => sliceYears(part, settings.from, settings.to)),
    ages,
  );
  return settings.poolYears > 1 ? poolYears(pooled, settings.poolYears) : pooled;
}

const emptyYears = ({ years, rates }: Series): number[] => years.filter((_, t) => !hasData(rates[t]));

function exclude(series: Series, years: number[], warning: Warning): Series {
  return {
    ...series,
    excludedYears: series.years.filter((year) => years.includes(year) || series.excludedYears.includes(year)),
    warnings: [...series.warnings, warning],
  };
}

function excludeEmptyYears(series: Series): Series {
  const empty = emptyYears(series);
  if (empty.every((year) => series.excludedYears.includes(year))) return series;
  const message = `No data for ${describeYears(empty)}: indicators are null there, and models leave those years out.`;
  return exclude(series, empty, { code: 'YEARS_MISSING', message });
}

function excludeShocks(series: Series): Series {
  const years = shockYears(series);
  const message = `No model learns from the shock years ${describeYears(years)}. They stay visible.`;
  return years.length > 0 ? exclude(series, years, { code: 'SHOCKS_EXCLUDED', message }) : series;
}

function withPooledYears(series: Series, length: number): Series {
  const pooled = poolYears(series, length);
  const incomplete = emptyYears(pooled);
  const message = `Each year holds the deaths and exposures of the ${length} years around it. That window is incomplete for ${describeYears(incomplete)}, so those are null.`;
  return exclude(pooled, incomplete, { code: 'YEARS_POOLED', message });
}

/** An open group that begins before this age holds too much of life for a law to find its rates. */
const YOUNGEST_OPEN_AGE = 80;

/** Where a law carries these ages on, the age from which it has no data to go by. */
function endOfData(ages: AgeGroup[]): number {
  const { age, width } = ages[ages.length - 1];
  return width !== null ? age + width : age < YOUNGEST_OPEN_AGE ? age : Infinity;
}

/** What the series' life tables will have to supply, and what is doubtful about them from its first age. */
function lifeTableWarnings(series: Series): Warning[] {
  const cells: CellPosition[] = [];
  series.rates.forEach((row, t) => {
    if (!hasData(row)) return;
    for (let x = 0; x < row.length; x++) if (isUnusable(row[x], series.ages[x])) cells.push([t, x]);
  });
  const findingsOf = findingReader(series, 0);
  const findings = series.rates.map((rates, t) => findingsOf({ rates, deaths: series.deaths?.[t] ?? null }));
  const message = `No usable rate in ${plural(cells.length, 'cell')} (${describeCells(cells, series)}): life tables bridge from the neighbouring ages.`;
  return [
    ...(cells.length > 0 ? [{ code: 'RATES_BRIDGED' as const, message }] : []),
    ...extensionWarnings(series.ages),
    ...findingWarnings(series.years, findings),
  ];
}

/** The steps apply in this order: years, pooling, closing, ages, shocks, outliers, fill, smoothing. */
export function prepareSeries(sources: Source[], settings: SeriesSettings): Series {
  const { from, to, closing, outliers, fill, smoothing, infantRule, separation, excludeYears } = settings;
  const pooled = poolPopulations(sources.map(({ data }) => sliceYears(data, from, to)));
  let series = excludeEmptyYears({
    ...pooled,
    infantRule,
    separation,
    excludedYears: excludeYears,
    warnings: [],
  });
  if (settings.poolYears > 1) series = withPooledYears(series, settings.poolYears);
  if (closing) {
    const [female, male] = (['female', 'male'] as const).map((sex) =>
      pooledSex(sources, sex, pooled.ages, settings),
    );
    series = closeOldAges(series, closing, closingAge(settings.maxAge), { female, male });
  }
  if (settings.ageGroups === 'SINGLE') series = splitAges(series);
  if (series.ages !== pooled.ages) series = { ...series, extrapolatedFrom: endOfData(pooled.ages) };
  series = excludeEmptyYears(
    regroupAges(series, selectAges(series.ages, settings, series.exposures !== null)),
  );
  if (settings.shocks === 'EXCLUDE') series = excludeShocks(series);
  if (outliers === 'DROP') series = dropOutliers(series);
  if (fill !== 'NONE') series = fillRates(series, fill);
  if (smoothing !== 'NONE') series = smoothRates(series, smoothing);
  return { ...series, warnings: [...series.warnings, ...lifeTableWarnings(series)] };
}

/** Whether each year is prepared from its own data alone, so that cutting years before or after is the same. */
export const isPreparedYearByYear = ({
  outliers,
  fill,
  smoothing,
  shocks,
  poolYears,
}: SeriesSettings): boolean =>
  outliers === 'KEEP' && fill === 'NONE' && smoothing !== 'P_SPLINE' && shocks === 'KEEP' && poolYears === 1;

/** Whether preparing takes about as long as storing the result would. */
export const isQuickToPrepare = ({
  closing,
  ageGroups,
  outliers,
  fill,
  smoothing,
}: SeriesSettings): boolean =>
  !closing && ageGroups !== 'SINGLE' && outliers === 'KEEP' && fill === 'NONE' && smoothing === 'NONE';
