import type { ReactNode } from 'react';
import { FanDocument, ForecastDocument, ObservedDocument } from '../api/generated.js';
import { useQuery } from '../api/use-query.js';
import { useRun } from '../api/use-run.js';
import { INK, seriesColor } from '../charts/colors.js';
import { YEAR } from '../charts/format.js';
import { LineChart, yearShading } from '../charts/line-chart.js';
import { byYear, fanOf, lastKnown, type Line } from '../charts/lines.js';
import { ChoiceField, Switch } from '../controls/fields.js';
import { NumberField } from '../controls/typed.js';
import { useHistory } from '../controls/history.js';
import { MethodControls } from '../controls/method.js';
import { PopulationControls } from '../controls/populations.js';
import { IndicatorControls, RangeControls, YEARS } from '../controls/series.js';
import { Figure } from '../parts/figure.js';
import { Headline } from '../parts/headline.js';
import { Layout, Link } from '../parts/layout.js';
import { Progress, Waiting } from '../parts/progress.js';
import { nameOf } from '../state/catalog.js';
import { indicatorOf, seriesOf, untilOf, useSelection } from '../state/selection.js';

const PATHS = { 2000: '2,000', 10000: '10,000', 50000: '50,000', 200000: '200,000' };
// The API's own default, so that the fan agrees with a forecast's `lower` and `upper`.
const USUAL_PATHS = 2000;
// The quantiles of fewer paths are noise.
const FEWEST_PATHS = 50;
const SAMPLE_PATHS = 20;

export function ForecastView(): ReactNode {
  const selection = useSelection();
  const { address, population, method, forecastOptions } = selection;
  const indicator = indicatorOf(selection);
  const until = untilOf(selection);
  const paths = String(address.choice('paths', PATHS as Record<string, string>) ?? USUAL_PATHS);
  const asked = { ...seriesOf(selection), indicator: indicator.input };

  // Two requests, so that the past is drawn even where the model fails.
  const past = useQuery(ObservedDocument, asked);
  const future = useQuery(ForecastDocument, { ...asked, ...selection.model, until, forecastOptions });
  const series = past.data?.population?.series;
  const model = future.data?.population?.series.model;
  const input = {
    paths: Number(paths),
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
    { name: 'Observed', color: INK, points: history.shown(observed) },
    { name: 'Forecast', color, points: central, origin, bands: fanOf(fan?.points ?? []) },
  ].filter(({ points }) => lastKnown(points));
  const { format, unit } = indicator.axis;

  return (
    <Layout
      controls={
        <>
          <PopulationControls />
          <IndicatorControls indicator={indicator} />
          <MethodControls>
            <div className="pair">
              <NumberField label="Forecast to" name="until" fallback={until} {...YEARS} />
              <ChoiceField label="Simulated paths" name="paths" labels={PATHS} value={paths} />
            </div>
            <Switch label={`Draw ${SAMPLE_PATHS} of the paths`} name="samples" />
          </MethodControls>
          <RangeControls />
        </>
      }
    >
      <Figure
        wide
        name="forecast"
        methods={[method]}
        title={`${indicator.title}: ${nameOf(population)}`}
        subtitle={indicator.explanation}
        answers={[past, future, live]}
        populations={[population]}
        warnings={[series?.warnings, model?.forecast.warnings]}
        footnote={
          <p className="footnote">
            {indicator.input.basis === 'COHORT' && model && !origin && (
              <>
                Generations that are partly observed and partly forecast are in the{' '}
                <Link to={{ view: 'life-table' }}>life table</Link>.<br />
              </>
            )}
            <b>{method.name}</b>
            {model && `, fitted to ${model.firstYear}–${model.lastYear}`}. {method.summary}{' '}
            <cite>{method.citation}</cite>
          </p>
        }
      >
        {series && (lines.length > 0 || !future.loading) && (
          <>
            <div className="headline">
              <dl>
                {latest && (
                  <Headline label={`Observed in ${latest.x}`} value={format(latest.y!)} unit={unit} />
                )}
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
    </Layout>
  );
}
