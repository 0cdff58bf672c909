// What a line chart is made of, and what can be read from it.
import type { CsvRecord } from '../share/csv.js';
import type { Position, Tip } from './chart.js';
import { type Axis, columnOf } from './format.js';

export interface Point {
  x: number;
  y: number | null;
}

export interface Band {
  name: string;
  opacity: number;
  points: { x: number; low: number | null; high: number | null }[];
}

export interface Line {
  name: string;
  color: string;
  points: Point[];
  /** Widest first. */
  bands?: Band[];
  dash?: string;
  /** Values of x at which to draw a ring. */
  shockYears?: number[];
  /** `thin` lines stand behind the others; `faint` ones do not even have a tooltip. */
  style?: 'dots' | 'thin' | 'faint';
  /** A point that the line is drawn from but that is not its own: where a forecast jumps off. */
  origin?: Point;
  /** Leaves it out of the legend and the labels, because another line of its colour names it. */
  unlabelled?: boolean;
  /** Further columns for its points in the CSV download. */
  columns?: CsvRecord;
}

interface Bounds {
  year: number;
  lower80: number;
  upper80: number;
  lower95: number;
  upper95: number;
}

export const DASHES = ['6 4', '1.5 4', '12 4', '9 4 1.5 4'];

const MOST_ROWS_IN_A_TIP = 10;

export const byYear = (points: { year: number; value: number | null }[] = []): Point[] =>
  points.map(({ year, value }) => ({ x: year, y: value }));

export const lastKnown = (points: Point[]): Point | undefined => points.findLast(({ y }) => y !== null);

/** A forecast's points, drawn on from the observed point of the year before if there is one. */
export const joinedTo = (observed: Point[], points: Point[]): Pick<Line, 'points' | 'origin'> => ({
  points,
  origin: observed.find(({ x, y }) => y !== null && x + 1 === points[0]?.x),
});

export const fanOf = (bounds: Bounds[]): Band[] =>
  ([95, 80] as const).map((level) => ({
    name: `${level}% interval`,
    opacity: level === 95 ? 0.17 : 0.24,
    points: bounds.map((each) => ({ x: each.year, low: each[`lower${level}`], high: each[`upper${level}`] })),
  }));

/** A logarithmic axis has no place for zero. */
export const isDrawable = (value: number | null, axis: Axis): value is number =>
  value !== null && (!axis.log || value > 0);

export const nearest = <Item>(items: Item[], distance: (item: Item) => number): Item =>
  items.reduce((best, item) => (distance(item) < distance(best) ? item : best), items[0]);

/** The lines' values at `x`, from the top down. */
export function valuesAt(lines: Line[], x: number, axis: Axis): { line: Line; y: number }[] {
  return lines
    .filter(({ style }) => style !== 'faint')
    .flatMap((line) => {
      const y = line.points.find((point) => point.x === x)?.y ?? null;
      return isDrawable(y, axis) ? [{ line, y }] : [];
    })
    .sort((a, b) => b.y - a.y);
}

export function tipOf(lines: Line[], at: Position, xAxis: Axis, yAxis: Axis): Tip {
  const all = valuesAt(lines, at.x, yAxis);
  const isCrowded = all.length > MOST_ROWS_IN_A_TIP;
  const shown = isCrowded ? [nearest(all, ({ y }) => Math.abs(y - at.y))] : all;
  const rows = shown.flatMap(({ line, y }) => [
    { label: line.name, value: yAxis.format(y), color: line.color },
    ...(line.bands ?? []).toReversed().flatMap(({ name, points }) =>
      points
        .filter(({ x, low, high }) => x === at.x && low !== null && high !== null)
        .map(({ low, high }) => ({
          label: name,
          value: `${yAxis.format(low!)} to ${yAxis.format(high!)}`,
        })),
    ),
  ]);
  const heading = xAxis.label === 'Year' ? xAxis.format(at.x) : `${xAxis.label}: ${xAxis.format(at.x)}`;
  if (!isCrowded) return { x: at.x, heading, rows };
  const trace = shown[0].line.points.filter((point): point is Position => isDrawable(point.y, yAxis));
  return { x: at.x, y: shown[0].y, trace, heading, rows };
}

/** One record for each point, with its bounds. */
export const recordsOf = (lines: Line[], xAxis: Axis, yAxis: Axis): CsvRecord[] =>
  lines.flatMap(({ name, points, bands = [], columns }) =>
    points.map(({ x, y }) => {
      const bounds = bands.toReversed().flatMap((band) => {
        const { low, high } = band.points.find((point) => point.x === x) ?? {};
        return [
          [`${band.name}, lower`, low],
          [`${band.name}, upper`, high],
        ];
      });
      return {
        Series: name,
        ...columns,
        ...(xAxis.cellsAt?.(x) ?? { [xAxis.label]: x }),
        [columnOf(yAxis)]: y,
        ...Object.fromEntries(bounds),
      };
    }),
  );

/** Moves labels, given from the top down, just far enough apart to be read, and no lower than `floor`. */
export function spread(wanted: number[], gap: number, floor: number): number[] {
  const placed = [...wanted];
  for (let i = 1; i < placed.length; i++) placed[i] = Math.max(placed[i], placed[i - 1] + gap);
  for (let i = placed.length - 1; i >= 0; i--) {
    placed[i] = Math.min(placed[i], (placed[i + 1] ?? floor + gap) - gap);
  }
  return placed;
}
