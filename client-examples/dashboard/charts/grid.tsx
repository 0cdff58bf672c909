import * as Plot from '@observablehq/plot';
import type { ReactNode } from 'react';
import { Chart, type Position, wholeAxis } from './chart.js';
import { type Ramp, textOn } from './colors.js';
import type { Axis } from './format.js';
import { clamp } from './heat-map.js';
import { RampLegend } from './legend.js';
import { nearest } from './lines.js';

export interface GridCell {
  row: number;
  x: number;
  /** Undefined while it is awaited, and null if it failed. */
  value?: number | null;
  note?: string;
}

interface Props {
  rows: string[];
  cells: GridCell[];
  /** The distance in x from one cell to the next. */
  spacing: number;
  x: Axis;
  ramp: Ramp;
}

const ROW_HEIGHT = 52;
const FIGURE_WIDTH = 40;
// Each row is one unit of y, counted downward, with its name above its cells.
const [NAME, TOP, MIDDLE, BOTTOM] = [0.2, 0.4, 0.68, 0.96];

/** Named strips of cells, which fill in as their values arrive. */
export function Grid({ rows, cells, spacing, x, ramp }: Props): ReactNode {
  const xs = cells.map((cell) => cell.x).sort((a, b) => a - b);
  const columns = (xs.at(-1)! - xs[0]) / spacing + 1;
  const plot = (width: number): Plot.PlotOptions => ({
    height: rows.length * ROW_HEIGHT + 46,
    marginTop: 4,
    marginLeft: 4,
    marginRight: 4,
    x: wholeAxis(x, [xs[0], xs.at(-1)!], width),
    y: { domain: [rows.length, 0], axis: null },
    color: { type: 'identity' },
    marks: [
      Plot.text(rows, { y: (_, row) => row + NAME, text: String, frameAnchor: 'left', fill: 'var(--ink)' }),
      Plot.rect(cells, {
        x1: (cell) => cell.x - spacing / 2,
        x2: (cell) => cell.x + spacing / 2,
        y1: ({ row }) => row + TOP,
        y2: ({ row }) => row + BOTTOM,
        fill: ({ value }) => (value == null ? 'transparent' : ramp.color(value)),
        stroke: 'var(--grid)',
        inset: 0.5,
      }),
      Plot.text(
        cells.filter(({ value }) => value === null),
        { x: 'x', y: ({ row }) => row + MIDDLE, text: () => '×' },
      ),
      Plot.text(width / columns < FIGURE_WIDTH ? [] : cells.filter(({ value }) => value != null), {
        x: 'x',
        y: ({ row }) => row + MIDDLE,
        text: ({ value }) => ramp.axis.format(value),
        ariaDescription: 'Values',
        fill: ({ value }) => textOn(ramp.color(value)),
      }),
    ],
  });

  function tipAt(position: Position) {
    const row = clamp(Math.floor(position.y), 0, rows.length - 1);
    const cell = nearest(
      cells.filter((each) => each.row === row),
      (each) => Math.abs(each.x - position.x),
    );
    if (!cell) return undefined;
    const value = cell.value == null ? '' : ramp.axis.format(cell.value);
    return {
      x: cell.x,
      y: row + MIDDLE,
      heading: `${rows[row]}, ${cell.x}`,
      rows: [
        ...(value ? [{ label: ramp.axis.label, value }] : []),
        { label: cell.note ?? 'Not computed yet', value: '' },
      ],
    };
  }
  const records = () =>
    cells.map((cell) => ({
      Series: rows[cell.row],
      [x.label]: cell.x,
      [ramp.axis.label]: cell.value,
      Note: cell.note,
    }));
  const step = (from: Position | undefined, dx: number, dy: number) =>
    from ? { x: from.x + dx * spacing, y: from.y - dy } : { x: xs[0], y: 0 };

  return (
    <>
      <RampLegend ramp={ramp} />
      <Chart
        label={`${ramp.axis.label} by ${x.label.toLowerCase()}`}
        plot={plot}
        records={records}
        tipAt={tipAt}
        step={step}
      />
    </>
  );
}
