import { isUnusable } from '../life-table/complete.js';
import { extensionWarnings } from '../life-table/table.js';
import { hasData, type PopulationData } from '../population.js';
import { type CellPosition, describeCells, describeYears, plural, type Warning } from '../warnings.js';
import { selectAges } from './age-groups.js';
import { closeOldAges } from './closing.js';
import { fillRates } from './fill.js';
import { dropOutliers } from './outliers.js';
import { poolPopulations, regroupAges } from './pooling.js';
import { type Series, type SeriesSettings, type Sexes, sliceYears } from './series.js';
import { smoothRates } from './smoothing.js';

/** One of the populations that a series adds up. Its sexes matter only to a closing. */
export interface Source extends Sexes {
  data: PopulationData;
}

/** The open age that a closing reaches before older ages are pooled or dropped. */
export const closingAge = (maxAge: number): number => Math.max(110, maxAge);

function pooledSex(sources: Source[], sex: keyof Sexes, series: Series): PopulationData | null {
  const parts = sources.flatMap((source) => source[sex] ?? []);
  if (parts.length < sources.length) return null;
  const [from, to] = [series.years[0], series.years[series.years.length - 1]];
  return poolPopulations(
    parts.map((part) => sliceYears(part, from, to)),
    series.ages,
  );
}

function excludeEmptyYears(series: Series): Series {
  const empty = series.years.filter((_, t) => !hasData(series.rates[t]));
  if (empty.every((year) => series.excludedYears.includes(year))) return series;
  const message = `No data for ${describeYears(empty)}: indicators are null there, and models leave those years out.`;
  return {
    ...series,
    excludedYears: series.years.filter((year) => empty.includes(year) || series.excludedYears.includes(year)),
    warnings: [...series.warnings, { code: 'YEARS_MISSING', message }],
  };
}

/** Indicators carry no warnings of their own, so the series says what its life tables will do. */
function lifeTableWarnings(series: Series): Warning[] {
  const cells: CellPosition[] = [];
  series.rates.forEach((row, t) => {
    if (hasData(row)) row.forEach((rate, x) => isUnusable(rate, series.ages[x]) && cells.push([t, x]));
  });
  const message = `No usable rate in ${plural(cells.length, 'cell')} (${describeCells(cells, series)}): life tables bridge from the neighbouring ages.`;
  return [
    ...(cells.length > 0 ? [{ code: 'RATES_BRIDGED' as const, message }] : []),
    ...extensionWarnings(series.ages),
  ];
}

/** The steps apply in this order: years, pooling, closing, ages, outliers, fill, smoothing. */
export function prepareSeries(sources: Source[], settings: SeriesSettings): Series {
  const { from, to, closing, outliers, fill, smoothing, infantRule, separation, excludeYears } = settings;
  const pooled = poolPopulations(sources.map(({ data }) => sliceYears(data, from, to)));
  let series: Series = excludeEmptyYears({
    ...pooled,
    infantRule,
    separation,
    excludedYears: excludeYears,
    warnings: [],
  });
  if (closing) {
    const sexes = { female: pooledSex(sources, 'female', series), male: pooledSex(sources, 'male', series) };
    series = closeOldAges(series, closing, closingAge(settings.maxAge), sexes);
  }
  series = excludeEmptyYears(
    regroupAges(series, selectAges(series.ages, settings, series.exposures !== null)),
  );
  if (outliers === 'DROP') series = dropOutliers(series);
  if (fill !== 'NONE') series = fillRates(series, fill);
  if (smoothing !== 'NONE') series = smoothRates(series, smoothing);
  return { ...series, warnings: [...series.warnings, ...lifeTableWarnings(series)] };
}

/** Whether each year is prepared from its own data alone, so that cutting years before or after is the same. */
export const isPreparedYearByYear = ({ outliers, fill, smoothing }: SeriesSettings): boolean =>
  outliers === 'KEEP' && fill === 'NONE' && smoothing !== 'P_SPLINE';
