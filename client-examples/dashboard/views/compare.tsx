import type { ReactNode } from 'react';
import { BACKGROUND_LINE, INK, SERIES_COLORS, seriesColor } from '../charts/colors.js';
import { columnOf, type Format, intervalOf, orDash, signed, YEAR } from '../charts/format.js';
import { LineChart, yearShading } from '../charts/line-chart.js';
import { byYear, DASHES, joinedTo, lastKnown, type Line } from '../charts/lines.js';
import { Checkbox, Group, ListField, Switch } from '../controls/fields.js';
import { useHistory } from '../controls/history.js';
import { AssumptionControls } from '../controls/method.js';
import { populationChoices } from '../controls/populations.js';
import { IndicatorControls, RangeControls, YEARS } from '../controls/series.js';
import { pinnedSeveral, SeveralControls, useSeveral } from '../controls/several.js';
import { NumberField } from '../controls/typed.js';
import { Figure } from '../parts/figure.js';
import { Layout } from '../parts/layout.js';
import { Progress } from '../parts/progress.js';
import { type Column, DownloadableTable } from '../parts/table.js';
import { toCsv } from '../share/csv.js';
import { navigate } from '../state/address.js';
import { sharedName } from '../state/catalog.js';
import { shows } from '../state/page.js';
import { indicatorOf, spanOf, untilOf, useSelection } from '../state/selection.js';
import { type Future, useCompared, useShockYears } from './compare-data.js';
import { GapByAge, GapOverTime } from './compare-gap.js';
import { Presets, usePresets } from './compare-presets.js';

const finalOf = ({ points }: Future) => points.at(-1)!;

const figureColumns = (format: Format, until: number): Column<Future>[] => [
  { heading: `In ${until}`, cell: (future) => <b>{format(finalOf(future).value!)}</b> },
  { heading: '80% interval', cell: (future) => intervalOf(format, finalOf(future)) },
  { heading: 'Last observed', cell: ({ latest }) => (latest ? `${format(latest.y!)} (${latest.x})` : '–') },
  {
    heading: 'Change',
    cell: (future) => orDash(signed(format), future.latest && finalOf(future).value! - future.latest.y!),
  },
];

export function CompareView(): ReactNode {
  const selection = useSelection();
  const { address } = selection;
  const presets = usePresets();
  const several = useSeveral(presets[0].populations, presets[0].methods);
  const { populations, methods } = several;
  const { pasts, futures, answers, progress, warnings } = useCompared(several);
  const history = useHistory(pasts.map(({ points }) => points));
  const indicator = indicatorOf(selection, populations);
  const until = untilOf(selection, populations);
  const manyPopulations = populations.length > 1;
  const ranked = futures
    .filter(({ points }) => points.at(-1)?.year === until)
    .sort((a, b) => finalOf(b).value! - finalOf(a).value!);

  // With more populations than colours, a few are picked out and the rest are grey.
  const isCrowded = populations.length > SERIES_COLORS;
  const ids = populations.map(({ id }) => id);
  const extremes = progress.loading
    ? []
    : [ranked[0], ranked.at(-1)].flatMap((each) => (each ? ids[each.p] : []));
  const asked = address.list('highlight')?.filter((id) => ids.includes(id)) ?? [];
  const highlighted = !isCrowded ? ids : asked.length > 0 ? asked : [...new Set([ids[0], ...extremes])];
  const shockYears = useShockYears(highlighted);
  const hasBands = !address.text('noBands');
  const lookOf = (p: number): Pick<Line, 'color' | 'style'> =>
    highlighted.includes(ids[p])
      ? { color: seriesColor(highlighted.indexOf(ids[p])) }
      : { color: BACKGROUND_LINE, style: 'thin' };

  function lineOf({ p, m, name, points }: Future): Line {
    const bounds = points.map(({ year, lower = null, upper = null }) => ({
      x: year,
      low: lower,
      high: upper,
    }));
    return {
      name,
      columns: { Kind: 'forecast' },
      ...joinedTo(pasts[p].points, byYear(points)),
      ...(manyPopulations ? lookOf(p) : { color: seriesColor(m) }),
      dash: DASHES[(manyPopulations ? m : Math.floor(m / SERIES_COLORS)) % DASHES.length],
      bands:
        hasBands && highlighted.includes(ids[p])
          ? [{ name: '80% interval', opacity: 0.13, points: bounds }]
          : [],
    };
  }
  const lines: Line[] = [
    ...pasts.map(({ name, points }, p) => ({
      ...(manyPopulations
        ? { name, ...lookOf(p), shockYears: shockYears.of(ids[p]) }
        : { name: 'Observed', color: INK }),
      columns: { Kind: 'observed' },
      points: history.shown(points),
      // Until it has a forecast, the observed line carries the name.
      unlabelled: futures.some((each) => each.p === p && each.points.length > 0),
    })),
    ...futures.filter(({ points }) => points.length > 0).map(lineOf),
  ];
  const nameColumn: Column<Future> = {
    heading: manyPopulations ? 'Population' : 'Method',
    text: true,
    cell: (future, i) => (
      <>
        <span className="rank">{i + 1}</span>{' '}
        <span className="swatch" style={{ background: lineOf(future).color }} /> {future.name}
      </>
    ),
  };
  const rankingCsv = () =>
    toCsv(
      ranked.map((future, i) => ({
        Rank: i + 1,
        Population: ids[future.p],
        Name: pasts[future.p].name,
        Method: methods[future.m].name,
        Year: until,
        [columnOf(indicator.axis)]: finalOf(future).value,
        '80% interval, lower': finalOf(future).lower,
        '80% interval, upper': finalOf(future).upper,
      })),
    );
  const frame = {
    wide: true,
    subject: sharedName(populations),
    answers,
    populations,
    methods,
    pinned: {
      ...pinnedSeveral(several),
      to: String(spanOf(selection, populations).lastYear),
      until: String(until),
    },
    sharedWarnings: [warnings],
  };
  const shared = [sharedName(populations), methods.length === 1 && methods[0].name].filter(Boolean);
  const canDecompose =
    manyPopulations && indicator.input.measure === 'LIFE_EXPECTANCY' && indicator.input.basis === 'PERIOD';

  return (
    <Layout
      controls={
        <>
          <Group legend="Compare">
            <SeveralControls {...several} />
            {manyPopulations && methods.some(({ options }) => options.includes('group')) && (
              <Switch label="Fit these populations together" name="together" />
            )}
            {isCrowded && (
              <ListField
                label="In colour"
                name="highlight"
                choices={populationChoices(populations)}
                chosen={highlighted}
              />
            )}
            <NumberField label="Forecast to" name="until" fallback={until} {...YEARS} />
            <AssumptionControls methods={methods} />
          </Group>
          <IndicatorControls indicator={indicator} />
          <RangeControls populations={populations} />
        </>
      }
    >
      <Presets presets={presets} chosen={several} />
      <Figure
        {...frame}
        name="lines"
        title={`${indicator.title} to ${until}`}
        subject={undefined}
        subtitle={`${[...shared, 'Solid lines are observed, and broken lines forecast'].join('. ')}.`}
        answers={[...answers, { loading: shockYears.loading }]}
        warnings={[warnings]}
        tools={
          <>
            {history.toggle}
            <Checkbox
              label="Intervals"
              checked={hasBands}
              onChange={(on) => navigate({ noBands: on ? undefined : 'yes' })}
            />
            {(progress.loading || progress.stopped) && <Progress live={progress} unit="forecasts" />}
          </>
        }
      >
        {lines.some(({ points }) => lastKnown(points)) && (
          <LineChart
            tall
            labelled
            lines={lines}
            reach={progress.loading ? until : undefined}
            x={{ ...YEAR, label: indicator.yearLabel }}
            y={indicator.axis}
            shaded={yearShading(manyPopulations ? [] : shockYears.of(ids[0]), selection.range)}
          />
        )}
      </Figure>
      {populations.length === 2 && ranked.length === futures.length && (
        <GapOverTime {...several} frame={frame} pasts={pasts} futures={futures} />
      )}
      {canDecompose && shows('decomposition') && <GapByAge {...several} frame={frame} />}
      {ranked.length > 0 && (
        <Figure
          {...frame}
          name="ranking"
          title={`Ranking in ${until}`}
          subtitle={`${indicator.title}, highest first.`}
        >
          <DownloadableTable
            label="Ranking"
            columns={[nameColumn, ...figureColumns(indicator.axis.format, until)]}
            rows={ranked}
            csv={rankingCsv}
          />
        </Figure>
      )}
    </Layout>
  );
}
