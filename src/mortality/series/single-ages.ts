// Splits age groups into single years of age. Each group keeps its deaths and its exposure.
//
// Closed groups follow a penalised composite link model: first the exposures, then the deaths with the exposures as
// offset. With rates alone they follow the life table's graded hazard. The open group follows the Kannisto law.
import { findRoot } from '../../math/roots.js';
import { fitCompositeLink } from '../../math/splines/composite-link.js';
import { sum, vector } from '../../math/vectors.js';
import { type AgeGroup, ageLabel, sameAges } from '../ages.js';
import { groupRate, KANNISTO, personYears } from '../laws/laws.js';
import { exposureShares, fitThroughOpenGroup } from '../laws/open-group.js';
import { type Columns, columnBuilder } from '../life-table/columns.js';
import { hazardShare } from '../life-table/graded-hazard.js';
import { describeYears, firstFew, type Warning } from '../warnings.js';
import { groupAges } from './age-groups.js';
import { type Span, spansOf } from './pooling.js';
import type { Series } from './series.js';

/** The years of age below the open group that the law is fitted to, with the group itself. */
const LAW_YEARS = 5;
/** The rise of the log hazard across ages 1-4 that puts their deaths 1.5 years into the group. */
const CHILDHOOD_RISE = -1.5;

/** One year by single age. The counts are NaN where they are not known. */
interface SingleYear {
  rates: Float64Array;
  deaths: Float64Array;
  exposures: Float64Array;
}

/** Sets the cells of `span` to parts of `total`, in proportion to their weights. */
function shareOut(into: Float64Array, [start, end]: Span, total: number, weights: Float64Array): void {
  const whole = sum(weights);
  for (let x = start; x < end; x++)
    into[x] = total * (whole > 0 ? weights[x - start] / whole : 1 / weights.length);
}

/** Shares out each group's count along one smooth curve times `offsets`. Infants are kept apart from the curve. */
function splitCounts(
  ages: AgeGroup[],
  spans: Span[],
  counts: Float64Array,
  offsets: Float64Array,
): Float64Array {
  const groups = spans
    .map(([start, end], x) => ({ start, end, count: counts[x] }))
    .filter(({ start, end, count }, x) => {
      const isInfants = ages[x].age === 0 && ages[x].width === 1;
      return !isInfants && count >= 0 && sum(offsets.subarray(start, end)) > 0;
    });
  const isFitted = groups.filter(({ count }) => count > 0).length > 1;
  const curve = isFitted ? fitCompositeLink(groups, offsets) : null;
  const weights = offsets.map((offset, x) => offset * (curve?.[x] ?? 1));
  const parts = new Float64Array(offsets.length);
  spans.forEach((span, x) => shareOut(parts, span, counts[x], weights.subarray(...span)));
  return parts;
}

/** The single-age rates whose life table has the survivors of the closed group at position `x`. */
function gradedRates({ ages, qx, rises }: Columns, x: number): Float64Array {
  const width = ages[x].width ?? 1;
  const rise = ages[x].age < 5 ? CHILDHOOD_RISE : rises[x];
  return vector(width, (k) => {
    const q = 1 - (1 - qx[x]) ** (hazardShare((k + 1) / width, rise) - hazardShare(k / width, rise));
    return q / (1 - q / 2);
  });
}

function splitClosedGroups(series: Series, t: number, spans: Span[], table: Columns | null): SingleYear {
  const { ages } = series;
  const blank = (): Float64Array => new Float64Array(spans[spans.length - 1][1]).fill(NaN);
  const year = { rates: blank(), deaths: blank(), exposures: blank() };
  const hasWideGroups = ages.some(({ width }) => width !== null && width > 1);
  if (series.deaths && series.exposures && hasWideGroups) {
    year.exposures = splitCounts(ages, spans, series.exposures[t], blank().fill(1));
    year.deaths = splitCounts(ages, spans, series.deaths[t], year.exposures);
  }
  spans.forEach(([start, end], x) => {
    const rate = series.rates[t][x];
    if (end - start === 1) {
      year.rates[start] = rate;
      year.deaths[start] = series.deaths?.[t][x] ?? NaN;
      year.exposures[start] = series.exposures?.[t][x] ?? NaN;
    } else if (ages[x].width === null || Number.isNaN(rate)) return;
    else if (year.exposures[start] > 0) {
      for (let at = start; at < end; at++) year.rates[at] = year.deaths[at] / year.exposures[at];
    } else year.rates.set(table ? gradedRates(table, x) : new Float64Array(end - start), start);
  });
  return year;
}

/** False where the group has no deaths, or no law can be fitted. Its rates then stay missing. */
function splitOpenGroup(series: Series, t: number, span: Span, parts: AgeGroup[], year: SingleYear): boolean {
  const open = series.ages.length - 1;
  const rate = series.rates[t][open];
  const fit = fitThroughOpenGroup(KANNISTO, series, t, parts[0].age - LAW_YEARS);
  const shares = fit ? exposureShares(fit, parts) : vector(parts.length, (k) => Number(k === 0));
  const byLaw = vector(parts.length, (k) => (fit ? groupRate(fit.hazard, parts[k]) : 1));
  shareOut(year.exposures, span, series.exposures?.[t][open] ?? NaN, shares);
  shareOut(
    year.deaths,
    span,
    series.deaths?.[t][open] ?? NaN,
    shares.map((share, k) => share * byLaw[k]),
  );
  if (!fit || !(rate > 0)) return false;

  // With counts the rates are scaled to the group's deaths, and with rates alone to its life expectancy, 1/m.
  const scaled = (logFactor: number): Float64Array => byLaw.map((value) => value * Math.exp(logFactor));
  const logFactor = series.exposures
    ? Math.log(rate / sum(shares.map((share, k) => share * byLaw[k])))
    : findRoot((each) => Math.log(rate * sum(personYears(parts, scaled(each)))), 0, 1);
  year.rates.set(scaled(logFactor ?? 0), span[0]);
  return true;
}

function splitWarnings({ ages }: Series, unsplitYears: number[]): Warning[] {
  const last = ages[ages.length - 1];
  const wide = ages.filter(({ width }) => width !== null && width > 1).map(ageLabel);
  const splits = [
    ...(wide.length > 0 ? [`${firstFew(wide)} along a smooth curve`] : []),
    ...(last.width === null && last.age < 110 ? [`${ageLabel(last)} by the Kannisto law`] : []),
  ];
  const message = `Age groups were split into single ages: ${splits.join(', and ')}. Differences between the ages of one group, and so between single cohorts, are estimated and not observed.`;
  const warnings: Warning[] = [{ code: 'AGES_SPLIT', message }];
  if (ages[0].age === 0 && ages[0].width !== 1) {
    const doubt = `The group ${ageLabel(ages[0])} does not tell infants apart, so the rate at age 0 is too low and those just above it too high.`;
    warnings.push({ code: 'INFANTS_NOT_APART', message: doubt });
  }
  if (unsplitYears.length > 0) {
    const doubt = `There are too few deaths to split ${ageLabel(last)} in ${describeYears(unsplitYears)}, so its rates are missing there.`;
    warnings.push({ code: 'OPEN_GROUP_NOT_SPLIT', message: doubt });
  }
  return warnings;
}

export function splitAges(series: Series): Series {
  const ages = groupAges(series.ages, 'SINGLE');
  if (sameAges(ages, series.ages)) return series;
  const spans = spansOf(ages, series.ages);
  const lastSpan = spans[spans.length - 1];
  const splitsOpenGroup = series.ages[series.ages.length - 1].width === null && lastSpan[1] - lastSpan[0] > 1;
  const buildTable = columnBuilder({ ...series, separation: 'GRADED' });
  const unsplitYears: number[] = [];
  const years = series.rates.map((rates, t) => {
    const table = buildTable(rates);
    const year = splitClosedGroups(series, t, spans, table);
    const isSplit = !splitsOpenGroup || splitOpenGroup(series, t, lastSpan, ages.slice(...lastSpan), year);
    if (!isSplit && table) unsplitYears.push(series.years[t]);
    return year;
  });
  return {
    ...series,
    ages,
    rates: years.map(({ rates }) => rates),
    deaths: series.deaths && years.map(({ deaths }) => deaths),
    exposures: series.exposures && years.map(({ exposures }) => exposures),
    warnings: [...series.warnings, ...splitWarnings(series, unsplitYears)],
  };
}
