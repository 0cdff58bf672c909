import type { ReactNode } from 'react';
import { type ResidualKind, ResidualsDocument } from '../api/generated.js';
import { useQuery } from '../api/use-query.js';
import { ageAxis, middlesOf } from '../charts/ages.js';
import { aboutZero, ascending, diverging, quantile, seriesColor } from '../charts/colors.js';
import { type Axis, fixed, YEAR } from '../charts/format.js';
import { type AgeGroup, HeatMap, type Surface } from '../charts/heat-map.js';
import { LineChart } from '../charts/line-chart.js';
import type { Line } from '../charts/lines.js';
import { Toggle } from '../controls/fields.js';
import { Figure, type FigureProps } from '../parts/figure.js';
import { seriesOf, useSelection } from '../state/selection.js';

const KINDS: Record<ResidualKind, string> = {
  LOG_RATE: 'Log rate',
  DEVIANCE: 'Deviance',
  PEARSON: 'Pearson',
};
const RESIDUAL: Axis = { label: 'Residual', format: fixed(2) };
const MARGINS: { title: string; axisOf(ages: AgeGroup[]): Axis; keyOf(year: number, age: number): number }[] =
  [
    { title: 'age', axisOf: ageAxis, keyOf: (_, age) => age },
    { title: 'year', axisOf: () => YEAR, keyOf: (year) => year },
    {
      title: 'cohort',
      axisOf: () => ({ ...YEAR, label: 'Year of birth' }),
      keyOf: (year, age) => Math.round(year - age),
    },
  ];

function summary(ages: AgeGroup[], surface: Surface, keyOf: (year: number, age: number) => number): Line {
  const groups = new Map<number, (number | null)[]>();
  surface.years.forEach((year, t) =>
    middlesOf(ages).forEach((age, x) => {
      const key = keyOf(year, age);
      if (!groups.has(key)) groups.set(key, []);
      groups.get(key)!.push(surface.values[t][x]);
    }),
  );
  const columns = [...groups]
    .sort(([a], [b]) => a - b)
    .map(([x, values]) => ({ x, sorted: ascending(values) }));
  const middle = columns.map(({ x, sorted }) => ({
    x,
    low: quantile(sorted, 0.1),
    high: quantile(sorted, 0.9),
  }));
  return {
    name: 'Median',
    color: seriesColor(0),
    points: columns.map(({ x, sorted }) => ({ x, y: sorted.length > 0 ? quantile(sorted, 0.5) : null })),
    bands: [{ name: 'Middle 80%', opacity: 0.2, points: middle }],
  };
}

export function Residuals({ frame: ofModel }: { frame: Omit<FigureProps, 'name' | 'title'> }): ReactNode {
  const selection = useSelection();
  const { address, population } = selection;
  const kind = population.hasExposures ? (address.choice('residuals', KINDS) ?? 'DEVIANCE') : 'LOG_RATE';
  const answer = useQuery(ResidualsDocument, { ...seriesOf(selection), ...selection.model, kind });
  const series = answer.data?.population?.series;
  const frame = { ...ofModel, answers: [answer] };
  return (
    <>
      <Figure
        {...frame}
        name="residuals"
        title="Residuals by age and year"
        subtitle="Orange where more died than the model says. A good fit leaves no pattern."
        tools={
          population.hasExposures && (
            <Toggle label="Kind of residual" name="residuals" labels={KINDS} value={kind} />
          )
        }
      >
        {series && (
          <HeatMap
            ages={series.ages}
            surface={series.model.residuals}
            ramp={diverging(RESIDUAL, aboutZero(series.model.residuals.values.flat()))}
          />
        )}
      </Figure>
      {!answer.error &&
        MARGINS.map(({ title, axisOf, keyOf }) => (
          <Figure
            {...frame}
            key={title}
            name={`residuals-by-${title}`}
            title={`Residuals by ${title}`}
            subtitle={`${KINDS[kind]} residuals. A good fit stays close to zero.`}
          >
            {series && (
              <LineChart
                lines={[summary(series.ages, series.model.residuals, keyOf)]}
                x={axisOf(series.ages)}
                y={RESIDUAL}
                baseline={0}
              />
            )}
          </Figure>
        ))}
    </>
  );
}
