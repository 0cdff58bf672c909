import * as Plot from '@observablehq/plot';
import {
  type KeyboardEvent,
  type PointerEvent,
  type ReactNode,
  useLayoutEffect,
  useRef,
  useState,
} from 'react';
import { useDownloadable } from '../share/content.js';
import { type CsvRecord, toCsv } from '../share/csv.js';
import type { Axis } from './format.js';

export interface Position {
  x: number;
  y: number;
}

export interface Tip {
  x: number;
  /** Without it, the tip marks the whole column. */
  y?: number;
  /** The line to highlight, where there are many. */
  trace?: Position[];
  heading: string;
  rows: { label: string; value: string; color?: string }[];
}

interface Props {
  label: string;
  plot(width: number): Plot.PlotOptions;
  /** What is drawn, for the CSV download. */
  records(): CsvRecord[];
  tipAt(position: Position): Tip | undefined;
  /** Where an arrow key leads, from the present position or from none. */
  step(from: Position | undefined, dx: number, dy: number): Position;
}

const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

export const NARROW = 520;

/** Ticks only at whole numbers, as years and ages need. */
export function wholeAxis(axis: Axis, [first, last]: [number, number], pixels: number): Plot.ScaleOptions {
  const ticks = Math.max(1, Math.min(last - first, Math.floor(pixels / (pixels < NARROW ? 70 : 100))));
  return {
    label: axis.title ?? axis.label,
    labelAnchor: 'center',
    labelArrow: 'none',
    tickFormat: axis.tick,
    ticks,
  };
}

function draw(plot: Props['plot'], width: number) {
  const drawn = Plot.plot({ width, marginTop: 28, marginBottom: 42, className: 'plot', ...plot(width) });
  // The page's content security policy allows no inline style sheet; charts.css stands in for this one.
  drawn.querySelector('style')?.remove();
  drawn.ariaHidden = 'true';
  return drawn as SVGSVGElement & Plot.Plot;
}

/** An Observable Plot that fills its box, with a tooltip that follows the pointer or the arrow keys. */
export function Chart(props: Props): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  useDownloadable({ csv: () => toCsv(props.records()), draw: (at) => draw(props.plot, at) });

  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setWidth(Math.floor(contentRect.width)));
    observer.observe(box.current!);
    setWidth(box.current!.clientWidth);
    return () => observer.disconnect();
  }, []);

  const [svg, setSvg] = useState<Plot.Plot>();
  useLayoutEffect(() => {
    if (width === 0) return;
    const drawn = draw(props.plot, width);
    box.current!.replaceChildren(drawn);
    setSvg(drawn);
  }, [width, props.plot]);

  return (
    <div className="chart">
      <div ref={box} />
      {svg && <Cursor {...props} x={svg.scale('x')!} y={svg.scale('y')!} width={width} />}
    </div>
  );
}

function Cursor({
  label,
  tipAt,
  step,
  x,
  y,
  width,
}: Props & { x: Plot.Scale; y: Plot.Scale; width: number }) {
  const [position, setPosition] = useState<Position>();
  const tip = position && tipAt(position);
  const [bottom, top] = [...y.range!].sort((a, b) => b - a);

  function point(event: PointerEvent) {
    const box = event.currentTarget.getBoundingClientRect();
    setPosition({ x: x.invert!(event.clientX - box.left), y: y.invert!(event.clientY - box.top) });
  }
  function press(event: KeyboardEvent) {
    if (event.key === 'Escape') setPosition(undefined);
    if (!Object.hasOwn(ARROWS, event.key)) return;
    event.preventDefault();
    const [dx, dy] = ARROWS[event.key].map((each) => each * (event.shiftKey ? 10 : 1));
    setPosition(step(tip && { x: tip.x, y: tip.y ?? position!.y }, dx, dy));
  }

  const left = tip && x.apply(tip.x);
  return (
    <div
      className="cursor"
      role="application"
      aria-roledescription="chart"
      aria-label={`${label}. The arrow keys read its values.`}
      tabIndex={0}
      onPointerMove={point}
      onPointerDown={point}
      onPointerLeave={(event) => event.pointerType === 'mouse' && setPosition(undefined)}
      onBlur={() => setPosition(undefined)}
      onKeyDown={press}
    >
      {tip?.trace && (
        <svg className="cursor-trace" aria-hidden="true">
          <polyline points={tip.trace.map((point) => `${x.apply(point.x)},${y.apply(point.y)}`).join(' ')} />
        </svg>
      )}
      {tip?.y !== undefined && <div className="cursor-dot" style={{ left, top: y.apply(tip.y) }} />}
      {tip && tip.y === undefined && (
        <div className="cursor-rule" style={{ left, top, height: bottom - top }} />
      )}
      <div aria-live="polite">{tip && <Tooltip tip={tip} left={left} top={top} width={width} />}</div>
    </div>
  );
}

/** Beside the point at `left`, on the side of the chart that has more room. */
export function Tooltip({
  tip,
  left,
  top,
  width,
}: {
  tip: Pick<Tip, 'heading' | 'rows'>;
  left: number;
  top: number;
  width: number;
}): ReactNode {
  const side =
    left > width / 2
      ? { right: width < NARROW ? width / 4 : width - left + 12 }
      : { left: width < NARROW ? width / 4 : left + 12 };
  return (
    <div className="tip" role="tooltip" style={{ top, ...side }}>
      <strong>{tip.heading}</strong>
      {tip.rows.map((row, i) => (
        <div key={i}>
          {row.color && <span className="swatch" style={{ background: row.color }} />}
          <span>{row.label}</span> <b>{row.value}</b>
        </div>
      ))}
    </div>
  );
}
