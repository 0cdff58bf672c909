// An indicator of an observed series, with what is doubtful about each year's figure.
import { agePosition } from '../ages.js';
import type { Series } from '../series/series.js';
import type { Warning } from '../warnings.js';
import { type Indicator, indicatorValues, yearsBeyond } from './indicator.js';
import { MEASURES } from './measure-table.js';
import { type Finding, findingReader, isFinding } from './reliability.js';
import { scheduleOf } from './table.js';

export interface ObservedIndicator {
  /** One for each of the series' years. NaN where there is none. */
  values: Float64Array;
  findings: Finding[][];
  /** The series' other warnings, which hold for any figure. */
  warnings: Warning[];
}

/** A wide open group moves life expectancy by a percent or two, but the spread of lifespans by a third or more. */
function forSpread(finding: Finding): Finding {
  if (finding.code !== 'OPEN_GROUP_WIDE') return finding;
  const text = `up to ${Math.round(100 * finding.size)}% die in the open group, whose one rate does not tell how their ages at death are spread. Raise maxAge, or where the data end there use closing or ageGroups: SINGLE.`;
  return { ...finding, code: 'SPREAD_IN_OPEN_GROUP', text };
}

export function observeIndicator(series: Series, indicator: Indicator): ObservedIndicator {
  const { measure, age, toAge, basis } = indicator;
  const values = indicatorValues(series, series.rates, indicator, series.years.length, series.exposures);
  const x = agePosition(series.ages, age, 'age');
  const isCohort = basis === 'COHORT';
  const ages = isCohort ? series.ages.slice(x, x + yearsBeyond(indicator, series.ages) + 1) : series.ages;
  const end = measure === 'DEATH_RATE' ? age + (series.ages[x].width ?? 1) : (toAge ?? Infinity);
  const findingsOf = findingReader({ ...series, ages }, isCohort ? 0 : x, end);
  const findings = series.years.map((_, t) =>
    Number.isFinite(values[t]) ? findingsOf(scheduleOf(series, t, isCohort ? x : null, ages.length)) : [],
  );
  return {
    values,
    findings: MEASURES[measure].isSpread ? findings.map((list) => list.map(forSpread)) : findings,
    warnings: series.warnings.filter((warning) => !isFinding(warning)),
  };
}
