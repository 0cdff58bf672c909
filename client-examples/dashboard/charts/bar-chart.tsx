import * as Plot from '@observablehq/plot';
import type { ReactNode } from 'react';
import type { CsvRecord } from '../share/csv.js';
import { Chart, NARROW, type Position } from './chart.js';
import { INK } from './colors.js';
import { type Axis, precise } from './format.js';
import { clamp } from './heat-map.js';
import { type Key, Legend } from './legend.js';
import { CHARACTER_WIDTH } from './marks.js';

export interface Bars {
  name: string;
  color: string;
  /** One for each category. */
  values: { y: number; low?: number; high?: number }[];
}

interface Props {
  categories: string[];
  categoryLabel: string;
  series: Bars[];
  y: Axis;
  /** What `low` and `high` are. */
  intervalName?: string;
  records(): CsvRecord[];
}

/** The share of a category's width that its bars fill. */
const FILLED = 0.76;
const WHISKER = <path d="M11 0V12M7 0.5H15M7 11.5H15" stroke={INK} />;

/** Bars from zero, side by side within each category. The categories stand at x = 0, 1, 2 and so on. */
export function BarChart({ categories, categoryLabel, series, y, intervalName, records }: Props): ReactNode {
  const barWidth = FILLED / series.length;
  const bars = series.map(({ values }, s) =>
    values.map((value, i) => ({ ...value, x: i - FILLED / 2 + (s + 0.5) * barWidth })),
  );
  const ranged = bars.flat().filter(({ low }) => low !== undefined);
  const keys: Key[] = series.map(({ name, color }) => ({ label: name, color, shape: 'area' }));
  if (intervalName) keys.push({ label: intervalName, shape: WHISKER });

  function plot(width: number): Plot.PlotOptions {
    const labelWidth = 8 + CHARACTER_WIDTH * Math.max(...categories.map(({ length }) => length));
    const every = Math.ceil((categories.length * labelWidth) / (width - 66));
    const tick = y.tick ?? precise;
    return {
      height: width < NARROW ? 300 : 360,
      marginLeft: 50,
      marginRight: 16,
      x: {
        domain: [-0.5, categories.length - 0.5],
        ticks: categories.map((_, i) => i).filter((i) => i % every === 0),
        tickFormat: (i: number) => categories[i],
        label: categoryLabel,
        labelAnchor: 'center',
        labelArrow: 'none',
      },
      y: { nice: true, axis: null },
      marks: [
        Plot.gridY({ ticks: 6, stroke: 'var(--grid)', strokeOpacity: 1 }),
        Plot.axisY({ ticks: 6, tickFormat: (t) => tick(t), tickSize: 0, label: y.label, labelArrow: 'none' }),
        series.map(({ name, color }, s) =>
          Plot.rect(bars[s], {
            x1: ({ x }) => x - barWidth / 2,
            x2: ({ x }) => x + barWidth / 2,
            y1: 0,
            y2: 'y',
            fill: color,
            ariaDescription: name,
          }),
        ),
        Plot.ruleY([0], { stroke: 'var(--muted)' }),
        Plot.ruleX(ranged, { x: 'x', y1: 'low', y2: 'high', stroke: INK, strokeWidth: 1.5 }),
        ['low', 'high'].map((end) =>
          Plot.ruleY(ranged, {
            y: end,
            x1: ({ x }) => x - barWidth / 10,
            x2: ({ x }) => x + barWidth / 10,
            stroke: INK,
            strokeWidth: 1.5,
          }),
        ),
      ],
    };
  }

  function tipAt({ x }: Position) {
    const i = clamp(Math.round(x), 0, categories.length - 1);
    const rows = series.flatMap(({ name, color, values }) => {
      const { y: value, low, high } = values[i];
      const interval = intervalName
        ? [{ label: intervalName, value: `${y.format(low!)} to ${y.format(high!)}` }]
        : [];
      return [{ label: name, value: y.format(value), color }, ...interval];
    });
    return { x: i, heading: `${categoryLabel} ${categories[i]}`, rows };
  }

  return (
    <div>
      <Legend keys={keys} />
      <Chart
        label={`${y.label} by ${categoryLabel.toLowerCase()}`}
        plot={plot}
        records={records}
        tipAt={tipAt}
        step={(from, dx) => ({ x: from ? from.x + dx : 0, y: 0 })}
      />
    </div>
  );
}
