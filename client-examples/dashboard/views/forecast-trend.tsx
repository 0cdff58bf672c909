import type { ReactNode } from 'react';
import { FanDocument, ForecastDocument, ObservedDocument, type ObservedQuery } from '../api/generated.js';
import { useQuery } from '../api/use-query.js';
import { useRun } from '../api/use-run.js';
import { INK, seriesColor } from '../charts/colors.js';
import { YEAR } from '../charts/format.js';
import { LineChart, yearShading } from '../charts/line-chart.js';
import { type Band, byYear, fanOf, lastKnown, type Line } from '../charts/lines.js';
import { ChoiceField, Switch } from '../controls/fields.js';
import { useHistory } from '../controls/history.js';
import { Figure } from '../parts/figure.js';
import { Headline } from '../parts/headline.js';
import { Link } from '../parts/layout.js';
import { exceptKinds, useInPlainWords, type Warning } from '../parts/notices.js';
import { Progress, Waiting } from '../parts/progress.js';
import { nameOf } from '../state/catalog.js';
import { indicatorOf, type Selection, seriesOf, untilOf, useSelection } from '../state/selection.js';

const PATHS = { 2000: '2,000', 10000: '10,000', 50000: '50,000', 200000: '200,000' };
// The API's own default.
const USUAL_PATHS = 2000;
// The quantiles of fewer paths are noise.
const FEWEST_PATHS = 50;
const SAMPLE_PATHS = 20;
/** As a share of the figure: about half a year of life expectancy at birth. */
const NARROWEST_CHANCE_BAND = 0.007;

type ObservedPoint = NonNullable<ObservedQuery['population']>['series']['indicator'][number];

const pathsOf = ({ address }: Selection) =>
  address.choice('paths', PATHS as Record<string, string>) ?? String(USUAL_PATHS);

export function TrendControls(): ReactNode {
  const paths = pathsOf(useSelection());
  return (
    <>
      <ChoiceField label="Simulated paths" name="paths" labels={PATHS} value={paths} />
      <Switch label={`Draw ${SAMPLE_PATHS} of the paths`} name="samples" />
    </>
  );
}

/** How far chance may have moved the observed figures, where that is far enough to matter. */
function chanceBand(points: ObservedPoint[]): Band[] {
  const latest = points.findLast(({ lower }) => lower !== null);
  if (!latest || latest.upper! - latest.lower! < NARROWEST_CHANCE_BAND * latest.value!) return [];
  return [
    {
      name: 'Range of chance, 95%',
      opacity: 0.14,
      points: points.map(({ year, lower, upper }) => ({ x: year, low: lower, high: upper })),
    },
  ];
}

/** The latest warning of each kind that a figure has, unless the series or the forecast as a whole has it. */
function pointWarnings(points: { year: number; warnings: Warning[] }[], ofWhole: Warning[]): Warning[] {
  const byCode = new Map(points.flatMap(({ warnings }) => warnings.map((each) => [each.code, each])));
  return exceptKinds([...byCode.values()], ofWhole).map((latest) => {
    // Its message names only its own year.
    const marked = points.filter(({ warnings }) => warnings.some(({ code }) => code === latest.code));
    const others = ` ${marked.length} years have this warning, the first being ${marked[0].year}.`;
    return marked.length > 1 ? { ...latest, message: latest.message + others } : latest;
  });
}

export function ForecastTrend(): ReactNode {
  const selection = useSelection();
  const { address, population, method, forecastOptions } = selection;
  const indicator = indicatorOf(selection);
  const inPlainWords = useInPlainWords();
  const until = untilOf(selection);
  const asked = { ...seriesOf(selection), indicator: indicator.input };

  // Two requests, so that the past is drawn even where the model fails.
  const past = useQuery(ObservedDocument, asked);
  const future = useQuery(ForecastDocument, { ...asked, ...selection.model, until, forecastOptions });
  const series = past.data?.population?.series;
  const model = future.data?.population?.series.model;
  const input = {
    paths: Number(pathsOf(selection)),
    indicators: [indicator.input],
    samplePaths: address.text('samples') ? SAMPLE_PATHS : 0,
  };
  const live = useRun(
    FanDocument,
    model && { forecast: model.forecast.id, input },
    (update) => update.simulation,
  );

  const observed = byYear(series?.indicator);
  const history = useHistory([observed]);
  const drawn = history.shown(observed);
  const drawnPoints = series?.indicator.filter(({ year }) => year >= drawn[0]?.x) ?? [];
  const hasShocks = series?.shockYears.some((year) => year >= drawn[0]?.x);
  const central = byYear(model?.forecast.indicator);
  const simulation = live.data?.simulation;
  const fan = simulation && simulation.paths >= FEWEST_PATHS ? simulation.fans[0] : undefined;
  const [latest, final, interval] = [lastKnown(observed), central.at(-1), fan?.points.at(-1)];
  const origin = latest && latest.x === model?.lastYear && latest.x + 1 === central[0].x ? latest : undefined;
  const color = seriesColor(0);
  const samples = (fan?.samples ?? []).map((values): Line => ({
    name: 'Simulated path',
    color,
    style: 'faint',
    origin,
    points: values.map((y, i) => ({ x: fan!.points[i].year, y })),
  }));
  const lines: Line[] = [
    ...samples,
    { name: 'Observed', color: INK, points: drawn, bands: chanceBand(drawnPoints) },
    { name: 'Forecast', color, points: central, origin, bands: fanOf(fan?.points ?? []) },
  ].filter(({ points }) => lastKnown(points));
  const { format, unit } = indicator.axis;
  const ofWhole = [series, model?.forecast].flatMap((each) => each?.warnings ?? []);
  const ofPoints = pointWarnings([...drawnPoints, ...(model?.forecast.indicator ?? [])], ofWhole);

  return (
    <Figure
      wide
      name="forecast"
      methods={[method]}
      title={`${indicator.title}: ${nameOf(population)}`}
      subtitle={indicator.explanation}
      answers={[past, future, live]}
      populations={[population]}
      warnings={[ofWhole, ofPoints]}
      footnote={
        <p className="footnote">
          {indicator.input.basis === 'COHORT' && model && !origin && (
            <>
              Generations that are partly observed and partly forecast are in the{' '}
              <Link to={{ view: 'life-table' }}>life table</Link>.<br />
            </>
          )}
          <b>{method.name}</b>
          {model && `, fitted to ${model.firstYear}–${model.lastYear}`}. {inPlainWords(method.summary)}{' '}
          <cite>{method.citation}</cite>
          {hasShocks && !selection.range.shocks && (
            <>
              {' '}
              <Link to={{ noShocks: 'yes' }}>Fit it without the shock years</Link>.
            </>
          )}
        </p>
      }
    >
      {series && (lines.length > 0 || !future.loading) && (
        <>
          <div className="headline">
            <dl>
              {latest && <Headline label={`Observed in ${latest.x}`} value={format(latest.y!)} unit={unit} />}
              <Headline
                label={`Forecast for ${until}`}
                value={final && format(final.y!)}
                unit={unit}
                accent
              />
              <Headline
                label="80% interval"
                value={interval && `${format(interval.lower80)} – ${format(interval.upper80)}`}
              />
            </dl>
            <div className="tools">
              {future.loading ? (
                <Waiting>Fitting the model…</Waiting>
              ) : (
                <Progress live={live} unit="simulated paths" />
              )}
              {history.toggle}
            </div>
          </div>
          <LineChart
            tall
            lines={lines}
            reach={future.loading ? until : undefined}
            x={{ ...YEAR, label: indicator.yearLabel }}
            y={indicator.axis}
            shaded={yearShading(series.shockYears, selection.range)}
          />
        </>
      )}
    </Figure>
  );
}
