import * as Plot from '@observablehq/plot';
import type { ReactNode } from 'react';
import { Chart, NARROW, type Position, wholeAxis } from './chart.js';
import type { Ramp } from './colors.js';
import { AGE, columnOf, YEAR } from './format.js';
import { RampLegend } from './legend.js';
import { isDrawable } from './lines.js';

export interface AgeGroup {
  age: number;
  width: number | null;
  label: string;
}

export interface Surface {
  years: number[];
  values: (number | null)[][];
}

export const clamp = (value: number, low: number, high: number): number =>
  Math.max(low, Math.min(high, value));

/** Age by year, one pixel of an image for each cell: a long history has too many for a shape each. */
export function HeatMap({
  ages,
  surface,
  ramp,
}: {
  ages: AgeGroup[];
  surface: Surface;
  ramp: Ramp;
}): ReactNode {
  const { years, values } = surface;
  if (years.length === 0) return <p className="empty">There are no values to draw.</p>;
  const [firstYear, lastYear] = [years[0], years.at(-1)!];
  const widthOf = (j: number) => ages[j].width ?? ages[j - 1]?.width ?? 1;
  const [firstAge, endAge] = [ages[0].age, ages.at(-1)!.age + widthOf(ages.length - 1)];
  const groupAt = (age: number) =>
    Math.max(
      0,
      ages.findLastIndex((group) => group.age <= age),
    );
  const yearAt = (x: number) => clamp(Math.round(x), firstYear, lastYear);
  const valueAt = (year: number, j: number) => values[years.indexOf(year)]?.[j] ?? null;
  const middleOf = (j: number) => ages[j].age + widthOf(j) / 2;

  function plot(width: number): Plot.PlotOptions {
    const colorAt = (x: number, y: number) => {
      const value = valueAt(yearAt(x), groupAt(y));
      return isDrawable(value, ramp.axis) ? ramp.color(value) : null;
    };
    const [columns, rows] = [lastYear - firstYear + 1, endAge - firstAge];
    const cells = Array.from({ length: columns * rows }, (_, i) =>
      colorAt(firstYear + (i % columns), firstAge + Math.floor(i / columns)),
    );
    const frame = { x1: firstYear - 0.5, x2: lastYear + 0.5, y1: firstAge, y2: endAge };
    return {
      height: width < NARROW ? 300 : 380,
      marginRight: 16,
      x: wholeAxis(YEAR, [firstYear, lastYear], width),
      y: { ...wholeAxis(AGE, [firstAge, endAge], 400), labelAnchor: 'top' },
      color: { type: 'identity' },
      marks: [Plot.raster(cells, { ...frame, width: columns, height: rows, imageRendering: 'pixelated' })],
    };
  }

  function tipAt({ x, y }: Position) {
    const [year, j] = [yearAt(x), groupAt(y)];
    const value = valueAt(year, j);
    const rows = [{ label: ramp.axis.label, value: value === null ? 'No data' : ramp.axis.format(value) }];
    return { x: year, y: middleOf(j), heading: `${year}, age ${ages[j].label}`, rows };
  }

  const records = () =>
    years.flatMap((year, t) =>
      ages.map(({ age, width }, j) => ({
        Year: year,
        Age: age,
        'Width of age group': width,
        [columnOf(ramp.axis)]: values[t][j],
      })),
    );

  const step = (from: Position | undefined, dx: number, dy: number) => ({
    x: from ? from.x + dx : firstYear,
    y: middleOf(from ? clamp(groupAt(from.y) + dy, 0, ages.length - 1) : 0),
  });

  return (
    <>
      <RampLegend ramp={ramp} />
      <Chart
        label={`${ramp.axis.label} by year and age`}
        plot={plot}
        records={records}
        tipAt={tipAt}
        step={step}
      />
    </>
  );
}
