// Lines, bands and their labels as Observable Plot's marks.
import * as Plot from '@observablehq/plot';
import type { Axis } from './format.js';
import { isDrawable, type Line, spread } from './lines.js';

export const LABEL_HEIGHT = 15;
export const CHARACTER_WIDTH = 7.3;
const LONGEST_LABEL = 40;
const LEADER_WIDTH = 16;

const shorten = (name: string) =>
  name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL - 1)}…` : name;

export function lineMarks(line: Line, axis: Axis): Plot.Markish[] {
  const { name, color, dash, style, origin } = line;
  const thin = style === 'thin';
  const points = [...(origin ? [origin] : []), ...line.points].map(({ x, y }) => ({
    x,
    y: isDrawable(y, axis) ? y : NaN,
  }));
  const isMissing = (i: number) => Number.isNaN(points[i]?.y ?? NaN);
  const dots = style === 'dots' ? points : points.filter((_, i) => isMissing(i - 1) && isMissing(i + 1));
  const ringed = points.filter(({ x }) => line.shockYears?.includes(x));
  const weight =
    style === 'faint' ? { strokeWidth: 0.8, strokeOpacity: 0.35 } : { strokeWidth: thin ? 1.1 : 2.2 };
  return [
    style !== 'dots' &&
      Plot.line(points, {
        x: 'x',
        y: 'y',
        stroke: color,
        strokeDasharray: dash,
        ariaDescription: name,
        ...weight,
      }),
    dots.length > 0 &&
      Plot.dot(dots, { x: 'x', y: 'y', fill: color, r: thin ? 1 : 2.2, ariaDescription: name }),
    ringed.length > 0 &&
      Plot.dot(ringed, {
        x: 'x',
        y: 'y',
        stroke: color,
        fill: 'var(--card)',
        r: 3,
        ariaDescription: `${name}, shocks`,
      }),
  ].filter((mark) => mark !== false);
}

export const bandMarks = ({ bands = [], color, origin }: Line, axis: Axis): Plot.Markish[] =>
  bands.map(({ name, opacity, points }) =>
    Plot.areaY([...(origin ? [{ x: origin.x, low: origin.y, high: origin.y }] : []), ...points], {
      x: 'x',
      y1: ({ low }) => (isDrawable(low, axis) ? low : NaN),
      y2: 'high',
      fill: color,
      fillOpacity: opacity,
      ariaDescription: name,
    }),
  );

export const labelsWidth = (lines: Line[]): number =>
  LEADER_WIDTH + 8 + Math.max(0, ...lines.map(({ name }) => shorten(name).length)) * CHARACTER_WIDTH;

/** Each line's name beside its end, with a leader where the names had to move apart. */
export function endLabels(lines: Line[], axis: Axis): Plot.Markish[] {
  const ends = lines
    .flatMap((line) => {
      const end = line.points.findLast(({ y }) => isDrawable(y, axis));
      return end ? [{ line, y: end.y! }] : [];
    })
    .sort((a, b) => b.y - a.y);
  const apart = (ys: Iterable<number>, { height, marginBottom }: Plot.Dimensions) =>
    spread([...ys], LABEL_HEIGHT, height - marginBottom);
  return [
    Plot.link(ends, {
      x: ({ line }) => line.points[0].x,
      y: 'y',
      stroke: 'var(--field-line)',
      strokeWidth: 0.7,
      curve: 'bump-x',
      render(index, scales, values, frame, context, next) {
        const [x1, x2] = [3, LEADER_WIDTH].map((dx) => ends.map(() => frame.width - frame.marginRight + dx));
        return next!(
          index,
          scales,
          Object.assign({}, values, { x1, x2, y2: apart(values.y1!, frame) }),
          frame,
          context,
        );
      },
    }),
    Plot.text(ends, {
      y: 'y',
      text: ({ line }) => shorten(line.name),
      fill: ({ line }) => line.color,
      frameAnchor: 'right',
      textAnchor: 'start',
      dx: LEADER_WIDTH + 3,
      className: 'end-labels',
      fontWeight: 600,
      render: (index, scales, values, frame, context, next) =>
        next!(index, scales, Object.assign({}, values, { y: apart(values.y!, frame) }), frame, context),
    }),
  ];
}
