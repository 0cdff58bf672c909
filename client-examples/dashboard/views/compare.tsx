import type { ReactNode } from 'react';
import { CROWD, INK, SERIES_COLORS, seriesColor } from '../charts/colors.js';
import { type Format, orDash, signed, YEAR } from '../charts/format.js';
import { LineChart } from '../charts/line-chart.js';
import { lastKnown, type Line, type Point } from '../charts/lines.js';
import { Group, ListField, Switch } from '../controls/fields.js';
import { useHistory } from '../controls/history.js';
import { populationChoices } from '../controls/populations.js';
import { IndicatorControls, RangeControls, YEARS } from '../controls/series.js';
import { pinnedSeveral, SeveralControls, useSeveral } from '../controls/several.js';
import { NumberField } from '../controls/typed.js';
import { Figure } from '../parts/figure.js';
import { Layout } from '../parts/layout.js';
import { Waiting } from '../parts/progress.js';
import { type Column, Table } from '../parts/table.js';
import { sharedName } from '../state/catalog.js';
import { indicatorOf, untilOf, useSelection } from '../state/selection.js';
import { type Future, useComparison } from './compare-data.js';
import { Presets, usePresets } from './compare-presets.js';

const DASHES = ['6 4', '1.5 4', '12 4', '9 4 1.5 4'];

const difference = (a: Point[], b: Point[]): Point[] =>
  a.map(({ x, y }) => {
    const other = b.find((point) => point.x === x)?.y ?? null;
    return { x, y: y === null || other === null ? null : y - other };
  });

const figureColumns = (format: Format, until: number): Column<Future>[] => [
  { heading: `In ${until}`, cell: ({ final }) => <b>{format(final!)}</b> },
  {
    heading: '80% interval',
    cell: ({ bounds, interval }) =>
      bounds ? `${format(bounds.lower)} – ${format(bounds.upper)}` : interval.error ? '–' : '…',
  },
  { heading: 'Last observed', cell: ({ latest }) => (latest ? `${format(latest.y!)} (${latest.x})` : '–') },
  { heading: 'Change', cell: ({ final, latest }) => orDash(signed(format), latest && final! - latest.y!) },
];

export function CompareView(): ReactNode {
  const selection = useSelection();
  const presets = usePresets();
  const several = useSeveral(presets[0].populations, presets[0].methods);
  const { populations, methods } = several;
  const { pasts, futures } = useComparison(several);
  const history = useHistory(pasts.map(({ points }) => points));
  const indicator = indicatorOf(selection, populations);
  const until = untilOf(selection, populations);
  const manyPopulations = populations.length > 1;
  const fitted = futures.filter(({ answer }) => !answer.loading).length;
  const isDrawn = fitted === futures.length;
  const ranked = futures.filter(({ final }) => final != null).sort((a, b) => b.final! - a.final!);

  // With more populations than colours, a few are picked out and the rest are grey.
  const isCrowd = populations.length > SERIES_COLORS;
  const ids = populations.map(({ id }) => id);
  const extremes = isDrawn ? [ranked[0], ranked.at(-1)].flatMap((each) => (each ? ids[each.p] : [])) : [];
  const asked = selection.address.list('highlight')?.filter((id) => ids.includes(id)) ?? [];
  const highlighted = !isCrowd ? ids : asked.length > 0 ? asked : [...new Set([ids[0], ...extremes])];
  const lookOf = (p: number): Pick<Line, 'color' | 'style'> =>
    highlighted.includes(ids[p])
      ? { color: seriesColor(highlighted.indexOf(ids[p])) }
      : { color: CROWD, style: 'thin' };

  const lineOf = ({ p, m, name, points, latest }: Future): Line => ({
    name,
    points,
    ...(manyPopulations ? lookOf(p) : { color: seriesColor(m) }),
    dash: DASHES[(manyPopulations ? m : Math.floor(m / SERIES_COLORS)) % DASHES.length],
    origin: latest && latest.x + 1 === points[0]?.x ? latest : undefined,
  });
  const lines = [
    ...pasts.map(({ name, points }, p) => ({
      ...(manyPopulations ? { name, ...lookOf(p) } : { name: 'Observed', color: INK }),
      points: history.shown(points),
      unlabelled: true,
    })),
    ...futures.map(lineOf),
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
  const frame = {
    wide: true,
    populations,
    methods,
    pinned: pinnedSeveral(several),
    answers: [...futures, ...pasts].map(({ answer }) => answer),
  };
  const year = { ...YEAR, label: indicator.yearLabel };
  const shared = [sharedName(populations), methods.length === 1 && methods[0].name].filter(Boolean);

  return (
    <Layout
      controls={
        <>
          <Group legend="Compare">
            <SeveralControls {...several} />
            {manyPopulations && methods.some(({ options }) => options.includes('group')) && (
              <Switch label="Fit these populations together" name="together" />
            )}
            {isCrowd && (
              <ListField
                label="In colour"
                name="highlight"
                choices={populationChoices(populations)}
                chosen={highlighted}
              />
            )}
            <NumberField label="Forecast to" name="until" fallback={until} {...YEARS} />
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
        subtitle={`${[...shared, 'Solid lines are observed, and broken lines forecast'].join('. ')}.`}
        warnings={[...pasts, ...futures].map(({ warnings }) => warnings)}
        tools={
          (!isDrawn || history.toggle) && (
            <>
              {history.toggle}
              {!isDrawn && <Waiting>{`Fitted ${fitted} of ${futures.length} models…`}</Waiting>}
            </>
          )
        }
      >
        {lines.some(({ points }) => lastKnown(points)) && (
          <LineChart
            tall
            labelled
            lines={lines}
            reach={isDrawn ? undefined : until}
            x={year}
            y={indicator.axis}
          />
        )}
      </Figure>
      {populations.length === 2 && ranked.length === futures.length && (
        <Figure
          {...frame}
          name="gap"
          title={`The gap: ${pasts[0].name} minus ${pasts[1].name}`}
          subtitle="Forecast one by one, populations may drift apart or cross. A coherent method keeps them together."
        >
          <LineChart
            labelled
            lines={[
              {
                name: 'Observed',
                color: INK,
                points: history.shown(difference(pasts[0].points, pasts[1].points)),
                unlabelled: true,
              },
              ...methods.map(({ name }, m) => ({
                name,
                color: seriesColor(m + 2),
                dash: DASHES[m % DASHES.length],
                points: difference(futures[m].points, futures[methods.length + m].points),
              })),
            ]}
            x={year}
            y={{
              ...indicator.axis,
              label: ['Difference', indicator.axis.unit].filter(Boolean).join(' in '),
              log: false,
            }}
            baseline={0}
          />
        </Figure>
      )}
      {ranked.length > 0 && (
        <Figure
          {...frame}
          name="ranking"
          title={`Ranking in ${until}`}
          subtitle={`${indicator.title}, highest first.`}
          answers={futures.map(({ interval }) => interval)}
        >
          <Table
            label="Ranking"
            columns={[nameColumn, ...figureColumns(indicator.axis.format, until)]}
            rows={ranked}
          />
        </Figure>
      )}
    </Layout>
  );
}
