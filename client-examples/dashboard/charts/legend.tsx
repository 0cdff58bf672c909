// Legends are SVG, so that a downloaded picture can copy them.
import type { ReactNode } from 'react';
import type { Ramp } from './colors.js';

export interface Key {
  label: string;
  color?: string;
  /** One of the usual shapes, or SVG of 22 by 12. */
  shape?: 'line' | 'dots' | 'ring' | 'area' | ReactNode;
  dash?: string;
  opacity?: number;
  /** Hides the key where the lines have labels at their ends. */
  isNamedAtEnd?: boolean;
}

const STOPS = 64;
const SMOOTH_WIDTH = 260;
const STEP_WIDTH = 42;

function shapeOf({ shape = 'line', color, dash }: Key): ReactNode {
  if (shape === 'line') return <path d="M0 6H22" stroke={color} strokeWidth="2.5" strokeDasharray={dash} />;
  if (shape === 'dots') return <circle cx="11" cy="6" r="3" fill={color} />;
  if (shape === 'ring') return <circle cx="11" cy="6" r="3" fill="none" stroke={color} strokeWidth="1.5" />;
  return shape === 'area' ? <rect width="22" height="12" fill={color} /> : shape;
}

export function Legend({ keys }: { keys: Key[] }): ReactNode {
  return (
    <ul className="legend">
      {keys.map((key, i) => (
        <li key={i} className={key.isNamedAtEnd ? 'named-at-end' : undefined}>
          <svg width="22" height="12" aria-hidden="true" opacity={key.opacity}>
            {shapeOf(key)}
          </svg>
          {key.label}
        </li>
      ))}
    </ul>
  );
}

/** The colours from left to right, and the values to write under them, each at a share of the width. */
function stripOf({ axis, domain: [low, high], color, thresholds }: Ramp) {
  if (thresholds) {
    return {
      width: (thresholds.length + 1) * STEP_WIDTH,
      colors: [-Infinity, ...thresholds].map(color),
      ticks: thresholds.map((value, i) => ({ value, share: (i + 1) / (thresholds.length + 1) })),
    };
  }
  const at = (share: number) => (axis.log ? low * (high / low) ** share : low + (high - low) * share);
  // The middle of a range of years may be half a year.
  const shares = (axis.tick ?? axis.format) === String ? [0, 1] : [0, 0.5, 1];
  return {
    width: SMOOTH_WIDTH,
    colors: Array.from({ length: STOPS }, (_, i) => color(at((i + 0.5) / STOPS))),
    ticks: shares.map((share) => ({ value: at(share), share })),
  };
}

export function RampLegend({ ramp }: { ramp: Ramp }): ReactNode {
  const { label, tick = ramp.axis.format } = ramp.axis;
  const { width, colors, ticks } = stripOf(ramp);
  const step = width / colors.length;
  const description = `Colours: ${label}, from ${ramp.domain.map((value) => tick(value)).join(' to ')}`;
  return (
    <svg
      className="ramp"
      width={width}
      height={44}
      viewBox={`0 0 ${width} 44`}
      fill="var(--muted)"
      role="img"
      aria-label={description}
    >
      <text y={11}>{label}</text>
      {/* Each colour reaches to the right edge and is covered by the next, which leaves no seams. */}
      {colors.map((color, i) => (
        <rect key={i} x={i * step} y={16} width={width - i * step} height={11} fill={color} />
      ))}
      {ticks.map(({ value, share }) => (
        <text
          key={share}
          x={share * width}
          y={41}
          textAnchor={share === 0 ? 'start' : share === 1 ? 'end' : 'middle'}
        >
          {tick(value)}
        </text>
      ))}
    </svg>
  );
}
