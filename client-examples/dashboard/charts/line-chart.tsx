import * as Plot from '@observablehq/plot';
import type { ReactNode } from 'react';
import { Chart, NARROW, type Position, wholeAxis } from './chart.js';
import type { Ramp } from './colors.js';
import { type Axis, precise } from './format.js';
import { type Key, Legend, RampLegend } from './legend.js';
import { isDrawable, type Line, nearest, recordsOf, tipOf, valuesAt } from './lines.js';
import { bandMarks, endLabels, LABEL_HEIGHT, labelsWidth, lineMarks } from './marks.js';
import { logTicks } from './ticks.js';

interface Props {
  lines: Line[];
  x: Axis;
  y: Axis;
  /** Explains the colours, where there is a line for each of many years. */
  ramp?: Ramp;
  /** Names the lines at their ends, where there is room, in place of a legend. */
  labelled?: boolean;
  tall?: boolean;
  baseline?: number;
  /** The x axis reaches at least this far, so that it does not jump when a forecast arrives. */
  reach?: number;
  shaded?: Shading[];
  /** Further keys for the legend. */
  notes?: Key[];
}

/** Values of x to shade, and what they are. */
export interface Shading {
  label: string;
  xs: number[];
  color?: string;
}

/** Shock years, and the years that the fit leaves out. */
export const yearShading = (
  shockYears: number[] = [],
  range: { excludeYears?: number[] | null; shocks?: string },
): Shading[] => [
  {
    label: range.shocks ? 'Shock year, left out' : 'Shock year',
    xs: shockYears,
    color: 'var(--warning-line)',
  },
  { label: 'Left out of the fit', xs: range.excludeYears ?? [] },
];

/** The share of the width that labels may take. */
const MOST_FOR_LABELS = 0.36;
const SHADE = 0.18;

const isBackdrop = (style: Line['style']) => style === 'thin' || style === 'faint';

/** One key for each kind of band: in its line's colour, or in grey where several lines have it. */
function bandKeys(lines: Line[]): Key[] {
  const keys = new Map<string, Key>();
  for (const { color, bands = [] } of lines) {
    // Bands lie on each other, so each looks as dark as all those under it together.
    const opacityAt = (i: number) =>
      1 - bands.slice(0, i + 1).reduce((clear, each) => clear * (1 - each.opacity), 1);
    for (const [i, { name, points }] of [...bands.entries()].reverse()) {
      if (points.length === 0) continue;
      keys.set(name, {
        label: name,
        color: keys.has(name) ? 'var(--muted)' : color,
        shape: 'area',
        opacity: opacityAt(i),
      });
    }
  }
  return [...keys.values()];
}

export function LineChart({
  lines,
  x,
  y,
  ramp,
  labelled,
  tall,
  baseline,
  reach,
  shaded = [],
  notes = [],
}: Props): ReactNode {
  const drawable = lines.flatMap(({ points }) => points.filter((point) => isDrawable(point.y, y)));
  if (drawable.length === 0) return <p className="empty">There are no values to draw.</p>;
  const xs = [...new Set(drawable.map((point) => point.x))].sort((a, b) => a - b);
  const domain: [number, number] = [xs[0], Math.max(xs.at(-1)!, reach ?? -Infinity)];
  const bounds = lines.flatMap(({ bands = [] }) => bands.flatMap(({ points }) => points));
  const ys = [
    ...drawable.map((point) => point.y!),
    ...bounds.flatMap(({ low, high }) => (low === null || high === null ? [] : [low, high])),
  ];
  const named = lines.filter(({ unlabelled, style }) => !unlabelled && !isBackdrop(style));
  const backFirst = lines.toSorted((a, b) => Number(isBackdrop(b.style)) - Number(isBackdrop(a.style)));
  const shadings = shaded
    .map((each) => ({
      color: 'var(--muted)',
      ...each,
      xs: each.xs.filter((t) => t >= xs[0] && t <= xs.at(-1)!),
    }))
    .filter((each) => each.xs.length > 0);
  const keys: Key[] = [
    ...(ramp ? [] : named).map(({ name, color, dash, style }) => ({
      label: name,
      color,
      dash,
      shape: style === 'dots' ? 'dots' : 'line',
      isNamedAtEnd: true,
    })),
    ...bandKeys(lines),
    ...shadings.map(({ label, color }) => ({ label, color, shape: 'area', opacity: SHADE })),
    ...(lines.some(({ shockYears, points }) => points.some((point) => shockYears?.includes(point.x)))
      ? [{ label: 'Shock year', color: 'var(--muted)', shape: 'ring' }]
      : []),
    ...notes,
  ];

  function plot(width: number): Plot.PlotOptions {
    const hasLabels = labelled && labelsWidth(named) < width * MOST_FOR_LABELS;
    const marginRight = hasLabels ? labelsWidth(named) : 16;
    const height = tall && width >= NARROW ? 440 : 320;
    const yTicks = y.log
      ? logTicks(
          ys.filter((value) => value > 0),
          8,
        )
      : 6;
    const tickFormat = y.tick ?? precise;
    return {
      height: Math.max(height, hasLabels ? named.length * LABEL_HEIGHT + 90 : 0),
      marginLeft: y.log || ys.every((value) => Math.abs(value) < 0.1) ? 54 : 44,
      marginRight,
      x: { ...wholeAxis(x, domain, width - marginRight), domain },
      y: { type: y.log ? 'log' : 'linear', nice: !y.log, label: null, axis: null },
      marks: [
        shadings.map(({ label, xs, color }) =>
          Plot.rect(xs, {
            x1: (t) => Math.max(domain[0], t - 0.5),
            x2: (t) => Math.min(domain[1], t + 0.5),
            fill: color,
            fillOpacity: SHADE,
            ariaDescription: label,
          }),
        ),
        Plot.gridY({ ticks: yTicks, stroke: 'var(--grid)', strokeOpacity: 1 }),
        Plot.axisY({
          ticks: yTicks,
          tickFormat: (t) => tickFormat(t),
          tickSize: 0,
          label: y.label,
          labelArrow: 'none',
        }),
        baseline === undefined ? null : Plot.ruleY([baseline], { stroke: 'var(--muted)' }),
        lines.flatMap((line) => bandMarks(line, y)),
        backFirst.flatMap((line) => lineMarks(line, y)),
        hasLabels ? endLabels(named, y) : null,
      ],
    };
  }

  const snap = (to: number) => nearest(xs, (each) => Math.abs(each - to));
  const within = <Item,>(items: Item[], i: number) => items[Math.max(0, Math.min(items.length - 1, i))];
  function step(from: Position | undefined, dx: number, dy: number): Position {
    const nextX = within(xs, from ? xs.indexOf(from.x) + dx : dx < 0 ? Infinity : 0);
    const column = valuesAt(lines, nextX, y);
    const before = from && nearest(valuesAt(lines, from.x, y), (each) => Math.abs(each.y - from.y));
    return {
      x: nextX,
      y: within(column, column.findIndex(({ line }) => line === before?.line) - dy)?.y ?? 0,
    };
  }

  return (
    <div className="line-chart">
      {ramp && <RampLegend ramp={ramp} />}
      {keys.length > (ramp ? 0 : 1) && <Legend keys={keys} />}
      <Chart
        label={`${y.label} by ${x.label.toLowerCase()}`}
        plot={plot}
        records={() => recordsOf(lines, x, y)}
        tipAt={(position) => tipOf(lines, { ...position, x: snap(position.x) }, x, y)}
        step={step}
      />
    </div>
  );
}
