// Every palette here can be told apart with any common colour blindness.
import * as Plot from '@observablehq/plot';
import { createStore } from '../state/store.js';
import { type Axis, precise } from './format.js';
import { logTicks, roundTicks } from './ticks.js';

const darkScheme = matchMedia('(prefers-color-scheme: dark)');
/** An embedded chart takes the scheme of the page around it from its address. */
const theme = new URLSearchParams(location.search).get('theme');
const prefersDark = () => (theme === 'dark' || theme === 'light' ? theme === 'dark' : darkScheme.matches);

export const darkMode = createStore(false);
darkMode.subscribe(() => (document.documentElement.dataset.scheme = darkMode.get() ? 'dark' : 'light'));
darkMode.set(prefersDark());
darkScheme.addEventListener('change', () => darkMode.set(prefersDark()));

const MOST_THRESHOLDS = 11;

export const SERIES_COLORS = 7;
export const INK = 'var(--ink)';
export const BACKGROUND_LINE = 'var(--field-line)';
export const seriesColor = (position: number): string => `var(--series-${position % SERIES_COLORS})`;

export interface Ramp {
  axis: Axis;
  domain: [number, number];
  color(value: number): string;
  /** Where the colour changes, if it does so in steps. */
  thresholds?: number[];
}

function rampOf(axis: Axis, domain: [number, number], color: Plot.ScaleOptions): Ramp {
  const scale = Plot.scale({ color: { type: axis.log ? 'log' : 'linear', domain, clamp: true, ...color } });
  return { axis, domain, color: scale.apply };
}

/** Viridis, without the end that would vanish against the page. The largest values stand out most. */
export const sequential = (axis: Axis, domain: [number, number]): Ramp =>
  rampOf(axis, domain, { scheme: 'viridis', range: darkMode.get() ? [0.28, 1] : [0.93, 0] });

/** The same colours in bands, whose edges are contours: a smooth ramp hides slow change. */
export function banded({ axis, domain, color }: Ramp, bandsPerDecade: number): Ramp {
  const middle = (value: number) =>
    10 ** ((Math.floor(Math.log10(value) * bandsPerDecade) + 0.5) / bandsPerDecade);
  return { axis, domain, color: (value) => color(middle(value)) };
}

/**
 * ColorBrewer's red-yellow-blue in about ten steps with round edges, so that a colour on a map can be read as a value.
 * Blue is the end with lower mortality.
 */
export function stepped(axis: Axis, [low, high]: [number, number], isHigherBetter: boolean): Ramp {
  const thresholds = axis.log
    ? logTicks([low, high], MOST_THRESHOLDS)
    : roundTicks(low, high, MOST_THRESHOLDS);
  const range = isHigherBetter ? [0.04, 0.97] : [0.97, 0.04];
  const { color } = rampOf({ ...axis, log: false }, [0, thresholds.length], { scheme: 'rdylbu', range });
  return {
    axis: { ...axis, tick: axis.tick ?? precise },
    domain: [low, high],
    thresholds,
    color: (value) => color(thresholds.filter((edge) => value >= edge).length),
  };
}

/** Blue below the middle of the domain, orange above. */
export function diverging(axis: Axis, domain: [number, number], reverse = false): Ramp {
  const range = darkMode.get()
    ? ['#a9d6ff', '#3b82bd', '#333a44', '#c2671c', '#ffc98a']
    : ['#124b84', '#6aaad6', '#f3f1ec', '#f0a254', '#9c3d06'];
  return rampOf(axis, domain, { range: reverse ? range.toReversed() : range, interpolate: 'lab' });
}

/** Black or white, whichever reads better on one of a ramp's `rgb(…)` colours. */
export function textOn(color: string): string {
  const [red, green, blue] = color.match(/\d+/g)!.map(Number);
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue > 118 ? '#000' : '#fff';
}

export function quantile(sorted: number[], share: number): number {
  const position = (sorted.length - 1) * share;
  const below = Math.floor(position);
  return sorted[below] + (position - below) * (sorted[Math.ceil(position)] - sorted[below]);
}

export const ascending = (values: (number | null)[]): number[] =>
  values.filter((value): value is number => Number.isFinite(value)).sort((a, b) => a - b);

/** A round domain about zero that a few extreme values cannot stretch. */
export function aboutZero(values: (number | null)[], share = 0.97): [number, number] {
  const sizes = ascending(values.map((value) => value && Math.abs(value)));
  const reach = Number((quantile(sizes, share) || 1).toPrecision(2));
  return [-reach, reach];
}
