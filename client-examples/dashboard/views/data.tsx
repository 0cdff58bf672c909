import type { ReactNode } from 'react';
import { CountsDocument, RatesDocument } from '../api/generated.js';
import { useQuery } from '../api/use-query.js';
import { ageAxis, byAge, countAxis, perYearOfAge } from '../charts/ages.js';
import { sequential, seriesColor } from '../charts/colors.js';
import { type Axis, compact, RATE, whole, YEAR } from '../charts/format.js';
import type { AgeGroup, Surface } from '../charts/heat-map.js';
import { LineChart, yearShading } from '../charts/line-chart.js';
import type { Line } from '../charts/lines.js';
import { Toggle } from '../controls/fields.js';
import { PopulationControls } from '../controls/populations.js';
import { RangeControls, YEARS } from '../controls/series.js';
import { NumberField, RangesField } from '../controls/typed.js';
import { Figure } from '../parts/figure.js';
import { Layout } from '../parts/layout.js';
import { exceptKinds } from '../parts/notices.js';
import { parseRanges } from '../state/address.js';
import { nameOf } from '../state/catalog.js';
import { shows } from '../state/page.js';
import { lastPooledYear, pooledSeriesOf, spanOf, useSelection } from '../state/selection.js';
import { dataFrame, RateSurface, SexRatio } from './data-maps.js';

const USUAL_AGES = [0, 20, 40, 60, 80, 90];

function EachYear({
  ages,
  surface,
  y,
  counts,
}: {
  ages: AgeGroup[];
  surface: Surface;
  y: Axis;
  counts?: boolean;
}) {
  const ramp = sequential(YEAR, [surface.years[0], surface.years.at(-1)!]);
  const lines = surface.years.map((year, t): Line => ({
    name: String(year),
    style: 'thin',
    color: ramp.color(year),
    points: (counts ? perYearOfAge : byAge)(ages, surface.values[t]),
  }));
  return (
    <LineChart
      lines={lines}
      x={ageAxis(ages)}
      y={y}
      ramp={ramp}
      tall={!counts}
      baseline={counts && !y.log ? 0 : undefined}
    />
  );
}

export function DataView(): ReactNode {
  const selection = useSelection();
  const { address, population } = selection;
  const answer = useQuery(
    RatesDocument,
    shows('rates-by-age', 'rates-over-time') ? pooledSeriesOf(selection) : undefined,
  );
  const series = answer.data?.population?.series;
  const frame = { ...dataFrame(selection), answers: [answer], sharedWarnings: [series?.warnings] };

  const { firstAge, lastAge } = spanOf(selection);
  const usualAges = [...new Set([firstAge, ...USUAL_AGES.filter((age) => age > firstAge && age <= lastAge)])];
  const chosenAges = parseRanges(address.text('ages')) ?? usualAges;
  const outside = chosenAges.filter((age) => age < firstAge || age > lastAge);
  const lines = (series?.ages ?? [])
    .map((group, x) => ({ ...group, x }))
    .filter(({ age, width }) => chosenAges.some((each) => each >= age && each < age + (width ?? 1)))
    .map(({ label, x }, i) => ({
      name: `Age ${label}`,
      color: seriesColor(i),
      points: series!.rates.years.map((year, t) => ({ x: year, y: series!.rates.values[t][x] })),
    }));

  return (
    <Layout
      controls={
        <>
          <PopulationControls />
          <RangeControls canPoolYears />
        </>
      }
    >
      <Figure
        {...frame}
        wide
        name="rates-by-age"
        subject={undefined}
        title={`Death rates by age: ${nameOf(population)}`}
        subtitle="One line for each year. A gap is an age at which nobody died that year."
        warnings={[series?.warnings]}
      >
        {series && <EachYear ages={series.ages} surface={series.rates} y={RATE} />}
      </Figure>
      <Figure
        {...frame}
        name="rates-over-time"
        title="Death rates over time"
        subtitle="On this scale, a straight line is a steady pace of improvement."
        warnings={[
          outside.length > 0
            ? [{ message: `Only ages ${firstAge} to ${lastAge} are in the data used.` }]
            : [],
        ]}
        tools={
          <RangesField label="Ages" name="ages" placeholder={usualAges.join(', ')} example="0, 40, 65-67" />
        }
      >
        {series && (
          <LineChart
            lines={lines}
            x={YEAR}
            y={RATE}
            labelled
            shaded={yearShading(series.shockYears, selection.range)}
          />
        )}
      </Figure>
      {shows('smoothed') && <Smoothed />}
      {shows('surface') && <RateSurface shownAbove={series?.warnings} />}
      {shows('sex-ratio') && <SexRatio />}
      {shows('deaths', 'exposure') && <Counts />}
    </Layout>
  );
}

const SMOOTHERS = { MONOTONE_SPLINE: 'Monotone spline', P_SPLINE: 'P-spline' };

function Smoothed() {
  const selection = useSelection();
  const { address } = selection;
  const year = address.number('smoothedYear') ?? lastPooledYear(selection);
  const smoothing = address.choice('smoothing', SMOOTHERS) ?? 'MONOTONE_SPLINE';
  const asked = { ...pooledSeriesOf(selection), years: [year] };
  const answers = [useQuery(RatesDocument, { ...asked, smoothing }), useQuery(RatesDocument, asked)];
  const [smoothed, observed] = answers.map(({ data }) => data?.population?.series);
  const pointsOf = (series: typeof observed) => (series ? byAge(series.ages, series.rates.values[0]) : []);
  const lines: Line[] = [
    { name: 'Observed', color: 'var(--muted)', style: 'dots', points: pointsOf(observed) },
    { name: 'Smoothed', color: seriesColor(1), points: pointsOf(smoothed) },
  ];
  return (
    <Figure
      {...dataFrame(selection)}
      name="smoothed"
      title={`Observed and smoothed, ${year}`}
      subtitle={
        smoothing === 'P_SPLINE'
          ? 'Smoothed over age and year together.'
          : 'Smoothed over age, within the year.'
      }
      answers={answers}
      sharedWarnings={[smoothed?.warnings]}
      warnings={[observed && exceptKinds(smoothed?.warnings, observed.warnings)]}
      tools={
        <>
          <NumberField label="Year" name="smoothedYear" fallback={year} {...YEARS} />
          <Toggle label="Smoother" name="smoothing" labels={SMOOTHERS} value={smoothing} />
        </>
      }
    >
      {observed && <LineChart lines={lines} x={ageAxis(observed.ages)} y={RATE} />}
    </Figure>
  );
}

function Counts() {
  const selection = useSelection();
  const { population } = selection;
  const answer = useQuery(CountsDocument, population.hasExposures ? pooledSeriesOf(selection) : undefined);
  const series = answer.data?.population?.series;
  const frame = { ...dataFrame(selection), answers: [answer], sharedWarnings: [series?.warnings] };
  if (!population.hasExposures) {
    return (
      <p className="card wide empty">
        Only rates were imported for this population, so there are no deaths or exposures to show.
      </p>
    );
  }
  const ages = series?.ages ?? [];
  const count = (label: string) => countAxis(ages, { label, format: whole, tick: compact });
  // In a long history, infants' deaths would flatten all others.
  const curves = (series?.deaths?.values ?? []).map((row) => perYearOfAge(ages, row).map(({ y }) => y ?? 0));
  const most = (from: number, to?: number) =>
    Math.max(...curves.map((row) => Math.max(...row.slice(from, to))));
  const linear = count('Deaths');
  const deaths =
    most(0, 1) > 2 * most(1) ? { ...linear, label: `${linear.label} (log scale)`, log: true } : linear;
  return (
    <>
      <Figure
        {...frame}
        name="deaths"
        title="Deaths by age"
        subtitle="One line for each year, without the open age group."
      >
        {series?.deaths && <EachYear ages={series.ages} surface={series.deaths} y={deaths} counts />}
      </Figure>
      <Figure
        {...frame}
        name="exposure"
        title="Exposure by age"
        subtitle="The years lived at each age, close to the population’s size."
      >
        {series?.exposures && (
          <EachYear ages={series.ages} surface={series.exposures} y={count('Person-years')} counts />
        )}
      </Figure>
    </>
  );
}
